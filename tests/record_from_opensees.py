"""Record the files in the tests' recorded/ folders again from OpenSees, and say which of them differ.

A file is its own source where it holds its inputs, such as a material's strains or a Python call: to add a case, write
those and record. The others come from the scripts in the test beside them, or from an example.
"""

import argparse
import json
import re
import runpy
import subprocess
import sys
from fnmatch import fnmatch
from itertools import zip_longest
from pathlib import Path
from shutil import which
from tempfile import TemporaryDirectory

TESTS = Path(__file__).resolve().parent
NUMBER = re.compile(r"-?\d+\.?\d*(?:e[+-]?\d+)?")
# Another processor or BLAS changes the last digits, and all of what is only round-off beside the rest of its line.
RELATIVE, ROUND_OFF = 1e-8, 1e-12


class RecordingError(Exception):
    pass


class OpenSees:
    """Each script has a process and a folder of its own. It writes to the file `answer`, apart from OpenSees' talk."""

    def __init__(self, executable, python):
        self._executable, self._python = executable, python

    def tcl(self, script, queries):
        """The result of each query after the script, as text."""
        asked = "".join(f"lappend answers [eval {{{query}}}]\n" for query in queries)
        saving = "set file [open answer w]; puts -nonewline $file [join $answers \\f]; close $file"
        return self._run(self._executable, "model.tcl", f"{script}\n{asked}{saving}\n").split("\f")

    def python(self, program):
        """What the program prints."""
        start = "import contextlib, io, openseespy.opensees as ops\nprinted = io.StringIO()\n"
        body = f"with contextlib.redirect_stdout(printed):\n    exec({program!r})\n"
        end = "with open('answer', 'w') as file:\n    file.write(printed.getvalue())\n"
        return self._run(self._python, "model.py", start + body + end)

    @staticmethod
    def _run(program, name, text):
        with TemporaryDirectory() as folder:
            Path(folder, name).write_text(text, encoding="utf-8")
            try:
                done = subprocess.run(
                    [program, name], cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, timeout=300
                )
            except (OSError, subprocess.TimeoutExpired) as error:
                raise RecordingError(f"cannot run {program}: {error}. See --help") from None
            if not Path(folder, "answer").exists():
                raise RecordingError(f"{program} failed:\n{done.stderr.decode(errors='replace')[-1000:]}")
            return Path(folder, "answer").read_text()


def rounded(words, digits=10):
    return [float(f"{float(word):.{digits}g}") for word in words]


def as_json(value, step, indent="\n"):
    """With each list of numbers, or of their rows, on one line."""
    if isinstance(value, dict):
        items, ends = [f"{json.dumps(key)}: {as_json(item, step, indent + step)}" for key, item in value.items()], "{}"
    elif isinstance(value, list) and value and isinstance(value[0], dict | str):
        items, ends = [as_json(item, step, indent + step) for item in value], "[]"
    else:
        return json.dumps(value)
    return ends[0] + ",".join(indent + step + item for item in items) + indent + ends[1]


def material_calls(history):
    """OpenSeesPy's calls that define a history's materials, and the tag of the last."""
    if "script" in history:
        commands = [command.split()[1:] for command in re.split(r"[;\n]", history["script"]) if command.strip()]
    else:
        commands = [material.split() for material in history.get("materials") or [history["material"]]]
    calls = [", ".join(word if NUMBER.fullmatch(word) else repr(word) for word in words) for words in commands]
    model = "ops.wipe(); ops.model('basic', '-ndm', 1)\n"
    return model + "".join(f"ops.uniaxialMaterial({call})\n" for call in calls), commands[-1][1]


def strained(history):
    """A program that prints the stress and tangent at each strain. Where those are a list, the rate is ten times it."""
    calls, tag = material_calls(history)
    if "strains" in history:
        steps = [(float(strain), 10.0 * strain) for strain in history["strains"]]
    else:
        steps = [(float(strain),) for strain in history["strain"].split()]
    return f"""{calls}ops.testUniaxialMaterial({tag})
for step in {steps}:
    ops.setStrain(*step)
    print(ops.getStress(), ops.getTangent())
"""


def shaken(history):
    """As `strained`, in a zeroLength under imposed motion, since a damper needs the time step."""
    calls, tag = material_calls(history)
    strains, rates = ([0.0, *map(float, history[name].split()), 0.0] for name in ("strain", "rate"))
    return f"""{calls}ops.node(1, 0.0); ops.node(2, 0.0); ops.node(3, 0.0, '-mass', 1.0); ops.fix(1, 1)
ops.element('zeroLength', 1, 1, 2, '-mat', {tag}, '-dir', 1)
ops.timeSeries('Path', 1, '-dt', {history["dt"]}, '-values', *{strains})
ops.timeSeries('Path', 2, '-dt', {history["dt"]}, '-values', *{rates})
ops.pattern('MultipleSupport', 1); ops.groundMotion(1, 'Plain', '-disp', 1, '-vel', 2); ops.imposedMotion(2, 1, 1)
ops.constraints('Transformation'); ops.algorithm('Linear'); ops.analysis('Transient')
for _ in range({len(strains) - 2}):
    assert ops.analyze(1, {history["dt"]}) == 0
    print(ops.eleForce(1, 2), 0)
"""


