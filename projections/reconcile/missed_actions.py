"""The actions that HKEX's daily report shows and the ledger lacks. A load may ask as well as a reconciliation."""

from itertools import chain

from exdate.domain.inputs.contents import OptionReport
from exdate.domain.market.reference import Reference
from exdate.domain.market.series import code_of, series_of
from exdate.domain.reconciliation.missed_actions import MissedAction, is_filled, missed_action, unfilled_classes
from exdate.projections.books.days import day_inputs, first_dealing_day
from exdate.projections.tables.view import View


def missed_actions(view: View, reference: Reference, report: OptionReport) -> list[MissedAction]:
    """One for each share. A class that cannot have come from one of the ledger's codes is left out."""
    found = []
    for stock, codes in unfilled_classes(report, reference).items():
        family = reference.family([stock])
        options = {code_of(name) for name in reference.known_contracts() if name.endswith("option")} & family
        ours = [code for code in sorted(options) if not _is_standard(code, reference)]
        absent = [code for code in ours if code not in report.classes and is_filled(code, report.date, reference)]
        if not absent:
            codes = [code for code in codes if not _is_not_ours(view, reference, report, code, bool(options))]
        if codes:
            found.append(missed_action(report, reference, stock, codes, absent))
    return found


def _is_standard(code: str, reference: Reference) -> bool:
    declared = reference.contract(f"{code} option")
    return declared is not None and declared.standard_code is None


def _is_not_ours(view: View, reference: Reference, report: OptionReport, code: str, has_options: bool) -> bool:
    """It is older than the ledger, or it came from an older class in an action that the ledger has."""
    stock, new = report.stocks[code], code in report.first_day
    began = first_dealing_day(view)
    latest_start = report.date if new else reference.calendar().previous(report.date)
    if began is None or latest_start <= began:
        return True
    if not has_options:
        actions = [each for each in reference.live_actions() if each.underlying == stock]
        return any(
            each.ex_date <= latest_start
            and (not new or code in map(code_of, each.contracts) or each.ex_date == latest_start)
            for each in actions
        )
    siblings = (each for each in report.first_day & report.adjusted if report.stocks.get(each) == stock)
    if new and any(is_filled(each, report.date, reference) for each in siblings):
        return True
    # A class takes every month of the one that it comes from, and never adds any.
    first = day_inputs(view, began, [reference.standard_code("option", stock) or ""], accounts=())
    known = (*first.traded, *(row.series for row, _ in first.openings), *(row.series for row, _ in first.prices))
    last_month = max(part.expiry for part in report.classes[code].priced())
    options = chain((series for series in known if not series.is_future), map(series_of, first.reported))
    return any(series.expiry[:7] > last_month for series in options)
