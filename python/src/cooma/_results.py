"""Turns the program's rows into frames."""

from __future__ import annotations

import gc
import html
import io
import json
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import pairwise
from typing import TYPE_CHECKING, SupportsIndex

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.json as pa_json

from cooma._ids import IdType, IdTypes, to_ids
from cooma._messages import CoomaError

if TYPE_CHECKING:
    from cooma._store import Store

_DRAWN_ROWS = 6
_MOST_BYTES_IN_A_BATCH = 32 << 20
_LISTS_OF_VERTICES = {"vertices", "gained", "lost"}
_LISTS_OF_ITEMS = {"items", "items_gained", "items_lost"}


class Connectors(pd.DataFrame):
    """A DataFrame with a connector in each row. In a notebook it also draws its first rows.

    Write `rows["size"]` and `rows["items"]` with brackets, since a DataFrame has attributes of those names.
    `rows.attrs["notes"]` has what the program said about them, such as why there are none.
    """

    _metadata = ["_store"]  # noqa: RUF012 - pandas copies these to slices of the frame
    _store: Store | None = None

    @property
    def _constructor(self) -> type[Connectors]:
        return Connectors

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[type[pd.DataFrame], tuple[pd.DataFrame]]:
        """Pickle as a plain frame, since the store may be gone when it is loaded."""
        return pd.DataFrame, (pd.DataFrame(self),)

    def _repr_html_(self) -> str | None:
        table: str | None = super()._repr_html_()  # type: ignore[misc]
        if table is None:
            return None
        notes = "".join(f"<p>{html.escape(note)}</p>" for note in self.attrs.get("notes", ()))
        return notes + table + self._drawings()

    def _drawings(self) -> str:
        if self._store is None or "vertices" not in self.columns:
            return ""
        figures = []
        for heading, row in self.head(_DRAWN_ROWS).iterrows():
            with suppress(CoomaError, TypeError):  # the caller may have changed the row, or closed the store
                picture = self._store._drawing(row).replace("<svg ", '<svg style="width:100%;height:auto" ', 1)
                caption = html.escape(f"Row {heading}")
                figures.append(f'<figure style="margin:0"><figcaption>{caption}</figcaption>{picture}</figure>')
        if not figures:
            return ""
        more = f"<p>{len(figures)} of {len(self):,} rows are drawn.</p>" if len(self) > len(figures) else ""
        grid = "display:grid;grid-template-columns:repeat(auto-fill,minmax(min(440px,100%),1fr));gap:8px"
        return f'<div style="{grid}">{"".join(figures)}</div>{more}'


def to_frame(table: pa.Table, types: IdTypes, store: Store, notes: Iterable[str] = (), start: int = 0) -> Connectors:
    """Return the rows with Python lists of the caller's ids."""
    columns: dict[str, np.ndarray | pd.api.extensions.ExtensionArray] = {}
    for heading, column in zip(table.column_names, table.columns, strict=True):
        if not pa.types.is_list(column.type):
            columns[heading] = column.to_pandas().array
        elif heading in _LISTS_OF_VERTICES:
            columns[heading] = _lists(column, types.vertices)
        else:
            columns[heading] = _lists(column, types.items if heading in _LISTS_OF_ITEMS else "str")
    frame = Connectors(columns, index=pd.RangeIndex(start, start + len(table)), copy=False)
    frame._store, frame.attrs["notes"] = store, list(notes)
    return frame


def _lists(column: pa.ChunkedArray, id_type: IdType) -> np.ndarray:
    ids = to_ids(pc.list_flatten(column), id_type)
    ends = np.cumsum(pc.list_value_length(column).to_numpy(), dtype=np.int64).tolist()
    collecting = gc.isenabled()
    gc.disable()  # or the collector would go through the new lists again and again
    try:
        return np.fromiter((ids[start:end] for start, end in pairwise([0, *ends])), object, len(ends))
    finally:
        if collecting:
            gc.enable()


def split_into_batches(chunks: Iterable[bytes], rows: int) -> Iterator[bytes]:
    """Cut a stream of lines into pieces of this many, or of fewer where they are long."""
    pending, lines = bytearray(), 0
    for chunk in chunks:
        pending += chunk
        lines += chunk.count(b"\n")
        while lines >= rows or (lines and len(pending) > _MOST_BYTES_IN_A_BATCH):
            taken = min(lines, rows)
            end = np.flatnonzero(np.frombuffer(pending, np.uint8) == ord("\n"))[taken - 1] + 1
            yield bytes(pending[:end])
            del pending[:end]
            lines -= taken
    if pending:
        yield bytes(pending)


def read_json_lines(lines: bytes) -> pa.Table:
    """Return rows of JSON as the table that Parquet would give. Unlike Parquet, JSON can be read as it is written."""
    first_row = json.loads(lines[: lines.index(b"\n")])
    numbers = {"edges": pa.int64(), "holders": pa.int64()}
    schema = pa.schema(
        (heading, pa.list_(pa.string()) if isinstance(value, list) else numbers.get(heading, pa.float64()))
        for heading, value in first_row.items()
    )
    table = pa_json.read_json(
        io.BytesIO(lines), pa_json.ReadOptions(block_size=len(lines)), pa_json.ParseOptions(explicit_schema=schema)
    )
    size, item_count = (pc.list_value_length(table[name]).to_numpy().astype(np.int64) for name in ("vertices", "items"))
    density = np.where(size > 1, table["edges"].to_numpy() / np.maximum(size * (size - 1) / 2, 1), 1)
    first = {"size": size, "edges": table["edges"], "density": density, "item_count": item_count}
    first |= {"items": table["items"], "vertices": table["vertices"]}
    return pa.table(first | {name: table[name] for name in table.column_names if name not in first})
