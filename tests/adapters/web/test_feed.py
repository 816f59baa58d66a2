"""The feed and the state of the chain over HTTP."""

import json

import pytest

from tests.adapters.web.conftest import served


def test_the_stream_resumes_after_a_sequence_or_the_last_event_id(client, shown):
    lines = list(shown.journal_lines())
    assert client.get("/api/feed?format=jsonl&after=5").content == b"".join(line + b"\n" for line in lines[5:])
    resumed = client.get("/api/feed?after=5", headers={"Last-Event-ID": str(len(lines) - 1)})
    assert resumed.content == b"id: %d\ndata: %s\n\n" % (len(lines), lines[-1])
    assert resumed.headers["content-type"].startswith("text/event-stream")


@pytest.mark.parametrize(
    "query", ["after=999999", "after=-1", f"after=1&expect={'0' * 64}", "wait=x", "format=x", "x=1"]
)
def test_a_wrong_request_is_refused_before_the_stream_begins(client, query):
    assert client.get(f"/api/feed?{query}").status_code == 400


def test_a_waiting_stream_gets_a_close_as_it_is_committed(books):
    start = books.case("wharf-2017", "2017-11-16").status().sequence
    with served(books.db) as client, client.stream("GET", f"/api/feed?wait=true&after={start}") as stream:
        lines, records = stream.iter_lines(), []
        assert next(lines) == ": waiting"
        books.close("2017-11-17")
        while not records or records[-1]["name"] != "DayClosed":
            if (line := next(lines)).startswith("data: "):
                records.append(json.loads(line.removeprefix("data: "))["record"])
    assert [record["sequence"] for record in records] == list(range(start + 1, books.status().sequence + 1))


def test_the_chain_has_a_route(client, shown):
    answer = client.get("/api/chain").json()
    assert (answer["hash"], answer["faults"]) == (shown.status().hash, [])
