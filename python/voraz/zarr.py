"""The Zarr v3 codec "voraz". Zarr finds it by its entry point."""

import asyncio
from dataclasses import dataclass
from typing import Self

from zarr.abc.codec import BytesBytesCodec
from zarr.core.array_spec import ArraySpec
from zarr.core.buffer import Buffer
from zarr.core.common import JSON, parse_named_configuration

from voraz._buffers import element_of
from voraz._codec import compress, compress_options, decompress

__all__ = ["VorazCodec"]


@dataclass(frozen=True)
class VorazCodec(BytesBytesCodec):
    """Stores each chunk as one .vrz frame.

    The element type is the array's, little-endian as Zarr serialises it by default. `dtype`
    overrides that, for an array that stores something else: "bf16" in uint16, say, or "f32be".
    """

    is_fixed_size = False

    dtype: str | None = None

    def __post_init__(self) -> None:
        if self.dtype is not None:
            compress_options("vrz", self.dtype, 1)  # refuses an unknown name

    @classmethod
    def from_dict(cls, data: dict[str, JSON]) -> Self:
        _, configuration = parse_named_configuration(data, "voraz", require_configuration=False)
        return cls(**(configuration or {}))  # type: ignore[arg-type]

    def to_dict(self) -> dict[str, JSON]:
        configuration: dict[str, JSON] = {} if self.dtype is None else {"dtype": self.dtype}
        return {"name": "voraz", "configuration": configuration}

    def _encode_sync(self, chunk_bytes: Buffer, chunk_spec: ArraySpec) -> Buffer:
        element = self.dtype or element_of(chunk_spec.dtype.to_native_dtype()).removesuffix("be")
        frame = compress(chunk_bytes.as_numpy_array(), dtype=element)
        return chunk_spec.prototype.buffer.from_bytes(frame)

    def _decode_sync(self, chunk_bytes: Buffer, chunk_spec: ArraySpec) -> Buffer:
        return chunk_spec.prototype.buffer.from_bytes(decompress(chunk_bytes.as_numpy_array()))

    async def _encode_single(self, chunk_bytes: Buffer, chunk_spec: ArraySpec) -> Buffer:
        return await asyncio.to_thread(self._encode_sync, chunk_bytes, chunk_spec)

    async def _decode_single(self, chunk_bytes: Buffer, chunk_spec: ArraySpec) -> Buffer:
        return await asyncio.to_thread(self._decode_sync, chunk_bytes, chunk_spec)

    def compute_encoded_size(self, input_byte_length: int, chunk_spec: ArraySpec) -> int:
        raise NotImplementedError("the size of a compressed chunk depends on its contents")
