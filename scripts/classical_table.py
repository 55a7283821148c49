"""Regenerate the reference values of the classical estimators with mpmath.

Each is evaluated from its published definition, not from the forms that the Rust code uses.

Usage: python scripts/classical_table.py [--check]
"""

import csv
from collections import defaultdict

import mpmath as mp
from generated import ROOT, write_or_check

mp.mp.dps = 60
DATA = ROOT / "crates" / "estimators" / "tests" / "data"

Fingerprint = dict[int, int]


def draws(sample: Fingerprint) -> mp.mpf:
    return mp.mpf(sum(m * f for m, f in sample.items()))


def plug_in(sample: Fingerprint) -> mp.mpf:
    n = draws(sample)
    return -mp.fsum(f * m / n * mp.log(m / n) for m, f in sample.items())


def miller_madow(sample: Fingerprint) -> mp.mpf:
    return plug_in(sample) + (sum(sample.values()) - 1) / (2 * draws(sample))


def grassberger(sample: Fingerprint) -> mp.mpf:
    def g(m: int) -> mp.mpf:
        half = mp.mpf(m) / 2
        return mp.digamma(m) + (-1) ** m * (mp.digamma(half + 0.5) - mp.digamma(half)) / 2

    n = draws(sample)
    return mp.log(n) - mp.fsum(f * m * g(m) for m, f in sample.items()) / n


def jackknife(sample: Fingerprint) -> mp.mpf:
    n = draws(sample)
    total = mp.fsum(f * m * mp.log(m) for m, f in sample.items())

    def without_a_draw(m: int) -> mp.mpf:
        rest = total - m * mp.log(m) + (m - 1) * mp.log(max(m - 1, 1))
        return mp.log(n - 1) - rest / (n - 1)

    left_out = mp.fsum(f * m * without_a_draw(m) for m, f in sample.items())
    return n * plug_in(sample) - (n - 1) / n * left_out


def chao_shen(sample: Fingerprint) -> mp.mpf:
    n = draws(sample)
    coverage = 1 - min(sample.get(1, 0), n - 1) / n
    adjusted = [(coverage * m / n, f) for m, f in sample.items()]
    return -mp.fsum(f * p * mp.log(p) / (1 - (1 - p) ** n) for p, f in adjusted)


def chao_wang_jost(sample: Fingerprint) -> mp.mpf:
    n, f1, f2 = draws(sample), sample.get(1, 0), sample.get(2, 0)
    seen = mp.fsum(f * m / n * (mp.harmonic(n - 1) - mp.harmonic(m - 1)) for m, f in sample.items())
    if f1 == 0 or (f1 == 1 and f2 == 0):
        return seen
    a = 2 * f2 / ((n - 1) * f1 + 2 * f2) if f2 else 2 / ((n - 1) * (f1 - 1) + 2)
    if n <= 10_000:
        rest = -mp.log(a) - mp.fsum((1 - a) ** r / r for r in range(1, int(n)))
        return seen + f1 / n * (1 - a) ** (1 - n) * rest
    # The same terms from r = N up, by Euler-Maclaurin. The first one left out is below N^-4.
    s = -mp.log1p(-a)
    rest = mp.e1(s * n) * mp.exp(s * n) + 1 / (2 * n) + (s + 1 / n) / (12 * n)
    return seen + f1 / n * (1 - a) * rest


def main() -> None:
    samples: dict[str, Fingerprint] = defaultdict(dict)
    for row in csv.DictReader((DATA / "samples.csv").read_text(encoding="utf-8").splitlines()):
        samples[row["sample"]][int(row["count"])] = int(row["states"])
    lines = ["sample,estimator,entropy"]
    for name, sample in samples.items():
        for estimator in (miller_madow, grassberger, jackknife, chao_shen, chao_wang_jost):
            value = mp.nstr(max(estimator(sample), mp.mpf(0)), 15)
            lines.append(f"{name},{estimator.__name__.replace('_', '-')},{value}")
    write_or_check({DATA / "classical.csv": "\n".join(lines) + "\n"})


if __name__ == "__main__":
    main()
