import gc
import subprocess
import sys
import tracemalloc

import ml_dtypes
import numpy as np
import pytest
import safetensors.torch
import torch
import voraz.torch

ALL_TYPES = sorted({t for t in vars(torch).values() if isinstance(t, torch.dtype)}, key=str)
# Quantised tensors cannot be made by viewing bytes.
PLAIN_TYPES = [dtype for dtype in ALL_TYPES if not str(dtype).startswith("torch.q")]
SAVED_TYPES = [dtype for dtype in PLAIN_TYPES if dtype in safetensors.torch._SIZE]
WEIGHTS = torch.randn(600, 1000, generator=torch.Generator().manual_seed(1))


def filled(dtype):
    octets = torch.arange(6 * 32, dtype=torch.uint8).reshape(6, 32)
    return (octets % 2 if dtype == torch.bool else octets).view(dtype)


def raw(tensor):
    return tensor.contiguous().reshape(-1).view(torch.uint8).numpy().tobytes()


def assert_same(ours, theirs):
    assert (ours.dtype, ours.shape, raw(ours)) == (theirs.dtype, theirs.shape, raw(theirs))


def test_importing_voraz_does_not_load_torch():
    program = "import sys, voraz; voraz.compress(b''); voraz.numpy; print('torch' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", program]) == b"False\n"


@pytest.mark.filterwarnings("ignore:ComplexHalf")
@pytest.mark.parametrize("dtype", PLAIN_TYPES, ids=str)
def test_any_type_round_trips(dtype):
    tensor = filled(dtype)
    out = torch.zeros(6, 32, dtype=torch.uint8).view(dtype)
    assert voraz.decompress(voraz.compress(tensor), out=out) == tensor.nbytes
    assert_same(out, tensor)


def test_a_tensor_is_coded_like_an_array_and_is_not_copied():
    tensor = torch.nn.Parameter(WEIGHTS.bfloat16())
    room = bytearray(voraz.compress_bound(tensor.nbytes))
    tracemalloc.start()
    size = voraz.compress(tensor, out=room)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 0.1 * tensor.nbytes
    assert room[:size] == voraz.compress(WEIGHTS.numpy().astype(ml_dtypes.bfloat16))
    assert tensor.untyped_storage().resizable()


@pytest.mark.parametrize(
    "tensor",
    [
        *[WEIGHTS.T, WEIGHTS.bfloat16()[3:9, ::7], WEIGHTS[5], WEIGHTS[2, 3], WEIGHTS[:0]],
        *[WEIGHTS[0].expand(3, 1000), WEIGHTS[:2].view(torch.complex64).conj()],
        WEIGHTS[:2].view(torch.complex64).conj().imag,
    ],
)
def test_any_layout_is_taken_in_c_order(tensor):
    assert voraz.decompress(voraz.compress(tensor)) == raw(tensor.clone())


def test_unfit_tensors_are_refused():
    freed = torch.ones(99)
    freed.untyped_storage().resize_(4)
    for tensor in (torch.empty(9, device="meta"), torch.eye(3).to_sparse(), freed):
        with pytest.raises(voraz.InvalidArgumentError):
            voraz.compress(tensor)
    for out in (torch.zeros(3, 3).T, torch.zeros(9, dtype=torch.complex64).conj()):
        with pytest.raises(voraz.InvalidArgumentError):
            voraz.decompress(voraz.compress(bytes(36)), out=out)


def test_files_agree_with_safetensors_both_ways(tmp_path):
    tensors = {str(dtype): filled(dtype) for dtype in SAVED_TYPES}
    tensors |= {"scalar": torch.tensor(1.5).bfloat16(), "empty": torch.zeros(0, 3), "w": WEIGHTS}
    voraz.torch.save_file(tensors, tmp_path / "ours.vrz", {"step": "9"})
    (tmp_path / "ours").write_bytes(voraz.decompress((tmp_path / "ours.vrz").read_bytes()))
    (tmp_path / "theirs.vrz").write_bytes(voraz.compress(safetensors.torch.save(tensors)))
    with voraz.safe_open(tmp_path / "ours.vrz", "pt") as file:
        assert file.metadata() == {"step": "9"}
        singly = {name: file.get_tensor(name) for name in tensors}
    for loaded in (
        singly,
        safetensors.torch.load_file(tmp_path / "ours"),
        voraz.torch.load_file(tmp_path / "theirs.vrz"),
    ):
        gc.collect()
        assert loaded.keys() == tensors.keys()
        for name, tensor in tensors.items():
            assert_same(loaded[name], tensor)


