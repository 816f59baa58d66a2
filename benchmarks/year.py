"""A year of trades, corporate actions and corrections: what a late day costs against an early one."""

import shutil
from collections.abc import Callable
from pathlib import Path

from benchmarks.bench import Bench
from benchmarks.measure import compare, exdate, heading, median, medians
from benchmarks.workloads import DAYS_A_CORRECTION, DAYS_AN_ACTION, TRADES, YEAR_DAYS, YEAR_TRADES, Year
from exdate import Ledger

EARLY = 10


def run(bench: Bench) -> None:
    folder, late = bench.subfolder("year"), bench.scaled(YEAR_DAYS, least=3 * DAYS_AN_ACTION)
    year, db = Year(folder, late, bench.scale), folder / "year.db"
    unclosed = {late: folder / "late.db", EARLY: folder / "early.db"}  # with that day loaded
    with Ledger(db) as ledger:
        ledger.load(folder / "standing")
        for n, day in enumerate(year.days):
            ledger.load(year.inputs(n))
            if n % DAYS_A_CORRECTION == 5:
                ledger.load(year.late_trade(n, back=3), correction=True, reason="late")
                ledger.cancel(f"T{n - 2:03}-0000", reason="given up")
            if n + 1 in unclosed:
                shutil.copy(db, unclosed[n + 1])
            ledger.close(day)
        held = [len(ledger.positions(as_of=year.days[n - 1])) for n in unclosed]
    heading(f"Day {late} against day {EARLY}, with {held[0]:,} and {held[1]:,} open positions")
    mend = ("--correction", "--reason", "late")
    commands: dict[str, Callable[[int], tuple[object, ...]]] = {
        "close": lambda n: ("close", "--through", year.days[n]),
        "load of one more trade": lambda n: ("load", year.late_trade(n, 0, "M")),
        "correction three days back": lambda n: ("load", year.late_trade(n, 3, "N"), *mend),
    }
    for what, words in commands.items():
        rounds = [
            [exdate(bench.copy(each), *words(n - 1)).seconds for n, each in unclosed.items()]
            for _ in range(bench.repeats)
        ]
        compare(what, *medians(rounds), *((1.2, 1) if what == "close" else ()))
    _whole_year(bench, year, db)


def _whole_year(bench: Bench, year: Year, db: Path) -> None:
    floors = len(year.days) * YEAR_TRADES / TRADES
    floor = median(bench.floor() for _ in range(bench.repeats)).seconds * floors
    rebuild = exdate(db, "rebuild").seconds
    compare("rebuild of the year / floor for as many trades", rebuild, floor)
    compare("verify of the year / floor for as many trades", exdate(db, "verify").seconds, floor)
    for number, what in ((0, "the first action, a dividend"), (1, "the second, a spin-off")):
        words = ("load", year.other_terms(number), "--restate", "--reason", "mistyped")
        restate = median(exdate(bench.copy(db), *words) for _ in range(min(bench.repeats, 3))).seconds
        compare(f"restating {what} / rebuild", restate, rebuild, 1 / 5)
