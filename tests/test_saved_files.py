"""An example and its record, saved again in each way that people save them."""

import io
import math
import re
from pathlib import Path

import pytest

from interpreter import Session

EXAMPLE = (Path(__file__).parents[1] / "examples" / "frame.tcl").read_text(encoding="utf-8")
SHAKING = """
foreach tag [getNodeTags] {mass $tag 2 2 0}
loadConst -time 0
timeSeries Path 9 -dt 0.02 -filePath "Données 1/record.txt" -factor -9.81
pattern UniformExcitation 9 1 -accel 9
analysis Transient
if {1} {
    # REMARK
    analyze 30 0.02
}
lmap tag [getNodeTags] {nodeDisp $tag}
"""
SCRIPT = re.sub(r"#.*", "", EXAMPLE) + SHAKING
RECORD = "".join(f"{math.sin(step):.5E}\n" for step in range(30))


def answer(folder, script, record):
    (folder / "Données 1").mkdir(parents=True)
    (folder / "Données 1" / "record.txt").write_bytes(record)
    (folder / "my model.tcl").write_bytes(script)
    with Session(io.StringIO(), io.StringIO()) as session:
        session.run(f"cd {{{folder}}}")
        return session.run_file("my model.tcl")


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    result = answer(tmp_path_factory.mktemp("clean"), SCRIPT.encode(), RECORD.encode())
    assert result != answer(tmp_path_factory.mktemp("still"), SCRIPT.encode(), b"0 0")
    return result


@pytest.mark.parametrize(("line_end", "file_end"), [("\r\n", "\x1a"), ("\r", "")])
@pytest.mark.parametrize(
    ("encoding", "remark"),
    [
        *((name, "Träger 表") for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
        ("cp1252", "Träger, 20 °C"),
        ("gbk", "地震荷载亄乗"),
        ("cp932", "日本の地震の表"),
    ],
)
def test_encoding_and_line_ends_change_no_number(tmp_path, clean, encoding, remark, line_end, file_end):
    script = SCRIPT.replace("REMARK", remark).replace("é", "\\u00e9" if encoding == "cp932" else "é")
    files = [(text.replace("\n", line_end) + file_end).encode(encoding) for text in (script, f"{remark}\n{RECORD}")]
    assert answer(tmp_path, *files) == clean


@pytest.mark.parametrize(
    ("old", "new"),
    [(" -", " –"), (" -", "\xa0−"), ("/record", r"\record"), ("/record", r"\\RECORD"), ('"(.*)"', r"“\1”")],
)
def test_pasted_characters_and_windows_names_change_no_number(tmp_path, clean, old, new):
    script = re.sub(old, new, SCRIPT) if "(" in old else SCRIPT.replace(old, new)
    assert script != SCRIPT
    assert answer(tmp_path, script.encode(), RECORD.encode()) == clean


@pytest.mark.parametrize(("old", "new"), [("\n", "\n\n"), ("\n", "\t"), ("\n", ","), ("E", "D"), ("-", "−")])
def test_the_layout_of_the_record_changes_no_number(tmp_path, clean, old, new):
    record = f"Station 12, 1994\n{RECORD.replace(old, new)}\n*** End Data ***\n"
    assert answer(tmp_path, SCRIPT.encode(), record.encode()) == clean
