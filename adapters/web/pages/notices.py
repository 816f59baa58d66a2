"""The clients' notices of an action, as one document to print."""

import base64
import hashlib
import re

from fastapi import HTTPException, Response
from fastapi.responses import HTMLResponse

from exdate.adapters.output.notices import bound_together, notice_pages
from exdate.adapters.web.guard import HEADERS
from exdate.application.books import Books
from exdate.application.queries.console.actions import is_live_action
from exdate.application.queries.parameters import checked, selection
from exdate.application.queries.preview import account_names, recorded_effects

POLICY = "Content-Security-Policy"


def notices(ledger: Books, key: str, parameters: dict[str, str]) -> Response:
    accounts = selection("notices", [], {"account": parameters.get("account")}).accounts
    with ledger.view(known_at=parameters.get("known_at")) as view:
        if not is_live_action(view, checked("action", key)):
            raise HTTPException(404, f"No action stands under the id {key} at this point in time.")
        effects = recorded_effects(view, key, accounts)
        names = account_names(view, {position.account for position in effects.fates})
        pages = notice_pages(effects, names, view.closed_through)
    if not pages:
        raise HTTPException(404, f"{key} affects no such position at this point in time, so there is no notice.")
    document = bound_together(pages.values())
    # A notice carries its own style, since it is also saved as a file. The policy admits that one alone.
    [style] = re.findall(r"(?s)<style>(.*?)</style>", document)
    digest = base64.b64encode(hashlib.sha256(style.encode()).digest()).decode()
    policy = HEADERS[POLICY].replace("style-src 'self'", f"style-src 'sha256-{digest}'")
    return HTMLResponse(document, headers={POLICY: policy})
