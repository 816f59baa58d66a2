"""Reads back the market as it stood at the end of a day."""

import datetime as dt
from collections.abc import Collection, Iterable, Sequence
from decimal import Decimal
from typing import Any

from sqlalchemy import ColumnElement, Row, Select, select

from exdate.domain.close.day import Applied
from exdate.domain.events.corporate import Adjustment
from exdate.domain.market import Aspect, Awaiting, Code, Fact, Market, Progress
from exdate.domain.reference import Reference
from exdate.domain.series import series_of
from exdate.projections import tables as t
from exdate.projections.view import Scope, View, within

_f = t.market_facts.c
_MODELS: dict[str, type[Code | Progress | Awaiting]] = {"codes": Code, "actions": Progress, "awaiting": Awaiting}


def _fact(aspect: Aspect, key: str, text: str | None) -> Fact:
    if text is None:
        return Fact(aspect, key, None)
    return Fact(aspect, key, _MODELS[aspect].model_validate_json(text) if aspect in _MODELS else Decimal(text))


def _facts(view: View, *where: ColumnElement[bool]) -> Select[Any]:
    return select(_f.date, _f.sequence, _f.aspect, _f.key, _f.value).where(view.known(t.market_facts), *where)


def _latest(rows: Iterable[Any]) -> list[Fact]:
    latest = {(aspect, key): text for _, _, aspect, key, text in sorted(rows, key=lambda row: row[:4])}
    return [_fact(aspect, key, text) for (aspect, key), text in sorted(latest.items())]


def progress_at(view: View) -> dict[str, Progress]:
    """Of each action that has begun."""
    market = Market()
    market.apply(_latest(view.all(_facts(view, _f.date <= view.as_of, _f.aspect == "actions"))))
    return market.actions


def market_at(view: View, codes: Scope = None, series: Collection[str] | None = None) -> Market:
    """Of those codes alone, or with the sizes and prices of those series alone. Every action's progress is in it."""
    market, so_far = Market(actions=progress_at(view)), _f.date <= view.as_of
    market.apply(_latest(view.all(_facts(view, so_far, _f.aspect.in_(("codes", "awaiting")), *within(_f.code, codes)))))
    sizes = _facts(view, so_far, _f.aspect == "sizes", *within(_f.code, codes))
    if series is None:
        sizes = sizes.where(_f.month >= view.as_of.isoformat()[:7])
    market.apply(_latest(view.rows(sizes, _f.key, series)))

    p = t.market_facts.alias().c
    price = select(p.value).where(
        p.aspect == "prices", p.key == _f.key, p.date <= view.as_of, p.sequence <= view.sequence
    )
    latest = price.order_by(p.date.desc(), p.sequence.desc()).limit(1).scalar_subquery()
    futures = [name for name in market.sizes if series_of(name).right is None]
    prices = view.rows(select(_f.key, latest).where(_f.aspect == "sizes"), _f.key, futures)
    market.apply(_fact("prices", key, text) for key, text in prices)
    return market


def family_market(view: View, reference: Reference, family: Collection[str]) -> Market:
    """`reference` is that of the family alone."""
    market = market_at(view, family)
    market.actions = {action: progress for action, progress in market.actions.items() if action in reference.actions}
    return market


def facts_of(view: View, day: dt.date, reference: Reference, family: Collection[str]) -> list[Fact]:
    """What that day changed in a family's market, as last restated."""
    ours = (_f.aspect != "actions") & _f.code.in_(sorted(family)) | (_f.aspect == "actions")
    facts = _latest(view.all(_facts(view, _f.date == day, ours)))
    return [fact for fact in facts if fact.aspect != "actions" or fact.key in reference.actions]


def applied(view: View, reference: Reference) -> Applied:
    """The ratios and adjusted terms that stand."""
    a = t.adjustments.c
    lines: dict[str, dict[str, Adjustment]] = {}
    for row in view.rows(select(t.adjustments).where(view.known(t.adjustments)), a.action, reference.actions.keys()):
        lines.setdefault(row.action, {})[row.series] = adjustment_of(row)
    return Applied(progress_at(view), lines)


def adjustment_rows(view: View) -> Sequence[Row[Any]]:
    """Up to the day shown, in the order in which they were made."""
    a = t.adjustments.c
    query = select(t.adjustments).where(view.known(t.adjustments), a.date <= view.as_of)
    return view.all(query.order_by(a.date, a.sequence, a.n))


def adjustment_of(row: Any) -> Adjustment:
    prices, sizes = (Decimal(row.old_price), Decimal(row.new_price)), (Decimal(row.old_size), Decimal(row.new_size))
    return Adjustment(row.series, row.new_series, *prices, *sizes, bool(row.published))


def code_at(market: Market, reference: Reference, contract: str) -> Code | None:
    declared = reference.contract(contract)
    return market.codes.get(contract) or (declared and Code.declared(declared))
