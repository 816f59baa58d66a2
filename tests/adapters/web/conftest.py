import os
import shutil
import socket
import ssl
import threading
from contextlib import ExitStack, contextmanager

import httpx
import pytest
import uvicorn

from exdate.adapters.web.app import create_app
from tests.support import processes
from tests.support.books import Books
from tests.support.terms import SPIN_OFF_BOOK, spin_off

SCRIPT = "<script>document.title = 'run'</script>"
_NO_CERTIFICATES = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)  # plain HTTP needs none, and they are slow to load


def _client_of(address):
    return httpx.Client(base_url=address, timeout=120, trust_env=False, verify=_NO_CERTIFICATES)


@contextmanager
def served(db, *options, **environment):
    """The real server, on a free loopback port."""
    command = ["-m", "exdate", "serve", "--port", "0", "--db", db, *options]
    with processes.start(*command, env=os.environ | environment) as server:
        try:
            with _client_of("http://" + server.stderr.readline().split("http://")[1].split()[0]) as client:
                yield client
        finally:
            server.terminate()
            assert "Traceback" not in server.stderr.read()


@pytest.fixture
def in_process():
    """Serves a ledger from a thread, which starts sooner than the command and sees the test's patches."""
    with ExitStack() as stack:

        def serve(ledger):
            listener = stack.enter_context(socket.create_server(("127.0.0.1", 0)))
            server = uvicorn.Server(uvicorn.Config(create_app(ledger, None), log_config=None, lifespan="off"))
            thread = threading.Thread(target=server.run, args=([listener],))
            client = _client_of(f"http://127.0.0.1:{listener.getsockname()[1]}")
            thread.start()
            stack.callback(thread.join)
            stack.callback(setattr, server, "should_exit", True)
            return stack.enter_context(client)

        yield serve


@pytest.fixture(scope="session")
def shown(tmp_path_factory):
    """CK Hutchison, with a late trade by an account whose name is markup."""
    folder = tmp_path_factory.mktemp("web")
    books = Books(folder / "ledger.db", folder).case("ck-hutchison-2015")
    books.before_correction = books.status().sequence
    books.correct(
        accounts=f"{SCRIPT},individual,{SCRIPT}",
        trades=f"{SCRIPT},2015-05-26,{SCRIPT},CKH 2015-06,buy,1,165",
        rates="2015-05-22,CKH,6000,1200\n2015-05-22,HWL,8000,1600",
    )
    return books


@pytest.fixture(scope="session")
def client(shown):
    with served(shown.db) as connected:
        yield connected


@pytest.fixture(scope="session")
def mended(tmp_path_factory):
    """The made-up spin-off, whose VWAP was typed 42 for 24. `after` has the sequence after each step.

    A's cash: 500 paid in; 2,000 and 3,000 on the 28th; 3,000 on the 29th; and a true-up of 2 x 1,000 x (12 - 10),
    which the slip made 2 x 1,000 x (21 - 10).
    """
    folder = tmp_path_factory.mktemp("mended")
    books = Books(folder / "ledger.db", folder)
    slips = {
        "closes": SPIN_OFF_BOOK["closes"].replace(",24", ",42"),
        "trades": SPIN_OFF_BOOK["trades"] + "\nT3,2019-03-26,B,ABC 2019-06,buy,1,50",
    }
    more = {"rates": "2019-03-01,ABC,5000,1000", "cash_entries": "D1,2019-03-26,A,500"}
    steps = {
        "load": lambda: books.given(**SPIN_OFF_BOOK | slips | more, action=spin_off()),
        "close": lambda: books.close("2019-03-29"),
        "restate": lambda: books.load(
            books.file("closes", "2019-03-29,00200,,,24"), correction=True, restate=True, reason=SCRIPT
        ),
        "cancel": lambda: books.cancel("T3", reason="booked twice"),
        "reopen": lambda: books.reopen("2019-03-29", reason="too early"),
        "close again": lambda: books.close("2019-03-29"),
        "slip": lambda: books.given(trades="T4,2019-04-01,C,ABC 2019-06,buy,2,420", prices="2019-04-01,ABC 2019-06,42"),
    }
    books.after = {}
    for name, step in steps.items():
        books.actor = "wing" if name in ("load", "close") else "mei"
        step()
        books.after[name] = books.status().sequence
    return books


@pytest.fixture(scope="session")
def console(mended):
    with served(mended.db) as connected:
        yield connected


@pytest.fixture(scope="module")  # not longer: Playwright keeps an event loop running in this thread
def browser():
    from playwright.sync_api import sync_playwright

    names = (os.environ.get("EXDATE_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        (pytest.fail if os.environ.get("EXDATE_NEEDS_BROWSER") else pytest.skip)("no Chromium is on the PATH")
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=path)
        yield launched
        launched.close()


@pytest.fixture
def page(client, browser):
    opened = browser.new_page(base_url=str(client.base_url), viewport={"width": 1366, "height": 768})
    requested, errors = [], []
    opened.on("request", lambda request: requested.append(request.url))
    opened.on("console", lambda message: errors.append(message.text) if message.type == "error" else None)
    yield opened
    opened.close()
    assert (errors, [url for url in requested if not url.startswith(("http://127.0.0.1:", "data:"))]) == ([], [])
