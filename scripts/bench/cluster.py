"""Take rows of Parquet through a two-worker Dask cluster on this machine.

Prints the seconds, the plug-in entropy, and the peak memory of a worker in MB.

Usage: python cluster.py FOLDER ROWS
"""

import resource
import sys
import time
from pathlib import Path
from typing import Any

import coincide
import dask.dataframe
import dask.distributed
import polars as pl
from inputs import zipf_ranks

# These calls have no type annotations.
dd: Any = dask.dataframe
distributed: Any = dask.distributed


def peak_memory() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000


def main() -> None:
    rows = int(sys.argv[2])
    folder = Path(sys.argv[1]) / f"parquet_{rows}"
    if not folder.exists():
        partial = folder.with_suffix(".partial")
        partial.mkdir(exist_ok=True)
        for index, ranks in enumerate(zipf_ranks(rows)):
            pl.DataFrame({"token": ranks}).write_parquet(partial / f"{index}.parquet")
        partial.rename(folder)
    local = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with distributed.Client(n_workers=2, memory_limit="1GB", **local) as client:
        start = time.perf_counter()
        sample = coincide.Fingerprint.from_frame(dd.read_parquet(folder), "token")
        seconds = time.perf_counter() - start
        if sample.n != rows:
            sys.exit(f"{sample.n} rows were counted, not {rows}")
        print(seconds, sample.statistics.s0, max(client.run(peak_memory).values()))


if __name__ == "__main__":
    main()
