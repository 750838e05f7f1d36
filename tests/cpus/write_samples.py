"""Usage: write_samples.py FOLDER. Writes small inputs of many shapes."""

import math
import random
import struct
import sys
from pathlib import Path


def samples() -> dict[str, bytes]:
    rng = random.Random(1)

    def skewed(count: int, mean: float) -> bytes:
        return bytes(int(rng.expovariate(1 / mean)) % 256 for _ in range(count))

    def floats(code: str, count: int) -> bytes:
        return struct.pack(
            f"{code[0]}{count}{code[1]}", *(rng.gauss(0, 0.02) for _ in range(count))
        )

    def stereo(count: int) -> bytes:
        waves = (
            int(9000 * math.sin(i / (90 + 50 * (i % 2))) + rng.gauss(0, 9)) for i in range(count)
        )
        return struct.pack(f"<{count}h", *waves)

    def pruned(count: int) -> bytes:
        return b"".join(floats("<e", 1) if rng.random() < 0.5 else bytes(2) for _ in range(count))

    def quantised(blocks: int) -> bytes:
        """A GGUF file with one tensor of type Q5_0."""
        header = struct.pack("<4sIQQQ1sIQIQ", b"GGUF", 3, 1, 0, 1, b"w", 1, 32 * blocks, 6, 0)
        return header.ljust(64, b"\0") + b"".join(
            floats("<e", 1) + skewed(20, 9) for _ in range(blocks)
        )

    parts = {
        "empty": b"",
        "short": skewed(700, 8),
        "narrow": skewed(100_001, 4),
        "wide": skewed(100_003, 40),
        "sparse": skewed(100_005, 0.2),
        "noise": rng.randbytes(20_000),
        "f16": floats("<e", 50_001),
        "f32be": floats(">f", 50_001),
        "f64": floats("<d", 25_001),
        "dna": b"\n".join(bytes(rng.choices(b"ACGT", k=60)) for _ in range(700)),
        "few": skewed(40_001, 1.5),
        "f32": floats("<f", 20_001),
        "stereo": stereo(20_002),
        "pruned": pruned(20_001),
        "quantised": quantised(2001),
    }
    return parts | {"mixed": b"".join(parts.values())}


if __name__ == "__main__":
    for name, content in samples().items():
        Path(sys.argv[1], f"{name}.raw").write_bytes(content)
