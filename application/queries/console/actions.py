"""The corporate actions, and how far each has come."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from sqlalchemy import select

from exdate.application.queries.action_needs import lacking_inputs
from exdate.domain.actions import Action
from exdate.domain.actions.kinds.merger import Merger
from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.actions.needs import Need
from exdate.domain.actions.takeover import Takeover
from exdate.domain.actions.timeline import Dates, dates_among
from exdate.domain.market.calendar import Calendar
from exdate.domain.market.reference import Announced
from exdate.domain.market.series import series_of
from exdate.domain.market.state import ActionState
from exdate.domain.problems import Place
from exdate.projections.books import inputs
from exdate.projections.books.market import action_states
from exdate.projections.explain.figures import Figure, Sources
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import View

UNFINISHED = ("announced", "suspended")


class ActionRow(NamedTuple):
    action: str
    kind: str
    underlying: str
    ex_date: dt.date
    codes: str
    status: str


@dataclass(frozen=True)
class ActionStanding:
    """One action as it stands on the day shown."""

    terms: Action
    place: Place  # of those terms
    status: str
    progress: ActionState | None
    calendar: Calendar
    dates: Dates
    joined: list[Action]  # a merger into this spin-off's temporary code, or the other way about
    codes: list[str]  # whose cash is its doing. The standard code goes on trading, so it is not among them
    restarts: list[str]  # the standard codes that start again, empty
    interim_days: list[dt.date]  # on which a month was settled on the estimate
    figures: list[Figure]  # of a spin-off's estimate and entitlement
    needs: list[Need]  # the inputs that its steps to come need, and the ledger lacks


def action_rows(view: View) -> Iterator[ActionRow]:
    """Latest first."""
    states = action_states(view)
    for each in sorted(inputs.reference(view).actions.values(), key=lambda each: each.terms.ex_date, reverse=True):
        terms = each.terms
        yield ActionRow(
            action=terms.id,
            kind=terms.kind,
            underlying=terms.underlying,
            ex_date=terms.ex_date,
            codes=", ".join(dict.fromkeys(" → ".join(leg.codes) for _, leg in terms.legs)),
            status=_status(each, states.get(terms.id)),
        )


def is_live_action(view: View, key: str) -> bool:
    """Recorded, and not withdrawn."""
    return any(action.id == key for action in inputs.reference(view).live_actions())


def action_standing(view: View, key: str) -> ActionStanding | None:
    reference = inputs.reference(view)
    if (announced := reference.actions.get(key)) is None:
        return None
    terms, progress = announced.terms, action_states(view).get(key)
    calendar, live, taken_over = reference.calendar(), reference.live_actions(), isinstance(terms, Takeover)
    codes = {code for _, leg in terms.legs for code in (leg.codes if taken_over else (leg.via, leg.to)) if code}
    standard = {
        leg.source
        for product, leg in terms.legs
        if leg.source and reference.standard_code(product, terms.underlying) == leg.source
    }
    status = _status(announced, progress)
    return ActionStanding(
        terms=terms,
        place=announced.place,
        status=status,
        progress=progress,
        calendar=calendar,
        dates=dates_among(terms, live, calendar),
        joined=[other for other in live if _are_joined(terms, other)],
        codes=sorted(codes),
        restarts=[] if taken_over else sorted(standard),
        interim_days=_interim_days(view, terms, calendar) if progress else [],
        figures=list(_figures(view, terms, progress)),
        needs=lacking_inputs(view, reference, terms) if status in UNFINISHED else [],
    )


def _status(announced: Announced, progress: ActionState | None) -> str:
    return "withdrawn" if announced.withdrawn_after else progress.stage if progress else "announced"


def _are_joined(one: Action, other: Action) -> bool:
    return {type(one), type(other)} == {SpinOff, Merger} and not set(one.contracts).isdisjoint(other.contracts)


def _interim_days(view: View, terms: Action, calendar: Calendar) -> list[dt.date]:
    """From the facts that stand, since the events of a close may have been restated or reopened."""
    if not isinstance(terms, SpinOff):
        return []
    f, codes = t.market_facts.c, [leg.via for leg in terms.futures]
    during = f.date.between(terms.ex_date, terms.listing_date or dt.date.max)
    query = select(f.date, f.key, f.value).where(f.part == "awaiting", f.code.in_(codes), during)
    rows = view.all(query.where(view.standing(t.market_facts)).order_by(f.sequence))
    # A month that expires on the listing day awaits nothing at that day's end, so its value is None either way.
    awaited = {(row.date, series_of(row.key)): row.value for row in rows}
    return sorted(
        {
            day
            for (day, series), value in awaited.items()
            if series.is_future and (value or day == terms.listing_date) and _expires_on(calendar, series.expiry, day)
        }
    )


def _expires_on(calendar: Calendar, expiry: str, day: dt.date) -> bool:
    return calendar.expires_by(expiry, day) and not calendar.expires_by(expiry, calendar.previous(day))


def _figures(view: View, terms: Action, progress: ActionState | None) -> Iterator[Figure]:
    if isinstance(terms, SpinOff) and progress:
        sources = Sources(view)
        if progress.estimate is not None:
            yield from sources.estimate(terms, progress.estimate, min(view.as_of, terms.listing_date or view.as_of))
        if progress.entitlement is not None:
            yield from sources.entitlement(terms, progress.entitlement, progress.vwap)
