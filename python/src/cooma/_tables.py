"""Reads edges and items that are in memory. Whatever could be read in two ways is refused."""

from __future__ import annotations

import reprlib
import sys
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import TYPE_CHECKING, TypeAlias, TypeGuard

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from cooma._ids import Ids, IdType, is_missing, read_ids
from cooma._messages import InputError

if TYPE_CHECKING:
    import igraph
    import networkx as nx
    from scipy import sparse

Frame: TypeAlias = pd.DataFrame | pa.Table


@dataclass
class Pairs:
    """Edges, or vertices beside their items. An id in `all_firsts` or `all_seconds` counts even with no pair."""

    first: Ids
    second: Ids
    all_firsts: list[Ids] = field(default_factory=list)
    all_seconds: list[Ids] = field(default_factory=list)
    directed: bool | None = None  # None if the data do not say

    def table(self, first_type: IdType, second_type: IdType) -> pa.Table:
        """Return the table for the program's layout `exact`, in which an empty cell leaves the other on its own."""
        headings = {
            None: ["first", "second"],
            False: ["cooma_vertex", "cooma_neighbour"],
            True: ["cooma_source", "cooma_target"],
        }[self.directed]

        def side(ids: Ids, id_type: IdType) -> pa.ChunkedArray:
            return ids.names(id_type).cast(pa.int64() if id_type == "int" else pa.large_string())

        first, second = side(self.first, first_type), side(self.second, second_type)
        parts = [[first, second]]
        parts += ([side(ids, first_type), pa.nulls(len(ids), second.type)] for ids in self.all_firsts)
        parts += ([pa.nulls(len(ids), first.type), side(ids, second_type)] for ids in self.all_seconds)
        return pa.concat_tables(pa.table(part, headings) for part in parts)


