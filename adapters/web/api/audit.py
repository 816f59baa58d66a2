"""Where the ledger stands, and whether it holds."""

from dataclasses import asdict

from fastapi import HTTPException, Request, Response
from fastapi.encoders import jsonable_encoder
from fastapi.responses import JSONResponse
from pydantic import BaseModel, Field

from exdate.adapters.output.explanation import as_json
from exdate.adapters.web.api.routes import Question, Routes
from exdate.adapters.web.requests import given
from exdate.application.audit.chain import ChainState, chain_state
from exdate.application.audit.results import Fault
from exdate.application.queries import parameters
from exdate.application.queries.console.verification import verified
from exdate.application.queries.journal import stored_line
from exdate.application.queries.parameters import checked
from exdate.application.queries.status import Status, status_of


class Verified(BaseModel):
    ok: bool
    sequence: int = Field(description="How far the chain holds.")
    hash: str
    decisions: int = Field(description="How many were recomputed.")
    faults: list[Fault]
    expected_at: int | None = Field(description="The event that has the expected hash.")
    projections_compared: bool


def add_to(routes: Routes) -> None:
    routes.get("status", status, Status, ["known_at"])
    routes.get("verify", verify, Verified, ["expect"])
    routes.get("chain", chain, ChainState)

    @routes.router.get("/events/{sequence}", operation_id="event")
    def event(request: Request, sequence: str) -> Response:
        """One event as it is stored and exported, with its hash."""
        given(request, ())
        with routes.ledger.view() as view:
            if (line := stored_line(view, checked("sequence", sequence, parameters.count))) is None:
                raise HTTPException(404, f"there is no event {sequence}; the journal ends at {view.sequence}")
        return Response(line, media_type="application/json")


def status(question: Question) -> Response:
    """The head of the journal, and the last closed day."""
    with question.view() as view:
        return JSONResponse(as_json(status_of(view)))


def chain(question: Question) -> Response:
    """The state of the chain, and of its last verification."""
    return JSONResponse(jsonable_encoder(asdict(chain_state(question.ledger))))


def verify(question: Question) -> Response:
    """Checks the chain, every decision and the projections. It replays the whole journal. Faults come with a 200."""
    found = verified(question.ledger, checked("expect", question.parameters.get("expect"), parameters.sha256))
    return JSONResponse({name: as_json(getattr(found, name)) for name in Verified.model_fields})
