#!python
"""Becomes the voraz command, which lies in the package, where it finds the wheel's libraries."""

import os
import signal
import sys

# Python ignores these, and the command would inherit that.
for number in (signal.SIGPIPE, signal.SIGXFSZ):
    signal.signal(number, signal.SIG_DFL)
# Importing the package to ask it would take longer than most runs of the command.
for folder in filter(os.path.isabs, sys.path):
    command = os.path.join(folder, "voraz", "bin", "voraz")
    if os.path.isfile(command):
        os.execv(command, sys.argv)
sys.exit(f"voraz: the package is not installed for {sys.executable}")
