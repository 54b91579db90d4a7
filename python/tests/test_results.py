import itertools
import pickle
import random
import re

import networkx as nx
import pandas as pd
import pytest

import cooma
from cooma import _keywords, _memory

RULES = {
    None: nx.is_connected,
    "strong": lambda part: len(part) > 1 and nx.is_strongly_connected(part),
    "2-edge": lambda part: len(part) > 2 and nx.is_k_edge_connected(part, 2),
    "2-vertex": lambda part: len(part) > 2 and nx.is_biconnected(part),
}


def brute_force(graph, held, obeys):
    subsets = (frozenset(each) for size in range(len(graph)) for each in itertools.combinations(graph, size + 1))
    shared = {each: frozenset.intersection(*(held[v] for v in each)) for each in subsets if obeys(graph.subgraph(each))}
    return {
        (a, items) for a, items in shared.items() if items and not any(a < b and shared[b] == items for b in shared)
    }


@pytest.mark.filterwarnings("ignore::cooma.CoomaWarning")  # random data may look odd
@pytest.mark.parametrize("rule", RULES)
def test_against_brute_force(rule, found):
    total = 0
    for seed in range(4):
        rng = random.Random(seed)
        graph = nx.gnp_random_graph(8, 0.5, seed, directed=rule == "strong")
        held = {vertex: frozenset(item for item in range(4) if rng.random() < 0.7) for vertex in graph}
        expected = brute_force(graph, held, RULES[rule])
        store = cooma.mine(graph, held, connected=rule)
        assert found(store) == expected
        for row in store.query(limit=3).itertuples():
            assert nx.utils.edges_equal(store.subgraph(row).edges, graph.subgraph(row.vertices).edges)
        total += len(expected)
    assert total > 10


def from_command(command, *arguments):
    command(*arguments, "--output", "rows.parquet")
    rows = pd.read_parquet("rows.parquet")
    return rows.apply(lambda column: column.map(list) if column.dtype == object and column.name != "change" else column)


def same_rows(rows, expected):
    assert len(expected) > 0
    pd.testing.assert_frame_equal(pd.DataFrame(rows), expected)


def test_against_the_command(examples, command):
    edges, items = examples / "proteins/interactions.tsv", examples / "proteins/annotations.tsv"
    info = command("mine", "shell.cooma", "--edges", edges, "--items", items, "--json", as_json=True)["info"]
    command("label", "shell.cooma", "--items", items)
    graph = cooma.open("shell.cooma").graph()
    store = cooma.mine(graph, "items").label(items=items)
    assert store.info["instance"] == cooma.mine(edges, items).info["instance"] == info["instance"]
    assert store.count() == info["connectors"] == cooma.estimate(graph, "items")["connectors"]
    same_rows(store.top(), from_command(command, "top", "shell.cooma"))
    same_rows(store.top(limit=None), from_command(command, "top", "shell.cooma", "--limit", 0))
    same_rows(store.communities(), from_command(command, "communities", "shell.cooma"))
    expected = from_command(command, "query", "shell.cooma", "--sort", "cohesion", "--min-size", 2)
    same_rows(store.query(sort="cohesion", min_size=2), expected)
    same_rows(pd.concat(store.batches(100, sort="cohesion", min_size=2)), expected)
    command("mine", "other.cooma", "--from", "shell.cooma", "--max-holders", 12)
    same_rows(store.diff("other.cooma"), from_command(command, "diff", "shell.cooma", "other.cooma"))
    store.export("top.csv", of="top")
    assert len(pd.read_csv("top.csv")) == len(store.top())


def test_associate(examples, command):
    edges, items, samples = (examples / f"resistance/{name}.csv" for name in ("edges", "items", "samples"))
    held = pd.read_csv(items, index_col=0).squeeze().str.split(";")
    store = cooma.mine(pd.read_csv(edges), held, store="run.cooma")
    table, arguments = pd.read_csv(samples), ["associate", "run.cooma", "--samples", samples, "--trait", "resistant"]
    expected = from_command(command, *arguments, "--stratum", "lineage")
    for given in (samples, table, table.set_index(table.columns[0])):
        same_rows(store.associate(given, trait="resistant", stratum="lineage"), expected)
    trait = table.set_index(table.columns[0])["resistant"].isin([1, "yes"])
    pooled = from_command(command, *arguments)
    for given, case in ((trait, None), (trait.to_dict(), None), (trait.map({True: 2.0, False: 1.0}), 2)):
        same_rows(store.associate(given, case=case), pooled)
    with pytest.raises(cooma.InputError, match="trait"):
        store.associate(table)


def test_diff_gives_ids():
    old = cooma.mine([(1, 2), (2, 3), (3, 4)], dict.fromkeys([1, 2, 3], (7,)))
    new = cooma.mine([(1, 2), (2, 3), (3, 4)], dict.fromkeys([1, 2, 3, 4], (7, 8)))
    row = old.diff(new, of="communities").iloc[0]
    assert (row["change"], row["gained"], row["lost"], row["items_gained"]) == ("grew", [4], [], [8])


def test_an_empty_result_has_the_columns_and_a_reason(markets):
    store = cooma.mine(*markets)
    rows = store.top()
    assert rows.empty
    assert list(rows) == [*store.query(), "surprise", "holders"]
    assert "0 bits" in rows._repr_html_()
    assert list(store.batches(min_size=99)) == []


def test_a_long_list_of_names_gives_one_warning(markets):
    store = cooma.mine(*markets)
    with pytest.warns(cooma.CoomaWarning, match="200,?000") as caught:
        rows = store.query(any_vertex=(name for name in ["Saltby", *(f"unknown {n}" for n in range(200_000))]))
    assert [warning.filename for warning in caught] == [__file__]
    assert rows.equals(store.query(vertex="Saltby"))


