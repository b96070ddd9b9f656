"""The declared commands, arranged for a reader: `help` and the reference share this order."""

from collections.abc import Iterable
from typing import NamedTuple

from interpreter.commands import all_commands
from interpreter.commands.framework.declarations import Command
from interpreter.commands.framework.forms import Form


class Topic(NamedTuple):
    """A command comes under the topic that names it, or else its module, or else the nearest folder around that."""

    # The file of the reference that holds it.
    page: str
    about: str
    # Modules and folders under `interpreter`.
    places: str
    commands: str = ""


TOPICS = {
    "Model": Topic(
        "model", "Start a model, add its nodes and masses, and remove parts of it.", "commands.model", "remove"
    ),
    "Units": Topic("model", "Name the model's units, and convert numbers to them.", "commands.model.units"),
    "Supports": Topic(
        "model",
        "Hold nodes in place, and tie them to each other.",
        "commands.model.supports commands.model.spring_supports",
    ),
    "Parameters": Topic(
        "model",
        "Change a property of the model between steps, and find how the results depend on it.",
        "commands.model.parameters commands.analysis.sensitivity",
    ),
    "Materials": Topic(
        "materials",
        "Define materials, and test one without a model.",
        "materials commands.model.specimens commands.model.material_stages",
    ),
    "Sections": Topic(
        "sections",
        "Define the cross-sections of members and shells.",
        "sections commands.model.fibers commands.model.shapes",
    ),
    "Elements": Topic(
        "elements",
        "Join nodes by elements, and mesh blocks.",
        "elements commands.model.blocks commands.model.meshes commands.model.integration"
        " commands.model.transformations",
    ),
    "Loads": Topic("loads", "Apply loads and ground motions, and group them in cases.", "commands.loads"),
    "Analysis": Topic(
        "analysis",
        "Choose how to solve the model, and solve it.",
        "commands.analysis",
        "accelCPU analysis integrator numFact solveCPU totalCPU",
    ),
    "Dynamics": Topic(
        "analysis",
        "Find modes, add damping, set the starting motion, and apply a response spectrum.",
        "commands.analysis.dynamics commands.analysis.modes commands.analysis.motion commands.analysis.spectrum"
        " commands.model.damping",
    ),
    "Results": Topic(
        "results",
        "Return displacements, forces and other results as numbers.",
        "commands.queries.node_queries commands.queries.element_queries commands.queries.section_queries"
        " commands.queries.storey_queries",
        "energy getLoadFactor getTime nodeAccel nodeEigenvector nodeResponse nodeVel",
    ),
    "Matrices": Topic(
        "results",
        "Return the model's matrices, and the numbering of its equations.",
        "commands.queries.matrix_queries commands.queries.equation_queries",
        "nodeDOFs printA printB systemSize",
    ),
    "Queries": Topic(
        "results",
        "Ask what the model contains.",
        "commands.queries",
        "eleNodes eleType nodeBounds nodeCoord nodeMass sectionLocation sectionTag sectionWeight",
    ),
    "Output": Topic(
        "output", "Print tables, draw pictures, record results and write files.", "commands.output", "show"
    ),
    "Parallel": Topic("interpreter", "Share out the runs of a study among MPI processes.", "commands.session.ranks"),
    "Interpreter": Topic(
        "interpreter", "Get help, work at the prompt, and end a script.", "commands.help commands.session", "version"
    ),
}
# For the commands that a user's own code declares.
ADDED = "Added"
_BY_PLACE = {f"interpreter.{place}": name for name, topic in TOPICS.items() for place in topic.places.split()}
_BY_COMMAND = {command: name for name, topic in TOPICS.items() for command in topic.commands.split()}


def _topic_at(module: str) -> str:
    return (_BY_PLACE.get(module) or _topic_at(module.rpartition(".")[0])) if module else ADDED


def topics_of(command: Command) -> set[str]:
    """There are several if its forms are declared under several, and no topic names it."""
    if command.name in _BY_COMMAND:
        return {_BY_COMMAND[command.name]}
    return {_topic_at(form.home) for form in command.all_forms()} - {ADDED} or {ADDED}


def by_topic() -> dict[str, list[Command]]:
    topics: dict[str, list[Command]] = {topic: [] for topic in (*TOPICS, ADDED)}
    for command in sorted(set(all_commands().values()), key=lambda command: command.name.lower()):
        topics[min(topics_of(command), key=[*topics].index)].append(command)
    return {topic: commands for topic, commands in topics.items() if commands}


def in_order(forms: Iterable[Form]) -> list[Form]:
    """In an order that does not depend on which module was imported first."""
    return sorted(forms, key=lambda form: (form.name.lower(), form.home))


def other_names(command: Command, kind: str = "") -> list[str]:
    """Of a command, or of one of its types."""
    if kind:
        return sorted({name for name in command.type_aliases[kind] if name != kind.lstrip("-")})
    return sorted((name for name, other in all_commands().items() if other is command and name != command.name))


def models_for(form: Form) -> str:
    """Such as "1D and 2D", or nothing for a form that suits every model."""
    return " and ".join(f"{ndm}D" for ndm in form.dimensions)
