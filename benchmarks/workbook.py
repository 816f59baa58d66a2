"""The base book's positions as xlsx, against CSV and against the released command."""

import os
from pathlib import Path
from typing import Protocol

from benchmarks import measure
from benchmarks.measure import EXDATE, compare, heading, median
from benchmarks.workloads import DAY

REPEATS = 3
RELEASED = os.environ.get("EXDATE_RELEASED")  # that release's command, where it is installed


class Bench(Protocol):
    folder: Path
    files: Path


def run(bench: Bench) -> None:
    folder = bench.folder / "workbook"
    folder.mkdir()
    ledgers = {command: folder / f"{n}.db" for n, command in enumerate(filter(None, (EXDATE, RELEASED)))}
    for command, db in ledgers.items():
        measure.run(command, "load", bench.files, "--db", db)
        measure.run(command, "close", "--through", DAY, "--db", db)

    def positions(command: str, ending: str) -> measure.Run:
        return measure.run(command, "positions", "--output", folder / f"out.{ending}", "--db", ledgers[command])

    rounds = [(positions(EXDATE, "xlsx"), positions(EXDATE, "csv")) for _ in range(REPEATS)]
    xlsx, csv = (median(each).seconds for each in zip(*rounds, strict=True))
    heading(f"A workbook of {len((folder / 'out.csv').read_bytes().splitlines()) - 1:,} positions")
    compare("xlsx / CSV", xlsx, csv)
    if RELEASED:
        compare("xlsx / the released command's", xlsx, positions(RELEASED, "xlsx").seconds, 1 / 3, 1 / 10)