def material_histories(path, opensees):
    """A history gets stresses and tangents in the keys that it has for them."""
    histories = json.loads(path.read_text())
    programs = [(shaken if "dt" in history else strained)(history) for history in histories]
    for history, printed in zip(histories, opensees.python("print('#')\n".join(programs)).split("#"), strict=True):
        stresses, tangents = rounded(printed.split()[::2]), rounded(printed.split()[1::2])
        found = {"stresses": stresses, "tangents": tangents}
        for key, values in (("stress", stresses), ("tangent", tangents)):
            found[key] = " ".join(f"{value:.10g}" for value in values)
        history |= {key: found[key] for key in found if key in history}
    return as_json(histories, " ") + "\n"


def section_frames(path, opensees):
    test = runpy.run_path(str(path.parents[1] / "test_section_frames.py"))
    queries, members = test["QUERIES"], {}
    for name in test["MEMBERS"]:
        status, *answers = opensees.tcl("", [test["recorded_script"](name), *queries])
        if status != "0":
            raise RecordingError(f"the analysis of {name} failed")
        members[name] = {query: rounded(answer.split()) for query, answer in zip(queries, answers, strict=True)}
    return as_json(members, "  ") + "\n"


def scripted_cases(path, opensees):
    """Each of the `CASES` in the test of the same name is a script that gives rows of numbers."""
    names = f"test_recorded_{path.stem}.py", f"test_{path.stem}.py"
    cases = runpy.run_path(str(next(test for name in names if (test := path.parents[1] / name).exists())))["CASES"]
    rows = {name: opensees.tcl("", [f"join [eval {{{script}}}] |"])[0].split("|") for name, script in cases.items()}
    return as_json({name: [rounded(row.split(), 9) for row in rows[name]] for name in cases}, "  ") + "\n"


def python_calls(path, opensees):
    calls = [line.partition(" -> ")[0] for line in path.read_text().splitlines()]
    return opensees.python(f"""
for call in {calls}:
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            result = repr(eval(call, vars(ops)))
    except ops.OpenSeesError:
        result = "OpenSeesError"
    print(call, "->", result)
""")


def python_example(path, opensees):
    source = (TESTS.parent / "examples" / "python" / f"{path.stem}.py").read_text(encoding="utf-8")
    return opensees.python(source.replace("from kingpost import ops", "import openseespy.opensees as ops"))


# The first pattern that fits a file says how it is made.
RECORDERS = {
    "interpreter/materials/uniaxial/*.json": material_histories,
    "*/section_frames.json": section_frames,
    "*/continuum.json": scripted_cases,
    "*/dynamics.json": scripted_cases,
    "*/methods.json": scripted_cases,
    "*/element_damping.json": scripted_cases,
    "*/shells.json": scripted_cases,
    "interpreter/materials/nd/*.json": scripted_cases,
    "*/elements/bearing/*.json": scripted_cases,
    "*/elements/joint/*.json": scripted_cases,
    "*/elements/link/*.json": scripted_cases,
    "*/elements/wall/*.json": scripted_cases,
    "*/force_variants.json": scripted_cases,
    "interpreter/ops/*/calls.txt": python_calls,
    "interpreter/ops/*.txt": python_example,
}


def recorded_again(path, opensees):
    for pattern, record in RECORDERS.items():
        if fnmatch(path.relative_to(TESTS).as_posix(), pattern):
            return record(path, opensees)
    raise RecordingError("nothing makes this file. Add a way to RECORDERS")


def is_same_line(stored, new):
    if NUMBER.sub("#", stored) != NUMBER.sub("#", new):
        return False
    pairs = [(float(a), float(b)) for a, b in zip(NUMBER.findall(stored), NUMBER.findall(new), strict=True)]
    largest = max((abs(a) for a, _ in pairs), default=0)
    return all(abs(a - b) <= RELATIVE * abs(a) + ROUND_OFF * largest for a, b in pairs)


def changed_lines(stored, new):
    pairs = zip_longest(stored.splitlines(), new.splitlines(), fillvalue="")
    return [number for number, pair in enumerate(pairs, 1) if not is_same_line(*pair)]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", help="only the files whose paths contain one of these")
    parser.add_argument("--opensees", default="OpenSees", help="the OpenSees executable")
    parser.add_argument("--python", default=sys.executable, help="a Python that has openseespy and numpy")
    parser.add_argument("--write", action="store_true", help="replace the files that differ")
    options = parser.parse_args()
    # The scripts run in other folders. A link is not followed, since that would leave a virtual environment.
    programs = [Path(which(name)).absolute() if which(name) else name for name in (options.opensees, options.python)]
    paths = {path.relative_to(TESTS).as_posix(): path for path in sorted(TESTS.glob("**/recorded/*"))}
    chosen = [name for name in paths if any(part in name for part in options.names or [""])]
    if not chosen:
        parser.error("no recorded file has such a name")
    status = 0
    for name in chosen:
        stored = paths[name].read_text()
        try:
            new = recorded_again(paths[name], OpenSees(*programs))
        except RecordingError as error:
            verdict, status = f"not recorded: {error}", 1
        else:
            if not (lines := changed_lines(stored, new)):
                verdict = "identical" if new == stored else "the same but for round-off"
            elif options.write:
                paths[name].write_text(new, newline="\n")
                verdict = "written"
            else:
                verdict, status = f"differs in {len(lines)} lines, first in line {lines[0]}", 1
        print(f"{name}: {verdict}", flush=True)
    return status


if __name__ == "__main__":
    sys.exit(main())
