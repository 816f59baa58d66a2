"""Exercise, assignment and expiry of options."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from operator import attrgetter

from exdate.domain.actions.kinds.privatisation import Privatisation
from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.close.day import Day
from exdate.domain.close.legs import action_on_the_parent
from exdate.domain.close.listing import is_listed
from exdate.domain.close.settlement_prices import estimate_of, last_share_day, privatised_today
from exdate.domain.events.clearing import (
    Exercised,
    OptionsCashSettled,
    OptionsExercised,
    OptionsLapsed,
    SeriesDelisted,
)
from exdate.domain.events.decision import Cash, Delivery
from exdate.domain.inputs.kinds.exercises import Exercise
from exdate.domain.inputs.rows import Sourced
from exdate.domain.market.holdings import FLAT
from exdate.domain.market.series import Series
from exdate.domain.market.state import Awaiting, Code
from exdate.domain.numbers import EXACT, to_cents
from exdate.domain.problems import Missing

AUTOMATIC_EXERCISE = Fraction(15, 1000)  # of the strike, in the money
SETTLEMENT_DAYS = 2  # CCASS

Instructed = Counter[tuple[str, str]]  # contracts, by account and instruction


def settle_options(day: Day) -> None:
    rows: defaultdict[Series, list[Sourced[Exercise]]] = defaultdict(list)
    for each in day.inputs.exercises:
        if day.book.follows(each.row.account) and is_listed(day, each.row.series, each.place):
            rows[each.row.series].append(each)
    ending = _ending_today(day)
    for series in sorted(rows.keys() | {name for names in ending.values() for name in names}):
        code, ends = day.code_of_listed(series), series in ending.get(series.contract, ())
        if offer := privatised_today(day, code):
            for row, place in rows[series]:
                message = f"{row.id}: {series} settles in cash today for {offer.id}; cancel the instruction"
                day.refuse("company_gone", message, place.at("instruction"))
            _settle_in_cash(day, series, offer)
            continue
        try:
            _exercise(day, series, code, _instructed(day, series, rows[series], ends), ends)
        except Missing as missing:
            day.wait_for("price_missing", f"{series} cannot be exercised or expired; load {missing}")
        if ends and day.holdings.of(series):
            _, _, accounts, long, short = day.holdings.whole(series)
            day.decide(OptionsLapsed(date=day.date, series=series, accounts=accounts, long=long, short=short))
    for contract, names in sorted(ending.items()):
        temporary = (name for name in sorted(names) if day.code_of_listed(name).role == "temporary")
        awaiting = {name: Awaiting(size=day.market.sizes[name]) for name in temporary}
        day.decide(SeriesDelisted(date=day.date, contract=contract, delisted=sorted(names), awaiting=awaiting))


def strike_of(series: Series) -> Decimal:
    strike = series.strike
    assert strike is not None, f"{series} is no option"
    return strike


def share_direction(series: Series) -> int:
    """1 where the holder receives shares, -1 where the holder delivers them."""
    return 1 if series.right == "C" else -1


def intrinsic_value(series: Series, share_price: Decimal) -> Decimal:
    return max(EXACT.multiply(EXACT.subtract(share_price, strike_of(series)), share_direction(series)), Decimal(0))


def _ending_today(day: Day) -> dict[str, set[Series]]:
    privatised = {name for name, code in day.market.codes.items() if privatised_today(day, code)}
    ending: defaultdict[str, set[Series]] = defaultdict(set)
    listed = set(map(attrgetter("expiry"), day.market.sizes))
    expiries = {each for each in listed if day.calendar.expires_by(each, day.date)}
    for series in day.market.sizes if expiries or privatised else ():
        if series.right and (series.expiry in expiries or series.contract in privatised):
            ending[series.contract].add(series)
    return dict(ending)


def _instructed(day: Day, series: Series, rows: Sequence[Sourced[Exercise]], ends: bool) -> Instructed:
    """The day's instructions, without those of an account that asks for more than it holds."""
    told: Instructed = Counter()
    for row, _ in rows:
        told[row.account, row.instruction] += row.quantity
    refused = set()
    for row, place in rows:
        long, short = day.holdings.of(series).get(row.account, FLAT)
        held, side = (short, "short") if row.instruction == "assign" else (long, "long")
        kinds = ("assign",) if row.instruction == "assign" else ("exercise", "abandon")
        asked = sum(told[row.account, kind] for kind in kinds)
        if row.instruction == "abandon" and not ends:
            message = f"{row.id}: {series} does not expire on {day.date}; date an abandonment on the expiry day"
            day.refuse("abandoned_before_expiry", message, place.at("date"))
        elif asked > held:
            message = (
                f"{row.id}: on {day.date} {row.account} is {side} {held} of {series}, fewer than the {asked} "
                f"to {' or '.join(kinds)}; correct or cancel the row"
            )
            day.refuse("exercises_more_than_held", message, place.at("quantity"))
            refused.add(row.account)
    return Counter({key: 0 if key[0] in refused else quantity for key, quantity in told.items()})


