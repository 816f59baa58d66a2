"""Turns away foreign hosts, missing tokens and large bodies, and sets the security headers."""

import base64
import hmac
import re
from collections.abc import Collection

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import JSONResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

LARGEST_UPLOAD = 20 * 1024 * 1024

HEADERS = {
    # No page has a script.
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self'; "
        "base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
}


class Guard:
    def __init__(self, app: ASGIApp, hosts: Collection[str] | None, token: str | None) -> None:
        """`hosts` of None admits any Host header, which is safe only behind a token."""
        self.app, self.token = app, token
        self.hosts = None if hosts is None else {host.lower() for host in hosts}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        refusal = self._refusal(Headers(scope=scope)) if scope["type"] == "http" else None
        await (refusal or self.app)(scope, receive, send_guarded)

    def _refusal(self, headers: Headers) -> Response | None:
        # A page on another site can point its own name at 127.0.0.1, and its Host header gives it away.
        host = re.sub(r":\d*$", "", headers.get("host", "").lower()).removeprefix("[").removesuffix("]")
        if self.hosts is not None and host not in self.hosts:
            return JSONResponse({"error": "the Host header is not this server's; see --allow-host"}, 400)
        if self.token and not hmac.compare_digest(_offered(headers), self.token.encode(errors="replace")):
            error = {"error": "give the token as `Authorization: Bearer`, or as the password with any user name"}
            return JSONResponse(error, 401, {"WWW-Authenticate": 'Basic realm="exdate", charset="UTF-8"'})
        if "transfer-encoding" in headers:
            return JSONResponse({"error": "an upload needs a Content-Length"}, 411)
        if int(headers.get("content-length", 0)) > LARGEST_UPLOAD:
            error = {"error": f"an upload may have {LARGEST_UPLOAD >> 20} MB; for more, use `exdate reconcile`"}
            return JSONResponse(error, 413)
        return None


def _offered(headers: Headers) -> bytes:
    scheme, _, credentials = headers.get("authorization", "").partition(" ")
    if scheme.lower() == "basic":
        try:
            return base64.b64decode(credentials).partition(b":")[2]
        except ValueError:
            return b""
    return credentials.encode("latin-1") if scheme.lower() == "bearer" else b""
