"""A verification that is asked of a server."""

import threading
from decimal import localcontext

from exdate.application.audit.chain import remember
from exdate.application.audit.results import Verification
from exdate.application.books import Books
from exdate.domain.numbers import EXACT
from exdate.domain.problems import Refused

_running = threading.Lock()  # each one replays the whole journal into a scratch file


def verified(books: Books, expect: str | None = None) -> Verification:
    from exdate.application.audit.verify import Expected, verify

    if not _running.acquire(blocking=False):
        raise Refused.because("verifying", "a verification is under way; ask again when it has ended")
    try:
        with books.journal() as connection, localcontext(EXACT):
            found = verify(connection, Expected(expect), books.progress)
    finally:
        _running.release()
    if expect is None:  # or one reader's mistyped hash would show to all as a failure
        remember(books, found)
    return found
