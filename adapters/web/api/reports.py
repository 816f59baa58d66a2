"""`GET /api/REPORT`, and `POST` for a what-if."""

import datetime as dt
import json
from collections.abc import Sequence
from decimal import Decimal
from typing import Annotated, Any, get_args, get_type_hints
from urllib.parse import urlencode

from fastapi import Response
from fastapi.responses import JSONResponse
from pydantic import BaseModel, Field, WithJsonSchema, create_model

from exdate.adapters.files.proposals import read_proposals
from exdate.adapters.output.formats import json_rows, plain
from exdate.adapters.web.api.described import DECIMAL, LARGEST_PAGE, USUAL_PAGE
from exdate.adapters.web.api.routes import Answer, Answerer, Question, Routes
from exdate.adapters.web.requests import POINT, as_query, download, report_parameters, whole_number
from exdate.application.queries.catalogue import REPORT_NAMES, definition_of, help_of
from exdate.application.queries.margin.proposal_day import proposal_day
from exdate.application.queries.paging import Cursor, page_of
from exdate.application.queries.reports import day_to_view, report_of
from exdate.application.queries.rows import COMPARED
from exdate.domain.inputs.rows import Sourced
from exdate.domain.margin.proposals import Proposal
from exdate.domain.problems import BadParameter


class _Page(Answer):
    cursor: str | None = Field(description="Of the next page. Null on the last.")
    next: str | None = Field(description="The path of the next page.")


def add_to(routes: Routes) -> None:
    for name in REPORT_NAMES:
        route = (name, _answerer(name), _page_model(name))
        allowed = [*POINT, *report_parameters(name), "limit", "cursor", "format"]
        routes.get(*route, allowed)
        if "what_if" in definition_of(name).options:
            routes.what_if(*route, allowed)


def query_of(name: str, question: Question) -> dict[str, object]:
    what_if = None if question.body is None else _proposals(question.body, proposal_day(question.ledger))
    return as_query(name, question.parameters) | question.picked("as_of", "account") | {"what_if": what_if}


def _answerer(name: str) -> Answerer:
    def answerer(question: Question) -> Response:
        return _report(name, question)

    answerer.__doc__ = help_of(name)
    return answerer


def _report(name: str, question: Question) -> Response:
    parameters, query = question.parameters, query_of(name, question)
    limit = whole_number(parameters, "limit", USUAL_PAGE, LARGEST_PAGE)
    cursor = Cursor.read(parameters["cursor"]) if "cursor" in parameters else None
    with question.ledger.view(day_to_view(query), cursor.sequence if cursor else parameters.get("known_at")) as view:
        if parameters.get("format", "json") != "json":
            report = report_of(view, name, **query)
            return download(name, parameters["format"], report.columns, report.rows, view.sequence)
        page = page_of(view, name, query, limit, cursor)
    following = page.next and str(page.next)
    again = [(key, value) for key, value in question.request.query_params.multi_items() if value and key != "cursor"]
    body = {
        "rows": list(json_rows(page.columns, page.rows)),
        "sequence": view.sequence,
        "as_of": plain(page.as_of),
        "cursor": following,
        "next": following and f"/api/{name}?{urlencode([*again, ('cursor', following)])}",
        "notes": view.notes,
    }
    return JSONResponse(body, headers={"X-Sequence": str(view.sequence)})


def _proposals(body: bytes, on: dt.date | None) -> Sequence[Sourced[Proposal]]:
    """A JSON list of objects by column, or a table as a file holds it."""
    if not body.lstrip().startswith((b"[", b"{")):
        return read_proposals(body, on=on)
    try:
        rows = json.loads(body, parse_float=Decimal)
    except (ValueError, ArithmeticError, RecursionError) as error:
        raise BadParameter("body", f"it is not JSON: {error}") from None
    if not (isinstance(rows, list) and all(isinstance(row, dict) for row in rows)):
        raise BadParameter("body", "it is a list of proposed trades, each an object by column")
    return read_proposals(rows, on=on)


def _page_model(name: str) -> type[BaseModel]:
    definition, text = definition_of(name), Annotated[str, WithJsonSchema(DECIMAL)]
    fields: dict[str, Any] = {}
    for column, kind in get_type_hints(definition.row).items():
        exact = text if kind is Decimal else text | None if Decimal in get_args(kind) else kind
        optional = (definition.pick_columns and kind is not Decimal) or (definition.comparison and column in COMPARED)
        fields[column] = (exact, None if optional else ...)
    row: Any = create_model(definition.row.__name__, **fields)
    return create_model(f"{name.capitalize()}Page", __base__=_Page, rows=(list[row], ...))
