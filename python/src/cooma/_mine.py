"""Mining, and the forecast of it."""

from __future__ import annotations

import json
import os
from collections.abc import Hashable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypedDict, cast

from cooma._ids import IdType, IdTypes, common_type
from cooma._keywords import FileKeywords, FilePath, MineKeywords, add_keywords, checked, existing_path
from cooma._messages import CoomaError, InputError, warn
from cooma._program import Call
from cooma._store import Store, recorded_types
from cooma._tables import Pairs, is_graph, read_attribute, read_edges, read_items

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Forecast(TypedDict):
    """What `mine` is expected to take. Each range is low and high. `ladder` has the same for stricter thresholds."""

    exact: bool
    connectors: int
    connectors_range: list[int]
    bytes: int
    bytes_range: list[int]
    seconds: float
    seconds_range: list[float]
    memory: int
    memory_range: list[int]
    algorithm: str
    min_size: int
    min_items: int
    ladder: list[Forecast]


def mine(
    edges: object,
    items: object = None,
    *,
    store: FilePath | None = None,
    overwrite: bool = False,
    vertex_names: Iterable[Hashable] | None = None,
    item_names: Iterable[Hashable] | None = None,
    progress: bool | None = None,
    **keywords: Unpack[MineKeywords],
) -> Store:
    """Find every connected group of vertices that share items, and return the store that holds them.

    An interrupt saves a checkpoint, and the same call then resumes. If the store is finished, it is only opened.

    Args:
        edges: a frame of pandas, polars or Arrow (its first two columns, or `edges_columns`); a NetworkX or igraph
            graph; pairs; a SciPy sparse matrix; a path or a store, or a list of those.
        items: a frame of vertex and item, or of vertex and a list; a dict or Series of collections; pairs; a Boolean
            frame or sparse matrix with a row for each vertex; the name of a node attribute; a path or a store, or a
            list of those. Leave it out if `edges` is a store or a graph file that has the items too.
        store: the folder to keep the results in. Without it they are deleted with the returned object.
        overwrite: replace a store of other data or other thresholds.
        vertex_names: the ids of the rows of a sparse matrix; by default their numbers from 0.
        item_names: the ids of the columns of a matrix of items, likewise.
        progress: whether to show progress. By default it shows in a notebook or a terminal, after a second.
        **keywords: the flags of `cooma mine` with underscores, such as `min_size=3` or `connected="strong"`.

    Ids are integers, strings or tuples, and come back with their type. Names that are read from a file are strings.

    >>> import cooma, networkx
    >>> graph = networkx.karate_club_graph()
    >>> cooma.mine(graph, "club", min_size=10).query()[["size", "items"]]
       size      items
    0    17   [Mr. Hi]
    1    17  [Officer]
    """
    given = checked("mine", keywords, MineKeywords)
    result = Store(store, progress=progress)
    try:
        with result._call("mine") as call:
            types = _add_instance(call, edges, items, vertex_names, item_names, given)
            if types is not None:
                call.add("id_types", ",".join(types))
            if overwrite:
                call.add("overwrite", True)
            call.output()
        result.notes = call.notes
        if types is not None and result._types != types:
            result._known_types = types
            warn(f"{result.path} was first mined with ids of other types, and cooma.open will return those")
    except BaseException:
        result.close()
        raise
    return result


def estimate(
    edges: object,
    items: object = None,
    *,
    seed: int = 1,
    vertex_names: Iterable[Hashable] | None = None,
    item_names: Iterable[Hashable] | None = None,
    progress: bool | None = None,
    **keywords: Unpack[MineKeywords],
) -> Forecast:
    """Forecast the connectors, disk, memory and time of `mine` with the same arguments. Nothing is stored.

    >>> import cooma
    >>> cooma.estimate([(1, 2)], {1: ["a", "b"], 2: ["a"]})["connectors"]
    2
    """
    given = checked("estimate", keywords, MineKeywords)
    with Call("estimate", "--json", progress=progress).add("seed", seed) as call:
        _add_instance(call, edges, items, vertex_names, item_names, given)
        output = call.output()
    if call.stopped_at_limit:
        raise CoomaError("time_limit ended the sampling before it had even a rough answer: allow it more")
    forecast: Forecast = json.loads(output)
    return forecast


