"""Folders are compressed by the command. The real models come from Hugging Face."""

import gc
import os
import pickle
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import huggingface_hub
import pytest
import torch
import transformers
import voraz.torch
from transformers import AutoModel, AutoModelForCausalLM, AutoModelForSeq2SeqLM, AutoTokenizer

COMMAND = os.environ.get("VORAZ_BINARY", Path(sys.prefix, "bin", "voraz"))
TEXT = "translate English to German: Short words go to common letters."


def compressed(plain, folder, *options):
    shutil.copytree(plain, folder)
    subprocess.run([COMMAND, "compress", "-q", "-r", "--rm", *options, folder], check=True)
    assert all(path.suffix in (".vrz", ".gz") for path in folder.iterdir())
    return folder


def assert_same_model(ours, theirs):
    assert (type(ours), ours.training) == (type(theirs), theirs.training)
    assert ours.config.to_diff_dict() == theirs.config.to_diff_dict()
    assert ours.num_parameters() == theirs.num_parameters()  # which counts tied weights once
    torch.testing.assert_close(ours.state_dict(), theirs.state_dict(), rtol=0, atol=0)
    if theirs.can_generate():
        assert ours.generation_config == theirs.generation_config


@pytest.mark.parametrize(
    ("name", "auto"),
    [
        ("sentence-transformers/all-MiniLM-L6-v2", AutoModel),
        ("distilbert/distilgpt2", AutoModelForCausalLM),
        ("google-t5/t5-small", AutoModelForSeq2SeqLM),
    ],
)
def test_real_models_give_the_plain_folders_outputs(tmp_path, name, auto):
    files = ["model.safetensors", "*.json", "*.txt", "*.model"]
    plain = huggingface_hub.snapshot_download(name, allow_patterns=files, ignore_patterns="*/*")
    folder = compressed(plain, tmp_path / "model")
    inputs = voraz.torch.from_pretrained(AutoTokenizer, folder)(TEXT, return_tensors="pt")
    expected = AutoTokenizer.from_pretrained(plain)(TEXT, return_tensors="pt")
    torch.testing.assert_close(dict(inputs), dict(expected))

    ours, theirs = voraz.torch.from_pretrained(auto, folder), auto.from_pretrained(plain)
    assert_same_model(ours, theirs)
    assert ours.name_or_path == str(folder)
    extra = {"decoder_input_ids": inputs.input_ids} if theirs.config.is_encoder_decoder else {}
    with torch.no_grad():
        outputs = [model(**inputs, **extra)[0] for model in (ours, theirs)]
    torch.testing.assert_close(*outputs, rtol=0, atol=0)
    if theirs.can_generate():
        assert torch.equal(
            *(model.generate(**inputs, max_new_tokens=4) for model in (ours, theirs))
        )


def tiny_model():
    torch.manual_seed(1)
    config = transformers.GPT2Config(
        vocab_size=999,
        n_embd=64,
        n_layer=2,
        n_head=2,
        n_positions=32,
        bos_token_id=0,
        eos_token_id=0,
    )
    model = transformers.GPT2LMHeadModel(config).bfloat16()
    model.generation_config.max_length = 7
    return model


@pytest.fixture(scope="module")
def sharded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sharded")
    tiny_model().save_pretrained(folder, max_shard_size="130KB")
    return folder


@pytest.mark.parametrize(
    ("cls", "options"),
    [
        (AutoModel, {}),
        (AutoModelForCausalLM, {"dtype": torch.float32, "attn_implementation": "eager"}),
        (AutoModelForCausalLM, {"dtype": "auto", "output_hidden_states": True}),
        (transformers.GPT2LMHeadModel, {"resid_pdrop": 0.5, "local_files_only": True}),
    ],
)
def test_a_sharded_folder_with_options(tmp_path, sharded, cls, options):
    ours = voraz.torch.from_pretrained(cls, compressed(sharded, tmp_path / "a"), **options)
    theirs = cls.from_pretrained(sharded, **options)
    assert_same_model(ours, theirs)
    assert ours.config._attn_implementation == theirs.config._attn_implementation


