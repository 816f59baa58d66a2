"""`GET /api/feed`: the journal's events as a stream that resumes."""

import asyncio
import json
from collections.abc import AsyncIterator, Callable
from typing import NamedTuple

from fastapi import APIRouter, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import StreamingResponse

from exdate.adapters.web.requests import SWITCH, given
from exdate.application.books import Books
from exdate.application.queries import parameters
from exdate.application.queries.feed import SECONDS_A_POLL, FeedEvent, page_after
from exdate.application.queries.parameters import checked
from exdate.domain.problems import BadParameter, Refused

POLLS_A_HEARTBEAT = 30  # so that a proxy does not close a quiet stream


class _Format(NamedTuple):
    media_type: str
    event: Callable[[FeedEvent], bytes]
    error: bytes  # around a JSON object
    heartbeat: bytes


FORMATS = {
    "sse": _Format(
        media_type="text/event-stream",
        event=lambda each: b"id: %d\ndata: %s\n\n" % (each.sequence, each.line),
        error=b"event: error\ndata: %s\n\n",
        heartbeat=b": waiting\n\n",
    ),
    "jsonl": _Format(
        media_type="application/x-ndjson", event=lambda each: each.line + b"\n", error=b"%s\n", heartbeat=b""
    ),
}
PARAMETERS = {
    "after": ({"type": "integer", "minimum": 0}, "The last sequence that you have. A Last-Event-ID header wins."),
    "expect": ({"type": "string"}, "The hash that you have for the event `after`."),
    "wait": ({"type": "boolean"}, "Stay open, and send new events as they are committed."),
    "format": ({"type": "string", "enum": list(FORMATS)}, "Server-sent events by default, or an export's lines."),
}


def feed_router(ledger: Books) -> APIRouter:
    router = APIRouter(prefix="/api")
    described = [
        {"name": name, "in": "query", "schema": schema, "description": words}
        for name, (schema, words) in PARAMETERS.items()
    ]

    @router.get("/feed", operation_id="feed", response_class=StreamingResponse, openapi_extra={"parameters": described})
    def feed(request: Request) -> Response:
        asked = given(request, PARAMETERS)
        after = checked("after", asked.get("after", 0), parameters.count)
        expect = checked("expect", asked.get("expect"), parameters.sha256)
        if resumed := request.headers.get("last-event-id"):
            if expect:  # it is of the event that the stream first began after
                page_after(ledger, after, expect, limit=1)
            after, expect = checked("Last-Event-ID", resumed, parameters.count), None
        if (wait := SWITCH.get(asked.get("wait", "false").lower())) is None:
            raise BadParameter("wait", "it is true or false")
        if (form := FORMATS.get(asked.get("format", "sse"))) is None:
            raise BadParameter("format", f"it is {' or '.join(FORMATS)}")
        first = page_after(ledger, after, expect)  # now, so that a refusal has its status
        chunks = _chunks(ledger, first, after, expect, wait, form)
        return StreamingResponse(chunks, media_type=form.media_type, headers={"X-Accel-Buffering": "no"})

    return router


async def _chunks(
    ledger: Books, page: list[FeedEvent], after: int, expect: str | None, wait: bool, form: _Format
) -> AsyncIterator[bytes]:
    """Holds neither a thread nor a transaction between two pages."""
    polls = 0
    while page or wait:
        if page:
            yield b"".join(map(form.event, page))
            after, expect = page[-1].sequence, page[-1].hash
        else:
            yield form.heartbeat if polls % POLLS_A_HEARTBEAT == 0 else b""
            polls += 1
            await asyncio.sleep(SECONDS_A_POLL)
        try:
            page = await run_in_threadpool(page_after, ledger, after, expect)
        except Refused as refused:  # the status is already sent
            yield form.error % json.dumps({"error": str(refused)}).encode()
            return
