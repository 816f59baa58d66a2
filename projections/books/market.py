"""Reads back the market as it stood at the end of a day."""

import datetime as dt
from collections.abc import Collection, Iterable, Sequence
from decimal import Decimal
from typing import Any

from sqlalchemy import ColumnElement, Row, Select, select

from exdate.domain.close.day import Applied
from exdate.domain.close.differences import AdjustedLine
from exdate.domain.events.corporate import Adjustment
from exdate.domain.market.reference import Reference
from exdate.domain.market.series import Series, series_of
from exdate.domain.market.state import BY_SERIES, ActionState, Awaiting, Code, Fact, Market, MarketPart
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import Scope, View, within

_f = t.market_facts.c
_MODELS: dict[str, type[Code | ActionState | Awaiting]] = {"codes": Code, "actions": ActionState, "awaiting": Awaiting}


def _fact(part: MarketPart, key: str, text: str | None) -> Fact:
    key = series_of(key) if part in BY_SERIES else key
    if text is None:
        return Fact(part, key, None)
    return Fact(part, key, _MODELS[part].model_validate_json(text) if part in _MODELS else Decimal(text))


def _facts(view: View, *where: ColumnElement[bool]) -> Select[Any]:
    return select(_f.date, _f.sequence, _f.part, _f.key, _f.value).where(view.standing(t.market_facts), *where)


def _latest(rows: Iterable[Any]) -> list[Fact]:
    latest = {(part, key): text for _, _, part, key, text in sorted(rows, key=lambda row: row[:4])}
    return [_fact(part, key, text) for (part, key), text in sorted(latest.items())]


def action_states(view: View) -> dict[str, ActionState]:
    """Of each action that has begun."""
    market = Market()
    market.apply(_latest(view.all(_facts(view, _f.date <= view.as_of, _f.part == "actions"))))
    return market.actions


def market_at(view: View, codes: Scope = None, series: Collection[str] | None = None) -> Market:
    """Of those codes alone, or with the sizes and prices of those series alone. Every action's progress is in it."""
    market, so_far = Market(actions=action_states(view)), _f.date <= view.as_of
    market.apply(_latest(view.all(_facts(view, so_far, _f.part.in_(("codes", "awaiting")), *within(_f.code, codes)))))
    sizes = _facts(view, so_far, _f.part == "sizes", *within(_f.code, codes))
    if series is None:
        sizes = sizes.where(_f.month >= view.as_of.isoformat()[:7])
    market.apply(_latest(view.rows(sizes, _f.key, series)))

    priced = t.market_facts.alias()
    p = priced.c
    price = select(p.value).where(p.part == "prices", p.key == _f.key, p.date <= view.as_of, view.standing(priced))
    latest = price.order_by(p.date.desc(), p.sequence.desc()).limit(1).scalar_subquery()
    futures = [name for name in market.sizes if name.right is None]
    prices = view.rows(select(_f.key, latest).where(_f.part == "sizes"), _f.key, futures)
    market.apply(_fact("prices", key, text) for key, text in prices)
    return market


def family_market(view: View, reference: Reference, family: Collection[str]) -> Market:
    """`reference` is that of the family alone."""
    market = market_at(view, family)
    market.actions = {action: progress for action, progress in market.actions.items() if action in reference.actions}
    return market


def facts_of(view: View, day: dt.date, reference: Reference, family: Collection[str]) -> list[Fact]:
    """What that day changed in a family's market, as last restated."""
    ours = (_f.part != "actions") & _f.code.in_(sorted(family)) | (_f.part == "actions")
    facts = _latest(view.all(_facts(view, _f.date == day, ours)))
    return [fact for fact in facts if fact.part != "actions" or fact.key in reference.actions]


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


def adjustment_of(row: Any) -> Adjustment:
    prices, sizes = (Decimal(row.old_price), Decimal(row.new_price)), (Decimal(row.old_size), Decimal(row.new_size))
    return Adjustment(row.series, row.new_series, *prices, *sizes, bool(row.published))


def code_at(market: Market, reference: Reference, contract: str) -> Code | None:
    declared = reference.contract(contract)
    return market.codes.get(contract) or (declared and Code.declared(declared))
