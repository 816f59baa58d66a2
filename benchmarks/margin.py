"""Margin: the whole book, one account live and before a trade, the risk parameter file, and the model."""

import datetime as dt
import math
import shutil
import sqlite3
import statistics
from collections.abc import Iterator
from contextlib import ExitStack, closing
from pathlib import Path

from benchmarks import measure
from benchmarks.bench import Bench
from benchmarks.measure import answer_time, compare, exdate, heading, medians, seconds, served, show
from benchmarks.workloads import ACCOUNTS, DAY, NEXT_DAY, account, some_accounts, write
from exdate import Ledger

CLASSES, STRIKES, MONTHS = 100, 30, ("2019-03", "2019-04", "2019-05", "2019-06", "2019-09", "2019-12", "2020-03")


def run(bench: Bench) -> None:
    folder = bench.subfolder("margin")
    heading("Margin")
    base = _book(bench, folder / "base.db", bench.files)
    whole_book(bench, base)
    one_account(bench, base, _book(bench, folder / "tenfold.db", bench.tenfold_files))
    risk_file(bench, folder)
    model(bench, folder)


def whole_book(bench: Bench, db: Path) -> None:
    words = ("margin", "--format", "csv", "--output", db.with_suffix(".csv"))
    rounds = [(exdate(db, *words).seconds, bench.floor().seconds) for _ in range(min(bench.repeats, 3))]
    compare("whole-book margin / the trades' floor", *medians(rounds), 5, 2)


def one_account(bench: Bench, base: Path, tenfold: Path) -> None:
    """With a second day of as many trades loaded and still open."""
    for db, files in ((base, bench.files), (tenfold, bench.tenfold_files)):
        trades = (files / "trades.csv").read_text().replace(f",{DAY},", f",{NEXT_DAY},")
        (db.parent / "open.csv").write_text(trades.replace("\nT", "\nU"))
        exdate(db, "load", db.parent / "open.csv")
    with ExitStack() as servers:
        small, large = (servers.enter_context(served(db)) for db in (base, tenfold))

        def times(name: str) -> list[float]:
            proposed = [{"account": name, "series": "AAS 2019-06", "side": "buy", "quantity": 5}]
            asked = [(f"positions?account={name}", None), (f"margin?account={name}&live=true", None)]
            asked += [(f"margin?account={name}", proposed)]
            return [answer_time(client, path, body) for client in (small, large) for path, body in asked]

        positions, live, what_if, _, large_live, large_what_if = medians(
            map(times, some_accounts(bench.scaled(ACCOUNTS)))
        )
        first = []
        for n in range(5):
            trade = {"id": f"V{n}", "date": NEXT_DAY, "account": account(n), "series": "AAS 2019-06", "side": "buy"}
            for db in (base, tenfold):
                with Ledger(db) as ledger:
                    ledger.load([trade | {"quantity": 1, "price": 50}])
            first.append(times(account(n)))
    for what, ours, larger in (("live", live, large_live), ("what-if", what_if, large_what_if)):
        compare(f"one account's {what} margin / its positions, by HTTP", ours, positions, 3)
        compare(f"one account's {what} margin, ten times the book / the base book", larger, ours, 1.2, 1)
    positions, live, _, _, large_live, _ = medians(first)
    compare("the first live margin after a load / positions", live, positions)
    compare("the first live margin after a load, ten times the book / the base book", large_live, live)


