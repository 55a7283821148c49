"""Draws from a distribution of known entropy."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from . import _native


@dataclass(frozen=True, eq=False)
class Draws:
    """Draws from one random Pitman-Yor distribution."""

    samples: NDArray[np.uint64]
    """The state of each draw."""
    entropy: float
    """The distribution's true entropy, in nats."""
    weights: NDArray[np.float64]
    """The probabilities of its commonest states, largest first."""


def sample(*, discount: float, concentration: float, n: int, seed: int = 1) -> Draws:
    """Draw `n` times from a Pitman-Yor distribution, as `coincide sample` does."""
    if not 0 <= seed < 2**64:
        raise ValueError("the seed must be from 0 to 2**64 - 1")
    states = np.empty(n, dtype=np.uint64)
    return Draws(states, *_native.draw(discount, concentration, seed, states))
