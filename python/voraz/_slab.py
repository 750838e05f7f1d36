"""One stretch of memory for many tensors, so that a single read on all cores can fill them."""

import contextlib
import mmap
import weakref

import numpy as np
from numpy.typing import NDArray

from voraz import _native


class Slab:
    """Each part returns its pages when it is dropped, so no tensor keeps the others' memory."""

    def __init__(self, size: int, threads: int) -> None:
        try:
            self.memory = mmap.mmap(-1, max(size, 1), flags=mmap.MAP_PRIVATE)
        except OSError as error:
            raise MemoryError(f"cannot allocate {size} bytes") from error
        # Faulting in small pages takes longer than decoding into them.
        self._advise("MADV_HUGEPAGE")
        if threads != 1:
            _native.fault_in(self.memory, threads)

    def filled(self) -> None:
        """Stops the kernel from making huge pages anew out of the parts that have been returned."""
        self._advise("MADV_NOHUGEPAGE")

    def part(self, offset: int, size: int) -> NDArray[np.uint8]:
        """Parts must not overlap. Every view of a part keeps it alive."""
        part = np.frombuffer(self.memory, np.uint8, size, offset)
        start = offset + -offset % mmap.PAGESIZE
        length = (offset + size) // mmap.PAGESIZE * mmap.PAGESIZE - start
        if length > 0:
            release = weakref.finalize(part, self._advise, "MADV_DONTNEED", start, length)
            release.atexit = False  # the tensor may still be in use then
        return part

    def _advise(self, advice: str, *span: int) -> None:
        with contextlib.suppress(AttributeError, OSError):
            self.memory.madvise(getattr(mmap, advice), *span)
