"""Regenerate the reference values of `hernandez-samengo` and `chao-jost` with mpmath.

Each is evaluated from its published definition, not from the forms that the Rust code uses.

Usage: python scripts/question_tables.py [--check]
"""

from collections import Counter
from collections.abc import Sequence
from functools import cache

import mpmath as mp
from generated import ROOT, write_or_check

mp.mp.dps = 30
DATA = ROOT / "crates" / "estimators" / "tests" / "data"

# The count of each y, for each x.
Table = Sequence[tuple[int, ...]]
TABLES: list[Table] = [
    [(3, 0), (0, 2), (1, 1), (1, 0), (1, 0), (0, 1)],
    [(2, 0)] * 20 + [(1, 1)] * 6 + [(0, 2)] * 9 + [(1, 0)] * 90 + [(0, 1)] * 50,
    [(5, 1, 0), (0, 7, 2), (1, 1, 9), (2, 0, 0), (0, 0, 1), (30, 4, 4), (0, 1, 0)],
    [(4, 0, 0), (0, 3, 0), (0, 0, 5), (2, 0, 0), (0, 1, 0), (0, 0, 2)],
    [(10, 10), (21, 19), (5, 6), (2, 2), (1, 1)],
    [(90000, 10000), (20000, 60000), (300, 500)],
]
SAMPLES = [
    [40, 21, 9, 5, 3, 2, 2, 1, 1, 1],
    [12, 7, 3, 3] + [2] * 6 + [1] * 30,
    [9, 4, 3, 1, 1, 1],
    [50, 30, 8, 2],
]


@cache
def psi(order: int, x: mp.mpf) -> mp.mpf:
    return mp.psi(order, x)


def entropy_moments(shapes: list[mp.mpf]) -> tuple[mp.mpf, mp.mpf]:
    """The first two moments of the entropy under a Dirichlet law, after Wolpert and Wolf."""
    total = mp.fsum(shapes)
    far, spread = psi(0, total + 2), psi(1, total + 2)
    near = [psi(0, a + 1) for a in shapes]
    first = psi(0, total + 1) - mp.fdot(shapes, near) / total
    second = mp.mpf(0)
    for i, a in enumerate(shapes):
        second += a * (a + 1) * ((psi(0, a + 2) - far) ** 2 + psi(1, a + 2) - spread)
        others = [(b, near[j]) for j, b in enumerate(shapes) if j != i]
        second += mp.fsum(a * b * ((near[i] - far) * (own - far) - spread) for b, own in others)
    return first, second / (total * (total + 1))


def hernandez_samengo(table: Table) -> tuple[mp.mpf, mp.mpf]:
    """The posterior mean and sd, by the trapezoid rule in ln β."""
    n, rows = mp.mpf(sum(map(sum, table))), Counter(table).items()
    q = [sum(column) / n for column in zip(*table, strict=True)]
    sums = [mp.mpf(0)] * 3
    for step in range(-66, 100):
        beta = mp.exp(mp.mpf(step) / 3)
        weight = beta * (psi(1, beta + 1) - mp.fsum(p * p * psi(1, beta * p + 1) for p in q))
        mean, variance = -mp.fsum(p * mp.log(p) for p in q), mp.mpf(0)
        for row, copies in rows:
            cells = list(zip(q, row, strict=True))
            chance = mp.fprod(mp.rf(beta * p, count) for p, count in cells) / mp.rf(beta, sum(row))
            first, second = entropy_moments([beta * p + count for p, count in cells])
            weight *= chance**copies
            mean -= copies * sum(row) / n * first
            variance += copies * (sum(row) / n) ** 2 * (second - first**2)
        terms = (1, mean, variance + mean**2)
        sums = [old + weight * term for old, term in zip(sums, terms, strict=True)]
    return sums[1] / sums[0], mp.sqrt(sums[2] / sums[0] - (sums[1] / sums[0]) ** 2)


def unseen_rate(counts: list[int]) -> mp.mpf:
    n, f1, f2 = mp.mpf(sum(counts)), counts.count(1), counts.count(2)
    return 2 * f2 / ((n - 1) * f1 + 2 * f2) if f2 else 2 / ((n - 1) * (f1 - 1) + 2)


def chao_jost(counts: list[int], order: float) -> mp.mpf:
    """Chao and Jost (2015), by their series in the chance of missing a state k times."""
    n, f1, a = sum(counts), counts.count(1), unseen_rate(counts)

    @cache
    def missed(k: int) -> mp.mpf:
        ways = (mp.binomial(n - k - 1, m - 1) / mp.binomial(n, m) for m in counts if m <= n - k)
        return mp.fsum(ways)

    def weight(k: int) -> mp.mpf:
        if order == 1:
            return 1 / mp.mpf(k) if k else mp.mpf(0)
        return mp.binomial(order - 1, k) * (-1) ** k

    total = mp.fsum(weight(k) * missed(k) for k in range(n))
    if f1 and a < 1:
        whole = -mp.log(a) if order == 1 else a ** (order - 1)
        rest = whole - mp.fsum(weight(k) * (1 - a) ** k for k in range(n))
        total += f1 * (1 - a) ** (1 - n) * rest / n
    return mp.exp(total) if order == 1 else total ** (1 / (1 - mp.mpf(order)))


def rarefied(counts: list[int], order: float, draws: int) -> mp.mpf:
    """Chao et al. (2014): from the expected number of states that are seen k times."""
    n, total = sum(counts), mp.mpf(0)
    for k in range(1, draws + 1):
        ways = mp.fsum(mp.binomial(m, k) * mp.binomial(n - m, draws - k) for m in counts)
        p = mp.mpf(k) / draws
        total += ways / mp.binomial(n, draws) * (-p * mp.log(p) if order == 1 else p**order)
    return mp.exp(total) if order == 1 else total ** (1 / (1 - mp.mpf(order)))


def extrapolated(counts: list[int], order: float, draws: int) -> mp.mpf:
    """The same paper's richness and inverse Simpson beyond the sample."""
    n, f1 = mp.mpf(sum(counts)), counts.count(1)
    if order == 2:
        pairs = mp.fsum(m * (m - 1) for m in counts) / (n * (n - 1))
        return 1 / (1 / mp.mpf(draws) + (1 - 1 / mp.mpf(draws)) * pairs)
    f0 = chao_jost(counts, 0) - len(counts)
    return len(counts) + (f0 * (1 - (1 - f1 / (n * f0 + f1)) ** (draws - n)) if f1 else 0)


def main() -> None:
    information = ["table,information,sd"]
    for table in TABLES:
        text = ";".join(" ".join(map(str, row)) for row in table)
        information.append(",".join([text, *(mp.nstr(x, 9) for x in hernandez_samengo(table))]))
    hill = ["counts,order,draws,hill"]
    for counts in SAMPLES:
        cases = [(q, "", chao_jost(counts, q)) for q in (0, 0.5, 1, 1.5, 2, 3)]
        cases += [(q, "15", rarefied(counts, q, 15)) for q in (0, 0.5, 1, 2)]
        cases += [(q, "400", extrapolated(counts, q, 400)) for q in (0, 2)]
        text = " ".join(map(str, counts))
        hill += [f"{text},{q},{draws},{mp.nstr(value, 12)}" for q, draws, value in cases]
    files = {"hernandez_samengo.csv": information, "chao_jost.csv": hill}
    write_or_check({DATA / name: "\n".join(lines) + "\n" for name, lines in files.items()})


if __name__ == "__main__":
    main()
