import ast
import pydoc

from interpreter import ops
from interpreter.commands import all_commands
from interpreter.ops.names import function_names
from interpreter.ops.notation import example_of
from interpreter.ops.stub import PATH, stub


def test_the_stub_is_current():
    assert PATH.read_text(encoding="utf-8") == stub(), "Run: python -m interpreter.ops.stub"


def test_the_stub_has_the_modules_functions_and_no_others():
    declared = {node.name for node in ast.parse(stub()).body if isinstance(node, ast.FunctionDef)}
    assert declared == {name for name in dir(ops) if isinstance(getattr(ops, name), type(ops.node))}


def test_pythons_help_has_the_usage_and_an_example():
    text = pydoc.render_doc(ops.equalDOF, renderer=pydoc.plaintext)
    assert "ops.equalDOF(retained, constrained, [dof, ...])" in text and "ops.equalDOF(2, 3, 1)" in text
    assert "Not supported" in ops.randomVariable.__doc__


def test_help_lists_the_functions_and_shows_one_type(capsys):
    ops.help()
    ops.help("section", "Fiber")
    listing, _, page = capsys.readouterr().out.partition("ops.section('Fiber', tag")
    assert "beamIntegration" in listing and "ops.patch('rect', 1, 10, 1" in page and "Aggregator" not in page


def test_every_example_in_the_help_is_python_that_calls_only_what_exists():
    forms = [form for name in function_names() if name in all_commands() for form in all_commands()[name].all_forms()]
    tree = ast.parse("\n".join(line for form in forms for line in example_of(form.example)))
    called = {node.attr for node in ast.walk(tree) if isinstance(node, ast.Attribute)}
    assert "element" in called and called <= set(function_names())
