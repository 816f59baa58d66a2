"""Daily reports in the layout and of the size of HKEX's, the same on every run.

Each class has three consecutive months and four quarters. A month gains strikes as its share moves, and keeps them.
"""

import datetime as dt
import math
import random
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks.workloads import TRADE_HEADER, account, write
from exdate.domain.market.calendar import Calendar
from exdate.projections.books.hkex_calendar import hkex_year

CLASSES = 100
STRIKES_EITHER_SIDE = 9  # of the share's price
DAYS_BEFORE = 250  # unwritten, so that the first report's months have their age
TRADES_A_DAY = 200
COLUMNS = (
    '"CONTRACT",,,"OPENING PRICE#","DAILY HIGH#","DAILY LOW#","SETTLEMENT PRICE","CHANGE IN SETTLEMENT","IV%",'
    '"VOLUME","OPEN INTEREST","CHANGE IN OI"'
)


class Day(NamedTuple):
    date: dt.date
    report: Path
    dealings: list[Path]  # a participant's trades, and the shares' closes
    series: int  # in the report


class _Class:
    def __init__(self, n: int, rng: random.Random) -> None:
        self.code, self.stock, self.step = f"R{n:02}", n + 1, rng.choice((0.1, 0.25, 0.5, 1, 2.5))
        self.steps = 40.0  # the share's price, in steps between strikes
        self.strikes: dict[str, range] = {}  # by month

    def move(self, rng: random.Random, months: list[str]) -> None:
        self.steps += rng.gauss(0, 0.7) + (40 - self.steps) / 40
        low, high = round(self.steps) - STRIKES_EITHER_SIDE, round(self.steps) + STRIKES_EITHER_SIDE + 1
        before = {month: self.strikes.get(month, range(low, high)) for month in months}
        self.strikes = {month: range(min(low, was.start), max(high, was.stop)) for month, was in before.items()}


class Market:
    def __init__(self, folder: Path, classes: int) -> None:
        self.folder, self._rng, self._calendar = folder, random.Random(400), Calendar(hkex_year)
        self._classes = [_Class(n, self._rng) for n in range(classes)]
        self._day = dt.date(2018, 7, 3)
        for _ in range(DAYS_BEFORE):
            self._move()

    def contracts(self) -> Path:
        rows = (f"{each.code},option,{each.stock},1000" for each in self._classes)
        return write(self.folder / "contracts.csv", "code,product,underlying,size", rows)

    def next_day(self) -> Day:
        self._move()
        day, report = self._day, self.folder / f"dqe{self._day:%y%m%d}.zip"
        with zipfile.ZipFile(report, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.writestr(f"{report.stem}.csv", "\r\n".join(self._lines()))
        closes = (f"{day},{each.stock},{each.steps * each.step:.2f}" for each in self._classes)
        dealings = [
            write(self.folder / f"trades-{day}.csv", TRADE_HEADER, self._trades()),
            write(self.folder / f"closes-{day}.csv", "date,stock,close", closes),
        ]
        series = sum(2 * len(strikes) for each in self._classes for strikes in each.strikes.values())
        return Day(day, report, dealings, series)

    def _move(self) -> None:
        self._day = day = self._calendar.next(self._day)
        later = (f"{year}-{month:02}" for year in range(day.year, day.year + 3) for month in range(1, 13))
        months = [month for month in later if month >= f"{day:%Y-%m}"]
        months = months[self._calendar.last_trading_day(months[0]) < day :]
        listed = months[:3] + [month for month in months[3:] if int(month[5:]) % 3 == 0][:4]
        for each in self._classes:
            each.move(self._rng, listed)

    def _trades(self) -> Iterator[str]:
        """Bought at the money, in strikes that have open interest."""
        rng = self._rng
        for n in range(TRADES_A_DAY * len(self._classes) // CLASSES):
            each = rng.choice(self._classes)
            month, strike = rng.choice(list(each.strikes)[:3]), round(each.steps / 2) * 2 * each.step
            series = f"{month},{rng.choice('CP')},{strike:.2f}"
            yield f"T{self._day:%y%m%d}-{n},{self._day},{account(n % 50)},{each.code},{series},buy,1,{each.step * 2},"

    def _lines(self) -> Iterator[str]:
        yield f'"A made-up report"\r\n\r\n"STOCK OPTIONS DAILY MARKET REPORT AS AT {f"{self._day:%d %b %Y}".upper()}"'
        yield '"HKATS CODE","UNDERLYING STOCK",,"TOTAL","CALLS","PUTS","TOTAL","CALLS","PUTS","IV%*"'
        yield from (f"{each.code},SHARE {each.stock},({each.stock:05}),0,0,0,0,0,0,30" for each in self._classes)
        for each in self._classes:
            yield COLUMNS
            yield f'"CLASS {each.code} - SHARE {each.stock}",,,"CLOSING PRICE HK$ {each.steps * each.step:.2f}"'
            for right, total in (("C", "TOTAL CALL"), ("P", "TOTAL PUT")):
                rows = list(self._series(each, right))
                yield from (line for line, _ in rows)
                yield f'\r\n,,,,,,,"{total}",,0,{sum(interest for _, interest in rows)},0\r\n'
        yield '"CLASS","CONTRACT MONTH",,"STRATEGY"\r\n,,,"***End of Report***"\r\n'

    def _series(self, each: _Class, right: str) -> Iterator[tuple[str, int]]:
        """Each line, with its open interest."""
        step, sign, chance = each.step, 1 if right == "C" else -1, self._rng.random
        for later, (month, strikes) in enumerate(each.strikes.items(), 1):
            name, spread = f"{dt.date.fromisoformat(f'{month}-01'):%b%y}".upper(), 3 * math.sqrt(later)
            for k in strikes:
                money = sign * (each.steps - k)
                price = max(step * (max(money, 0) + 0.4 * spread * math.exp(-abs(money) / spread)), 0.01)
                interest = 0 if k % 2 else 100 + int(2000 * chance())
                traded = f"{price:.2f},{price:.2f},{price:.2f}" if interest % 4 == 1 else "0.00,0.00,0.00"
                figures = f"{price:.2f},{chance() - 0.5:+.2f},{24 + int(abs(money))},{k if interest % 4 == 1 else 0}"
                yield f"{name},{k * step:.2f},{right},{traded},{figures},{interest},0", interest
