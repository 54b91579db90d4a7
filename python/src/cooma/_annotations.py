"""Hands the program the tables that describe a store's vertices and items: labels, and the traits of samples."""

from __future__ import annotations

import os
from collections.abc import Hashable, Mapping, Sequence
from typing import cast

import numpy as np
import pandas as pd
import pyarrow as pa

from cooma._ids import IdType, is_missing, read_ids
from cooma._keywords import existing_path
from cooma._messages import InputError
from cooma._program import Call
from cooma._tables import as_frame, find_column


def add_labels(call: Call, keyword: str, labels: object, id_type: IdType, keywords: dict[str, object]) -> None:
    if isinstance(labels, str | os.PathLike):
        call.add(keyword, existing_path(labels, keyword))
        return
    frame = _frame_with_ids(labels, keyword)
    chosen = cast("Sequence[Hashable] | None", keywords.pop(f"{keyword}_columns", None))
    positions = [find_column(frame, each, f"{keyword}_columns") for each in chosen] if chosen else range(frame.shape[1])
    if len(positions) != 2:
        raise InputError(f"{keyword} has the columns {list(frame)}: name the id and the label with {keyword}_columns")
    ids, texts = (frame.iloc[:, at] for at in positions)
    labelled = ~texts.map(is_missing).to_numpy(bool)
    _add_table(call, keyword, id_type, ids[labelled], [texts[labelled]])


def add_samples(call: Call, samples: object, id_type: IdType, keywords: dict[str, object]) -> None:
    if isinstance(samples, str | os.PathLike):
        call.add("samples", existing_path(samples, "samples"))
        return
    frame = _frame_with_ids(samples, "samples")
    if chosen := cast("Sequence[Hashable] | None", keywords.pop("samples_columns", None)):
        positions = [find_column(frame, each, "samples_columns") for each in chosen]
    else:
        positions = [0, *_trait_and_stratum(frame, keywords)]
    ids, *values = (frame.iloc[:, at] for at in positions)
    if "case" in keywords:
        keywords["case"] = _cell(keywords["case"])
    _add_table(call, "samples", id_type, ids, values)


def _trait_and_stratum(frame: pd.DataFrame, keywords: dict[str, object]) -> list[int]:
    others = list(frame.columns[1:])
    stratum = keywords.pop("stratum", "stratum" if "stratum" in others else "none")
    traits = ["case"] if "case" in others else [each for each in others if each not in (stratum, "stratum")]
    if "trait" not in keywords and len(traits) != 1:
        raise InputError(f"samples has the columns {list(frame)}: name the one to test with trait")
    trait = find_column(frame, keywords.pop("trait") if "trait" in keywords else traits[0], "trait")
    return [trait] if stratum == "none" else [trait, find_column(frame, stratum, "stratum")]


def _frame_with_ids(table: object, keyword: str) -> pd.DataFrame:
    """Return a frame whose first column has the ids: the keys, or an index that is more than the rows' numbers."""
    if isinstance(table, Mapping):
        return pd.DataFrame(
            {"id": pd.Series(list(table), dtype=object), "value": pd.Series(list(table.values()), dtype=object)}
        )
    if isinstance(table, pd.Series):
        table = table.to_frame("value" if table.name is None else table.name)
    if (frame := as_frame(table)) is None:
        raise TypeError(f"{keyword} cannot be a {type(table).__name__}: give a dict, a Series, a frame or a path")
    if not isinstance(frame, pd.DataFrame):
        return pd.DataFrame(frame.to_pydict(), dtype=object)
    counts_rows = frame.index.name is None and pd.api.types.is_integer_dtype(frame.index) and frame.shape[1] > 1
    if counts_rows:
        return frame
    ids = pd.Series(list(frame.index), name=frame.index.name or "index")
    return pd.concat([ids, frame.reset_index(drop=True)], axis=1)


def _add_table(call: Call, keyword: str, id_type: IdType, ids: pd.Series, values: Sequence[pd.Series]) -> None:
    columns = [read_ids(ids, f"column {ids.name!r} of {keyword}").names(id_type).cast(pa.large_string())]
    columns += (pa.array([_cell(value) for value in column], pa.large_string()) for column in values)
    # Messages name the columns, so they keep the caller's headings.
    headings = [str(column.name) for column in (ids, *values)]
    if len(set(headings)) < len(headings):
        headings = [f"{heading} ({number})" for number, heading in enumerate(headings, 1)]
    call.add_table(keyword, pa.table(columns, headings))
    call.add(f"{keyword}_columns", ",".join(str(number + 1) for number in range(len(columns))))


def _cell(value: object) -> str | None:
    if is_missing(value):
        return None
    if isinstance(value, float | np.floating) and value.is_integer():  # one missing value makes floats of a column
        return str(int(value))
    return str(value)
