"""Public data by name, from Debian, PyPI and Hugging Face. Packages are never installed."""

import subprocess
import sys
import tempfile
from pathlib import Path

from harness import ROOT

MODELS = ROOT / "build-data" / "models"


def debian(package: str, scratch: Path) -> Path:
    """The package's /usr, unpacked in `scratch`."""
    subprocess.run(["apt-get", "download", "-qq", package], cwd=scratch, check=True)
    subprocess.run(["dpkg-deb", "-x", *scratch.glob(f"{package}_*.deb"), scratch], check=True)
    return scratch / "usr"


def pypi(*arguments: str, scratch: Path) -> Path:
    """The wheel or source archive, saved below `scratch`."""
    folder = Path(tempfile.mkdtemp(dir=scratch))
    pip = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps", *arguments]
    subprocess.run(pip, cwd=folder, check=True)
    return next(folder.iterdir())


def hugging_face(model: str) -> Path:
    """The model's safetensors file, which is kept for the next run."""
    path = MODELS / model / "model.safetensors"
    if not path.exists():
        import huggingface_hub  # only the environments that download models have it

        huggingface_hub.hf_hub_download(model, path.name, local_dir=path.parent)
    return path
