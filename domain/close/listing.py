"""Which series exist, and which can be traded today."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import chain, filterfalse

from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.close.day import Day
from exdate.domain.close.legs import size_before_transfer
from exdate.domain.events.clearing import SeriesListed
from exdate.domain.inputs.trades import Trades
from exdate.domain.market.series import Series, series_of
from exdate.domain.problems import Place, Problem

NEAR_MISSES = 3


def list_series(day: Day) -> None:
    """A series is known from its first published size, opening position, price or trade."""
    new: dict[Series, Decimal] = {}
    for size, place in day.inputs.sizes:
        _list_with_size(day, new, size.series, size.size, place)
    # Those that state a size go first, so that one of them can speak for the series.
    for opening, place in sorted(day.inputs.openings, key=lambda each: each.row.size is None):
        # A row of 0 long and 0 short takes back an earlier one, so it may name a series that cannot be.
        taken_back = not (opening.long or opening.short or _can_list(day, new, opening.series, opening.size))
        if not (taken_back or awaits_true_up(day, opening.series)):
            _list_with_size(day, new, opening.series, opening.size, place)
    _list_priced(day, new)
    for series in sorted(day.inputs.traded):
        problem = why_closed(day, series) or _why_suspended(day, series)
        if problem is None and series not in day.market.sizes and series not in new:
            code = day.code_of_listed(series)
            if code.role == "standard" and code.size:
                new[series] = code.size
            elif not is_unsure(day, series):
                problem = unknown_series(day, series)
        if problem:
            day.untradable[series] = problem
    day.problems += untradable_rows(day, day.inputs.trades)

    by_contract: defaultdict[str, dict[Series, Decimal]] = defaultdict(dict)
    for series in sorted(new):
        by_contract[series.contract][series] = new[series]
    for contract, sizes in by_contract.items():
        day.decide(SeriesListed(date=day.date, contract=contract, sizes=sizes))


def untradable_rows(day: Day, batches: Iterable[Trades]) -> Iterator[Problem]:
    for trades in batches if day.untradable else ():
        for n, series in enumerate(trades.series):
            if problem := day.untradable.get(series):
                yield problem._replace(
                    message=f"trade {trades.ids[n]}: {problem.message}", place=trades.place(n, problem.place.column)
                )


def _to_fill(day: Day, series: Series) -> str:
    for action in day.reference.live_actions():
        waits = isinstance(action, SpinOff) and action.listing_date is None
        if waits and any(leg.to == series.code for _, leg in action.legs):
            return f"{action.id} has no `listing_date`, so add it to the action's file if the new shares have listed"
    return "check the code and the date"


def why_closed(day: Day, series: Series) -> Problem | None:
    """Why nothing at all can be held in this series today."""
    code = day.code(series.contract)
    column = Place(column="code")
    if code is None:
        if series.contract in day.reference.known_contracts():
            message = f"{series.code} is not in use yet on {day.date}: a later step of a corporate action fills it"
            return Problem("code_not_in_use", f"{message}; {_to_fill(day, series)}", column)
        return unknown_code(series, column)
    if code.status == "vacated":
        message = f"the positions of {series.code} moved on in {code.action}; use the code that they moved to"
        return Problem("code_vacated", message, column)
    if code.status == "ended":
        return Problem("company_gone", f"{series.code} ended with {code.action}; check the code and the date", column)
    if series not in day.market.sizes and day.expires(series):
        last = day.calendar.last_trading_day(series.expiry)
        if last < day.date:
            message = f"{series} expired on {last}; check the expiry and the date"
            return Problem("series_expired", message, Place(column="expiry"))
    return None


def unknown_code(series: Series, place: Place) -> Problem:
    message = f"no {series.product} has the code {series.code}; declare the contract, or load the action that fills it"
    return Problem("unknown_code", message, place)


def unknown_series(day: Day, series: Series) -> Problem:
    listed = day.market.listed(series.contract)
    alike = [each.strike for each in listed if each.differs_in_strike_alone(series) and each.strike]
    if alike and (strike := series.strike):
        nearest = sorted(sorted(alike, key=lambda other: abs(other - strike))[:NEAR_MISSES])
        hint, column = f"its nearest strikes are {', '.join(map(str, nearest))}", "strike"
    elif listed:
        hint, column = f"its expiries are {', '.join(dict.fromkeys(each.expiry for each in listed))}", "expiry"
    else:
        hint, column = "it has none", "code"
    message = (
        f"{series} is not listed on {day.date}; {hint}. Correct the row, or make the series known "
        "with an opening position or a series size, or with a price before the adjustment"
    )
    return Problem("unknown_series", message, Place(column=column))


def is_unsure(day: Day, series: Series) -> bool:
    """A forecast cannot know the strikes of an adjustment without its ratio, or the months of an empty one."""
    return series.contract in day.book.unsure and (series.product == "option" or not day.market.listed(series.contract))


def awaits_true_up(day: Day, series: Series) -> SpinOff | None:
    """The spin-off in whose suspension, which is still on, this future has expired."""
    code = day.code(series.contract)
    action = day.suspended_by(code) if code and series.is_future and day.expires(series) else None
    if not (isinstance(action, SpinOff) and any(leg.source and leg.via == series.code for leg in action.futures)):
        return None
    return action if action.ex_date <= day.calendar.last_trading_day(series.expiry) < day.date else None


def _can_list(day: Day, new: dict[Series, Decimal], series: Series, size: Decimal | None) -> bool:
    sized = size or series in day.market.sizes or series in new
    return why_closed(day, series) is None and bool(sized or day.code_of_listed(series).size)


def _why_suspended(day: Day, series: Series) -> Problem | None:
    code = day.code_of_listed(series)
    if code.status != "suspended":
        return None
    message = f"{series.code} is suspended on {day.date} for {code.action}; check the code and the date"
    return Problem("series_suspended", message, Place(column="code"))


def _list_with_size(day: Day, new: dict[Series, Decimal], series: Series, size: Decimal | None, place: Place) -> None:
    if problem := why_closed(day, series):
        day.problems.append(problem._replace(place=place.at(problem.place.column or "code")))
        return
    code = day.code_of_listed(series)
    known = day.market.sizes.get(series) or new.get(series) or (code.size if code.role == "standard" else None)
    unsure = series.contract in day.book.unsure
    if known and size and known != size and not unsure:
        message = f"{series} has a size of {known}, not {size}; correct the size or leave it blank"
        day.refuse("size_differs", message, place.at("size"))
    spin_off = day.suspended_by(code) if code.role == "temporary" else None
    if size := known or size or code.size or (size_before_transfer(day, spin_off, series) if spin_off else None):
        if series not in day.market.sizes:
            new[series] = size
    elif not unsure:
        message = f"{series} is in an adjusted code, whose sizes differ from series to series; give its size"
        day.refuse("size_unknown", message, place.at("size"))


def _list_priced(day: Day, new: dict[Series, Decimal]) -> None:
    unused: defaultdict[str, list[Series]] = defaultdict(list)
    for series in map(series_of, filterfalse(day.market.sizes.__contains__, chain(day.prices, day.inputs.reported))):
        if series in new:
            continue
        if (dead := day.code(series.contract)) and dead.status in ("ended", "vacated"):
            day.dead_codes[series.code] = dead  # HKEX prints one for months, so it is mentioned only once
        elif problem := why_closed(day, series):
            unused["has expired" if problem.name == "series_expired" else "is not in use"].append(series)
        elif size := _size_of_any(day, series):
            new[series] = size
        elif not is_unsure(day, series):
            unused["has no known size; load series sizes to list it"].append(series)
    for why, names in unused.items():
        for code in dict.fromkeys(name.code for name in names):
            of_code = [name for name in names if name.code == code]
            shown = ", ".join(of_code[:NEAR_MISSES]) + (", ..." if len(of_code) > NEAR_MISSES else "")
            day.warn(f"{day.date}: {len(of_code)} priced series of {code} not listed ({shown}): each {why}")


def _size_of_any(day: Day, series: Series) -> Decimal | None:
    """An adjusted option's size goes by its strike, so its contract's size would be a guess."""
    code = day.code_of_listed(series)
    return code.size if code.role == "standard" or not series.right else None


def is_listed(day: Day, series: Series, place: Place) -> bool:
    """Refuses the row if not."""
    if is_unsure(day, series):
        return False
    if series not in day.market.sizes:
        problem = why_closed(day, series) or unknown_series(day, series)
        day.problems.append(problem._replace(place=place.at(problem.place.column or "code")))
    return series in day.market.sizes
