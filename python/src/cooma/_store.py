"""A store, and the questions that it answers."""

from __future__ import annotations

import html
import json
import os
import shutil
import tempfile
import warnings
import weakref
from collections.abc import Generator, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Literal, TypedDict, cast

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from cooma import _graphs, _memory
from cooma._annotations import add_labels, add_samples
from cooma._ids import IdTypes
from cooma._keywords import (
    AssociateKeywords,
    FilePath,
    Filters,
    LabelKeywords,
    QueryKeywords,
    RunKeywords,
    add_keywords,
    checked,
    existing_path,
)
from cooma._messages import CoomaError, CoomaWarning, InputError
from cooma._program import Call
from cooma._results import Connectors, read_json_lines, split_into_batches, to_frame
from cooma._tables import is_collection

if TYPE_CHECKING:
    import networkx as nx
    from matplotlib.axes import Axes
    from typing_extensions import Self, Unpack

Listing = Literal["query", "top", "communities"]


class SizeCount(TypedDict):
    size: int
    connectors: int


class Info(TypedDict, total=False):
    """The object that `cooma info --json` prints."""

    format: int
    complete: bool
    running: bool
    vertices: int
    edges: int
    items: int
    instance: str
    algorithm: str
    min_size: int
    max_size: int
    min_items: int
    min_degree: int
    with_vertices: list[str]
    with_items: list[str]
    connected: str
    directed: bool
    items_absent: bool
    shard: int
    shards: int
    input: list[str]
    done: float
    seconds_left: float
    checkpoint: int
    blocks: int
    blocks_done: int
    connectors: int
    vertex_sum: int
    edge_sum: int
    item_sum: int
    sizes: list[SizeCount]


def open(path: FilePath, *, progress: bool | None = None) -> Store:
    """Open a store that Python or the command has mined, finished or not.

    >>> import cooma
    >>> _ = cooma.mine([(1, 2)], {1: ["a"], 2: ["a"]}, store="run.cooma")
    >>> cooma.open("run.cooma").query()["vertices"][0]
    [1, 2]
    """
    store = Store(existing_path(path, "path"), progress=progress)
    _ = store._types  # refuses a folder that is no store
    return store


def recorded_types(path: str) -> IdTypes | None:
    """Return the types of a store's ids, or None if its names came from files."""
    return _types_in(Store(path).info)


def _types_in(info: Info) -> IdTypes | None:
    words = info.get("input") or []
    if "--id-types" not in words:
        return None
    types = words[words.index("--id-types") + 1].split(",")
    if len(types) != 2 or not set(types) <= {"str", "int", "mixed"}:
        raise InputError(f"the store has ids of the types {types}, which this version does not know: upgrade cooma")
    return IdTypes._make(types)


def _remove(folder: str, owner: int) -> None:
    if os.getpid() == owner:  # a forked worker must not take the store from its parent
        shutil.rmtree(folder, ignore_errors=True)


