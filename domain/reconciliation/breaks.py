"""A difference between a statement and the ledger."""

import datetime as dt
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from exdate.domain.problems import Place

RESTATE = "`load --correction --restate --reason TEXT`"


class Cause(StrEnum):
    OLD_CODE = "still under the old code"
    STANDARD_SIZE = "standard size used for an adjusted series"
    SIZE_OVER_RATIO = "size taken as size / ratio"
    NETTED = "adjusted and standard netted"
    TRUE_UP_MISSED = "true-up missed"
    NOT_FLOORED = "estimate not floored"
    FRACTION_MISSED = "fractional cash missed"
    DAY_EARLY = "a day early"
    DAY_LATE = "a day late"
    SIGN_REVERSED = "sign reversed"
    ROUNDING = "rounding"
    TRADE_MISSING = "one trade missing"
    MISSED_ACTION = "missed action"
    WRONG_CODE = "wrong code"
    WRONG_RATIO = "wrong ratio"
    TERM_DIFFERS = "term differs from the circular"
    UNEXPLAINED = "unexplained"


class Finding(NamedTuple):
    cause: Cause
    evidence: str = ""


UNEXPLAINED = Finding(Cause.UNEXPLAINED)


class Break(NamedTuple):
    date: dt.date | None
    account: str | None  # None in a table of the market's
    what: str
    ledger: Decimal | str | None  # None where that side has no such line; text for a date or a code
    statement: Decimal | str | None
    difference: Decimal | None  # the statement less the ledger
    cause: str
    evidence: str | None
    source: str  # the statement's file and line

    @classmethod
    def of(
        cls,
        key: tuple[dt.date | None, str | None, str],
        ledger: Decimal | int | None,
        statement: Decimal | int | None,
        finding: Finding,
        place: Place,
    ) -> "Break":
        ours, theirs = (None if each is None else Decimal(each) for each in (ledger, statement))
        difference = None if ours is None or theirs is None else theirs - ours
        date, account, what = key
        return cls(
            date=date,
            account=account,
            what=what,
            ledger=ours,
            statement=theirs,
            difference=difference,
            cause=finding.cause.value,
            evidence=finding.evidence or None,
            source=str(place),
        )
