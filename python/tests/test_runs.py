import gc
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import cooma

# In a clique where each vertex lacks one item, every proper subset is a connector.
CLIQUE = """
import itertools, cooma
def mine(n, **keywords):
    edges = list(itertools.combinations(range(n), 2))
    return cooma.mine(edges, {v: set(range(n)) - {v} for v in range(n)}, **keywords)
"""


def clique(n, **keywords):
    names = {}
    exec(CLIQUE, names)
    return names["mine"](n, **keywords)


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def has_children():
    try:
        os.waitpid(-1, os.WNOHANG)
    except ChildProcessError:
        return False
    return True


def start_endless_run():
    script = CLIQUE + "mine(40, store='run.cooma', workers=1, checkpoint_every=0.05)"
    python = subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE, text=True, start_new_session=True)
    wait_for(lambda: Path("run.cooma/COOMA").exists() and cooma.open("run.cooma").info["connectors"] > 0)
    return python


@pytest.mark.parametrize("send", [os.kill, os.killpg], ids=["notebook", "terminal"])
def test_an_interrupt_saves_and_the_same_call_resumes(send):
    with start_endless_run() as python:
        send(python.pid, signal.SIGINT)
        assert python.communicate()[1].strip().endswith("KeyboardInterrupt")
    before = cooma.open("run.cooma").info
    assert not before["running"]
    assert not before["complete"]
    with pytest.warns(cooma.CoomaWarning, match="stopped at a limit"):
        store = clique(40, store="run.cooma", max_connectors=1)
    assert store.info["connectors"] > before["connectors"]
    with pytest.warns(cooma.CoomaWarning, match="unfinished"):
        assert isinstance(store.query(limit=1)["vertices"][0][0], int)


def test_the_program_stops_when_python_is_killed(own_folders):
    with start_endless_run() as python:
        python.kill()
    wait_for(lambda: not cooma.open("run.cooma").info["running"])
    assert not list(own_folders.iterdir())


def test_a_stopped_run_ends_with_the_whole_result():
    with pytest.warns(cooma.CoomaWarning):
        assert not clique(17, store="run.cooma", max_connectors=10).info["complete"]
    assert cooma.open("run.cooma").resume().count() == 2**17 - 2


def test_overwrite_replaces_the_store_and_its_types():
    old = cooma.mine([(1, 2)], {1: "a", 2: "a"}, store="run.cooma")
    assert old.query()["vertices"][0] == [1, 2]
    with pytest.raises(ValueError, match="missing"):
        cooma.mine([("x", None)], {"x": "a"}, store="run.cooma", overwrite=True)
    assert old.count() == 1
    cooma.mine([("x", "y")], {"x": "a", "y": "a"}, store="run.cooma", overwrite=True)
    assert old.query()["vertices"][0] == ["x", "y"]


def test_nothing_outlives_a_temporary_store(own_folders):
    with clique(14) as store:
        batches = store.batches(10)
        assert len(next(batches)) == 10
        assert has_children()
        del batches
        assert not has_children()
    assert not list(own_folders.iterdir())
    with pytest.raises(ValueError, match="closed"):
        store.query()

    rows = clique(3).query()
    assert "<svg" in rows._repr_html_()
    del rows
    gc.collect()
    assert not list(own_folders.iterdir())

    subprocess.run([sys.executable, "-c", CLIQUE + "rows = mine(14).batches(1); next(rows)"], check=True)
    assert not list(own_folders.iterdir())


def test_progress_shows_where_it_is_wanted(capsys):
    clique(10)
    assert capsys.readouterr() == ("", "")
    clique(10, progress=True)
    assert "mine:" in capsys.readouterr().err
