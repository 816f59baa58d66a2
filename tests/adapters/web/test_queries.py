"""The routes beside the reports. The figures are worked out in the fixture `mended`."""

import json
import tomllib

import pytest

from exdate.adapters.cli.main import COMMANDS
from tests.adapters.web.conftest import SCRIPT
from tests.support.books import EXAMPLES
from tests.support.terms import action

NO_QUERIES = {"load", "close", "cancel", "reopen", "rebuild", "restore", "demo", "serve", "keygen", "checkpoint"}
CIRCULAR = ("circular.txt", (EXAMPLES / "walkthrough" / "circular.txt").read_bytes())


def test_each_query_of_the_command_line_has_a_route(console):
    routes = {path.split("/")[2] for path in console.get("/openapi.json").json()["paths"]}
    assert set(COMMANDS) - NO_QUERIES - routes == {"export"} and "feed" in routes


@pytest.mark.parametrize(
    ("command", "path"),
    [
        ("explain cash --account A --account B --kind true_up", "explain/cash?account=A&account=B&kind=true_up"),
        ("explain position --code ABT --as-of 2019-03-28", "explain/position?code=ABT&as_of=2019-03-28"),
        ("preview act --account A", "preview?action=act&account=A"),
    ],
)
def test_a_route_gives_what_the_command_prints(console, mended, command, path):
    printed, answer = (
        json.loads(mended.run(*command.split(), "--format", "json").stdout),
        console.get(f"/api/{path}").json(),
    )
    assert printed and printed == (answer.get("rows") or {name: answer[name] for name in printed})


def test_changes_and_trades_tell_who_changed_what_why_and_the_money(console, mended):
    since = console.get("/api/changes", params={"since": mended.after["close"], "known_at": mended.after["cancel"]})
    told = [(row["actor"], row["reason"], row["what"], row["account"], row["amount"]) for row in since.json()["rows"]]
    assert [each for each in told if each[2] in ("share price", "trade", "cash")] == [
        ("mei", SCRIPT, "share price", None, None),
        ("mei", SCRIPT, "cash", "A", "-18000.00"),
        ("mei", "booked twice", "trade", "B", None),
        *[("mei", "booked twice", "cash", "B", "-1000.00")] * 2,
    ]
    [gone] = console.get("/api/trades?account=B").json()["rows"]
    assert (gone["status"], gone["actor"], gone["reason"]) == ("cancelled", "mei", "booked twice")


def test_outlook_notices_and_verify(console, mended):
    ahead = console.get("/api/outlook?as_of=2019-03-28").json()
    assert (ahead["suspended"], ahead["true_ups_pending"]) == ({"ABT": "act"}, ["ABT 2019-03"])
    [notice] = console.get("/api/notices?action=act").json()["rows"]
    assert (notice["account"], "39.52" in notice["html"]) == ("A", True)
    found = console.get("/api/verify", params={"expect": mended.status(mended.after["close"]).hash}).json()
    assert (found["ok"], found["expected_at"], found["hash"]) == (True, mended.after["close"], mended.status().hash)


def test_an_uploaded_action_is_previewed_and_not_recorded(console, mended):
    terms = action("special_dividend", "2019-04-02", "ABA>ABB", id="next", special_dividend=4)
    files = [("file", ("next.toml", terms)), ("file", ("close.csv", "date,stock,close\n2019-04-01,100,40\n"))]
    answer = console.post("/api/preview", files=files).raise_for_status().json()
    assert {row["ratio"] for row in answer["terms"]} == {"0.9000"}
    assert mended.status().sequence == mended.after["slip"]


def test_a_statement_is_reconciled_with_a_supplied_column(console):
    files = {"statement": ("theirs.csv", "account,series,long,short\nA,ABAM9,5,0\n")}
    answer = console.post("/api/reconcile?set=date=2019-03-29", files=files).json()
    assert [(row["ledger"], row["statement"], row["source"]) for row in answer["rows"]] == [
        ("3", "5", "theirs.csv, line 2")
    ]
    assert len(console.post("/api/reconcile?set=date=2019-03-29&format=csv", files=files).text.splitlines()) == 2
    [missed] = console.post("/api/reconcile", files={"statement": CIRCULAR}).json()["rows"]
    assert missed["cause"] == "missed action"


def test_a_circular_is_drafted_and_a_template_is_given(console):
    files = console.post("/api/draft", files={"circular": CIRCULAR}).json()["files"]
    [terms] = (tomllib.loads(text) for name, text in files.items() if name.endswith(".toml"))
    assert (terms["underlying"], terms["special_dividend"], "XYZ" in files["contracts.csv"]) == ("09999", "5.00", True)
    assert "spin_off" in console.get("/api/template").json()["actions"]
    assert console.get("/api/template?kind=trades").json()["text"].startswith("id,date,account")


@pytest.mark.parametrize(
    ("path", "files", "status", "named"),
    [
        ("explain/cash?account=Z", None, 400, "nothing_to_explain"),
        ("explain/cash?date=x", None, 400, '"parameter":"date"'),
        ("notices", None, 400, '"parameter":"action"'),
        ("notices?action=none", None, 400, "unknown_action"),
        ("preview", None, 400, '"parameter":"action"'),
        ("preview?action=pyproject.toml", None, 400, "unknown_action"),  # an id is never taken for a file
        ("preview?action=act&vwap=0", None, 400, '"parameter":"vwap"'),
        ("template?kind=none", None, 400, "unknown_kind"),
        ("verify?expect=abc", None, 400, '"parameter":"expect"'),
        ("events/99999", None, 404, "no event 99999"),
        ("reconcile", {"statment": CIRCULAR}, 400, '"parameter":"statment"'),
        ("reconcile", [("statement", CIRCULAR)] * 2, 400, "given twice"),
        ("reconcile", {"statement": ("a.csv", "value_date,account,amount\n2019-03-29,A,x\n")}, 400, '"line":2'),
        ("draft", {"circular": ("a.txt", "Dear Sir")}, 400, "not_a_circular"),
        ("preview", {"file": ("a.toml", "kind = ")}, 400, "a.toml"),
    ],
)
def test_a_bad_question_names_its_fault(console, path, files, status, named):
    answer = console.request("POST" if files else "GET", f"/api/{path}", files=files)
    assert (answer.status_code, named in answer.text) == (status, True), answer.text
