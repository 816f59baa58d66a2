"""A future's settlement price, held against its share and against its last price."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from decimal import Decimal
from typing import NamedTuple

from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.doubts.actions import ratio_sources
from exdate.domain.doubts.doubt import Doubt, Source, distance, found_in, is_far
from exdate.domain.doubts.review import Review
from exdate.domain.events.clearing import Mark
from exdate.domain.inputs.kinds.settlement_prices import SettlementPrice
from exdate.domain.market.series import Series, code_of
from exdate.domain.numbers import counted


class LastPrice(NamedTuple):
    words: str
    sources: tuple[Source, ...]


def futures_prices(review: Review, unsure: Collection[Series] = ()) -> Iterator[Doubt]:
    """One doubt for a price, however many codes borrow it. `unsure` are those whose last price a forecast lacks."""
    borrowers: defaultdict[str, list[Series]] = defaultdict(list)
    marks = {series: each.mark for series, each in review.settled.items() if each.mark}
    for series, mark in marks.items():
        borrowers[mark.source if mark.basis == "published" else series].append(series)
    nearest: dict[str, Series] = {}
    for series in marks:  # in the order of their months
        nearest.setdefault(series.code, series)
    for source, group in borrowers.items():
        group.sort(key=lambda series: series != source)
        first = group[0]
        doubt = _against_share(review, group, marks[first]) if nearest[first.code] == first else None
        for series in group:
            if not doubt and series not in unsure:
                doubt = _jump(review, series, group if series == source else [series], marks[series])
                if doubt and series != source:
                    yield doubt
                    doubt = None
        if doubt:
            yield doubt
    yield from _opening_prices(review, marks)


def mark_sources(review: Review, series: Series, mark: Mark) -> tuple[Source, ...]:
    found: tuple[Source, ...] = ()
    if mark.basis == "published":
        found = review.price_sources(mark.source, mark.date)
    elif mark.basis == "offer":
        found = (review.action_source(mark.source),)
    elif mark.basis != "kept" and (close := review.close(mark.source, mark.date)):
        found = (Source.of(close),)
    action = review.day.reference.spin_off_through(series, review.date) if mark.estimate is not None else None
    return (*found, *(_estimate_sources(review, action) if action else ()))


def _estimate_sources(review: Review, action: SpinOff) -> Iterator[Source]:
    calendar = review.day.calendar
    ex_price = review.evidence.share_price(action.underlying, action.ex_date, action.estimate_from)
    if not action.estimates:
        yield from map(Source.of, filter(None, (review.close(action.underlying, action.first_day(calendar)), ex_price)))
    yield review.action_source(action.id)


def _settles(series: Series, mark: Mark) -> str:
    how = {
        "published": "" if mark.source == series else f", from the price of {mark.source}",
        "offer": f", the cash price of {mark.source}",
        "close": f", the close of {mark.source}",
        "readings": f", from the quotes of {mark.source}",
        "kept": "",
    }[mark.basis]
    return f"{series} settles at {mark.price}{how}" + (f" and the estimate of {mark.estimate}" if mark.estimate else "")


def _against_share(review: Review, group: list[Series], mark: Mark) -> Doubt | None:
    series, code = group[0], review.day.code_of_listed(group[0])
    if code.role != "standard" or mark.basis != "published" or not (close := review.close(code.underlying)):
        return None
    if not is_far(mark.price, close.row.price, review.limits.price_against_share):
        return None
    against = (Source.of(close),)
    return Doubt(
        "price_against_share",
        review.date,
        f"{_settles(series, mark)} on {review.date}, {distance(mark.price, close.row.price)} the close of "
        f"{code.underlying}, {close.row.price}{found_in(against)}",
        subject=series,
        at_stake=abs(mark.price - close.row.price) * sum(map(review.shares_held, group)),
        doubted=mark_sources(review, series, mark),
        against=against,
        codes=tuple(each.code for each in group),
    )


def _jump(review: Review, series: Series, group: list[Series], mark: Mark) -> Doubt | None:
    last = review.settled[series].previous_price
    if not last or not is_far(mark.price, last, review.limits.price_jump) or _comes_back(review, mark, last):
        return None
    before = _last_price(review, series, last)
    return Doubt(
        "price_jump",
        review.date,
        f"{_settles(series, mark)} on {review.date}, {distance(mark.price, last)} {before.words}",
        subject=series,
        at_stake=abs(mark.price - last) * sum(map(review.shares_held, group)),
        doubted=mark_sources(review, series, mark),
        against=before.sources,
        codes=tuple(each.code for each in group),
    )


def _comes_back(review: Review, mark: Mark, last: Decimal) -> bool:
    """From a price that was itself the jump, and was doubted on its own day."""
    yesterday = review.day.calendar.previous(review.date)
    days = (yesterday, review.day.calendar.previous(yesterday))
    prices = [
        each.row.price + (mark.estimate or 0)
        for day in days
        for each in review.evidence.rows(SettlementPrice, day, code_of(mark.source))
        if each.row.series == mark.source
    ]
    limit = review.limits.price_jump
    if len(prices) < len(days) or prices[0] != last:
        return False
    return is_far(last, prices[1], limit) and not is_far(mark.price, prices[1], limit)


def _last_price(review: Review, series: Series, last: Decimal) -> LastPrice:
    day = review.day
    yesterday, code = day.calendar.previous(review.date), day.code_of_listed(series)
    action = day.actions.get(code.action or "") if code.role == "adjusted" else None
    if action and (state := day.market.actions.get(action.id)) and state.ratio:
        evening = action.listing_date if isinstance(action, SpinOff) else day.calendar.previous(action.ex_date)
        if evening == yesterday:
            old = review.price_sources(series.in_code(code.standard_code or series.code), yesterday)
            sources = (*ratio_sources(review, action), *old)
            how = f" = {action.workings(state.figures)}" if state.ratio == state.computed_ratio else ""
            words = f"{last}, its price as {action.id} adjusted it by {state.ratio}{how}"
            return LastPrice(words + found_in(sources), sources)
    standard = series.in_code(code.standard_code or series.code)
    sources = review.price_sources(series, yesterday) or review.price_sources(standard, yesterday)
    return LastPrice(f"its last price, {last}{found_in(sources)}", sources)


def _opening_prices(review: Review, marks: dict[Series, Mark]) -> Iterator[Doubt]:
    """An opening position brings its own last price."""
    far: defaultdict[tuple[Series, Decimal], list[int]] = defaultdict(list)
    openings = review.day.inputs.openings
    for n, (row, _) in enumerate(openings):
        mark = marks.get(row.series)
        if mark and row.price and row.long != row.short and is_far(mark.price, row.price, review.limits.price_jump):
            far[row.series, row.price].append(n)
    for (series, price), numbers in far.items():
        rows, mark = [openings[n] for n in numbers], marks[series]
        against = mark_sources(review, series, mark)
        whose = rows[0].row.account if len(rows) == 1 else counted(len(rows), "account")
        yield Doubt(
            "price_jump",
            review.date,
            f"the opening position of {whose} is priced at {price}, but {_settles(series, mark)}{found_in(against)} "
            f"on {review.date}, {distance(mark.price, price)} it",
            subject=f"{series} opened at {price}",
            at_stake=abs(mark.price - price) * review.size(series) * sum(abs(r.long - r.short) for r, _ in rows),
            doubted=tuple(map(Source.of, rows)),
            against=against,
            codes=(series.code,),
            accounts=tuple(row.account for row, _ in rows),
        )
