import os
import re
from html import unescape
from urllib.parse import parse_qs, urlsplit

import pytest

from exdate.adapters.web.guard import LARGEST_UPLOAD
from tests.adapters.web.conftest import served
from tests.support.books import Books
from tests.support.random_books import RandomBook

TOKEN = "correct-horse-battery"


def crawl(client, start):
    """Follows one link of each shape. Gives the shapes that it met."""
    queue, starts, met = list(start), set(start), set()
    while queue:
        parts = urlsplit(path := queue.pop())
        query = {name: values[0] for name, values in parse_qs(parts.query).items()}
        page = re.sub(r"(?<=/codes/).*|\d+", "N", parts.path)
        if "format" in query or "sort" in query:  # each table once, whatever its page
            shape = (re.sub(r"-\d.*", "", query["table"]), "download" if "format" in query else "sort")
        else:
            shape = (page, query.get("kind") if page == "/explain" else None, "live" in query)
        if shape not in met or path in starts:
            met.add(shape)
            starts.discard(path)
            answer = client.get(path)
            assert answer.is_success or (answer.status_code, "at this point in time" in answer.text) == (404, True), (
                path
            )
            if "html" in answer.headers["content-type"]:
                assert "<script" not in answer.text, path
                queue += (unescape(link) for link in re.findall(r'href="(/[^"#]*)', answer.text))
    return met


def test_every_link_leads_somewhere_and_every_table_downloads_and_sorts(client):
    shapes = crawl(client, ["/?known_at=0", "/?as_of=2015-05-28", "/", "/search?q=script"])
    assert {
        ("/explain", "true_up", False),
        ("/margin", None, False),
        ("/changes/N", None, False),
        ("adjustments", "download"),
        ("cash", "sort"),
    } <= shapes


@pytest.mark.parametrize("seed", range(int(os.environ.get("EXDATE_SEEDS", 1))))
def test_each_kind_of_event_and_each_change_of_random_books_has_a_page(tmp_path, seed):
    books = RandomBook(seed).play(Books(tmp_path / "ledger.db", tmp_path))
    last_of_kind = {row.event: row.sequence for row in books.events()}
    paths = [f"/events/{sequence}" for sequence in last_of_kind.values()]
    paths += [f"/changes/{commit}" for commit in {row.change: row.commit for row in books.changes()}.values()]
    with served(books.db) as client:
        paths += [f"/actions/{row['action']}" for row in client.get("/api/actions").json()["rows"]]
        assert len(paths) > 15
        assert [path for path in ("/", "/corrections", *paths) if not client.get(path).is_success] == []


@pytest.mark.parametrize(
    ("path", "status", "named"),
    [
        ("/?as_of=x", 400, "as_of"),
        ("/account", 400, "account"),
        ("/actions/none", 404, "none"),
        ("/codes/ZZZ", 404, "never seen the code ZZZ"),
        ("/account?account=C1OO1", 404, "never seen the account C1OO1"),
        ("/reports/cash?account=C1OO1", 200, "never seen the account C1OO1"),
        ("/lineage?code=ZZZ", 200, "never seen the code ZZZ"),
        ("/codes/%3Cb%3E", 400, "&lt;b&gt;"),
        ("/events/0", 404, "event 0"),
        ("/events/x", 400, "sequence"),
        ("/explain?date=x", 400, "date"),
        ("/explain", 400, "narrow"),
        ("/changes?since_known_at=99999", 400, "since_known_at"),
        ("/reports/cash?table=cash&page=0", 400, "page"),
        ("/reports/cash?table=x&format=csv", 400, "table"),
        ("/reports/margin?entitlement=NaN", 400, "entitlement"),
        ("/reports/cash?table=cash&sort=hash", 400, "sorts by date, account"),
        ("/reports/cash?table=cash&find=%00", 400, "find"),
        ("/search?q=%00", 400, "q:"),
        ("/?live=maybe", 400, "live"),
        ("/?live=true&as_of=2015-06-02", 400, "is closed"),
        ("/margin", 400, "account"),
        ("/changes/1", 404, "no correction"),
        ("/actions/none/notices", 404, "none"),
        ("/actions/none/preview", 404, "none"),
        ("/actions/ck-property-spin-off/preview?vwap=-1", 400, "vwap"),
        ("/nowhere", 404, "Not Found"),
    ],
)
def test_a_bad_request_for_a_page_names_its_fault(client, path, status, named):
    answer = client.get(path)
    assert (answer.status_code, named in answer.text) == (status, True)


def test_a_bad_or_large_upload_is_refused_and_nothing_can_be_written(client, shown):
    before = shown.status()
    bad = client.post("/reconcile", files={"statement": ("<i>.csv", b"value_date,account,amount\n2015-06-04,A,x\n")})
    assert (bad.status_code, "&lt;i&gt;.csv, line 2, column amount" in bad.text) == (400, True)
    assert client.post("/reconcile", data={"tolerance": "1"}).status_code == 400
    assert client.post("/reconcile", files={"statement": ("big.csv", b"x" * LARGEST_UPLOAD)}).status_code == 413
    assert client.post("/reconcile", content=iter([b"x"])).status_code == 411
    assert (client.post("/api/cash").status_code, shown.status()) == (405, before)


def test_a_foreign_host_header_is_turned_away_and_every_answer_has_the_policy(client):
    answers = [client.get("/api/cash", headers={"Host": host}) for host in ("localhost:1", "[::1]:1", "ledger.example")]
    assert [answer.status_code for answer in answers] == [200, 200, 400]
    assert all("default-src 'none'" in answer.headers["content-security-policy"] for answer in answers)


def test_any_address_but_loopback_needs_a_token_or_the_server_does_not_start(shown):
    assert "needs a token" in shown.run("serve", "--host", "0.0.0.0", status=2, timeout=60).stderr
    assert "at least 16" in shown.run("serve", "--token", "short", status=2, timeout=60).stderr


def test_with_a_token_every_request_must_give_it(shown):
    with served(shown.db, "--allow-host", "ledger.example", EXDATE_TOKEN=TOKEN) as client:
        assert [client.get(path).status_code for path in ("/", "/api/cash", "/openapi.json")] == [401] * 3
        assert client.get("/", auth=("any", TOKEN[:-1])).status_code == 401
        assert client.get("/", auth=("any", TOKEN)).status_code == 200
        assert client.get(
            "/api/cash", headers={"Authorization": f"Bearer {TOKEN}", "Host": "ledger.example"}
        ).is_success
