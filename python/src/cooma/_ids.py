"""Turns the caller's ids into the names that a store holds, and back.

A store's names are text. It records which of three types its vertices had, and which its items had:

    str     each name is the id itself
    int     each name is an integer, in digits
    mixed   an integer or a tuple is written as in Python; so is a string that could be taken for one, in quotes

The program puts names into Unicode's composed form. Strings in another form count as mixed and are written with
escapes, so that they too come back as they were given.
"""

from __future__ import annotations

import ast
import re
import reprlib
import unicodedata
from collections.abc import Collection, Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from cooma._messages import InputError

IdType = Literal["str", "int", "mixed"]

_LITERAL = re.compile(r"""(0|-?[1-9][0-9]*)\Z|[('"]""")


class IdTypes(NamedTuple):
    vertices: IdType
    items: IdType


@dataclass(frozen=True)
class Ids:
    """A column of ids that have been checked."""

    values: pa.ChunkedArray  # 64-bit integers or text
    type: IdType
    place: str  # what the caller calls the column

    def __len__(self) -> int:
        return len(self.values)

    def take(self, positions: object) -> Ids:
        return Ids(self.values.take(positions), self.type, self.place)

    def names(self, wanted: IdType) -> pa.ChunkedArray:
        """Return the names in a store whose ids have the wanted type."""
        if wanted == self.type:
            return self.values
        names = self.values.cast(pa.large_string())
        if self.type == "str" and wanted == "mixed":
            return _text([to_name(name, wanted, self.place) for name in names.to_pylist()])
        return names


def _text(names: Sequence[str]) -> pa.ChunkedArray:
    return pa.chunked_array([pa.array(names, pa.large_string())])


def read_ids(column: object, place: str) -> Ids:
    """Check a column of pandas, NumPy or Arrow, or any other iterable."""
    if isinstance(column, pd.Series | pd.Index | np.ndarray) and column.dtype != object:
        if isinstance(column.dtype, pd.CategoricalDtype) and column.dtype.categories.dtype == object:
            return read_ids(list(column), place)
        with suppress(pa.ArrowException, UnicodeError, TypeError):
            column = pa.array(column, from_pandas=True)
    if isinstance(column, pa.Array):
        column = pa.chunked_array([column])
    if isinstance(column, pa.ChunkedArray):
        return _read_arrow(column, place)
    assert isinstance(column, Iterable)
    return _read_objects(column.tolist() if isinstance(column, pd.Series | pd.Index) else list(column), place)


def _read_arrow(column: pa.ChunkedArray, place: str) -> Ids:
    if pa.types.is_dictionary(column.type):
        chunks = [chunk.dictionary_decode() for chunk in _with_plain_dictionaries(column)]
        column = pa.chunked_array(chunks, chunks[0].type if chunks else pa.null())
    if column.null_count:
        raise _missing(place, pc.index(column.is_null(), True).as_py())
    if pa.types.is_integer(column.type):
        with suppress(pa.ArrowInvalid):
            return Ids(column.cast(pa.int64()), "int", place)
    elif column.type in (pa.string(), pa.large_string(), pa.string_view()):
        column = column.cast(pa.large_string())
        if (empty := pc.index(pc.binary_length(column), 0).as_py()) >= 0:
            raise _missing(place, empty)
        return Ids(column, "str", place)
    return _read_objects(column.to_pylist(), place)


def _with_plain_dictionaries(column: pa.ChunkedArray) -> Iterable[pa.DictionaryArray]:
    for chunk in column.chunks:
        if chunk.dictionary.type == pa.string_view():  # as polars makes them; Arrow cannot decode those
            yield pa.DictionaryArray.from_arrays(chunk.indices, chunk.dictionary.cast(pa.large_string()))
        else:
            yield chunk


def _read_objects(values: list[object], place: str) -> Ids:
    types = set(map(type, values))
    with suppress(OverflowError, UnicodeError, TypeError):
        if types <= {str, np.str_}:
            return _read_arrow(pa.chunked_array([pa.array(values, pa.large_string())]), place)
        if all(issubclass(each, int | np.integer) and each is not bool for each in types):
            return Ids(pa.chunked_array([pa.array(values, pa.int64())]), "int", place)
    for position, value in enumerate(values):
        if is_missing(value):
            raise _missing(place, position)
    return Ids(_text([to_name(value, "mixed", place) for value in values]), "mixed", place)