def test_a_result_that_would_not_fit_is_refused_first(markets, monkeypatch):
    store = cooma.mine(*markets)
    monkeypatch.setattr(_memory, "available", lambda: 10_000)
    monkeypatch.setattr(cooma.Store, "_list", lambda *_: "listed")
    with pytest.raises(MemoryError, match=r"^26 rows .* limit.* batches\(\)"):
        store.query()
    assert store.query(limit=3) == store.query(min_size=6) == "listed"
    assert sum(map(len, store.batches(5))) == 26


def test_pictures_show_names_as_text():
    name = "<script>alert(1)</script> $x^$"
    store = cooma.mine([(name, "b"), ("b", "c")], {name: [name], "b": [name, "y"], "c": ["y"]}, store="<b>.cooma")
    rows = store.query()
    for page, drawings in ((store._repr_html_(), 3), (rows._repr_html_(), 3), (rows.tail(1)._repr_html_(), 1)):
        assert page.count("<svg") == drawings
        assert "&lt;script&gt;" in page
        assert "<script" not in page
        assert "<b>.cooma" not in page
    assert "<svg" not in rows.explode("vertices")._repr_html_()
    assert type(pickle.loads(pickle.dumps(rows))) is pd.DataFrame
    axes = store.plot(rows.iloc[0])
    axes.figure.savefig("row.png")
    assert name in [text.get_text() for text in axes.texts]
    store.close()
    assert "<svg" not in rows._repr_html_()


def test_errors_name_keywords(markets, own_folders):
    edges, items = markets
    store, kept = cooma.mine(edges, items), cooma.mine(edges, items, store="run.cooma")
    (own_folders.parent / "folder").mkdir()
    (own_folders.parent / "folder/notes.txt").touch()
    wrong = []
    for call, kind, words in [
        (lambda: cooma.mine(edges, items, store=kept.path, min_size=2), ValueError, "min_size.*overwrite=True"),
        (lambda: cooma.mine(edges[1:], items, store=kept.path), ValueError, "overwrite=True"),
        (lambda: cooma.mine(edges, items, store="folder", overwrite=True), ValueError, "folder"),
        (lambda: cooma.mine(edges, items, min_size=5, max_size=2), ValueError, "max_size"),
        (lambda: cooma.mine(edges, items, min_size=-1), ValueError, "min_size"),
        (lambda: cooma.mine(edges, items, min_degree=2, connected="2-edge"), ValueError, "min_degree"),
        (lambda: cooma.mine(edges, items, connected="weak"), ValueError, "connected"),
        (lambda: cooma.mine(edges, items, algorithm="fast"), ValueError, "algorithm"),
        (lambda: cooma.mine(edges, items, memory="plenty"), ValueError, "memory"),
        (lambda: cooma.mine(edges, items, time_limit="soon"), ValueError, "time_limit"),
        (lambda: cooma.mine(edges, items, with_item="jam"), ValueError, "jam"),
        (lambda: cooma.mine(edges, {"elsewhere": "jam"}), ValueError, "items"),
        (lambda: cooma.mine(edges, items, minsize=2), TypeError, "Did you mean 'min_size'"),
        (lambda: cooma.mine(edges, items, min_size=2.5), TypeError, "min_size must be an integer"),
        (lambda: cooma.mine(edges, items, edges_where="w>1"), TypeError, "edges_where is for reading files"),
        (lambda: cooma.mine(edges), TypeError, "items is missing"),
        (lambda: cooma.mine(edges, "items.csv"), FileNotFoundError, "items.csv"),
        (lambda: cooma.open("folder"), ValueError, "not a.*store"),
        (lambda: store.query(vertex="Saltbi"), ValueError, "Saltby"),
        (lambda: store.query(min_density=2), ValueError, "min_density"),
        (lambda: store.query(sort="name"), ValueError, "sort"),
        (lambda: store.top(max_overlap=-1), ValueError, "max_overlap"),
        (lambda: store.top(limit=-1), ValueError, "limit"),
        (lambda: store.query(any_item=[]), ValueError, "any_item is empty"),
        (lambda: store.diff(kept, of="some"), ValueError, "of"),
        (lambda: store.label(items={"jam": "Jam"}), ValueError, "items"),
        (lambda: store.associate({"fish": True, "salt": False}, alpha=2), ValueError, "alpha"),
        (lambda: store.associate({"fish": "R", "salt": "S"}), ValueError, "case"),
        (lambda: store.export("rows.pdf"), ValueError, "rows.pdf"),
        (lambda: store.subgraph({"vertices": ["Saltby", "Hivecombe"]}), ValueError, "no connector"),
    ]:
        with pytest.raises(kind) as caught:
            call()
        message = str(caught.value)
        if not re.search(words, message) or re.search("--[a-z]|/dev/fd", message) or str(own_folders) in message:
            wrong.append(message)
    assert wrong == []


@pytest.mark.parametrize(
    ("name", "keywords", "others"),
    [
        ("mine", _keywords.MineKeywords, "edges items from overwrite dry_run json expect_instance plan_shards"),
        ("resume", _keywords.RunKeywords, ""),
        ("query", _keywords.QueryKeywords, "count format output"),
        ("communities", _keywords.Filters, "count format output"),
        ("label", _keywords.LabelKeywords, "vertices items"),
        ("associate", _keywords.AssociateKeywords, "samples count format output"),
    ],
)
def test_the_keywords_are_the_flags(name, keywords, others, command):
    flags = {flag.replace("-", "_") for flag in re.findall(r"(?m)^ +(?:-\w, )?--([\w-]+)", command(name, "--help"))}
    assert flags - {"help", "messages", *others.split()} == set(keywords.__annotations__)
