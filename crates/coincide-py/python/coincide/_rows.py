"""Rows of several variables, from arrays, tables and frames."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _codes
from ._codes import Codes
from ._counts import as_array, checked, is_sparse
from ._missing import warn_of_missing

Design = tuple[NDArray[np.uint64] | None, NDArray[np.uint64] | None, bool | None]


class Rows(NamedTuple):
    """A row that lacks a value keeps its place, so that lags stay right."""

    columns: list[Codes]
    counts: NDArray[np.uint64] | None = None
    clusters: Codes | None = None

    def chosen(self, places: Any) -> "Rows":
        def part(codes: Codes) -> Codes:
            return Codes(codes.values[places], codes.is_missing[places])

        counts = None if self.counts is None else self.counts[places]
        return Rows(list(map(part, self.columns)), counts, self.clusters and part(self.clusters))

    def design(self, ordered: bool | None) -> Design:
        if ordered and self.counts is not None:
            raise TypeError("a series needs one row for each draw, as counts have no order")
        if ordered is False and self.clusters is not None:
            raise TypeError(
                "ordered=False says that the draws are independent, and have no clusters"
            )
        return self.counts, self.clusters and self.clusters.values, ordered


def of_arrays(columns: Iterable[Any], counts: Any = None, clusters: Any = None) -> Rows:
    """From the observations of each variable, with any count and cluster for each row."""
    labels = None if clusters is None else _codes.codes(clusters)
    weights = None if counts is None else checked(np.ravel(as_array(counts)), int)
    return of_codes([_codes.codes(column) for column in columns], weights, labels)


def of_codes(columns: list[Codes], counts: NDArray[np.uint64] | None, labels: Codes | None) -> Rows:
    every = columns + [labels] * (labels is not None)
    lengths = [len(codes.values) for codes in every if codes] + (
        [] if counts is None else [len(counts)]
    )
    if len(set(lengths)) > 1:
        raise ValueError(f"the variables, counts and clusters differ in length: {lengths}")
    gaps = np.logical_or.reduce([codes.is_missing for codes in every if codes])
    warn_of_missing(int(np.count_nonzero(gaps)))
    if labels is not None:
        columns = [Codes(codes.values, codes.is_missing | labels.is_missing) for codes in columns]
    return Rows(columns, counts, labels)


def whole(values: Any) -> Codes:
    return Codes(np.ascontiguousarray(values, np.uint64), np.zeros(len(values), np.bool_))


def of_table(table: Any) -> Rows:
    """The row and the column of each cell that is not zero, with its count."""
    matrix: Any = table.tocoo() if is_sparse(table) else as_array(table)
    if matrix.ndim != 2:
        raise ValueError("counts= must be a matrix here")
    if is_sparse(matrix):
        rows, columns = matrix.row, matrix.col
        values = checked(matrix.data, lambda i: (int(rows[i]), int(columns[i])))
    else:
        values = checked(np.ravel(matrix), lambda i: divmod(i, matrix.shape[1]))
        places = np.flatnonzero(values)
        values, (rows, columns) = values[places], np.divmod(places, max(matrix.shape[1], 1))
    return Rows([whole(rows), whole(columns)], values)


def of_frame(
    data: Any, names: Sequence[Any], count: Any, by: list[Any], clusters: list[Any], keep: bool
) -> dict[tuple[Any, ...], Rows]:
    """The rows of each group. A lazy frame is grouped by its own engine, unless `keep` wants each
    row as it stands. Equal values have equal codes in all the groups."""
    from . import _frames

    every = [*names, *by, *clusters]
    found, counts = _frames.cells(data, every, count, keep)
    codes = [_codes.codes(column) for column in found]
    if counts is not None and (gaps := _codes.codes(counts).is_missing).any():
        counts = [0 if is_gap else n for n, is_gap in zip(counts, gaps, strict=True)]
        codes[: len(names)] = [Codes(c.values, c.is_missing | gaps) for c in codes[: len(names)]]
    labels = _codes.joint(codes[len(names) + len(by) :]) if clusters else None
    rows = of_codes(
        codes[: len(names)],
        None if counts is None else checked(np.ravel(as_array(counts)), int),
        labels,
    )
    if not by:
        return {(): rows}
    groups = _codes.joint(codes[len(names) : len(names) + len(by)])
    warn_of_missing(int(groups.is_missing.sum()))
    kept = np.flatnonzero(~groups.is_missing)
    order = kept[np.argsort(groups.values[kept], kind="stable")]
    parts = np.split(order, np.flatnonzero(np.diff(groups.values[order])) + 1) if len(kept) else []
    keys = found[len(names) : len(names) + len(by)]
    named = {tuple(_plain(key[part[0]]) for key in keys): part for part in parts}
    return {key: rows.chosen(named[key]) for key in _frames.in_order(named)}


def _plain(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


def name_of(key: tuple[Any, ...]) -> Any:
    return key[0] if len(key) == 1 else key
