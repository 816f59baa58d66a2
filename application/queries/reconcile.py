"""Holds statements against the ledger. It writes nothing."""

import datetime as dt
from dataclasses import dataclass
from decimal import Decimal

from exdate.application.queries.expired_options import held_at_expiry
from exdate.domain.inputs.statements import Statements
from exdate.domain.reconciliation.breaks import Break
from exdate.domain.reconciliation.circular import CircularCheck
from exdate.domain.reconciliation.terms import other_names, terms_breaks
from exdate.projections.books.market import action_states
from exdate.projections.reconcile.cash import cash_breaks
from exdate.projections.reconcile.evidence import Evidence
from exdate.projections.reconcile.option_report import report_breaks
from exdate.projections.reconcile.positions import position_breaks
from exdate.projections.reports.selection import Selection
from exdate.projections.tables.view import View


@dataclass(frozen=True)
class Reconciliation:
    breaks: tuple[Break, ...]
    rows: int  # of the statements; for a circular, its terms
    notes: tuple[str, ...]


def reconcile(
    view: View, statements: Statements, selection: Selection, tolerance: Decimal, whole_market: bool
) -> Reconciliation:
    evidence = Evidence(view, selection, tolerance)
    breaks = [*position_breaks(evidence, statements.positions), *cash_breaks(evidence, statements.cash)]
    for table in statements.terms:
        found = terms_breaks(evidence.history, table, tolerance)
        breaks += (each for each in found if selection.code in (None, each.what.split()[0]))
        view.notes.extend(
            f"{table[0].place.file}: the ledger has applied no action named {name}, so its lines go by their series"
            for name in other_names(evidence.history, table)
        )
    for report in statements.option_reports:
        expired = held_at_expiry(view, evidence.reference, report.date)
        breaks += report_breaks(evidence, report, expired, whole_market)
    rows = sum(map(len, statements.positions)) + sum(map(len, statements.cash)) + sum(map(len, statements.terms))
    rows += sum(len(listed) for report in statements.option_reports for listed in report.classes.values())
    for circular in statements.circulars:
        check = CircularCheck(circular, evidence.reference, action_states(view))
        breaks += check.breaks()
        rows += check.compared
        view.notes.extend(check.notes)
    breaks.sort(key=lambda each: (each.date or dt.date.max, each.account or ""))
    return Reconciliation(tuple(breaks), rows, (*statements.notes, *view.notes))
