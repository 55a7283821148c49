"""Seeded inputs for the benchmarks, written once into a folder and then reused."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

STATES = 1_000_000
CHUNK = 1_000_000


def zipf_ranks(draws: int, states: int = STATES) -> Iterator[NDArray[np.intp]]:
    """Ranks from 0 with probability 1 / (rank + 1), a chunk at a time."""
    cumulative = np.cumsum(1 / np.arange(1, states + 1))
    generator = np.random.default_rng(1)
    for done in range(0, draws, CHUNK):
        uniform = generator.random(min(CHUNK, draws - done))
        yield np.searchsorted(cumulative, uniform * cumulative[-1])


def written(path: Path, chunks: Iterator[bytes]) -> Path:
    if not path.exists():
        partial = path.with_suffix(".partial")
        with partial.open("wb") as file:
            file.writelines(chunks)
        partial.rename(path)
    return path


def tokens(folder: Path, lines: int) -> Path:
    """One token a line, each of 5 to 12 letters."""

    def chunks() -> Iterator[bytes]:
        generator = np.random.default_rng(2)
        letters = generator.integers(ord("a"), ord("z") + 1, (STATES, 12), dtype=np.uint8)
        words = [bytes(row[: 5 + rank % 8]) + b"\n" for rank, row in enumerate(letters)]
        for ranks in zipf_ranks(lines):
            yield b"".join([words[rank] for rank in ranks.tolist()])

    return written(folder / f"tokens_{lines}.txt", chunks())


def integers(folder: Path, draws: int, *, scattered: bool) -> Path:
    """The ranks themselves, or a random 64-bit value for each."""
    values = np.arange(STATES, dtype=np.uint64)
    if scattered:
        values = np.random.default_rng(3).integers(0, 2**64, STATES, dtype=np.uint64)
    chunks = (values[ranks].astype("<u8").tobytes() for ranks in zipf_ranks(draws))
    return written(folder / f"integers_{draws}_{int(scattered)}.bin", chunks)


def many_samples(folder: Path, samples: int) -> Path:
    """The fingerprints of samples of 300 draws, as `sample,count,states`."""

    def chunks() -> Iterator[bytes]:
        yield b"sample,count,states\n"
        ranks = np.concatenate(list(zipf_ranks(300 * samples, 10_000))).reshape(samples, 300)
        for index, row in enumerate(ranks):
            pairs = np.unique(np.unique(row, return_counts=True)[1], return_counts=True)
            yield "".join(f"s{index},{m},{f}\n" for m, f in zip(*pairs, strict=True)).encode()

    return written(folder / f"samples_{samples}.csv", chunks())
