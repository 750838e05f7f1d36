"""Care for files: what is kept, replaced, refused and removed."""

import gzip
import os
import re
import resource
import shutil
import signal
import stat
import subprocess
import tempfile
from pathlib import Path

import pytest
from codec_support import LONG, TEXT, finish, flipped, names, started, wait_for_temporary, write

NOBODY = 65534


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


def test_source_is_kept_unless_rm(voraz, tmp_path):
    write(tmp_path, {"a": TEXT, "b": TEXT})
    voraz("compress", "a")
    voraz("compress", "--rm", "b")
    assert names(tmp_path) == ["a", "a.vrz", "b.vrz"]
    voraz("decompress", "--rm", "b.vrz")
    assert names(tmp_path) == ["a", "a.vrz", "b"]


@pytest.mark.parametrize("output", ["-c", "-o-", "-o/dev/null", "-o/dev/stdout"])
def test_rm_keeps_the_source_when_the_output_is_no_file(voraz, tmp_path, output):
    write(tmp_path, {"a": TEXT})
    assert b"kept" in voraz("compress", "--rm", "a", output).stderr
    assert names(tmp_path) == ["a"]


def test_mode_owner_and_times_carry_over(voraz, tmp_path):
    source = tmp_path / "a"
    source.write_bytes(TEXT)
    if os.geteuid() == 0:
        os.chown(source, 1234, 5678)
    source.chmod(0o4751)
    os.utime(source, ns=(1_000_000_000_123_456_789, 1_100_000_000_987_654_321))
    before = source.stat()
    for command, name, result in [("compress", "a", "a.vrz"), ("decompress", "a.vrz", "a")]:
        voraz(command, "--rm", name, umask=0o077)
        after = (tmp_path / result).stat()
        assert stat.S_IMODE(after.st_mode) == 0o751
        for field in ["st_uid", "st_gid", "st_atime_ns", "st_mtime_ns"]:
            assert getattr(after, field) == getattr(before, field)


def test_output_of_a_pipe_follows_the_umask_or_the_file_it_replaces(voraz, tmp_path):
    voraz("compress", "-o", "a", stdin=TEXT, umask=0o027)
    assert mode(tmp_path / "a") == 0o640
    voraz("compress", "-fo", "a", stdin=TEXT, umask=0)
    assert mode(tmp_path / "a") == 0o640


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can set up another user's files")
def test_ordinary_user_in_a_drop_box(binary):
    if not all(mode(path) & 0o001 for path in [binary, *binary.parents]):
        pytest.skip("other users cannot reach the command")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write(folder, {"a": TEXT, "secret": TEXT})
        (folder / "a").chmod(0o664)
        (folder / "secret").chmod(0o600)
        folder.chmod(0o733)
        user = {"user": NOBODY, "group": NOBODY, "extra_groups": []}
        with started(binary, folder, "compress", "-q", "--rm", "secret", "a", **user) as process:
            assert finish(process) == (1, b"voraz: secret: cannot open: Permission denied\n")
        assert names(folder) == ["a.vrz", "secret"]
        assert mode(folder / "a.vrz") == 0o644  # the new group gains nothing


def test_unfinished_output_is_private_and_beside_the_target(binary, tmp_path):
    folder = tmp_path / "out"
    folder.mkdir()
    with started(binary, tmp_path, "compress", "-qo", "out/a.vrz", umask=0) as process:
        temporary = wait_for_temporary(folder)
        assert (names(folder), mode(temporary)) == ([temporary.name], 0o600)
        assert finish(process, TEXT) == (0, b"")
    assert names(folder) == ["a.vrz"]


def test_no_overwrite_without_force_and_no_prompt(voraz, tmp_path):
    write(tmp_path, {"a": TEXT, "a.vrz": b"old"})
    result = voraz("compress", "--rm", "a", stdin=b"y\n", status=1)
    assert result.stderr == b"voraz: a.vrz: already exists; use -f to overwrite it\n"
    assert (tmp_path / "a.vrz").read_bytes() == b"old"
    voraz("compress", "-f", "a")
    assert voraz("-dc", "a.vrz").stdout == TEXT


def test_file_that_appears_meanwhile_is_not_overwritten(binary, tmp_path):
    with started(binary, tmp_path, "compress", "-o", "a.vrz") as process:
        wait_for_temporary(tmp_path)
        write(tmp_path, {"a.vrz": b"newcomer"})
        assert finish(process, TEXT)[0] == 1
    assert names(tmp_path) == ["a.vrz"]
    assert (tmp_path / "a.vrz").read_bytes() == b"newcomer"


@pytest.mark.parametrize("output", ["a", "./a", "hard", "soft", "here/a"])
@pytest.mark.parametrize("source", ["a", "soft"])
def test_output_onto_the_input_is_refused(voraz, tmp_path, source, output):
    write(tmp_path, {"a": TEXT})
    os.link(tmp_path / "a", tmp_path / "hard")
    (tmp_path / "soft").symlink_to("a")
    (tmp_path / "here").symlink_to(".")
    assert b"same file" in voraz("compress", "-f", "--rm", source, "-o", output, status=1).stderr
    assert names(tmp_path) == ["a", "hard", "here", "soft"]
    assert (tmp_path / output).read_bytes() == TEXT


