"""Times the Python package beside the command, from frames or Parquet files to the rows of top.

usage: python benchmark.py EDGES ITEMS [RUNS]     two tables of pairs with a header, as CSV; prints seconds as JSON
"""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable

import pandas as pd

import _cooma_program
import cooma


def main(edges_path: str, items_path: str, runs: str = "5") -> None:
    edges, items = pd.read_csv(edges_path), pd.read_csv(items_path)

    def through_python() -> None:
        with cooma.mine(edges, items, progress=False) as store:
            store.top()

    def through_command() -> None:
        with tempfile.TemporaryDirectory() as store:
            files = ["--edges", f"{folder}/edges.parquet", "--items", f"{folder}/items.parquet"]
            for arguments in (["mine", store, *files], ["top", store, "--format", "parquet"]):
                subprocess.run([_cooma_program.path(), *arguments], check=True, capture_output=True)

    ways: dict[str, Callable[[], None]] = {"python": through_python, "command": through_command}
    seconds: dict[str, list[float]] = {name: [] for name in ways}
    with tempfile.TemporaryDirectory() as folder:
        edges.to_parquet(f"{folder}/edges.parquet")
        items.to_parquet(f"{folder}/items.parquet")
        for _ in range(int(runs)):
            for name, way in ways.items():
                started = time.perf_counter()
                way()
                seconds[name].append(time.perf_counter() - started)
    # The machine drifts, so this takes the pair of runs with the median ratio.
    pairs = sorted(zip(*seconds.values(), strict=True), key=lambda pair: pair[0] / pair[1])
    print(json.dumps(dict(zip(seconds, pairs[len(pairs) // 2], strict=True))))


if __name__ == "__main__":
    main(*sys.argv[1:])
