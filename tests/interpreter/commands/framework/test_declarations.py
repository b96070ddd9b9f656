import inspect
import sys

from interpreter.commands import all_commands


def test_a_search_for_a_commands_full_name_finds_its_declaration():
    forms = [form for command in all_commands().values() for form in command.all_forms()]
    homes = {
        (form.name, form.function.__module__) for form in forms if form.function.__module__.startswith("interpreter.")
    }
    assert ("recorder EnvelopeNode", "interpreter.commands.output.recorders") in homes
    assert [(name, home) for name, home in homes if f'"{name}"' not in inspect.getsource(sys.modules[home])] == []