def test_plain_gzip_and_pickled_weights_and_variants(tmp_path, sharded):
    theirs = AutoModelForCausalLM.from_pretrained(sharded)
    theirs.save_pretrained(tmp_path / "variant", variant="bf16")
    shutil.copytree(
        tmp_path / "variant", tmp_path / "old", ignore=lambda *_: ["model.bf16.safetensors"]
    )
    torch.save(theirs.state_dict(), tmp_path / "old" / "pytorch_model.bin")
    compressed(tmp_path / "variant", tmp_path / "a")
    for folder, options in [
        (sharded, {}),
        (compressed(sharded, tmp_path / "gzip", "--format", "gzip"), {}),
        (compressed(tmp_path / "old", tmp_path / "pickled"), {}),
        (tmp_path, {"subfolder": "a", "variant": "bf16"}),
    ]:
        assert_same_model(
            voraz.torch.from_pretrained(AutoModelForCausalLM, folder, **options), theirs
        )


def test_a_fine_tune_against_a_compressed_base(tmp_path, sharded):
    model = tiny_model()
    model.transformer.ln_f.bias.data += 1
    model.save_pretrained(tmp_path / "plain")
    base = compressed(sharded, tmp_path / "base")
    folder = compressed(tmp_path / "plain", tmp_path / "tuned", "--base", base)
    assert (folder / "model.safetensors.vrz").stat().st_size < 0.1 * model.num_parameters()
    ours = voraz.torch.from_pretrained(AutoModel, folder, base=base)
    assert_same_model(ours, AutoModel.from_pretrained(tmp_path / "plain"))
    with pytest.raises(voraz.WrongBaseError):
        voraz.torch.from_pretrained(AutoModel, folder)


def flip(path):
    data = bytearray(path.read_bytes())
    data[len(data) // 2] ^= 1
    path.write_bytes(data)


HARMS = {
    "missing": Path.unlink,
    "flipped": flip,
    "halved": lambda path: os.truncate(path, path.stat().st_size // 2),
    "cut": lambda path: os.truncate(path, path.stat().st_size - 1),
    "emptied": lambda path: os.truncate(path, 0),
    "swapped": lambda path: shutil.copy(next(path.parent.glob("model-00001*")), path),
}


@pytest.mark.filterwarnings("ignore::voraz.DamageWarning")
@pytest.mark.parametrize("harm", HARMS)
@pytest.mark.parametrize("pattern", ["model-00002*", "*.index.json.vrz", "config.json.vrz"])
def test_a_missing_or_damaged_file_is_named(tmp_path, sharded, harm, pattern):
    folder = compressed(sharded, tmp_path / "a")
    victim = next(folder.glob(pattern))
    HARMS[harm](victim)
    with pytest.raises((OSError, voraz.Error), match=re.escape(victim.stem)):
        voraz.torch.from_pretrained(AutoModel, folder)


def test_no_weights_reach_the_disk_and_nothing_is_left(tmp_path, sharded, monkeypatch):
    def written():
        return int(re.search(r"wchar: (\d+)", Path("/proc/self/io").read_text())[1])

    shutil.copytree(sharded, tmp_path / "plain")
    transformers.BertTokenizer(vocab={"[UNK]": 0, "a": 1}).save_pretrained(tmp_path / "plain")
    folder = compressed(tmp_path / "plain", tmp_path / "a")
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    before = written()
    model = voraz.torch.from_pretrained(AutoModel, folder)
    tokenizer = voraz.torch.from_pretrained(AutoTokenizer, folder)
    assert written() - before < 0.2 * model.num_parameters()
    assert pickle.loads(pickle.dumps(tokenizer)).tokenize("a b") == ["a", "[UNK]"]
    del tokenizer
    gc.collect()
    assert not any(scratch.glob("voraz-*"))
