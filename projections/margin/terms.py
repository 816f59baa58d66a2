"""A held series as it stood on a day. Rates, prices and arrays are for the terms of their own day."""

import datetime as dt
from collections import defaultdict
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.margin.amounts import Exact, exact
from exdate.domain.market.series import Series, contract_name
from exdate.domain.market.state import Code
from exdate.domain.problems import Missing
from exdate.projections.books.market import code_at
from exdate.projections.margin.held import Held


class Terms(NamedTuple):
    series: Series
    size: Decimal
    code: Code
    standard_size: Decimal | None

    @property
    def standard_code(self) -> str:
        return self.code.standard_code or self.series.code

    @property
    def scale(self) -> Exact:
        """Its size over the standard size. Raises Missing."""
        if not self.standard_size:
            raise Missing(f"a standard contract on {self.code.underlying}, whose size scales {self.series.code}")
        return 1 if self.size == self.standard_size else exact(self.size, self.standard_size)


class History:
    def __init__(self, held: Held) -> None:
        self._held, self._market, self._reference = held, held.market, held.reference
        self._moves_to: defaultdict[Series, list[int]] = defaultdict(list)
        for n, move in enumerate(held.moves):
            self._moves_to[move.new_series].append(n)
        self._code = cache(self._code_on)

    def now(self, series: Series) -> Terms:
        code, standard_size = self._code(series.contract, None)
        size = self._market.sizes.get(series) or self._market.awaiting[series].size
        return Terms(series, size, code, standard_size)

    def margined(self, series: Series) -> Terms:
        """On an eve, the terms before the adjustment."""
        terms = self.on(series, self._held.day, by_standard=True)
        assert terms is not None
        return terms

    def on(self, series: Series, day: dt.date, by_standard: bool = False) -> Terms | None:
        """None if it has been listed since, in a share that has gone ex.

        `by_standard` is for figures of the standard code. On a spin-off's listing day those are already without
        the entitlement, and so go with the terms after that evening's adjustment.
        """
        size = self._market.sizes[series]
        moves, moved_on = self._held.moves, None
        before = len(moves)
        while earlier := [n for n in self._moves_to.get(series, ()) if n < before and moves[n].date >= day]:
            move = moves[before := earlier[-1]]
            if by_standard and self._code(move.series.contract, move.date)[0].role == "temporary":
                break
            series, size, moved_on = move.series, move.old_size, move.date
        code, standard_size = self._code(series.contract, moved_on)
        if day < self._held.day and self.went_ex(code.underlying, day, moved_on or self._held.day):
            return None
        return Terms(series, size, code, standard_size)

    def sizes_on(self, day: dt.date) -> dict[Series, Decimal]:
        since = [move for move in reversed(self._held.moves) if move.date >= day]
        return self._market.sizes | {move.series: move.old_size for move in since} if since else self._market.sizes

    def spin_off(self, code: Code) -> SpinOff | None:
        action = self._reference.actions[code.action].terms if code.role == "temporary" and code.action else None
        return action if isinstance(action, SpinOff) else None

    def group(self, code: Code) -> str:
        """The underlying. A temporary code's is the parent plus the entitlement."""
        action = self.spin_off(code)
        return f"{code.underlying}+{action.spun_off or 'entitlement'}" if action else code.underlying

    def rate_codes(self, terms: Terms) -> list[str]:
        """Whose rates count, in order: a temporary group's own, the standard code's, and last an adjusted code's."""
        action = self.spin_off(terms.code)
        legs = [leg for product, leg in action.legs if product == terms.series.product] if action else []
        return [*(leg.via for leg in legs if leg.via), terms.standard_code, terms.series.code]

    def went_ex(self, stock: str, after: dt.date, by: dt.date, besides: str = "") -> bool:
        """Whether an action has changed the share between two days."""
        states = self._market.actions.items()
        begun = (name for name, state in states if state.stage != "lapsed" and name != besides)
        actions = (self._reference.actions[name].terms for name in begun)
        return any(action.underlying == stock and after < action.ex_date <= by for action in actions)

    def _code_on(self, contract: str, moved_on: dt.date | None) -> tuple[Code, Decimal | None]:
        """With its standard size: as they are, or as they were before an evening's adjustments."""

        def find(name: str) -> Code | None:
            if moved_on:
                declared = self._reference.contract(name)
                if code := self._held.codes_before(moved_on).get(name) or (declared and Code.declared(declared)):
                    return code
            return code_at(self._market, self._reference, name)

        code = find(contract)
        assert code is not None, f"{contract} is held, but is no code"
        standard = find(contract_name(code.standard_code or "", contract.partition(" ")[2]))
        return code, standard.size if standard else None
