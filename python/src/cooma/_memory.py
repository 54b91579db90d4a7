"""Tells whether a result would fit in memory."""

from __future__ import annotations

import os
import re
import resource
from contextlib import suppress
from pathlib import Path

from cooma._messages import OutOfMemoryError

# At the peak a row exists in Arrow and in Python at once. These are measured, and rounded up.
_BYTES_A_ROW, _BYTES_A_NAME = 300, 32


def fits(rows: float, names: float) -> bool:
    return rows * _BYTES_A_ROW + names * _BYTES_A_NAME <= available()


def refuse_unless_fits(rows: float, names: float) -> None:
    if not fits(rows, names):
        raise too_large(
            f"{rows:,.0f} rows would take about {(rows * _BYTES_A_ROW + names * _BYTES_A_NAME) / 2**20:,.0f} MiB"
        )


def too_large(need: str) -> OutOfMemoryError:
    return OutOfMemoryError(
        f"{need}, and {available() / 2**20:,.0f} MiB of memory are free: "
        "add filters or a limit, or go through the rows with batches()",
        "result-too-large",
    )


def available() -> int:
    """Return the bytes that this process may still take: the least that the machine, a container or ulimit allows."""
    free = [_kibibytes("/proc/meminfo", "MemAvailable") or os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")]
    for limit, used in ((resource.RLIMIT_AS, "VmSize"), (resource.RLIMIT_DATA, "VmData")):
        if (most := resource.getrlimit(limit)[0]) != resource.RLIM_INFINITY:
            free.append(most - _kibibytes("/proc/self/status", used))
    resident = _kibibytes("/proc/self/status", "VmRSS")
    return max(0, min(free + [most - resident for most in _container_limits()]))


def _kibibytes(path: str, field: str) -> int:
    """Return, in bytes, a figure that Linux lists in a file; elsewhere 0."""
    with suppress(OSError):
        if found := re.search(rf"^{field}:\s+(\d+) kB", Path(path).read_text(), re.MULTILINE):
            return int(found[1]) * 1024
    return 0


def _container_limits() -> list[int]:
    limits = []
    with suppress(OSError):
        for line in Path("/proc/self/cgroup").read_text().splitlines():
            _, controllers, group = line.split(":", 2)
            name = "memory.limit_in_bytes" if controllers else "memory.max"  # the first version, or the second
            for folder in (Path(group), *Path(group).parents):
                with suppress(OSError, ValueError):
                    limits.append(int(Path(f"/sys/fs/cgroup/{controllers}{folder}", name).read_text()))
    return limits
