"""Random books with every kind of input, and a clerk who mistypes any of them."""

import re
from decimal import Decimal

from tests.support.random_books import DAYS, MONTHS, STOCKS, RandomBook, cents
from tests.support.terms import action

# How many leading cells tell a row from the others of its table.
KEY_CELLS = {"prices": 2, "closes": 2, "openings": 3, "contracts": 2, "charges": 4, "terms": 2}


class FullBook(RandomBook):
    """`inputs` holds all that the ledger should be told, as {(table, key): (day it is due, text)}."""

    def __init__(self, seed):
        super().__init__(seed)
        rng = self.rng
        self.standing["charges"] = (
            "2019-01-01,future,levy,trade,0.54\n2019-03-22,option,commission,trade,12,AAA\n"
            "2019-01-01,future,fee,settlement,2,,H\n2019-01-01,option,fee,exercise,2"
        )
        self.standing["calendar"] = "2019-03-23,closed"
        for code, stock in STOCKS.items():
            terms = self.standing[f"action{code}"]
            ex_date, leg = re.search(r"ex_date = (\S+)", terms)[1], f"{code}>{code[:2]}1"
            if '"spin_off"' in terms:
                choices = f'option_entitlement = "{rng.choice(["shares", "cash"])}"\n'
                self.standing[f"action{code}"] = choices + terms
            elif code not in self.gone and rng.random() < 0.6:  # a second action on the same eve
                kind, more = rng.choice(
                    [
                        ("bonus_warrants", {"warrant_value": cents(rng, 1, 3)}),
                        ("in_specie", {"distributed": "00900", "entitlement_ratio": "0.05"}),
                        ("consolidation", {"old_shares": 5, "new_shares": 4}),
                        ("lot_change", {"new_size": 500}),
                    ]
                )
                self.standing[f"action{code}+"] = action(kind, ex_date, leg, leg, f"{code}+", stock, **more)
        self.rows[DAYS[0]]["openings"] += [f"{DAYS[0]},O,AAA 2019-06,7,5,50", f"{DAYS[0]},H,BBB 2019-04,0,4,49"]

    def _dealings(self, books, day):
        super()._dealings(books, day)
        rng, rows = self.rng, self.rows[day]
        for n, ((account, series), (long, short)) in enumerate(books.held().items()):
            if account in ("H", "N1") and rng.random() < 0.15:
                rows["transfers"].append(f"M{day:%m%d}-{n},{day},{account},N2,{series},{min(long, 2)},{min(short, 2)}")
            elif account == "O" and long > 1 and short and rng.random() < 0.4:
                rows["net_downs"].append(f"N{day:%m%d}-{n},{day},O,{series},1")
        if rng.random() < 0.4:
            rows["cash_entries"].append(f"D{day:%m%d},{day},N1,{cents(rng, -900, 900)}")

    @property
    def inputs(self):
        found = {}
        for day, tables in (
            (
                DAYS[0],
                {
                    name: [text] if name.startswith("action") else text.splitlines()
                    for name, text in self.standing.items()
                },
            ),
            *self.rows.items(),
        ):
            for table, lines in tables.items():
                found |= {key_of(table, line): (day, line) for line in lines}
        return found


def key_of(table, line):
    if table.startswith("action"):
        return table, re.search(r'(?m)^id = "(.*)"', line)[1]
    return table, ",".join(line.split(",")[: KEY_CELLS.get(table, 1)])


def mistyped(table, text, rng):
    """The row or the terms with one slip, or None where it is left out."""
    if table.startswith("action"):
        return _mistyped_terms(text, rng)
    cells = text.split(",")
    if table in ("accounts", "calendar"):
        return text.replace("N2,individual", "N2,omnibus")
    if table != "contracts" and rng.random() < 0.3:
        return None
    figures = [
        n for n, cell in enumerate(cells) if n >= KEY_CELLS.get(table, 1) and re.fullmatch(r"-?[1-9][\d.]*", cell)
    ]
    if not figures:
        return None
    n = rng.choice(figures)
    cells[n] = str(int(cells[n]) % 3 + 1) if (table, n) == ("contracts", 6) else _off(cells[n], rng)
    if table in ("trades", "cash_entries") and rng.random() < 0.3:
        cells[2] = "N2"
    return ",".join(cells)


def never_happened(day, rng):
    """A row or an action that the right books lack: its table, its text, and the id that cancels it."""
    code, month, stock = "AAA", rng.choice(MONTHS[1:]), STOCKS["AAA"]
    later = DAYS[min(DAYS.index(day) + 1, len(DAYS) - 1)]
    bonus = action("bonus", later, "AAA>AAZ", "AAA>AAZ", f"X{day}", stock, old_shares=4, new_shares=1)
    return rng.choice(
        [
            ("trades", f"X{day},{day},N1,{code} {month},buy,3,50", f"X{day}"),
            ("cash_entries", f"X{day},{day},H,100", f"X{day}"),
            ("prices", f"{day},AA1 {month},31", f"settlement_price:{day} AA1 {month}"),
            ("openings", f"{day},L,BBB {month},2,0,50", f"{day} BBB {month} of L"),
            ("terms", f"BBB,BBB {month},33,1500", f"BBB {month} in BBB"),
            (f"actionX{day}", bonus, f"X{day}"),
        ]
    )


def _off(figure, rng):
    return str(Decimal(figure) * 10 if rng.random() < 0.3 else Decimal(figure) + 1)


def _mistyped_terms(text, rng):
    def another_day(found):
        n = [str(day) for day in DAYS].index(found[2]) + rng.choice([-1, 1])
        return f"{found[1]}{DAYS[min(max(n, 1), len(DAYS) - 1)]}"

    slips = [
        (r'(_shares|_price|_dividend|_ratio|_value|_size)( = ")([\d.]+)', lambda m: f"{m[1]}{m[2]}{_off(m[3], rng)}"),
        (r"(_date = )(\S+)", another_day),
        (r"listing_date = .*\n", ""),
        (r'(to|via) = "(..).', r'\1 = "\2Y'),
        (r'"00800"|"00900"', '"00200"'),
        (r"(?s)\[\[options.*", ""),
        (r'"shares"|"cash"', lambda m: '"cash"' if m[0] == '"shares"' else '"shares"'),
        (r'"bonus"', '"consolidation"'),
        (r"(?m)^kind", 'ratio = "0.8"\nkind'),
        (r"(?m)^spun_off", 'ratio_floor = "0.95"\nestimates = [{date = 2019-03-28, value = 3}]\nspun_off'),
    ]
    choices = [(found, new) for pattern, new in slips for found in re.finditer(pattern, text)]
    found, new = rng.choice(choices)
    wrong = text[: found.start()] + (new(found) if callable(new) else found.expand(new)) + text[found.end() :]
    return None if rng.random() < 0.12 else wrong
