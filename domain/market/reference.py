"""Standing data: contracts, corporate actions and the calendar.

A change to them takes effect after the last day closed when it was recorded, so that a correction
finds each closed day as its close found it. Reopening or restating those days moves it earlier.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Generic, NamedTuple

from exdate.domain.actions import Action
from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.editions import CURRENT, EDITIONS, FIRST, Edition
from exdate.domain.inputs.kinds.adjusted_terms import PublishedTerms
from exdate.domain.inputs.kinds.calendar_changes import CalendarChange
from exdate.domain.inputs.kinds.contracts import Contract
from exdate.domain.inputs.rows import Sourced, T
from exdate.domain.market.calendar import Calendar, Year
from exdate.domain.market.series import Series, code_of, contract_name
from exdate.domain.problems import Place


class Revision(NamedTuple, Generic[T]):
    row: T
    after: date  # the last closed day when it was recorded, or date.min


class Announced(NamedTuple):
    terms: Action  # the latest
    place: Place
    withdrawn_after: date | None = None


class RestatedDays(NamedTuple):
    first: date
    last: date
    family: frozenset[str]
    edition: int


@dataclass(frozen=True)
class Reference:
    contracts: Mapping[str, Sequence[Revision[Contract]]]  # by contract name, oldest first
    actions: Mapping[str, Announced]
    published: Mapping[str, Mapping[Series, Sourced[PublishedTerms]]]  # by action, then by old series
    calendar_changes: Sequence[Revision[CalendarChange]]
    year: Callable[[int], Year]
    editions: Sequence[Revision[int]] = (Revision(CURRENT.number, date.min),)
    restated: Sequence[RestatedDays] = ()
    former_links: Sequence[Collection[str]] = ()  # codes and stocks that replaced terms joined

    def edition(self, day: date) -> Edition:
        """Of the rules that decide that day. A restatement brings its own days up to date."""
        adopted = (number for number, after in self.editions if after < day)
        restated = (each.edition for each in self.restated if each.first <= day <= each.last)
        return EDITIONS[max((FIRST.number, *adopted, *restated))]

    def calendar(self, closing: date = date.max) -> Calendar:
        """As the close of that day knew it."""
        changes = {row.date: row.open for row, after in self.calendar_changes if after < closing}
        return Calendar(self.year, changes)

    def contract(self, name: str, day: date = date.max) -> Contract | None:
        revisions = self.contracts.get(name)
        if not revisions:
            return None
        latest = revisions[-1].row
        # Only these two can change once a code is in use; any other change mends an unused one.
        then = self.in_force(name, day) or revisions[0].row
        return latest._replace(fee_tier=then.fee_tier, position_limit=then.position_limit)

    def in_force(self, name: str, day: date) -> Contract | None:
        """None if the contract was declared only after that day's close."""
        return next((row for row, after in reversed(self.contracts.get(name, ())) if after < day), None)

    def standard_code(self, product: str, stock: str) -> str | None:
        declared = (revisions[-1].row for revisions in self.contracts.values())
        codes = (c.code for c in declared if (c.product, c.underlying, c.standard_code) == (product, stock, None))
        return min(codes, default=None)

    def live_actions(self, day: date = date.max) -> list[Action]:
        """In the order of their ex-dates, without those withdrawn before that day's close."""
        live = (a.terms for a in self.actions.values() if a.withdrawn_after is None or day <= a.withdrawn_after)
        return sorted(live, key=lambda action: (action.ex_date, action.id))

    def spin_off_through(self, series: Series, day: date) -> SpinOff | None:
        """The latest to have taken this series' code as its temporary one by that day."""
        begun = (each for each in reversed(self.live_actions(day)) if isinstance(each, SpinOff) and each.ex_date <= day)
        return next((each for each in begun if any(leg.via == series.code for _, leg in each.legs)), None)

    def known_contracts(self) -> set[str]:
        """Declared, or filled by an action."""
        filled = (
            contract_name(code, product)
            for action in self.live_actions()
            for product, leg in action.legs
            for code in (leg.via, leg.to)
            if code
        )
        return {*self.contracts, *filled}

    def family(self, names: Iterable[str]) -> frozenset[str]:
        """Every code and stock that contracts and actions link to these codes and stocks."""
        links = [{code_of(name), revisions[-1].row.underlying} for name, revisions in self.contracts.items()]
        links += [{*a.terms.stocks, *map(code_of, a.terms.contracts)} for a in self.actions.values()]
        links += map(set, self.former_links)
        found, size = set(names), 0
        while len(found) > size:
            size = len(found)
            for link in links:
                if not found.isdisjoint(link):
                    found |= link
        return frozenset(found)

    def within(self, family: Collection[str]) -> "Reference":
        actions = {key: a for key, a in self.actions.items() if a.terms.underlying in family}
        restated = [each for each in self.restated if not each.family.isdisjoint(family)]
        return replace(self, actions=actions, restated=restated)

    def without_calendar_changes(self, latest: Iterable[CalendarChange]) -> "Reference":
        """As it was before these, each the newest change to its day."""
        newest = {revision.row.date: n for n, revision in enumerate(self.calendar_changes)}
        dropped = {newest[row.date] for row in latest}
        return replace(
            self, calendar_changes=[each for n, each in enumerate(self.calendar_changes) if n not in dropped]
        )
