"""The Zarr v3 codec "voraz". Zarr finds it by its entry point."""

import asyncio
import math
from dataclasses import KW_ONLY, dataclass, field
from typing import Self

from zarr.abc.codec import BytesBytesCodec
from zarr.core.array_spec import ArraySpec
from zarr.core.buffer import Buffer
from zarr.core.common import JSON, parse_named_configuration

from voraz._base import Base
from voraz._chunk_settings import base_path, checked_base, from_record, to_record
from voraz._codec import compress, decompress
from voraz._options import DEFAULT_LEVEL, Format

__all__ = ["VorazCodec"]


@dataclass(frozen=True)
class VorazCodec(BytesBytesCodec):
    """Stores each chunk as one .vrz frame.

    The element type is the array's, little-endian as Zarr serialises it by default. `dtype`
    overrides that, for an array that stores something else: "bf16" in uint16, say, or "f32be".
    `base` is the path of a file against which every chunk is coded.
    """

    is_fixed_size = False

    dtype: str | None = None
    _: KW_ONLY
    format: Format = "vrz"
    level: int = DEFAULT_LEVEL
    base: str | None = None
    _opened_base: Base | None = field(default=None, init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "base", base_path(self.base))
        opened = checked_base(self.dtype, self.format, self.level, self.base)
        object.__setattr__(self, "_opened_base", opened)

    @classmethod
    def from_dict(cls, data: dict[str, JSON]) -> Self:
        _, configuration = parse_named_configuration(data, "voraz", require_configuration=False)
        # Every record has a configuration, so a bare name is a person's, who wants the defaults.
        return cls() if configuration is None else cls(**from_record(configuration))

    def to_dict(self) -> dict[str, JSON]:
        dtype: dict[str, JSON] = {} if self.dtype is None else {"dtype": self.dtype}
        record = to_record(self.format, self.level, self.base)
        return {"name": "voraz", "configuration": dtype | record}

    def _encode_sync(self, chunk_bytes: Buffer, chunk_spec: ArraySpec) -> Buffer:
        data = chunk_bytes.as_numpy_array()
        dtype = chunk_spec.dtype.to_native_dtype()
        # A shard, or strings of any length, are not the chunk's elements in order.
        is_array = len(data) == math.prod(chunk_spec.shape) * dtype.itemsize
        if dtype.byteorder == ">" or dtype.names is not None:
            dtype = dtype.newbyteorder("<")
        frame = compress(
            data,
            dtype=self.dtype or dtype,
            shape=chunk_spec.shape if is_array else None,
            format=self.format,
            level=self.level,
            base=self._opened_base,
        )
        return chunk_spec.prototype.buffer.from_bytes(frame)

    def _decode_sync(self, chunk_bytes: Buffer, chunk_spec: ArraySpec) -> Buffer:
        restored = decompress(chunk_bytes.as_numpy_array(), base=self._opened_base)
        return chunk_spec.prototype.buffer.from_bytes(restored)

    async def _encode_single(self, chunk_bytes: Buffer, chunk_spec: ArraySpec) -> Buffer:
        return await asyncio.to_thread(self._encode_sync, chunk_bytes, chunk_spec)

    async def _decode_single(self, chunk_bytes: Buffer, chunk_spec: ArraySpec) -> Buffer:
        return await asyncio.to_thread(self._decode_sync, chunk_bytes, chunk_spec)

    def compute_encoded_size(self, input_byte_length: int, chunk_spec: ArraySpec) -> int:
        raise NotImplementedError("the size of a compressed chunk depends on its contents")
