"""Against figures that are not ours: another SPAN calculator, a binomial tree, and HKEX's own arrays."""

import csv
import random
from decimal import Decimal
from itertools import combinations

import numpy as np
import pytest

from exdate.domain.inputs.kinds.option_margin_rates import OptionMarginRate
from exdate.domain.margin.model import Option, european, modelled_arrays
from tests.domain.margin.made_up_risk import linear, risk_file
from tests.support.books import MARKET
from tests.support.terms import CONTRACTS

DAY, MONTHS = "2019-03-04", ("2019-04", "2019-06", "2019-09")


@pytest.mark.parametrize("method", ["1", "2"])
def test_marginism_agrees_but_for_the_minimum_on_the_greater_side(books, method):
    """marginism charges the minimum on all shorts, as method 2 does. It is given futures and options apart."""
    span = pytest.importorskip("marginism.algorithm")
    model = pytest.importorskip("marginism.model")
    rng = random.Random(method)
    futures = {f"ABC {month}": (linear(rng.randrange(3000, 4000, 30)), 1, 50) for month in MONTHS}
    options = {
        f"ABC {month} {right} {strike}.00": (
            [rng.randint(-900, 900) for _ in range(16)],
            Decimal(rng.randint(0, 10_000) * sign) / 10_000,
            Decimal(rng.randint(1, 90)) / 100,
        )
        for month in MONTHS
        for right, sign in (("C", 1), ("P", -1))
        for strike in (45, 55)
    }
    listed = futures | options
    held = {
        f"P{n:03}": {
            name: rng.choice((-1, -1, 1)) * rng.randint(1, 40) for name in rng.sample([*of], rng.randint(1, 3))
        }
        for n, of in enumerate([futures, options, options, options] * 50)
    }
    openings = (
        f"{DAY},{account},{name},{max(net, 0)},{max(-net, 0)},{'50' * (name in futures)}"
        for account, positions in held.items()
        for name, net in positions.items()
    )
    books.given(
        contracts=CONTRACTS,
        openings="\n".join(openings),
        prices="\n".join(f"{DAY},{name},50" for name in futures),
        risk=risk_file(DAY, listed, spread=370, minimum=650, method=method),
    )
    books.close(DAY)

    def contract(name):
        losses, delta, price = listed[name]
        kind = model.FuturesContract if name in futures else model.OptionContract
        return kind("ABC", 0, "", 0, name.split()[1], float(price), 0, 0, 1000, model.RiskArray(losses, float(delta)))

    legs = ([model.SpreadLeg("ABC", a, "A", 1), model.SpreadLeg("ABC", b, "B", 1)] for a, b in combinations(MONTHS, 2))
    commodity = model.CombinedCommodity(
        "ABC", som_rate=650, spreads=[model.CalendarSpread(1, "F", 370, x) for x in legs]
    )
    rows, differing = books.margin(), 0
    for row in rows:
        positions = held[row.account]
        theirs = span.compute_commodity(
            commodity, [span.ResolvedPosition(contract(s), n) for s, n in positions.items()]
        )
        scan, spread = (row.outright, row.spread) if row.scan_risk is None else (row.scan_risk, row.option_spread)
        ours = [float(scan), float(spread), -float(row.mark_to_market or 0)]
        assert ours == pytest.approx(
            [theirs.scan_risk, theirs.calendar_spread_charge, theirs.net_option_value], abs=0.0051
        )
        if (
            method == "1"
            and len({name.split()[2] for name, net in positions.items() if net < 0 and name in options}) == 2
        ):
            assert row.short_option_minimum < theirs.short_option_minimum
            differing += 1
        else:
            assert float(row.margin) == pytest.approx(theirs.span_risk, abs=0.0051)
    assert (len(rows), bool(differing)) == (200, method == "1")


