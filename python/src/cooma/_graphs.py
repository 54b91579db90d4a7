"""Makes NetworkX graphs from what the program writes."""

from __future__ import annotations

import io
import textwrap
from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from cooma._ids import IdType, IdTypes, to_ids

if TYPE_CHECKING:
    import networkx as nx
    from matplotlib.axes import Axes


def from_dump(edges: pa.Table, items: pa.Table, types: IdTypes) -> nx.Graph:
    """Return the graph of a store's two dumped tables, with a set in each node's attribute "items"."""
    import networkx as nx

    graph = nx.DiGraph() if edges.column_names[0] == "cooma_source" else nx.Graph()
    for table in (items, edges):
        graph.add_nodes_from(to_ids(table.column(0).filter(_is_given(table, 0)), types.vertices))
    graph.add_edges_from(zip(*_whole_pairs(edges, types.vertices, types.vertices), strict=True))
    for attributes in graph.nodes.values():
        attributes["items"] = set()
    for vertex, item in zip(*_whole_pairs(items, types.vertices, types.items), strict=True):
        graph.nodes[vertex]["items"].add(item)
    return graph


def _is_given(table: pa.Table, column: int) -> pa.ChunkedArray:
    return pc.fill_null(pc.not_equal(table.column(column), ""), False)


def _whole_pairs(table: pa.Table, first: IdType, second: IdType) -> tuple[list[Hashable], list[Hashable]]:
    whole = table.filter(pc.and_(_is_given(table, 0), _is_given(table, 1)))
    return to_ids(whole.column(0), first), to_ids(whole.column(1), second)


def from_graphml(graphml: bytes, row: pd.Series) -> nx.Graph:
    """Return one connector. GraphML cannot hold every name, but it lists the vertices in the order of the row."""
    import networkx as nx

    written = nx.read_graphml(io.BytesIO(graphml))
    ids: Sequence[Hashable] = row["vertices"]
    id_of = dict(zip(written, ids, strict=True))
    graph = nx.DiGraph() if written.is_directed() else nx.Graph()
    graph.graph["items"] = row["items"]
    graph.add_nodes_from(ids)
    graph.add_edges_from((id_of[source], id_of[target]) for source, target in written.edges())
    for vertex, label in zip(ids, row.get("vertex_labels", ()), strict=False):
        graph.nodes[vertex]["label"] = label
    graph.graph["item_labels"] = row.get("item_labels", [str(item) for item in row["items"]])
    return graph


def plot(graph: nx.Graph, ax: Axes | None) -> Axes:
    import matplotlib.pyplot as plt
    import networkx as nx

    ax = ax or plt.subplots()[1]
    places = nx.spring_layout(graph, seed=1)
    nx.draw_networkx(graph, places, ax=ax, with_labels=False, node_color="#bfe0d6", edge_color="#9fb3ad")
    # Names are text: matplotlib would take a pair of dollar signs for a formula.
    for vertex, (x, y) in places.items():
        label = graph.nodes[vertex].get("label", str(vertex))
        ax.text(x, y, label, ha="center", va="center", fontsize=9, parse_math=False)
    ax.set_title(textwrap.fill(", ".join(graph.graph["item_labels"]), 60, max_lines=3), parse_math=False)
    ax.set_axis_off()
    return ax
