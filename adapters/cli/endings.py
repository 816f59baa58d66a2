"""What a command says when the machine, and not its input, ends it."""

import errno
import signal

from exdate.adapters.cli import console
from exdate.domain.problems import Refused

REFUSED, OUTCOME_UNKNOWN = 2, 3
UNEXPECTED = "Either exdate has a defect, or the ledger was edited or is damaged. `exdate verify` tells which."


def stopped(by: signal.Signals) -> int:
    console.say(f"Stopped by {'Ctrl+C' if by == signal.SIGINT else by.name}. {_what_stands()}")
    return 128 + by


def failed(error: Exception) -> int | None:
    """The exit status, or None if the error is a defect of ours."""
    if isinstance(error, Refused):
        console.refuse(error)
        return REFUSED
    if _lacks_memory(error):
        error.__traceback__ = error.__context__ = error.__cause__ = None  # their frames hold the memory
        console.say(f"error: out of memory; allow more, or do less at a time. {_what_stands()}")
        return REFUSED
    if isinstance(error, ImportError) and error.path:  # a library too large for a memory limit, or a broken one
        console.say(f"error: cannot load a library; check the memory limit and the installation: {error}")
        return REFUSED
    from exdate.application.journal.database import OutcomeUnknown
    from exdate.application.journal.scratch import NO_ROOM, temporary_room_advice

    if isinstance(error, OutcomeUnknown):
        console.say(f"error: {error}")
        return OUTCOME_UNKNOWN
    if isinstance(error, OSError) and error.errno in NO_ROOM:  # the ledger and the output explain their own failures
        console.say(f"error: {temporary_room_advice()}. {_what_stands()}")
        return REFUSED
    return None


def _lacks_memory(error: BaseException | None) -> bool:
    while error:
        if isinstance(error, MemoryError) or (isinstance(error, OSError) and error.errno == errno.ENOMEM):
            return True
        error = error.__cause__ or error.__context__
    return False


def _what_stands() -> str:
    if any(database.has_committed for database in console.opened):
        return "Each step is in the ledger whole or not at all; `exdate status` shows how far it came."
    return "Nothing was written to the ledger."
