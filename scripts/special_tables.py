"""Regenerate the test tables and polynomial coefficients of special-fns with mpmath.

Usage: python scripts/special_tables.py [--check]
"""

from collections.abc import Callable, Iterator

import mpmath as mp
from generated import ROOT, write_or_check

mp.mp.dps = 80
CRATE = ROOT / "crates" / "special-fns"
OFFSET = mp.mpf(0.625)  # remainders are polynomials in 1 / (z + OFFSET)

Function = Callable[[mp.mpf], mp.mpf]


def decades(low: int, high: int, steps: int) -> list[float]:
    """Points from 10^low to 10^high, `steps` to a decade."""
    powers = range(low * steps, high * steps + 1)
    return [float(mp.power(10, mp.mpf(k) / steps)) for k in powers]


def gamma_rows() -> Iterator[str]:
    """ln gamma, digamma and trigamma, by regime."""
    roots = [1.0, 1.4616321449683622, 2.0]
    regimes = {
        "small": decades(-12, -1, 7),
        "middle": [k / 16 for k in range(1, 400)],
        "roots": [r + s * h for r in roots for s in (-1, 1) for h in decades(-14, -1, 1)],
        "large": decades(1, 18, 7),
    }
    yield "regime,x,lgamma,digamma,trigamma"
    for regime, points in regimes.items():
        for x in points:
            values = [mp.loggamma(x), mp.psi(0, x), mp.psi(1, x)]
            yield ",".join([regime, repr(x), *(mp.nstr(v, 20) for v in values)])


def rising_rows() -> Iterator[str]:
    """The log rising factorial over the whole square of arguments."""
    points = sorted({*decades(-12, 18, 1), 0.3, 0.5, 1.5, 2.0, 3.0, 7.25, 9.9, 14.0, 15.5, 40.0})
    yield "x,n,ln_rising"
    for x in points:
        for n in points:
            value = mp.loggamma(mp.mpf(x) + n) - mp.loggamma(x)
            yield f"{x!r},{n!r},{mp.nstr(mp.chop(value, 1e-50), 20)}"


def constant(name: str, doc: str, f: Function, span: list[mp.mpf], terms: int) -> str:
    """A Rust constant: the Chebyshev fit of `f` over `span`, lowest power first."""
    body = "".join(f"    {float(c)!r},\n" for c in reversed(mp.chebyfit(f, span, terms)))
    return f"\n/// {doc}\n#[rustfmt::skip]\npub const {name}: [f64; {terms}] = [\n{body}];\n"


def remainder(name: str, formula: str, f: Function) -> str:
    """The fit of a function of z >= 1 that falls as 1 / z."""
    doc = f"({formula}) / v, in powers of v = 1 / (z + `OFFSET`), for z ≥ 1."
    return constant(name, doc, lambda v: f(1 / v - OFFSET) / v, [0, 1 / (1 + OFFSET)], 16)


def coefficients() -> str:
    """The source of coefficients.rs."""
    half_ln_2 = mp.log(2) / 2
    return (
        "//! Polynomial fits, written by `scripts/special_tables.py`.\n\n"
        "/// The shift of z that makes the remainders' polynomials shortest.\n"
        f"pub const OFFSET: f64 = {float(OFFSET)!r};\n"
        + constant(
            "ATANH",
            "2 (atanh s − s) / s³, in powers of s², for |s| ≤ 3 − √8.",
            lambda q: 2 * (mp.atanh(mp.sqrt(q)) - mp.sqrt(q)) / q**1.5,
            [0, (3 - mp.sqrt(8)) ** 2],
            8,
        )
        + constant("EXP", "exp r, for |r| ≤ ½ ln 2.", mp.exp, [-half_ln_2, half_ln_2], 12)
        + remainder(
            "LGAMMA",
            "ln Γ(z) − Stirling's formula",
            lambda z: mp.loggamma(z) - (z - 0.5) * mp.log(z) + z - mp.log(2 * mp.pi) / 2,
        )
        + remainder("DIGAMMA", "ln z − ψ(z)", lambda z: mp.log(z) - mp.psi(0, z))
        + remainder("TRIGAMMA", "z ψ₁(z) − 1", lambda z: z * mp.psi(1, z) - 1)
        + remainder("TETRAGAMMA", "−z² ψ₂(z) − 1", lambda z: -z * z * mp.psi(2, z) - 1)
    )


if __name__ == "__main__":
    write_or_check(
        {
            CRATE / "tests/data/gamma.csv": "\n".join(gamma_rows()) + "\n",
            CRATE / "tests/data/rising.csv": "\n".join(rising_rows()) + "\n",
            CRATE / "src/coefficients.rs": coefficients(),
        }
    )
