"""Packages, modules and autoloaded procs in the user's own folders."""

import io
import subprocess
import sys
from pathlib import Path

import pytest

from dsl import Interp, TclError


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text)


def package(folder, name, version, body=""):
    write(f"{folder}/pkgIndex.tcl", f"package ifneeded {name} {version} [list source [file join $dir main.tcl]]")
    write(f"{folder}/main.tcl", f"package provide {name} {version}\nset from {{{folder}}}\n{body}")


@pytest.fixture
def libraries(tcl):
    package("first", "shapes", "1.0")
    package("first/loads", "loads", "1.0")
    package("first/too/deep", "deep", "1.0")
    package("second lib/shapes", "shapes", "1.0")
    package("second lib/loads", "loads", "1.2")
    write("chain/pkgIndex.tcl", "if {[package vsatisfies [package provide Tcl] 9]} return\nlappend auto_path first")
    write("modules/steel/rolled-1.2.tm", "set from 1.2")
    write("modules/steel/rolled-2.0.tm", "set from 2.0")
    write("modules/shapes-0.5.tm", "set from module")
    write("auto/tclIndex", "# Tcl autoload index file, version 2.0\n")
    with open("auto/tclIndex", "a") as index:
        index.writelines(
            f"set auto_index({name}) [list source [file join $dir a.tcl]]\n" for name in ("area", "::n::p")
        )
    write("auto/a.tcl", "incr loads; proc area r {expr {3*$r*$r}}; namespace eval n {proc p {} {return inner}}")
    write(
        "lazy/pkgIndex.tcl",
        "package ifneeded lazy 1 [list tclPkgSetup [file join $dir .. auto] lazy 1 {{a.tcl source area}}]",
    )


@pytest.mark.usefixtures("libraries")
@pytest.mark.parametrize(
    "script",
    [
        "lappend auto_path first {second lib}; list [package require shapes] $from [package require loads] $from",
        "lappend auto_path {second lib} first; list [package require shapes] $from [package require -exact loads 1]",
        "lappend auto_path first; package require deep",
        "lappend auto_path first; set dir mine; package require shapes; set dir",
        "lappend auto_path nowhere chain; package require loads",
        "catch {package require shapes}; lappend auto_path [pwd]/first; cd auto; package require shapes",
        "tcl::tm::path add modules; list [package require steel::rolled 1] $from [package require steel::rolled]",
        "tcl::tm::path add modules; lappend auto_path first; package require shapes",
        "tcl::tm::path add modules; lappend auto_path first; package require shapes 1",
        "tcl::tm::path add modules; tcl::tm::path remove modules; package require shapes",
        "tcl::tm::path add modules; tcl::tm::path add modules/steel",
        "tcl::tm::roots /r; lrange [tcl::tm::path list] 0 7",
        "lappend auto_path auto; list [area 2] [area 1] $loads",
        "lappend auto_path auto; namespace eval n p",
        "lappend auto_path auto; list [auto_load nothing] [auto_load area] [info procs area]",
        "lappend auto_path auto; volume 2",
        "lappend auto_path auto; namespace eval n {namespace export p}; namespace import n::*; p",
        "lappend auto_path auto; rename unknown old; proc unknown args {old {*}$args}; list [area 1] [catch no m] $m",
        "lappend auto_path lazy; list [package require lazy] [info procs area] [area 1]",
        "list [auto_qualify a::b ::n] [auto_qualify b ::n] [auto_qualify ::b ::n] [auto_qualify b ::]",
    ],
)
def test_the_same_files_are_found_as_by_tclsh(tcl, fresh_tclsh, script):
    script = f"list [catch {{{script}}} result] $result"
    assert tcl(script) == fresh_tclsh(script)


@pytest.mark.usefixtures("libraries")
def test_the_environment_names_folders(monkeypatch):
    monkeypatch.setenv("TCLLIBPATH", "{second lib} first")
    monkeypatch.setenv("TCL8_6_TM_PATH", "modules")
    script = "list [package require shapes 1] $from [package require steel::rolled]"
    assert Interp(io.StringIO()).run(script) == ["1.0", "second lib/shapes", "2.0"]


def test_a_package_in_a_conda_environment_is_found(tcl, tmp_path, monkeypatch):
    package("conda/Library/lib/shapes" if sys.platform == "win32" else "conda/lib/shapes", "shapes", "1.4")
    monkeypatch.setenv("CONDA_PREFIX", str(tmp_path / "conda"))
    assert tcl("package require shapes") == "1.4"


def test_an_installed_index_that_is_run_late_still_gives_the_newest_version(tcl):
    package("tcllib1.0/a", "shapes", "1.0")
    package("tcllib1.0/b", "loads", "2.0")
    package("tcllib1.0/c", "wind", "1.0")
    package("mine/loads", "loads", "1.0")
    package("mine/wind", "wind", "1.0")
    tcl("lappend auto_path mine tcllib1.0; package require shapes")
    assert tcl("list [package require loads] [package require wind] $from") == "2.0 1.0 mine/wind"


@pytest.mark.parametrize(
    ("request_", "advice"),
    [
        ("struct::not_installed_here", "tcllib"),
        ("mine", "lappend auto_path"),
        ("shapes 2", "The versions that were found: 1.0."),
        ("fast", "The package fast needs a compiled library"),
        ("Tk", "needs a compiled library"),
    ],
)
def test_a_package_that_cannot_be_had_says_why(tcl, request_, advice):
    package("lib/shapes", "shapes", "1.0")
    package("lib/fast", "fast", "1.0", "load fast[info sharedlibextension]")
    with pytest.raises(TclError) as caught:
        tcl(f"lappend auto_path lib; package require {request_}")
    assert advice in caught.value.hint


def test_a_faulty_index_is_pointed_out_and_passed_over(tcl):
    warnings = []
    tcl.interp.warn = lambda message, site: warnings.append((str(site), message))
    package("lib/shapes", "shapes", "1.0")
    write("lib/broken/pkgIndex.tcl", "\npakage ifneeded")
    assert tcl("lappend auto_path lib; package require shapes") == "1.0"
    message = 'error reading package index file lib/broken/pkgIndex.tcl: invalid command name "pakage"'
    assert warnings == [("lib/broken/pkgIndex.tcl:2", message)]


def test_nothing_is_imported_for_packages_or_traces_until_a_script_asks(monkeypatch):
    monkeypatch.delenv("TCLLIBPATH", raising=False)
    program = "import sys, dsl; dsl.Interp().run('catch nothing'); print(*sys.modules)"
    imported = subprocess.check_output(
        [sys.executable, "-c", program], cwd=Path(__file__).parents[3], text=True
    ).split()
    assert "dsl.interp" in imported and not {"dsl.packages", "dsl.tracing", "dsl.objects"} & {*imported}
