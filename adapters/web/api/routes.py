"""How a route is declared, and what it is given."""

import datetime as dt
from collections.abc import Awaitable, Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse
from pydantic import BaseModel, Field
from starlette.concurrency import run_in_threadpool

from exdate.adapters.output.explanation import as_json
from exdate.adapters.web.api.described import PROPOSED_TRADES, REPEATS, Schema, form_of, in_query
from exdate.adapters.web.requests import given, repeated
from exdate.adapters.web.uploads import Form, read_form
from exdate.application.books import Books
from exdate.application.queries.console.points import View


class Error(BaseModel):
    error: str
    parameter: str | None = None
    problems: list[dict[str, object]] = Field([], description="Each has a stable name, a message and a place.")


class Answer(BaseModel):
    sequence: int = Field(description="The last event that this answer reflects. All pages of it have the same.")
    as_of: dt.date | None = Field(description="The business day. Null until a day is closed.")
    notes: list[str]


class Rows(Answer):
    rows: list[dict[str, object]]


@dataclass(frozen=True)
class Question:
    ledger: Books
    request: Request
    parameters: dict[str, str]
    body: bytes | None = None  # of a what-if
    form: Form = field(default_factory=Form)

    def view(self) -> AbstractContextManager[View]:
        return self.ledger.view(self.parameters.get("as_of"), self.parameters.get("known_at"))

    def all(self, name: str) -> list[str] | None:
        """Of a parameter that may be repeated."""
        return repeated(self.request, name)

    def picked(self, *names: str) -> dict[str, object]:
        return {name: self.all(name) if name in REPEATS else self.parameters.get(name) for name in names}


Answerer = Callable[[Question], Response]


def answer(view: View, **parts: object) -> Response:
    body = {"sequence": view.sequence, "as_of": view.day, "notes": view.notes} | parts
    return JSONResponse(as_json(body), headers={"X-Sequence": str(view.sequence)})


class Routes:
    def __init__(self, ledger: Books) -> None:
        self.ledger, self.router = ledger, APIRouter(prefix="/api")

    def get(self, path: str, answerer: Answerer, model: object, allowed: Sequence[str] = ()) -> None:
        def get(request: Request) -> Response:
            return answerer(Question(self.ledger, request, given(request, allowed, REPEATS)))

        self._add("GET", path, "", get, answerer, model, {"parameters": in_query(allowed)})

    def what_if(self, path: str, answerer: Answerer, model: object, allowed: Sequence[str]) -> None:
        async def post(request: Request) -> Response:
            question = Question(self.ledger, request, given(request, allowed, REPEATS), await request.body())
            return await run_in_threadpool(answerer, question)

        extra = {"parameters": in_query(allowed), "requestBody": PROPOSED_TRADES}
        self._add("POST", path, "_what_if", post, answerer, model, extra)

    def upload(
        self, path: str, answerer: Answerer, model: object, allowed: Sequence[str], files: Mapping[str, str]
    ) -> None:
        async def post(request: Request) -> Response:
            parameters = given(request, allowed, REPEATS)
            form = await read_form(request, files)
            return await run_in_threadpool(answerer, Question(self.ledger, request, parameters, form=form))

        extra = {"parameters": in_query(allowed), "requestBody": form_of(files)}
        self._add("POST", path, "_upload", post, answerer, model, extra)

    def _add(
        self,
        method: str,
        path: str,
        ending: str,
        endpoint: Callable[[Request], Response | Awaitable[Response]],
        answerer: Answerer,
        model: object,
        extra: Schema,
    ) -> None:
        operation = path.replace("/", "_") + ending
        self.router.add_api_route(
            f"/{path}",
            endpoint,
            methods=[method],
            name=operation,
            operation_id=operation,
            description=answerer.__doc__,
            response_model=model,
            responses={400: {"model": Error}},
            openapi_extra=extra,
        )
