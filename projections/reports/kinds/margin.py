"""Margin by group, with its parts and pending true-ups."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from exdate.domain.inputs.kinds.client_margin_rates import ClientMarginRate
from exdate.domain.margin.amounts import Exact, whole_cents
from exdate.domain.margin.client import USUAL_RATE, client_margin
from exdate.domain.numbers import dollars
from exdate.domain.problems import BadParameter
from exdate.projections.books.holdings import Holding
from exdate.projections.books.inputs import gross_accounts
from exdate.projections.margin.groups import NOTHING_PENDING, Group, groups_of, pending_true_up
from exdate.projections.margin.held import Held, Source, closed_source
from exdate.projections.margin.risk_data import RiskData
from exdate.projections.reports.definition import Comparison, Definition
from exdate.projections.reports.layout import Layout
from exdate.projections.reports.selection import Selection
from exdate.projections.tables.view import View

NOTHING = dollars(0)
AMOUNTS_KEPT = 1 << 16  # a large book has the same few amounts again and again


class MarginRow(NamedTuple):
    """In HK$. A part is None where the group has no such product, or where an input is missing."""

    date: dt.date
    account: str
    group: str  # the underlying: `00001`, or in a spin-off's suspension `00001+01113`
    codes: str
    margin: Decimal | None  # the clearing house's
    client_initial: Decimal | None
    client_maintenance: Decimal | None
    outright: Decimal | None
    spread: Decimal | None
    scan_risk: Decimal | None
    option_spread: Decimal | None
    short_option_minimum: Decimal | None
    mark_to_market: Decimal | None
    basis: str | None  # of the options' scenarios: `risk arrays`, or `indicative` where any was modelled
    true_up_shares: Decimal | None  # the account receives this many HK$ for each HK$1 of entitlement over the estimate
    estimate: Decimal | None  # that its expired futures were settled on
    true_up: Decimal | None  # at the supposed entitlement
    missing: str | None
    before: Decimal | None = None  # in a what-if: the margin without the proposed trades
    difference: Decimal | None = None


def margin(view: View, selection: Selection) -> Iterator[MarginRow]:
    return margin_of(closed_source(view), selection)


def margin_of(source: Source, selection: Selection) -> Iterator[MarginRow]:
    run = MarginRun(source(selection.accounts, selection.from_account), selection)
    return (
        run.row(account, holding, group)
        for account, holding in run.held.accounts
        for group in run.groups(account, holding)
    )


class MarginRun:
    def __init__(self, held: Held, selection: Selection) -> None:
        self.held, self.data, self._selection, self._day = held, RiskData(held), selection, held.day
        self.gross = gross_accounts(held.view, selection.accounts) if held.gross is None else held.gross
        self.client_rate = rate = self.data.published.in_force(ClientMarginRate).get("", USUAL_RATE)
        self._client = lru_cache(AMOUNTS_KEPT)(lambda cents: client_margin(money(cents), rate))
        pending = {self.data.group(series) for series in held.market.awaiting}
        if selection.entitlement is not None and selection.code is None and len(pending) > 1:
            raise BadParameter("entitlement", f"{len(pending)} spin-offs await theirs; pick one by a temporary code")

    def groups(self, account: str, holding: Holding) -> Iterator[Group]:
        return groups_of(self.data, holding, account in self.gross, self._selection.code)

    def row(self, account: str, holding: Holding, group: Group) -> MarginRow:
        futures, options, cents = group.futures_parts, group.options_margin, None
        if not group.missing:
            cents = whole_cents((futures[0] + futures[1] if futures else 0) + (options.total if options else 0))
        initial, maintenance = (None, None) if cents is None else self._client(cents)
        pending, series = NOTHING_PENDING, group.series
        if holding.awaiting:
            pending = pending_true_up(self.held.market, holding, group, self._selection.entitlement)
        return MarginRow(
            date=self._day,
            account=account,
            group=group.name,
            codes=series[0].code if len(series) == 1 else " ".join(sorted({each.code for each in series})),
            margin=None if cents is None else money(cents),
            client_initial=initial,
            client_maintenance=maintenance,
            outright=money(futures[0]) if futures else None,
            spread=money(futures[1]) if futures else None,
            scan_risk=money(options.scan_risk) if options else None,
            option_spread=money(options.spread) if options else None,
            short_option_minimum=money(options.short_option_minimum) if options else None,
            mark_to_market=money(options.mark_to_market) if options else None,
            basis=group.basis if options else None,
            true_up_shares=pending.shares,
            estimate=pending.estimate,
            true_up=pending.supposed,
            missing="; ".join(group.missing) if group.missing else None,
        )


@lru_cache(AMOUNTS_KEPT)
def money(cents: Exact) -> Decimal:
    return dollars(whole_cents(cents))


def _emptied(row: MarginRow) -> MarginRow:
    blank = MarginRow._make([None] * len(row))._replace(date=row.date, account=row.account, group=row.group)
    return blank._replace(codes=row.codes, margin=NOTHING, client_initial=NOTHING, client_maintenance=NOTHING)


REPORT = Definition(
    MarginRow,
    margin,
    ("entitlement", "live", "what_if"),
    layout=Layout(
        "account group codes before? margin difference? initial=client_initial maintenance=client_maintenance",
        "As of {date}",
        "outright spread scan_risk option_spread short_option_minimum mark_to_market basis"
        " true_up_shares estimate true_up missing",
    ),
    page=(
        "account group codes margin initial=client_initial maintenance=client_maintenance outright? spread? "
        "scan_risk? option_spread? minimum=short_option_minimum? mark_to_market? basis? true_up_shares? "
        "estimate? true_up? missing?"
    ),
    summed=("margin", "client_initial", "client_maintenance"),
    resumes_by={"from_account": "account"},
    of_held=margin_of,
    comparison=Comparison(lambda row: (row.account, row.group), "margin", _emptied),
)
