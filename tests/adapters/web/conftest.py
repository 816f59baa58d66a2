import os
import shutil
import ssl
from contextlib import contextmanager

import httpx
import pytest

from tests.support import processes
from tests.support.books import Books

SCRIPT = "<script>document.title = 'run'</script>"
_NO_CERTIFICATES = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)  # plain HTTP needs none, and they are slow to load


@contextmanager
def served(db, *options, **environment):
    """The real server, on a free loopback port."""
    command = ["-m", "exdate", "serve", "--port", "0", "--db", db, *options]
    with processes.start(*command, env=os.environ | environment) as server:
        try:
            address = "http://" + server.stderr.readline().split("http://")[1].split()[0]
            with httpx.Client(base_url=address, timeout=120, trust_env=False, verify=_NO_CERTIFICATES) as client:
                yield client
        finally:
            server.terminate()
            assert "Traceback" not in server.stderr.read()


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
    assert (errors, [url for url in requested if not url.startswith((str(client.base_url), "data:"))]) == ([], [])
