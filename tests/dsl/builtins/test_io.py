"""Reading and writing channels. The tables hold what tclsh 8.6.13 gives."""

import io

import pytest

from dsl import Interp
from dsl.errors import TclError
from tests.platforms import needs_full_disk

SETUP = r"""
proc holding {bytes {mode r}} {set f [open t wb]; puts -nonewline $f $bytes; close $f; open t $mode}
proc bytes {f} {close $f; read [open t rb]}
"""
RESULTS = [
    (
        r'set f [holding "a\r\nb\rc\nd"]; list [gets $f] [tell $f] [gets $f] [gets $f] [eof $f] [gets $f] [eof $f]',
        "a 3 b c 0 d 1",
    ),
    (r'set f [holding "a\n\n"]; list [gets $f l] [gets $f l] [eof $f] [gets $f l] $l [eof $f]', "1 0 0 -1 {} 1"),
    (r'set f [holding "a\r\nbc"]; list [read $f 2] [read $f 2] [eof $f] [read $f 1] [eof $f]', "{a\n} bc 0 {} 1"),
    (r'read -nonewline [holding "a\n\n"]', "a\n"),
    (r'read [holding "a\n"] nonewline', "a"),
    (r'set f [holding "\xc3\xa9\xb5m\nx"]; list [gets $f] [tell $f]', "éµm 5"),
    (
        "set f [holding abcdef]; seek $f -2 end; list [read $f 1] [seek $f -3 current] [read $f] [tell $f]",
        "e {} cdef 6",
    ),
    ("set f [holding abcdef r+]; read $f 2; puts -nonewline $f X; list [read $f 1] [bytes $f]", "d abXdef"),
    ("set f [holding abc a]; list [tell $f] [seek $f 0] [puts $f X nonewline] [bytes $f]", "3 {} {} abcX"),
    ("set f [holding abc a+]; list [tell $f] [seek $f 0] [puts $f X nonewline] [bytes $f]", "3 {} {} Xbc"),
    ("set f [holding abc w+]; puts -nonewline $f 12; list [tell $f] [seek $f 0] [read $f]", "2 {} 12"),
    ("set f [holding abc WRONLY]; puts -nonewline $f X; bytes $f", "Xbc"),
    (r"set f [holding abc {RDWR APPEND BINARY}]; puts $f \u0141; bytes $f", "abcA\n"),
    ("set f [holding abcdef r+]; chan read $f 2; chan truncate $f; bytes $f", "ab"),
    ("set f [open u w]; list [fcopy [holding abcdef] $f -size 4] [close $f] [read [open u]]", "4 {} abcd"),
    ("set f [open t w]; puts -nonewline $f ab; list [file size t] [flush $f] [file size t]", "0 {} 2"),
    ("list [fblocked [holding a]] [lsort [chan names std*]]", "0 {stderr stdin stdout}"),
]
ERRORS = [
    ("open missing.txt", 'couldn\'t open "missing.txt": no such file or directory'),
    ("open {} w", 'couldn\'t open "": no such file or directory'),
    ("open nowhere/out.txt w", 'couldn\'t open "nowhere/out.txt": no such file or directory'),
    ("open t rw", 'illegal access mode "rw"'),
    (
        "open t {RDONLY FOO}",
        'invalid access mode "FOO": '
        "must be RDONLY, WRONLY, RDWR, APPEND, BINARY, CREAT, EXCL, NOCTTY, NONBLOCK, or TRUNC",
    ),
    ("open t CREAT", "access mode must include either RDONLY, WRONLY, or RDWR"),
    ("holding a {WRONLY CREAT EXCL}", 'couldn\'t open "t": file already exists'),
    ("puts nochannel text", 'can not find channel named "nochannel"'),
    ("puts a b c", 'wrong # args: should be "puts ?-nonewline? ?channelId? string"'),
    ("puts stdin text", 'channel "stdin" wasn\'t opened for writing'),
    ("gets stdout", 'channel "stdout" wasn\'t opened for reading'),
    ("read stdin -1", 'expected non-negative integer but got "-1"'),
    ("read -nonewline", 'wrong # args: should be "read channelId ?numChars?" or "read ?-nonewline? channelId"'),
    ("seek stdin 0 middle", 'bad origin "middle": must be start, current, or end'),
    ("close [holding a] write", "Half-close of write-side not possible, side not opened or already closed"),
]


