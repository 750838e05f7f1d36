import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def binary():
    return Path(os.environ.get("VORAZ_BINARY", ROOT / "build/bin/voraz")).resolve()


@pytest.fixture(scope="session")
def examples():
    return ROOT / "examples"


@pytest.fixture(scope="session")
def data():
    folder = Path(os.environ.get("VORAZ_DATA", ROOT.parent / "shared/data")).resolve()
    if not folder.is_dir():
        pytest.skip("the real data is absent; VORAZ_DATA names its folder")
    return folder


@pytest.fixture
def voraz(binary, tmp_path):
    """Runs the command in the test's folder and checks its exit status."""

    def run(*arguments, status=0, stdin=b"", **options):
        result = subprocess.run(
            [binary, *map(str, arguments)],
            input=stdin,
            capture_output=True,
            cwd=tmp_path,
            timeout=300,
            **options,
        )
        assert result.returncode == status, result.stderr.decode(errors="replace")
        return result

    return run


@pytest.fixture
def shell(binary, tmp_path):
    """The same for a line of sh, which finds the command as voraz."""

    def run(line, status=0):
        environment = os.environ | {"PATH": f"{binary.parent}:{os.environ['PATH']}"}
        result = subprocess.run(
            line,
            shell=True,
            input=b"",
            capture_output=True,
            cwd=tmp_path,
            env=environment,
            timeout=300,
        )
        assert result.returncode == status, result.stderr.decode(errors="replace")
        return result

    return run
