"""`diversity`."""

from collections.abc import Mapping, Sequence
from typing import Any

from . import _entropy, _native
from ._answers import Answers, from_native, label, listed
from ._fingerprint import Fingerprint, Statistics


def diversity(
    data: Fingerprint | _entropy.Many | None = None,
    /,
    *,
    counts: Any = None,
    samples: Any = None,
    axis: int | None = None,
    ordered: bool | None = None,
    clusters: Any = None,
    order: float | Sequence[float] = (0, 1, 2),
    at: int | str | Sequence[int | str] | None = None,
    estimator: str | Sequence[str] = "auto",
) -> Answers:
    """Estimate `hill` numbers and the `coverage`, and at a depth `evenness` and `clonality` too.

    The data are given as to `entropy`.

    Args:
        order: Any orders from 0 up. 0 is richness, 1 is exp of the entropy, 2 is inverse Simpson.
        at: The depths: draws such as 5000, `"smallest"`, or a coverage such as `"95%"`. With none,
            the diversity is that of the whole population.
        estimator: `auto`, `chao-jost` or `ml`, or several.
    """
    names: list[Any] | None = None
    _entropy.require_one(data, counts, samples, ordered, clusters, axis)
    if axis is not None:
        chunks, labels = _entropy.along(counts, samples, axis, ordered, clusters)
        every = [sample for chunk in chunks for sample in chunk]
        names = list(range(len(every)) if labels is None else labels)
    elif isinstance(data, Mapping | list | tuple) and not isinstance(data, Statistics):
        every = list(map(_entropy.one, data.values() if isinstance(data, Mapping) else data))
        names = list(data if isinstance(data, Mapping) else range(len(data)))
    elif isinstance(data, Statistics):
        raise TypeError("diversity needs the whole fingerprint, not the five statistics")
    else:
        every = [_entropy.one(data, counts, samples, ordered, clusters)]
    named = [(label(names, place) if names else "", sample) for place, sample in enumerate(every)]
    depths = [str(depth) for depth in listed(at)]
    return from_native(_native.diversity(named, listed(estimator), listed(order), depths), names)
