import re
import subprocess
import sys
import unicodedata

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy import sparse

import cooma

PAIRS = [(0, 1), (1, 2), (3, 4)]
HELD = {0: ["a"], 1: ["a", "b"], 2: ["b"], 3: ["a"], 4: [], 5: ["b"]}
LONG = [(vertex, item) for vertex, items in HELD.items() for item in items]
BOOLEAN = pd.DataFrame({item: [item in items for items in HELD.values()] for item in "ab"})
EXPECTED = {
    (frozenset(vertices), frozenset(items))
    for vertices, items in [([0, 1], "a"), ([1, 2], "b"), ([1], "ab"), ([3], "a"), ([5], "b")]
}


def networkx_graph():
    graph = nx.Graph(PAIRS)
    graph.add_node(5)
    nx.set_node_attributes(graph, {vertex: set(items) for vertex, items in HELD.items() if items}, "tags")
    return graph


EDGES = {
    "pandas": pd.DataFrame([(*pair, 0.5) for pair in PAIRS]),
    "categories": pd.DataFrame(PAIRS).astype("category"),
    "nullable": pd.DataFrame(PAIRS).astype("UInt8"),
    "objects": pd.DataFrame(PAIRS, dtype=object),
    "polars": pl.DataFrame(PAIRS, orient="row"),
    "lazy": pl.DataFrame(PAIRS, orient="row").lazy(),
    "arrow": pa.table(list(map(list, zip(*PAIRS, strict=True))), ["a", "b"]),
    "pairs": PAIRS,
    "array": np.array(PAIRS),
    "networkx": networkx_graph(),
    "edge view": networkx_graph().edges,
    "igraph": igraph.Graph(6, PAIRS),
    "sparse": nx.to_scipy_sparse_array(networkx_graph(), range(6)),
    "stored zero": sparse.coo_matrix(([1, 1, 1, 0] * 2, ([0, 1, 3, 2, 1, 2, 4, 5], [1, 2, 4, 5, 0, 1, 3, 2])), (6, 6)),
}

ITEMS = {
    "long": pd.DataFrame(LONG),
    "lists": pd.DataFrame(HELD.items()),
    "polars long": pl.DataFrame(LONG, orient="row"),
    "polars categories": pl.DataFrame(LONG, {"v": pl.Int32, "i": pl.Categorical}, orient="row"),
    "polars lists": pl.DataFrame({"v": list(HELD), "i": list(HELD.values())}),
    "arrays": pa.table({"v": list(HELD), "i": list(HELD.values())}).to_pandas(),
    "arrow lists": pa.table({"v": list(HELD), "i": list(HELD.values())}).to_pandas(types_mapper=pd.ArrowDtype),
    "dict": {vertex: set(items) for vertex, items in HELD.items()},
    "series": pd.Series(HELD),
    "long series": pd.DataFrame(LONG).set_index(0)[1],
    "pairs": LONG,
    "boolean": BOOLEAN,
    "boolean beside names": BOOLEAN.reset_index(),
    "sparse frame": BOOLEAN.astype(pd.SparseDtype(bool)),
    "polars boolean": pl.from_pandas(BOOLEAN.reset_index()),
}


@pytest.mark.parametrize("kind", EDGES)
def test_every_kind_of_edges(kind, found):
    assert found(cooma.mine(EDGES[kind], HELD)) == EXPECTED


@pytest.mark.parametrize("kind", ITEMS)
def test_every_kind_of_items(kind, found):
    assert found(cooma.mine(PAIRS, ITEMS[kind])) == EXPECTED


def test_attributes_matrices_and_chosen_columns(found):
    assert found(cooma.mine(networkx_graph(), "tags")) == EXPECTED
    assert found(cooma.mine(igraph.Graph(6, PAIRS, vertex_attrs={"tags": list(HELD.values())}), "tags")) == EXPECTED
    assert found(cooma.mine(iter(PAIRS), sparse.csr_array(BOOLEAN), item_names="ab")) == EXPECTED
    edges, items = pd.DataFrame([(0.5, *pair) for pair in PAIRS]), pd.DataFrame([(i, "x", v) for v, i in LONG])
    assert found(cooma.mine(edges, items, edges_columns=[1, 2], items_columns=[2, 0])) == EXPECTED
    named = cooma.mine(EDGES["sparse"], BOOLEAN.to_numpy(), vertex_names=iter("uvwxyz"))
    assert found(named, min_size=2) == {(frozenset("uv"), frozenset([0])), (frozenset("vw"), frozenset([1]))}


def test_files_and_stores_beside_memory(found):
    pd.DataFrame(PAIRS, columns=["source", "target"]).to_csv("edges.csv", index=False)
    assert found(cooma.mine("edges.csv", HELD)) == EXPECTED
    first = cooma.mine(PAIRS, HELD, min_size=2).label(items={"a": "apples"})
    assert found(cooma.mine(first, HELD)) == found(cooma.mine(PAIRS, first)) == EXPECTED
    again = cooma.mine(first)
    assert found(again) == EXPECTED
    assert again.query(vertex=3)["item_labels"][0] == ["apples"]
    with pytest.raises(cooma.InputError, match="another type"):
        cooma.mine(first, {"0": "a"})


AWKWARD = {
    "text": ["NA", "#a", "b, c", "x; y", " padded ", "a\nb", '"q"', "=1+1", "@x", "-v", "007", "7", "None", "\t", "é"],
    "integers": [-(2**63), -1, 0, 7, 10**10, 2**63 - 1],
    "huge": [2**64, 2**63, 1],
    "tuples": [(0, 0), (0, 1), ("a", (1, "b")), (), (np.int64(5),)],
    "mixed": [1, "a", (1,), "2", "(x", "'a'", "01"],
    "unicode forms": ["é", unicodedata.normalize("NFD", "é"), "e"],
}