def _is_instance(value: object, module: str, name: str) -> bool:
    """Test without importing: a caller who has such a value has imported its library."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name))


def _is_networkx(value: object) -> TypeGuard[nx.Graph]:
    return _is_instance(value, "networkx", "Graph")


def _is_igraph(value: object) -> TypeGuard[igraph.Graph]:
    return _is_instance(value, "igraph", "Graph")


def is_graph(value: object) -> bool:
    return _is_networkx(value) or _is_igraph(value)


def _is_sparse(value: object) -> TypeGuard[sparse.sparray]:
    return "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(value)


def is_collection(value: object) -> TypeGuard[Iterable[object]]:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def as_frame(value: object) -> Frame | None:
    """Return a frame of pandas as it is, and any other as an Arrow table."""
    if isinstance(value, pd.DataFrame):
        return value
    if _is_instance(value, "polars", "DataFrame") or _is_instance(value, "polars", "LazyFrame"):
        return value.lazy().collect().to_arrow()  # type: ignore[attr-defined]
    if hasattr(value, "__arrow_c_stream__") and (hasattr(value, "columns") or hasattr(value, "schema")):
        return pa.table(value)
    return None


def headings_of(frame: Frame) -> list[Hashable]:
    return list(frame.columns if isinstance(frame, pd.DataFrame) else frame.column_names)


def _column(frame: Frame, position: int) -> pd.Series | pa.ChunkedArray:
    return frame.iloc[:, position] if isinstance(frame, pd.DataFrame) else frame.column(position)


def _place(frame: Frame, position: int, keyword: str) -> str:
    return f"column {headings_of(frame)[position]!r} of {keyword}"


def find_column(frame: Frame, heading: object, keyword: str) -> int:
    """Return the position of the column that a keyword names."""
    headings = headings_of(frame)
    if headings.count(heading) != 1:
        problem = "several columns" if heading in headings else "no column"
        raise InputError(f"{keyword} names {heading!r}, which is the heading of {problem} of {reprlib.repr(headings)}")
    return headings.index(heading)


def _two_columns(frame: Frame, chosen: Sequence[Hashable] | None, keyword: str) -> list[int]:
    if chosen is None:
        if len(headings_of(frame)) < 2:
            raise InputError(f"{keyword} needs two columns: if one of them is the index, call reset_index()")
        return [0, 1]
    if isinstance(chosen, str) or len(chosen) != 2:
        raise InputError(f"{keyword}_columns must be a list of two headings, not {chosen!r}")
    return [find_column(frame, heading, f"{keyword}_columns") for heading in chosen]


def _distinct_ids(values: object, place: str) -> Ids:
    ids = read_ids(values, place)
    counts = ids.values.value_counts()
    if len(counts) < len(ids):
        repeated = counts.field("values").filter(pc.greater(counts.field("counts"), 1))[0].as_py()
        raise InputError(f"{place} repeats {repeated!r}: make the names distinct, or join their rows", "repeated-id")
    return ids


def _names_of_axis(names: Iterable[Hashable] | None, length: int, keyword: str) -> Ids:
    ids = _distinct_ids(np.arange(length) if names is None else names, keyword)
    if len(ids) != length:
        raise InputError(f"{keyword} has {len(ids)} names, and the matrix needs {length}")
    return ids


def _nodes(graph: nx.Graph | igraph.Graph) -> Ids:
    if _is_networkx(graph):
        return read_ids(list(graph), "the graph's list of nodes")
    names = graph.vs["name"] if "name" in graph.vs.attributes() else np.arange(graph.vcount())
    return _distinct_ids(names, "the graph's attribute 'name'")


def read_edges(edges: object, columns: Sequence[Hashable] | None, vertex_names: Iterable[Hashable] | None) -> Pairs:
    if is_graph(edges):
        return _edges_of_graph(edges)
    if _is_sparse(edges):
        if edges.shape[0] != edges.shape[-1]:
            raise InputError(f"edges is a matrix of shape {edges.shape}, and an adjacency matrix is square")
        vertices = _names_of_axis(vertex_names, edges.shape[0], "vertex_names")
        rows, cols, values = _cells(edges, "edges")
        return Pairs(vertices.take(rows[values != 0]), vertices.take(cols[values != 0]), [vertices])
    if (frame := as_frame(edges)) is None:
        return _read_pairs(edges, "edges")
    if columns is None and isinstance(frame, pd.DataFrame) and _is_adjacency_matrix(frame):
        raise InputError(
            "edges looks like an adjacency matrix: give networkx.from_pandas_adjacency(edges), "
            "or else name two columns with edges_columns"
        )
    first, second = (
        read_ids(_column(frame, at), _place(frame, at, "edges")) for at in _two_columns(frame, columns, "edges")
    )
    return Pairs(first, second)


def _is_adjacency_matrix(frame: pd.DataFrame) -> bool:
    if len(frame) != len(frame.columns) or not all(map(pd.api.types.is_numeric_dtype, frame.dtypes)):
        return False
    if isinstance(frame.index, pd.RangeIndex) and isinstance(frame.columns, pd.RangeIndex):  # neither was named
        return len(frame) > 2 and frame.equals(frame.T)
    return set(frame.index) == set(frame.columns)


def _edges_of_graph(graph: nx.Graph | igraph.Graph) -> Pairs:
    vertices = _nodes(graph)
    ends: Iterable[int]
    if _is_networkx(graph):
        ends = map(
            {node: position for position, node in enumerate(graph)}.__getitem__, chain.from_iterable(graph.edges())
        )
    else:
        ends = chain.from_iterable(graph.get_edgelist())
    positions = np.fromiter(ends, np.int64)
    return Pairs(
        vertices.take(positions[::2]), vertices.take(positions[1::2]), [vertices], directed=graph.is_directed()
    )


def _read_pairs(pairs: object, keyword: str) -> Pairs:
    first: object
    second: object
    if isinstance(pairs, np.ndarray):
        if pairs.shape[1:] != (2,):
            raise InputError(
                f"{keyword} is an array of shape {pairs.shape}: give one of shape (n, 2) that lists pairs, "
                "or make a matrix sparse with scipy.sparse.csr_array"
            )
        first, second = np.asarray(pairs).T
    elif is_collection(pairs) or _is_instance(pairs, "networkx.classes.reportviews", "OutEdgeView"):
        assert isinstance(pairs, Iterable)
        rows = list(pairs)
        for position, row in enumerate(rows):
            if not isinstance(row, tuple | list | np.ndarray | set | frozenset) or len(row) != 2:
                raise InputError(f"{keyword} has {reprlib.repr(row)} at position {position}: give pairs, and no more")
        first, second = [a for a, _ in rows], [b for _, b in rows]
    else:
        raise TypeError(f"{keyword} cannot be a {type(pairs).__name__}: see help(cooma.mine) for what it can be")
    return Pairs(read_ids(first, f"the first column of {keyword}"), read_ids(second, f"the second column of {keyword}"))


def _cells(matrix: sparse.sparray | np.ndarray, keyword: str) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the rows, columns and values of the cells that a matrix holds."""
    if isinstance(matrix, np.ndarray):
        rows, cols = np.nonzero(matrix)
        values = np.asarray(matrix)[rows, cols]
    else:
        cells = matrix.tocoo(copy=True)
        cells.sum_duplicates()
        rows, cols, values = cells.row, cells.col, cells.data
    if pd.isna(values).any():
        raise InputError(f"{keyword} has missing values: replace them, as with numpy.nan_to_num", "missing-id")
    return rows, cols, values


