"""The base book's positions as xlsx, against CSV and against the released command."""

from benchmarks import measure
from benchmarks.bench import Bench
from benchmarks.measure import EXDATE, compare, heading, median
from benchmarks.workloads import DAY


def run(bench: Bench) -> None:
    folder = bench.subfolder("workbook")
    ledgers = {command: folder / f"{n}.db" for n, command in enumerate(filter(None, (EXDATE, bench.released)))}
    for command, db in ledgers.items():
        measure.run(command, "load", bench.files, "--db", db)
        measure.run(command, "close", "--through", DAY, "--db", db)

    def positions(command: str, ending: str) -> measure.Run:
        return measure.run(command, "positions", "--output", folder / f"out.{ending}", "--db", ledgers[command])

    rounds = [(positions(EXDATE, "xlsx"), positions(EXDATE, "csv")) for _ in range(min(bench.repeats, 3))]
    xlsx, csv = (median(each).seconds for each in zip(*rounds, strict=True))
    heading(f"A workbook of {len((folder / 'out.csv').read_bytes().splitlines()) - 1:,} positions")
    compare("xlsx / CSV", xlsx, csv)
    if bench.released:
        compare("xlsx / the released command's", xlsx, positions(bench.released, "xlsx").seconds, 1 / 3, 1 / 10)
