"""A refusal as an answer: JSON for the API, and a page for the console."""

from fastapi import Request, Response
from fastapi.responses import HTMLResponse, JSONResponse
from starlette.exceptions import HTTPException

from exdate.adapters.output.explanation import as_json
from exdate.adapters.web.templating import templates
from exdate.application.audit.copies import Broken
from exdate.application.journal.database import StorageFailed
from exdate.domain.problems import BadParameter, Refused

# Any other refusal is of the question, and asking it again would not help.
UNAVAILABLE = {"no_ledger", "newer_format", "database_in_use", "snapshot_broken", "journal_unguarded", "verifying"}


def is_unavailable(refused: Refused) -> bool:
    return isinstance(refused, StorageFailed | Broken) or any(each.name in UNAVAILABLE for each in refused.problems)


def error_response(request: Request, error: Exception) -> Response:
    body: dict[str, object] = {"parameter": None}
    headers = None
    if isinstance(error, HTTPException):
        status, message, headers = error.status_code, error.detail, error.headers
    elif isinstance(error, BadParameter):
        body["parameter"] = parameter = "from" if error.parameter == "from_date" else error.parameter
        status, message = 400, f"{parameter}: {error.cause}"
    else:
        assert isinstance(error, Refused)
        status, message, body["problems"] = 503 if is_unavailable(error) else 400, str(error), as_json(error.problems)
    if request.scope["path"].startswith("/api/"):
        return JSONResponse({"error": message, **body}, status, headers)
    return HTMLResponse(templates.get_template("error.html").render(status=status, message=message), status, headers)
