"""Reads the inputs of a load."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from exdate.adapters.files.actions import read_action
from exdate.adapters.files.dispatch import FileReader
from exdate.adapters.files.paths import File
from exdate.adapters.files.publications import Content, Publication
from exdate.adapters.files.rows import Source
from exdate.adapters.files.supplied import Supplied
from exdate.adapters.files.toml_files import Document
from exdate.adapters.tables import kinds
from exdate.adapters.tables.body import Body
from exdate.adapters.tables.trades import read_trades
from exdate.domain.inputs.contents import Inputs, Table
from exdate.domain.inputs.kinds import trades
from exdate.domain.inputs.table import Skipped


def read_inputs(
    sources: Iterable[Source],
    mapping: File | None = None,
    progress: Callable[[str], None] | None = None,
    *,
    set: Supplied | None = None,
) -> Inputs:
    """Reads paths, rows and lists of rows. Bad ones raise nothing: the problems come back beside the good rows."""
    reader = _InputReader(progress)
    reader.read_sources(sources, mapping, set)
    return reader.result()


def read_uploaded_inputs(files: Iterable[tuple[str, bytes]]) -> Inputs:
    """As `read_inputs`, from names and contents, without touching the disk."""
    reader = _InputReader(None)
    for name, data in files:
        reader.read_upload(name, data, None)
    return reader.result()


class _InputReader(FileReader):
    known, wanted = kinds.KNOWN_TO_LOAD, kinds.INPUTS
    advice = "give tables with headers as CSV, xlsx or xls, action files, or HKEX's daily report or risk parameter file"

    def __init__(self, progress: Callable[[str], None] | None) -> None:
        super().__init__(progress)
        self._inputs = Inputs(digests=self.digests)

    def take_table(self, body: Body) -> None:
        if body.table is trades.TABLE:
            self._inputs.trades += read_trades(body)
        elif (table := Table(body.file, *body.rows())).rows:
            self._inputs.tables.append(table)
        self._inputs.sizes += body.unread.sizes.values()
        self._inputs.dead += body.dead

    def take_action(self, document: Document) -> None:
        self._inputs.actions.append(read_action(document))
        self._inputs.notes += self._inputs.actions[-1].row.assumptions()

    def take_publication(self, publication: Publication, content: Content) -> None:
        if publication.load is None:
            raise Skipped(publication.name)
        publication.load(content, self._inputs)

    def result(self) -> Inputs:
        findings = self.findings
        return replace(
            self._inputs,
            notes=[*findings.notes, *self._inputs.notes],
            problems=findings.problems,
            broken=findings.broken,
        )