def test_loaded_tensors_are_independent(tmp_path):
    voraz.torch.save_file({"a": WEIGHTS[:300], "b": WEIGHTS[300:]}, tmp_path / "a")
    loaded = voraz.torch.load_file(tmp_path / "a")
    assert all(tensor.untyped_storage().nbytes() == tensor.nbytes for tensor in loaded.values())
    loaded["a"].zero_()
    view = loaded["b"].T
    del loaded
    gc.collect()
    assert_same(view, WEIGHTS[300:].T)


def test_shared_tensors_are_refused_and_strided_ones_copied(tmp_path):
    for other in (WEIGHTS, WEIGHTS[5]):
        with pytest.raises(RuntimeError, match="share memory"):
            voraz.torch.save_file({"a": WEIGHTS, "b": other}, tmp_path / "a")
    assert not any(tmp_path.iterdir())
    voraz.torch.save_file({"a": WEIGHTS, "b": WEIGHTS.T}, tmp_path / "a")
    assert_same(voraz.torch.load_file(tmp_path / "a")["b"], WEIGHTS.T)


def test_a_model_with_tied_weights(tmp_path):
    def tied():
        model = torch.nn.Sequential(torch.nn.Linear(4, 4), torch.nn.Linear(4, 4))
        model[1].weight = model[0].weight
        return model

    first, second = tied(), tied()
    voraz.torch.save_model(first, tmp_path / "a")
    assert voraz.safe_open(tmp_path / "a").keys() == ["0.bias", "0.weight", "1.bias"]
    assert voraz.torch.load_model(second, tmp_path / "a") == ([], [])
    assert torch.equal(first(WEIGHTS[0, :4]), second(WEIGHTS[0, :4]))
    second[1].weight = torch.nn.Parameter(torch.eye(4))
    with pytest.raises(voraz.BadInputError, match=r"1\.weight"):
        voraz.torch.load_model(second, tmp_path / "a")


def test_slices_and_devices(tmp_path):
    tensor, packed = WEIGHTS.bfloat16(), filled(torch.float4_e2m1fn_x2)
    voraz.torch.save_file({"w": tensor, "packed": packed}, tmp_path / "a")
    with voraz.safe_open(tmp_path / "a", framework="pt") as file:
        piece = file.get_slice("w")
        assert_same(file.get_slice("packed")[1:3], packed[1:3])
    for key in np.s_[5, -1, 10:99:5, 7:7, ..., (3, 4), (slice(9), 2), torch.tensor([4, 2])]:
        assert_same(piece[key], tensor[key])
    assert_same(piece[::-1], tensor.flip(0))
    with voraz.safe_open(tmp_path / "a", "pt", torch.device("meta")) as file:
        placed = [file.get_tensor("w"), file.get_slice("w")[:2], *file.get_tensors().values()]
    assert all(tensor.is_meta for tensor in placed)
    with pytest.raises(voraz.InvalidArgumentError, match="toaster"):
        voraz.torch.load_file(tmp_path / "a", "toaster")


@pytest.mark.parametrize("zipped", [True, False])
def test_torch_save_and_load_work_through_a_file_object(tmp_path, zipped):
    with voraz.open(tmp_path / "a", "wb") as file:
        torch.save(WEIGHTS, file, _use_new_zipfile_serialization=zipped)
    with voraz.open(tmp_path / "a") as file:
        assert_same(torch.load(file, weights_only=False), WEIGHTS)


class Rows(torch.utils.data.Dataset):
    def __init__(self, path):
        self.file = voraz.safe_open(path, "pt", threads=2)

    def __len__(self):
        return 8

    def __getitem__(self, row):
        return self.file.get_slice("w")[row]


@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_data_loader_workers(tmp_path, start):
    voraz.torch.save_file({"w": WEIGHTS}, tmp_path / "a")
    rows = Rows(tmp_path / "a")
    loader = torch.utils.data.DataLoader(rows, 4, num_workers=1, multiprocessing_context=start)
    assert_same(torch.cat(list(loader)), WEIGHTS[:8])
