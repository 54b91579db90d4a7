"""Writes the Parquet files of the tests, as pyarrow and pandas do."""

import datetime as dt
import uuid
from decimal import Decimal

import duckdb
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

types = pa.table(
    {
        "id": pa.array([2**64 - 1, None], pa.uint64()),
        "float": [7.0, float("nan")],
        "single": pa.array([0.7, -2], pa.float32()),
        "half": pa.array([0.5, -3], pa.float16()),
        "truth": [True, False],
        "money": [Decimal("-0.50"), Decimal("12.00")],
        "day": [dt.date(2023, 9, 2), None],
        "moment": [dt.datetime(1969, 1, 2, 3, 4, 5), None],
        "uuid": pa.array([uuid.UUID(int=255).bytes, None], pa.uuid()),
        "bytes": [b"\xff\x00", b" a\tb\n c "],
        "tags": [['x"', None, "y,z"], []],
        "user": [{"name": "#1", "pets": [{"kind": "cat"}, {"kind": "dog"}]}, None],
        "grid": [[[1]], None],
    }
)
pq.write_table(types, "types.parquet", store_schema=False, write_statistics=False)
pq.write_table(
    types,
    "types-v2.parquet",
    store_schema=False,
    write_statistics=False,
    data_page_version="2.0",
    use_dictionary=False,
    compression="zstd",
    use_deprecated_int96_timestamps=True,
    store_decimal_as_integer=True,
    write_page_checksum=True,
    column_encoding={
        "id": "DELTA_BINARY_PACKED",
        "float": "BYTE_STREAM_SPLIT",
        "bytes": "DELTA_BYTE_ARRAY",
        "user.name": "DELTA_LENGTH_BYTE_ARRAY",
    },
)
pd.DataFrame({"tag": pd.Categorical(["x", "y"])}, index=["a", "b"]).to_parquet("index.parquet")

# DuckDB computes the deltas of 32-bit integers in 64 bits, so these are 33 bits wide.
duckdb.sql("""copy (select (case when i % 2 = 0 then i - 2147483648 else 2147483647 - i * i end)::int u
    from range(40) t(i))
    to 'deltas.parquet' (parquet_version v2, compression zstd)""")
