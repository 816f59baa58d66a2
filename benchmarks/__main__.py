"""Runs the parts that are named, or all of them. Each figure is a ratio of two things timed in the same run."""

import argparse
import os
import platform
import sqlite3
import sys
import tempfile
from pathlib import Path

from benchmarks import circulars, doubts, margin, market, measure, rivals, start_up, tenfold, trades, workbook, year
from benchmarks.bench import Bench
from benchmarks.released import COMMIT, SOURCES

PARTS = {
    "day": trades.on_sqlite,
    "released": trades.against_the_release,
    "postgresql": trades.on_postgresql,
    "rivals": rivals.run,
    "tenfold": tenfold.run,
    "year": year.run,
    "market": market.real_days,
    "history": market.history,
    "doubts": doubts.run,
    "margin": margin.run,
    "workbook": workbook.run,
    "circulars": circulars.drafting,
    "start": start_up.run,
}


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--scale", type=float, default=1, help="of the trades, accounts, classes and days; try 0.1")
    parser.add_argument("--repeats", type=int, default=5, help="rounds, of which the median is shown")
    parser.add_argument("--released", type=Path, help=f"a checkout of commit {COMMIT}; by default it is taken from git")
    reports = os.environ.get("EXDATE_HKEX_REPORTS", measure.ROOT.parent / "shared" / "market")
    parser.add_argument("--reports", type=Path, default=reports, help="a folder of HKEX's daily reports, dqe*.zip")
    given = parser.parse_args()
    if unknown := [part for part in given.parts if part not in PARTS]:
        parser.error(f"{unknown[0]} is none of {', '.join(PARTS)}")
    if not (given.scale >= 0.01 and given.repeats >= 1):
        parser.error("the scale must be 0.01 or more, and the repeats 1 or more")

    print(f"Python {platform.python_version()}, SQLite {sqlite3.sqlite_version}, {os.cpu_count()} cores")
    # An installed package has its bytecode, and a checkout may not.
    measure.run(sys.executable, "-m", "compileall", "-q", *SOURCES)
    with tempfile.TemporaryDirectory(prefix="exdate-bench-") as folder:
        os.environ["EXDATE_STATE"] = folder  # or `verify` would keep its results in the home folder
        bench = Bench(Path(folder), given.scale, given.repeats, given.released, given.reports)
        for part in dict.fromkeys(given.parts or PARTS):
            PARTS[part](bench)


if __name__ == "__main__":
    main()
