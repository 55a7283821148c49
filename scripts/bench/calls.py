"""Time NSB from Python, ours and ndd's. Each line of output is `name seconds entropy sd`.

Usage: python calls.py ALPHABET COUNT:STATES...
"""

import sys
import timeit
from collections.abc import Callable

import coincide
import ndd
import numpy as np


def report(name: str, call: Callable[[], tuple[float, float | None]]) -> None:
    calls = max(1, int(0.02 / min(timeit.repeat(call, number=1, repeat=3))))
    print(name, min(timeit.repeat(call, number=calls, repeat=9)) / calls, *call())


def main() -> None:
    alphabet = int(sys.argv[1])
    distinct, states = np.array([pair.split(":") for pair in sys.argv[2:]], dtype=np.int64).T.copy()
    counts = np.repeat(distinct, states)

    def ours() -> tuple[float, float | None]:
        estimate = coincide.entropy(counts=counts, estimator="nsb", alphabet=alphabet)
        return estimate.entropy, estimate.sd

    report("ndd", lambda: ndd.entropy((distinct, states), k=alphabet, return_std=True))
    report("ndd-counts", lambda: ndd.entropy(counts, k=alphabet, return_std=True))
    report("python", ours)


if __name__ == "__main__":
    main()
