from importlib.util import find_spec

import pytest

from interpreter.commands import all_commands
from interpreter.commands.help.topics import ADDED, TOPICS, by_topic, topics_of


def test_every_command_of_ours_has_one_topic():
    ours = [c for c in all_commands().values() if all(form.home.startswith("interpreter.") for form in c.all_forms())]
    astray = [command.name for command in ours if len(topics_of(command)) > 1 or topics_of(command) == {ADDED}]
    assert astray == [], "Name each, or its module, in TOPICS of interpreter/commands/help/topics.py"


def test_the_topics_name_only_commands_and_modules_that_exist():
    assert {name for topic in TOPICS.values() for name in topic.commands.split()} <= all_commands().keys()
    places = [place for topic in TOPICS.values() for place in topic.places.split()]
    assert [place for place in places if not find_spec(f"interpreter.{place}")] == []


@pytest.mark.parametrize(
    ("topic", "names"),
    [
        ("Model", "model node mass wipe"),
        ("Supports", "fix equalDOF springSupport"),
        ("Materials", "uniaxialMaterial nDMaterial setStrain"),
        ("Sections", "section patch layer fiber"),
        ("Elements", "element geomTransf beamIntegration block2D"),
        ("Loads", "pattern timeSeries eleLoad"),
        ("Analysis", "analyze analysis integrator loadConst buckling"),
        ("Dynamics", "eigen rayleigh damping modalProperties responseSpectrumAnalysis"),
        ("Results", "nodeDisp nodeVel nodeReaction eleResponse"),
        ("Matrices", "stiffness printA"),
        ("Queries", "getNodeTags nodeCoord"),
        ("Parallel", "getPID send"),
        ("Output", "show plot recorder logFile"),
        ("Interpreter", "help undo"),
    ],
)
def test_a_command_is_where_a_reader_would_look(topic, names):
    assert set(names.split()) <= {command.name for command in by_topic()[topic]}
