"""`entropy`, `explain` and `tail`."""

import json
import math
import operator
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from numbers import Integral
from typing import Any, overload

from . import _counts, _native, _samples
from ._answers import listed
from ._explanation import Explanation
from ._fingerprint import Fingerprint, Statistics
from ._results import Estimate, Estimates, Tail, Undefined, from_native

Alphabet = int | float | str | None
Many = Mapping[Any, Fingerprint] | Sequence[Fingerprint]


@overload
def entropy(
    data: Fingerprint | Statistics | None = None,
    /,
    *,
    counts: Any = None,
    samples: Any = None,
    axis: None = None,
    ordered: bool | None = None,
    clusters: Any = None,
    estimator: str = "auto",
    alphabet: Alphabet = None,
    prior: str = "archer",
    unit: str = "nats",
) -> Estimate: ...
@overload
def entropy(
    *,
    counts: Any = None,
    samples: Any = None,
    axis: int,
    ordered: bool | None = None,
    clusters: Any = None,
    estimator: str = "auto",
    alphabet: Alphabet = None,
    prior: str = "archer",
    unit: str = "nats",
) -> Estimates: ...
@overload
def entropy(
    data: Many,
    /,
    *,
    estimator: str = "auto",
    alphabet: Alphabet = None,
    prior: str = "archer",
    unit: str = "nats",
) -> Estimates: ...
def entropy(
    data: Fingerprint | Statistics | Many | None = None,
    /,
    *,
    counts: Any = None,
    samples: Any = None,
    axis: int | None = None,
    ordered: bool | None = None,
    clusters: Any = None,
    estimator: str = "auto",
    alphabet: Alphabet = None,
    prior: str = "archer",
    unit: str = "nats",
) -> Estimate | Estimates:
    """Estimate the entropy of one sample, or of many in parallel.

    Give exactly one of `data`, `counts` and `samples`.

    Args:
        data: A `Fingerprint`, the five `Statistics`, or a dict or list of fingerprints.
        counts: How often each state was seen.
        samples: One item for each draw. The rows of a matrix are items too.
        axis: Makes a matrix many samples: 1 if each row is a sample, 0 if each column is.
        ordered: True if `samples` are a series, and False if they are independent. If it is left
            out they are taken as independent, with a warning if they look like a series.
        clusters: For `samples`, a label for each draw or a column of their frame. For a matrix of
            `counts`, which is then pooled: "rows", "columns", or a label for each row.
        estimator: One of `ESTIMATORS`.
        alphabet: The number of possible states, such as `2**100`. `nsb` needs it.
        prior: `archer` or `mild`, for `pym` and `apym`.
        unit: `nats` or `bits`.

    Raises:
        UndefinedEstimateError: A single sample cannot give this estimate. In a batch such a
            sample is marked, and the rest are returned.
        ValueError: A count is negative, fractional or NaN, or an option is unknown.
    """
    if not isinstance(estimator, str):
        raise TypeError("estimator= takes one name; explain() runs them all")
    settings = _native.Settings(estimator, _size(alphabet), prior, unit)
    require_one(data, counts, samples, ordered, clusters, axis)
    if axis is not None:
        return _batch(settings, *along(counts, samples, axis, ordered, clusters))
    if isinstance(data, Statistics):
        outcome = settings.estimate_from_statistics(data)
    elif isinstance(data, Mapping | list | tuple):
        values = data.values() if isinstance(data, Mapping) else data
        names = data if isinstance(data, Mapping) else None
        return _batch(settings, _chunked([one(value) for value in values]), names)
    else:
        outcome = settings.estimate(one(data, counts, samples, ordered, clusters))
    result = from_native(outcome)
    if isinstance(result, Undefined):
        raise result.exception()
    return result


def explain(
    data: Fingerprint | None = None,
    /,
    *,
    counts: Any = None,
    samples: Any = None,
    ordered: bool | None = None,
    clusters: Any = None,
    alphabet: Alphabet = None,
    prior: str = "archer",
    unit: str = "nats",
    name: str = "sample",
) -> Explanation:
    """Say what the estimate of one sample rests on. In a notebook, the result shows its plot."""
    settings = _native.Settings("auto", _size(alphabet), prior, unit)
    require_one(data, counts, samples, ordered, clusters)
    text, facts, png = settings.explain(name, one(data, counts, samples, ordered, clusters))
    return Explanation(text, json.loads(facts), png)


