"""Reads the inputs of a load."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from exdate.adapters.files.actions import read_action
from exdate.adapters.files.dispatch import FilePath, FileReader
from exdate.adapters.files.toml_files import Document
from exdate.adapters.tables import kinds
from exdate.adapters.tables.body import Body
from exdate.adapters.tables.trades import read_trades
from exdate.domain.inputs.contents import Inputs, Table


def read_inputs(
    paths: Iterable[FilePath], mapping: FilePath | None = None, progress: Callable[[str], None] | None = None
) -> Inputs:
    """Never raises on bad input: the problems come back beside the good rows."""
    reader = _InputReader(progress)
    reader.read_paths(paths, mapping)
    return reader.result()


class _InputReader(FileReader):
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
