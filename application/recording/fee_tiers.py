"""A fee tier has no date of its own, so each mending says which days a changed one reaches."""

import datetime as dt
from collections.abc import Iterator, Sequence
from itertools import pairwise

from exdate.domain.events.inputs import RestatementRequested
from exdate.domain.inputs.kinds.contracts import Contract, ContractsDeclared
from exdate.domain.market.reference import Reference
from exdate.projections.books.days import earliest_day
from exdate.projections.journal.records import Record
from exdate.projections.tables.view import View


def from_now_on(view: View, before: Reference, records: Sequence[Record]) -> Iterator[str]:
    """A plain correction leaves the fees of closed days as they are."""
    declared = (row for _, event, _ in records if isinstance(event, ContractsDeclared) for row in event.rows)
    for now in declared:
        was = view.closed_through and before.in_force(now.identity, view.closed_through)
        if was and was.fee_tier != now.fee_tier:
            yield (
                f"the fee tier of the {now.identity} changes {_change(was, now)} after {view.closed_through}, and "
                "closed days keep their fees. If it was mistyped, repeat the correction with --restate"
            )


def backdated(view: View, before: Reference, request: RestatementRequested) -> Iterator[str]:
    """A restated contract holds from the start, even if its row was first loaded as a later change."""
    for name in request.contracts:
        first, last = before.contract(name, earliest_day(view)), before.contract(name)
        if first and last and first.fee_tier != last.fee_tier:
            yield (
                f"the fee tier of the {name} had changed {_change(first, last)}, "
                "and is now the file's from the first day. If it truly changed, restate without this contract's row"
            )


def reopened(before: Reference, first: dt.date) -> Iterator[str]:
    """Days that are closed again take the latest tier, even if it began after them."""
    for name, revisions in before.contracts.items():
        for (was, _), (now, after) in pairwise(revisions):
            if after >= first and was.fee_tier != now.fee_tier:
                yield (
                    f"the fee tier of the {name} changed {_change(was, now)} after {after}, but the reopened days "
                    f"take its latest. To keep their fees, correct it to {was.fee_tier or 'none'}, "
                    f"close through {after}, and correct it again"
                )


def _change(was: Contract, now: Contract) -> str:
    return f"from {was.fee_tier or 'none'} to {now.fee_tier or 'none'}"
