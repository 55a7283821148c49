"""`compare`."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from . import _codes, _counts, _native, _rows
from ._answers import Answers, from_native, label, listed
from ._entropy import Alphabet, labels_along, settings_of
from ._fingerprint import Fingerprint
from ._rows import Rows

Sides = list[tuple[Any, Rows | _native.Sample]]


def compare(
    data: Any = None,
    /,
    *,
    counts: Any = None,
    samples: Any = None,
    axis: int | None = None,
    columns: Any = None,
    by: Any = None,
    ordered: bool | None = None,
    clusters: Any = None,
    with_: Any = None,
    estimator: str | Sequence[str] = "auto",
    alphabet: Alphabet = None,
    prior: str = "archer",
    unit: str = "nats",
) -> Answers:
    """Compare every two samples: the `difference` of their entropies, and `jensen-shannon`.

    Args:
        data: A dict or list of fingerprints, which get the difference alone. Or a frame, whose
            `columns` name a state and whose `by` names a sample; `counts` and `clusters` then name
            columns too. A lazy frame is grouped by its own engine.
        counts: A matrix with `axis`, or a dict or list with the counts of each sample. States are
            matched by their keys or labels, and in plain lists of one length by their places.
        samples: A dict or list with the observations of each sample.
        axis: 1 if each row of the matrix is a sample, 0 if each column is.
        ordered: True if each of `samples` is a series.
        clusters: For `samples`, the labels of each sample's draws, in a like dict or list.
        with_: The name of the one sample to hold all others against.
    """
    if columns is not None or by is not None:
        if data is None or samples is not None or columns is None or by is None:
            raise TypeError("give a frame first, with both columns= and by=")
        groups = _rows.of_frame(
            data, listed(columns), counts, listed(by), listed(clusters), bool(ordered)
        )
        sides = _of_groups(groups)
    elif (data is None) + (counts is None) + (samples is None) != 2:
        raise TypeError("give exactly one of counts=, samples=, fingerprints or a frame")
    elif samples is not None:
        sides = _of_samples(_each(samples), None if clusters is None else _each(clusters))
    elif clusters is not None or ordered:
        raise TypeError("ordered= and clusters= go with samples= or a frame")
    elif counts is not None:
        sides = _of_counts(_each(counts)) if axis is None else _of_matrix(counts, axis)
    elif all(isinstance(value, Fingerprint) for _, value in _each(data)):
        sides = [(name, value._sample) for name, value in _each(data)]
    else:
        raise TypeError(
            "say what the data are: counts=... for counts, samples=... for observations"
        )
    names = [name for name, _ in sides]
    if len(names) < 2:
        raise ValueError("a comparison needs at least two samples")
    if with_ is not None and names.count(with_) != 1:
        raise ValueError(f"{names.count(with_)} samples are named {with_!r}")
    given = [
        (
            label(names, i),
            (side.columns[0], side.design(ordered)) if isinstance(side, Rows) else side,
        )
        for i, (_, side) in enumerate(sides)
    ]
    other = None if with_ is None else names.index(with_)
    return from_native(
        _native.compare(given, other, settings_of(estimator, alphabet, prior, unit)), names
    )


def _each(many: Any) -> list[tuple[Any, Any]]:
    if not isinstance(many, Mapping | list | tuple):
        raise TypeError(
            "give a dict or list with an item for each sample, or a matrix with axis=, "
            "or a frame with columns= and by="
        )
    return list(many.items() if isinstance(many, Mapping) else enumerate(many))


def _of_groups(groups: dict[tuple[Any, ...], Rows]) -> Sides:
    """The columns of a state become one, with codes that all groups share."""
    if not groups:
        return []
    columns = zip(*(rows.columns for rows in groups.values()), strict=True)
    states = _codes.joint(
        [_codes.Codes(*map(np.concatenate, zip(*parts, strict=True))) for parts in columns]
    )
    parts = _split(states, [len(rows.columns[0].values) for rows in groups.values()])
    each = zip(groups.items(), parts, strict=True)
    return [(_rows.name_of(key), rows._replace(columns=[part])) for (key, rows), part in each]


def _split(codes: _codes.Codes, lengths: list[int]) -> list[_codes.Codes]:
    ends = np.cumsum(lengths)[:-1]
    return list(map(_codes.Codes, np.split(codes.values, ends), np.split(codes.is_missing, ends)))


def _shared(all_items: Iterable[Any]) -> list[_codes.Codes]:
    """Codes for the items of each sample, equal for equal items in all."""
    parts = [_items(items) for items in all_items]
    is_plain = (
        all(isinstance(part, np.ndarray) for part in parts)
        and len({part.dtype for part in parts}) == 1
    )
    joined = (
        np.concatenate(parts)
        if is_plain
        else [x for p in parts for x in (p.tolist() if isinstance(p, np.ndarray) else p)]
    )
    return _split(_codes.codes(joined), list(map(len, parts))) if parts else []


def _items(items: Any) -> Any:
    _codes.check_kind(items)
    if _counts.is_sparse(items):
        return list(_codes.sparse_rows(items))
    if isinstance(items, np.ma.MaskedArray):
        return items.tolist()
    return _codes.as_exact_array(items) if hasattr(items, "__array__") else list(items)


def _of_samples(samples: list[tuple[Any, Any]], clusters: list[tuple[Any, Any]] | None) -> Sides:
    labels = dict(clusters or [])
    if clusters is not None and set(labels) != {name for name, _ in samples}:
        raise ValueError("clusters= needs the labels of each sample, under the same names")
    each = zip(samples, _shared(items for _, items in samples), strict=True)
    return [
        (name, _rows.of_codes([codes], None, _codes.codes(labels[name]) if labels else None))
        for (name, _), codes in each
    ]


def _has_names(counts: Any) -> bool:
    """The row numbers that pandas gives by default name nothing."""
    return hasattr(counts, "keys") and type(counts.keys()).__name__ != "RangeIndex"


def _of_counts(counts: list[tuple[Any, Any]]) -> Sides:
    if not all(_has_names(own) for _, own in counts):
        plain = [_counts.as_array(own) for _, own in counts if not _has_names(own)]
        if len(plain) < len(counts) or len({own.shape for own in plain}) != 1 or plain[0].ndim != 1:
            return [(name, _counts.one_sample(own)) for name, own in counts]
        counts = [
            (name, dict(enumerate(own))) for (name, _), own in zip(counts, plain, strict=True)
        ]
    sides: Sides = []
    for (name, own), codes in zip(
        counts, _shared(list(own.keys()) for _, own in counts), strict=True
    ):
        values = np.array([_counts.whole(n, key) for key, n in own.items()], dtype=np.uint64)
        sides.append((name, _rows.of_codes([codes], values, None)))
    return sides


def _of_matrix(matrix: Any, axis: int) -> Sides:
    axis, names = labels_along(matrix, axis)
    cells = _rows.of_table(matrix)
    states, owners = cells.columns[axis], cells.columns[1 - axis].values
    names = list(range(np.shape(matrix)[1 - axis]) if names is None else names)
    order = np.argsort(owners, kind="stable")
    parts = np.split(order, np.searchsorted(owners[order], np.arange(1, len(names))))
    return [
        (name, Rows([states], cells.counts).chosen(part))
        for name, part in zip(names, parts, strict=False)
    ]
