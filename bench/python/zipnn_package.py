"""Imports ZipNN's real package."""

import torch

# ZipNN asks for TorchScript, which PyTorch has dropped, in helpers that only its lossy mode calls.
vars(torch.jit).setdefault("script", lambda function: function)
from zipnn import util_safetensors, zipnn  # noqa: E402

__all__ = ["util_safetensors", "zipnn"]
