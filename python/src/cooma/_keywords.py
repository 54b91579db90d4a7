"""The keywords, which are the command's flags with underscores."""

from __future__ import annotations

import csv
import difflib
import io
import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from datetime import timedelta
from pathlib import Path
from typing import Literal, TypedDict

import numpy as np

from cooma._ids import IdType, IdTypes, to_name
from cooma._messages import InputError
from cooma._program import Call
from cooma._tables import is_collection

FilePath = str | os.PathLike[str]
OneOrMore = Hashable | Iterable[Hashable]


class RunKeywords(TypedDict, total=False):
    workers: int
    memory: int | str
    time_limit: float | str | timedelta
    max_connectors: int
    checkpoint_every: float | str | timedelta


class FileKeywords(TypedDict, total=False):
    """How to read the edges or the items from a file."""

    edges_where: str | Sequence[str]
    edges_layout: str
    edges_header: bool
    edges_separator: str
    edges_encoding: str
    edges_sheet: str | int
    edges_skip: int
    edges_strip: str
    vertex_attribute: str
    attribute: str | Sequence[str]
    items_where: str | Sequence[str]
    items_layout: str
    items_header: bool
    items_separator: str
    items_encoding: str
    items_sheet: str | int
    items_skip: int
    items_strip: str
    items_above: float
    items_missing: str | Sequence[str]
    items_offset: int
    items_first_vertex: int
    list_separator: str


class MineKeywords(RunKeywords, FileKeywords, total=False):
    min_size: int
    max_size: int
    min_items: int
    min_degree: int
    with_vertex: OneOrMore
    with_item: OneOrMore
    connected: Literal["strong", "2-edge", "2-vertex"]
    mutual: bool
    max_holders: int
    drop_isolated: bool
    items_absent: bool
    algorithm: Literal["auto", "extcooma", "grow", "cooma", "copine"]
    shard: str
    edges_columns: Sequence[Hashable]
    items_columns: Sequence[Hashable]
    aliases: FilePath
    aliases_columns: Sequence[str | int]
    aliases_header: bool
    aliases_separator: str
    aliases_encoding: str
    aliases_sheet: str | int
    aliases_skip: int


class Filters(TypedDict, total=False):
    vertex: OneOrMore
    item: OneOrMore
    any_vertex: OneOrMore
    any_item: OneOrMore
    without_item: OneOrMore
    min_size: int
    max_size: int
    min_items: int
    min_density: float
    min_cohesion: float
    max_overlap: float
    limit: int | None


class QueryKeywords(Filters, total=False):
    sort: Literal["size", "items", "density", "surprise", "cohesion"]


class LabelKeywords(TypedDict, total=False):
    vertices_columns: Sequence[Hashable]
    vertices_header: bool
    vertices_separator: str
    vertices_encoding: str
    vertices_sheet: str | int
    vertices_skip: int
    items_columns: Sequence[Hashable]
    items_header: bool
    items_separator: str
    items_encoding: str
    items_sheet: str | int
    items_skip: int


class AssociateKeywords(TypedDict, total=False):
    trait: Hashable
    stratum: Hashable
    case: str | int
    alpha: float
    test: Literal["auto", "exact", "chi2"]
    max_overlap: float
    limit: int | None
    samples_columns: Sequence[Hashable]
    samples_header: bool
    samples_separator: str
    samples_encoding: str
    samples_sheet: str | int
    samples_skip: int


_OF_VERTICES = {"vertex", "any_vertex", "with_vertex"}
_OF_ITEMS = {"item", "any_item", "without_item", "with_item"}
_LISTS = {"any_vertex", "any_item", "without_item"}
_SWITCHES = {"mutual", "drop_isolated", "items_absent"}
_WHOLE = {"min_size", "max_size", "min_items", "min_degree", "max_holders", "max_connectors", "workers", "limit"}
_FRACTIONS = {"min_density", "min_cohesion", "max_overlap", "alpha", "items_above"}


def checked(function: str, given: Mapping[str, object], known: type) -> dict[str, object]:
    """Refuse unknown keywords as Python would, and drop those that are None. No limit is the limit 0."""
    for keyword in given.keys() - known.__annotations__:
        close = difflib.get_close_matches(keyword, known.__annotations__, 1)
        hint = f". Did you mean {close[0]!r}?" if close else ""
        raise TypeError(f"{function}() got an unexpected keyword argument {keyword!r}{hint}")
    return {key: 0 if value is None else value for key, value in given.items() if value is not None or key == "limit"}


def existing_path(path: FilePath, keyword: str) -> str:
    """Return an absolute path, which cannot be taken for a flag or for standard input."""
    absolute = Path(path).expanduser().absolute()
    if not absolute.exists():
        raise FileNotFoundError(f"{keyword} names {os.fspath(path)!r}, and there is no such file or folder")
    return str(absolute)


def add_keywords(call: Call, keywords: Mapping[str, object], types: IdTypes) -> None:
    for keyword, value in keywords.items():
        if keyword in _OF_VERTICES | _OF_ITEMS:
            _add_ids(call, keyword, value, types.vertices if keyword in _OF_VERTICES else types.items)
        elif keyword.endswith("_columns") and is_collection(value):
            row = io.StringIO()
            csv.writer(row).writerow(value)
            call.add(keyword, row.getvalue().removesuffix("\r\n"))
        else:
            call.add(keyword, *(_spell(keyword, each) for each in (value if is_collection(value) else [value])))


def _spell(keyword: str, value: object) -> object:
    is_boolean = isinstance(value, bool | np.bool_)
    if keyword in _SWITCHES and not is_boolean:
        raise TypeError(f"{keyword} must be True or False, not {value!r}")
    if keyword in _WHOLE and (is_boolean or not isinstance(value, int | np.integer)):
        raise TypeError(f"{keyword} must be an integer, not {value!r}")
    if keyword in _FRACTIONS and not isinstance(value, int | float | np.number):
        raise TypeError(f"{keyword} must be a number, not {value!r}")
    if keyword in ("time_limit", "checkpoint_every") and not isinstance(value, str):
        return f"{value.total_seconds() if isinstance(value, timedelta) else value:f}s"
    if keyword.endswith("_header") and is_boolean:
        return "yes" if value else "no"
    if keyword == "aliases" and isinstance(value, str | os.PathLike):
        return existing_path(value, keyword)
    return value


def _add_ids(call: Call, keyword: str, value: object, id_type: IdType) -> None:
    is_one = not is_collection(value) or (isinstance(value, tuple) and id_type == "mixed")
    names = [to_name(each, id_type, keyword) for each in (value if is_collection(value) and not is_one else [value])]
    if keyword not in _LISTS:
        call.add(keyword, *names)
        return
    if not names and keyword != "without_item":
        raise InputError(f"{keyword} is empty, so no connector could match: give at least one id")
    # A file holds any number of names, but only those that can be told from its blank lines and line ends.
    fits_a_line = {name: name.isprintable() and not name.isspace() and name != "" for name in names}
    if any(fits_a_line.values()):
        call.add_lines(keyword, (name for name, fits in fits_a_line.items() if fits))
    call.add(keyword, *("@" * name.startswith("@") + name for name, fits in fits_a_line.items() if not fits))
