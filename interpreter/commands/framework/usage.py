"""A form's line of usage, in Tcl's notation, where ?x? is optional."""

from collections.abc import Mapping

from interpreter.commands.framework.kinds import KINDS
from interpreter.commands.framework.signatures import Parameter, Signature
from interpreter.declaration.arguments import PLAIN_KINDS

_TAGS = [kind for hint, kind in KINDS.items() if hint not in PLAIN_KINDS]
# What follows the options that mean the same wherever they are found, by the words to show.
_COMMON = {
    "tag": "-ele -node -iNode -jNode -region -pattern -material -torsion -timeSeries",
    "dof": "-dof",
    "axis": "-perpDirn",
    "time": "-time -startTime -activateTime -deactivateTime",
    "dt": "-dT -dtInt",
    "tolerance": "-tol -rTolDt",
    "factor": "-fact -factors -scale",
    "count": "-count -maxDim -maxIter -numTerms -numSubLevels -numSubSteps -numEleNodes -skipLines",
    "digits": "-precision",
    "value": "-val -values",
    "file": "-file -xml -binary -csv -filePath -fileTime",
}
_VALUES = {option: value for value, options in _COMMON.items() for option in options.split()}


def usage_line(signature: Signature, lead: str, shown: Mapping[str, str]) -> str:
    """`shown` is as in `Syntax`."""
    words = [lead]
    for parameter in signature.positional:
        text = shown.get(parameter.label, parameter.placeholder)
        words.append(text if parameter.required else f"?{text}?")
    if rest := signature.rest:
        words.append(shown.get(rest.label, f"{rest.placeholder} ..."))
    spellings = {option.name: spelling for spelling, option in reversed(signature.options.items())}
    for option in {option.name: option for option in signature.options.values()}.values():
        spelling = spellings[option.name]
        text = f"{spelling} {shown.get(spelling) or _values(option, spelling)}".strip()
        if spelling not in lead.split():
            words.append(text if option.required else f"?{text}?")
    return " ".join(filter(None, [*words, shown.get("...")]))


def _values(option: Parameter, spelling: str) -> str:
    """As in OpenSees' manual, a number is named after its option, if nothing better is known."""
    names = [
        "|".join(kind.choices)
        or ("tag" if kind in _TAGS else _VALUES.get(spelling) or (spelling[1:] if kind.numeric else "name"))
        for kind in option.kinds
    ]
    return " ".join(names + ["..."] * option.repeats)
