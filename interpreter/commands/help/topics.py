"""The declared commands, arranged for a reader: `help` and the reference share this order."""

from collections.abc import Iterable

from interpreter.commands import all_commands
from interpreter.commands.framework.declarations import Command
from interpreter.commands.framework.forms import Form

# Each topic, and the words that put a module of commands under it. A module's last word that is here decides.
_MODULE_WORDS = {
    "Model": "nodes removal units",
    "Supports and constraints": "supports",
    "Materials": "materials material specimens steel concrete",
    "Sections": "sections section fibers fiber",
    "Elements": "elements element bars frames members planes bricks blocks transformations integration integrations",
    "Loads": "patterns series loads motions excitation",
    "Analysis": "statics iteration integrators algorithms",
    "Dynamics": "dynamics dynamic transient damping eigen modes modal spectrum spectra",
    "Queries": "queries",
    "Output": "showing printing recorders explaining explain plotting plots report display exporting",
    "Interpreter": "helping journaling housekeeping",
}
_OTHER = "Other commands"
# These gather their types from many modules, or are declared beside commands of another topic.
_BY_NAME = {
    "element": "Elements",
    "uniaxialMaterial": "Materials",
    "nDMaterial": "Materials",
    "section": "Sections",
    "pattern": "Loads",
    "eleLoad": "Loads",
    "analysis": "Analysis",
    "integrator": "Analysis",
    "algorithm": "Analysis",
    "recorder": "Output",
    "logFile": "Output",
    "buckling": "Analysis",
    "collapse": "Analysis",
}


def topic_of(command: Command) -> str:
    if command.name in _BY_NAME:
        return _BY_NAME[command.name]
    for module in sorted({form.function.__module__ for form in command.all_forms()}):
        for word in reversed(module.rpartition(".")[2].split("_")):
            for topic, words in _MODULE_WORDS.items():
                if word in words.split():
                    return topic
    return _OTHER


def by_topic() -> dict[str, list[Command]]:
    topics: dict[str, list[Command]] = {topic: [] for topic in (*_MODULE_WORDS, _OTHER)}
    for command in sorted(set(all_commands().values()), key=lambda command: command.name.lower()):
        topics[topic_of(command)].append(command)
    return {topic: commands for topic, commands in topics.items() if commands}


def in_order(forms: Iterable[Form]) -> list[Form]:
    """In an order that does not depend on which module was imported first."""
    return sorted(forms, key=lambda form: (form.name.lower(), form.function.__module__))


def other_names(command: Command) -> list[str]:
    return sorted((name for name, other in all_commands().items() if other is command and name != command.name))


def models_for(form: Form) -> str:
    """Such as "1D and 2D", or nothing for a form that suits every model."""
    return " and ".join(f"{ndm}D" for ndm in form.dimensions)
