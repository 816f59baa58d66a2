"""The inputs that an action will need and that the ledger lacks, all at once."""

import datetime as dt
from collections.abc import Collection, Iterator

from exdate.domain.actions import Action
from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.actions.needs import Need, SharePriceNeed, closes_at_expiry, priced_days, share_prices_for
from exdate.domain.market.reference import Reference
from exdate.domain.market.series import Series
from exdate.projections.books.days import day_inputs, open_dates
from exdate.projections.books.holdings import open_interest
from exdate.projections.books.inputs import RecordedStockMarket
from exdate.projections.books.market import code_at, market_at
from exdate.projections.tables.view import View


def lacking_inputs(view: View, reference: Reference, action: Action) -> list[Need]:
    """In the order of their days. The months are those held, or dealt in on an open day."""
    calendar, family = reference.calendar(), reference.family([action.underlying])
    moved = {(product, code) for product, leg in action.legs for code in (leg.source, leg.via) if code}
    held = set(open_interest(view, family))
    for day in open_dates(view, family):
        inputs = day_inputs(view, day, family, accounts=())
        held.update(inputs.traded, (row.series for row, _ in inputs.openings))
    held = {series for series in held if (series.product, series.code) in moved}

    shares = dict.fromkeys((*share_prices_for(action, calendar), *closes_at_expiry(action, calendar, held)))
    needs = [Need(each.closing, action.id, _in_words(each)) for each in shares if _lacks(view, each)]
    needs += _settlement_prices(view, reference, action, family, [series for series in held if series.is_future])
    if isinstance(action, SpinOff) and action.listing_date is None:
        needs.append(Need(None, action.id, "listing_date in its terms, and settlement prices on each day until then"))
    return sorted(
        (need for need in needs if not (need.date and need.date <= view.as_of)),
        key=lambda need: need.date or dt.date.max,
    )


def _lacks(view: View, need: SharePriceNeed) -> bool:
    if need.day is None:
        return True
    market = RecordedStockMarket(view)
    worked_out = need.figure == "vwap" and market.share_trades(need.stock, need.day)
    return not worked_out and market.share_price(need.stock, need.day, need.figure) is None


def _in_words(need: SharePriceNeed) -> str:
    figure, otherwise = ("VWAP", " or its share trades") if need.figure == "vwap" else (need.figure, "")
    return f"the {figure} of {need.stock} on {need.day or 'the listing day'}{otherwise}, for {need.purpose}"


def _settlement_prices(
    view: View, reference: Reference, action: Action, family: Collection[str], futures: Collection[Series]
) -> Iterator[Need]:
    calendar, market = reference.calendar(), market_at(view, family, series=())
    temporary = {leg.source: leg.via for leg in action.futures if leg.via}
    for day in priced_days(action, calendar) if futures else ():
        priced = {row.series for row, _ in day_inputs(view, day, family, accounts=()).prices}
        lacking = set()
        for series in (each for each in futures if day <= calendar.last_trading_day(each.expiry)):
            code = code_at(market, reference, series.contract)
            standard = series.in_code(code.standard_code) if code and code.standard_code else series
            own = series.in_code(temporary.get(series.code) or series.code) if day >= action.ex_date else series
            if priced.isdisjoint((own, standard)):
                lacking.add(standard)
        if lacking:
            yield Need(
                day, action.id, f"the settlement price{'s' * (len(lacking) > 1)} of {', '.join(sorted(lacking))}"
            )