def tail(
    data: Fingerprint | Statistics | None = None, /, *, counts: Any = None, samples: Any = None
) -> Tail:
    """Score the short, long and mixed tail hypotheses. Needs a coincidence."""
    require_one(data, counts, samples)
    five = data if isinstance(data, Statistics) else one(data, counts, samples).statistics()
    return Tail(*_native.tail(five))


def require_one(
    data: object,
    counts: object,
    samples: object,
    ordered: bool | None = None,
    clusters: object = None,
    axis: int | None = None,
) -> None:
    if (data is None) + (counts is None) + (samples is None) != 2:
        raise TypeError("give exactly one of counts=, samples= or a Fingerprint")
    if data is not None and (ordered is not None or clusters is not None):
        raise TypeError("give ordered= or clusters= where the Fingerprint is made")
    if data is not None and axis is not None:
        raise TypeError("axis= goes with a matrix in counts= or samples=")
    if ordered and counts is not None:
        raise TypeError("ordered= needs samples=, as counts have no order")
    if ordered is False and clusters is not None:
        raise TypeError("ordered=False says that the draws are independent, and have no clusters")


def one(
    data: object,
    counts: Any = None,
    samples: Any = None,
    ordered: bool | None = False,
    clusters: Any = None,
) -> _native.Sample:
    if isinstance(counts, Fingerprint) or isinstance(samples, Fingerprint):
        raise TypeError("a Fingerprint goes first, with no keyword")
    if counts is not None:
        return _counts.one_sample(counts) if clusters is None else _samples.pooled(counts, clusters)
    if samples is not None:
        return _samples.count(samples, ordered, clusters)
    if isinstance(data, Mapping):
        raise TypeError("this takes one Fingerprint: pick one from the dict by its name")
    if not isinstance(data, Fingerprint):
        raise TypeError(
            "say what the data are: counts=... for counts, samples=... for observations"
        )
    return data._sample


def _size(alphabet: Alphabet) -> str | None:
    """The alphabet as text that the native parser reads, however large it is."""
    if isinstance(alphabet, Integral) and int(alphabet).bit_length() > 1020 and alphabet > 0:
        fraction, power = math.modf(math.log10(alphabet))
        return f"{10**fraction}e{int(power)}"
    return None if alphabet is None else str(alphabet)


def settings_of(
    estimator: str | Sequence[str], alphabet: Alphabet, prior: str, unit: str
) -> tuple[list[str], str | None, str, str]:
    """The settings of `mutual_information` and `compare`."""
    return listed(estimator), _size(alphabet), prior, unit


def labels_along(matrix: Any, axis: int) -> tuple[int, Iterable[Any] | None]:
    """The axis as 0 or 1, and the names of the samples if the matrix has any."""
    if operator.index(axis) not in (-2, -1, 0, 1):
        raise ValueError(f"axis must be 0 or 1, not {axis}")
    # PyArrow's `columns` are the data.
    across = "column_names" if hasattr(matrix, "column_names") else "columns"
    labels = getattr(matrix, "index" if axis % 2 else across, None)
    return axis % 2, labels if isinstance(labels, Iterable) else None


def along(
    counts: Any, samples: Any, axis: int, ordered: bool | None, clusters: Any
) -> tuple[Iterator[list[_native.Sample]], Iterable[Any] | None]:
    """The samples of a matrix, some at a time, and their names."""
    axis, names = labels_along(samples if counts is None else counts, axis)
    if counts is not None and clusters is not None:
        raise TypeError("clusters= pools a matrix of counts into one sample, so it takes no axis=")
    if counts is not None:
        return _counts.chunks(counts, axis), names
    lines = (_samples.count(line, ordered, clusters) for line in _samples.lines(samples, axis))
    return _chunked(lines), names


def _chunked(samples: Iterable[_native.Sample]) -> Iterator[list[_native.Sample]]:
    remaining = iter(samples)
    while chunk := list(islice(remaining, _counts.CHUNK_ROWS)):
        yield chunk


def _batch(
    settings: _native.Settings, chunks: Iterable[list[_native.Sample]], names: Iterable[Any] | None
) -> Estimates:
    estimator, unit = settings.names()
    outcomes = (outcome for chunk in chunks for outcome in settings.estimate_all(chunk))
    rows = tuple(map(from_native, outcomes))
    return Estimates(estimator, unit, tuple(range(len(rows)) if names is None else names), rows)
