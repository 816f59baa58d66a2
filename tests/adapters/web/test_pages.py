import re
from html import unescape
from urllib.parse import urlsplit

import pytest

from exdate.adapters.web.guard import LARGEST_UPLOAD
from tests.adapters.web.conftest import served
from tests.support.books import Books
from tests.support.random_books import RandomBook
from tests.support.terms import CONTRACTS, daily

TOKEN = "correct-horse-battery"


def crawl(client, start, each_kind=2):
    """Follows links, a few of each shape. Gives the shapes that it met."""
    queue, met = list(start), {}
    while queue:
        path = queue.pop()
        parts = urlsplit(path)
        shape = (
            re.sub(r"\d+", "N", parts.path),
            tuple(sorted(re.findall(r"(?:table|format|kind)=[a-z_]+", parts.query))),
        )
        if path not in met.setdefault(shape, []) and len(met[shape]) < each_kind:
            met[shape].append(path)
            answer = client.get(path)
            assert answer.status_code == 200 or (answer.status_code, "at this point in time" in answer.text) == (
                404,
                True,
            ), path
            if "html" in answer.headers["content-type"]:
                assert "<script" not in answer.text, path
                queue += (unescape(link) for link in re.findall(r'href="(/[^"#]*)', answer.text))
    return set(met)


def test_every_link_leads_somewhere_and_every_table_downloads(client):
    shapes = crawl(client, ["/", "/?as_of=2015-05-28", "/?known_at=0"])
    assert {
        ("/explain", ("kind=true_up",)),
        ("/actions/ck-property-spin-off", ("format=xlsx", "table=adjustments")),
    } <= shapes


@pytest.mark.parametrize("seed", [0, 3])
def test_the_pages_of_random_books_all_open(tmp_path, seed):
    books = RandomBook(seed).play(Books(tmp_path / "ledger.db", tmp_path))
    with served(books.db) as client:
        assert len(crawl(client, ["/", "/?as_of=2019-03-27"], each_kind=1)) > 50


def test_a_long_table_comes_in_pages(books):
    trades = "\n".join(f"T{n},2019-03-04,A{n:03},ABC 2019-06,buy,5001,50" for n in range(150))
    books.given(contracts=CONTRACTS, trades=trades, prices=daily("ABC 2019-06", 4, 51))
    books.close("2019-03-04")
    with served(books.db) as client:
        first = client.get("/").text
        more = unescape(re.search(r'href="([^"]*table=breaches[^"]*)">More', first)[1])
        assert "A099" in first and "A100" not in first and "A149" in client.get(more).text


@pytest.mark.parametrize(
    ("path", "status", "named"),
    [
        ("/?as_of=x", 400, "as_of"),
        ("/account", 400, "account"),
        ("/actions/none", 404, "none"),
        ("/codes/ZZZ", 404, "ZZZ"),
        ("/codes/%3Cb%3E", 400, "&lt;b&gt;"),
        ("/events/0", 404, "event 0"),
        ("/events/x", 400, "sequence"),
        ("/explain?date=x", 400, "date"),
        ("/explain", 400, "narrow"),
        ("/changes?since_known_at=99999", 400, "since_known_at"),
        ("/reports/cash?table=cash&page=0", 400, "page"),
        ("/reports/cash?table=x&format=csv", 400, "table"),
        ("/reports/margin?entitlement=NaN", 400, "entitlement"),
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