class Store:
    """The connectors of one graph, on disk. Get one from `cooma.mine` or `cooma.open`.

    The methods that list connectors take the same filters, which all must hold:

    - `vertex`, `item`: an id or a label, or a list of them, that a connector must all have;
    - `any_vertex`, `any_item`, `without_item`: a list of which it must have at least one, or none;
    - `min_size`, `max_size`, `min_items`, `min_density`, `min_cohesion`;
    - `max_overlap`: drop a row when more than this share of its vertices lie in the rows above;
    - `limit`: the most rows; 0 or None for all.

    A temporary store is deleted by `close`, at the end of a `with` block, or once neither it nor a result of it is
    in use.
    """

    def __init__(self, path: FilePath | None, *, progress: bool | None = None) -> None:
        self.temporary = path is None
        self._progress, self._closed = progress, False
        self.notes: list[str] = []  # what mining said of the data
        self._known_types: IdTypes | None = None
        self._marker = b""
        self._cleanup = None
        if path is None:
            path = tempfile.mkdtemp(prefix="cooma-")
            self._cleanup = weakref.finalize(self, _remove, path, os.getpid())
        self.path = Path(path).expanduser().absolute()

    def close(self) -> None:
        """Stop using the store, and delete it if it is temporary. No other store needs closing."""
        self._closed = True
        if self._cleanup:
            self._cleanup()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __fspath__(self) -> str:
        if self._closed:
            raise InputError("the store is closed", "closed")
        return str(self.path)

    def __reduce__(self) -> tuple[type[Store], tuple[Path]]:
        """Let workers use the store. Only the original deletes a temporary one."""
        return Store, (self.path,)

    @property
    def info(self) -> Info:
        """The store's counts, thresholds and progress, as of its last checkpoint."""
        with self._call("info", json=True) as call:
            info: Info = json.loads(call.output())
        return info

    def resume(self, **keywords: Unpack[RunKeywords]) -> Self:
        """Go on mining an unfinished store, without the data that it was started from."""
        with self._call("resume", checked("resume", keywords, RunKeywords)) as call:
            call.output()
        return self

    def label(self, vertices: object = None, items: object = None, **keywords: Unpack[LabelKeywords]) -> Self:
        """Give readable names, each from a dict, a Series, a frame of id and label, or a file.

        Results then add `vertex_labels` and `item_labels`, drawings show the labels, and filters take them.

        >>> import cooma
        >>> store = cooma.mine([(1, 2)], {1: [7], 2: [7]}).label(items={7: "jazz"})
        >>> store.query(item="jazz")[["items", "item_labels"]]
          items item_labels
        0   [7]      [jazz]
        """
        if vertices is None and items is None:
            raise TypeError("label() needs vertices, items or both")
        given, types = checked("label", keywords, LabelKeywords), self._types
        with self._call("label") as call:
            for keyword, labels, id_type in (("vertices", vertices, types.vertices), ("items", items, types.items)):
                if labels is not None:
                    add_labels(call, keyword, labels, id_type, given)
            add_keywords(call, given, types)
            call.output()
        return self

    def top(self, **filters: Unpack[Filters]) -> Connectors:
        """List the connectors whose items chance explains worst, without near-copies: 20, unless `limit` is given."""
        return self._list("top", checked("top", filters, Filters))

    def communities(self, **filters: Unpack[Filters]) -> Connectors:
        """List the tight groups with what each shares, the most cohesive first, without near-copies.

        >>> import cooma
        >>> store = cooma.mine([(1, 2), (2, 3), (1, 3), (3, 4)], {1: "a", 2: "a", 3: "a", 4: "b"})
        >>> store.communities()[["vertices", "items", "cohesion"]]
            vertices items  cohesion
        0  [1, 2, 3]   [a]  0.857143
        """
        return self._list("communities", checked("communities", filters, Filters))

    def query(self, **filters: Unpack[QueryKeywords]) -> Connectors:
        """List all connectors that pass the filters, largest first or by `sort`.

        If they would not fit in memory, this raises `OutOfMemoryError` before it reads them.
        """
        given = checked("query", filters, QueryKeywords)
        given = {key: _reusable(value) for key, value in given.items()}
        self._refuse_too_many(given)
        return self._list("query", given)

    def count(self, **filters: Unpack[QueryKeywords]) -> int:
        """Count the rows that `query` would list."""
        return self._count(checked("count", filters, QueryKeywords))

    def batches(self, batch_size: int = 50_000, **filters: Unpack[QueryKeywords]) -> Generator[Connectors, None, None]:
        """Yield the rows of `query` in frames of at most `batch_size` rows, in bounded memory, as they are read.

        >>> import cooma
        >>> store = cooma.mine([(1, 2), (2, 3)], {1: ["a"], 2: ["a", "b"], 3: ["b"]})
        >>> [len(rows) for rows in store.batches(2)]
        [2, 1]
        """
        if batch_size < 1:
            raise InputError(f"batch_size is {batch_size}: give a number of rows, from 1")
        return self._batches(batch_size, checked("batches", filters, QueryKeywords))

    def associate(self, samples: object, **keywords: Unpack[AssociateKeywords]) -> Connectors:
        """List the connectors that go with a trait, where the items are samples.

        The chance that any row is there by accident is at most `alpha`, by default 0.05.

        Args:
            samples: a dict or Series that says whether each sample is a case; a frame with the samples in its index
                or its first column; or a file.
            **keywords: `trait` and `stratum` name columns, and `case` the value that marks a case.
        """
        given = checked("associate", keywords, AssociateKeywords)
        with self._call("associate") as call:
            add_samples(call, samples, self._types.items, given)
            add_keywords(call, given, self._types)
            return self._rows(call, self._types)

    def diff(
        self, newer: Store | FilePath, of: Literal["top", "communities", "all"] = "top", **filters: Unpack[Filters]
    ) -> Connectors:
        """Say of each row of the newer store whether it is the `same`, `grew`, `shrank`, `shifted` or is `new`.

        Rows of this store that have no counterpart follow, as `gone`.

        >>> import cooma
        >>> old = cooma.mine([(1, 2), (2, 3)], {1: "a", 2: "a"})
        >>> new = cooma.mine([(1, 2), (2, 3)], {1: "a", 2: "a", 3: "a"})
        >>> old.diff(new, of="all")[["change", "vertices"]]
          change   vertices
        0    new  [1, 2, 3]
        1   gone     [1, 2]
        """
        other = newer if isinstance(newer, Store) else open(newer)
        types = IdTypes._make(a if a == b else "mixed" for a, b in zip(self._types, other._types, strict=True))
        with self._call("diff", of=of) as call:
            other._add_to(call, "the newer store")
            add_keywords(call, checked("diff", filters, Filters), types)
            changes = self._rows(call, types)
        changes._store = other
        return changes

    def export(self, path: FilePath, of: Listing = "query", **filters: Unpack[QueryKeywords]) -> None:
        """Write the rows of `query`, `top` or `communities` to a file whose name gives the format.

        It may end in .html for a report, or in .parquet, .csv, .tsv, .jsonl, .gmt, .graphml, .dot or .svg.
        """
        if of not in ("query", "top", "communities"):
            raise InputError(f"of is {of!r}: choose 'query', 'top' or 'communities'")
        given = checked("export", filters, QueryKeywords if of == "query" else Filters)
        with self._call(of, given, output=Path(path).expanduser().absolute()) as call:
            call.output()

    def graph(self) -> nx.Graph:
        """Return the graph that was mined, for NetworkX, with a set in each node's attribute "items"."""
        tables = []
        for keyword in ("edges", "items"):
            with self._call("dump", format="parquet") as call:
                call.add(keyword, "-")
                tables.append(pq.ParquetFile(pa.BufferReader(call.output())).read())
        return _graphs.from_dump(tables[0], tables[1], self._types)

    def subgraph(self, row: object) -> nx.Graph:
        """Return a row's vertices and the edges among them, for NetworkX. `graph["items"]` has the shared items.

        >>> import cooma
        >>> store = cooma.mine([(1, 2), (2, 3), (3, 4)], {1: "a", 2: "a", 3: "a"})
        >>> list(store.subgraph(store.query().iloc[0]).edges)
        [(1, 2), (2, 3)]
        """
        only_this = self._filter_for(row)
        stored = self._list("query", only_this)
        if len(stored) != 1 or set(stored["vertices"][0]) != set(_vertices_of(row)):
            raise InputError("the store has no connector with the vertices of this row", "no-such-connector")
        with self._call("query", only_this, format="graphml") as call:
            return _graphs.from_graphml(call.output(), stored.iloc[0])

    def plot(self, row: object, ax: Axes | None = None) -> Axes:
        """Draw a row with matplotlib and NetworkX, for a figure of your own."""
        return _graphs.plot(self.subgraph(row), ax)

    def __repr__(self) -> str:
        return f"<cooma.Store {self._summary()}>"

    def _repr_html_(self) -> str:
        page = f"<p><b>cooma.Store</b> {html.escape(self._summary())}</p>"
        with suppress(CoomaError), warnings.catch_warnings():
            warnings.simplefilter("ignore", CoomaWarning)  # the summary says whether the store is unfinished
            for title, rows in (("most surprising", self.top), ("largest", self.query)):
                if drawings := rows(limit=4)._drawings():
                    return f"{page}<p>Its {title} connectors:</p>{drawings}"
        return page

    def _summary(self) -> str:
        try:
            info = self.info
        except CoomaError as error:
            return f"({error})"
        return (
            f"{'(temporary)' if self.temporary else self.path}: {info['connectors']:,} connectors"
            f"{'' if info['complete'] else ' so far (unfinished)'} in a graph of {info['vertices']:,} vertices, "
            f"{info['edges']:,} edges and {info['items']:,} items"
        )

    @property
    def _types(self) -> IdTypes:
        """The types of the ids. They are read again once the marker file shows that the store was replaced."""
        marker = b""
        with suppress(OSError):
            marker = Path(self, "COOMA").read_bytes()
        if self._known_types is None or marker != self._marker:
            self._known_types, self._marker = _types_in(self.info) or IdTypes("str", "str"), marker
        return self._known_types

    def _add_to(self, call: Call, words_if_temporary: str) -> None:
        call.arguments.append(os.fspath(self))
        if self.temporary:
            call.hidden_paths[str(self.path)] = words_if_temporary

    @contextmanager
    def _call(self, command: str, keywords: Mapping[str, object] | None = None, **flags: object) -> Iterator[Call]:
        with Call(command, progress=self._progress) as call:
            self._add_to(call, "the store")
            if keywords:
                add_keywords(call, keywords, self._types)
            for flag, value in flags.items():
                call.add(flag, value)
            yield call

    def _count(self, filters: Mapping[str, object]) -> int:
        with self._call("query", filters, count=True) as call:
            return int(call.output())

    def _list(self, command: Listing, filters: Mapping[str, object]) -> Connectors:
        with self._call(command, filters) as call:
            return self._rows(call, self._types)

    def _rows(self, call: Call, types: IdTypes) -> Connectors:
        received, most = bytearray(), _memory.available() // 4
        for chunk in call.add("format", "parquet").chunks():
            received += chunk
            if len(received) > most:
                raise _memory.too_large("the rows would take more than there is")
        file = pq.ParquetFile(pa.BufferReader(pa.py_buffer(received)))
        groups = [file.metadata.row_group(at) for at in range(file.num_row_groups)]
        names = sum(group.column(at).num_values for group in groups for at in range(group.num_columns))
        _memory.refuse_unless_fits(file.metadata.num_rows, names)
        return to_frame(file.read(), types, self, call.notes)

    def _batches(self, batch_size: int, filters: Mapping[str, object]) -> Generator[Connectors, None, None]:
        start, types = 0, self._types
        with self._call("query", filters, format="jsonl") as call:
            for lines in split_into_batches(call.chunks(), batch_size):
                rows = to_frame(read_json_lines(lines), types, self, call.notes, start)
                start += len(rows)
                yield rows

    def _refuse_too_many(self, filters: Mapping[str, object]) -> None:
        """Forecast the result's size from the number of rows, and the mean row of those sizes."""
        info, limit = self.info, cast("int", filters.get("limit", 0))
        if _memory.fits(info["connectors"], info["vertex_sum"] + info["item_sum"]):
            return
        least, most = cast("int", filters.get("min_size", 0)), cast("int", filters.get("max_size") or info["vertices"])
        sizes = [each for each in info["sizes"] if least <= each["size"] <= most]
        names = sum(each["size"] * each["connectors"] for each in sizes) / max(
            sum(each["connectors"] for each in sizes), 1
        )
        names += info["item_sum"] / info["connectors"]
        if not (limit and _memory.fits(limit, limit * names)):
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", CoomaWarning)  # the query itself will warn
                rows = self._count(filters)
            _memory.refuse_unless_fits(rows, rows * names)

    def _filter_for(self, row: object) -> dict[str, object]:
        """Return a filter that only this connector passes."""
        vertices = _vertices_of(row)
        only: dict[str, object] = {"min_size": len(vertices), "max_size": len(vertices), "limit": 2}
        # Two of its vertices and its items leave one connector of its size, and may be the shorter list.
        items = _field(row, "items")
        if is_collection(items) and len(shared := list(items)) < len(vertices):
            return only | {"vertex": vertices[:2], "item": shared}
        return only | {"vertex": vertices}

    def _drawing(self, row: pd.Series) -> str:
        with warnings.catch_warnings(), self._call("query", self._filter_for(row), format="svg") as call:
            warnings.simplefilter("ignore", CoomaWarning)  # they were given with the rows
            picture = call.output().decode()
        if "<circle" not in picture:
            raise InputError("the store has no connector with the vertices of this row", "no-such-connector")
        return picture


def _reusable(value: object) -> object:
    """Return the elements of an iterator as a list, which can be read twice."""
    return list(value) if is_collection(value) and iter(value) is value else value


def _field(row: object, name: str) -> object:
    if isinstance(row, pd.DataFrame) and len(row) == 1:
        row = row.iloc[0]
    return row.get(name) if isinstance(row, pd.Series | Mapping) else getattr(row, name, None)


def _vertices_of(row: object) -> list[object]:
    vertices = _field(row, "vertices")
    if isinstance(vertices, pd.Series) or not is_collection(vertices):
        raise TypeError("give one row of a result, such as rows.iloc[0] or one of rows.itertuples()")
    return list(vertices)
