"""Count with a peer and print `name seconds entropy sd`. The time leaves out the import.

Usage: python counters.py duckdb|polars|numpy FILE
"""

import math
import sys
import time
from collections.abc import Callable, Iterable

Pairs = Iterable[tuple[int, ...]]


def with_duckdb(path: str) -> Callable[[], Pairs]:
    import duckdb

    connection = duckdb.connect(config={"threads": 2})
    connection.execute("SET enable_progress_bar = false")
    query = """SELECT n, count(*) FROM (
        SELECT count(*) AS n
        FROM read_csv(?, header = false, auto_detect = false, columns = {'token': 'VARCHAR'})
        GROUP BY token) GROUP BY n"""
    return lambda: connection.execute(query, [path]).fetchall()


def with_polars(path: str) -> Callable[[], Pairs]:
    import polars as pl

    tokens = pl.scan_csv(path, has_header=False, schema={"token": pl.String}, quote_char=None)
    query = tokens.group_by("token").len("n").group_by("n").len()
    return lambda: query.collect(engine="streaming").rows()


def with_numpy(path: str) -> Callable[[], Pairs]:
    import numpy as np

    draws = np.fromfile(path, dtype="<u8")

    def count() -> Pairs:
        counts, states = np.unique(np.unique(draws, return_counts=True)[1], return_counts=True)
        return zip(counts.tolist(), states.tolist(), strict=True)

    return count


def main() -> None:
    name, path = sys.argv[1:]
    count = {"duckdb": with_duckdb, "polars": with_polars, "numpy": with_numpy}[name](path)
    start = time.perf_counter()
    pairs = list(count())
    seconds = time.perf_counter() - start
    n = sum(m * f for m, f in pairs)
    print(name, seconds, sum(f * m / n * math.log(n / m) for m, f in pairs), math.nan)


if __name__ == "__main__":
    main()