def is_missing(value: object) -> bool:
    if isinstance(value, float | np.floating):
        return bool(np.isnan(value))
    return value is None or value is pd.NA or value is pd.NaT or (isinstance(value, str) and not value)


def _missing(place: str, position: int) -> InputError:
    return InputError(
        f"{place} has a missing or empty value at position {position}: drop such rows, as with dropna(), or fill them",
        "missing-id",
    )


def to_name(value: object, wanted: IdType, place: str) -> str:
    """Return the name of one id."""
    plain = _plain(value, place)
    name = plain if isinstance(plain, str) and (wanted != "mixed" or not _LITERAL.match(plain)) else repr(plain)
    return name if wanted != "mixed" or unicodedata.is_normalized("NFC", name) else ascii(plain)


def _plain(value: object, place: str) -> Hashable:
    """Strip an id of its subclass, whose repr would differ."""
    if isinstance(value, str):
        try:
            return value.encode().decode()
        except UnicodeError:
            raise InputError(f"{place} holds {value!r}, which is not Unicode: mend its encoding", "bad-id") from None
    if isinstance(value, int | np.integer) and not isinstance(value, bool):
        return int(value)
    if isinstance(value, tuple):
        return tuple(_plain(part, place) for part in value)
    cure = "convert it, as with astype(str)"
    if isinstance(value, float | np.floating):
        cure = "convert it with astype(int) if the numbers are whole, or else with astype(str)"
    raise InputError(
        f"{place} holds the {type(value).__name__} {reprlib.repr(value)}, "
        f"but an id must be an integer, a string or a tuple of those: {cure}",
        "bad-id",
    )


def from_name(name: str) -> Hashable:
    """Return the id that has this name in a store of mixed ids."""
    if _LITERAL.match(name):
        with suppress(ValueError, SyntaxError, TypeError, RecursionError):  # files may have added any name
            value: Hashable = ast.literal_eval(name)
            if to_name(value, "mixed", "") == name:
                return value
    return name


def to_ids(names: pa.ChunkedArray, id_type: IdType) -> list[Hashable]:
    """Return the ids of many names. Equal ids share one object, which saves most of the memory."""
    encoded = names.cast(pa.large_string()).dictionary_encode().combine_chunks()
    distinct = (encoded.dictionary.cast(pa.int64()) if id_type == "int" else encoded.dictionary).to_pylist()
    objects = np.fromiter(map(from_name, distinct) if id_type == "mixed" else distinct, object, len(distinct))
    ids: list[Hashable] = objects[encoded.indices.to_numpy()].tolist()
    return ids


def common_type(columns: Sequence[Ids], stored: Collection[IdType | None], keywords: str) -> IdType:
    """Return the type of a store that gets these columns, and the names of other stores or (for None) of files."""
    columns = [column for column in columns if len(column)]
    types = {column.type for column in columns} | {each for each in stored if each}
    if types <= {"str"} and (stored or all(map(_is_composed, columns))):
        return "str"
    if types == {"int"} and None not in stored:
        return "int"
    if "str" in stored or ("int" in stored and "str" in types):
        raise InputError(
            f"{keywords} mix a store with ids of another type: convert yours with astype(int) or astype(str)",
            "mixed-ids",
        )
    _refuse_lookalikes(columns)
    return "mixed"


def _is_composed(column: Ids) -> bool:
    texts = (chunk.buffers()[-1] for chunk in column.values.chunks)
    if all(np.frombuffer(text or b"", np.uint8).max(initial=0) < 128 for text in texts):
        return True  # ASCII, which is far quicker to tell by whole buffers
    others = column.values.filter(pc.invert(pc.string_is_ascii(column.values)))
    return all(unicodedata.is_normalized("NFC", name) for name in others.unique().to_pylist())


def _refuse_lookalikes(columns: Sequence[Ids]) -> None:
    """Refuse 1 beside "1", which is nearly always one id that was read in two ways."""
    if len(columns) == 0 or all(column.type == "int" for column in columns):
        return
    places = {name: column.place for column in columns[::-1] for name in column.names("mixed").unique().to_pylist()}
    for name, place in places.items():
        if name[0] in "'\"" and isinstance(text := from_name(name), str) and text in places and text[0] not in "'\"":
            raise InputError(
                f"{place} holds the string {name}, and {places[text]} holds {text}: "
                "give them one type, with astype(int) or astype(str)",
                "mixed-ids",
            )
