"""Checks what a caller asks of a report, the same way for the command line, the web and Python."""

import datetime as dt
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple, TypedDict, get_args

from exdate.domain.events.catalogue import EVENTS
from exdate.domain.events.decision import CashKind
from exdate.domain.market.calendar import YEARS
from exdate.domain.market.series import hkats_code
from exdate.domain.numbers import PRICE_PLACES, rounded
from exdate.domain.problems import BadParameter
from exdate.projections.reports.selection import Selection

Day = dt.date | str
KnownAt = int | dt.datetime | str

LONGEST_TEXT = 1_000
MOST_ACCOUNTS = 500


class Point(TypedDict, total=False):
    """Where on the two time axes."""

    as_of: Day | None  # a business day; by default the last one closed
    known_at: KnownAt | None  # a sequence or a time; by default now


class Query(Point, total=False):
    """Every report takes `account` and `code`. `docs/commands.md` says which take the rest."""

    account: str | Sequence[str] | None
    code: str | None
    from_date: Day | None
    kind: str | None
    action: str | None
    by: str | Sequence[str] | None
    clearing_house: bool | None
    entitlement: Decimal | str | None
    after: int | None
    since: KnownAt | None
    live: bool | None


def day(value: object) -> dt.date:
    try:
        found = value if isinstance(value, dt.date) else dt.date.fromisoformat(str(value).strip())
    except ValueError:
        raise ValueError(f"{_shown(value)} is not a date; write it as 2015-06-03") from None
    if found.year not in YEARS:
        raise ValueError(f"{found} is outside the years {YEARS[0]} to {YEARS[-1]}")
    return found.date() if isinstance(found, dt.datetime) else found


def known_at(value: object) -> int | dt.datetime:
    """A time without an offset is local, and a date alone stands for its end."""
    words = str(value).strip()
    if re.fullmatch(r"[0-9]{1,18}", words):
        return int(words)
    try:
        # In a URL, the plus of an offset arrives as a space.
        moment = dt.datetime.fromisoformat(re.sub(r"(:\d\d(?:\.\d+)?) (\d\d:?\d\d)$", r"\1+\2", words))
    except ValueError:
        raise ValueError(f"{_shown(value)} is neither a sequence nor a time such as 2026-03-02T18:30+08:00") from None
    if not 1970 < moment.year < 9000:
        raise ValueError(f"{_shown(value)} is too far from now")
    return dt.datetime.combine(moment, dt.time.max) if len(words) <= len("2026-03-02") else moment


def since(value: object) -> int | dt.datetime:
    """A date alone stands for its start."""
    found = known_at(value)
    if isinstance(found, dt.datetime) and len(str(value).strip()) <= len("2026-03-02"):
        return dt.datetime.combine(found, dt.time.min)
    return found


def text(value: object) -> str:
    if not isinstance(value, str) or len(value) > LONGEST_TEXT or re.search(r"[\x00-\x1f\ud800-\udfff]", value):
        raise ValueError(f"it must be printable text of at most {LONGEST_TEXT:,} characters")
    return value


def amount(value: object) -> Decimal:
    if isinstance(value, float) or not re.fullmatch(r"[0-9]{1,9}(\.[0-9]{1,12})?", str(value).strip()):
        raise ValueError(f"{_shown(value)} is not a decimal number of 0 or more, such as 72.8401")
    return Decimal(str(value).strip())


def price(value: object) -> Decimal:
    if not (found := amount(value)) or rounded(found, PRICE_PLACES) != found:
        raise ValueError(f"a price is above 0 and has at most {PRICE_PLACES} decimal places")
    return found


def count(value: object) -> int:
    if not re.fullmatch(r"[0-9]{1,18}", str(value)):
        raise ValueError(f"{_shown(value)} is not a whole number of 0 or more")
    return int(str(value))


def sha256(value: object) -> str:
    if not re.fullmatch(r"[0-9a-f]{64}", digest := str(value).strip().lower()):
        raise ValueError(f"{_shown(value)} is not a hash; give all 64 digits, as `exdate status` prints them")
    return digest


