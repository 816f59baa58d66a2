"""Seeded random books: futures and options on two stocks, through random corporate actions."""

import datetime as dt
import random
from collections import defaultdict
from decimal import Decimal

from exdate.domain.market.calendar import Calendar
from exdate.projections.books.hkex_calendar import hkex_year
from tests.support.books import name_of
from tests.support.terms import action

DAYS = Calendar(hkex_year).days(dt.date(2019, 3, 20), dt.date(2019, 4, 4))  # March expires on the seventh of them
EXPIRY = dt.date(2019, 3, 28)
MONTHS = ("2019-03", "2019-04", "2019-06")
STOCKS = {"AAA": "00100", "BBB": "00200"}
ACCOUNTS = "H,house\nN1,individual\nN2,individual\nO,omnibus\nL,individual\nW,individual"


def cents(rng, low, high):
    return Decimal(rng.randrange(low * 100, high * 100)).scaleb(-2)


class RandomBook:
    """`rows[day][table]` is filled as `play` goes, since what can be traded depends on the days before."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        contracts = (
            f"{code},{product},{stock},1000,,,{rng.randint(1, 3)}"
            for code, stock in STOCKS.items()
            for product in ("future", "option")
        )
        self.standing = {"contracts": "\n".join(contracts), "accounts": ACCOUNTS}
        self.rows = defaultdict(lambda: defaultdict(list))
        self.step_days = set()  # whose prices go into an adjustment, which is final
        self.gone = {}  # the last trading day of a company that is taken over
        for code, stock in STOCKS.items():
            self._actions(code, stock)

    def play(self, books):
        books.given(**self.standing)
        for day in DAYS:
            self._prices(day)
            self._dealings(books, day)
            books.given(**self.tables(self.rows[day]))
            books.close(day)
        return books

    @staticmethod
    def tables(rows):
        return {kind: "\n".join(lines) for kind, lines in rows.items() if lines}

    def _actions(self, code, stock):
        rng, eve = self.rng, self.rng.randrange(1, 7)
        to, again = f"{code[:2]}1", f"{code[:2]}2"
        kind, terms = rng.choice(
            [
                ("bonus", {"old_shares": rng.randint(2, 10), "new_shares": 1}),
                ("special_dividend", {"special_dividend": cents(rng, 2, 9)}),
                ("rights", {"old_shares": 3, "new_shares": 1, "subscription_price": 20}),
                ("merger", {"into": "00900", "old_shares": 1, "new_shares": "0.684"}),
                ("privatisation", {"cash_price": 60}),
                *[("spin_off", {"spun_off": "00800", "entitlement_ratio": "0.3337"})] * 3,
            ]
        )
        ex, last, leg = eve + 1, eve, f"{code}>{to}"
        if kind == "spin_off":
            last, leg = eve + rng.randint(1, 4), f"{code}>{code[:2]}T>{to}"
            terms["listing_date"] = DAYS[last]
        elif kind in ("merger", "privatisation"):
            ex = eve + rng.randint(1, 4)
            last, leg = ex - 1, leg if kind == "merger" else ""
            terms["last_trading_date"] = self.gone[code] = DAYS[eve]
        self.step_days |= {DAYS[eve], DAYS[last]}
        self.standing[f"action{code}"] = action(kind, DAYS[ex], leg, leg, code, stock, **terms)
        if code not in self.gone and last < len(DAYS) - 3 and rng.random() < 0.5:
            legs = f"{to}>{again} {code}>{code[:2]}3"
            self.step_days.add(DAYS[last + 1])
            self.standing[f"action{again}"] = action(
                "split", DAYS[last + 2], legs, legs, again, stock, old_shares=1, new_shares=3
            )

    def _prices(self, day):
        rng, rows = self.rng, self.rows[day]
        rows["closes"] += [f"{day},{stock},{cents(rng, 44, 56)}" for stock in (*STOCKS.values(), "00900")]
        rows["closes"].append(f"{day},00800,,,{cents(rng, 10, 30)}")
        for code in STOCKS:
            taken_over = day > self.gone.get(code, day)
            priced = f"{code[:2]}1" if taken_over else code
            if not taken_over or "merger" in self.standing[f"action{code}"]:
                months = MONTHS[day > EXPIRY :]
                rows["prices"] += [f"{day},{priced} {month},{cents(rng, 44, 56)}" for month in months]
            if day == DAYS[0]:
                rows["prices"] += [
                    f"{day},{code} {m} {right} {k}.00,1" for m in MONTHS for right in "CP" for k in (45, 54)
                ]

    def _dealings(self, books, day):
        """L only buys options and W only writes them, so each can be judged without the other."""
        rng, rows = self.rng, self.rows[day]
        trading = [row for row in books.series() if row.status == "trading"]
        standard = [code for code in STOCKS if day <= self.gone.get(code, day)]
        futures = [name_of(row) for row in trading if not row.right] + [f"{code} 2019-06" for code in standard]
        moves = books.adjustments()
        options = [name_of(row) for row in trading if row.right and self._was_priced(moves, name_of(row))]
        unpriced = [f"{code} 2019-06 C {rng.choice((36, 63, 72))}.00" for code in standard]
        held = books.held()

        def trade(account, series, side, quantity, price, closing=""):
            rows["trades"].append(
                f"T{day:%m%d}-{len(rows['trades'])},{day},{account},{series},{side},{quantity},{price},{closing}"
            )

        for _ in range(6 if futures else 0):
            trade(
                rng.choice(["H", "N1", "N2", "O"]),
                rng.choice(futures),
                rng.choice(["buy", "sell"]),
                rng.randint(1, 9),
                cents(rng, 44, 56),
            )
        for series in rng.sample(options + unpriced, min(3, len(options + unpriced))):
            account = rng.choice("LW") if "2019-03" not in series or day < EXPIRY else "L"
            trade(account, series, "buy" if account == "L" else "sell", rng.randint(1, 9), cents(rng, 1, 5))
        for (account, series), (long, short) in held.items():
            key = f"E{day:%m%d}-{len(rows['exercises'])},{day},{account},{series}"
            if account == "O" and long and series in futures and rng.random() < 0.2:
                trade("O", series, "sell", 1, cents(rng, 44, 56), "close")
            elif account == "W" and day == EXPIRY and "2019-03" in series and not self._settles_in_cash(series, day):
                rows["exercises"].append(f"{key},assign,{rng.randint(0, short)}")
            elif account == "L" and rng.random() < 0.15 and not self._settles_in_cash(series, day):
                rows["exercises"].append(f"{key},exercise,{rng.randint(1, long)}")

    def _settles_in_cash(self, series, day):
        terms = self.standing.get(f"action{series[:3]}", "")
        return "privatisation" in terms and f"ex_date = {day}" in terms

    def _was_priced(self, moves, series):
        """Whether an option comes from a series that the first day's prices list, whoever trades."""
        code, expiry, right, strike = series.split()
        for row in reversed(moves):
            if (row.to_code, row.expiry, row.right, str(row.new_price)) == (code, expiry, right, strike):
                code, strike = row.from_code, str(row.old_price)
        return strike in ("45.00", "54.00")
