import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from exdate.adapters.output.formats import json_rows
from exdate.application.queries.catalogue import definition_of
from exdate.projections.reports.catalogue import REPORT_NAMES
from tests.adapters.web.conftest import served
from tests.support import processes
from tests.support.books import EXAMPLES, Books


def pages(client, path):
    while path:
        answer = client.get(path).raise_for_status().json()
        yield answer
        path = answer["next"]


@pytest.mark.parametrize("report", REPORT_NAMES)
def test_the_api_and_the_command_line_give_equal_rows(client, shown, report):
    printed = shown.run(report, "--as-of", "2015-06-02", "--format", "json", status=int(report == "calls")).stdout
    answers = list(pages(client, f"/api/{report}?as_of=2015-06-02&limit=2"))
    assert [row for answer in answers for row in answer["rows"]] == json.loads(printed)
    assert {(answer["sequence"], answer["as_of"]) for answer in answers} == {(shown.status().sequence, "2015-06-02")}
    as_csv = shown.run(report, "--account", "C1002", "--format", "csv").stdout
    assert client.get(f"/api/{report}?account=C1002&format=csv").text == as_csv


def test_openapi_types_every_column_and_decimals_are_strings(client):
    described = client.get("/openapi.json").json()
    assert set(described["paths"]) >= {f"/api/{name}" for name in (*REPORT_NAMES, "status")}
    schemas = described["components"]["schemas"]
    assert all(
        list(schemas[each.row.__name__]["properties"]) == list(each.row._fields)
        for each in map(definition_of, REPORT_NAMES)
    )
    columns = schemas["CashRow"]["properties"]
    assert (columns["amount"]["type"], columns["date"]["format"]) == ("string", "date")
    assert "from" in [each["name"] for each in described["paths"]["/api/cash"]["get"]["parameters"]]


def test_paging_stays_stable_while_events_arrive(stored):
    stored.case("ck-hutchison-2015", "2015-06-01")
    with stored.report("cash") as report:
        before = list(json_rows(report.columns, report.rows))
    with served(stored.db) as client:
        paged = pages(client, "/api/cash?limit=7")
        rows = next(paged)["rows"]
        stored.cancel("T01", reason="never happened")
        stored.close("2015-06-04")
        assert rows + [row for answer in paged for row in answer["rows"]] == before
        assert client.get("/api/status").json()["closed_through"] == "2015-06-04"


@pytest.mark.parametrize(
    "query",
    [
        *("as_of=yesterday", "as_of=0001-01-01", "from=2015-13-01", "known_at=99999", "known_at=-1"),
        *("known_at=0001-01-01T00:00%2B23:00", "known_at=" + "9" * 30, "account=%00", "code=%F0%9F%92%A9", "kind=x"),
        *("limit=0", "limit=10001", "limit=%C2%B2", "cursor=x", "cursor=WzEsIHsieCI6IDF9LCAwXQ", "format=pdf"),
        *("asof=2015-06-02", "code=CKH&code=CKD", "by=code;drop", "clearing_house=maybe"),
    ],
)
def test_a_bad_parameter_is_a_400_that_names_it(client, query):
    answer = client.get(f"/api/balances?{query}")
    assert (answer.status_code, answer.json()["parameter"]) == (400, query.partition("=")[0])


def test_sixteen_clients_read_while_another_process_closes_days(stored, tmp_path):
    case = EXAMPLES / "great-wall-2015"
    right = Books(tmp_path / "right.db", tmp_path).case(case.name)
    stored.load(case / "input")
    script = "import sys, time, exdate; exdate.Ledger(sys.argv[1]).close('2015-10-29', each=lambda _: time.sleep(0.1))"
    with served(stored.db) as client, processes.start("-c", script, stored.db) as closer:

        def read(n):
            name, seen = ("cash", "positions", "balances", "deliveries")[n % 4], []
            while closer.poll() is None:
                seen.append((name, client.get(f"/api/{name}").raise_for_status().json()))
                if n == 0:
                    client.get("/").raise_for_status()
            return seen

        with ThreadPoolExecutor(16) as pool:
            answers = [answer for seen in pool.map(read, range(16)) for answer in seen]
    assert closer.returncode == 0 and len({answer["sequence"] for _, answer in answers}) > 2
    for name, sequence, rows in {(name, each["sequence"], json.dumps(each["rows"])) for name, each in answers}:
        with right.report(name, known_at=sequence) as report:
            assert (report.sequence, list(json_rows(report.columns, report.rows))) == (sequence, json.loads(rows))
