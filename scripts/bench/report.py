"""The results of one run, and where it keeps its files."""

import math
import sys
from dataclasses import dataclass, field
from pathlib import Path

from measure import Run

HERE = Path(__file__).resolve().parent
WORK, BINARIES, OUT = map(Path, sys.argv[1:4])
COINCIDE = BINARIES / "coincide"


@dataclass
class Report:
    ratios: list[list[str]] = field(default_factory=list)
    errors: list[list[str]] = field(default_factory=list)
    sizes: list[list[str]] = field(default_factory=list)

    def ratio(
        self, task: str, ours: float, rival: str, theirs: float, target: float | None
    ) -> None:
        row = [task, shown(ours), rival, shown(theirs), f"{theirs / ours:.2f}"]
        if target is None:
            self.ratios.append([*row, "", ""])
        else:
            self.ratios.append(
                [*row, f"{target:g}", "met" if theirs >= target * ours else "missed"]
            )
        print(*self.ratios[-1], sep=" | ", file=sys.stderr)

    def size(self, task: str, measured: Run) -> None:
        self.sizes.append([task, shown(measured.seconds), f"{measured.megabytes:.0f}"])
        print(*self.sizes[-1], sep=" | ", file=sys.stderr)


def shown(seconds: float) -> str:
    scale, unit = (1e6, "µs") if seconds < 1e-3 else (1e3, "ms") if seconds < 1 else (1, "s")
    return f"{scale * seconds:.3g} {unit}"


def agree(ours: float, theirs: float, tolerance: float = 1e-10) -> None:
    if not math.isclose(ours, theirs, rel_tol=tolerance):
        sys.exit(f"the answers differ: {ours} here and {theirs} there")
