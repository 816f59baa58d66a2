"""The inputs of one commit, each beside the version that it replaced."""

import datetime as dt
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from exdate.domain.actions import Action
from exdate.domain.events import inputs as told
from exdate.domain.events.option_reports import OptionClassesPriced
from exdate.domain.events.rows import RowsRecorded, event_of
from exdate.domain.inputs.fields import differing, fields_of
from exdate.domain.inputs.rows import Row, accounts_of, date_of, subject_of
from exdate.domain.inputs.trades import Trade
from exdate.domain.market.series import code_of
from exdate.projections.books.inputs import versions
from exdate.projections.journal.records import Record
from exdate.projections.tables.view import View

Verb = Literal["added", "corrected", "cancelled", "amended", "withdrawn", "restated", "reopened"]


class InputChange(NamedTuple):
    sequence: int
    change: Verb
    what: str  # trade, share price, action...
    subject: str  # its id, or else its date and what it is about
    date: dt.date | None
    old: str | None  # the fields that differ, or all of them where there is no other version
    new: str | None
    accounts: tuple[str, ...] = ()  # that either version names
    codes: frozenset[str] = frozenset()
    source: str | None = None
    line: int | None = None


def input_changes(view: View, records: Iterable[Record], additions: bool) -> Iterator[InputChange]:
    """Of one commit's records. New rows are left out unless `additions` are wanted."""
    taken_back: dict[str, tuple[Record, Trade]] = {}  # a corrected trade is cancelled, and then booked again
    for record in records:
        match event := record.event:
            case told.TradesCancelled():
                taken_back |= {trade.id: (record, trade) for trade in event.trades}
            case told.TradesBooked() if additions:
                trades = event.trades("", 0)
                for n, key in enumerate(event.ids):
                    _, old = taken_back.pop(key, (None, None))
                    yield _of_row(record, old, trades.trade(n), event.lines[n])
            case RowsRecorded() | OptionClassesPriced() if additions or event.replaced:
                replaced = {row.identity: row for row in event.replaced}
                for row, line in zip(event.rows, event.lines, strict=True):
                    if additions or row.identity in replaced:
                        yield _of_row(record, replaced.get(row.identity), row, line)
            case told.ExerciseCancelled():
                yield _of_row(record, event.exercise, None)
            case told.RowsCancelled():
                yield from (_of_row(record, row, None) for row in event.cancelled.rows)
            case told.ActionAnnounced() if additions or isinstance(event, told.ActionAmended):
                yield _of_action(record, _terms_before(view, event.terms.id, record.sequence), event.terms)
            case told.ActionWithdrawn():
                yield _of_action(record, _terms_before(view, event.action, record.sequence), None)
            case told.RestatementRequested():
                first = min((first for first, _ in event.days.values()), default=None)
                codes, days = frozenset(event.days).union(*event.linked), f"{first} to {event.through}"
                yield InputChange(record.sequence, "restated", "closed days", days, first, None, None, codes=codes)
            case told.DaysReopened():
                yield InputChange(record.sequence, "reopened", "closed days", event.summary(), event.first, None, None)
    yield from (_of_row(record, trade, None) for record, trade in taken_back.values())


def _terms_before(view: View, key: str, sequence: int) -> Action | None:
    earlier = [each.row for each in versions(view, Action, [key]).get(key, ()) if each.place.sequence < sequence]
    return earlier[-1] if earlier else None


def _of_row(record: Record, old: Row | None, new: Row | None, line: int | None = None) -> InputChange:
    rows = [row for row in (new, old) if row is not None]
    was, now = _texts(old, new)
    return InputChange(
        sequence=record.sequence,
        change="added" if old is None else "cancelled" if new is None else "corrected",
        what="trade" if isinstance(rows[0], Trade) else event_of(rows[0]).noun,
        subject=rows[0].identity,
        date=date_of(rows[0]),
        old=was,
        new=now,
        accounts=tuple(dict.fromkeys(account for row in rows for account in accounts_of(row).values())),
        codes=frozenset(code_of(subject_of(row)) for row in rows),
        source=record.envelope.source,
        line=line,
    )


def _of_action(record: Record, old: Action | None, new: Action | None) -> InputChange:
    terms = [each for each in (new, old) if each]
    # Terms that come back unchanged had been withdrawn.
    was, now = _texts(None if old == new else old, new)
    return InputChange(
        sequence=record.sequence,
        change="withdrawn" if new is None else "added" if was is None else "amended",
        what="action",
        subject=terms[0].id,
        date=terms[0].ex_date,
        old=was,
        new=now,
        codes=frozenset(code_of(contract) for each in terms for contract in each.contracts),
        source=record.envelope.source,
    )


def _texts(old: Row | Action | None, new: Row | Action | None) -> tuple[str | None, str | None]:
    before, after = ({} if each is None else fields_of(each) for each in (old, new))
    names = [name for name in differing(before, after) if name != "id"]

    def text(fields: dict[str, str]) -> str | None:
        if fields and not names:  # they differ in columns that are too long to show
            return "other figures" if fields is after else "earlier figures"
        return ", ".join(f"{name} {fields.get(name) or 'blank'}" for name in names) if fields else None

    return text(before), text(after)
