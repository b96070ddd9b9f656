from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp932", "表"),
        ("cp932", "性能"),
        ("cp932", "日本"),
        ("cp932", "本"),
        ("cp932", "柱と梁の構造図、荷重表"),
        ("gbk", "节点"),
        ("gbk", "梁"),
        ("gbk", "悬臂梁丂乗"),
        ("gbk", "荷载亄"),
        ("cp1252", "Größe"),
        ("cp1252", "ação"),
        ("cp1252", "20 °"),
        ("cp1252", "é"),
        ("cp1252", "a “b”"),
        ("utf-16-le", "Träger 表"),
        ("utf-16-be", "Träger 表"),
        ("utf-32", "Träger"),
    ],
)
def test_half_a_character_is_never_taken_for_a_brace_or_a_backslash(tcl, encoding, text):
    Path("a.tcl").write_bytes(f"if 1 {{\r\n# {text}\r\nset a {{{text}}}\r\n}}\r\n".encode(encoding))
    assert tcl("source a.tcl") == text


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_a_script_reads_its_own_data_in_any_unicode_form(tcl, encoding):
    Path("a.txt").write_bytes("1 2\r\n3 4\r\n\x1a".encode(encoding))
    assert tcl("read [open a.txt]") == "1 2\n3 4\n"


@pytest.mark.parametrize("name", [r"{Data\test.tcl}", r'"Data\test.tcl"', r"data\\TEST.tcl"])
def test_a_windows_name_finds_its_file(tcl, name):
    Path("Data").mkdir()
    Path("Data/test.tcl").write_text("set a 7")
    assert tcl(f"list [file exists {name}] [source {name}]") == "1 7"


def test_a_windows_name_is_written_in_its_folder(tcl):
    tcl(r'file mkdir Out; file mkdir Out\\a; close [open "out\a\new.txt" w]')
    assert Path("Out/a/new.txt").exists()
