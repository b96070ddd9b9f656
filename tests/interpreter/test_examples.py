from pathlib import Path

import pytest

from interpreter.cli import main

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def files(folder="."):
    return {
        path.name: path.read_bytes() for path in Path(folder).rglob("*.*") if path.suffix in (".tcl", ".py", ".ipynb")
    }


def test_the_list_has_a_line_for_each_example_and_copies_nothing(capsys):
    assert main(["examples"]) == 0
    lines = dict(line.split(maxsplit=1) for line in capsys.readouterr().out.split("\n\n")[0].splitlines())
    assert {name if "." in name else f"{name}.tcl" for name in lines} == files(EXAMPLES).keys()
    assert lines["truss"] == "A king post roof truss of 8 m span and 3 m rise."
    assert lines["truss.py"] == "A Pratt truss of four panels, loaded along its bottom chord."
    assert not files()


def test_an_example_comes_with_what_it_sources():
    assert main(["examples", "earthquake.tcl", "truss"]) == 0
    assert files() == {name: files(EXAMPLES)[name] for name in ("earthquake.tcl", "ground_motion.tcl", "truss.tcl")}


def test_a_python_example_is_named_with_its_suffix():
    assert main(["examples", "earthquake.py"]) == 0
    assert files() == {"earthquake.py": (EXAMPLES / "python/earthquake.py").read_bytes()}


def test_all_go_to_a_new_folder_and_a_second_copy_is_no_fault():
    assert [main(["examples", "--all", "--to", "a/b"]) for _ in range(2)] == [0, 0]
    assert files("a/b") == files(EXAMPLES)


def test_a_users_file_is_replaced_only_on_request(capsys):
    Path("ground_motion.tcl").write_text("mine")
    assert main(["examples", "earthquake"]) == 1
    assert "--force" in capsys.readouterr().err
    assert files() == {"ground_motion.tcl": b"mine", "earthquake.tcl": files(EXAMPLES)["earthquake.tcl"]}
    assert main(["examples", "earthquake", "--force"]) == 0
    assert files()["ground_motion.tcl"] == files(EXAMPLES)["ground_motion.tcl"]


def test_a_folder_that_cannot_be_made_is_a_clear_error(capsys):
    Path("taken").write_text("mine")
    assert main(["examples", "truss", "--to", "taken"]) == 1
    assert "truss.tcl was not copied" in capsys.readouterr().err
    assert Path("taken").read_text() == "mine"


@pytest.mark.parametrize(
    ("words", "said"),
    [(["frame", "trus"], "Did you mean truss?"), (["../README"], "no example"), (["--to", "there"], "add --all")],
)
def test_wrong_usage_copies_nothing(words, said, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["examples", *words])
    assert said in capsys.readouterr().err
    assert not list(Path().iterdir())
