"""`mutual_information`, `transfer_entropy` and `entropy_rate`."""

import operator
import re
from collections.abc import Iterable, Sequence
from typing import Any

from . import _native, _rows
from ._answers import Answers, from_native, label, listed
from ._entropy import Alphabet, settings_of

# Each variable as (its column among the rows, its name, its lag).
Role = list[tuple[int, str, int]]


def mutual_information(
    x: Any = None,
    y: Any = None,
    *,
    given: Any = None,
    data: Any = None,
    counts: Any = None,
    by: Any = None,
    ordered: bool | None = None,
    clusters: Any = None,
    each: bool = False,
    pairs: bool = False,
    lags: Iterable[int] = (),
    p_value: bool = True,
    estimator: str | Sequence[str] = "auto",
    alphabet: Alphabet = None,
    prior: str = "archer",
    unit: str = "nats",
) -> Answers:
    """Estimate what x says of y: `information`, with its p-value, and `conditional-entropy`.

    Args:
        x: One observation for each draw, as `samples=` of `entropy`. So are `y` and `given`.
        data: A frame. `x`, `y`, `given`, `counts`, `by` and `clusters` then name its columns, and
            `"a@-1"` is column a one row earlier. A lazy frame is grouped by its own engine.
        counts: The draws that each row stands for. With no x and y, a contingency table.
        by: The columns that split `data` into samples.
        ordered: True for a series, and False for independent draws in any order.
        clusters: A label for each row. Draws may depend on each other within a cluster.
        each: Take the columns of x one at a time, and rank them. With no x, take all.
        pairs: Take every pair of the columns of x, or of `data`.
        lags: Take x earlier by each of these numbers of rows.
        p_value: False skips the test, which is slow for series and clusters.
        estimator: `auto`, `hernandez-samengo`, `sum-auto` or another of `ESTIMATORS`, or several.

    Raises:
        UndefinedEstimateError: No record has an estimate.
    """
    delays, roles = [operator.index(lag) for lag in lags], [x, y, given]
    if pairs and (each or y is not None or delays):
        raise TypeError("pairs=True takes no y, each or lags")
    if data is not None:
        columns, variables = _named(data, roles, each or pairs, [counts, by, clusters])
        is_lagged = bool(delays) or any(lag for role in variables for _, _, lag in role)
        keep = is_lagged or bool(ordered)
        groups = _rows.of_frame(data, columns, counts, listed(by), listed(clusters), keep)
    else:
        if by is not None:
            raise TypeError("by= names columns of data=")
        rows, variables = _unnamed(roles, counts, clusters, each or pairs)
        groups, is_lagged = {(): rows}, bool(delays)
    if not variables[0] or not (variables[1] or pairs):
        raise TypeError("give both x and y, or a contingency table as counts=")
    if is_lagged and ordered is False:
        raise TypeError("lags need a series, and ordered=False says that this is none")
    chosen = settings_of(estimator, alphabet, prior, unit)
    names, records = [_rows.name_of(key) for key in groups], []
    for place, rows in enumerate(groups.values()):
        parts = [[(name, rows.columns[i], lag) for i, name, lag in role] for role in variables]
        design = rows.design(True if is_lagged else ordered)
        found = _native.mutual(parts, design, chosen, (each, pairs, delays), p_value)
        records += [record | {"sample": label(names, place)} for record in found]
    return from_native(records, names if listed(by) else None)


def _named(
    data: Any, roles: list[Any], is_scan: bool, others: list[Any]
) -> tuple[list[Any], list[Role]]:
    from . import _frames

    names, asked = _frames.names(data), [listed(role) for role in roles]
    if is_scan and not asked[0]:
        taken = [name for other in others for name in listed(other)]
        asked[0] = [name for name in names if name not in taken]
    columns: list[Any] = []

    def variable(name: Any) -> tuple[int, str, int]:
        lagged = isinstance(name, str) and name not in names and re.fullmatch(r"(.*)@(-?\d+)", name)
        name, lag = (lagged[1], int(lagged[2])) if lagged else (name, 0)
        columns.extend([name] * (name not in columns))
        return columns.index(name), str(name), lag

    return columns, [[variable(name) for name in role] for role in asked]


def _unnamed(
    roles: list[Any], counts: Any, clusters: Any, is_scan: bool
) -> tuple[_rows.Rows, list[Role]]:
    from ._samples import lines

    if all(role is None for role in [*roles, clusters]) and counts is not None:
        return _rows.of_table(counts), [[(0, "rows", 0)], [(1, "columns", 0)], []]
    if any(isinstance(role, str) for role in roles):
        raise TypeError("x, y and given take one item for each draw; to name columns, give data=")
    columns: list[Any] = []
    variables: list[Role] = []
    for name, role in zip(("x", "y", "given"), roles, strict=True):
        parts = {} if role is None else {name: role}
        if parts and name == "x" and is_scan:
            own = list(lines(role, 0))
            labels = getattr(role, "column_names", getattr(role, "columns", range(len(own))))
            parts = dict(zip(map(str, labels), own, strict=True))
        variables.append([(len(columns) + i, text, 0) for i, text in enumerate(parts)])
        columns += parts.values()
    if not columns:
        raise TypeError("give both x and y, or a contingency table as counts=")
    return _rows.of_arrays(columns, counts, clusters), variables


def transfer_entropy(
    source: Any,
    target: Any,
    *,
    lag: int | Iterable[int] = 1,
    history: int = 1,
    clusters: Any = None,
    p_value: bool = True,
    unit: str = "nats",
) -> Answers:
    """Estimate what `source`, `lag` steps earlier, adds to the last `history` values of `target`.

    Several lags are scanned. Each cluster is a series of its own.
    """
    lags = [operator.index(one) for one in listed(lag)]
    if not lags or min(lags) < 0 or operator.index(history) < 0:
        raise ValueError("lag and history count steps into the past, from 0 up")
    rows = _rows.of_arrays([source, target], None, clusters)
    first, second = rows.columns
    is_scan = isinstance(lag, Iterable)
    past = [("target", second, -step) for step in range(1, history + 1)]
    roles = [[("source", first, 0 if is_scan else -lags[0])], [("target", second, 0)], past]
    chosen, scan = settings_of("auto", None, "archer", unit), (False, False, lags * is_scan)
    return from_native(_native.mutual(roles, rows.design(True), chosen, scan, p_value))


def entropy_rate(
    samples: Any, *, clusters: Any = None, bin: float | None = None, unit: str = "nats"
) -> Answers:
    """Estimate how much is new at each step of a series: `rate`, and each `conditional-entropy`.

    Args:
        samples: The draws in order. For the letters of a text, give `list(text)`.
        clusters: A label for each draw. Each cluster is a series of its own.
        bin: The seconds in a step, which adds the rate for each second.
    """
    if bin is not None and not 1e-100 < bin < 1e100:
        raise ValueError("bin is the seconds in a step, and must be above 0")
    rows = _rows.of_arrays([samples], None, clusters)
    return from_native(_native.rate(rows.columns[0], rows.design(True), bin, unit))
