"""The scripts that fuzz.py runs: the examples and every declaration's example, mutated."""

import random
import re
import runpy
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]

# The long examples, cut to a few steps.
SHORTER = {
    "0.02 10 ": "0.02 0.1 ",
    "$step < 600": "$step < 4",
    "[getTime] < 10": "[getTime] < 0.02",
    "$stage <= 8": "$stage <= 2",
    "analyze 10 -adaptive": "analyze 2 -adaptive",
    "0.0005 * $height": "0.005 * $height",
    "2 3 2e-7": "2 3 4e-6",
    "ArcLength 0.005": "ArcLength 0.1",
    "set nx 16; set ny 4": "set nx 4; set ny 2",
}
# A definition does nothing until something uses it.
USES = {
    "uniaxialMaterial": "testUniaxialMaterial 9\n"
    "foreach strain {0.001 -0.003 0.04 -0.2 0} {setStrain $strain; getStress; getTangent}\n"
    "element truss 9 1 3 0.002 9",
    "nDMaterial": "element tri31 9 1 3 2 0.2 PlaneStrain 9",
    "section": "element dispBeamColumn 9 1 3 3 9 1",
    "fiber": "element zeroLengthSection 9 1 3 9",
    "patch": "element forceBeamColumn 9 1 3 3 9 1",
    "layer": "element dispBeamColumn 9 1 3 3 9 1",
    "beamIntegration": "element forceBeamColumn 9 1 3 1 9",
    "geomTransf": "element elasticBeamColumn 9 1 3 1 9",
    "timeSeries": "pattern Plain 9 9 {load {*}$tip}",
}
ANALYSES = (
    "analyze",
    "analyze",
    "analysis Static\nanalyze 2",
    "analysis Static\nanalyze 2",
    "analysis Transient\nanalyze 2 0.01",
    "eigen 2",
)
QUESTIONS = (
    "nodeDisp 3",
    "reactions; nodeReaction 1",
    "eleForce 2",
    "foreach tag [getEleTags] {eleForce $tag}",
    "memberExtremes 2 M",
    "nodeAccel 3; getTime",
    "show reactions",
    "print -ele",
)
NUMBERS = (
    *("0", "0", "0.0", "-1", "-1", "1", "2", "3", "4", "7", "9", "99", "0.5", "-0.5", "1000000", "2147483648"),
    *("1e18", "1e30", "-1e30", "1e160", "1e299", "-1e299", "1e308", "1e999", "9" * 30),
    *("1e-12", "1e-30", "1e-160", "1e-300", "-1e-300", "5e-324", "nAn", "iNf", "-iNf"),
)
# None of these can start a path that leaves the folder.
JUNK = ('""', "{}", "{", "}", "[", "]", '"', "$", ";", "#", "-", "x", "1,5", "08", "{1 2}", "{{}}", "{*}", "é", "\0")
WORD = re.compile(r'[^\s{}\[\];"]+')
NUMBER = re.compile(r"-?[\d.]+(e-?\d+)?")


class Original(NamedTuple):
    """`base` is the model that a declaration's example needs. A whole example has none."""

    base: str
    text: str


def originals():
    """The whole examples, and the declarations' examples."""
    models = runpy.run_path(str(ROOT / "tests" / "interpreter" / "commands" / "help" / "test_reference.py"))
    declared = [
        Original(
            models["SPACE" if form.dimensions == (3,) else "PLANE"] + models["ANALYSED"],
            f"{form.example}\n{USES.get(form.name.split()[0], '')}",
        )
        for form in sorted(models["FORMS"], key=lambda form: (form.name, form.example))
    ]
    return [Original("", shortened(path)) for path in sorted((ROOT / "examples").glob("*.tcl"))], declared


def shortened(path):
    """An example with what it sources written in, and without its comments."""
    text = path.read_text(encoding="utf-8")
    text = re.sub(r"(?m)^source .*?(\w+\.tcl)\]?$", lambda found: shortened(path.with_name(found[1])), text)
    for long, short in SHORTER.items():
        text = text.replace(long, short)
    return re.sub(r"(?m)^\s*(#|file mkdir).*\n", "", text)


def mutant(sources, seed, number):
    """A script, which depends on the seed and its own number alone, and its lines that are not the base model's."""
    rng = random.Random(f"{seed} {number}")
    examples, declared = sources
    base, text = rng.choice(examples if rng.random() < 0.15 else declared)
    parts = [lines_of(base), lines_of(text), []]
    plain = set(parts[0] or parts[1])
    if base:
        partner = rng.choice(declared).text if rng.random() < 0.2 else ""
        parts[2] = lines_of(f"{partner}\n{rng.choice(ANALYSES)}\n{rng.choice(QUESTIONS)}")
    for _ in range(rng.choice((1, 1, 1, 1, 2, 2, 3))):
        (lines,) = rng.choices(parts, (3, 6, 1) if base else (0, 1, 0))
        if lines:
            rng.choices((mutate_lines, mutate_words, mutate_number), (3, 5, 12))[0](rng, lines)
    lines = [line for part in parts for line in part]
    return "\n".join(lines) + "\n", [line for line in lines if line not in plain]


def lines_of(text):
    return [line for line in text.splitlines() if line.strip()]


def mutate_lines(rng, lines):
    at, other = rng.randrange(len(lines)), rng.randrange(len(lines))
    match rng.choice(("drop", "swap", "repeat")):
        case "drop":
            del lines[at]
        case "swap":
            lines[at], lines[other] = lines[other], lines[at]
        case "repeat":
            lines.insert(other, lines[at])


def mutate_number(rng, lines):
    places = [(at, word) for at, line in enumerate(lines) for word in WORD.finditer(line) if NUMBER.fullmatch(word[0])]
    if places:
        # A single digit is mostly a tag, and a wrong tag is refused before it reaches any mechanics.
        ((at, word),) = rng.choices(places, [1 if len(word[0]) == 1 and word[0] != "0" else 4 for _, word in places])
        negated = word[0][1:] if word[0][0] == "-" else f"-{word[0]}"
        number = negated if rng.random() < 0.1 else rng.choice(NUMBERS)
        lines[at] = lines[at][: word.start()] + number + lines[at][word.end() :]


def mutate_words(rng, lines):
    at = rng.randrange(len(lines))
    line = lines[at]
    # A word that could be part of a path stays as and where it is.
    words = [word for word in WORD.finditer(line) if not re.search(r"[/\\~]|\.\.", word[0])]
    if not words:
        return
    word, other = rng.choice(words), rng.choice(words)
    match rng.choice(("junk", "insert", "drop", "repeat", "swap", "cut")):
        case "junk":
            edits = {word: rng.choice(JUNK + NUMBERS[-6:])}
        case "insert":
            edits = {word: f"{word[0]} {rng.choice(JUNK + NUMBERS)}"}
        case "drop":
            edits = {word: ""}
        case "repeat":
            edits = {word: f"{word[0]} {other[0]}"}
        case "swap":
            edits = {word: other[0], other: word[0]}
        case _:
            edits, line = {}, line[: word.end()]
    for found in sorted(edits, key=re.Match.start, reverse=True):
        line = line[: found.start()] + edits[found] + line[found.end() :]
    lines[at] = line
