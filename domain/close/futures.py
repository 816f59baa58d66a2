"""Daily variation, and the final or interim settlement of a month that expires."""

from collections import defaultdict
from decimal import Decimal
from itertools import repeat, starmap
from operator import sub

from exdate.domain.close.day import Day, Flow
from exdate.domain.close.settlement_prices import parents_final_price, privatised_today, settlement_mark
from exdate.domain.events.clearing import FinalSettled, InterimSettled, Mark, SeriesDelisted, VariationSettled
from exdate.domain.events.decision import Cash, CashKind
from exdate.domain.market.holdings import FLAT
from exdate.domain.market.series import Series
from exdate.domain.market.state import Awaiting, Code
from exdate.domain.numbers import cents_of, micros
from exdate.domain.problems import Missing

NO_FLOW = Flow({}, {})


def settle_futures(day: Day) -> None:
    ended: defaultdict[str, list[Series]] = defaultdict(list)
    awaiting: defaultdict[str, dict[Series, Awaiting]] = defaultdict(dict)
    for series in sorted(name for name in day.market.sizes if name.right is None):
        code, contract = day.code_of_listed(series), series.contract
        ends = day.expires(series) or privatised_today(day, code) is not None
        if ends:
            ended[contract].append(series)
        try:
            mark = settlement_mark(day, series, code)
            if ends and code.role == "temporary":
                final_price = parents_final_price(day, series, code, mark.price)
                size = day.market.sizes[series]
                awaiting[contract][series] = Awaiting(size=size, final_price=final_price, interim_price=mark.price)
        except Missing as missing:
            if day.holdings.of(series):
                day.wait_for("price_missing", f"{series} is held and cannot be settled; load {missing}")
            elif series in day.flows:
                _settle(day, series, code, None, ends)  # all closed out today, which needs no price
        else:
            _settle(day, series, code, mark, ends)
    for contract, names in ended.items():
        day.decide(SeriesDelisted(date=day.date, contract=contract, delisted=names, awaiting=awaiting[contract]))


def variation(day: Day, series: Series, price: Decimal) -> tuple[list[str], list[int], list[int]]:
    """Each account, its net contracts carried in, and its variation in cents at this price.

    size x (net at the close x price - carried in x their last price - today's trades at their prices)
    """
    held, (contracts, cost) = day.holdings.of(series), day.flows.get(series, NO_FLOW)
    size, today = micros(day.market.sizes[series]), micros(price)
    before = micros(day.previous_prices.get(series, price))
    accounts = sorted({**held, **contracts})  # both are nearly in order already, which a set would lose
    net = list(starmap(sub, map(held.get, accounts, repeat(FLAT))))
    carried = list(map(sub, net, map(contracts.get, accounts, repeat(0))))
    paid = map(cost.get, accounts, repeat(0))
    gains = [now * today - brought * before - dealt for now, brought, dealt in zip(net, carried, paid, strict=True)]
    return accounts, carried, cents_of(size, gains)


def _settle(day: Day, series: Series, code: Code, mark: Mark | None, ends: bool) -> None:
    accounts, carried, cents = variation(day, series, mark.price if mark else Decimal(0))
    interim = ends and code.role == "temporary"
    kind: CashKind = "interim_settlement" if interim else "final_settlement" if ends else "variation"
    settled = VariationSettled(
        date=day.date,
        series=series,
        cash=Cash.of(kind, day.date, day.next_day, accounts, cents),
        size=day.market.sizes[series],
        mark=mark,
        previous_price=day.previous_prices.get(series),
        accounts=accounts,
        carried=carried,
    )
    if not ends:
        day.decide(settled)
        return
    held = [day.holdings.of(series).get(account, FLAT) for account in accounts]
    final = FinalSettled(**dict(settled), long=[long for long, _ in held], short=[short for _, short in held])
    day.decide(InterimSettled(**dict(final), action=code.action or "") if interim else final)
