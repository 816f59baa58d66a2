"""Opening positions, those that only await a true-up included."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.close.day import Day, Flow
from exdate.domain.close.legs import moved_last_night, size_before_transfer
from exdate.domain.close.listing import awaits_true_up
from exdate.domain.close.spin_off import estimate_on
from exdate.domain.events.clearing import PositionsOpened
from exdate.domain.events.corporate import TrueUpOpened
from exdate.domain.inputs.kinds.opening_positions import OpeningPosition
from exdate.domain.inputs.rows import Sourced
from exdate.domain.market.holdings import HoldingKind
from exdate.domain.market.series import Series
from exdate.domain.market.state import Awaiting
from exdate.domain.numbers import EXACT, micros
from exdate.domain.problems import Missing


def open_positions(day: Day) -> None:
    held: defaultdict[Series, list[Sourced[OpeningPosition]]] = defaultdict(list)
    for each in day.inputs.openings:
        if each.row.long or each.row.short:
            held[each.row.series].append(each)
    for series, rows in sorted(held.items()):
        rows.sort(key=lambda each: each.row.account)
        if action := awaits_true_up(day, series):
            _open_true_up(day, action, series, rows)
        elif series in day.market.sizes:
            _open_series(day, series, rows)


def _open_series(day: Day, series: Series, rows: list[Sourced[OpeningPosition]]) -> None:
    if moved := moved_last_night(day, series):
        action, code = moved
        for row, place in rows:
            message = (
                f"{action.id} moved every position in {series.code} to {code} on the evening before {day.date}; "
                f"give {row.account}'s under {code} with its new terms, or date it {action.first_day(day.calendar)}"
            )
            day.refuse("code_emptied", message, place.at("code"))
    elif opened := _allowed(day, rows, "open"):
        accounts, long, short = _columns(opened)
        day.decide(PositionsOpened(date=day.date, series=series, accounts=accounts, long=long, short=short))
        contracts = {row.account: row.long - row.short for row in opened}
        cost = {row.account: contracts[row.account] * micros(row.price or Decimal(0)) for row in opened}
        day.add_flow(series, Flow(contracts, cost))


def _open_true_up(day: Day, action: SpinOff, series: Series, rows: list[Sourced[OpeningPosition]]) -> None:
    terms = day.market.awaiting.get(series) or _terms_at_expiry(day, action, series, rows)
    if terms is None:
        return
    for row, place in rows:
        if row.size and row.size != terms.size:
            message = f"{series} has a size of {terms.size}, not {row.size}; correct the size or leave it blank"
            day.refuse("size_differs", message, place.at("size"))
    accounts, long, short = _columns(_allowed(day, rows, "awaiting"))
    day.decide(
        TrueUpOpened(
            date=day.date, series=series, accounts=accounts, long=long, short=short, action=action.id, terms=terms
        )
    )


def _terms_at_expiry(
    day: Day, action: SpinOff, series: Series, rows: list[Sourced[OpeningPosition]]
) -> Awaiting | None:
    """The parent's price is taken as the row's less the estimate, so a mistyped price cannot change the true-up."""
    size = next((row.size for row, _ in rows if row.size), size_before_transfer(day, action, series))
    if size is None:
        day.refuse("size_unknown", f"{series} came from an adjusted code; give its size", rows[0].place.at("size"))
        return None
    try:
        estimate = estimate_on(day, action, day.calendar.last_trading_day(series.expiry)).value
    except Missing as missing:
        day.wait_for("price_missing", f"{series} was settled on the estimate of {action.id}; load {missing}", action)
        return None
    interim_price = rows[0].row.price or Decimal(0)
    if interim_price <= estimate:
        message = (
            f"{series} was settled at the parent's price plus the estimate of {estimate}; give that sum as its price"
        )
        day.refuse("not_the_interim_price", message, rows[0].place.at("price"))
        return None
    return Awaiting(size=size, final_price=EXACT.subtract(interim_price, estimate), interim_price=interim_price)


def _allowed(day: Day, rows: list[Sourced[OpeningPosition]], kind: HoldingKind) -> list[OpeningPosition]:
    allowed = []
    for row, place in rows:
        if not day.book.follows(row.account):
            continue
        if row.account in day.holdings.of(row.series, kind):
            message = f"{row.account} already holds {row.series} on {day.date}, so an opening position would double it"
            day.refuse("position_already_open", f"{message}; correct its long and short to 0", place.at("long"))
        elif row.long and row.short and row.account not in day.book.gross:
            message = f"{row.account} is held net, so it cannot be long and short of {row.series}"
            day.refuse("net_account", f"{message}; net the row, or declare the account omnibus", place.at("short"))
        else:
            allowed.append(row)
    return allowed


def _columns(rows: Sequence[OpeningPosition]) -> tuple[list[str], list[int], list[int]]:
    return [row.account for row in rows], [row.long for row in rows], [row.short for row in rows]
