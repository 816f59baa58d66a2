"""HKEX's daily option report. A cause that moves a whole class is named once, in place of its series."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal

from exdate.domain.inputs.contents import OptionReport
from exdate.domain.inputs.kinds.settlement_prices import SettlementPrice
from exdate.domain.inputs.reported import have_the_same_figures
from exdate.domain.market.holdings import FLAT, Position
from exdate.domain.market.series import Series, contract_name
from exdate.domain.problems import Place
from exdate.domain.reconciliation.breaks import Break, Cause, Finding
from exdate.domain.reconciliation.option_report import OptionClass, class_breaks, code_breaks, ratio_breaks
from exdate.projections.books.holdings import open_interest_in
from exdate.projections.books.inputs import in_rows
from exdate.projections.books.inputs.reported import recorded_classes
from exdate.projections.books.market import code_at, market_at
from exdate.projections.reconcile.evidence import Evidence
from exdate.projections.reconcile.missed_actions import missed_actions
from exdate.projections.tables.view import View


def report_breaks(
    evidence: Evidence, report: OptionReport, expired: Mapping[Series, Position], whole_market: bool
) -> Iterator[Break]:
    """The report of the first open day can be checked too, in all that the day's trades do not touch."""
    evidence.must_reach(report.date, Place(report.file), ahead=1)
    view, day, reference = evidence.view.on(min(report.date, evidence.view.as_of)), report.date, evidence.reference
    market = market_at(view)
    held = _held_that_day(evidence, view, day, market.sizes, expired)
    prices = _prices(view, report)

    known = reference.known_contracts()
    codes = {code for code in report.classes if contract_name(code, "option") in known} | held.keys()
    view.notes.append(f"{report.file}: skipped {len(report.classes.keys() - codes):,} classes not declared")
    missed = missed_actions(evidence.view, reference, report)
    for each in missed:
        if evidence.selection.code in (None, *each.codes, *reference.family([each.stock])):
            key = (day, None, f"{' and '.join(each.codes)} listed")
            count = sum(len(report.classes[code]) for code in each.codes)
            yield Break.of(key, 0, count, Finding(Cause.MISSED_ACTION, each.message), each.place)

    classes = {}
    for code in sorted(code for code in codes if evidence.selection.code in (None, code)):
        standing = code_at(market, reference, contract_name(code, "option"))
        if standing and standing.status == "ended" and code not in held:
            view.notes.append(f"{report.file}: passed over {code}, whose company is gone")
        elif not any(code in each.codes or (standing and standing.underlying == each.stock) for each in missed):
            standard = bool(standing and standing.role == "standard")
            classes[code] = OptionClass(standard, held.get(code, {}), prices[code], view.as_of == day)
    for root_causes in (code_breaks, ratio_breaks):
        for found, explained in root_causes(evidence.history, classes, report):
            yield found
            classes = {code: ours for code, ours in classes.items() if code not in explained}
    for code, ours in classes.items():
        yield from class_breaks(code, ours, report, evidence.tolerance, whole_market)


def _prices(view: View, report: OptionReport) -> defaultdict[str, dict[Series, Decimal]]:
    """By code, the ledger's that may differ from the report's. A class with the very same figures is not unfolded."""
    found = in_rows(view, SettlementPrice, date=report.date)
    for code, ours in recorded_classes(view, report.date).items():
        if code in report.classes and not have_the_same_figures(ours.parts, report.classes[code].priced()):
            found += (each for each in ours.rows(SettlementPrice) if each.row.series not in ours.ended)
    by_code: defaultdict[str, dict[Series, Decimal]] = defaultdict(dict)
    for row, _ in found:
        by_code[row.series.code][row.series] = row.price
    return by_code


def _held_that_day(
    evidence: Evidence, view: View, day: dt.date, sizes: Mapping[Series, Decimal], expired: Mapping[Series, Position]
) -> dict[str, dict[Series, Position]]:
    """By code, every listed option. The report comes before that evening's expiries and adjustments."""
    interest = open_interest_in(view, sizes)
    held = {series: interest.get(series, FLAT) for series in sizes if not series.is_future}
    for move in reversed(evidence.history.moves):
        if move.date == day and move.line.new_series in held:
            held[move.line.series] = held.pop(move.line.new_series)
    held |= expired
    by_code: defaultdict[str, dict[Series, Position]] = defaultdict(dict)
    for series, position in held.items():
        by_code[series.code][series] = position
    return dict(by_code)
