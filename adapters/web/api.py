"""`GET /api/REPORT`, `POST` for a what-if, and their OpenAPI description."""

import datetime as dt
import json
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import partial
from typing import Annotated, Any, get_args, get_type_hints
from urllib.parse import urlencode

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse
from pydantic import BaseModel, Field, WithJsonSchema, create_model
from starlette.concurrency import run_in_threadpool

from exdate.adapters.files.proposals import read_proposals
from exdate.adapters.output.explanation import as_json
from exdate.adapters.output.formats import json_rows, plain
from exdate.adapters.web.requests import POINT, as_query, download, given, repeated, report_parameters, whole_number
from exdate.application.books import Books
from exdate.application.journal.database import StorageFailed
from exdate.application.queries.catalogue import REPORT_NAMES, definition_of
from exdate.application.queries.margin.explain import MarginExplanation, margin_explanations
from exdate.application.queries.paging import Cursor, page_of
from exdate.application.queries.parameters import OPTIONS
from exdate.application.queries.reports import day_to_view, report_of
from exdate.application.queries.rows import COMPARED
from exdate.application.queries.status import Status, status_of
from exdate.domain.inputs.rows import Sourced
from exdate.domain.margin.proposals import Proposal
from exdate.domain.problems import BadParameter, Refused

USUAL_PAGE, LARGEST_PAGE = 1_000, 10_000
REPEATS = [name for name, option in OPTIONS.items() if option.repeats]

Proposals = Sequence[Sourced[Proposal]] | None
Answer = Callable[[Request, Proposals], Response]

_DATE, _TEXT = {"type": "string", "format": "date"}, {"type": "string"}
_DECIMAL = {"type": "string", "pattern": r"^-?[0-9]+(\.[0-9]+)?$"}
_SCHEMAS: dict[str, dict[str, Any]] = {
    "DATE": _DATE,
    "VALUE": _DECIMAL,
    "SEQUENCE": {"type": "integer", "minimum": 0},
    "": {"type": "boolean"},
}
PARAMETERS: dict[str, tuple[dict[str, Any], str]] = {
    **{option.spelt or name: (_SCHEMAS.get(option.metavar, _TEXT), option.help) for name, option in OPTIONS.items()},
    **{name: ({"type": "array", "items": _TEXT}, OPTIONS[name].help) for name in REPEATS},
    "limit": ({"type": "integer", "minimum": 1, "maximum": LARGEST_PAGE, "default": USUAL_PAGE}, "Rows a page."),
    "cursor": (_TEXT, "From the page before, with the same other parameters."),
    "format": (
        {"type": "string", "enum": ["json", "csv", "excel-csv", "xlsx"]},
        "All but json give every row, as a file.",
    ),
}
_TRADE = {
    "type": "object",
    "required": ["account", "series", "side", "quantity"],
    "properties": {
        "account": _TEXT,
        "series": _TEXT,
        "side": {"enum": ["buy", "sell"]},
        "quantity": {"type": "integer", "minimum": 1},
        "price": _DECIMAL,
        "open_close": {"enum": ["open", "close"]},
    },
}
_PROPOSED = {
    "required": True,
    "description": "Proposed trades. Nothing is recorded.",
    "content": {"application/json": {"schema": {"type": "array", "items": _TRADE}}, "text/csv": {"schema": _TEXT}},
}


class Error(BaseModel):
    error: str
    parameter: str | None = None


class _Page(BaseModel):
    sequence: int = Field(description="The last event that this answer reflects. All pages of it have the same.")
    as_of: dt.date | None = Field(description="The business day. Null until a day is closed.")
    cursor: str | None = Field(description="Of the next page. Null on the last.")
    next: str | None = Field(description="The path of the next page.")
    notes: list[str]


class _Explained(BaseModel):
    rows: list[dict[str, object]] = Field(description=f"Each has {', '.join(MarginExplanation._fields)}.")
    sequence: int
    notes: list[str]


def api_router(ledger: Books) -> APIRouter:
    router = APIRouter(prefix="/api")

    def status(request: Request, what_if: Proposals) -> Response:
        with ledger.view(known_at=given(request, ["known_at"]).get("known_at")) as view:
            return JSONResponse(as_json(status_of(view)))

    _route(router, "status", status, Status, ["known_at"])
    for name in REPORT_NAMES:
        allowed = [*POINT, *report_parameters(name), "limit", "cursor", "format"]
        answer = partial(_report, ledger, name, allowed)
        _route(router, name, answer, _page_model(name), allowed, "what_if" in definition_of(name).options)
    allowed = [*POINT, *report_parameters("margin")]
    _route(router, "explain/margin", partial(_explained_margin, ledger, allowed), _Explained, allowed, True)
    return router


