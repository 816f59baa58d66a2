"""Margin by group, with its parts and pending true-ups."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, TypeVar

from exdate.domain.close.spin_off import true_up_a_contract
from exdate.domain.inputs.kinds.client_margin_rates import ClientMarginRate
from exdate.domain.inputs.kinds.futures_margin_rates import FuturesMarginRate
from exdate.domain.inputs.kinds.option_margin_rates import OptionMarginRate
from exdate.domain.margin.client import USUAL_RATE, client_margin
from exdate.domain.margin.futures import FuturesMargin, ScaledFuture, futures_margin
from exdate.domain.margin.options import OptionsMargin, RiskedOption, options_margin
from exdate.domain.market.series import Series, code_of
from exdate.domain.numbers import dollars, padded, to_cents
from exdate.domain.problems import BadParameter, Missing
from exdate.projections.books.holdings import Holding, by_account
from exdate.projections.books.inputs import gross_accounts, in_force
from exdate.projections.margin.risk_data import RiskData
from exdate.projections.reports.definition import Definition
from exdate.projections.reports.layout import Layout
from exdate.projections.reports.selection import Selection
from exdate.projections.tables.view import View

T = TypeVar("T")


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


def margin(view: View, selection: Selection) -> Iterator[MarginRow]:
    market, accounts = by_account(view, None, selection.accounts, selection.from_account)
    data, gross = RiskData(view, market), gross_accounts(view, selection.accounts)
    client = in_force(view, ClientMarginRate, view.as_of).get("", USUAL_RATE)
    pending = {data.group(series) for series in market.awaiting}
    if selection.entitlement is not None and selection.code is None and len(pending) > 1:
        raise BadParameter("entitlement", f"{len(pending)} spin-offs await theirs; pick one by a temporary code")

    def rows() -> Iterator[MarginRow]:
        for account, holding in accounts:
            groups: defaultdict[str, list[Series]] = defaultdict(list)
            for series in {**holding.open, **holding.awaiting}:
                groups[data.group(series)].append(series)
            for name, series_held in sorted(groups.items()):
                if selection.code is None or selection.code in map(code_of, series_held):
                    group = _Group(data, holding, series_held, account in gross)
                    yield group.row(account, name, client, selection.entitlement)

    return rows()


class _Group:
    def __init__(self, data: RiskData, holding: Holding, series: list[Series], gross: bool) -> None:
        self.data, self.holding, self.series, self.gross = data, holding, series, gross
        self.missing: dict[str, None] = {}

    def row(self, account: str, name: str, rate: ClientMarginRate, entitlement: Decimal | None) -> MarginRow:
        futures, (options, basis) = self._futures(), self._options()
        total = _money(sum(futures or ()) + (options.total if options else Fraction(0)))
        codes = " ".join(sorted(set(map(code_of, self.series))))
        outright, spread = map(_money, futures) if futures else (None, None)
        scan_risk, option_spread, minimum, mark_to_market = map(_money, options[:4]) if options else (None,) * 4
        initial, maintenance = (None, None) if self.missing else client_margin(total, rate)
        return MarginRow(
            *(self.data.day, account, name, codes, None if self.missing else total, initial, maintenance),
            *(outright, spread, scan_risk, option_spread, minimum, mark_to_market, basis),
            *self._true_up(entitlement),
            "; ".join(self.missing) or None,
        )

    def _futures(self) -> FuturesMargin | None:
        def scaled(name: Series) -> ScaledFuture:
            scale = self.data.scale(name, self.data.market.sizes[name])
            return ScaledFuture(name.expiry, *self.holding.open[name], scale)

        held = [name for name in self.series if name in self.holding.open and not name.right]
        rates = self._each(held[:1], lambda name: self.data.rate(FuturesMarginRate, name))
        positions = self._each(held, scaled)
        return futures_margin(positions, rates[0], self.gross) if rates and positions else None

    def _options(self) -> tuple[OptionsMargin | None, str | None]:
        def at_risk(name: Series) -> tuple[int, int]:
            long, short = self.holding.open.get(name, (0, 0))
            return 0 if self.gross else long, short - self.holding.covered.get(name, 0)

        def risked(name: Series) -> RiskedOption:
            return RiskedOption(name.expiry, name.right or "", *at_risk(name), self.data.option_risk(name))

        held = [name for name in self.series if name.right and any(at_risk(name))]
        rates = self._each(held[:1], lambda name: self.data.rate(OptionMarginRate, name))
        positions = self._each(held, risked)
        if not (rates and positions):
            return None, None
        basis = "indicative" if any(each.risk.modelled for each in positions) else "risk arrays"
        return options_margin(positions, rates[0], self.gross), basis

    def _true_up(self, entitlement: Decimal | None) -> tuple[Decimal | None, Decimal | None, Decimal | None]:
        awaiting = self.holding.awaiting
        expired = [
            (self.data.market.awaiting[name], awaiting[name][0] - awaiting[name][1])
            for name in sorted(self.series)
            if name in awaiting and not name.right
        ]
        if not expired:
            return None, None, None
        shares = sum((terms.size * net for terms, net in expired), Decimal(0))
        estimates = {(terms.interim_price or 0) - (terms.final_price or Decimal(0)) for terms, _ in expired}
        supposed = None
        if entitlement is not None:
            supposed = dollars(sum(to_cents(true_up_a_contract(terms, entitlement) * net) for terms, net in expired))
        return padded(shares, 0), estimates.pop() if len(estimates) == 1 else None, supposed

    def _each(self, names: Iterable[Series], find: Callable[[Series], T]) -> list[T]:
        """Nothing, if any is missing. All that are missing get named."""
        found, whole = [], True
        for name in names:
            try:
                found.append(find(name))
            except Missing as missing:
                self.missing[str(missing)], whole = None, False
        return found if whole else []


def _money(amount: Fraction) -> Decimal:
    return dollars(to_cents(amount))


REPORT = Definition(
    MarginRow,
    margin,
    ("entitlement",),
    layout=Layout(
        "account group codes margin initial=client_initial maintenance=client_maintenance",
        "As of {date}",
        "outright spread scan_risk option_spread short_option_minimum mark_to_market basis"
        " true_up_shares estimate true_up missing",
    ),
    page=(
        "account group codes margin initial=client_initial maintenance=client_maintenance outright? spread? "
        "scan_risk? option_spread? minimum=short_option_minimum? mark_to_market? basis? true_up_shares? "
        "estimate? true_up? missing?"
    ),
    resumes_by={"from_account": "account"},
)