def _exercise(day: Day, series: Series, code: Code, told: Instructed, ends: bool) -> None:
    held = day.holdings.of(series)
    if not held:
        return
    close_date, close, estimate, automatic = last_share_day(day, code), None, None, False
    undecided = ends and any(
        long > told[account, "exercise"] + told[account, "abandon"] or (short and (account, "assign") not in told)
        for account, (long, short) in held.items()
    )
    spin_off = day.suspended_by(code)
    if undecided and isinstance(spin_off, SpinOff) and not spin_off.auto_exercise:
        undecided = False
        day.warn(
            f"{spin_off.id} exercises nothing without a row, so the rest of {series} lapses on {day.date}", spin_off
        )
    delivers = any(quantity for (_, instruction), quantity in told.items() if instruction != "abandon")
    if (undecided or delivers) and (other := action_on_the_parent(day, spin_off)):
        day.refuse(
            "terms_needed",
            f"{other.id} has changed the share, so what {series} delivers on {day.date} is not known. Cancel its "
            "exercises; at expiry abandon its longs and assign 0 to its shorts; and enter what HKEX settled as "
            "cash entries",
        )
        return
    if undecided:
        close = day.share_price(code.underlying, close_date)
        estimate = estimate_of(day, code) if code.role == "temporary" else None
        in_the_money = intrinsic_value(series, EXACT.add(close, estimate or 0))
        automatic = Fraction(in_the_money) >= AUTOMATIC_EXERCISE * Fraction(strike_of(series))

    contracts = []
    for account in sorted(held if automatic else held.keys() & {account for account, _ in told}):
        long, short = held[account]
        if automatic and short and (account, "assign") not in told:
            day.wait_for(
                "assignment_missing",
                f"{account} is short {short} of {series}, which expires 1.5% or more in the money; "
                f"load its assignment for {day.date}, with a quantity of 0 if there was none",
            )
        exercised = told[account, "exercise"]
        rest = long - exercised - told[account, "abandon"] if automatic else 0
        if exercised or rest or told[account, "assign"]:
            contracts.append(Exercised(account, exercised, rest, told[account, "assign"]))
    if not contracts:
        return

    # Each contract delivers its whole shares, and its fraction is paid in cash.
    size, strike, direction = day.market.sizes[series], Fraction(strike_of(series)), share_direction(series)
    whole, fraction = divmod(Fraction(size), 1)
    if fraction:
        close = day.share_price(code.underlying, close_date)
    due = day.calendar.next(day.date, SETTLEMENT_DAYS)
    deliveries, cents = [], []
    for account, exercised, rest, assigned in contracts:
        for cause, count in (("exercise", exercised), ("automatic_exercise", rest), ("assignment", -assigned)):
            if shares := direction * count * whole:
                deliveries.append((account, code.underlying, cause, due, shares, to_cents(-shares * strike)))
        received = direction * (exercised + rest - assigned)
        cents.append(to_cents((Fraction(close or 0) - strike) * fraction * received))
    day.decide(
        OptionsExercised(
            date=day.date,
            series=series,
            cash=Cash.of("fractional_shares", day.date, day.date, [row.account for row in contracts], cents),
            size=size,
            stock=code.underlying,
            close=close if fraction or any(row.automatic for row in contracts) else None,
            close_date=close_date,
            estimate=estimate,
            contracts=contracts,
            deliveries=[Delivery._make(delivery) for delivery in deliveries],
            action=code.action if code.role == "temporary" else None,
        )
    )


def _settle_in_cash(day: Day, series: Series, offer: Privatisation) -> None:
    _, _, accounts, long, short = day.holdings.whole(series)
    if not accounts:
        return
    size, value = day.market.sizes[series], intrinsic_value(series, offer.cash_price)
    cents = [to_cents(Fraction(value) * Fraction(size) * (a - b)) for a, b in zip(long, short, strict=True)]
    day.decide(
        OptionsCashSettled(
            date=day.date,
            series=series,
            cash=Cash.of("final_settlement", day.date, day.next_day, accounts, cents),
            accounts=accounts,
            long=long,
            short=short,
            action=offer.id,
            size=size,
            cash_price=offer.cash_price,
            intrinsic_value=value,
        )
    )
