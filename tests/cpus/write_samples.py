"""Usage: write_samples.py FOLDER. Writes small inputs of many shapes."""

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
    }
    return parts | {"mixed": b"".join(parts.values())}


if __name__ == "__main__":
    for name, content in samples().items():
        Path(sys.argv[1], f"{name}.raw").write_bytes(content)
