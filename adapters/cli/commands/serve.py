"""Starts the web console and the JSON API."""

import gc
import ipaddress
import socket
from typing import Annotated

from typer import Option

from exdate.adapters.cli import console
from exdate.adapters.cli.options import Db
from exdate.domain.problems import BadParameter

SHORTEST_TOKEN = 16
SECONDS_TO_FINISH = 3  # for requests under way when it is stopped; a waiting feed never would
LOOPBACK_NAMES = ("localhost", "127.0.0.1", "::1")


def serve(
    port: Annotated[int, Option(min=0, max=65535, metavar="N", help="0 picks a free one.")] = 8000,
    host: Annotated[str, Option(metavar="ADDRESS", help="Any but loopback needs a token.")] = "127.0.0.1",
    token: Annotated[
        str | None, Option("--token", envvar="EXDATE_TOKEN", metavar="TEXT", help="Ask every request for it.")
    ] = None,
    allow_host: Annotated[
        list[str] | None, Option(metavar="NAME", help="A name that requests may use, such as a proxy's.")
    ] = None,
    db: Db = None,
) -> None:
    """Serve the read-only web console and JSON API."""
    loopback = _is_loopback(host)
    if not token and not loopback:
        raise BadParameter("host", f"{host} is not loopback, so it needs a token; set EXDATE_TOKEN")
    if token and len(token) < SHORTEST_TOKEN:
        raise BadParameter("token", f"it needs at least {SHORTEST_TOKEN} characters")
    hosts = [*LOOPBACK_NAMES, host, *(allow_host or ())] if loopback or allow_host else None

    import uvicorn

    from exdate.adapters.python.ledger import Ledger
    from exdate.adapters.web.app import create_app

    gc.set_threshold(20_000)  # a server runs for long, and must collect as it goes
    with Ledger(console.location(db)) as ledger:
        ledger.status()
        try:
            listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
        except OSError as error:
            raise BadParameter("port", f"cannot listen on {host}:{port}: {error.strerror}") from None
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        address = f"[{host}]" if ":" in host else host
        console.say(f"Serving {ledger.database.name} at http://{address}:{listener.getsockname()[1]} (Ctrl+C stops)")
        config = uvicorn.Config(
            create_app(ledger, hosts, token),
            log_level="warning",
            server_header=False,
            timeout_graceful_shutdown=SECONDS_TO_FINISH,
        )
        uvicorn.Server(config).run([listener])


def _is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False
