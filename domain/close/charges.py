"""Charges on the contracts that were traded, settled or exercised today."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cache
from typing import get_args

from exdate.domain.close.day import Day
from exdate.domain.events.clearing import ChargesPosted, FinalSettled, OptionsCashSettled, OptionsExercised
from exdate.domain.events.decision import Cash
from exdate.domain.inputs.kinds.charges import Occasion, charges_on
from exdate.domain.market.series import Series
from exdate.domain.numbers import MICROS_A_UNIT, divide, micros

Counts = dict[Occasion, Mapping[str, int]]  # contracts, by account


def post_charges(day: Day) -> None:
    if not day.inputs.charges:
        return
    counts: defaultdict[Series, Counts] = defaultdict(dict)
    for series, traded in day.traded.items():
        counts[series]["trade"] = traded
    for decision in day.decisions:
        if isinstance(decision, FinalSettled | OptionsCashSettled):
            held = zip(decision.accounts, decision.long, decision.short, strict=True)
            counts[decision.series]["settlement"] = {account: long + short for account, long, short in held}
        elif isinstance(decision, OptionsExercised):
            counts[decision.series]["exercise"] = {
                row.account: row.exercised + row.automatic for row in decision.contracts
            }
    for series in sorted(counts):
        _charge(day, series, counts[series])


def _charge(day: Day, series: Series, counts: Counts) -> None:
    standard_code, charges = day.code_of_listed(series).standard_code, day.inputs.charges
    named = {each.account for each in charges}

    @cache
    def rates(account: str | None) -> list[tuple[Mapping[str, int], int]]:
        found = charges_on(series, standard_code, account, charges)
        return [(counts[each.on], micros(each.rate)) for each in found if each.on in counts]

    cents = {}
    for account in sorted({account for by_account in counts.values() for account in by_account}):
        owed = sum(contracts.get(account, 0) * rate for contracts, rate in rates(account if account in named else None))
        if amount := divide(-owed * 100, MICROS_A_UNIT):
            cents[account] = amount
    if accounts := list(cents):
        traded, settled, exercised = (
            [counts.get(on, {}).get(account, 0) for account in accounts] for on in get_args(Occasion)
        )
        day.decide(
            ChargesPosted(
                date=day.date,
                series=series,
                cash=Cash.of("charge", day.date, day.next_day, accounts, list(cents.values())),
                accounts=accounts,
                traded=traded,
                settled=settled,
                exercised=exercised,
                standard_code=standard_code,
            )
        )
