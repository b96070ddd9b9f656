"""Where the cache is, and what it refuses to load."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import dsl
from dsl.cache import read_cached, write_cached
from tests.platforms import needs_permissions


@pytest.fixture
def chosen(tmp_path, monkeypatch):
    monkeypatch.setenv("KINGPOST_CACHE_DIR", str(tmp_path / "chosen"))
    return tmp_path / "chosen" / "kingpost"


@pytest.fixture(autouse=True)
def users(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "home"))
    return tmp_path / "home" / "kingpost"


@needs_permissions
def test_a_generous_umask_does_not_open_the_cache(chosen, users):
    before = os.umask(0)
    try:
        write_cached("a", b"code")
    finally:
        os.umask(before)
    assert read_cached("a") == b"code" and not users.exists()
    assert [path.stat().st_mode & 0o777 for path in (chosen, chosen / "a")] == [0o755, 0o644]


@needs_permissions
@pytest.mark.parametrize(("name", "mode"), [("a", 0o664), ("a", 0o646), ("", 0o775), ("", 0o757), ("", 0o1777)])
def test_what_others_can_write_to_is_not_read_and_is_made_again(chosen, name, mode):
    write_cached("a", b"old")
    (chosen / name).chmod(mode)
    assert read_cached("a") is None
    write_cached("a", b"new")
    assert read_cached("a") == b"new"


@needs_permissions
def test_a_shared_folder_is_left_as_it_is(chosen, users):
    chosen.mkdir(parents=True)
    chosen.chmod(0o777)
    write_cached("a", b"code")
    assert ([*chosen.iterdir()], chosen.stat().st_mode & 0o777) == ([], 0o777)
    assert [path.name for path in users.iterdir()] == ["a"]


@needs_permissions
def test_the_users_own_folder_is_closed_to_others(chosen, users):
    for folder in (chosen, users):
        folder.mkdir(parents=True)
        folder.chmod(0o775)
    write_cached("a", b"code")
    assert (read_cached("a"), users.stat().st_mode & 0o777) == (b"code", 0o755)


@needs_permissions
def test_a_file_of_another_user_is_not_read(chosen, monkeypatch):
    write_cached("a", b"code")
    status = [*(chosen / "a").stat()]
    status[4] = 54321  # only root could give the file away
    monkeypatch.setattr(os, "fstat", lambda descriptor: os.stat_result(status))
    assert read_cached("a") is None


def test_a_file_under_another_name_is_not_read(chosen):
    write_cached("a", b"code")
    (chosen / "a").rename(chosen / "b")
    assert read_cached("b") is None


def test_a_read_only_install_builds_the_grammars_tables_once(tmp_path, users):
    """Files block the folders, since root ignores permissions."""
    site = tmp_path / "site"
    shutil.copytree(Path(dsl.__file__).parent, site / "dsl", ignore=shutil.ignore_patterns("__pycache__"))
    for folder in {path.parent for path in site.rglob("*.py")}:
        (folder / "__pycache__").touch()

    def run():
        program = "import dsl; dsl.Interp().run('puts [expr {6 * 7}]; catch {expr {1 +}} why; puts $why')"
        environment = {name: value for name, value in os.environ.items() if not name.endswith("_CACHE_DIR")}
        printed = subprocess.check_output([sys.executable, "-c", program], cwd=site, env=environment, text=True)
        assert printed.startswith("42\nmissing operand")
        return {path.name: path.stat().st_mtime_ns for path in users.iterdir()}

    first = run()
    assert len(first) == 1 and run() == first
    with (site / "dsl" / "parsing" / "expr.lark").open("a") as grammar:
        grammar.write("// another grammar\n")
    assert len(run()) == 2
