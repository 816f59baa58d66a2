"""A statement that is dropped in, and its breaks by cause. The upload is kept nowhere."""

import base64
import io
from collections import defaultdict
from typing import Any, NamedTuple

from exdate.adapters.files.statements import read_uploaded_statement
from exdate.adapters.output.formats import write_rows
from exdate.adapters.web.requests import MEDIA_TYPES
from exdate.adapters.web.visit import ROWS_A_PAGE, Table, Visit
from exdate.application.queries.parameters import amount, checked, selection
from exdate.application.queries.reconcile import reconcile
from exdate.domain.problems import Refused
from exdate.domain.reconciliation.breaks import Break

MOST_IN_A_DOWNLOAD = 20_000  # breaks, since the download travels inside the page


class Upload(NamedTuple):
    name: str
    data: bytes
    mapping: bytes | None
    tolerance: str
    account: str


def reconciled(visit: Visit, upload: Upload) -> dict[str, Any]:
    try:
        tolerance = checked("tolerance", upload.tolerance or "0", amount)
        picked = selection("reconcile", [], {"account": upload.account or None})
        statements = read_uploaded_statement(upload.name, upload.data, upload.mapping)
        found = reconcile(visit.view, statements, picked, tolerance, whole_market=False)
    except Refused as refused:
        return {"upload": upload, "problems": refused.problems[:ROWS_A_PAGE]}
    by_cause: defaultdict[str, list[Break]] = defaultdict(list)
    for each in found.breaks:
        by_cause[each.cause].append(each)
    shown = "date account? what ledger statement difference evidence? source"
    causes = [
        (len(breaks), Table(f"cause-{n}", cause.capitalize(), Break._fields, breaks[:ROWS_A_PAGE].__iter__, shown))
        for n, (cause, breaks) in enumerate(sorted(by_cause.items(), key=lambda each: -len(each[1])))
    ]
    downloads = (
        {} if len(found.breaks) > MOST_IN_A_DOWNLOAD else {name: _data(name, found.breaks) for name in MEDIA_TYPES}
    )
    return {"upload": upload, "found": found, "causes": causes, "downloads": downloads}


def _data(format: Any, breaks: tuple[Break, ...]) -> str:
    file = io.BytesIO()
    write_rows(file, format, "reconcile", Break._fields, breaks)
    return f"data:{MEDIA_TYPES[format].replace(' ', '')};base64,{base64.b64encode(file.getvalue()).decode()}"
