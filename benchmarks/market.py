"""HKEX's daily report: loading it, closing its day and reconciling against it."""

import csv
import datetime as dt
import io
import sqlite3
import zipfile
from collections.abc import Sequence
from contextlib import closing
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from benchmarks.bench import Bench
from benchmarks.made_up_market import CLASSES, Market
from benchmarks.measure import compare, exdate, heading, medians, report, seconds, show
from benchmarks.workloads import write
from exdate import Ledger
from exdate.adapters.files.inputs import read_inputs
from exdate.domain.inputs.contents import OptionReport
from exdate.domain.market.calendar import Calendar
from exdate.projections.books.hkex_calendar import hkex_year

DAYS, DAYS_TIMED = 400, 5
HELD = 10  # a participant holds one in so many of the series that have open interest


class MarketDay(NamedTuple):
    """Seconds."""

    load: float
    close: float
    reconcile: float
    whole: float
    floor: float


def real_days(bench: Bench) -> None:
    """Each pair of consecutive days in the folder of reports."""
    reports = [read_inputs([file]).option_reports[0] for file in sorted(bench.reports.glob("dqe*.zip"))]
    pairs = [(one, other) for one, other in pairwise(reports) if Calendar(hkex_year).next(one.date) == other.date]
    if not pairs:
        print(f"\n{bench.reports} has no two consecutive reports of HKEX's; give a folder with --reports.")
        return
    heading("A market day of HKEX's own, in Python")
    folder = bench.subfolder("real-days")
    for pair in pairs:
        opening, rounds = _participant(folder, pair), []
        for n in range(bench.repeats):
            with Ledger(db := folder / f"{pair[0].date}-{n}.db") as ledger:
                ledger.load(*opening)
                first, size = market_day(bench, ledger, pair[0].date, Path(pair[0].file)), db.stat().st_size
                rounds.append((first, market_day(bench, ledger, pair[1].date, Path(pair[1].file))))
        first_day, next_day = (MarketDay(*medians(each)) for each in zip(*rounds, strict=True))
        series = sum(map(len, pair[1].classes.values()))
        _show_day(f"{pair[0].date}, a ledger's first, which lists every series", first_day)
        _show_day(f"{pair[1].date}, of {series:,} series", next_day)
        grown = db.stat().st_size - size
        report("bytes stored for a series and day", f"{grown:,} / {series:,}", grown / series, 100, 50)


def history(bench: Bench) -> None:
    """Made-up reports: all but the last few in one command, and then late days against early ones."""
    folder, count = bench.subfolder("history"), bench.scaled(DAYS, least=2 * DAYS_TIMED)
    market = Market(folder, bench.scaled(CLASSES, least=2))
    days = [market.next_day() for _ in range(count + DAYS_TIMED)]
    heading(f"{count} made-up market days, of {sum(day.series for day in days) // len(days):,} series on average")
    early, late = folder / "early.db", folder / "late.db"
    for db, past in ((early, days[:DAYS_TIMED]), (late, days[:count])):
        exdate(db, "load", market.contracts(), *(file for day in past for file in day.dealings))
        loaded = exdate(db, "load", *(day.report for day in past))
        closed = exdate(db, "close", "--through", past[-1].date)
    size, series = late.stat().st_size, sum(day.series for day in days[:count])
    report(f"peak GB to load {count} reports in one command", f"{loaded.peak_mb} MB", loaded.peak_mb / 1000, 0.5, 0.3)
    report("bytes stored for a series and day", f"{size:,} / {series:,}", size / series, 100, 50)

    rounds = []
    for _ in range(min(bench.repeats, 3)):
        with Ledger(bench.copy(early, "early.db")) as young, Ledger(bench.copy(late, "late.db")) as old:
            for pair in zip(days[DAYS_TIMED : 2 * DAYS_TIMED], days[count:], strict=True):
                turns = zip((young, old), pair, strict=True)
                rounds.append([market_day(bench, ledger, day.date, day.report, day.dealings) for ledger, day in turns])
    first, last = (MarketDay(*medians(each)) for each in zip(*rounds, strict=True))
    _show_day(f"days {DAYS_TIMED + 1} to {2 * DAYS_TIMED}, with trades and closes", first)
    _show_day(f"days {count + 1} to {count + DAYS_TIMED}", last)
    compare("a late day / an early day", last.whole, first.whole, 1.2, 1)
    rebuilt, verified = exdate(late, "rebuild"), exdate(late, "verify")
    for what, run in (("load", loaded), ("close", closed), ("rebuild", rebuilt), ("verify", verified)):
        compare(f"{what} of all {count} days ({run.peak_mb} MB) / their floors", run.seconds, count * last.floor)


def market_day(bench: Bench, ledger: Ledger, day: dt.date, file: Path, dealings: Sequence[Path] = ()) -> MarketDay:
    load, close = seconds(lambda: ledger.load(file, *dealings)), seconds(lambda: ledger.close(day))
    reconcile = seconds(lambda: ledger.reconcile(file))
    return MarketDay(load, close, reconcile, whole=load + close + reconcile, floor=floor(file, bench.folder))


def floor(file: Path, folder: Path) -> float:
    """Unzipping the report, `csv.reader`, and one `executemany` into a table without a key, with its commit."""
    (folder / "bare.db").unlink(missing_ok=True)
    with closing(sqlite3.connect(folder / "bare.db")) as bare:
        bare.execute("CREATE TABLE series (a, b, c, d, e, f, g, h, i, j, k, l)")

        def insert() -> None:
            with zipfile.ZipFile(file) as archive:
                lines = csv.reader(io.StringIO(archive.read(archive.namelist()[0]).decode(errors="replace")))
            rows = (row for row in lines if len(row) == 12 and row[2] in ("C", "P"))
            bare.executemany("INSERT INTO series VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", rows)
            bare.commit()

        return seconds(insert)


def _show_day(what: str, day: MarketDay) -> None:
    compare(f"{what} / floor", day.whole, day.floor, 10, 5)
    show("its load, close and reconcile", f"{day.load:.2f} s, {day.close:.2f} s, {day.reconcile:.2f} s")


def _participant(folder: Path, reports: Sequence[OptionReport]) -> list[Path]:
    """Every class is declared, with a made-up size, so that every series is taken."""
    first, stocks = reports[0], {code: each.stocks.get(code, "99999") for each in reports for code in each.classes}
    contracts = (f"{code},option,{stock},1000" for code, stock in stocks.items())
    lasting = {name for each in reports[-1].classes.values() for name in each.names()}
    held = [
        row.series for rows in first.classes.values() for row in rows if row.open_interest and row.series in lasting
    ]
    positions = (f"{first.date},C{n % 50},{name},1,0" for n, name in enumerate(held[::HELD]))
    return [
        write(folder / "contracts.csv", "code,product,underlying,size", contracts),
        write(folder / "positions.csv", "date,account,series,long,short", positions),
    ]
