"""Turns the program's diagnostics into Python's exceptions and warnings."""

from __future__ import annotations

import inspect
import json
import logging
import re
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import TypedDict

log = logging.getLogger("cooma")


class CoomaError(RuntimeError):
    """The program failed. `code` names the kind of failure, where it has a name."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code


class InputError(CoomaError, ValueError):
    """The data, a keyword or a store was refused, and nothing was changed."""


class OutOfMemoryError(CoomaError, MemoryError):
    """A graph or a result would not fit in memory."""


class CoomaWarning(UserWarning):
    """A doubt about the data or a result, which you should check."""


class Part(TypedDict, total=False):
    text: str
    option: str
    values: list[str]


class Diagnostic(TypedDict):
    severity: str
    code: str
    file: str
    line: int
    parts: list[Part]


STATUS_BAD_INPUT = 2
_NUMBER = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?")
_SWITCHES = {"drop-isolated", "items-absent", "mutual", "overwrite"}


def spell(diagnostic: Diagnostic, hidden_paths: Mapping[str, str]) -> str:
    """Put a diagnostic into words, with keywords for its options and other words for temporary paths."""
    file, line = diagnostic["file"], diagnostic["line"]
    place = f"{file}: " if file else ""
    if line and file not in hidden_paths:  # the rows of a temporary file are not the caller's
        place += f"line {line}: "
    words = place + "".join(_spell_part(part) for part in diagnostic["parts"])
    for path in sorted(hidden_paths, key=len, reverse=True):
        words = words.replace(json.dumps(path), hidden_paths[path]).replace(path, hidden_paths[path])
    return words


def _spell_part(part: Part) -> str:
    option = part.get("option")
    if option is None:
        return part["text"]
    keyword = "edges" if option == "from" else option.replace("-", "_")
    values = part.get("values", [])
    if option in _SWITCHES:
        return f"{keyword}=True"
    if len(values) > 1:
        return f"{keyword}={values!r}"
    return f"{keyword}={_spell_value(values[0])}" if values else keyword


def _spell_value(value: str) -> str:
    return value if _NUMBER.fullmatch(value) else repr(value)


def failure(status: int, code: str, message: str) -> CoomaError:
    """Return the exception for an exit status and the program's last words."""
    if code == "out-of-memory":
        return OutOfMemoryError(message, code)
    return (InputError if status == STATUS_BAD_INPUT else CoomaError)(message, code)


def warn(message: str) -> None:
    """Warn at the caller's line, however deep in this package the doubt arose."""
    frame, level = inspect.currentframe(), 1
    while frame and Path(frame.f_code.co_filename).parent == Path(__file__).parent:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, CoomaWarning, stacklevel=level)
