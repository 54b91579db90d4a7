import json
import shutil
import subprocess
import tempfile
from pathlib import Path

import pandas as pd
import pytest

REPOSITORY = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def own_folders(tmp_path, monkeypatch):
    """Run each test in a folder of its own, with an empty folder for temporary files."""
    temporary = tmp_path / "temporary"
    temporary.mkdir()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TMPDIR", str(temporary))
    monkeypatch.setattr(tempfile, "tempdir", str(temporary))
    return temporary


@pytest.fixture
def examples():
    return REPOSITORY / "examples"


@pytest.fixture
def markets(examples):
    return pd.read_csv(examples / "markets/edges.csv"), pd.read_csv(examples / "markets/items.csv")


@pytest.fixture
def command():
    """Run the command that installing put on the PATH."""

    def run(*arguments, as_json=False):
        output = subprocess.run([shutil.which("cooma"), *map(str, arguments)], capture_output=True, check=True).stdout
        return json.loads(output) if as_json else output.decode()

    return run


@pytest.fixture
def found():
    """Return a store's connectors as a set, for comparing."""

    def as_set(store, **filters):
        rows = store.query(**filters)
        return {(frozenset(v), frozenset(i)) for v, i in zip(rows["vertices"], rows["items"], strict=True)}

    return as_set