def read_attribute(graph: object, name: str) -> Pairs | None:
    """Return the items in a node attribute, or None if this is no graph with that attribute."""
    if _is_networkx(graph) and any(name in attributes for attributes in graph.nodes.values()):
        values = [attributes.get(name) for attributes in graph.nodes.values()]
    elif _is_igraph(graph) and name in graph.vs.attributes():
        values = graph.vs[name]
    else:
        return None
    # Both libraries give None for a node that was never given the attribute.
    return _spread(_nodes(graph), [() if value is None else value for value in values], f"the node attribute {name!r}")


def read_items(
    items: object,
    columns: Sequence[Hashable] | None,
    vertex_names: Iterable[Hashable] | None,
    item_names: Iterable[Hashable] | None,
) -> Pairs:
    if isinstance(items, pd.Series):
        if pd.api.types.is_bool_dtype(items) and items.name is not None:
            return read_items(items.to_frame(), None, None, None)
        return _spread(read_ids(items.index, "the index of items"), items, "items")
    if isinstance(items, Mapping):
        return _spread(read_ids(list(items), "the list of keys of items"), list(items.values()), "items")
    if _is_sparse(items) or (isinstance(items, np.ndarray) and items.dtype == bool and items.ndim == 2):
        return _items_of_matrix(items, vertex_names, item_names)
    if (frame := as_frame(items)) is None:
        return _read_pairs(items, "items")
    if columns is None:
        if pairs := _items_of_boolean_frame(frame):
            return pairs
        _refuse_ambiguous(frame)
    vertex, item = _two_columns(frame, columns, "items")
    vertices = read_ids(_column(frame, vertex), _place(frame, vertex, "items"))
    return _spread(vertices, _column(frame, item), _place(frame, item, "items"))


def _refuse_ambiguous(frame: Frame) -> None:
    width = len(headings_of(frame))
    # Two columns of 0 and 1 have only four different pairs.
    zeros_and_ones = (
        width == 2 and len(frame) > 4 and all(_holds_only_zero_and_one(_column(frame, at)) for at in (0, 1))
    )
    if width > 2 or zeros_and_ones:
        raise InputError(
            f"items has the columns {reprlib.repr(headings_of(frame))}: name the vertex and the item with "
            "items_columns, or, if each column is an item, make it Boolean, as with items > 0",
            "ambiguous-columns",
        )


def _holds_only_zero_and_one(column: pd.Series | pa.ChunkedArray) -> bool:
    if isinstance(column, pd.Series):
        return pd.api.types.is_numeric_dtype(column) and column.min() == 0 and column.max() == 1
    return bool(pa.types.is_integer(column.type) and pc.min_max(column).as_py() == {"min": 0, "max": 1})


