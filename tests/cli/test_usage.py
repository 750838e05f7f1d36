"""The command line itself, and the manual page and completions that describe it."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from codec_support import TEXT, names, write

PACKAGING = Path(__file__).resolve().parents[2] / "packaging"


@pytest.mark.parametrize(
    "line",
    [
        "compres a",
        "--nonsense",
        "compress --nonsense a",
        "compress a -o",
        "compress a -c -o b",
        "compress a a -o a",
        "compress a a -o b.vrz",
        "compress a - -o b",
        "compress a -o b -o c",
        "compress a -S x/y",
        "decompress a --recover --range 0:1",
        "--recover a",
        "compress a -k --rm",
        "compress a -T many",
        "compress a -T -1",
        "compress a -T 1025",
        "compress a --format zip",
        "compress a --dtype f17",
        "compress a --range 0:1",
        "--range 0:1 a",
        "-d compress a",
        "a compress",
        "decompress a --range 5",
        "decompress a --range 1:",
        "decompress a --range=-1:5",
        "decompress a --range 0:99999999999999999999",
        "decompress a --range 0:99999999T",
        "decompress a --range 0:1 --tensor t",
        "decompress a --range 0:1 -o b --rm",
        "decompress a --tensor t -o b --rm",
        "-d a --tensor t -o b --rm",
        "decompress a --max-size 1.5G",
        "verify",
        "list",
    ],
)
def test_wrong_usage_does_nothing(voraz, tmp_path, line):
    write(tmp_path, {"a": TEXT})
    result = voraz(*line.split(), status=2)
    assert result.stdout == b""
    assert re.fullmatch(rb"voraz: .+\nTry 'voraz (\w+ )?--help'.\n", result.stderr)
    assert names(tmp_path) == ["a"]


def test_version_names_the_kernel_set(voraz):
    result = voraz("--version", env=os.environ | {"VORAZ_ISA": "scalar"})
    assert re.fullmatch(rb"voraz \d+\.\d+\.\d+ \(scalar kernels\)\n", result.stdout)


@pytest.mark.parametrize("line", ["--version", "compress a a"])
def test_unknown_kernel_set_fails_once(voraz, tmp_path, line):
    write(tmp_path, {"a": TEXT})
    result = voraz(*line.split(), status=1, env=os.environ | {"VORAZ_ISA": "mmx"})
    assert re.fullmatch(rb"voraz: .*VORAZ_ISA.*\n", result.stderr)
    assert names(tmp_path) == ["a"]


@pytest.fixture
def flags(voraz):
    """What --help offers, by command. The key "" stands for no command."""

    def flags_of(*command):
        listed = re.findall(r"^  (-\S+)", voraz(*command, "--help").stdout.decode(), re.M)
        return {flag for group in listed for flag in group.split(",")}

    commands = re.search(r"Commands:\n((  .*\n)+)", voraz("--help").stdout.decode())[1]
    found = {name: flags_of(name) for name in re.findall(r"^  (\w+)", commands, re.M)}
    assert {"-o", "--rm", "--dtype"} <= found["compress"]
    return found | {"": flags_of()}


def test_manual_names_every_command_and_flag(flags):
    page = (PACKAGING / "voraz.1").read_text().replace("\\-", "-")
    entries = " ".join(re.findall(r"^\.TP\n(.*)", page, re.M))
    described = set(re.findall(r"(?<![\w-])--?\w[\w-]*", entries))
    for command, offered in flags.items():
        assert f".SY voraz\n.B {command}\n" in page or not command
        assert offered <= described, command


def needs(program):
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")
    return program


def test_manual_formats_without_warnings():
    command = [needs("groff"), "-man", "-Tutf8", "-ww", "-z", PACKAGING / "voraz.1"]
    assert subprocess.run(command, capture_output=True, check=True).stderr == b""


# Each script prints what its shell offers for: voraz COMMAND -<Tab>
COMPLETERS = {
    "bash": 'source "$1"; COMP_WORDS=(voraz $2 -); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _voraz;'
    ' printf "%s\\n" "${COMPREPLY[@]}"',
    "fish": 'source $argv[2]; complete -C "voraz $argv[3] -"',
    # zsh completes only at a live prompt, so this prints what _arguments would be given.
    "zsh": "_arguments() { shift 2; print -rl -- ${@#\\(*\\)} }; words=(voraz $2 -);"
    ' CURRENT=$#words; source "$1"',
}


@pytest.mark.parametrize("shell", COMPLETERS)
def test_completions_offer_exactly_the_flags_in_help(flags, shell, tmp_path):
    script = PACKAGING / f"completions/voraz.{shell}"
    flags[""] |= flags["compress"] | flags["decompress"]
    for command, offered in flags.items():
        result = subprocess.run(
            [needs(shell), "-c", COMPLETERS[shell], shell, script, command],
            env={"PATH": os.environ["PATH"], "HOME": str(tmp_path)},
            capture_output=True,
            text=True,
        )
        assert result.stderr == ""
        offered = offered - {"-1"}  # a level is quicker typed than picked
        completed = set(re.findall(r"^--?\w[\w-]*", result.stdout, re.M))
        assert completed == offered, command
