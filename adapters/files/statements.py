"""Reads the statements of a reconciliation."""

from collections.abc import Iterable
from dataclasses import replace

from exdate.adapters.files.dispatch import FileReader
from exdate.adapters.files.paths import File
from exdate.adapters.files.publications import Content, Publication
from exdate.adapters.files.rows import Source
from exdate.adapters.files.supplied import Supplied
from exdate.adapters.tables import kinds
from exdate.adapters.tables.body import Body
from exdate.domain.inputs.rows import Sourced
from exdate.domain.inputs.statements import CASH, POSITIONS, Statements
from exdate.domain.inputs.table import Skipped
from exdate.domain.problems import Place, Refused


def read_statements(
    sources: Iterable[Source], mapping: File | None = None, *, set: Supplied | None = None
) -> Statements:
    """Raises Refused with every problem."""
    reader = _StatementReader()
    reader.read_sources(sources, mapping, set)
    return reader.result()


def read_uploaded_statement(
    name: str, data: bytes, mapping: bytes | None = None, *, set: Supplied | None = None
) -> Statements:
    """As `read_statements`, without touching the disk."""
    reader = _StatementReader()
    reader.read_upload(name, data, mapping, set)
    return reader.result()


class _StatementReader(FileReader):
    known, wanted = kinds.KNOWN_TO_RECONCILE, kinds.STATEMENTS
    advice = "give statements of positions, cash or adjusted terms as CSV, xlsx or xls, or HKEX's report or circular"

    def __init__(self) -> None:
        super().__init__()
        self._statements = Statements()

    def take_table(self, body: Body) -> None:
        rows = [Sourced(row, Place(body.file, line)) for row, line in zip(*body.rows(), strict=True)]
        if not rows:
            return
        if body.table is POSITIONS:
            self._statements.positions.append(rows)
        elif body.table is CASH:
            self._statements.cash.append(rows)
        else:
            self._statements.terms.append(rows)

    def take_publication(self, publication: Publication, content: Content) -> None:
        if publication.reconcile is None:
            raise Skipped(publication.name)
        publication.reconcile(content, self._statements)

    def result(self) -> Statements:
        if problems := self.findings.problems:
            raise Refused(problems)
        return replace(self._statements, notes=self.findings.notes)
