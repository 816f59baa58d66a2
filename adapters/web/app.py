"""Puts the routes, templates and guards together."""

from collections.abc import Callable, Collection, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any, get_args

from fastapi import FastAPI, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import HTMLResponse, JSONResponse
from fastapi.staticfiles import StaticFiles
from jinja2 import Environment, PackageLoader
from starlette.datastructures import UploadFile
from starlette.exceptions import HTTPException

from exdate.adapters.output.table import shown
from exdate.adapters.web import cells
from exdate.adapters.web.api import api_router
from exdate.adapters.web.feed import feed_router
from exdate.adapters.web.guard import Guard
from exdate.adapters.web.pages import action, audit, books, overview, reconcile
from exdate.adapters.web.requests import POINT, download, given, report_parameters
from exdate.adapters.web.visit import Visit
from exdate.application.books import Books
from exdate.application.journal.database import StorageFailed
from exdate.application.queries.catalogue import REPORT_NAMES
from exdate.domain.events.catalogue import EVENTS
from exdate.domain.events.decision import CashKind
from exdate.domain.events.event import Event
from exdate.domain.problems import BadParameter, Refused

Builder = Callable[..., dict[str, Any]]

# The path, the template, what fills it, and the parameters that it takes beside the point in time.
PAGES: list[tuple[str, str, Builder, Sequence[str]]] = [
    ("/", "overview", overview.overview, ()),
    ("/actions", "tables", action.actions, ()),
    ("/actions/{key}", "action", action.action, ()),
    ("/accounts", "tables", books.accounts, ()),
    ("/account", "holder", books.account, ["account"]),
    ("/codes", "tables", books.codes, ()),
    ("/codes/{name}", "holder", books.code, ()),
    ("/changes", "changes", books.changes, ["since_as_of", "since_known_at", "account", "code"]),
    ("/explain", "explain", audit.explain, ["account", "code", "kind", "date", "sequence"]),
    ("/lineage", "tables", audit.lineage, ["account", "code"]),
    ("/events/{number}", "event", audit.event, ()),
    ("/reconcile", "reconcile", lambda visit: {}, ()),
    *(
        (f"/reports/{n}", "tables", lambda visit, n=n: books.report(visit, n), report_parameters(n))
        for n in REPORT_NAMES
    ),
]

templates = Environment(loader=PackageLoader(__package__), autoescape=True, trim_blocks=True, lstrip_blocks=True)
templates.filters |= {
    "shown": shown,
    "in_words": cells.in_words,
    "typeset": cells.typeset,
    "day": lambda day: f"{day.day} {day:%b}",
}
templates.globals |= {"cell": cells.cell, "columns_of": cells.columns_of, "cash_kinds": get_args(CashKind)}
templates.globals["event_names"] = sorted(name for name, kind in EVENTS.items() if kind.summary is not Event.summary)


def create_app(ledger: Books, hosts: Collection[str] | None, token: str | None = None) -> Guard:
    # The stock documentation pages fetch their scripts from the network.
    app = FastAPI(title="exdate", version=version("exdate"), docs_url=None, redoc_url=None)
    app.include_router(api_router(ledger))
    app.include_router(feed_router(ledger))
    app.mount("/static", StaticFiles(directory=Path(__file__).parent / "static"))
    app.add_exception_handler(Refused, _refused)
    app.add_exception_handler(HTTPException, _refused)

    def render(request: Request, template: str, build: Builder, allowed: Sequence[str]) -> Response:
        parameters = given(request, [*POINT, *allowed, "table", "page", "format"])
        with ledger.view(parameters.get("as_of"), parameters.get("known_at")) as view:
            visit = Visit(view, request.scope["path"], parameters)
            context = build(visit, **request.path_params)
            if "format" in parameters:
                if (table := visit.tables.get(parameters.get("table", ""))) is None:
                    raise BadParameter("table", f"this page has {', '.join(visit.tables) or 'none'}")
                return download(table.name, parameters["format"], table.columns, table.rows(), view.sequence)
            page = templates.get_template(f"{template}.html").render(context, visit=visit, ledger=ledger.database.name)
        return HTMLResponse(page, 400 if "problems" in context else 200)

    def route(path: str, template: str, build: Builder, allowed: Sequence[str]) -> None:
        def page(request: Request) -> Response:
            return render(request, template, build, allowed)

        app.get(path, include_in_schema=False)(page)

    for each in PAGES:
        route(*each)

    @app.post("/reconcile", include_in_schema=False)
    async def uploaded(request: Request) -> Response:
        async with request.form(max_files=2, max_fields=4) as form:
            statement, mapping = form.get("statement"), form.get("mapping")
            if not isinstance(statement, UploadFile) or not statement.filename:
                raise BadParameter("statement", "choose a file")
            columns = await mapping.read() if isinstance(mapping, UploadFile) else None
            words = (str(form.get(name, "")) for name in ("tolerance", "account"))
            upload = reconcile.Upload(statement.filename, await statement.read(), columns or None, *words)
        return await run_in_threadpool(render, request, "reconcile", lambda v: reconcile.reconciled(v, upload), ())

    return Guard(app, hosts, token)


def _refused(request: Request, error: Exception) -> Response:
    parameter, headers = None, None
    if isinstance(error, HTTPException):
        status, message, headers = error.status_code, error.detail, error.headers
    elif isinstance(error, BadParameter):
        parameter = "from" if error.parameter == "from_date" else error.parameter
        status, message = 400, f"{parameter}: {error.cause}"
    else:
        assert isinstance(error, Refused)
        unavailable = isinstance(error, StorageFailed) or error.problems[0].name != "too_many"
        status, message = 503 if unavailable else 400, str(error)
    if request.scope["path"].startswith("/api/"):
        return JSONResponse({"error": message, "parameter": parameter}, status, headers)
    return HTMLResponse(templates.get_template("error.html").render(status=status, message=message), status, headers)