class _Source:
    """The edges or the items: either paths, or pairs in memory."""

    def __init__(self, keyword: str, given: object) -> None:
        self.keyword = keyword
        self.pairs: Pairs | None = None
        self.paths: list[str] = []
        self.types: list[IdTypes | None] = []  # of each path; None where names never had a type
        self.temporary: list[str] = []
        several = given if isinstance(given, list | tuple) else [given]
        if all(isinstance(each, str | os.PathLike) for each in several):
            for each in cast("Sequence[FilePath]", several):
                self.paths.append(existing_path(each, keyword))
                self.types.append(recorded_types(self.paths[-1]) if self.is_store(-1) else None)
                if isinstance(each, Store) and each.temporary:
                    self.temporary.append(self.paths[-1])

    def is_store(self, position: int) -> bool:
        return Path(self.paths[position], "COOMA").is_file()

    def stored_types(self, of_items: bool) -> list[IdType | None]:
        return [types and types[of_items] for types in self.types]

    def add_to(self, call: Call, first: IdType, second: IdType) -> None:
        call.add(self.keyword, *self.paths)
        if self.pairs is not None:
            call.add_table(self.keyword, self.pairs.table(first, second))
            call.add(f"{self.keyword}_layout", "exact")


def _add_instance(
    call: Call,
    edges: object,
    items: object,
    vertex_names: Iterable[Hashable] | None,
    item_names: Iterable[Hashable] | None,
    keywords: dict[str, object],
) -> IdTypes | None:
    """Give the program the graph and the keywords. Return the types of the ids, unless all come from files."""
    vertex_names = None if vertex_names is None else list(vertex_names)
    of_edges = _Source("edges", edges)
    if not of_edges.paths:
        of_edges.pairs = read_edges(edges, _take_columns(keywords, "edges"), vertex_names)
        if items is None and (items := keywords.pop("attribute", None)) is None:
            raise TypeError("items is missing: give the items of each vertex, or the name of a node attribute")

    attribute = read_attribute(edges, items) if isinstance(items, str) else None
    if isinstance(items, str) and is_graph(edges) and attribute is None and not Path(items).expanduser().exists():
        raise InputError(f"items is {items!r}, which is neither an attribute of the graph's nodes nor a file")
    of_items = _Source("items", items if attribute is None else None)
    if items is not None and not of_items.paths:
        of_items.pairs = attribute or read_items(items, _take_columns(keywords, "items"), vertex_names, item_names)
    _refuse_file_keywords(keywords, of_edges, of_items)

    holder_of_items = of_edges if items is None else of_items
    types = _common_types(of_edges, of_items, holder_of_items)
    call.hidden_paths |= dict.fromkeys(of_edges.temporary + of_items.temporary, "the store that was given")
    if items is None and len(of_edges.paths) == 1 and of_edges.is_store(0):
        call.add("from", *of_edges.paths)
    else:
        of_edges.add_to(call, types.vertices, types.vertices)
        of_items.add_to(call, types.vertices, types.items)
    add_keywords(call, keywords, types)
    return types if any(source.pairs or any(source.types) for source in (of_edges, of_items)) else None


def _take_columns(keywords: dict[str, object], keyword: str) -> Sequence[Hashable] | None:
    return cast("Sequence[Hashable] | None", keywords.pop(f"{keyword}_columns", None))


def _refuse_file_keywords(keywords: dict[str, object], of_edges: _Source, of_items: _Source) -> None:
    for keyword in keywords.keys() & FileKeywords.__annotations__:
        source = of_edges if keyword.startswith(("edges", "vertex")) else of_items
        if source.pairs is not None:
            raise TypeError(f"{keyword} is for reading files, and {source.keyword} is in memory: prepare it in Python")


def _common_types(of_edges: _Source, of_items: _Source, holder_of_items: _Source) -> IdTypes:
    vertices, items = [], []
    if edges := of_edges.pairs:
        vertices += [edges.first, edges.second, *edges.all_firsts]
    if held := of_items.pairs:
        vertices += [held.first, *held.all_firsts]
        items += [held.second, *held.all_seconds]
    return IdTypes(
        common_type(vertices, of_edges.stored_types(False) + of_items.stored_types(False), "edges and items"),
        common_type(items, holder_of_items.stored_types(True), "items"),
    )
