#!python
"""Becomes the voraz command, which lies in the package, where it finds the wheel's libraries."""

import os
import signal
import sys
from importlib.machinery import PathFinder

# Importing the package would take longer than most runs of the command.
package = PathFinder.find_spec("voraz")
if package is None or package.origin is None:
    sys.exit(f"voraz: the package is not installed for {sys.executable}")
# Python ignores these, and the command would inherit that.
for number in (signal.SIGPIPE, signal.SIGXFSZ):
    signal.signal(number, signal.SIG_DFL)
os.execv(os.path.join(os.path.dirname(package.origin), "bin", "voraz"), sys.argv)
