"""transformers' from_pretrained, for a compressed folder.

Weights are decoded into memory and passed as a state_dict. The small files that transformers will
read only from a disk are restored into a temporary folder.
"""

from __future__ import annotations

import copy
import os
import shutil
import tempfile
import weakref
from pathlib import Path
from typing import TYPE_CHECKING, Any

from voraz._arguments import unsigned
from voraz._base import as_base
from voraz._model_folder import ModelFolder

if TYPE_CHECKING:
    from voraz._base import BaseLike

# Those of configurations, vocabularies, templates and code. None holds weights.
_SMALL_SUFFIXES = frozenset(
    {".bpe", ".codes", ".jinja", ".json", ".model", ".py", ".spm", ".tiktoken", ".txt", ".vocab"}
)
# A configuration would swallow these, and they are meant for the model.
_MODEL_OPTIONS = ("dtype", "torch_dtype", "quantization_config", "generation_config")


def _small_files(folder: ModelFolder) -> list[str]:
    def is_small(name: str) -> bool:
        # SentencePiece models may carry a version, as in tokenizer.model.v3.
        return Path(name).suffix in _SMALL_SUFFIXES or name.startswith("tokenizer.model.")

    return sorted(filter(is_small, folder.names("*") | folder.names("additional_chat_templates/*")))


def _remove(folder: str, owner: int) -> None:
    if os.getpid() == owner:  # and not a forked worker
        shutil.rmtree(folder, ignore_errors=True)


def _load_small(cls: Any, folder: ModelFolder, arguments: tuple[Any, ...], **options: Any) -> Any:
    """A tokenizer may go back to its files, to be saved or pickled, so they last as long as it."""
    restored = tempfile.mkdtemp(prefix="voraz-")
    try:
        folder.restore(_small_files(folder), Path(restored))
        loaded = cls.from_pretrained(restored, *arguments, **options)
    except BaseException:
        _remove(restored, os.getpid())
        raise
    first = loaded[0] if isinstance(loaded, tuple) else loaded
    owner: Any = getattr(first, "tokenizer", first)
    weakref.finalize(owner, _remove, restored, os.getpid())
    if getattr(owner, "name_or_path", None) == restored:
        owner.name_or_path = str(folder.path)
    return loaded


def _concrete(auto: Any, config: Any, trust_remote_code: bool | None) -> tuple[Any, Any]:
    """The class that an Auto class picks, and the part of the configuration that it takes."""
    import torch

    with torch.device("meta"):
        model = auto.from_config(copy.deepcopy(config), trust_remote_code=trust_remote_code)
    return type(model), config if type(model.config) is type(config) else model.config


def _generation_config(restored: Path) -> Any:
    from transformers import GenerationConfig

    if (restored / "generation_config.json").exists():
        return GenerationConfig.from_pretrained(restored)
    if (restored / "config.json").exists():  # where older models keep these settings
        return GenerationConfig.from_pretrained(restored, "config.json", _from_model_config=True)
    return None


def _load_model(cls: Any, folder: ModelFolder, arguments: tuple[Any, ...], **options: Any) -> Any:
    import transformers

    is_auto = not issubclass(cls, transformers.PreTrainedModel)
    variant, config = options.pop("variant", None), options.pop("config", None)
    trust = options.pop("trust_remote_code", None)
    kept = {name: options.pop(name) for name in _MODEL_OPTIONS if name in options}
    with tempfile.TemporaryDirectory(prefix="voraz-") as restored:
        configs = filter(folder.has, ["config.json", "generation_config.json"])
        code = [name for name in folder.names("*") if name.endswith(".py")]
        folder.restore([*configs, *code], Path(restored))
        if not isinstance(config, transformers.PretrainedConfig):
            if config is None:
                folder.require("config.json")
            reader = transformers.AutoConfig if is_auto else cls.config_class
            config, options = reader.from_pretrained(
                config or restored,
                return_unused_kwargs=True,
                **({"trust_remote_code": trust} if is_auto else {}),
                **options,
            )
        weights = folder.weights(variant, getattr(config, "transformers_weights", None))
        for name in filter(folder.has, getattr(type(config), "extra_files", ())):
            weights |= folder.tensors(name)
        if is_auto:
            cls, config = _concrete(cls, config, trust)
        if cls.can_generate() and kept.get("generation_config") is None:
            kept["generation_config"] = _generation_config(Path(restored))
    loaded = cls.from_pretrained(
        None, *arguments, config=config, state_dict=weights, **kept, **options
    )
    model = loaded[0] if isinstance(loaded, tuple) else loaded
    model.name_or_path = model.config.name_or_path = str(folder.path)
    return loaded


def from_pretrained(
    cls: Any,
    folder: str | os.PathLike[str],
    *arguments: Any,
    base: BaseLike | None = None,
    threads: int = 0,
    subfolder: str = "",
    **options: Any,
) -> Any:
    """Like cls.from_pretrained(folder), for a folder as `voraz compress -r` leaves it.

    `cls` is a class of transformers, Auto or not: a model, tokenizer, processor or configuration.
    `base` is what the folder was compressed against. No restored weights are written to disk.
    """
    import transformers

    files = ModelFolder(Path(folder, subfolder), as_base(base), unsigned("threads", threads))
    is_model = issubclass(cls, transformers.PreTrainedModel) or hasattr(cls, "from_config")
    return (_load_model if is_model else _load_small)(cls, files, arguments, **options)
