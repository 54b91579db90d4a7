"""Holds the compiled program. It stands apart from the package cooma so that the command need not import pandas."""

import os
import signal
import sys
from pathlib import Path


def path() -> str:
    """Return the program in this folder, unless COOMA_PROGRAM names another build."""
    return os.environ.get("COOMA_PROGRAM") or str(Path(__file__).with_name("cooma"))


def main() -> None:
    """Become the program."""
    for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored_by_python, signal.SIG_DFL)
    os.execv(path(), ["cooma", *sys.argv[1:]])
