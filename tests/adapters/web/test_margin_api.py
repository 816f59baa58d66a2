"""Live margin, what-ifs and explanations, over HTTP and as the command line prints them."""

import json

import pytest

from tests.adapters.web.conftest import served
from tests.domain.margin.made_up_risk import risk_file
from tests.support.books import Books
from tests.support.terms import CONTRACTS, daily

JUNE, CALL, PUT = "ABC 2019-06", "ABC 2019-06 C 50.00", "ABC 2019-09 P 45.00"
SELL = {"account": "A", "series": JUNE, "side": "sell", "quantity": 3, "price": 50.1}


@pytest.fixture(scope="module")
def dealt(tmp_path_factory):
    """A is long 4 futures, short 4 calls with one covered, and long a put. B and C trade on the open day."""
    folder = tmp_path_factory.mktemp("margin")
    books = Books(folder / "ledger.db", folder)
    arrays = {CALL: ([*range(-1500, 1, 100)], "0.5", 2), PUT: ([*range(300, -20, -20)], "0.2", "0.5")}
    books.given(
        contracts=CONTRACTS,
        openings=f"2019-03-04,A,{JUNE},4,0,50\n2019-03-04,A,{CALL},0,4\n2019-03-04,A,{PUT},1,0",
        cover=f"2019-03-04,A,{CALL},1000",
        trades=f"T1,2019-03-05,B,{JUNE},buy,1,50\nT2,2019-03-05,C,{JUNE},buy,2,50",
        prices=daily(JUNE, 4, 50),
        rates="2019-03-01,ABC,5000,1000",
        risk=risk_file("2019-03-04", arrays),
    )
    books.close("2019-03-04")
    return books


@pytest.fixture(scope="module")
def api(dealt):
    with served(dealt.db) as client:
        yield client


def test_live_with_repeated_accounts_keeps_them_from_page_to_page(api):
    assert "--live counts them" in api.get("/api/margin").json()["notes"][0]
    first = api.get("/api/margin?live=true&account=C&account=B&limit=1").json()
    second = api.get(first["next"]).json()
    assert [(row["account"], row["margin"]) for row in first["rows"] + second["rows"]] == [
        ("B", "5000.00"),
        ("C", "10000.00"),
    ]
    assert (first["as_of"], first["notes"], second["next"]) == ("2019-03-05", [], None)


def test_a_what_if_is_posted_as_json_or_csv(api, dealt):
    head = dealt.status()
    [row] = api.post("/api/margin?account=A", json=[SELL]).json()["rows"]
    assert (row["before"], row["margin"], row["difference"]) == ("30320.00", "15320.00", "-15000.00")
    table = f"account,series,side,quantity,price\nA,{JUNE},sell,3,50.10"
    assert api.post("/api/margin?account=A", content=table).json()["rows"] == [row]
    assert api.post("/api/calls?account=A", json=[SELL]).json()["rows"][0]["cash"] == "300.00"
    assert api.post("/api/limits?account=A&format=csv", json=[SELL]).text.splitlines()[1].endswith(",A,4,-3")
    assert dealt.status() == head


@pytest.mark.parametrize(
    "body",
    [b"", b"[", b"{}", b"[1]", b"[]", b"[" * 9999, b"\xff\x00", b"/etc/hostname", b'["rates.csv"]']
    + [json.dumps([SELL | fault]).encode() for fault in ({"quantity": 1.5}, {"price": [1]}, {"series": "ABD 2019-06"})],
    ids=lambda body: repr(body[-24:]),
)
def test_a_bad_what_if_is_a_400(api, body):
    answer = api.post("/api/margin", content=body)
    assert (answer.status_code, bool(answer.json()["error"])) == (400, True)


def test_a_file_is_never_named_in_a_url(api):
    assert api.get("/api/margin?what_if=proposed.csv").status_code == 400
    assert api.post("/api/positions", json=[SELL]).status_code == 405


def test_the_explanation_has_every_part_and_each_rates_source(api, dealt):
    [explained] = api.get("/api/explain/margin?account=A").json()["rows"]
    assert [explained] == json.loads(dealt.run("explain", "margin", "--account", "A", "--format", "json").stdout)
    futures, options = explained["products"]
    assert (futures["margin"], options["margin"], explained["row"]["margin"]) == ("20000.00", "10320.00", "30320.00")
    assert len(options["scenarios"]) == 16
    assert [(each["number"], each["loss"]) for each in options["scenarios"] if each["worst"]] == [(1, "4800.00")]
    steps = {each["name"]: each["value"] for each in options["steps"]}
    parts = ("spreads", "spread charge", "short option minimum", "mark-to-market")
    assert [steps[name] for name in parts] == ["0.2", "20.00", "600.00", "5,500.00"]
    assert [(each["name"], each["value"]) for each in explained["cover"]] == [(f"cover of {CALL}", "1")]
    lines = {each["name"]: (each["file"].rpartition("/")[2][:4], each["line"]) for each in options["sources"]}
    assert [lines[name] for name in ("spread rate", "minimum rate", f"risk array of {CALL}")] == [
        ("risk", 3),
        ("risk", 4),
        ("risk", 7),
    ]
    assert "rates-" in futures["sources"][0]["file"]
    [after] = api.post("/api/explain/margin?account=A", json=[SELL]).json()["rows"]
    assert after["products"][0]["margin"] == "5000.00"
    printed = dealt.run("explain", "margin", "--account", "A", "--live").stdout
    print(printed)
    assert [line.split()[0] for line in printed.splitlines() if "worst" in line] == ["1"]
    assert api.get("/api/explain/margin?account=B").status_code == 400
