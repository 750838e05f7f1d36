"""What changes when a standard stream is a terminal."""

import os
import signal
import time

import pytest
from codec_support import LONG, PATIENCE, TEXT, Terminal, finish, started, wait_until, write

ERASE = b"\r\x1b[K"
XTERM = os.environ | {"TERM": "xterm"}


@pytest.fixture
def terminal():
    with Terminal() as opened:
        yield opened


def test_alone_it_prints_usage(binary, tmp_path, terminal):
    with started(binary, tmp_path, stdin=terminal.device, stdout=terminal.device) as process:
        status, messages = finish(process)
    assert status == 2
    assert b"Usage: voraz COMMAND" in messages


@pytest.mark.parametrize("line", ["", "-c a", "compress -cf a", "compress a -o /dev/stdout"])
def test_compressed_bytes_are_not_written_to_it(binary, tmp_path, terminal, line):
    write(tmp_path, {"a": TEXT})
    with started(binary, tmp_path, *line.split(), stdout=terminal.device) as process:
        status, messages = finish(process)
    assert (status, terminal.shown()) == (1, b"")
    assert b"not written to a terminal" in messages


@pytest.mark.parametrize("line", ["-d", "decompress", "verify -", "list -"])
def test_compressed_bytes_are_not_read_from_it(binary, tmp_path, terminal, line):
    with started(binary, tmp_path, *line.split(), stdin=terminal.device) as process:
        status, messages = finish(process)
    assert status == 1
    assert b"not read from a terminal" in messages


def test_plain_text_passes_both_ways(voraz, binary, tmp_path, terminal):
    with started(binary, tmp_path, "compress", "-qo", "a.vrz", stdin=terminal.device) as process:
        os.write(terminal.screen, b"typed\n\x04")
        assert finish(process) == (0, b"")
    with started(binary, tmp_path, "-dc", "a.vrz", stdout=terminal.device) as process:
        assert finish(process) == (0, b"")
    assert terminal.shown() == b"typed\r\n" * 2  # the echo, then the output


def test_bar_shows_the_share_done_and_a_signal_erases_it(binary, tmp_path, terminal):
    name = "n" * 200
    (tmp_path / name).touch()
    os.truncate(tmp_path / name, 1 << 40)
    arguments = ["compress", "-T1", name, "-o", "/dev/null"]
    with started(binary, tmp_path, *arguments, stderr=terminal.device, env=XTERM) as process:
        wait_until(lambda: b"left" in terminal.shown())
        process.terminate()
        assert process.wait(PATIENCE) == -signal.SIGTERM
    *_, bar, after = terminal.shown().split(ERASE)
    assert b"[....................]" in bar
    assert len(bar) < 80
    assert after == b""


@pytest.mark.parametrize(
    ("line", "on_terminal", "bar"),
    [("-o a", True, True), ("-qo a", True, False), ("-o a", False, False), ("-c", True, False)],
)
def test_who_sees_progress(binary, tmp_path, terminal, line, on_terminal, bar):
    options = {"stderr": terminal.device} if on_terminal else {}
    with started(binary, tmp_path, *line.split(), env=XTERM, **options) as process:
        process.stdin.write(TEXT * 25)  # more than a pipe holds, so the clock has started
        time.sleep(0.7)
        status, messages = finish(process, LONG)
    shown = messages or terminal.shown()
    assert (status, ERASE in shown) == (0, bar)
    assert not bar or shown.split(ERASE)[-1].startswith(b"standard input -> a: ")
