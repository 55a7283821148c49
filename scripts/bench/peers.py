"""Time the information and the diversity from Python, ours and the peers'.

Each line of output is `name seconds value nan`.
"""

import timeit
from collections.abc import Callable

import coincide
import hillrep
import infomeasure
import numpy as np
from inputs import zipf_ranks
from numpy.typing import NDArray
from sklearn.metrics import mutual_info_score


def report(name: str, call: Callable[[], float], repeat: int = 7) -> None:
    print(name, min(timeit.repeat(call, number=1, repeat=repeat)), call(), "nan")


def pairs(draws: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """x follows Zipf's law on 1000 values. y is x modulo 20 half of the time, and else random."""
    generator, x = np.random.default_rng(7), next(zipf_ranks(draws, 1000))
    return x, np.where(generator.random(draws) < 0.5, x % 20, generator.integers(0, 20, draws))


def information() -> None:
    (x, y), (long_x, long_y) = pairs(10**4), pairs(10**6)
    ours = coincide.mutual_information
    report("small", lambda: ours(x, y, p_value=False).value)
    report("tested", lambda: ours(x, y).value)
    report("series", lambda: ours(x, y, ordered=True, p_value=False).value)
    report("series-tested", lambda: ours(x, y, ordered=True).value)
    report("infomeasure", lambda: infomeasure.mutual_information(x, y, approach="nsb"))
    report("large", lambda: ours(long_x, long_y, p_value=False).value)
    report("scikit-learn", lambda: mutual_info_score(long_x, long_y))
    report("plug-in", lambda: ours(long_x, long_y, p_value=False, estimator="ml").value, 1)


def diversity() -> None:
    """Orders 0, 1 and 2 with intervals, at half and at twice the draws. The value is their sum."""
    weights = 1 / np.arange(1, 10**5 + 1)
    generator = np.random.default_rng(8)
    small, large = (generator.multinomial(n, weights / weights.sum()) for n in (10**4, 10**9))
    small, depths = small[small > 0], [5000, 20_000]

    def total(answers: coincide.Answers) -> float:
        return sum(map(float, answers.select(quantity="hill")))

    ours = coincide.diversity
    report("auto", lambda: total(ours(counts=small, at=depths)))
    report("chao-jost", lambda: total(ours(counts=small, at=depths, estimator="chao-jost")))
    report("hillrep", lambda: hillrep.estimate(small, sizes=depths)["qD"].sum(), 2)
    shallow, deep = map(coincide.Fingerprint.from_counts, (small, large))
    report("shallow", lambda: total(ours(shallow)))
    report("deep", lambda: total(ours(deep)))
    report("shallow-at", lambda: total(ours(shallow, at=depths)))
    report("deep-at", lambda: total(ours(deep, at=[5 * 10**8, 2 * 10**9])))


if __name__ == "__main__":
    information()
    diversity()