def risk_file(bench: Bench, folder: Path) -> None:
    classes = bench.scaled(CLASSES)
    contracts = _option_contracts(folder, classes)
    rows = [
        [code, month, right, strike, *range(-800, 800, 100), 5000, 250_000, 150]
        for code, month, right, strike in _series(classes)
    ]
    lines = []
    for n, (code, month, right, strike, *losses, delta, volatility, price) in enumerate(rows):
        if n % (len(rows) // classes) == 0:
            lines += [
                f"2 SEO {code:6}0HKDHPY   {code:10}OOP0+",
                f"C {code:6}1001020000600",
                f"4 {code:60}0000200100100100",
            ]
        key = f"SEO{code:10}{code:10}OOP{right}{'':9}{month.replace('-', ''):9}{strike * 100:07}"
        signed = [f"{abs(loss + n % 97):05}{'-' if loss < 0 else '+'}" for loss in losses]
        lines += [f"81{key}{''.join(signed[:9])}", f"82{key}{''.join(signed[9:])}{delta:05}+{volatility:08}{price:07}+"]
    file = write(folder / "rpf.lis", "0 HKEX  20190304SF 2359201903042359U2", lines)

    def insert(n: int) -> float:
        with closing(sqlite3.connect(folder / f"bare-{n}.db")) as bare:
            columns = ", ".join(f"c{each}" for each in range(len(rows[0])))
            bare.execute(f"CREATE TABLE arrays ({columns}, PRIMARY KEY (c0, c1, c2, c3))")
            values = ", ".join("?" * len(rows[0]))
            return seconds(lambda: (bare.executemany(f"INSERT INTO arrays VALUES ({values})", rows), bare.commit()))

    rounds = []
    for n in range(min(bench.repeats, 3)):
        with Ledger(folder / f"risk-{n}.db") as ledger:
            ledger.load(contracts)
            shutil.copy(folder / f"risk-{n}.db", folder / f"command-{n}.db")
            rounds.append(
                (
                    seconds(lambda: ledger.load(file)),
                    exdate(folder / f"command-{n}.db", "load", file).seconds,
                    insert(n),
                )
            )
    python, command, bare = medians(rounds)
    compare(f"load a risk file of {len(rows):,} series, in Python / a bare insert", python, bare, 10)
    compare("the same, as a whole command", command, bare, 10)


def model(bench: Bench, folder: Path) -> None:
    """Every series of a market is short in some account, and every class has a dividend to find."""
    files = folder / "modelled"
    files.mkdir()
    classes = bench.scaled(CLASSES)
    _option_contracts(files, classes)
    listed = [each for each in _series(classes) if 38 <= each[3] < 62]
    names = [",".join(map(str, each)) for each in listed]
    held = (f"{DAY},{account(n // 40)},{name},0,1" for n, name in enumerate(names))
    write(files / "held.csv", "date,account,code,expiry,right,strike,long,short", held)
    prices = (f"{DAY},{name},{_premium(*each[1:]):.2f}" for name, each in zip(names, listed, strict=True))
    write(files / "prices.csv", "date,code,expiry,right,strike,settlement_price", prices)
    write(
        files / "volatilities.csv", "date,code,expiry,right,strike,volatility", (f"{DAY},{name},25" for name in names)
    )
    write(files / "shares.csv", "date,stock,close", (f"{DAY},{n + 1},50" for n in range(classes)))
    rates = (f"{DAY},{_code(n)},8,6,600,200,1.5" for n in range(classes))
    write(
        files / "rates.csv",
        "date,code,price_scan,volatility_scan,spread_rate,short_option_minimum,interest_rate",
        rates,
    )
    taken = []
    for n, command in enumerate(filter(None, (measure.EXDATE, bench.released))):
        db = ("--db", folder / f"modelled-{n}.db")
        measure.run(command, "load", files, *db)
        measure.run(command, "close", "--through", DAY, *db)
        words = ("margin", "--format", "csv", "--output", folder / "modelled.csv")
        taken.append(
            statistics.median(
                measure.run(command, *words, *db).seconds for _ in range(1 if n else min(bench.repeats, 3))
            )
        )
    if bench.released:
        compare(f"modelled margin of {len(names):,} series / the released command's", *taken, 1 / 10, 1 / 30)
    else:
        show(f"modelled margin of {len(names):,} series", f"{taken[0]:.2f} s")


def _book(bench: Bench, db: Path, files: Path) -> Path:
    for step in ("load", "close"):
        bench.step(step, db, files)
    return db


def _code(n: int) -> str:
    return f"R{n:02}"


def _option_contracts(folder: Path, classes: int) -> Path:
    rows = (f"{_code(n)},option,{n + 1},1000" for n in range(classes))
    return write(folder / "contracts.csv", "code,product,underlying,size", rows)


def _series(classes: int) -> Iterator[tuple[str, str, str, int]]:
    strikes = range(50 - STRIKES // 2, 50 + STRIKES // 2)
    return ((_code(n), m, right, k) for n in range(classes) for m in MONTHS for right in "CP" for k in strikes)


def _premium(month: str, right: str, strike: int) -> float:
    """Black-Scholes at 25%, on a share of 50 that goes ex 1.50 in May."""
    years = (dt.date.fromisoformat(f"{month}-28") - dt.date.fromisoformat(DAY)).days / 365
    share, spread, side = 50 - 1.5 * (month >= "2019-05"), 0.25 * years**0.5, 1 if right == "C" else -1
    d1, normal = math.log(share / strike) / spread + spread / 2, statistics.NormalDist().cdf
    return max(side * (share * normal(side * d1) - strike * normal(side * (d1 - spread))), 0.01)