def _texts(value: object) -> tuple[str, ...]:
    """One, or a list of them."""
    return tuple(dict.fromkeys(map(text, value if isinstance(value, list | tuple | set | frozenset) else [value])))


def _accounts(value: object) -> tuple[str, ...]:
    if not 0 < len(names := _texts(value)) <= MOST_ACCOUNTS:
        raise ValueError(f"name from 1 to {MOST_ACCOUNTS:,} accounts, or leave it out for all")
    return names


def _switch(value: object) -> bool:
    if value not in (True, False):
        raise ValueError("it is true or false")
    return bool(value)


def _by(value: object) -> tuple[str, ...]:
    names = ",".join(_texts(value))
    return tuple(re.findall(r"[^,\s]+", names.lower().replace("-", "_")))


def _one_of(choices: Collection[str]) -> Callable[[object], str]:
    def read(value: object) -> str:
        if value not in choices:
            raise ValueError(f"{_shown(value)} is none of {', '.join(choices)}")
        return str(value)

    return read


def _shown(value: object) -> str:
    return ascii(str(value)[:40]) if re.search(r"[\ud800-\udfff]", str(value)) else repr(str(value)[:40])


class Option(NamedTuple):
    """An option of the reports. The command line's flags and the API's parameters are made from these."""

    read: Callable[[Any], Any]
    metavar: str  # DATE, VALUE (a decimal), SEQUENCE, FILE, any other word for text, or blank for a switch
    help: str
    spelt: str = ""  # outside Python, where it differs
    repeats: bool = False  # may be given several times


OPTIONS = {
    "as_of": Option(day, "DATE", "After this day's close. By default the last closed day."),
    "known_at": Option(known_at, "SEQUENCE|TIME", "As the books stood at this event or time. By default now."),
    "account": Option(text, "NAME", "This account alone. Repeat it for several.", repeats=True),
    "code": Option(lambda value: hkats_code(text(value)), "CODE", "One code alone, such as CKD."),
    "from_date": Option(day, "DATE", "Leave out the days before this one.", "from"),
    "kind": Option(_one_of(get_args(CashKind)), "KIND", "One kind of cash or of event alone."),
    "action": Option(text, "ID", "One corporate action alone."),
    "by": Option(
        _by,
        "COLUMNS",
        "Some of account, code, series, kind, date, value_date, clearing_house and account_type. "
        "By default the first two.",
    ),
    "clearing_house": Option(bool, "", "Show the other side of the postings too."),
    "entitlement": Option(amount, "VALUE", "Suppose this entitlement, in HK$ a parent share."),
    "after": Option(count, "SEQUENCE", "The events after this one."),
    "since": Option(since, "SEQUENCE|TIME", "What was recorded after this event or time. By default everything."),
    "live": Option(_switch, "", "Count the trades of open days, at the latest prices and rates loaded."),
    # The adapter reads the file, and passes its rows on.
    "what_if": Option(tuple, "FILE", "As --live, with these proposed trades. Nothing is recorded."),
}


def checked(name: str, value: Any, read: Callable[[Any], Any] | None = None) -> Any:
    """None stays None."""
    try:
        return None if value is None else (read or OPTIONS[name].read)(value)
    except ValueError as error:
        raise BadParameter(name, str(error)) from None


def selection(report: str, options: Collection[str], query: Mapping[str, Any]) -> Selection:
    values = {}
    for name, value in query.items():
        if name in Point.__annotations__ or value is None or value is False:
            continue
        if name not in ("account", "code", *options):
            raise BadParameter(name, f"the {report} report does not take it")
        of_events = _one_of(sorted(EVENTS)) if (report, name) == ("events", "kind") else None
        values[name] = checked(name, value, _accounts if name == "account" else of_events)
    if accounts := values.pop("account", None):
        values |= {"account": accounts[0], "more_accounts": accounts[1:]}
    return Selection(**values)
