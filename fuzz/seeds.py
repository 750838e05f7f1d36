"""seeds.py FOLDER: writes a starting corpus for each fuzzer, from the project's own samples."""

import gzip
import struct
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FIXTURES = ROOT / "tests/codec/fixtures"

GRAPHS = [
    "c roads\np sp 3 2\na 1 2 7\na 2 3 0\n",
    "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 0.5\n3 2 1e-9\n",
    "# Directed graph\n# FromNodeId\tToNodeId\n0\t1\n1\t2\n",
    ",A,B\nA,0,inf\nB,2.5,\n",
    '<graphml><key id="d" for="edge" attr.name="length"/><graph edgedefault="directed">'
    '<node id="a"/><node id="b"/><edge source="a" target="b"><data key="d">4</data></edge>'
    "</graph></graphml>",
    'graph [ directed 1 node [ id 0 label "a" ] node [ id 1 label "b" ]\n'
    "edge [ source 0 target 1 weight 3 ] ]",
    '{"directed": true, "nodes": [{"id": "a"}, {"id": [0, 1]}],\n'
    '"links": [{"source": "a", "target": [0, 1], "weight": 3}]}',
    "<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 1\n~ from to capacity length ;\n1 2 9 3 ;\n",
    "3 1 11\n9 3 5\n9\n9 1 5\n",
    "*Vertices 2 1\n*Matrix\n4\n*Arcslist\n1 2\n",
    "u,v,oneway,length\nA,B,no,3\nC,B,-1,4\n",
]
TABLES = ['{"a": 45, "b": 0.5}', "| s | w |\n|---|---|\n| a | 15% |\n| b | 0,85 |\n", "a b\n1 2\n"]


def payload_size(frame: bytes) -> int:
    """Of the frame's first block or record."""
    return int.from_bytes(frame[8:11], "little")


def bare_blocks() -> list[bytes]:
    blocks = []
    for path in sorted(FIXTURES.glob("*.vrz")):
        frame, checksum_size = path.read_bytes(), 0
        if frame[5:8] == b"\xff\xff\xff":  # a base record; each payload then ends in a checksum
            frame, checksum_size = frame[:5] + frame[19 + payload_size(frame) :], 4
        blocks.append(frame[5:7] + b"\0" + frame[15 : 15 + payload_size(frame) - checksum_size])
    for name, size in [("v1-shared-streams", 900), ("v1-shared-lanes", 8301)]:
        table = (FIXTURES / f"{name}.table").read_bytes()
        block = (FIXTURES / f"{name}.block").read_bytes()
        blocks.append(struct.pack("<HB", size, len(table)) + table + block)
    return blocks


def tensor_headers() -> list[bytes]:
    json = b'{"__metadata__":{"k":"v"},"a":{"dtype":"BF16","shape":[2,2],"data_offsets":[0,8]}}'
    npy = b"{'descr': [('a', '<f4', (2,))], 'fortran_order': False, 'shape': (3, 4), }\n"
    gguf = struct.pack("<4sIQQ", b"GGUF", 3, 1, 1)
    gguf += struct.pack("<Q17sII", 17, b"general.alignment", 4, 32)
    gguf += struct.pack("<Q1sIQQIQ", 1, b"w", 2, 32, 2, 1, 0)
    return [
        struct.pack("<Q", len(json)) + json,
        b"\x93NUMPY\1\0" + struct.pack("<H", len(npy)) + npy,
        gguf,
    ]


def stored_frame(data: bytes) -> bytes:
    """One block that holds the data as it is. The fuzzer adds the checksums and the index."""
    return b"\x89VRZ\2" + 2 * len(data).to_bytes(3, "little") + bytes(4) + data


def main() -> None:
    examples = [path.read_bytes() for path in sorted((ROOT / "examples").glob("*.*"))]
    cases = [path.read_bytes() for path in sorted((ROOT / "tests/cli/cases").glob("*-*"))]
    tables = [table.encode(code) for table in TABLES for code in ("utf-8", "utf-16")]
    corpora = {
        "block": bare_blocks(),
        "frame": [path.read_bytes() for path in sorted(FIXTURES.glob("*.vrz"))]
        + [stored_frame(header + bytes(200)) for header in tensor_headers()],
        "round_trip": [
            bytes([shape, 0, 8, 255, 0, shape % 8, 100, shape % 3, 0, 0]) for shape in range(29)
        ],
        "gzip": [gzip.compress(example, mtime=0) for example in examples],
        "table": examples + cases + tables,
        "tensor_header": tensor_headers(),
        "graph": examples + cases + [graph.encode() for graph in GRAPHS],
        "prepared": [bytes(range(start, 256)) for start in range(0, 64, 9)],
    }
    for name, seeds in corpora.items():
        folder = Path(sys.argv[1], name)
        folder.mkdir(parents=True, exist_ok=True)
        for number, seed in enumerate(seeds):
            (folder / f"seed-{number}").write_bytes(seed)


if __name__ == "__main__":
    main()
