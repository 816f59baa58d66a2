"""HKEX's daily option report."""

from collections.abc import Iterator

from exdate.domain.inputs.contents import OptionReport
from exdate.domain.inputs.kinds.settlement_prices import SettlementPrice
from exdate.domain.market.holdings import FLAT
from exdate.domain.market.series import Series, code_of, contract_name
from exdate.domain.problems import Place
from exdate.domain.reconciliation.breaks import Break
from exdate.domain.reconciliation.option_report import OptionClass, class_breaks
from exdate.projections.books.holdings import open_interest
from exdate.projections.books.inputs import dated
from exdate.projections.books.market import code_at, market_at
from exdate.projections.reconcile.evidence import Evidence


def report_breaks(evidence: Evidence, report: OptionReport, whole_market: bool) -> Iterator[Break]:
    """The report of the first open day can be checked too, in all that the day's trades do not touch."""
    evidence.must_reach(report.date, Place(report.file), ahead=1)
    view, day = evidence.view.on(min(report.date, evidence.view.as_of)), report.date
    market, interest = market_at(view), open_interest(view)
    held = {name: interest.get(name, FLAT) for name in market.sizes if name.right}
    for move in reversed(evidence.history.moves):  # the report comes before that evening's adjustments
        if move.date == day and move.line.new_series in held:
            held[move.line.series] = held.pop(move.line.new_series)
    prices = {row.series: row.price for row, _ in dated(view, SettlementPrice, day)}

    known = evidence.reference.known_contracts()
    codes = {code for code in report.classes if contract_name(code, "option") in known} | set(map(code_of, held))
    view.notes.append(f"{report.file}: skipped {len(report.classes.keys() - codes):,} classes not declared")
    for code in sorted(code for code in codes if evidence.selection.code in (None, code)):
        standing = code_at(market, evidence.reference, contract_name(code, "option"))
        listed = {
            name: position
            for name, position in held.items()
            if code_of(name) == code and not _ends(evidence, name, report)
        }
        ours = OptionClass(bool(standing and standing.role == "standard"), listed, prices, view.as_of == day)
        theirs = [each for each in report.classes.get(code, ()) if not _ends(evidence, each.series, report)]
        yield from class_breaks(ours, theirs, day, report.file, evidence.tolerance, whole_market)


def _ends(evidence: Evidence, series: Series, report: OptionReport) -> bool:
    """The report still shows a series on its last day, and the ledger's close has ended it."""
    return evidence.calendar.expires_by(series.expiry, report.date)