@pytest.mark.parametrize(("script", "expected"), RESULTS)
def test_channels_behave_as_in_tclsh(tcl, script, expected):
    tcl(SETUP)
    assert tcl(script) == expected


@pytest.mark.parametrize(("script", "message"), ERRORS)
def test_errors_are_worded_as_in_tclsh(tcl, script, message):
    tcl(SETUP)
    assert tcl.error(script) == message


def test_puts_writes_to_the_hosts_streams(tcl):
    channels = tcl.interp.channels
    assert not channels.printed
    tcl("puts a; puts -nonewline b; puts stdout [expr 1.5]; puts -nonewline; puts stderr c")
    assert (channels.stdout.getvalue(), channels.stderr.getvalue()) == ("a\nb1.5\n-nonewline\n", "c\n")
    assert channels.printed
    assert not channels.wrote_file


def test_a_file_left_open_is_written_at_the_end(tcl, tmp_path):
    tcl("puts -nonewline [open out.txt w] 12")
    tcl.interp.channels.close_all()
    assert (tmp_path / "out.txt").read_text() == "12"
    assert tcl.interp.channels.wrote_file
    assert not tcl.interp.channels.printed


def test_a_byte_order_mark_is_skipped_except_in_binary(tcl, tmp_path):
    (tmp_path / "t").write_bytes(b"\xef\xbb\xbf1.5\n")
    assert tcl("set f [open t]; list [gets $f] [tell $f] [seek $f 0] [gets $f]") == "1.5 7 {} 1.5"
    assert tcl("read [open t rb]") == "\xef\xbb\xbf1.5\n"


@pytest.mark.parametrize("length", range(8188, 8194))
def test_characters_and_line_ends_survive_the_edge_of_a_block(tcl, tmp_path, length):
    line = "x" * length + "é"
    (tmp_path / "t").write_bytes(f"{line}\r\nend".encode())
    assert tcl("set f [open t]; list [gets $f] [tell $f] [gets $f]") == f"{line} {length + 4} end"
    assert tcl("read [open t]") == f"{line}\nend"


@pytest.mark.parametrize("then", ["puts stderr fault", "gets stdin", "after 1"])
def test_a_prompt_shows_before_an_error_or_a_wait(then):
    screen = io.BytesIO()
    interp = Interp(io.TextIOWrapper(screen, "utf-8"), io.StringIO(), io.StringIO())
    interp.run(f"puts -nonewline Span?; {then}")
    assert screen.getvalue() == b"Span?"


def test_stdin_takes_bytes_that_are_not_utf_8():
    interp = Interp(stdin=io.TextIOWrapper(io.BytesIO(b"5 \xb5m\n"), "utf-8"))
    assert interp.run("list [gets stdin] [gets stdin line] [eof stdin]") == ["5 µm", -1, 1]


def test_a_character_that_the_terminal_lacks_is_a_question_mark():
    screen = io.BytesIO()
    interp = Interp(io.TextIOWrapper(screen, "ascii"))
    interp.run("puts -nonewline θ=1; flush stdout")
    assert screen.getvalue() == b"?=1"


def test_a_file_stands_in_for_a_closed_stdout(tcl):
    assert tcl("close stdout; open log w; puts hello; flush stdout; read [open log]") == "hello\n"
    assert tcl.interp.channels.stdout.getvalue() == ""


def test_a_closed_pipe_is_left_to_the_host():
    class ClosedPipe(io.StringIO):
        def write(self, text):
            raise BrokenPipeError

    with pytest.raises(BrokenPipeError):
        Interp(ClosedPipe()).run("catch {puts a}")


@needs_full_disk
def test_a_full_disk_is_reported_and_other_files_are_kept(tcl, tmp_path):
    tcl("puts [open kept w] a; set f [open /dev/full w]; puts $f a; catch {flush $f}; puts $f b")
    assert tcl("set errorCode") == "POSIX ENOSPC {no space left on device}"
    with pytest.raises(TclError, match="no space left on device"):
        tcl.interp.channels.close_all()
    assert (tmp_path / "kept").read_text() == "a\n"
