import faulthandler
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

TIME_LIMIT = 300  # seconds for one test


@pytest.fixture(autouse=True)
def _end_a_hung_test():
    faulthandler.dump_traceback_later(TIME_LIMIT, exit=True, file=sys.__stderr__)
    yield
    faulthandler.cancel_dump_traceback_later()


@pytest.fixture(scope="session")
def data_folder():
    folder = Path(os.environ.get("VORAZ_DATA", Path(__file__).parents[3] / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip("VORAZ_DATA names no folder of real data")
    return folder


@pytest.fixture(scope="session")
def weights():
    """Several blocks of float32, and read-only."""
    array = np.random.default_rng(1).normal(0, 0.02, (600, 1000)).astype(np.float32)
    array.flags.writeable = False
    return array


@pytest.fixture
def fresh_python(tmp_path):
    """Runs a program in a new interpreter, in tmp_path, and returns what it prints."""

    def run(program):
        done = subprocess.run(
            [sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    return run