def test_redirection_onto_the_input_is_refused(binary, tmp_path):
    write(tmp_path, {"a": TEXT})
    for line in ['"$0" -c a >> a', '"$0" -fo a < a']:
        result = subprocess.run(["sh", "-c", line, binary], cwd=tmp_path, capture_output=True)
        assert (result.returncode, b"same file" in result.stderr) == (1, True)
    assert (tmp_path / "a").read_bytes() == TEXT


def test_two_inputs_never_share_an_output(voraz, tmp_path):
    write(tmp_path, {"a.vrz": voraz(stdin=b"first").stdout, "a.gz": gzip.compress(b"second")})
    voraz("decompress", "-f", "--rm", "a.vrz", "a.gz", status=1)
    assert names(tmp_path) == ["a", "a.gz"]
    assert (tmp_path / "a").read_bytes() == b"first"


def test_output_never_replaces_a_later_input(voraz, tmp_path):
    write(tmp_path, {"a": b"first", "a.vrz": b"second"})
    voraz("compress", "-f", "--rm", "a", "a.vrz", status=1)
    assert names(tmp_path) == ["a", "a.vrz.vrz"]
    assert voraz("-dc", "a.vrz.vrz").stdout == b"second"


@pytest.mark.parametrize("target", ["precious", "missing"])
def test_link_at_the_output_is_replaced_not_followed(voraz, tmp_path, target):
    write(tmp_path, {"a": TEXT, "precious": b"precious"})
    (tmp_path / "a.vrz").symlink_to(target)
    voraz("compress", "a", status=1)
    voraz("compress", "-f", "a")
    assert not (tmp_path / "a.vrz").is_symlink()
    assert names(tmp_path) == ["a", "a.vrz", "precious"]
    assert (tmp_path / "precious").read_bytes() == b"precious"


def test_rm_of_a_link_leaves_its_target(voraz, tmp_path):
    write(tmp_path, {"blob": TEXT})
    (tmp_path / "a").symlink_to("blob")
    voraz("compress", "--rm", "a")
    assert names(tmp_path) == ["a.vrz", "blob"]
    assert voraz("-dc", "a.vrz").stdout == TEXT


