"""A statement or a circular that is dropped in, and its breaks by cause. The upload is kept nowhere."""

import base64
import io
from collections import defaultdict

from exdate.adapters.files.statements import read_uploaded_statement
from exdate.adapters.files.supplied import parse_set
from exdate.adapters.output.formats import Format, write_rows
from exdate.adapters.web.errors import is_unavailable
from exdate.adapters.web.requests import MEDIA_TYPES, switch
from exdate.adapters.web.uploads import Form
from exdate.adapters.web.visit import ROWS_A_PAGE, Context, Table, Visit
from exdate.application.queries.console.accounts import note_unseen
from exdate.application.queries.parameters import amount, checked, selection
from exdate.application.queries.reconcile import reconcile
from exdate.domain.problems import Refused
from exdate.domain.reconciliation.breaks import Break, Cause

FILES = ("statement", "mapping")
FIELDS = ("tolerance", "account", "code", "date", "whole_market")
# Faults in the ledger's actions, from which other breaks follow.
ROOT_CAUSES = (Cause.MISSED_ACTION, Cause.WRONG_RATIO, Cause.TERM_DIFFERS)
MOST_IN_A_DOWNLOAD = 20_000  # breaks, since the download travels inside the page
SHOWN = "date? account? what ledger statement difference? evidence? source"


def reconciled(visit: Visit, form: Form) -> Context:
    given, statement, mapping = form.texts, form.needed("statement"), form.optional("mapping")
    asked = {"name": statement.name, "given": given}
    try:
        tolerance = checked("tolerance", given.get("tolerance", "0"), amount)
        picked = selection("reconcile", [], {name: given.get(name) for name in ("account", "code")})
        supplied = parse_set([f"date={given['date']}"] if "date" in given else [])
        statements = read_uploaded_statement(*statement, mapping.data if mapping else None, set=supplied)
        note_unseen(visit.view, picked)
        found = reconcile(visit.view, statements, picked, tolerance, switch(given, "whole_market"))
    except Refused as refused:
        if is_unavailable(refused):
            raise
        return asked | {"problems": refused.problems[:ROWS_A_PAGE], "is_refused": True}
    by_cause: defaultdict[str, list[Break]] = defaultdict(list)
    for each in found.breaks:
        by_cause[each.cause].append(each)
    ordered = sorted(by_cause.items(), key=lambda each: (each[0] not in ROOT_CAUSES, -len(each[1])))
    causes = [
        (
            Table(f"cause-{n}", cause.capitalize(), Break._fields, breaks.__iter__, SHOWN, sortable=False),
            len(breaks),
            cause in ROOT_CAUSES,
        )
        for n, (cause, breaks) in enumerate(ordered)
    ]
    formats: tuple[Format, ...] = ("csv", "xlsx") if len(found.breaks) <= MOST_IN_A_DOWNLOAD else ()
    return asked | {
        "found": found,
        "causes": causes,
        "downloads": {name: _data(name, found.breaks) for name in formats},
    }


def _data(format: Format, breaks: tuple[Break, ...]) -> str:
    file = io.BytesIO()
    write_rows(file, format, "reconcile", Break._fields, breaks)
    return f"data:{MEDIA_TYPES[format].replace(' ', '')};base64,{base64.b64encode(file.getvalue()).decode()}"
