"""`GET /api/REPORT`, and its OpenAPI description."""

import datetime as dt
from collections.abc import Callable
from decimal import Decimal
from typing import Annotated, Any, get_args, get_type_hints
from urllib.parse import urlencode

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse
from pydantic import BaseModel, Field, WithJsonSchema, create_model

from exdate.adapters.output.explanation import as_json
from exdate.adapters.output.formats import json_rows, plain
from exdate.adapters.web.requests import POINT, as_query, download, given, report_parameters, whole_number
from exdate.application.books import Books
from exdate.application.queries.catalogue import REPORT_NAMES, definition_of
from exdate.application.queries.paging import Cursor, page_of
from exdate.application.queries.parameters import OPTIONS
from exdate.application.queries.reports import report_of
from exdate.application.queries.status import Status, status_of

USUAL_PAGE, LARGEST_PAGE = 1_000, 10_000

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
    "limit": ({"type": "integer", "minimum": 1, "maximum": LARGEST_PAGE, "default": USUAL_PAGE}, "Rows a page."),
    "cursor": (_TEXT, "From the page before, with the same other parameters."),
    "format": ({"type": "string", "enum": ["json", "csv", "xlsx"]}, "csv and xlsx give every row, as a file."),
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


def api_router(ledger: Books) -> APIRouter:
    router = APIRouter(prefix="/api")

    def status(request: Request) -> Response:
        with ledger.view(known_at=given(request, ["known_at"]).get("known_at")) as view:
            return JSONResponse(as_json(status_of(view)))

    _route(router, "status", status, Status, ["known_at"])
    for name in REPORT_NAMES:
        allowed = [*POINT, *report_parameters(name), "limit", "cursor", "format"]
        _route(router, name, _report(ledger, name, allowed), _page_model(name), allowed)
    return router


def _report(ledger: Books, name: str, allowed: list[str]) -> Callable[[Request], Response]:
    def answer(request: Request) -> Response:
        parameters = given(request, allowed)
        query, limit = as_query(name, parameters), whole_number(parameters, "limit", USUAL_PAGE, LARGEST_PAGE)
        cursor = Cursor.read(parameters["cursor"]) if "cursor" in parameters else None
        with ledger.view(parameters.get("as_of"), cursor.sequence if cursor else parameters.get("known_at")) as view:
            if parameters.get("format", "json") != "json":
                report = report_of(view, name, **query)
                return download(name, parameters["format"], report.columns, report.rows, view.sequence)
            page = page_of(view, name, query, limit, cursor)
        following = page.next and str(page.next)
        body = {
            "rows": list(json_rows(page.columns, page.rows)),
            "sequence": view.sequence,
            "as_of": plain(view.day),
            "cursor": following,
            "next": following and f"/api/{name}?{urlencode({**parameters, 'cursor': following})}",
            "notes": view.notes,
        }
        return JSONResponse(body, headers={"X-Sequence": str(view.sequence)})

    return answer


def _route(router: APIRouter, name: str, answer: Callable[[Request], Response], model: Any, allowed: list[str]) -> None:
    # The parameters are described here and checked in `application`, as the command line's are.
    described = [
        {"name": each, "in": "query", "schema": PARAMETERS[each][0], "description": PARAMETERS[each][1]}
        for each in allowed
    ]
    router.add_api_route(
        f"/{name}",
        answer,
        name=name,
        operation_id=name,
        response_model=model,
        responses={400: {"model": Error}},
        openapi_extra={"parameters": described},
    )


def _page_model(name: str) -> type[BaseModel]:
    definition, text = definition_of(name), Annotated[str, WithJsonSchema(_DECIMAL)]
    fields: dict[str, Any] = {}
    for column, kind in get_type_hints(definition.row).items():
        exact = text if kind is Decimal else text | None if Decimal in get_args(kind) else kind
        fields[column] = (exact, None if definition.pick_columns and kind is not Decimal else ...)
    row: Any = create_model(definition.row.__name__, **fields)
    return create_model(f"{name.capitalize()}Page", __base__=_Page, rows=(list[row], ...))