def _spread(vertices: Ids, cells: pd.Series | pa.ChunkedArray | Sequence[object], place: str) -> Pairs:
    """Pair each vertex with the item or the collection of items in its cell."""
    if isinstance(cells, pd.Series) and isinstance(cells.dtype, pd.ArrowDtype):
        cells = pa.chunked_array(pa.array(cells))
    if isinstance(cells, pa.ChunkedArray) and pa.types.is_nested(cells.type) and not cells.null_count:
        lengths, items = pc.list_value_length(cells).to_numpy(), pc.list_flatten(cells)
    elif _may_hold_collections(cells):
        collections = [_collection(cell, place, position) for position, cell in enumerate(cells)]
        lengths, items = np.fromiter(map(len, collections), np.int64), list(chain.from_iterable(collections))
    else:
        return Pairs(vertices, read_ids(cells, place))
    holders = vertices.take(np.repeat(np.arange(len(vertices)), lengths))
    return Pairs(holders, read_ids(items, place), [vertices.take(np.flatnonzero(lengths == 0))])


def _may_hold_collections(cells: pd.Series | pa.ChunkedArray | Sequence[object]) -> bool:
    if isinstance(cells, pd.Series):
        return cells.dtype == object and pd.api.types.infer_dtype(cells, skipna=False) not in ("string", "integer")
    return isinstance(cells, list)


def _collection(cell: object, place: str, position: int) -> Collection[object]:
    if is_missing(cell):
        raise InputError(
            f"{place} has a missing or empty value at position {position}: "
            "drop it, as with dropna(), or give an empty list",
            "missing-id",
        )
    if not is_collection(cell):
        return (cell,)
    return cell if isinstance(cell, Collection) else list(cell)


def _items_of_matrix(
    matrix: sparse.sparray | np.ndarray, vertex_names: Iterable[Hashable] | None, item_names: Iterable[Hashable] | None
) -> Pairs:
    rows, cols, values = _cells(matrix, "items")
    if not np.isin(values, (0, 1)).all():
        raise InputError("items holds numbers other than 0 and 1: choose a threshold, as with items > 0")
    vertices = _names_of_axis(vertex_names, matrix.shape[0], "vertex_names")
    items = _names_of_axis(item_names, matrix.shape[1], "item_names")
    return Pairs(vertices.take(rows[values != 0]), items.take(cols[values != 0]), [vertices], [items])


def _items_of_boolean_frame(frame: Frame) -> Pairs | None:
    """Read a frame with a column for each item. The vertices are its one other column, or else its index."""
    headings = headings_of(frame)
    if isinstance(frame, pd.DataFrame):
        boolean = [pd.api.types.is_bool_dtype(dtype) for dtype in frame.dtypes]
    else:
        boolean = [pa.types.is_boolean(each) for each in frame.schema.types]
    if not any(boolean) or boolean.count(False) > 1:
        return None
    if False in boolean:
        at = boolean.index(False)
        if isinstance(frame, pd.DataFrame) and at > 0:
            raise InputError(f"{_place(frame, at, 'items')} is not Boolean: convert it, or make it the index")
        vertices = _distinct_ids(_column(frame, at), _place(frame, at, "items"))
    elif isinstance(frame, pd.DataFrame):
        vertices = _distinct_ids(frame.index, "the index of items")
    else:
        raise InputError("items has only Boolean columns: add one that names the vertices")
    positions = [at for at in range(len(headings)) if boolean[at]]
    items = _distinct_ids([headings[at] for at in positions], "the list of headings of items")
    holders = []
    for at in positions:
        column = _column(frame, at)
        if column.hasnans if isinstance(column, pd.Series) else column.null_count:
            raise InputError(f"{_place(frame, at, 'items')} has missing values: use fillna(False)", "missing-id")
        holders.append(np.flatnonzero(np.asarray(column, dtype=bool)))
    held = np.repeat(np.arange(len(items)), [len(rows) for rows in holders])
    return Pairs(vertices.take(np.concatenate(holders)), items.take(held), [vertices], [items])
