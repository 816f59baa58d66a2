"""What accounts held, from the snapshot and the journal, for the commands that may not believe `position_changes`."""

import datetime as dt
from collections.abc import Collection, Iterable, Iterator
from itertools import chain, compress

from exdate.domain.market.holdings import Changes, Holdings
from exdate.projections.books.events import moving_positions, series_decisions
from exdate.projections.books.snapshot import read_snapshot
from exdate.projections.tables import schema as t
from exdate.projections.tables.lookup import after, known_rows
from exdate.projections.tables.view import Scope, View


def holdings_from_journal(view: View, codes: Scope, accounts: Scope) -> Holdings:
    """Goes back from the last close, so it costs what lies since the view's day and not what lies before."""
    assert view.checked
    if accounts is not None and not accounts:
        return Holdings()
    if view.checked.positions is None:
        view.checked.positions = read_snapshot(view)
    taken_at, snapshot = view.checked.positions
    later = known_rows(view, t.entries, "sequence", day=after(view.as_of), value_date=t.UNDATED, code=codes)
    too_late = {sequence for (sequence,) in later if sequence <= taken_at}
    undone = (change for _, each in series_decisions(view, too_late) for change in each.changes())
    since = (each for _, each in series_decisions(view, moving_positions(view, taken_at)) if each.date <= view.as_of)
    holdings = Holdings()
    holdings.replay(narrowed(chain(snapshot, chain.from_iterable(each.changes() for each in since)), codes, accounts))
    holdings.replay(change.reversed() for change in narrowed(undone, codes, accounts))
    return Holdings(holdings.everything())


def narrowed(changes: Iterable[Changes], codes: Scope, accounts: Scope) -> Iterator[Changes]:
    wanted = None if accounts is None else frozenset(accounts)
    for change in changes:
        if codes is None or change.series.code in codes:
            if wanted is None:
                yield change
            elif not wanted.isdisjoint(change.accounts):
                ours = list(map(wanted.__contains__, change.accounts))
                yield change._replace(
                    accounts=list(compress(change.accounts, ours)),
                    long=list(compress(change.long, ours)),
                    short=list(compress(change.short, ours)),
                )


def days_dealt(view: View, accounts: Collection[str]) -> set[tuple[str, str, dt.date]]:
    """Each account, code and closed day on which one of these accounts' positions changed. It reads all history."""
    return {
        (account, change.series.code, decision.date)
        for _, decision in series_decisions(view, moving_positions(view, 0, accounts) if accounts else ())
        if decision.date <= view.as_of
        for change in narrowed(decision.changes(), None, accounts)
        for account in change.accounts
    }
