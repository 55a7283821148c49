"""A sample, reduced to all that any estimator needs."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from . import _counts, _samples
from ._native import Sample


class Statistics(NamedTuple):
    """The five statistics from which `ansb`, `apym` and `long` can run."""

    n: float
    """The number of draws."""
    s0: float
    """The entropy of the observed frequencies, in nats."""
    k1: float
    """The number of states seen."""
    k2: float
    """The number of states seen at least twice."""
    q1: float
    """How widely the counts beyond two are spread."""


class Fingerprint:
    """For each count, the number of states that were seen that often.

    >>> Fingerprint.from_samples(list("abracadabra"))
    Fingerprint({1: 2, 2: 2, 5: 1})
    """

    __slots__ = ("_sample",)

    def __init__(self, pairs: Mapping[int, int] | Iterable[tuple[int, int]]) -> None:
        """From `{count: states}`, or from (count, states) pairs."""
        items: list[Any] = list(pairs.items() if hasattr(pairs, "items") else pairs)
        if hasattr(pairs, "columns") or not all(hasattr(item, "__len__") for item in items):
            raise TypeError("Fingerprint takes {count: states}; see from_counts and from_frame")
        self._sample = Sample.from_pairs(
            [
                (_counts.whole(count, i), _counts.whole(states, i, "number of states"))
                for i, (count, states) in enumerate(items)
            ]
        )

    @classmethod
    def _wrap(cls, sample: Sample) -> Fingerprint:
        fingerprint = cls.__new__(cls)
        fingerprint._sample = sample
        return fingerprint

    @classmethod
    def from_counts(cls, counts: Any) -> Fingerprint:
        """From one count for each state."""
        return cls._wrap(_counts.one_sample(counts))

    @classmethod
    def from_samples(cls, samples: Any) -> Fingerprint:
        """From one item, or one row of a matrix, for each draw."""
        return cls._wrap(_samples.count(samples))

    @classmethod
    def from_frame(
        cls, df: Any, columns: str | Sequence[str], count: str | None = None
    ) -> Fingerprint:
        """From a pandas, Polars, DuckDB, Dask or PySpark frame, counted by its own engine.

        `columns` jointly name a state. Each row is one draw, or as many as `count` says. A row
        with a null or NaN in any of these columns is skipped, with a `DataWarning`.
        """
        return cls._wrap(_of_frame(df, columns, count, [])[()])

    @classmethod
    def from_frame_by(
        cls,
        df: Any,
        columns: str | Sequence[str],
        by: str | Sequence[str],
        count: str | None = None,
    ) -> dict[Any, Fingerprint]:
        """As `from_frame`, for each group. The keys are tuples if `by` is a list."""
        groups = _of_frame(df, columns, count, _listed(by))
        return {k if _is_list(by) else k[0]: cls._wrap(sample) for k, sample in groups.items()}

    def to_dict(self) -> dict[int, int]:
        """`{count: states}`, by ascending count."""
        return dict(self._sample.pairs())

    @property
    def n(self) -> int:
        """The number of draws."""
        return sum(count * states for count, states in self._sample.pairs())

    @property
    def statistics(self) -> Statistics:
        return Statistics(*self._sample.statistics())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Fingerprint) and self._sample.pairs() == other._sample.pairs()

    def __hash__(self) -> int:
        return hash(tuple(self._sample.pairs()))

    def __reduce__(self) -> tuple[Any, ...]:
        return Fingerprint, (self.to_dict(),)

    def __repr__(self) -> str:
        return f"Fingerprint({self.to_dict()})"


def _is_list(names: object) -> bool:
    return isinstance(names, Iterable) and not isinstance(names, str)


def _listed(names: Any) -> list[Any]:
    return list(names) if _is_list(names) else [names]


def _of_frame(df: Any, columns: Any, count: Any, by: list[Any]) -> dict[tuple[Any, ...], Sample]:
    # Importing narwhals takes longer than all the rest, so it waits until it is needed.
    from . import _frames

    frame = _frames.as_frame(df)
    if frame is None:
        raise TypeError(f"a {type(df).__name__} is not a data frame")
    return _frames.samples(frame, _listed(columns), count, by)