@pytest.mark.parametrize("kind", AWKWARD)
def test_ids_come_back_as_they_were(kind, found):
    ids = AWKWARD[kind]
    graph = nx.path_graph(ids)
    nx.set_node_attributes(graph, {each: {each, ids[0]} for each in ids}, "items")
    store = cooma.mine(graph, "items", store="run.cooma")
    assert found(store) == {(frozenset(ids), frozenset(ids[:1]))} | {
        (frozenset([each]), frozenset([each, ids[0]])) for each in ids[1:]
    }
    assert nx.utils.graphs_equal(store.graph(), graph)
    assert nx.utils.edges_equal(store.subgraph(store.query().iloc[0]).edges, graph.edges)
    pd.testing.assert_frame_equal(pd.concat(store.batches(2)), store.query())
    for each in ids[1:]:
        assert store.count(vertex=each) == store.count(any_vertex=[each]) == 2
        assert store.query(item=each)["vertices"][0] == [each]
    store.label(vertices={each: f"no. {n}" for n, each in enumerate(ids)})
    row = store.query().iloc[0]
    assert row["vertex_labels"] == [f"no. {ids.index(each)}" for each in row["vertices"]]
    script = "import cooma; print(ascii(cooma.open('run.cooma').query()['vertices'][0]))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == ascii(row["vertices"])


@pytest.mark.parametrize(
    ("edges", "items", "words"),
    [
        (pd.DataFrame({"u": [1, 2], "v": [2, None]}), HELD, "column 'v' of edges has a missing .* 1: .*dropna"),
        (pd.DataFrame({"u": ["a", None], "v": ["b", "c"]}), HELD, "column 'u' of edges has a missing"),
        (pl.DataFrame({"u": ["a", ""], "v": ["b", "c"]}), HELD, "column 'u' of edges has a missing or empty"),
        (pd.DataFrame({"u": [1.0], "v": [2]}), HELD, r"column 'u' of edges holds the float 1.0.*astype\(int\)"),
        (pd.DataFrame({"u": [1], "v": ["1"]}), HELD, "column 'v' of edges holds the string '1', and column 'u'"),
        (pd.DataFrame({"u": [1, "1"], "v": [2, 3]}), HELD, "column 'u' of edges holds the string '1'.*astype"),
        (PAIRS, pd.DataFrame({"gene": ["0"], "term": ["a"]}), "column 'gene' of items holds the string '0'"),
        (PAIRS, {0: [1], 1: ["1"]}, "items holds the string '1'"),
        (PAIRS, {0: ["a", None]}, "missing"),
        (PAIRS, {0: None}, "empty list"),
        (PAIRS, {0: {"a": False}}, "holds the dict"),
        ([(True, False)], HELD, "holds the bool"),
        ([(1, 2, 0.5)], HELD, "give pairs"),
        ([("\ud800", "a")], HELD, "not Unicode"),
        (pd.DataFrame({"u": pd.to_datetime(["2020-01-01"]), "v": [1]}), HELD, "column 'u'.*astype"),
        (nx.to_pandas_adjacency(networkx_graph(), dtype=int), HELD, "adjacency matrix"),
        (np.zeros((3, 3), int), HELD, r"shape \(3, 3\)"),
        (sparse.eye_array(2, 3), HELD, "square"),
        (PAIRS, BOOLEAN.astype(int), "make it Boolean"),
        (PAIRS, BOOLEAN.astype(int).reset_index(), "items_columns"),
        (PAIRS, BOOLEAN.astype("boolean").shift(), "column 'a' of items has missing values"),
        (PAIRS, BOOLEAN.rename(columns={"b": "a"}), "repeats 'a'"),
        (PAIRS, sparse.csr_array([[2.5]]), "threshold"),
        (networkx_graph(), "tag", "neither an attribute"),
        (igraph.Graph(2, [(0, 1)], vertex_attrs={"name": ["a", "a"]}), HELD, "repeats 'a'"),
    ],
)
def test_doubtful_data_are_refused(edges, items, words, own_folders):
    with pytest.raises(ValueError, match=words):
        cooma.mine(edges, items)
    assert not list(own_folders.iterdir())


def test_a_graph_may_have_no_edges(found):
    with pytest.warns(cooma.CoomaWarning, match="^edges: it holds no edges"):
        assert found(cooma.mine([], {1: "a"})) == {(frozenset([1]), frozenset("a"))}


def test_direction(found):
    arcs, items = [(0, 1), (1, 0), (1, 2)], dict.fromkeys(range(3), "a")
    pair = {(frozenset([0, 1]), frozenset("a"))}
    for edges in (arcs, nx.DiGraph(arcs), igraph.Graph(arcs, directed=True), nx.adjacency_matrix(nx.DiGraph(arcs))):
        store = cooma.mine(edges, items, connected="strong")
        assert found(store) == found(cooma.mine(edges, items, mutual=True), min_size=2) == pair
        assert set(store.graph().edges) == set(arcs)
        assert set(store.subgraph(store.query().iloc[0]).edges) == {(0, 1), (1, 0)}
        with pytest.warns(cooma.CoomaWarning, match=re.escape("connected='strong'") + ".*mutual=True"):
            cooma.mine(edges, items)
    for edges in (nx.Graph(arcs), igraph.Graph(arcs)):
        with pytest.raises(cooma.InputError, match=r"^edges.*undirected"):
            cooma.mine(edges, items, connected="strong")
