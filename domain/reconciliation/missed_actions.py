"""Adjusted classes in HKEX's daily report that no action of the ledger fills."""

import datetime as dt
from collections.abc import Iterator
from typing import NamedTuple

from exdate.domain.actions.timeline import dates_of
from exdate.domain.inputs.contents import OptionReport
from exdate.domain.market.reference import Reference
from exdate.domain.market.series import contract_name
from exdate.domain.problems import Place
from exdate.domain.reconciliation.breaks import RESTATE


class MissedAction(NamedTuple):
    stock: str
    codes: tuple[str, ...]
    message: str  # what shows it, and how to mend it
    place: Place


def unfilled_classes(report: OptionReport, reference: Reference) -> dict[str, list[str]]:
    """By declared share."""
    declared = {revisions[-1].row.underlying for revisions in reference.contracts.values()}
    found: dict[str, list[str]] = {}
    for code in sorted(report.adjusted):
        stock = report.stocks.get(code)
        if stock in declared and report.classes.get(code) and not is_filled(code, report.date, reference):
            found.setdefault(stock, []).append(code)
    return found


def is_filled(code: str, day: dt.date, reference: Reference) -> bool:
    """HKEX uses a code again, so what counts is the last move into it or out of it."""
    moves = [(start, filled) for start, filled, _ in _moves(code, reference) if start and start <= day]
    return max(moves)[1] if moves else contract_name(code, "option") in reference.contracts


def _moves(code: str, reference: Reference) -> Iterator[tuple[dt.date | None, bool, str]]:
    """The first day after each move, whether it is into the code, and its action."""
    calendar = reference.calendar()
    for action in reference.live_actions():
        for leg in (leg for leg in action.options if code in leg.codes and leg.to):
            done = dates_of(action, calendar).trades_from
            if code == leg.to:
                yield done, True, action.id
            else:
                yield action.ex_date, code == leg.via, action.id
            if code == leg.via:
                yield done, False, action.id


def missed_action(
    report: OptionReport, reference: Reference, stock: str, codes: list[str], absent: list[str]
) -> MissedAction:
    """`absent` are the ledger's adjusted codes on that share which the report does not have."""
    them = "them" if codes[1:] else "it"
    new = " from today" if report.first_day.issuperset(codes) else ""
    parts = [f"HKEX lists {' and '.join(codes)}{new} as adjusted from {stock}, and no action fills {them}"]
    if absent:
        parts.append(f"the ledger has {' and '.join(absent)}, which HKEX has not")
    late = [
        action
        for code in codes
        for start, into, action in _moves(code, reference)
        if into and (start or dt.date.max) > report.date
    ]
    mend = f"correct the dates of {late[0]}" if late else "write or correct the action from its circular"
    parts.append(f"{mend}, and load it, with {RESTATE} if its eve is closed")
    if not new and not late:
        parts.append("if it was adjusted before the ledger began, declare the code with its standard_code")
    return MissedAction(
        stock, tuple(codes), "; ".join(parts), Place(report.file, report.classes[codes[0]].first_line())
    )
