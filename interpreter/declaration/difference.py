"""The declaration of one difference from OpenSees, and the note that announces it."""

from typing import Literal, NamedTuple

Peer = Literal["the executable", "OpenSeesPy"]


class Difference(NamedTuple):
    """The fields make two sentences: "<case>: OpenSees <opensees>. Kingpost <kingpost>."

    `remedy` ends "For the same numbers in both, ...". `only_in` is set if just one of the two programs differs.
    """

    case: str
    opensees: str
    kingpost: str
    remedy: str = ""
    only_in: Peer | None = None

    def note(self, detail: str = "") -> str:
        """`detail` names what in the script meets the case, such as "node 3"."""
        case = f"{self.case} ({detail})" if detail else self.case
        return f"{case}: {self.consequence()}"

    def consequence(self) -> str:
        remedy = f" For the same numbers in both, {self.remedy}." if self.remedy else ""
        return f"OpenSees {self.opensees}. Kingpost {self.kingpost}.{remedy}"
