"""Reads the proposed trades of a what-if."""

import datetime as dt

from exdate.adapters.files.dispatch import FileReader
from exdate.adapters.files.paths import File
from exdate.adapters.files.rows import Source
from exdate.adapters.tables.body import Body
from exdate.adapters.tables.kinds import kinds_of
from exdate.domain.inputs.rows import Sourced
from exdate.domain.margin import proposals
from exdate.domain.problems import Place, Refused


def read_proposals(
    source: Source | bytes, mapping: File | None = None, on: dt.date | None = None
) -> list[Sourced[proposals.Proposal]]:
    """From a path, a file's bytes or rows in memory. Raises Refused with every problem.

    `on` tells the year of a name such as CKHM5 in a table with no dates.
    """
    reader = _ProposalReader()
    reader.defaults = {"date": str(on or dt.date.today())}
    if isinstance(source, bytes):
        reader.read_upload("proposed trades", source, None)
    else:
        reader.read_sources([source], mapping)
    if problems := reader.findings.problems:
        raise Refused(problems)
    if not reader.rows:
        raise Refused.because("nothing_to_read", f"there is no proposed trade; {reader.advice}")
    return reader.rows


class _ProposalReader(FileReader):
    known = wanted = kinds_of(proposals.TABLE)
    advice = "give a table of account, series, side, quantity and, if you like, price"

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[Sourced[proposals.Proposal]] = []

    def take_table(self, body: Body) -> None:
        self.rows += (Sourced(row, Place(body.file, line)) for row, line in zip(*body.rows(), strict=True))
