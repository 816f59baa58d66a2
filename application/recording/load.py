"""Records inputs, all or nothing."""

from exdate.application.journal.writer import Writer
from exdate.application.recording.commit import InputCommit
from exdate.application.recording.new_rows import NewRows
from exdate.application.recording.results import Recorded
from exdate.domain.events.rows import event_of
from exdate.domain.inputs.contents import Inputs, OptionReport, Table
from exdate.domain.inputs.kinds.settlement_prices import SettlementPrice
from exdate.domain.inputs.kinds.volatilities import Volatility
from exdate.domain.market.series import contract_name
from exdate.domain.numbers import counted
from exdate.projections.books import inputs as recorded


def load(writer: Writer, inputs: Inputs, correction: bool) -> Recorded:
    writer.progress("looking for rows already known")
    commit, new_rows, notes = InputCommit(writer, inputs.digests), NewRows(correction), list(inputs.notes)
    view = writer.view()
    commit.record(new_rows.tables(view, [table for table in inputs.tables if _is_standing(table)]))
    commit.record(new_rows.actions(view, inputs.actions))
    tables = [table for table in inputs.tables if not _is_standing(table)]
    if inputs.option_reports:
        known = recorded.reference(writer.view()).known_contracts()
        tables += (table for report in inputs.option_reports for table in _of_report(report, known, notes))
    commit.record(new_rows.tables(view, tables))
    commit.record(new_rows.trades(view, inputs.trades))
    commit.problems += (*inputs.problems, *new_rows.problems)
    commit.accept(correction)
    if new_rows.outdated:
        notes.append(f"passed over {counted(new_rows.outdated, 'row')} since corrected or cancelled")
    return Recorded(
        sequence=writer.sequence,
        new=dict(new_rows.new),
        corrected=dict(new_rows.corrected),
        repeated=new_rows.repeated + new_rows.outdated,
        postings=commit.postings,
        notes=tuple(notes),
        warnings=tuple(commit.warnings),
    )


def _is_standing(table: Table) -> bool:
    return bool(table.rows) and event_of(table.rows[0]).standing_data


def _of_report(report: OptionReport, contracts: set[str], notes: list[str]) -> list[Table]:
    ours = [code for code in report.classes if contract_name(code, "option") in contracts]
    skipped = len(report.classes) - len(ours)
    taken = ", ".join(ours) or "no class"
    notes.append(
        f"{report.file}: took {taken}; skipped {skipped:,} {'class' if skipped == 1 else 'classes'} not declared"
    )
    listed = [series for code in ours for series in report.classes[code]]
    quoted = [series for series in listed if series.volatility]
    prices = [SettlementPrice(report.date, each.series, each.settlement_price) for each in listed]
    volatilities = [Volatility(report.date, each.series, each.volatility) for each in quoted]
    return [
        Table(report.file, prices, [each.line for each in listed]),
        Table(report.file, volatilities, [each.line for each in quoted]),
    ]
