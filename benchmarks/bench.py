"""What the parts of one run share."""

import os
import shutil
import sys
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from benchmarks import measure, released, workloads
from benchmarks.measure import EXDATE, Run


@dataclass
class Bench:
    folder: Path
    scale: float
    repeats: int
    released_checkout: Path | None
    reports: Path

    def scaled(self, count: int, least: int = 1) -> int:
        return max(round(count * self.scale), least)

    def subfolder(self, name: str) -> Path:
        (self.folder / name).mkdir()
        return self.folder / name

    @cached_property
    def files(self) -> Path:
        """The base book's inputs."""
        return workloads.one_day(self.folder / "day", self.scale)

    @cached_property
    def tenfold_files(self) -> Path:
        return workloads.one_day(self.folder / "ten-days-in-one", 10 * self.scale)

    @cached_property
    def released(self) -> str | None:
        """The command of the earlier release, if its source can be had."""
        return released.command(self.subfolder("released"), self.released_checkout)

    def baseline(self, name: str, out: Path) -> Run:
        return measure.run(sys.executable, "-m", "benchmarks.baselines", name, self.files / "trades.csv", out)

    def floor(self) -> Run:
        (self.folder / "floor.db").unlink(missing_ok=True)
        return Run(float(self.baseline("floor", self.folder / "floor.db").output), 0)

    def step(self, step: str, db: object, files: Path | None = None, command: str = EXDATE) -> Run:
        """`load`, `close`, `rebuild` or `verify` of the base book."""
        words = {"load": (files or self.files,), "close": ("--through", workloads.DAY)}.get(step, ())
        return measure.run(command, step, *words, "--db", db)

    def copy(self, db: Path, name: str = "copy.db") -> Path:
        copy = Path(shutil.copy(db, self.folder / name))
        with copy.open("rb+") as file:  # or the command's own sync would pay for this copy
            os.fsync(file.fileno())
        return copy