def _report(ledger: Books, name: str, allowed: list[str], request: Request, what_if: Proposals) -> Response:
    parameters = given(request, allowed, REPEATS)
    query, limit = (
        _query(name, request, parameters, what_if),
        whole_number(parameters, "limit", USUAL_PAGE, LARGEST_PAGE),
    )
    cursor = Cursor.read(parameters["cursor"]) if "cursor" in parameters else None
    with ledger.view(day_to_view(query), cursor.sequence if cursor else parameters.get("known_at")) as view:
        if parameters.get("format", "json") != "json":
            report = report_of(view, name, **query)
            return download(name, parameters["format"], report.columns, report.rows, view.sequence)
        page = page_of(view, name, query, limit, cursor)
    following = page.next and str(page.next)
    again = [(key, value) for key, value in request.query_params.multi_items() if value and key != "cursor"]
    body = {
        "rows": list(json_rows(page.columns, page.rows)),
        "sequence": view.sequence,
        "as_of": plain(page.as_of),
        "cursor": following,
        "next": following and f"/api/{name}?{urlencode([*again, ('cursor', following)])}",
        "notes": view.notes,
    }
    return JSONResponse(body, headers={"X-Sequence": str(view.sequence)})


def _explained_margin(ledger: Books, allowed: list[str], request: Request, what_if: Proposals) -> Response:
    parameters = given(request, allowed, REPEATS)
    query = _query("margin", request, parameters, what_if)
    with ledger.view(day_to_view(query), parameters.get("known_at")) as view:
        body = {"rows": as_json(margin_explanations(view, **query)), "sequence": view.sequence, "notes": view.notes}
    return JSONResponse(body, headers={"X-Sequence": str(view.sequence)})


def _query(name: str, request: Request, parameters: dict[str, str], what_if: Proposals) -> dict[str, object]:
    more = {"as_of": parameters.get("as_of"), "what_if": what_if}
    return as_query(name, parameters) | more | {each: repeated(request, each) for each in REPEATS}


def _proposals(body: bytes) -> Proposals:
    """A JSON list of objects by column, or a table as a file holds it."""
    if not body.lstrip().startswith((b"[", b"{")):
        return read_proposals(body)
    try:
        rows = json.loads(body, parse_float=Decimal)
    except (ValueError, ArithmeticError, RecursionError) as error:
        raise BadParameter("body", f"it is not JSON: {error}") from None
    if not (isinstance(rows, list) and all(isinstance(row, dict) for row in rows)):
        raise BadParameter("body", "it is a list of proposed trades, each an object by column")
    return read_proposals(rows)


def _route(
    router: APIRouter, name: str, answer: Answer, model: object, allowed: list[str], takes_trades: bool = False
) -> None:
    def answered(request: Request, body: bytes | None) -> Response:
        try:
            return answer(request, None if body is None else _proposals(body))
        except (BadParameter, StorageFailed):
            raise
        except Refused as refused:
            if not takes_trades and "live" not in allowed:
                raise
            problems = [{**each._asdict(), "place": each.place._asdict()} for each in refused.problems]
            return JSONResponse({"error": str(refused), "parameter": None, "problems": problems}, 400)

    def get(request: Request) -> Response:
        return answered(request, None)

    async def post(request: Request) -> Response:
        return await run_in_threadpool(answered, request, await request.body())

    # The parameters are described here and checked in `application`, as the command line's are.
    described = [
        {"name": each, "in": "query", "schema": PARAMETERS[each][0], "description": PARAMETERS[each][1]}
        for each in allowed
    ]
    operation = name.replace("/", "_")
    add = partial(router.add_api_route, f"/{name}", response_model=model, responses={400: {"model": Error}})
    add(get, name=operation, operation_id=operation, openapi_extra={"parameters": described})
    if takes_trades:
        extra = {"parameters": described, "requestBody": _PROPOSED}
        add(
            post,
            methods=["POST"],
            name=f"{operation}_what_if",
            operation_id=f"{operation}_what_if",
            openapi_extra=extra,
        )


def _page_model(name: str) -> type[BaseModel]:
    definition, text = definition_of(name), Annotated[str, WithJsonSchema(_DECIMAL)]
    fields: dict[str, Any] = {}
    for column, kind in get_type_hints(definition.row).items():
        exact = text if kind is Decimal else text | None if Decimal in get_args(kind) else kind
        optional = (definition.pick_columns and kind is not Decimal) or (definition.comparison and column in COMPARED)
        fields[column] = (exact, None if optional else ...)
    row: Any = create_model(definition.row.__name__, **fields)
    return create_model(f"{name.capitalize()}Page", __base__=_Page, rows=(list[row], ...))