def american_call(price, strike, days, volatility, interest, dividend, ex_day):
    """On a binomial tree of one step a day, for the share less its dividend."""
    step = 1 / 365
    up = np.exp(volatility * step**0.5)
    chance = (np.exp(interest * step) - 1 / up) / (up - 1 / up)
    shares = lambda day: (price - dividend) * up ** np.arange(-day, day + 1, 2)  # noqa: E731
    values = np.maximum(shares(days) - strike, 0)
    for day in range(days - 1, -1, -1):
        held = np.exp(-interest * step) * (chance * values[1:] + (1 - chance) * values[:-1])
        values = np.maximum(held, shares(day) + dividend * np.exp(interest * day * step) * (day <= ex_day) - strike)
    return values[0]


def test_the_model_finds_a_dividend_in_put_prices_and_values_early_exercise_as_a_tree_does():
    """The share is at 100, and goes ex 4.00 midway between the expiries."""
    rate = OptionMarginRate(None, "ABC", Decimal(6), Decimal(0), Decimal(0), Decimal(0), Decimal(2))
    puts = [
        Option(-1, strike, days, 25, premium=european(-1, np.array(100 - paid), strike, days / 365, 0.25, 0.02)[0])
        for days, paid in ((60, 0), (120, 4))
        for strike in (95, 100, 105)
    ]
    strikes = (85, 100, 110)
    arrays = modelled_arrays([*puts, *(Option(1, strike, 120, 25, 1000) for strike in strikes)], 100, rate)
    assert [round(each.dividends, 3) for each in arrays] == [0] * 3 + [4] * 6
    for strike, modelled in zip(strikes, arrays[6:], strict=True):
        now = american_call(100, strike, 120, 0.25, 0.02, 4, 90)
        one_range, three = (american_call(price, strike, 119, 0.25, 0.02, 4, 89) for price in (106, 118))
        expected = [(now - one_range) * 1000, (now - three) * 300]
        assert [modelled.losses[n] / 100 for n in (10, 14)] == pytest.approx(expected, rel=0.02)


def test_modelled_scan_risk_is_near_hkexs(books):
    if not (MARKET / "risk-arrays-190304.csv").exists():
        pytest.skip("HKEX's risk arrays are its data, and are kept outside the project")
    classes, arrays = (
        list(csv.DictReader((MARKET / f"risk-{name}-190304.csv").read_text().splitlines()))
        for name in ("classes", "arrays")
    )
    quoted = {"{code} {expiry} {right} {strike}".format(**row): row for row in arrays if Decimal(row["volatility"])}
    rates = "date,code,price_scan,volatility_scan,spread_rate,short_option_minimum,interest_rate"
    books.given(
        contracts="\n".join("{code},option,{stock},{size}".format(**row) for row in classes),
        openings="\n".join(f"{DAY},{name},{name},0,1" for name in quoted),
        closes="\n".join(f"{DAY},{row['stock']},{row['close']}" for row in classes),
        prices="\n".join(f"{DAY},{name},{row['settlement_price']}" for name, row in quoted.items()),
        quotes_="\n".join(["date,series,volatility", *(f"{DAY},{n},{row['volatility']}" for n, row in quoted.items())]),
        rates_="\n".join(
            [rates, *(f"{DAY},{r['code']},{r['price_scan']},{r['volatility_scan']},0,0,1.5" for r in classes)]
        ),
    )
    books.close(DAY)
    near = {}
    for row in books.margin():
        hkex = max(0, -min(int(quoted[row.account][f"loss_{n}"]) for n in range(1, 17)))
        near[row.account] = abs(row.scan_risk - hkex) <= max(5, Decimal(hkex) / 50)
    # This class's prices have lost their third decimal place, and read ten times too high.
    sound = [each for name, each in near.items() if not name.startswith("XCC")]
    print(f"{sum(near.values()) / len(near):.1%} of {len(near)}; {sum(sound) / len(sound):.1%} of {len(sound)}")
    assert (sum(near.values()) / len(near) >= 0.9, sum(sound) / len(sound) >= 0.95) == (True, True)
