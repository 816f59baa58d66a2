"""Made-up books, the same on every run."""

import datetime as dt
import random
import string
from collections.abc import Iterable, Iterator
from pathlib import Path

from exdate.domain.market.calendar import Calendar
from exdate.projections.books.hkex_calendar import hkex_year

TRADES, ACCOUNTS = 200_000, 5_000
DAY, NEXT_DAY = "2019-03-04", "2019-03-05"
MONTHS = ("2019-03", "2019-04", "2019-06", "2019-09")
CODES = [f"{first}{second}S" for first in "AB" for second in string.ascii_uppercase[:25]]
TRADE_HEADER = "id,date,account,code,expiry,right,strike,side,quantity,price,open_close"
PRICE_HEADER = "date,code,expiry,settlement_price"

YEAR_DAYS, YEAR_TRADES, YEAR_ACCOUNTS = 250, 4_000, 1_000
DAYS_AN_ACTION, DAYS_A_CORRECTION = 20, 10


def write(path: Path, header: str, lines: Iterable[str]) -> Path:
    with path.open("w") as file:
        file.write(f"{header}\n")
        file.writelines(f"{line}\n" for line in lines)
    return path


def account(n: int) -> str:
    return f"C{n:06}"


def some_accounts(accounts: int) -> list[str]:
    """A hundred, spread over the book."""
    return [account(n * accounts // 100) for n in range(100)]


def price(rng: random.Random) -> str:
    return f"{rng.randrange(45, 55)}.{rng.randrange(100):02}"


def standing_data(folder: Path, accounts: int) -> None:
    folder.mkdir(parents=True)
    contracts = (
        f"{code},{product},{n},1000,5000,1" for n, code in enumerate(CODES, 1) for product in ("future", "option")
    )
    write(folder / "contracts.csv", "code,product,underlying,size,position_limit,fee_tier", contracts)
    types = (f"{account(n)},{'individual' if n % 10 else 'omnibus'}" for n in range(accounts))
    write(folder / "accounts.csv", "account,type", types)
    write(
        folder / "rates.csv", "date,code,outright_rate,spread_rate", (f"2019-01-02,{code},6000,1200" for code in CODES)
    )


def one_day(folder: Path, scale: float) -> Path:
    """200,000 futures trades over 5,000 accounts, 50 codes and 4 months; `scale` times the trades and accounts."""
    rng, accounts = random.Random(round(scale)), round(ACCOUNTS * scale)
    standing_data(folder, accounts)
    prices = (f"{day},{code},{month},{price(rng)}" for day in (DAY, NEXT_DAY) for code in CODES for month in MONTHS)
    write(folder / "prices.csv", PRICE_HEADER, prices)
    trades = (
        f"T{n:08},{DAY},{account(rng.randrange(accounts))},{rng.choice(CODES)},{rng.choice(MONTHS)},,,"
        f"{rng.choice(('buy', 'sell'))},{rng.randint(1, 50)},{price(rng)},"
        for n in range(round(TRADES * scale))
    )
    write(folder / "trades.csv", TRADE_HEADER, trades)
    return folder


class Year:
    """Each account deals in eight series that roll with the months, so open positions level off within ten days."""

    def __init__(self, folder: Path, days: int, scale: float) -> None:
        self.folder, self.rng, self.calendar = folder, random.Random(250), Calendar(hkex_year)
        self.days = self.calendar.days(dt.date(2019, 1, 10), dt.date(2019, 1, 10) + dt.timedelta(2 * days))[:days]
        self.trades, self.accounts = round(YEAR_TRADES * scale), max(round(YEAR_ACCOUNTS * scale), len(CODES))
        standing_data(folder / "standing", self.accounts)

    def inputs(self, n: int) -> Path:
        day, folder = self.days[n], self.folder / f"day-{n}"
        folder.mkdir()
        later = (f"{year}-{month:02}" for year in (day.year, day.year + 1) for month in range(1, 13))
        months = [month for month in later if self.calendar.last_trading_day(month) >= day][:3]
        write(folder / "trades.csv", TRADE_HEADER, self._trades(n, months))
        write(folder / "prices.csv", PRICE_HEADER, (f"{day},{c},{m},{price(self.rng)}" for c in CODES for m in months))
        closes = (f"{day},{stock},{price(self.rng)},9.5" for stock in (*range(1, len(CODES) + 1), 900))
        write(folder / "shares.csv", "date,stock,close,vwap", closes)
        if n % DAYS_AN_ACTION == DAYS_AN_ACTION - 1 and n + 5 < len(self.days):
            (folder / "action.toml").write_text(self._action(n))
        return folder

    def late_trade(self, n: int, back: int, name: str = "L") -> Path:
        """In a code that no action touches."""
        day = self.days[n - back]
        month = f"{day + dt.timedelta(days=32):%Y-%m}"
        row = f"{name}{n},{day},{account(len(CODES) - 1)},{CODES[-1]},{month},,,buy,1,50.00,"
        return write(self.folder / f"{name}-{n}.csv", TRADE_HEADER, [row])

    def other_terms(self, number: int) -> Path:
        """That action with another dividend or entitlement."""
        terms = self._action(number * DAYS_AN_ACTION + DAYS_AN_ACTION - 1)
        (self.folder / "other.toml").write_text(terms.replace("= 4.5", "= 5.4").replace("= 0.5", "= 0.6"))
        return self.folder / "other.toml"

    def _trades(self, n: int, months: list[str]) -> Iterator[str]:
        rng = self.rng
        for number in range(self.trades):
            holder, slot = rng.randrange(self.accounts), rng.randrange(8)
            code = CODES[(holder + slot // 3) % len(CODES)]
            # Far from the money, so that they lapse.
            series = f"{months[slot % 3]},," if slot < 6 else f"{months[0]},{'C,80' if slot == 6 else 'P,20'}"
            dealt = f"{rng.choice(('buy', 'sell'))},{rng.randint(1, 50)},{price(rng) if slot < 6 else '0.25'}"
            yield f"T{n:03}-{number:04},{self.days[n]},{account(holder)},{code},{series},{dealt},"

    def _action(self, n: int) -> str:
        number = n // DAYS_AN_ACTION
        code, spin_off = CODES[number], number % 2
        terms = f'kind = "spin_off"\nspun_off = "900"\nentitlement_ratio = 0.5\nlisting_date = {self.days[n + 5]}'
        terms = terms if spin_off else 'kind = "special_dividend"\nspecial_dividend = 4.5'
        leg = f'from = "{code}"\nto = "{code[:2]}A"\n' + (f'via = "{code[:2]}T"\n' if spin_off else "")
        heading = f'id = "action-{number}"\nunderlying = "{number + 1}"\nex_date = {self.days[n + 2]}'
        return f"{heading}\n{terms}\n[[futures]]\n{leg}[[options]]\n{leg}"
