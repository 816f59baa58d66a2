"""Position statements."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import partial

from exdate.domain.inputs.rows import Sourced
from exdate.domain.inputs.statements import StatedPosition
from exdate.domain.market.holdings import FLAT, Position
from exdate.domain.market.series import Series
from exdate.domain.problems import Place
from exdate.domain.reconciliation.breaks import Break, Cause
from exdate.domain.reconciliation.positions import PositionCauses
from exdate.projections.books.holdings import held
from exdate.projections.books.market import market_at
from exdate.projections.reconcile.evidence import Evidence
from exdate.projections.reports.selection import shown_size

Book = dict[str, dict[Series, Position]]  # by account, then by series


def position_breaks(evidence: Evidence, files: Sequence[Sequence[Sourced[StatedPosition]]]) -> Iterator[Break]:
    """Several files may share a day between them, account by account."""
    stated = {(row.date, row.account) for rows in files for row, _ in rows}
    reported: set[tuple[dt.date, str]] = set()
    for rows in files:
        by_date: defaultdict[dt.date, list[Sourced[StatedPosition]]] = defaultdict(list)
        for each in rows:
            by_date[each.row.date].append(each)
        for day, of_day in sorted(by_date.items()):
            evidence.must_reach(day, of_day[0].place)
            here = {row.account for row, _ in of_day}
            elsewhere = {account for date, account in stated | reported if date == day} - here
            picked = [each for each in of_day if evidence.picks(each.row.account, each.row.series.code)]
            for found in _of_day(evidence, day, picked, elsewhere, Place(of_day[0].place.file)):
                reported.add((day, found.account or ""))
                yield found


def _of_day(
    evidence: Evidence, day: dt.date, rows: Sequence[Sourced[StatedPosition]], elsewhere: Collection[str], file: Place
) -> Iterator[Break]:
    theirs: Book = defaultdict(dict)
    places = {(row.account, row.series): place for row, place in reversed(rows)}
    for row, _ in rows:
        long, short = theirs[row.account].get(row.series, FLAT)
        if row.long or row.short:
            theirs[row.account][row.series] = (long + row.long, short + row.short)
    ours = _book(evidence, day, elsewhere)
    differing = sorted(account for account in {*ours, *theirs} if ours[account] != theirs[account])
    if differing:
        days = {Cause.DAY_LATE: evidence.calendar.previous(day), Cause.DAY_EARLY: evidence.calendar.next(day)}
        others = {cause: _book(evidence, d, elsewhere) for cause, d in days.items() if d <= evidence.view.as_of}
        causes = {name: PositionCauses(evidence.history, day, ours[name], theirs[name]) for name in differing}
        # One line alone that matches another day proves less than one trade that matches it.
        several = sum(len(each.excess) for each in causes.values()) > 1
        shifts = (c for c, book in others.items() if all(book[name] == theirs[name] for name in {*book, *theirs}))
        whole_shift = next(shifts, None) if several else None
        for account, finder in causes.items():
            other_days = {cause: book[account] for cause, book in others.items()}
            for series, finding in finder.find(partial(evidence.trades, account), other_days, whole_shift).items():
                sides = zip(
                    ("long", "short"), ours[account].get(series, FLAT), theirs[account].get(series, FLAT), strict=True
                )
                for side, booked, said in sides:
                    if booked != said:
                        place = places.get((account, series), file)
                        yield Break.of((day, account, f"{series} {side}"), booked, said, finding, place)

    sizes = market_at(evidence.view.on(day)).sizes if any(row.size for row, _ in rows) else {}
    for row, place in rows:
        size = sizes.get(row.series)
        if row.size and size and abs(row.size - size) > evidence.tolerance:
            finding = evidence.history.size_finding(row.series, day, size, row.size)
            yield Break.of((day, row.account, f"{row.series} size"), shown_size(size), row.size, finding, place)


def _book(evidence: Evidence, day: dt.date, elsewhere: Collection[str]) -> Book:
    book: Book = defaultdict(dict)
    selection = evidence.selection
    for account, series, _, long, short in held(evidence.view.on(day), selection.codes, selection.accounts, ["open"]):
        if account not in elsewhere:
            book[account][series] = (long, short)
    return book
