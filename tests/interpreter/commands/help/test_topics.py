import pytest

from interpreter.commands.help.topics import by_topic


def test_no_command_of_ours_is_among_the_other_commands():
    others = [form for command in by_topic().get("Other commands", []) for form in command.all_forms()]
    assert [form.name for form in others if form.home.startswith("interpreter.")] == []


@pytest.mark.parametrize(
    ("topic", "names"),
    [
        ("Model", "model node mass wipe"),
        ("Supports and constraints", "fix equalDOF"),
        ("Materials", "uniaxialMaterial nDMaterial setStrain"),
        ("Sections", "section patch layer fiber"),
        ("Elements", "element geomTransf beamIntegration block2D"),
        ("Loads", "pattern timeSeries eleLoad"),
        ("Analysis", "analyze analysis integrator loadConst buckling"),
        ("Dynamics", "eigen rayleigh modalProperties responseSpectrumAnalysis"),
        ("Queries", "nodeDisp eleResponse"),
        ("Output", "show plot recorder logFile"),
        ("Interpreter", "help undo"),
    ],
)
def test_a_command_is_where_a_reader_would_look(topic, names):
    assert set(names.split()) <= {command.name for command in by_topic()[topic]}
