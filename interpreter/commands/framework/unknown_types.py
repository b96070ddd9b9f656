"""The error for a type that a command does not have: a misspelling, or one that Kingpost lacks."""

from collections.abc import Iterable, Mapping
from difflib import SequenceMatcher

from dsl.errors import TclError, not_supported
from interpreter.commands.framework.lacking_types import LACKING_TYPES, Lack

_FEW = 3
# How alike two spellings are, from 0 to 1: enough to mention the one for the other, and enough to be a slip.
_RELATED, _SLIP = 0.6, 0.75


def unknown_type(family: str, types: Mapping[str, list[str]], name: str, word: int | None = None) -> TclError:
    """`types` are those that the command `family` has, each with its other spellings."""
    name, listing = name[:60], how_to_list(family)
    lacks = {kind: lack for lack in LACKING_TYPES.get(family, ()) for kind in lack.lacking.split()}
    alike = _most_alike(name, [*lacks, *(each for kind, aliases in types.items() for each in (kind, *aliases))])
    # A name that OpenSees has is no misspelling, however like one of ours it is.
    if alike and alike[0] in lacks and alike[0].lower() == name.lower():
        return not_supported(f"{family} {name}", f"{_nearest_in_kind(name, lacks[alike[0]])} {listing}", word)
    if meant := next((kind for kind in alike if _is_slip(name, kind)), None):
        offer = f"Did you mean {meant}?"
        if meant in lacks:
            offer = f"OpenSees has {meant}, which is not supported. {_nearest_in_kind(meant, lacks[meant])}"
        return TclError(f'{family} has no type "{name}"', f"{offer} {listing}", word=word)
    # It may be of another release of OpenSees, or of a fork.
    ours = [kind for kind in alike if kind in types][:_FEW]
    offer = f"In spelling, Kingpost's nearest {_named_as_different(ours)} " if ours else ""
    return not_supported(f"{family} {name}", offer + listing, word)


def how_to_list(family: str) -> str:
    return f"`help {family}` lists all the types."


def family_lacking(name: str) -> str | None:
    """The command that has such a type in OpenSees, if Kingpost lacks the type."""
    families = (
        family
        for family, lacks in LACKING_TYPES.items()
        if any(name.lower() in lack.lacking.lower().split() for lack in lacks)
    )
    return next(families, None)


def _nearest_in_kind(name: str, lack: Lack) -> str:
    if not lack.nearest:
        return f"Kingpost has no type for {lack.purpose}."
    ours = lack.nearest.split()
    chosen = [*dict.fromkeys([*_most_alike(name, ours), *ours])][:_FEW]
    return f"For {lack.purpose}, Kingpost's nearest {_named_as_different(chosen)}"


def _named_as_different(kinds: list[str]) -> str:
    if len(kinds) == 1:
        return f"type is {kinds[0]}. It is a different type, and can give different results."
    return (
        f"types are {', '.join(kinds[:-1])} and {kinds[-1]}. They are different types, and can give different results."
    )


def _likeness(name: str, kind: str) -> float:
    return SequenceMatcher(None, name.lower(), kind.lower()).ratio()


def _most_alike(name: str, kinds: Iterable[str]) -> list[str]:
    likeness = {kind: _likeness(name, kind) for kind in kinds}
    return sorted((kind for kind in likeness if likeness[kind] >= _RELATED), key=lambda kind: -likeness[kind])


def _is_slip(name: str, kind: str) -> bool:
    """Types come in numbered families, so another number is another type. A zero is easily lost, or typed as O."""
    return _number(name) == _number(kind) and _likeness(name, kind) >= _SLIP


def _number(name: str) -> str:
    return "".join(filter(str.isdigit, name)).lstrip("0")
