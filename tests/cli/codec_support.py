"""Inputs and process handling that the tests of compress and decompress share."""

import contextlib
import json
import os
import pty
import random
import select
import struct
import subprocess
import time

MIB = 1 << 20
PATIENCE = 60  # seconds; only a hang takes this long

SKEW = bytes(ord("a") + (value * value >> 12) for value in range(256))


def sample(size, seed=1):
    """Letters of uneven frequency, which shrink to about half."""
    return random.Random(seed).randbytes(size).translate(SKEW)


TEXT = sample(50_000)
LONG = sample(9 * MIB + 17, seed=2)  # many blocks


def flipped(content, offset):
    return content[:offset] + bytes([content[offset] ^ 0x10]) + content[offset + 1 :]


def safetensors(tensors, metadata=None):
    """A safetensors file from {name: (type, shape, bytes)}."""
    header = {"__metadata__": metadata} if metadata else {}
    body = b""
    for name, (dtype, shape, content) in tensors.items():
        offsets = [len(body), len(body) + len(content)]
        header[name] = {"dtype": dtype, "shape": shape, "data_offsets": offsets}
        body += content
    text = json.dumps(header).encode()
    return struct.pack("<Q", len(text)) + text + body


def npy(descr, shape, content):
    text = repr({"descr": descr, "fortran_order": False, "shape": shape}).encode()
    text += b" " * (-(len(text) + 11) % 64) + b"\n"
    return b"\x93NUMPY\x01\x00" + struct.pack("<H", len(text)) + text + content


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def tree(folder):
    """The files in and below the folder, as write() takes them."""
    files = [path for path in folder.rglob("*") if path.is_file()]
    return {str(path.relative_to(folder)): path.read_bytes() for path in files}


def names(folder):
    """Everything in the folder, temporary files included."""
    return sorted(os.listdir(folder))


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.002)
    return result


def wait_for_temporary(folder):
    return wait_until(lambda: next(folder.glob(".voraz-*"), None))


@contextlib.contextmanager
def started(binary, folder, *arguments, **options):
    """The running command, with pipes unless told otherwise. It never outlives the block."""
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([binary, *arguments], cwd=folder, **pipes | options) as process:
        try:
            yield process
        finally:
            process.kill()


def finish(process, stdin=None):
    """The exit status and the messages."""
    _, messages = process.communicate(stdin, timeout=PATIENCE)
    return process.returncode, messages


class Terminal(contextlib.AbstractContextManager):
    def __init__(self):
        self.screen, self.device = pty.openpty()
        self.seen = b""

    def __exit__(self, *_):
        os.close(self.screen)
        os.close(self.device)

    def shown(self):
        while select.select([self.screen], [], [], 0.05)[0]:
            self.seen += os.read(self.screen, 1 << 16)
        return self.seen
