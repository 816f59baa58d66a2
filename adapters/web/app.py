"""Puts the routes, templates and guards together."""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from importlib.metadata import version
from pathlib import Path

from fastapi import FastAPI, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import HTMLResponse, RedirectResponse
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from exdate.adapters.web.api import api_router
from exdate.adapters.web.errors import error_response
from exdate.adapters.web.feed import feed_router
from exdate.adapters.web.guard import Guard
from exdate.adapters.web.pages import (
    action,
    audit,
    books,
    changes,
    event,
    margin,
    notices,
    overview,
    preview,
    reconcile,
    search,
)
from exdate.adapters.web.requests import POINT, SUPPOSED, download, given, report_parameters, switch
from exdate.adapters.web.tables import arranged
from exdate.adapters.web.templating import templates
from exdate.adapters.web.uploads import read_form
from exdate.adapters.web.visit import ARRANGING, Context, Visit
from exdate.application.audit.chain import chain_state, lost_since_verified
from exdate.application.books import Books
from exdate.application.queries.catalogue import REPORT_NAMES
from exdate.application.queries.console.verification import verified
from exdate.domain.problems import BadParameter, Refused

Builder = Callable[..., Context]

# The path, the template, what fills it, and the parameters that it takes beside the point in time.
PAGES: list[tuple[str, str, Builder, Sequence[str]]] = [
    ("/", "overview", overview.overview, ["live"]),
    ("/search", "tables", search.search, ["q"]),
    ("/actions", "tables", action.actions, ()),
    ("/actions/{key}", "action", action.action, ()),
    ("/actions/{key}/preview", "preview", preview.previewed, ["account", *SUPPOSED]),
    ("/accounts", "tables", books.accounts, ()),
    ("/account", "holder", books.account, ["account", "live"]),
    ("/codes", "tables", books.codes, ()),
    ("/codes/{name}", "holder", books.code, ["live"]),
    ("/margin", "margin", margin.margin, ["account", "code", "group", "live"]),
    ("/corrections", "tables", changes.all_corrections, ()),
    ("/changes", "changes", changes.between_points, ["since_as_of", "since_known_at", "account", "code"]),
    ("/changes/{number}", "correction", changes.correction, ()),
    ("/explain", "explain", audit.explain, ["account", "code", "kind", "date", "sequence"]),
    ("/lineage", "tables", audit.lineage, ["account", "code"]),
    ("/chain", "chain", audit.chain, ()),
    ("/events/{number}", "event", event.event, ()),
    ("/reconcile", "reconcile", lambda visit: {}, ()),
    *((f"/reports/{n}", "tables", partial(books.report, name=n), report_parameters(n)) for n in REPORT_NAMES),
]


def create_app(ledger: Books, hosts: Collection[str] | None, token: str | None = None) -> Guard:
    # The stock documentation pages fetch their scripts from the network.
    app = FastAPI(title="exdate", version=version("exdate"), docs_url=None, redoc_url=None)
    app.include_router(api_router(ledger))
    app.include_router(feed_router(ledger))
    app.mount("/static", StaticFiles(directory=Path(__file__).parent / "static"))
    app.add_exception_handler(Refused, error_response)
    app.add_exception_handler(HTTPException, error_response)

    def route(path: str, template: str, build: Builder, allowed: Sequence[str]) -> None:
        def page(request: Request) -> Response:
            return _render(ledger, request, template, build, allowed)

        app.get(path, include_in_schema=False)(page)

    for each in PAGES:
        route(*each)

    @app.get("/actions/{key}/notices", include_in_schema=False)
    def noticed(request: Request, key: str) -> Response:
        return notices.notices(ledger, key, given(request, [*POINT, "account"]))

    @app.get("/favicon.ico", include_in_schema=False)  # which a browser asks for beside a notice or JSON
    def icon() -> Response:
        return RedirectResponse("/static/icon.svg")

    @app.post("/reconcile", include_in_schema=False)
    async def uploaded(request: Request) -> Response:
        form = await read_form(request, reconcile.FILES, reconcile.FIELDS)
        build = partial(reconcile.reconciled, form=form)
        return await run_in_threadpool(_render, ledger, request, "reconcile", build, ())

    @app.post("/chain", include_in_schema=False)
    def verify() -> Response:
        warnings = lost_since_verified(ledger)
        # Shown directly, since the server's user may have no folder to keep the result in.
        return HTMLResponse(templates.get_template("verified.html").render(found=verified(ledger), warnings=warnings))

    return Guard(app, hosts, token)


def _render(ledger: Books, request: Request, template: str, build: Builder, allowed: Sequence[str]) -> Response:
    parameters = given(request, [*POINT, *allowed, *ARRANGING, "format"])
    chain = chain_state(ledger)  # before the view, so that a request never waits for a second connection
    day = None if switch(parameters, "live") else parameters.get("as_of")
    with ledger.view(day, parameters.get("known_at")) as view:
        visit = Visit(view, request.scope["path"], parameters)
        context = build(visit, **request.path_params)
        table = visit.tables.get(parameters.get("table", ""))
        if "format" in parameters:
            if table is None:
                raise BadParameter("table", f"this page has {', '.join(visit.tables) or 'none'}")
            rows = arranged(table, visit.arrangement(table))
            return download(table.name, parameters["format"], table.columns, rows, view.sequence)
        for each in visit.tables.values():
            visit.slice(each)  # now, since reading a report adds the notes that head the page
        shared = {"visit": visit, "ledger": ledger.database.name, "chain": chain, "can_be_live": "live" in allowed}
        page = templates.get_template(f"{template}.html").render(shared | context)
    return HTMLResponse(page, 400 if context.get("is_refused") else 200)
