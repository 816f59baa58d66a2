"""Files in HKEX's own layouts: how each is known, and what each command does with it."""

from collections.abc import Callable
from typing import NamedTuple

from exdate.adapters.files.findings import Findings
from exdate.adapters.hkex.circulars import PDF_START, is_circular
from exdate.adapters.hkex.option_report import is_option_report, read_option_report
from exdate.adapters.hkex.risk_file import is_risk_file, read_risk_file
from exdate.domain.inputs.contents import Inputs
from exdate.domain.inputs.statements import Statements


class Content(NamedTuple):
    """One file, out of its zip if it came in one."""

    file: str
    data: bytes  # a PDF as it is; any text as UTF-8
    findings: Findings  # for notes


class Publication(NamedTuple):
    """A reader adds to what it is given, or raises Refused or Skipped. Without one, the command skips the file."""

    name: str  # as in "this is ..."
    recognises: Callable[[bytes], bool]
    load: Callable[[Content, Inputs], None] | None = None
    reconcile: Callable[[Content, Statements], None] | None = None


def _option_report(content: Content, read: Inputs | Statements) -> None:
    for earlier in read.option_reports[-1:]:
        earlier.pack()
    read.option_reports.append(read_option_report(content.file, content.data, content.findings))


def _risk_file(content: Content, inputs: Inputs) -> None:
    inputs.risk_files.append(read_risk_file(content.file, content.data))


def _circular(content: Content, statements: Statements) -> None:
    from exdate.adapters.hkex.circulars.reader import read_circular

    statements.circulars.append(read_circular(content.file, content.data))


PUBLICATIONS = (
    Publication("a PDF", lambda data: data.startswith(PDF_START), reconcile=_circular),
    Publication("a risk parameter file", is_risk_file, load=_risk_file),
    Publication("HKEX's daily option report", is_option_report, _option_report, _option_report),
    Publication("a circular, which `exdate draft` turns into action files", is_circular, reconcile=_circular),
)


def publication_of(data: bytes) -> Publication | None:
    return next((each for each in PUBLICATIONS if each.recognises(data)), None)
