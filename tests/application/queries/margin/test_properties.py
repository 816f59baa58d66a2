"""Live and what-if reports equal those after the same trades are loaded and closed, through any corporate action."""

import os
import random
from decimal import Decimal
from itertools import product

import pytest

from tests.domain.margin.made_up_risk import linear, risk_file
from tests.support.books import HEADERS, Books, name_of
from tests.support.random_books import DAYS, RandomBook

RATES = "2019-03-01,AAA,6000,1200\n2019-03-01,BBB,7000,900\n2019-03-01,CCC,5000,800"
OPTION_RATES = "date,code,price_scan,volatility_scan,spread_rate,short_option_minimum\n" + "\n".join(
    f"2019-03-01,{code},9,4,100,200" for code in ("AAA", "BBB", "CCC")
)
CHARGES = "date,product,charge,on,rate\n2019-03-01,future,levy,trade,0.10\n2019-03-01,future,fee,settlement,2"
REPORTS = ("margin", "calls", "limits")


def reports(books, names=REPORTS, **query):
    """Without a what-if's own columns, and without its rows for what is no longer held."""
    found = {name: getattr(books, name)(**query) for name in names}
    held = {"margin": lambda row: row.outright is not None or row.scan_risk is not None or row.missing}
    held["limits"] = lambda row: row.contracts
    held["calls"] = lambda row: row.cash or row.margin or row.missing
    return {
        name: [row[: -2 if name in REPORTS else None] for row in rows if held.get(name, bool)(row)]
        for name, rows in found.items()
    }


def risk_inputs(rng, books, day, trades):
    """HKEX's file on some days, and rates, prices and volatilities for the model on the others."""
    names = sorted({*map(name_of, books.series()), *(trade.split(",")[3] for trade in trades)})
    options = [name for name in names if name.count(" ") > 1]
    if day == DAYS[0] or rng.random() < 0.5:
        arrays = {name: (linear(rng.randrange(3000, 9000, 30)), 1, 50) for name in (*names, "ZZZ 2019-06")}
        for name in options:
            arrays[name] = ([rng.randint(-999, 999) for _ in range(16)], Decimal(rng.randint(-99, 99)) / 100, 2)
        return {"risk": risk_file(day, arrays)}
    return {
        "rates": RATES.replace("2019-03-01", str(day)),
        "premiums": "\n".join([HEADERS["prices"], *(f"{day},{name},{rng.randint(1, 5)}" for name in options)]),
        "volatilities": "\n".join(["date,series,volatility", *(f"{day},{n},{rng.randint(20, 40)}" for n in options)]),
    }


@pytest.mark.parametrize("seed", range(int(os.environ.get("EXDATE_SEEDS", 1))))
def test_live_and_what_if_equal_the_close_that_follows(books, tmp_path, seed):
    book, rng = RandomBook(seed), random.Random(seed)
    standing = book.standing | {"rates": RATES, "option_rates": OPTION_RATES, "levies": CHARGES}
    standing["contracts"] += "\nCCC,future,00900,500\nCCC,option,00900,500"
    unclosed = Books(tmp_path / "unclosed.db", tmp_path)
    for each in (books, unclosed):
        each.given(**standing)
    for day in DAYS:
        book._prices(day)
        book._dealings(books, day)
        tables = book.tables(book.rows[day])
        trades, account = tables.pop("trades", ""), rng.choice(["H", "N1", "O", "L", "W"])
        tables |= risk_inputs(rng, books, day, trades.splitlines())
        books.given(**tables)
        asked = []
        if trades:
            proposed = books.file("trades", trades)
            before = {(row.account, row.group): row.margin for row in books.margin(live=True)}
            compared = books.margin(what_if=proposed)
            assert [row.before for row in compared] == [before.get((row.account, row.group), 0) for row in compared]
            assert {(row.account, row.group) for row in compared} >= before.keys()
            asked.append((reports(books, what_if=proposed), reports(books, what_if=proposed, account=account)))
            books.given(trades=trades)
        asked.append((reports(books, live=True), reports(books, live=True, account=account)))
        positions = books.positions(live=True, account=account)
        books.close(day)
        closed = reports(books), reports(books, account=account)
        for (whole, one), name in product(asked, REPORTS):
            assert (whole[name], one[name]) == (closed[0][name], closed[1][name]), (day, name)
        assert positions == books.positions(account=account)
        assert not any(row.missing for row in books.margin())
        unclosed.given(**tables, **({"trades": trades} if trades else {}))
        if day == DAYS[0]:
            unclosed.close(day)
    # Many open days at once.
    everything = ("positions", *REPORTS)
    for day in (rng.choice(DAYS[1:]), DAYS[-1]):
        for account in (None, ["O", "W"]):
            query = {"as_of": day, "account": account}
            assert reports(unclosed, everything, live=True, **query) == reports(books, everything, **query), day
    assert books.adjustments() or "privatisation" in standing["actionAAA"]
