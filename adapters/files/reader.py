"""Files in: the inputs of a load, and the statements of a reconciliation."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from exdate.adapters.files import kinds
from exdate.adapters.files.actions import read_action
from exdate.adapters.files.reading import FilePath, Reading
from exdate.adapters.files.tables import Body
from exdate.adapters.files.toml_files import Document
from exdate.adapters.files.trades import read_trades
from exdate.domain.inputs import Inputs, Table
from exdate.domain.problems import Place, Refused
from exdate.domain.rows import Sourced
from exdate.domain.statements import Statements


def read_inputs(
    paths: Iterable[FilePath], mapping: FilePath | None = None, progress: Callable[[str], None] | None = None
) -> Inputs:
    """Never raises on bad input: the problems come back beside the good rows."""
    reading = _InputReading(progress)
    reading.read_paths(paths, mapping)
    return reading.result()


def read_statements(paths: Iterable[FilePath], mapping: FilePath | None = None) -> Statements:
    """Raises Refused with every problem."""
    reading = _StatementReading()
    reading.read_paths(paths, mapping)
    return reading.result()


def read_uploaded_statement(name: str, data: bytes, mapping: bytes | None = None) -> Statements:
    """As `read_statements`, without touching the disk."""
    reading = _StatementReading()
    reading.read_upload(name, data, mapping)
    return reading.result()


class _InputReading(Reading):
    known, wanted = kinds.KNOWN_TO_LOAD, kinds.INPUTS
    advice = "give input tables with their headers as CSV, xlsx or xls, action files, or HKEX's daily option report"

    def __init__(self, progress: Callable[[str], None] | None) -> None:
        super().__init__(progress)
        self._inputs = Inputs(option_reports=self.option_reports, digests=self.digests)

    def take_table(self, body: Body) -> None:
        if body.kind is kinds.TRADES:
            self._inputs.trades += read_trades(body)
        elif (table := Table(body.file, *body.rows())).rows:
            self._inputs.tables.append(table)

    def take_action(self, document: Document) -> None:
        self._inputs.actions.append(read_action(document))

    def result(self) -> Inputs:
        findings = self.findings
        return replace(self._inputs, notes=findings.notes, problems=findings.problems, broken=findings.broken)


class _StatementReading(Reading):
    known, wanted = kinds.KNOWN_TO_RECONCILE, kinds.STATEMENTS
    advice = "give statements of positions, cash or adjusted terms as CSV, xlsx or xls, or HKEX's daily option report"

    def __init__(self) -> None:
        super().__init__()
        self._statements = Statements(option_reports=self.option_reports)

    def take_table(self, body: Body) -> None:
        rows = [Sourced(row, Place(body.file, line)) for row, line in zip(*body.rows(), strict=True)]
        if not rows:
            return
        if body.kind is kinds.POSITION_STATEMENT:
            self._statements.positions.append(rows)
        elif body.kind is kinds.CASH_STATEMENT:
            self._statements.cash.append(rows)
        else:
            self._statements.terms.append(rows)

    def result(self) -> Statements:
        if problems := self.findings.problems:
            raise Refused(problems)
        return replace(self._statements, notes=self.findings.notes)
