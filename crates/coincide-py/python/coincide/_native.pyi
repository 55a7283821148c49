from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

__all__ = [
    "OPENING",
    "VERSION",
    "Sample",
    "Settings",
    "compare",
    "diversity",
    "draw",
    "estimators",
    "fields",
    "intervals",
    "mutual",
    "rate",
    "read",
    "run",
    "tail",
]

_Five: TypeAlias = tuple[float, float, float, float, float]
_Parameters: TypeAlias = tuple[float | None, float, float | None, float, float]
_Outcome: TypeAlias = tuple[dict[str, Any], _Parameters | None, bytes]
_Codes: TypeAlias = tuple[NDArray[np.uint64], NDArray[np.bool_]]
_Design: TypeAlias = tuple[NDArray[np.uint64] | None, NDArray[np.uint64] | None, bool | None]
_Settings: TypeAlias = tuple[Sequence[str], str | None, str, str]
_Records: TypeAlias = list[dict[str, Any]]

OPENING: int
VERSION: str

@final
class Sample:
    @staticmethod
    def from_pairs(pairs: Sequence[tuple[int, int]]) -> Sample: ...
    @staticmethod
    def from_ints(counts: Iterable[object]) -> Sample | None: ...
    @staticmethod
    def from_counts(counts: NDArray[np.uint64]) -> Sample: ...
    @staticmethod
    def from_rows(counts: NDArray[np.uint64], bounds: Sequence[int]) -> list[Sample]: ...
    @staticmethod
    def from_integers(draws: NDArray[np.uint64]) -> Sample: ...
    @staticmethod
    def from_series(draws: NDArray[np.uint64]) -> Sample: ...
    @staticmethod
    def from_clusters(
        clusters: NDArray[np.uint64], states: NDArray[np.uint64], counts: NDArray[np.uint64]
    ) -> Sample: ...
    @staticmethod
    def from_cells(cells: Sequence[Sequence[int]]) -> Sample: ...
    def watched(self, opening: NDArray[np.uint64]) -> Sample: ...
    def design(self) -> bytes: ...
    def with_design(self, design: bytes) -> Sample: ...
    def pairs(self) -> list[tuple[int, int]]: ...
    def statistics(self) -> _Five: ...

@final
class Settings:
    def __new__(cls, estimator: str, alphabet: str | None, prior: str, unit: str) -> Settings: ...
    def names(self) -> tuple[str, str]: ...
    def estimate(self, sample: Sample) -> _Outcome: ...
    def estimate_all(self, samples: Sequence[Sample]) -> list[_Outcome]: ...
    def estimate_from_statistics(self, five: _Five) -> _Outcome: ...
    def explain(self, name: str, sample: Sample) -> tuple[str, str, bytes]: ...

def draw(
    discount: float, concentration: float, seed: int, states: NDArray[np.uint64]
) -> tuple[float, NDArray[np.float64]]: ...
def estimators() -> list[str]: ...
def fields() -> list[str]: ...
def intervals(spreads: Sequence[bytes], level: float, unit: str) -> list[tuple[float, float]]: ...
def read(
    paths: Sequence[str], flags: Sequence[tuple[str, Sequence[str]]]
) -> tuple[list[str], list[tuple[str, Sample, list[str]]]]: ...
def run(arguments: Sequence[str]) -> int: ...
def tail(five: _Five) -> tuple[str, float, float, float, float]: ...
def mutual(
    roles: Sequence[Sequence[tuple[str, _Codes, int]]],
    design: _Design,
    settings: _Settings,
    scan: tuple[bool, bool, Sequence[int]],
    has_test: bool,
) -> _Records: ...
def compare(
    samples: Sequence[tuple[str, tuple[_Codes, _Design] | Sample]],
    other: int | None,
    settings: _Settings,
) -> _Records: ...
def diversity(
    samples: Sequence[tuple[str, Sample]],
    methods: Sequence[str],
    orders: Sequence[float],
    depths: Sequence[str],
) -> _Records: ...
def rate(codes: _Codes, design: _Design, step: float | None, unit: str) -> _Records: ...
