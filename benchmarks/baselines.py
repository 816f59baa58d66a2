"""What exdate is measured against. Each runs as a process of its own: python -m benchmarks.baselines NAME CSV OUT."""

import csv
import sqlite3
import sys
import time
from decimal import Decimal
from pathlib import Path


def rows_of(path: Path) -> list[list[str]]:
    with path.open(newline="") as file:
        return list(csv.reader(file))[1:]


def floor(trades: Path, out: Path) -> None:
    """Prints the seconds of the insert and its commit alone: no start-up, and no reading of the file."""
    rows, database = rows_of(trades), sqlite3.connect(out)
    database.execute("CREATE TABLE trades (id TEXT PRIMARY KEY, b, c, d, e, f, g, h, i, j, k)")
    began = time.perf_counter()
    database.executemany("INSERT INTO trades VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", rows)
    database.commit()
    print(time.perf_counter() - began)


def stock_eventsourcing(trades: Path, out: Path) -> None:
    """One event a trade, and 5,000 events a transaction."""
    from eventsourcing.application import Application

    from benchmarks.stock_book import Book

    ledger = Application({"PERSISTENCE_MODULE": "eventsourcing_sqlalchemy", "SQLALCHEMY_URL": f"sqlite:///{out}"})
    book = Book()
    for n, (key, date, account, code, expiry, _, _, side, quantity, price, _) in enumerate(rows_of(trades), 1):
        book.book(key, date, account, f"{code} {expiry}", int(quantity) * (1 if side == "buy" else -1), Decimal(price))
        if n % 5_000 == 0:
            ledger.save(book)
    ledger.save(book)


def write_beancount(trades: Path, out: Path) -> None:
    rows = rows_of(trades)
    with out.open("w") as file:
        file.writelines(f"2019-01-01 open Assets:{name}\n" for name in ("Clearing", *{row[2] for row in rows}))
        for key, date, account, code, expiry, _, _, side, quantity, price, _ in rows:
            signed = f"{'' if side == 'buy' else '-'}{quantity}"
            file.write(
                f'{date} * "{key}"\n  Assets:{account} {signed} {code}{expiry} @ {price} HKD\n  Assets:Clearing\n'
            )


def beancount(_: Path, ledger: Path) -> None:
    from beancount import loader

    loader.initialize(use_cache=False)
    _, errors, _ = loader.load_file(str(ledger))
    assert not errors, errors[0]


if __name__ == "__main__":
    globals()[sys.argv[1]](Path(sys.argv[2]), Path(sys.argv[3]))
