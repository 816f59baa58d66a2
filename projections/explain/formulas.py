"""The formula behind one account's amount in one decision, with its numbers."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from exdate.domain.close.options import share_direction, strike_of
from exdate.domain.events.clearing import (
    CashEntered,
    ChargesPosted,
    InterimSettled,
    OptionsCashSettled,
    OptionsExercised,
    TradesCleared,
    VariationSettled,
)
from exdate.domain.events.corporate import EntitlementDelivered, EntitlementPaid, PriceCorrectionOffset, TrueUpPosted
from exdate.domain.events.decision import PositionsDecision, SeriesDecision
from exdate.domain.inputs.kinds.cash_entries import CashEntry
from exdate.domain.inputs.kinds.charges import Charge, charges_on
from exdate.domain.inputs.kinds.settlement_prices import SettlementPrice
from exdate.domain.problems import Place
from exdate.projections.books import inputs
from exdate.projections.books.holdings import held
from exdate.projections.explain.figures import Dealing, Figure, Sources, figure
from exdate.projections.journal.search import records_where
from exdate.projections.tables import schema as t
from exdate.projections.tables.lookup import until


class Formula(NamedTuple):
    words: str
    numbers: str  # arithmetic alone, with x for times
    figures: tuple[Figure, ...]


def formula(sources: Sources, decision: SeriesDecision, account: str, kind: str) -> Formula:
    match decision:
        case VariationSettled():
            return _variation(sources, decision, account)
        case TradesCleared():
            return (_fee if kind == "fee" else _premium)(sources, decision, account)
        case OptionsExercised():
            return _fractions(sources, decision, account)
        case OptionsCashSettled():
            return _intrinsic_value(sources, decision, account)
        case TrueUpPosted():
            return _true_up(sources, decision, account)
        case EntitlementDelivered():
            return _entitlement_fractions(sources, decision, account)
        case EntitlementPaid():
            return _entitlement_in_cash(sources, decision, account)
        case ChargesPosted():
            return _charges(sources, decision, account)
        case CashEntered():
            return _cash_entries(sources, decision, account)
        case PriceCorrectionOffset():
            return _offset(sources, decision, account)
    raise AssertionError(f"{type(decision).__name__} posts no cash")


def signed(number: int | Decimal) -> str:
    text = f"{number:f}" if isinstance(number, Decimal) else str(number)
    return f"({text})" if number < 0 else text


def _variation(sources: Sources, event: VariationSettled, account: str) -> Formula:
    carried = event.carried[event.accounts.index(account)]
    dealings = sources.dealings(account, event.series, event.date)
    net, terms = carried + sum(each.contracts for each in dealings), []
    figures: list[Figure] = []
    if event.mark:
        terms.append(f"{signed(net)} x {event.mark.price}")
        figures += sources.mark("price", event.mark, event.series, event.date)
    if carried and event.previous_price is not None:
        terms.append(f"{signed(carried)} x {event.previous_price}")
        figures += (
            figure("carried in", carried, "net contracts"),
            sources.last_price(event.series, event.previous_price, event.date),
        )
    terms += (f"{signed(each.contracts)} x {each.price}" for each in dealings)
    return Formula(
        "size x (net contracts at the close x price - carried in x last price - today's dealings at their prices)",
        f"{event.size:f} x ({'' if event.mark else '0 - '}{' - '.join(terms)})",
        (sources.size(event.series, event.size, event.date), *figures, *(each.figure for each in dealings)),
    )


def _premium(sources: Sources, event: TradesCleared, account: str) -> Formula:
    trades = list(sources.trades(account, event.series, event.date))
    return Formula(
        "size x contracts sold less bought, at their prices",
        f"{event.size:f} x ({' + '.join(f'{signed(-each.contracts)} x {each.price}' for each in trades)})",
        (sources.size(event.series, event.size, event.date), *_figures(trades)),
    )


def _fee(sources: Sources, event: TradesCleared, account: str) -> Formula:
    trades = list(sources.trades(account, event.series, event.date))
    fee = figure("fee", event.fee, f"HK$ a contract in the tier of {event.series.code}", sources.contract(event.series))
    contracts = " + ".join(str(abs(each.contracts)) for each in trades)
    return Formula("fee x contracts traded, paid", f"-{event.fee} x ({contracts})", (fee, *_figures(trades)))


def _fractions(sources: Sources, event: OptionsExercised, account: str) -> Formula:
    row = next(each for each in event.contracts if each.account == account)
    received = share_direction(event.series) * (row.exercised + row.automatic - row.assigned)
    automatic = [figure("automatic exercise", row.automatic, "1.5% or more in the money")] if row.automatic else []
    return Formula(
        "(close - strike) x the fraction of a share in the size x contracts that receive shares",
        f"({event.close} - {strike_of(event.series)}) x {event.size % 1:f} x {signed(received)}",
        (
            *sources.share_price("close", event.stock, event.close_date),
            sources.size(event.series, event.size, event.date),
            *sources.instructions(account, event.series, event.date),
            *automatic,
        ),
    )


def _intrinsic_value(sources: Sources, event: OptionsCashSettled, account: str) -> Formula:
    prices = (event.cash_price, strike_of(event.series))[:: share_direction(event.series)]
    return Formula(
        "intrinsic value at the cash price x size x net contracts",
        f"({prices[0]} - {prices[1]}) x {event.size:f} x {signed(_net(event, account))}",
        (
            figure("cash price", event.cash_price, f"of {event.action}", sources.reference.actions[event.action].place),
            sources.size(event.series, event.size, event.date),
        ),
    )


def _true_up(sources: Sources, event: TrueUpPosted, account: str) -> Formula:
    e, net = t.events.c, _net(event, account)
    interims = records_where(sources.view, e.name == InterimSettled.__name__, e.action == event.action)
    settled = [
        (r.sequence, r.event)
        for r in interims
        if isinstance(r.event, InterimSettled) and r.event.series == event.series
    ]
    parts: list[Figure] = []
    place = Place()
    for sequence, interim in settled:
        if interim.mark and (interim.mark.price, interim.mark.price - (interim.mark.estimate or 0)) == (
            event.interim_price,
            event.final_price,
        ):
            place = Place(sequence=sequence)
            parts = list(sources.as_known_at(sequence).mark("", interim.mark, interim.series, interim.date))[1:]
    estimate = event.interim_price - event.final_price
    return Formula(
        "(parent's final price + entitlement - interim price) x size x net contracts that expired",
        f"({event.final_price} + {event.entitlement:f} - {event.interim_price}) x {event.size:f} x {signed(net)}",
        (
            *sources.entitlement(sources.spin_off_of(event.series, event.date), event.entitlement, event.vwap),
            figure("interim price", event.interim_price, f"{event.final_price} + {signed(estimate)}", place),
            *parts,
            sources.size(event.series, event.size, event.date),
            figure("expired", net, "net contracts", place),
        ),
    )


def _entitlement_fractions(sources: Sources, event: EntitlementDelivered, account: str) -> Formula:
    shares, received = event.size * event.entitlement_ratio, share_direction(event.series) * _net(event, account)
    return Formula(
        "(size x entitlement ratio - whole new shares) x VWAP x contracts that receive shares",
        f"({event.size:f} x {event.entitlement_ratio:f} - {int(shares)}) x {event.vwap} x {signed(received)}",
        (
            sources.size(event.series, event.size, event.date),
            *sources.new_shares(sources.spin_off_of(event.series, event.date), event.vwap),
        ),
    )


def _entitlement_in_cash(sources: Sources, event: EntitlementPaid, account: str) -> Formula:
    received = share_direction(event.series) * _net(event, account)
    return Formula(
        "size x entitlement x exercised contracts that receive shares",
        f"{event.size:f} x {event.entitlement:f} x {signed(received)}",
        (
            sources.size(event.series, event.size, event.date),
            *sources.entitlement(sources.spin_off_of(event.series, event.date), event.entitlement, event.vwap),
        ),
    )


def _charges(sources: Sources, event: ChargesPosted, account: str) -> Formula:
    n = event.accounts.index(account)
    contracts = {"trade": event.traded[n], "settlement": event.settled[n], "exercise": event.exercised[n]}
    places = dict(inputs.standing(sources.view, Charge, date=until(event.date)))
    charges = [each for each in charges_on(event.series, event.standard_code, account, places) if contracts[each.on]]
    return Formula(
        "each charge's rate x the contracts that it is on, paid",
        f"-({' + '.join(f'{each.rate} x {contracts[each.on]}' for each in charges)})",
        tuple(figure(each.charge, each.rate, f"HK$ a contract on {each.on}", places[each]) for each in charges),
    )


def _cash_entries(sources: Sources, event: CashEntered, account: str) -> Formula:
    entries = [each for each in inputs.dated(sources.view, CashEntry, event.date) if each.row.account == account]
    return Formula(
        "the sum of the day's cash entries",
        " + ".join(signed(row.cash_entry) for row, _ in entries),
        tuple(figure(f"entry {row.id}", row.cash_entry, row.note or "", place) for row, place in entries),
    )


def _offset(sources: Sources, event: PriceCorrectionOffset, account: str) -> Formula:
    whole = sources.to_end_of_commit().view.on(event.date)
    positions = held(whole, [event.series.code], [account], ["open"])
    net = sum(long - short for _, series, _, long, short in positions if series == event.series)
    corrected = inputs.standing(sources.view, SettlementPrice, keys=[f"{event.date} {event.old_series}"])
    return Formula(
        "(price that the adjustment used - corrected price) x old size x net contracts, so that no money appears",
        f"({event.applied_price} - {event.corrected_price}) x {event.old_size:f} x {signed(net)}",
        (
            figure("price used", event.applied_price, f"of {event.old_series}; {event.action} stands as applied"),
            figure("corrected price", event.corrected_price, "", corrected[0].place if corrected else Place()),
        ),
    )


def _net(event: PositionsDecision, account: str) -> int:
    n = event.accounts.index(account)
    return event.long[n] - event.short[n]


def _figures(dealings: Iterable[Dealing]) -> Iterable[Figure]:
    return (each.figure for each in dealings)
