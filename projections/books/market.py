"""Reads back the market as it stood at the end of a day."""

import datetime as dt
from collections.abc import Collection, Iterable, Mapping, Sequence
from decimal import Decimal
from functools import lru_cache
from operator import itemgetter
from typing import Any

from sqlalchemy import Row, select

from exdate.domain.close.day import Applied
from exdate.domain.close.differences import AdjustedLine
from exdate.domain.events.corporate import Adjustment
from exdate.domain.market.reference import Reference
from exdate.domain.market.series import Series, code_of, series_of
from exdate.domain.market.state import BY_SERIES, ActionState, Awaiting, Code, Fact, Market, MarketPart
from exdate.projections.tables import schema as t
from exdate.projections.tables.filling.market import MONTH, stored_sizes
from exdate.projections.tables.lookup import Between, Condition, standing_rows, until
from exdate.projections.tables.view import Scope, View, within

RECENT = dt.timedelta(days=2)  # from a Sunday back to its Friday

_Stored = tuple[dt.date, int, MarketPart, str, str, str]  # date, sequence, part, key, month and value
_MODELS: dict[str, type[Code | ActionState | Awaiting]] = {"codes": Code, "actions": ActionState, "awaiting": Awaiting}


def _fact(part: MarketPart, key: str, value: str | Decimal | None) -> Fact:
    key = series_of(key) if part in BY_SERIES else key
    if not isinstance(value, str):
        return Fact(part, key, value)
    return Fact(part, key, _model(part, value) if part in _MODELS else Decimal(value))


@lru_cache(1_000)
def _model(part: MarketPart, text: str) -> Code | ActionState | Awaiting:
    return _MODELS[part].model_validate_json(text)


def _facts(view: View, **where: Condition) -> list[_Stored]:
    """In the order in which they took effect."""
    rows = standing_rows(view, t.market_facts, "date sequence part key month value", **where)
    return sorted(rows, key=itemgetter(0, 1))


def _of_part(view: View, *parts: MarketPart, **where: Condition) -> list[_Stored]:
    """Of any part but the sizes, up to the view's day."""
    return _facts(view, part=parts, month="", **{"date": until(view.as_of), **where})


def _latest(rows: Iterable[_Stored]) -> list[Fact]:
    latest: dict[tuple[MarketPart, str], str | Decimal | None] = {}
    for _, _, part, key, month, text in rows:
        if part == "sizes":
            latest |= {(part, name): size for name, size in stored_sizes(key, month, text).items()}
        else:
            latest[part, key] = text
    return [_fact(part, key, value) for (part, key), value in sorted(latest.items())]


def action_states(view: View) -> dict[str, ActionState]:
    """Of each action that has begun."""
    market = Market()
    market.apply(_latest(_of_part(view, "actions")))
    return market.actions


def market_at(
    view: View, codes: Scope = None, series: Collection[str] | None = None, expiring_in: str | None = None
) -> Market:
    """Of those codes alone, or with the sizes and prices of those series or that month alone.

    Every action's progress is in it."""
    market = Market(actions=action_states(view))
    market.apply(_latest(_of_part(view, "codes", "awaiting", code=codes)))
    months: Condition = Between(view.as_of.isoformat()[:MONTH], expiring_in)
    if series is not None:
        months = {series_of(name).expiry[:MONTH] for name in series}
        codes = {code for code in map(code_of, series) if codes is None or code in codes}
    rows = _facts(view, part="sizes", month=months, date=until(view.as_of), key=codes)
    sizes: dict[str, Decimal | None] = {}
    listed_on: dict[tuple[str, str], dt.date] = {}  # by code and month
    for date, _, _, code, month, text in rows:
        listed_on.setdefault((code, month), date)
        sizes |= stored_sizes(code, month, text)
    wanted = sorted(sizes if series is None else sizes.keys() & set(series))
    market.sizes = {series_of(name): size for name in wanted if (size := sizes[name]) is not None}
    futures = {name: listed_on[name.code, name.expiry[:MONTH]] for name in market.sizes if name.is_future}
    market.apply(_latest_prices(view, futures))
    return market


def _latest_prices(view: View, listed_on: Mapping[Series, dt.date]) -> list[Fact]:
    """Nearly every future was priced in the last few days. Only the others are looked for back to their listing."""
    if not listed_on:
        return []
    recently = view.as_of - RECENT
    rows = _of_part(view, "prices", date=Between(recently, view.as_of), key=listed_on.keys())
    if rest := listed_on.keys() - {key for _, _, _, key, _, _ in rows}:
        rows += _of_part(view, "prices", date=Between(min(map(listed_on.__getitem__, rest)), recently), key=rest)
    return _latest(rows)


def used_contracts(view: View) -> set[str]:
    """Those in which a closed day has listed a series, or that an action has touched."""
    return {
        series_of(key).contract if part == "sizes" else key
        for part, key, _ in _latest(_facts(view, part=("sizes", "codes")))
    }


def family_market(view: View, reference: Reference, family: Collection[str]) -> Market:
    """`reference` is that of the family alone."""
    market = market_at(view, family)
    market.actions = {action: progress for action, progress in market.actions.items() if action in reference.actions}
    return market


def facts_of(view: View, day: dt.date, reference: Reference, family: Collection[str]) -> list[Fact]:
    """What that day changed in a family's market, as last restated."""
    facts = _latest(_facts(view, date=day, code={*family, *map(code_of, reference.actions)}))
    return [
        fact
        for fact in facts
        if (fact.key in reference.actions if fact.part == "actions" else code_of(fact.key) in family)
    ]


def applied(view: View, reference: Reference) -> Applied:
    """The ratios and adjusted terms that stand."""
    a = t.adjustments.c
    lines: dict[str, dict[Series, Adjustment]] = {}
    for row in view.rows(select(t.adjustments).where(view.standing(t.adjustments)), a.action, reference.actions.keys()):
        lines.setdefault(row.action, {})[row.series] = adjustment_of(row)
    return Applied(action_states(view), lines)


def adjustment_rows(view: View) -> Sequence[Row[Any]]:
    """Up to the day shown, in the order in which they were made."""
    a = t.adjustments.c
    query = select(t.adjustments).where(view.standing(t.adjustments), a.date <= view.as_of)
    return view.all(query.order_by(a.date, a.sequence, a.n))


def adjusted_on(view: View, day: dt.date, codes: Collection[str]) -> list[AdjustedLine]:
    a = t.adjustments.c
    query = select(t.adjustments).where(view.standing(t.adjustments), a.date == day, *within(a.from_code, codes))
    return [AdjustedLine(actions_of(row), Decimal(row.ratio), adjustment_of(row)) for row in view.all(query)]


def actions_of(row: Row[Any]) -> tuple[str, ...]:
    return (row.action, *row.also.splitlines())


def adjustment_of(row: Row[Any]) -> Adjustment:
    return Adjustment(
        series=row.series,
        new_series=row.new_series,
        old_price=Decimal(row.old_price),
        new_price=Decimal(row.new_price),
        old_size=Decimal(row.old_size),
        new_size=Decimal(row.new_size),
        published=bool(row.published),
    )


def code_at(market: Market, reference: Reference, contract: str) -> Code | None:
    declared = reference.contract(contract)
    return market.codes.get(contract) or (declared and Code.declared(declared))
