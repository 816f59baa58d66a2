"""Moves the series of one code, and the positions in them, to another code."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from exdate.domain.actions import Action
from exdate.domain.close.day import Day, OutOfStep
from exdate.domain.close.futures import variation
from exdate.domain.close.listing import why_closed
from exdate.domain.events.clearing import SeriesDelisted, SeriesListed
from exdate.domain.events.corporate import Adjustment, PositionsTransferred, PriceCorrectionOffset, SeriesAdjusted
from exdate.domain.events.decision import Cash
from exdate.domain.inputs.kinds.adjusted_terms import PublishedTerms
from exdate.domain.inputs.rows import Sourced
from exdate.domain.market.series import Series, code_of
from exdate.domain.market.state import Code
from exdate.domain.numbers import padded, rounded

ONE_FOR_ONE = Decimal("1.0000")
STAND_IN_PRICE = Decimal(100)  # carries a month through a forecast that has no price for it


class Move(NamedTuple):
    action: Action
    contract: str
    to_contract: str
    codes: dict[str, Code]  # both, as they stand afterwards
    ratio: Decimal | None  # None if it could not be fixed, which stops a real close
    size_divisor: Decimal | None = None
    transfer: bool = False  # into a spin-off's temporary code, which published terms do not speak of
    also: tuple[Action, ...] = ()  # combined with `action`, and in its ratio
    needs_published_terms: str = ""  # why, where the formula does not hold


def adjusted_terms(
    price: Decimal, size: Decimal, ratio: Decimal, size_divisor: Decimal | None = None
) -> tuple[Decimal, Decimal]:
    """The new price (ACP, AEP) and size (ACM, ACS). The size is not size / ratio: it follows the rounded price."""
    if ratio == 1:
        return padded(price, 2), padded(size, 4)
    new_price = rounded(Fraction(price) * Fraction(ratio), 2)
    if size_divisor:
        return new_price, rounded(Fraction(size) / Fraction(size_divisor), 4)
    return new_price, rounded(Fraction(price) * Fraction(size) / Fraction(new_price or 1), 4)


def make_room(day: Day, action: Action, contract: str) -> None:
    """HKEX reuses a code once it is empty."""
    code, listed = day.code(contract), day.market.listed(contract)
    held = [series for series in listed if day.holdings.of(series)]
    day.reuses_a_listed_code |= bool(listed)
    if held or (code and (code.role == "standard" or code.status == "suspended")):
        why = f"{held[0]} is held" if held else "it is a standard or suspended code"
        message = f"{action.id} cannot fill {code_of(contract)}, which is still in use on {day.date}: {why}"
        day.refuse("target_code_in_use", f"{message}; amend the leg to a free code", day.place_of(action))
    if listed:
        day.decide(SeriesDelisted(date=day.date, contract=contract, delisted=listed))


def move_series(day: Day, move: Move) -> None:
    _list_unknown(day, move)
    lines: dict[Series, Adjustment] = {}
    unpriced, sure = [], move.ratio is not None and move.contract not in day.book.unsure
    for series in day.market.listed(move.contract):
        line = _line(day, move, series)
        if line is None:
            unpriced.append(series)
        elif move.needs_published_terms and not line.published:
            sure = _ask_for_terms(
                day, move, f"{series} cannot be adjusted by the formula, {move.needs_published_terms}"
            )
            lines[line.new_series] = line
        elif not (line.new_price and line.new_size):
            sure = _ask_for_terms(day, move, f"the price or size of {series} rounds to zero")
        elif clash := lines.get(line.new_series):
            sure = _ask_for_terms(day, move, f"{clash.series} and {series} both round to {line.new_series}")
        else:
            lines[line.new_series] = line
    if unpriced:  # never priced, so not held: there is nothing to adjust from
        day.decide(SeriesDelisted(date=day.date, contract=move.contract, delisted=unpriced))
    if day.book.forecast:
        (day.book.unsure.discard if sure and lines else day.book.unsure.add)(move.to_contract)

    offsets = [offset for line in lines.values() if (offset := _price_correction_offset(day, move, line))]
    day.decide(
        SeriesAdjusted(
            date=day.date,
            action=move.action.id,
            contract=move.contract,
            to_contract=move.to_contract,
            ratio=move.ratio or ONE_FOR_ONE,
            adjustments=tuple(lines.values()),
            codes=move.codes,
            also=tuple(each.id for each in move.also),
        )
    )
    for line in lines.values():
        _transfer_positions(day, move, line)
    for offset in offsets:
        day.decide(offset)


def has_series(day: Day, action: Action, contracts: list[str]) -> bool:
    published = day.reference.published.get(action.id, {})
    return any(name.contract in contracts for name in (*day.market.sizes, *published))


def _ask_for_terms(day: Day, move: Move, cause: str) -> bool:
    day.wait_for("terms_needed", f"in {move.action.id}, {cause}; load HKEX's published adjusted terms", move.action)
    return False


def _list_unknown(day: Day, move: Move) -> None:
    """A published term makes its series known, and an adjustment that stands keeps it known."""
    code = day.code(move.contract)
    sizes: dict[Series, Decimal] = {}

    def is_unknown(series: Series) -> bool:
        ours = series.contract == move.contract and series not in day.market.sizes
        return ours and not day.expires(series) and why_closed(day, series) is None

    for series, (terms, place) in _published(day, move).items():
        if code and is_unknown(series):
            if size := terms.old_size or code.size:
                sizes[series] = size
            elif move.contract not in day.book.unsure:
                message = f"{series} is not known, so neither is its size; give its old_size"
                day.refuse("size_unknown", message, place.at("old_size"))
    applied = day.book.applied.adjustments.get(move.action.id, {})
    sizes |= {series: line.old_size for series, line in applied.items() if is_unknown(series)}
    if sizes:
        day.decide(SeriesListed(date=day.date, contract=move.contract, sizes=dict(sorted(sizes.items()))))


def _published(day: Day, move: Move) -> Mapping[Series, Sourced[PublishedTerms]]:
    actions = () if move.transfer else (move.action, *move.also)
    return {series: terms for each in actions for series, terms in day.reference.published.get(each.id, {}).items()}


def _line(day: Day, move: Move, series: Series) -> Adjustment | None:
    size = day.market.sizes[series]
    applied = day.book.applied.adjustments.get(move.action.id, {}).get(series)
    published = _published(day, move).get(series)
    price = series.strike or day.market.prices.get(series)
    if applied and (price is None or applied.new_price != applied.old_price):
        return applied
    price = price or (published.row.old_price if published else None)
    if published:
        new_price, new_size = padded(published.row.new_price, 2), padded(published.row.new_size, 4)
        price = price or rounded(Fraction(new_price) * Fraction(new_size) / Fraction(size), 2)
    elif price or day.book.forecast:
        price = price or STAND_IN_PRICE
        new_price, new_size = adjusted_terms(price, size, move.ratio or ONE_FOR_ONE, move.size_divisor)
    else:
        return None
    if applied:  # it moved at its own price, so a corrected price moves with it
        new_price, new_size = padded(price, 2), applied.new_size
    new_series = series.in_code(code_of(move.to_contract), new_price)
    return Adjustment(series, new_series, price, new_price, size, new_size, published is not None)


def _price_correction_offset(day: Day, move: Move, line: Adjustment) -> PriceCorrectionOffset | None:
    """The new terms keep the value of the price that was applied, so a correction to it must net to nothing."""
    price = day.market.prices.get(line.series)
    if price is None or price == line.old_price:
        return None
    day.out_of_step.append(OutOfStep(move.action.id, f"price of {line.series}", line.old_price, price))
    accounts, _, corrected = variation(day, line.series, price)
    _, _, applied = variation(day, line.series, line.old_price)
    cents = [was - now for was, now in zip(applied, corrected, strict=True)]
    return PriceCorrectionOffset(
        date=day.date,
        series=line.new_series,
        cash=Cash.of("variation", day.next_day, day.calendar.next(day.next_day), accounts, cents),
        action=move.action.id,
        old_series=line.series,
        old_size=line.old_size,
        applied_price=line.old_price,
        corrected_price=price,
    )


def _transfer_positions(day: Day, move: Move, line: Adjustment) -> None:
    _, _, accounts, long, short = day.holdings.whole(line.series)
    cover = day.holdings.whole(line.series, "cover")
    if accounts:
        day.decide(
            PositionsTransferred(
                date=day.date,
                series=line.series,
                accounts=accounts,
                long=long,
                short=short,
                action=move.action.id,
                new_series=line.new_series,
                covered=dict(zip(cover.accounts, cover.short, strict=True)),
            )
        )
