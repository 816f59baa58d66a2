"""What a file says in passing, held against the ledger: a contract's multiplier, or that a row was cancelled."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from exdate.domain.actions.kinds.lot_change import LotChange
from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.catalogue import TABLES
from exdate.domain.inputs.contents import DeadRow, Inputs, StatedSize
from exdate.domain.inputs.trades import Trade
from exdate.domain.market.reference import Reference
from exdate.domain.market.series import Series
from exdate.domain.numbers import rounded
from exdate.domain.problems import Problem
from exdate.projections.books.inputs import reference, versions
from exdate.projections.books.market import market_at
from exdate.projections.books.trades import trade_versions
from exdate.projections.tables.view import View

NAMED = 10  # ids in one message


def file_problems(view: View, inputs: Inputs) -> Iterator[Problem]:
    """`view` has the load's own rows and cancellations in it."""
    if inputs.sizes:
        yield from _other_sizes(view, inputs.sizes)
    by_table: defaultdict[tuple[str, str], list[DeadRow]] = defaultdict(list)
    for row in inputs.dead:
        by_table[row.place.file, row.table].append(row)
    for (_, table), rows in by_table.items():
        yield from _still_standing(view, _row_type(table), rows)


def _row_type(table: str) -> type:
    """A table's file in `kinds` declares its row too."""
    module = getattr(TABLES[table].build, "__module__", None)
    return next((row for row in RowsRecorded.by_row if row.__module__ == module), Trade)


def _other_sizes(view: View, stated: Sequence[StatedSize]) -> Iterator[Problem]:
    known = reference(view)
    listed = market_at(view, series={each.series for each in stated}).sizes
    told = set()
    for series, size, place, advice in stated:
        sizes = _sizes(series, known) | ({listed[series]} if series in listed else set())
        # An export may show 894.7825 as 894.78 or 895.
        places = max(-int(size.normalize().as_tuple().exponent), 0)
        if sizes and not any(rounded(each, places) == size for each in sizes) and (place.file, series.code) not in told:
            told.add((place.file, series.code))
            ours = " or ".join(f"{each.normalize():f}" for each in sorted(sizes))
            cause = f"a contract of {series} is for {size.normalize():f} shares here, but for {ours} in the ledger"
            yield Problem("other_size", f"{cause}; check the row's code and the contract, or {advice}", place)


def _sizes(series: Series, known: Reference) -> set[Decimal]:
    """Of a standard code. An adjusted series has its own, which is not known until its adjustment is closed."""
    contract = known.contract(series.contract)
    if contract is None or contract.standard_code or not contract.size:
        return set()
    changes = (each for each in known.live_actions() if isinstance(each, LotChange))
    return {contract.size, *(each.new_size for each in changes if series.contract in each.contracts)}


def _still_standing(view: View, row_type: type, dead: Sequence[DeadRow]) -> Iterator[Problem]:
    ids = {row.id for row in dead}
    history = trade_versions(view, ids) if row_type is Trade else versions(view, row_type, ids)
    latest = {key: each[-1] for key, each in history.items() if each[-1].standing}
    # Ids may start again each day, so a row of another day is another row.
    booked = [row for row in dead if row.id in latest and latest[row.id].row.date == row.date]
    if booked:
        first = booked[0]
        cause = f"{first.id} is marked {first.said} here, but it is booked from {latest[first.id].place}"
        cause += f", and so are {len(booked) - 1:,} more such rows" if booked[1:] else ""
        flags = " ".join(f"--cancel {row.id}" for row in booked[:NAMED]) + (" ..." if booked[NAMED:] else "")
        advice = f"to take back what is booked, load the file with {flags} --reason TEXT; to keep it, remove the row"
        yield Problem("still_booked", f"{cause}; {advice}", first.place)
