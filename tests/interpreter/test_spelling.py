"""Output into a stream that lacks Kingpost's symbols, as a pipe or a file on Windows does."""

import io
import os
import subprocess
import sys

import pytest

from interpreter import Session
from interpreter.spelling import spelled

MODEL = """
model basic -ndm 2 -ndf 3
node 1 0 0; node 2 3 4 -mass 1 1 0; fix 1 1 1 1
geomTransf Linear 1; element elasticBeamColumn 1 1 2 0.01 2e8 1e-4 1
pattern Plain 1 Linear {load 2 10 0 0}; analysis Static
"""
TOPICS = "explain step; analyze 1; explain; explain shapes 1; explain condense {2 ux}; explain modes; show; help eigen"


@pytest.mark.parametrize(
    ("text", "in_1252", "in_ascii"),
    [
        ("Tᵀ k T", "T^T k T", "T^T k T"),
        ("K_bb⁻¹ F", "K_bb^-1 F", "K_bb^-1 F"),
        ("λ = ω²", "lambda = omega²", "lambda = omega^2"),
        ("√(Δx² + 2 × 3)", "sqrt(Delta x² + 2 × 3)", "sqrt(Delta x^2 + 2 x 3)"),
        ("EAαΔT", "EA alpha Delta T", "EA alpha Delta T"),
        ("φᵀ M φ", "phi^T M phi", "phi^T M phi"),
        ("5 m⁴, Träger 梁", "5 m^4, Träger ?", "5 m^4, Tr?ger ?"),
    ],
)
def test_only_what_an_encoding_lacks_is_spelled_out(text, in_1252, in_ascii):
    assert [spelled(text, encoding) for encoding in ("utf-8", "cp1252", "ascii")] == [text, in_1252, in_ascii]


def printed_by_a_session(script, encoding):
    raw = io.BytesIO()
    stream = io.TextIOWrapper(raw, encoding, newline="\n", write_through=True)
    with Session(stream, stream) as session:
        session.run(script)
    assert stream.errors == "strict"
    return raw.getvalue().decode(encoding)


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "cp932", "gbk", "ascii"])
def test_no_symbol_of_explain_is_lost(encoding):
    whole, text = (printed_by_a_session(MODEL + TOPICS, each) for each in ("utf-8", encoding))
    assert "T^T k T" in text
    assert text.count("?") == whole.count("?")


def test_columns_stay_in_line_under_a_heading_that_is_spelled_out():
    lines = printed_by_a_session(MODEL + "explain step", "cp1252").splitlines()
    heading, rule, row = lines[lines.index("Convergence") + 1 :][:3]
    assert heading.endswith("norm of Delta u")
    assert len(heading) == len(rule) == len(row)
    heading, row = next(lines[n : n + 2] for n, line in enumerate(lines) if line.split() == ["R", "Delta", "u", "u"])
    assert len(heading) == len(row.removesuffix(" ]"))


def test_the_command_spells_out_into_a_pipe(tmp_path):
    (tmp_path / "model.tcl").write_text(MODEL + 'explain; puts "σ, 20 °C"; error "θ is too large"', encoding="utf-8")
    command, environment = [sys.executable, "-m", "interpreter", tmp_path / "model.tcl"], {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run(command, env=os.environ | environment, capture_output=True, encoding="cp1252")
    assert "?" not in done.stdout + done.stderr
    assert "c = cos theta" in done.stdout
    assert done.stdout.endswith("sigma, 20 °C\n")
    assert "theta is too large" in done.stderr
