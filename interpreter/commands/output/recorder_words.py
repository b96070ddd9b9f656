"""The words of a recorder that Kingpost obeys, and OpenSees reads in another way or not at all."""

from collections.abc import Iterator, Sequence

from dsl.values import Value, as_number, to_text
from interpreter.commands.diagnostics.differences import results
from interpreter.commands.diagnostics.differences.survey import Met
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import family
from interpreter.commands.framework.forms import Form
from interpreter.commands.framework.sorting import Sorted
from interpreter.output.recorders.node_fields import is_response

# By program and kind of recorder: the spellings that it lacks, each with its own.
_LACKED = {
    ("the executable", "Node"): {"-csv": "-fileCSV", "-dofs": "-dof", "-range": "-nodeRange"},
    ("the executable", "Element"): {},
    ("the executable", "Drift"): {"-csv": "-fileCSV", "-load": "-time", "-fileAdd": "-file"},
    ("OpenSeesPy", "Node"): {"-fileCSV": "-csv", "-dofs": "-dof", "-range": "-nodeRange", "-nodes": "-node"},
    ("OpenSeesPy", "Element"): {"-fileCSV": "-csv", "-eles": "-ele", "-element": "-ele", "all": "-eleRange"},
}
_LACKED_BY_ALL = {"-dt": "-dT", "-txt": "-file"}
_LISTS = (("-node", "-nodes", "-nodeRange", "-range"), ("-ele", "-eles", "-element", "-eleRange"), ("-dof", "-dofs"))
_ONLY_FORMAT = ("-precision", "-scientific", "-closeOnWrite")


def announce_words(context: Context, words: list[Value]) -> None:
    if chosen := family("recorder").sort(context, words):
        for met in _differences(context.program, *chosen, ["recorder", *map(to_text, words)]):
            context.differs(*met)


def _differences(program: str, form: Form, found: Sorted, words: Sequence[str]) -> Iterator[Met]:
    kind = form.name.removeprefix("recorder ").removeprefix("Envelope")
    if (lacked := _LACKED.get((program, kind))) is None:
        return
    lacked, options = lacked | _LACKED_BY_ALL, form.signature.options
    if spelt := next((word for word in words if word in lacked), None):
        yield Met(results.OPTION_SPELLING, f"{spelt} for {lacked[spelt]}")
    for names in _LISTS:
        if len(given := [word for word in words if word in names]) > 1:
            yield Met(results.TWO_LISTS, " and ".join(given[:2]))
    for option, _, values in found.options.values():
        if option.repeats and len({number for number, _ in values}) < len(values):
            yield Met(results.LIST_IN_ONE_WORD, f"-{option.label}")
    # With no option to name the file, a recorder may have the form of the first releases, with the name first.
    names_file = found.options.keys() & {"file", "xml", "binary", "csv"}
    plain = [n for n, _ in found.positional if words[n] != "all" and as_number(words[n]) is None]
    responses = [n for n in plain if not words[n].startswith("-")]
    if kind == "Drift" or not responses or (kind == "Node" and not names_file and len(responses) > 1):
        return
    harmless = () if (program, kind) == ("OpenSeesPy", "Node") else _ONLY_FORMAT
    if late := [word for word in words[responses[0] :] if word in options and word not in harmless]:
        yield Met(results.OPTION_AFTER_RESPONSE, late[0])
    if kind == "Node" and (unknown := [n for n in (*plain, *dict(found.unknown)) if n < responses[0]]):
        yield Met(results.UNKNOWN_OPTION, words[unknown[0]])
    if kind == "Node" and words[responses[0]] != words[responses[-1]] and is_response(words[responses[-1]]):
        yield Met(results.TWO_RESPONSES, f"{words[responses[0]]} and {words[responses[-1]]}")
