"""Signals, and being killed outright."""

import random
import resource
import signal
import time

import pytest
from codec_support import (
    LONG,
    PATIENCE,
    TEXT,
    finish,
    names,
    started,
    wait_for_temporary,
    wait_until,
    write,
)


@pytest.mark.parametrize("name", ["HUP", "INT", "QUIT", "TERM", "PIPE", "XCPU", "XFSZ"])
@pytest.mark.parametrize("command", ["compress", "decompress"])
def test_signal_while_waiting_on_a_pipe(voraz, binary, tmp_path, command, name):
    number = signal.Signals["SIG" + name]

    def prepare():
        signal.signal(number, signal.SIG_DFL)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    write(tmp_path, {"out": b"old"})
    content = LONG if command == "compress" else voraz(stdin=LONG).stdout[:-1000]
    with started(binary, tmp_path, command, "-T4", "-fo", "out", preexec_fn=prepare) as process:
        process.stdin.write(content)
        process.stdin.flush()
        temporary = wait_for_temporary(tmp_path)
        wait_until(lambda: temporary.stat().st_size > 0)
        process.send_signal(number)
        assert process.wait(PATIENCE) == -number
    assert names(tmp_path) == ["out"]
    assert (tmp_path / "out").read_bytes() == b"old"


def test_ignored_signal_stays_ignored(voraz, binary, tmp_path):
    def nohup():
        signal.signal(signal.SIGHUP, signal.SIG_IGN)

    with started(binary, tmp_path, "compress", "-qo", "out", preexec_fn=nohup) as process:
        wait_for_temporary(tmp_path)
        process.send_signal(signal.SIGHUP)
        assert finish(process, TEXT) == (0, b"")
    assert voraz("-dc", "out").stdout == TEXT


def test_closed_pipe_ends_the_command_quietly(voraz, binary, tmp_path):
    write(tmp_path, {"a.vrz": voraz(stdin=LONG).stdout})
    with started(binary, tmp_path, "-dc", "a.vrz") as process:
        assert process.stdout.read(10) == LONG[:10]
        process.stdout.close()
        assert process.wait(PATIENCE) == -signal.SIGPIPE
        assert process.stderr.read() == b""


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM])
@pytest.mark.parametrize("command", ["compress", "decompress"])
def test_a_whole_copy_survives_a_kill_at_any_moment(voraz, binary, tmp_path, command, number):
    whole = {"a": LONG, "a.vrz": voraz(stdin=LONG).stdout}
    source, target = ["a", "a.vrz"] if command == "compress" else ["a.vrz", "a"]
    arguments = [command, "-f", "--rm", source]

    write(tmp_path, {source: whole[source], target: b"old"})
    start = time.monotonic()
    voraz(*arguments)
    duration = time.monotonic() - start

    moments = random.Random(7)
    killed = 0
    for _ in range(25):
        for path in tmp_path.iterdir():
            path.unlink()
        write(tmp_path, {source: whole[source], target: b"old"})
        with started(binary, tmp_path, *arguments) as process:
            time.sleep(1.2 * duration * moments.random() ** 2)
            process.send_signal(number)
            killed += process.wait(PATIENCE) != 0

        left = {path.name: path.read_bytes() for path in tmp_path.glob("a*")}
        assert left in [{source: whole[source], target: b"old"}, whole, {target: whole[target]}]
        assert number == signal.SIGKILL or names(tmp_path) == sorted(left)
    assert killed > 0
