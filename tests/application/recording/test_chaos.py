"""Commands at random, many of them wrong. Each is done or cleanly refused, and the books still verify."""

import datetime as dt
import os
import random
from collections import Counter

import pytest

from exdate import Refused
from tests.support.books import name_of, workings_of
from tests.support.terms import action

DAYS = [dt.date(2019, 3, 22) + dt.timedelta(days=n) for n in (0, 3, 4, 5, 6, 7, 10, 11, 12, 13)]
MONTHS = ("2019-03", "2019-06")
KINDS = {
    "split": {"old_shares": 1, "new_shares": 3},
    "special_dividend": {"special_dividend": 7},
    "rights": {"old_shares": 2, "new_shares": 1, "subscription_price": 49},
    "lot_change": {"new_size": 500},
    "merger": {"into": "00200", "old_shares": 1, "new_shares": "0.684"},
    "privatisation": {"cash_price": 55},
    "spin_off": {"spun_off": "00300", "entitlement_ratio": "0.3337"},
}


class Clerk:
    def __init__(self, books, seed):
        self.books, self.rng = books, random.Random(seed)
        books.given(
            contracts="\n".join(
                f"{c},{p},{s},1000,,,1" for c, s in (("AAA", 100), ("BBB", 200)) for p in ("future", "option")
            ),
            accounts="A,house\nB,individual\nO,omnibus",
            prices="\n".join(f"{day},{c} {m},{self.price()}" for day in DAYS for c in ("AAA", "BBB") for m in MONTHS),
            closes="\n".join(
                f"{day},{stock},{self.price()},{self.price()},20" for day in DAYS for stock in (100, 200, 300)
            ),
            rates="2019-03-01,AAA,5000,1000",
        )

    def price(self):
        return f"{self.rng.randint(45, 54)}.{self.rng.randint(0, 99):02}"

    def series(self, option=None):
        rng, option = self.rng, self.rng.random() < 0.4 if option is None else option
        listed = [name_of(row) for row in self.books.series() if bool(row.right) == option]
        new = (
            f"{rng.choice(['AAA', 'AAA', 'BBB'])} {rng.choice(MONTHS)}"
            + f" {rng.choice('CP')} {rng.choice([45, 55])}.00" * option
        )
        return rng.choice([new, rng.choice(listed or [new])])

    def rows(self):
        rng, day, account = self.rng, self.rng.choice(DAYS), self.rng.choice("ABO")
        side, count, key = rng.choice(["buy", "sell"]), rng.randint(1, 4), rng.randrange(25)
        closing, size = rng.choice(["", "", "close"]), rng.choice(["", "1000", "777.5"])
        trade = {"trades": f"T{key},{day},{account},{self.series()},{side},{count},{self.price()},{closing}"}
        held = rng.choice([*self.books.held(), (account, self.series(True))])
        return rng.choice(
            [
                *[trade] * 6,
                *[{"action": self.action()}] * 2,
                {"openings": f"{day},{account},{self.series()},{count},0,{self.price()},{size}"},
                {"exercises": f"E{key % 5},{day},{','.join(held)},{rng.choice(['exercise', 'assign', 'abandon'])},1"},
                {"transfers": f"M{key % 5},{day},{held[0]},{rng.choice('ABO')},{held[1]},{key % 2},{1 - key % 2}"},
                {"net_downs": f"N{key % 5},{day},{','.join(held)},1"},
                {"cover": f"{day},{','.join(held)},1000"},
                {"prices": f"{day},{self.series()},{self.price()}"},
                {"closes": f"{day},{rng.choice([100, 200, 300])},{self.price()},,{self.price()}"},
                {"terms": f"act{key % 3},{self.series()},{self.price()},1234.5"},
                {"calendar": f"{day},{rng.choice(['closed', 'open'])}"},
                {"accounts": f"{account},{rng.choice(['house', 'omnibus'])}"},
            ]
        )

    def action(self):
        rng, kind, ex = self.rng, self.rng.choice([*KINDS, "spin_off", "spin_off"]), self.rng.randrange(1, 9)
        terms, source = dict(KINDS[kind]), rng.choice(["AAA", "AAA", "AA1"])
        leg = f"{source}>{'AAT>' * (kind == 'spin_off')}{rng.choice(['AA1', 'AA2'])}" * (kind != "privatisation")
        if kind == "spin_off" and rng.random() < 0.8:
            terms["listing_date"] = rng.choice(DAYS[ex:])
        if kind in ("merger", "privatisation"):
            terms["last_trading_date"] = rng.choice(DAYS[:ex])
        return action(kind, DAYS[ex], leg, rng.choice([leg, ""]), f"act{rng.randrange(3)}", **terms)

    def assignments(self, day):
        shorts = [key for key, (_, short) in self.books.held().items() if short and " 2019-03 " in key[1]]
        return "\n".join(f"X{n},{day},{account},{series},assign,0" for n, (account, series) in enumerate(shorts))

    def work(self):
        """One command. Gives its name."""
        books, rng, chance = self.books, self.rng, self.rng.random()
        if chance < 0.7:
            (books.restate if chance < 0.2 else books.correct if chance < 0.5 else books.given)(**self.rows())
            return "load"
        if chance < 0.78:
            books.cancel(
                rng.choice([f"T{rng.randrange(25)}", f"E{rng.randrange(5)}", f"act{rng.randrange(3)}"]),
                reason="why not",
                restate=rng.random() < 0.5,
            )
            return "cancel"
        if chance < 0.79:
            books.reopen(rng.choice(DAYS), reason="too early")
            return "reopen"
        if chance < 0.9:
            day = books.outlook().next_day
            if str(day) == "2019-03-28" and self.assignments(day):
                books.correct(exercises=self.assignments(day))
            books.close(day)
            return "close"
        point = {"as_of": rng.choice(DAYS)}
        books.margin(**point), books.limits(**point), books.outlook(**point)
        books.calls(live=True), books.doubts(), books.changes()
        books.notices(f"act{rng.randrange(3)}") if chance < 0.95 else books.preview(books.file("action", self.action()))
        return "look"


@pytest.mark.parametrize("seed", range(int(os.environ.get("EXDATE_SEEDS", 1))))
def test_any_command_is_done_or_cleanly_refused_and_the_books_verify(books, seed):
    clerk, done = Clerk(books, seed), Counter()
    for _ in range(120):
        try:
            done[clerk.work()] += 1
        except Refused as refused:
            assert refused.problems[0].name not in ("storage_failed", "journal_broken"), refused
            done["refused"] += 1
    assert min(done["load"], done["refused"]) > 10 and books.verify().faults == ()
    assert all(row.long >= 0 <= row.short for day in DAYS for row in books.positions(as_of=day))
    if books.cash():
        assert [each.row for each in books.explain_cash() if workings_of(each) != each.row.amount] == []
        assert books.explain_position()
