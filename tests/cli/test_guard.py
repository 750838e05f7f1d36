"""Ways to lose data with status 0: careless arguments, outputs onto inputs, sources that change."""

import mmap
import os
import signal

import pytest
from codec_support import (
    LONG,
    MIB,
    TEXT,
    finish,
    names,
    started,
    tree,
    wait_for_temporary,
    wait_until,
    write,
)

FILES = {"a": TEXT, "t.csv": b"a,1\nb,2\n", "g.csv": b"x,y,1\n", "p.csv": b"x,y\n", "o": b"old"}


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("compress -f --output= a </dev/null", 2),
        ("compress -f --base= a", 2),
        ("compress -f --suffix= a", 2),
        ("code --svg= t.csv", 2),
        ("code --dot= t.csv", 2),
        ("code --text= t.csv", 2),
        ("paths -f --from x --dot= g.csv", 2),
        ("code t.csv --svg new --dot ./new", 2),
        ("code t.csv --svg o --dot ./o", 2),
        ("code t.csv --svg o >>o", 2),
        ("code - --codebook /dev/stdin <t.csv", 2),
        ("code - --svg t.csv <t.csv", 1),
        ("code --file a --dot ./a", 1),
        ("code t.csv >>t.csv", 1),
        ("paths - -f --from x --dot g.csv <g.csv", 1),
        ("paths g.csv --pairs p.csv >>p.csv", 1),
        ("compress -c a o >>o", 1),
        ("compress -f --base o a -o o", 1),
    ],
)
def test_nothing_is_touched(shell, tmp_path, line, status):
    write(tmp_path, FILES)
    assert shell(f"voraz {line}", status=status).stderr.startswith(b"voraz: ")
    assert tree(tmp_path) == FILES


def test_standard_input_is_an_input_too(shell, tmp_path):
    write(tmp_path, {"a": TEXT, "a.vrz": b"precious"})
    shell("voraz compress -f a - <a.vrz >out", status=1)
    assert (tmp_path / "a.vrz").read_bytes() == b"precious"


def test_output_that_the_shell_lists_as_an_input_costs_only_itself(shell, tmp_path):
    write(tmp_path, {"a": b"first", "all": b"stale", "b": b"second"})
    shell("voraz -c * >all", status=1)
    assert shell("voraz -dc all").stdout == b"firstsecond"


@pytest.mark.parametrize("name", ["++", "[a,b]", "code"])
def test_any_word_can_be_a_file(voraz, tmp_path, name):
    write(tmp_path, {name: TEXT})
    voraz("compress", name)
    assert voraz("-c", name).stdout == (tmp_path / f"{name}.vrz").read_bytes()


def test_numbers_are_decimal(voraz, tmp_path):
    write(tmp_path, {"t": "".join(f"s{i},{2**i}\n" for i in range(14)).encode()})
    tables = [voraz("code", "t", "--csv", "--max-length", n).stdout for n in ["010", "10", "8"]]
    assert tables[0] == tables[1] != tables[2]
    voraz("code", "t", "--max-length", "0x10", status=2)


def test_flag_can_be_switched_off(voraz, tmp_path):
    write(tmp_path, {"a": TEXT})
    voraz("compress", "--rm=false", "a")
    voraz("compress", "--rm=", "a", status=2)
    voraz("compress", "--force=true", "a")
    assert names(tmp_path) == ["a", "a.vrz"]


def paused_midway(process, folder):
    """Stops the command once it has written something, and before it has finished."""
    temporary = wait_for_temporary(folder)
    wait_until(lambda: temporary.stat().st_size > 0)
    process.send_signal(signal.SIGSTOP)
    os.waitpid(process.pid, os.WUNTRACED)
    assert temporary.exists()


def long_source(path):
    """Mostly a hole, which takes a while to read and no time to make."""
    path.write_bytes(LONG)
    os.truncate(path, 512 * MIB)


def shrink(path):
    os.truncate(path, MIB)


def rewrite(path):
    with open(path, "r+b") as file:
        file.write(b"new")


def rewrite_and_restore_the_time(path):
    before = path.stat()
    rewrite(path)
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def append(path):
    with open(path, "ab") as file:
        file.write(b"more")


@pytest.mark.parametrize(
    ("change", "option", "status", "replaced"),
    [
        (shrink, "-k", 1, False),
        (rewrite, "-k", 1, False),
        (append, "-k", 0, True),
        (append, "--rm", 1, True),
        (rewrite_and_restore_the_time, "--rm", 1, True),
    ],
)
def test_source_that_changes(binary, tmp_path, change, option, status, replaced):
    long_source(tmp_path / "a")
    write(tmp_path, {"a.vrz": b"old"})
    with started(binary, tmp_path, "compress", "-fT1", option, "a") as process:
        paused_midway(process, tmp_path)
        change(tmp_path / "a")
        process.send_signal(signal.SIGCONT)
        result, messages = finish(process)
    assert (result, b"while it was being read" in messages) == (status, True)
    assert names(tmp_path) == ["a", "a.vrz"]
    assert ((tmp_path / "a.vrz").read_bytes() != b"old") == replaced


def test_source_written_through_a_mapping_is_not_removed(binary, tmp_path):
    long_source(tmp_path / "a")
    with open(tmp_path / "a", "r+b") as file, mmap.mmap(file.fileno(), 4096) as page:
        page[0] = 1  # only the first write to a page moves the file's times
        with started(binary, tmp_path, "compress", "-T1", "--rm", "a") as process:
            paused_midway(process, tmp_path)
            page[0] = 2
            process.send_signal(signal.SIGCONT)
            assert finish(process)[0] == 1
    assert (tmp_path / "a").exists()


def test_joined_output_stops_at_an_unfinished_frame(voraz, binary, tmp_path):
    write(tmp_path, {"a": TEXT, "c": b"unreachable"})
    long_source(tmp_path / "b")
    with started(binary, tmp_path, "-cT1", "a", "b", "c") as process:
        written = os.read(process.stdout.fileno(), 1)
        while len(written) < MIB:  # well into b, and the pipe holds the command back
            written += os.read(process.stdout.fileno(), MIB)
        shrink(tmp_path / "b")
        rest, messages = process.communicate()
    assert (process.returncode, b"stopped before c" in messages) == (1, True)
    assert b"unreachable" not in rest


def test_joined_output_goes_on_while_it_is_whole(voraz, tmp_path):
    write(tmp_path, {"a": b"first", "c": b"last"})
    unreadable = "/proc/self/mem"  # it opens, and fails at the first read
    joined = voraz("-c", "a", "missing", unreadable, "c", status=1).stdout
    assert voraz("-d", stdin=joined).stdout == b"firstlast"


@pytest.mark.parametrize(
    "line",
    [
        "voraz --$E",
        "voraz --dtype $E a",
        "voraz -T $E a",
        "voraz -c a | voraz -d --tensor $E",
        "voraz code t.csv $E",
        "voraz paths g.csv --from $E",
        "voraz paths g.csv --from x --format $E",
        "VORAZ_ISA=$E voraz a",
        "voraz --base $E a",
    ],
)
def test_messages_spell_out_terminal_escapes(shell, tmp_path, line):
    model = b'\x36\0\0\0\0\0\0\0{"t":{"dtype":"U8","shape":[1],"data_offsets":[0,1]}} x'
    write(tmp_path, FILES | {"a": model})
    messages = shell(f"E='\x1b]0x\x07'; ! {line}").stderr
    assert rb"\x1B]0x\x07" in messages
    assert b"\x1b" not in messages
