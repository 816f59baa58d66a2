"""Whole commands on a small ledger, where starting is nearly all of the work."""

import shutil
import sys

from benchmarks import measure
from benchmarks.bench import Bench
from benchmarks.measure import EXDATE, ROOT, Run, compare, exdate, heading, median
from benchmarks.workloads import write

DEMO = ROOT / "examples" / "ck-hutchison-2015"
CLOSED, OPEN = "2015-06-03", "2015-06-04"


def run(bench: Bench) -> None:
    heading("Start-up, against importing eventsourcing_sqlalchemy")
    folder = bench.subfolder("start-up")
    base, db = folder / "base.db", folder / "copy.db"
    exdate(base, "load", DEMO / "input", DEMO / "margin-rates.csv")
    exdate(base, "close", "--through", CLOSED)
    trade = write(
        folder / "trade.csv", "id,date,account,series,side,quantity,price", [f"Z,{OPEN},C1001,CKJU5,buy,1,92"]
    )
    # The words, then the reach and the aim.
    commands: dict[str, tuple[tuple[object, ...], float, float]] = {
        **{name: ((name,), 1.5, 0) for name in ("positions", "cash", "margin")},
        "load of one trade": (("load", trade), 1.5, 1.2),
        "close of one day": (("close", "--through", OPEN), 1.5, 1.2),
    }

    def one_round() -> list[Run]:
        runs = [measure.run(sys.executable, "-c", "import eventsourcing_sqlalchemy"), measure.run(EXDATE, "--help")]
        return runs + [exdate(shutil.copy(base, db), *words) for words, _, _ in commands.values()]

    imported, helped, *timed = (
        median(each).seconds for each in zip(*(one_round() for _ in range(2 * bench.repeats)), strict=True)
    )
    compare("exdate --help", helped, imported, 0.5)
    for (what, (_, reach, aim)), seconds in zip(commands.items(), timed, strict=True):
        compare(f"{what} on the demo", seconds, imported, reach, aim)
