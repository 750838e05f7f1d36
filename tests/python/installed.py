"""Run by scripts/test-python-install in an environment that has only Voraz and what it needs."""

import importlib.metadata
import subprocess
import sys
from pathlib import Path

import ml_dtypes
import numpy as np
import voraz.numpy

assert Path(voraz.__file__).is_relative_to(sys.prefix)
files = importlib.metadata.files("voraz")
assert {"py.typed", "_native.pyi"} <= {file.name for file in files}
if "self-contained" in sys.argv:
    notices = {file.stem for file in files if "licenses" in file.parts}
    bundled = {file.name.split("-")[0] for file in files if file.parts[0] == "voraz.libs"}
    assert "libisal" in bundled
    assert bundled <= notices, (bundled, notices)
others = [file for file in files if not file.parts[0].startswith("voraz")]
assert [file.parts[-2:] for file in others] == [("bin", "voraz")], others

weights = np.random.default_rng(1).normal(size=100_000).astype(ml_dtypes.bfloat16)
frame = voraz.compress(weights)
assert len(frame) < 0.7 * weights.nbytes
command = [Path(sys.prefix, "bin", "voraz"), "decompress"]
assert subprocess.check_output(command, input=frame) == weights.tobytes()
voraz.numpy.save_file({"w": weights}, "model.safetensors.vrz")
assert voraz.numpy.load_file("model.safetensors.vrz")["w"].tobytes() == weights.tobytes()

assert voraz.PrefixCode({"a": 3, "b": 1, "c": 1}).statistics().cost == 7
assert voraz.Graph([0, 1], [1, 2], [3, 4]).route(0, 2) == (7, [0, 1, 2])
print(f"voraz {voraz.__version__} works in {sys.prefix}")
