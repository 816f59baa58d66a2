"""Takes back rows and actions by their ids. A row without an id goes by its date and subject."""

import re
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from exdate.application.recording.restatement import Told
from exdate.domain.actions import Action
from exdate.domain.actions.amendments import can_be_withdrawn, is_applied, why_not_withdrawn
from exdate.domain.events.event import Event
from exdate.domain.events.inputs import ActionWithdrawn, ExerciseCancelled, RowsCancelled, TradesCancelled
from exdate.domain.events.rows import RowsRecorded, event_of
from exdate.domain.inputs.kinds.accounts import Account
from exdate.domain.inputs.kinds.adjusted_terms import PublishedTerms
from exdate.domain.inputs.kinds.calendar_changes import CalendarChange
from exdate.domain.inputs.kinds.contracts import Contract
from exdate.domain.inputs.kinds.exercises import Exercise
from exdate.domain.inputs.trades import Trade
from exdate.domain.market.series import contract_name
from exdate.domain.numbers import padded
from exdate.domain.problems import BadParameter, Place, Refused
from exdate.projections.books.inputs import Version, reference, versions
from exdate.projections.books.market import action_states
from exdate.projections.books.trades import trade_versions
from exdate.projections.tables.view import View

# Standing data is corrected, since other rows rest on it.
KINDS: dict[str, type] = {
    "trade": Trade,
    "action": Action,
    **{re.sub(r"\W", "_", event.noun): row for row, event in RowsRecorded.by_row.items() if not event.standing_data},
}


class Cancellation(NamedTuple):
    noun: str
    event: Event | None  # None if it was cancelled before
    history: list[Told]  # every version of it


def cancellation(view: View, key: str, kind: str | None, restate: bool) -> Cancellation:
    kind, history = _find(view, key, kind)
    row, place, standing = history[-1]
    noun = kind.replace("_", " ")
    if isinstance(row, Action):
        standing = reference(view).actions[row.id].withdrawn_after is None
    if not standing and not restate:
        message = f"{noun} {key} is already cancelled; to derive again what it fed, add --restate"
        raise Refused.because("already_cancelled", message, place)
    event = _event(view, row, place, restate) if standing else None
    return Cancellation(noun, event, [each.row for each in history])


def _find(view: View, key: str, kind: str | None) -> tuple[str, list[Version]]:
    if kind is not None and kind not in KINDS:
        raise BadParameter("kind", f"{kind[:40]!r} is none of {', '.join(KINDS)}")
    found = {
        name: history[key]
        for name, row_type in KINDS.items()
        if kind in (None, name)
        and (history := trade_versions(view, [key]) if row_type is Trade else versions(view, row_type, [key]))
    }
    named, _, rest = key.partition(":")
    if not found and kind is None and named in KINDS:
        return _find(view, rest, named)
    if not found and (spelt := _as_recorded(key)) != key:
        with suppress(Refused):
            return _find(view, spelt, kind)
    if not found:
        _refuse_standing_data(view, key)
        message = (
            f"no {kind or 'row or action'} has the id {key}; check it. A row without an id goes by its date and "
            'subject, as in "2025-03-18 XYZ 2025-06" or "2025-03-18 09999 vwap"'
        )
        raise Refused.because("unknown_id", message)
    if len(found) > 1:
        message = f"{key} is the id of more than one kind: {', '.join(found)}; say which with --kind, or write KIND:ID"
        raise Refused.because("ambiguous_id", message)
    return found.popitem()


def _as_recorded(key: str) -> str:
    """A stock has five digits, and a strike two places or more."""
    key = re.sub(r"(?<= [CP] )\d{1,9}(\.\d{1,6})?(?!\S)", lambda strike: f"{padded(Decimal(strike[0]), 2):f}", key)
    return re.sub(r"(?<= )\d{1,4}(?= )", lambda stock: stock[0].zfill(5), key)


def _refuse_standing_data(view: View, key: str) -> None:
    contracts = [key, contract_name(key, "future"), contract_name(key, "option")]
    for row_type, keys, what, mend in (
        (CalendarChange, [key], "a calendar change", "a row that gives the day its right status"),
        (Contract, contracts, "a contract", "its right row"),
        (Account, [key], "an account", "its right row"),
    ):
        if versions(view, row_type, keys):
            message = (
                f"{key} is {what}, which is corrected instead of cancelled; "
                f"load {mend} with --correction --reason TEXT, and with --restate if closed days used it"
            )
            raise Refused.because("unknown_id", message)


def _event(view: View, row: Told, place: Place, restate: bool) -> Event:
    match row:
        case Trade():
            return TradesCancelled(trades=(row,))
        case Exercise():
            return ExerciseCancelled(exercise=row)
        case Action():
            if not (restate or can_be_withdrawn(row, action_states(view).get(row.id))):
                raise Refused.because("adjustment_final", why_not_withdrawn(row))
            return ActionWithdrawn(action=row.id)
        case PublishedTerms() if not restate and is_applied(action_states(view).get(row.action)):
            raise Refused.because("adjustment_final", f"{row.action} has been applied with these terms; add --restate")
    return RowsCancelled(cancelled=event_of(row)(rows=[row], lines=[place.line or 0]))