def test_damaged_input_leaves_the_old_output_and_itself(voraz, tmp_path):
    frame = voraz(stdin=LONG).stdout
    write(tmp_path, {"a": b"old", "a.vrz": flipped(frame, len(frame) * 9 // 10)})
    voraz("decompress", "-f", "--rm", "a.vrz", status=1)
    assert names(tmp_path) == ["a", "a.vrz"]
    assert (tmp_path / "a").read_bytes() == b"old"


def test_one_failure_does_not_stop_the_rest(voraz, tmp_path):
    write(tmp_path, {"a": TEXT, "b": TEXT})
    (tmp_path / "folder").mkdir()
    result = voraz("compress", "-q", "a", "missing\x1b[2J", "folder", "b", status=1)
    assert result.stderr.decode().splitlines() == [
        r"voraz: missing\x1B[2J: cannot open: No such file or directory",
        "voraz: folder: is a directory, not a file",
    ]
    assert names(tmp_path) == ["a", "a.vrz", "b", "b.vrz", "folder"]


@pytest.mark.parametrize("output", [".", "missing/a", "a/b", "missing/"])
def test_impossible_output(voraz, tmp_path, output):
    write(tmp_path, {"a": TEXT})
    result = voraz("compress", "-f", "--rm", "a", "-o", output, status=1)
    assert result.stderr.startswith(f"voraz: {output}: ".encode())
    assert names(tmp_path) == ["a"]


def test_longest_names(voraz, tmp_path):
    longest = os.pathconf(tmp_path, "PC_NAME_MAX")
    fits, too_long = "a" * (longest - 4), "b" * (longest - 3)
    write(tmp_path, {fits: TEXT, too_long: TEXT})
    assert b"too long" in voraz("compress", "--rm", fits, too_long, status=1).stderr
    assert names(tmp_path) == [fits + ".vrz", too_long]


def test_fifos_are_used_in_place_and_never_removed(voraz, binary, tmp_path):
    os.mkfifo(tmp_path / "in")
    os.mkfifo(tmp_path / "out")
    with started(binary, tmp_path, "compress", "-q", "--rm", "in", "-o", "out") as process:
        with open(tmp_path / "in", "wb") as source:
            source.write(b"through")
        frame = (tmp_path / "out").read_bytes()
        assert finish(process) == (0, b"")
    assert voraz("-d", stdin=frame).stdout == b"through"
    assert [path.is_fifo() for path in tmp_path.iterdir()] == [True, True]


def test_named_descriptors_are_used_in_place(voraz, tmp_path):
    write(tmp_path, {"a": TEXT, "log": b"before"})
    with open(tmp_path / "a", "rb") as source, open(tmp_path / "log", "ab") as log:
        numbers = [source.fileno(), log.fileno()]
        paths = [f"/dev/fd/{number}" for number in numbers]
        assert b"-o" in voraz("compress", paths[0], pass_fds=numbers, status=1).stderr
        voraz("compress", "-f", "--rm", paths[0], "-o", paths[1], pass_fds=numbers)
    assert (tmp_path / "log").read_bytes() == b"before" + voraz("-c", "a").stdout


def test_file_that_claims_to_be_empty_is_read_to_its_end(voraz):
    frame = voraz("-c", "/proc/version").stdout
    assert voraz("-d", stdin=frame).stdout == Path("/proc/version").read_bytes()


def test_non_blocking_pipes(voraz, binary, tmp_path):
    def unblock():
        os.set_blocking(0, False)
        os.set_blocking(1, False)

    with started(binary, tmp_path, "-d", preexec_fn=unblock) as process:
        assert process.communicate(voraz(stdin=LONG).stdout) == (LONG, b"")


def test_closed_standard_streams(voraz, tmp_path):
    write(tmp_path, {"a": TEXT})
    voraz("compress", "a", preexec_fn=lambda: os.closerange(0, 3))
    assert voraz("-dc", "a.vrz").stdout == TEXT
    assert b"cannot write" in voraz("-c", "a", status=1, preexec_fn=lambda: os.close(1)).stderr
    assert b"cannot read" in voraz("-o", "b", status=1, preexec_fn=lambda: os.close(0)).stderr


@pytest.mark.parametrize(
    "line", ["-c a", "-dc a.vrz", "verify a.vrz", "list a.vrz", "list --json a.vrz", "-h", "-V"]
)
def test_full_standard_output(voraz, binary, tmp_path, line):
    write(tmp_path, {"a": TEXT, "a.vrz": voraz(stdin=TEXT).stdout})
    message = b"voraz: standard output: cannot write: No space left on device\n"
    with (
        open("/dev/full", "wb") as full,
        started(binary, tmp_path, *line.split(), stdout=full) as p,
    ):
        assert finish(p) == (1, message)


@pytest.mark.parametrize(
    ("handler", "status"), [(signal.SIG_DFL, -signal.SIGXFSZ), (signal.SIG_IGN, 1)]
)
def test_file_size_limit_leaves_everything_as_it_was(voraz, tmp_path, handler, status):
    def limit():
        signal.signal(signal.SIGXFSZ, handler)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    write(tmp_path, {"a": LONG, "a.vrz": b"old"})
    voraz("compress", "-f", "--rm", "a", status=status, preexec_fn=limit)
    assert names(tmp_path) == ["a", "a.vrz"]
    assert (tmp_path / "a.vrz").read_bytes() == b"old"


@pytest.fixture
def traced(binary, tmp_path, tmp_path_factory):
    """Runs the command under strace. Returns its status and its successful steps on disk."""
    log = tmp_path_factory.mktemp("trace") / "log"
    tracer = ["strace", "-o", log, "-y", "-e", "trace=/^(fsync|rename.*|unlink.*)$"]
    if not shutil.which("strace") or subprocess.run([*tracer, "true"]).returncode != 0:
        pytest.skip("strace does not work here")

    def step(line):
        if line.startswith("fsync"):
            return "sync folder" if f"<{tmp_path}>" in line else "sync file"
        return re.match("rename|unlink", line)[0]

    def run(*arguments, fault=None):
        injection = ["-e", f"inject={fault}"] if fault else []
        # LeakSanitizer cannot work in a traced process.
        environment = os.environ | {"ASAN_OPTIONS": "detect_leaks=0"}
        command = [*tracer, *injection, binary, *arguments]
        result = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True)
        # ThreadSanitizer removes a file of its own as it starts.
        lines = [line for line in log.read_text().splitlines() if "tsan.rodata" not in line]
        return result.returncode, [step(line) for line in lines if line.endswith("= 0")]

    return run


def test_sync_comes_before_anything_is_removed_or_replaced(traced, tmp_path):
    write(tmp_path, {"a": TEXT})
    replacing = ["sync file", "sync folder", "rename", "sync folder"]
    assert traced("compress", "a") == (0, ["rename"])
    assert traced("compress", "-f", "a") == (0, replacing)
    assert traced("compress", "-f", "--rm", "a") == (0, [*replacing, "unlink"])
    removing = ["sync file", "rename", "sync folder", "unlink"]
    assert traced("decompress", "--rm", "a.vrz") == (0, removing)


@pytest.mark.parametrize("call", [1, 2, 3])
def test_failed_sync_keeps_the_source(traced, tmp_path, call):
    write(tmp_path, {"a": TEXT, "a.vrz": b"old"})
    assert traced("compress", "-f", "--rm", "a", fault=f"fsync:error=EIO:when={call}")[0] == 1
    assert names(tmp_path) == ["a", "a.vrz"]


def test_file_system_without_an_exclusive_rename(voraz, traced, tmp_path):
    write(tmp_path, {"a": TEXT})
    assert traced("compress", "a", fault="renameat2:error=EINVAL:when=1")[0] == 0
    assert names(tmp_path) == ["a", "a.vrz"]
    assert voraz("-dc", "a.vrz").stdout == TEXT
