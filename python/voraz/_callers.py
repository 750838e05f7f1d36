"""Libraries that try a method of a file, and draw a wrong conclusion if it works.

They cannot be told otherwise, and every other caller needs the method, so it fails for them alone.
"""

import io
import sys

# If they get a descriptor, they read or write it directly.
BYPASSERS = ("PIL", "torch")
# It seeks to where it already is, and then counts on going back.
REWINDERS = ("zipfile",)


def refuse(packages: tuple[str, ...], method: str) -> None:
    """Raises if the function that calls this was itself called from one of the packages."""
    caller = sys._getframe(1).f_back
    if caller is not None and caller.f_globals.get("__name__", "").partition(".")[0] in packages:
        raise io.UnsupportedOperation(method)
