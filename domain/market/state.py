"""What the exchange has listed, priced and adjusted. It is the same whoever holds what."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, NamedTuple, get_args

from exdate.domain.frozen import Frozen
from exdate.domain.inputs.kinds.contracts import Contract
from exdate.domain.market.series import Series


class Code(Frozen):
    """The standing of one code of one product."""

    underlying: str
    role: Literal["standard", "adjusted", "temporary"]
    standard_code: str | None  # whose prices and margin rates it borrows
    size: Decimal | None = None  # of a series that is newly listed in it
    # `vacated`: its positions have moved on. `ended`: its company is gone.
    status: Literal["trading", "suspended", "vacated", "ended"] = "trading"
    action: str | None = None  # the last one to change its status
    fee_tier: int | None = None  # as an action's leg gave it
    fee_code: str | None = None  # the declared code whose tier it has otherwise

    @classmethod
    def declared(cls, contract: Contract) -> "Code":
        return cls(
            underlying=contract.underlying,
            role="adjusted" if contract.standard_code else "standard",
            standard_code=contract.standard_code or contract.code,
            size=contract.size,
            fee_code=contract.code,
        )

    def but(self, **changes: object) -> "Code":
        return self.model_copy(update=changes)


class ActionState(Frozen):
    """How far an action has come. An action that has none is still to start."""

    # `lapsed`: it ended with nothing to adjust.
    stage: Literal["suspended", "adjusted", "settled", "lapsed"]
    estimate: Decimal | None = None  # of a spin-off's entitlement, HK$ a parent share
    vwap: Decimal | None = None
    entitlement: Decimal | None = None
    ratio: Decimal | None = None  # as applied to prices
    size_divisor: Decimal | None = None  # the floor, where it applies to sizes alone
    computed_ratio: Decimal | None = None  # by the formula, if it had its inputs
    figures: dict[str, Decimal] = {}

    def but(self, **changes: object) -> "ActionState":
        return self.model_copy(update=changes)


class Awaiting(Frozen):
    """A series that expired in a spin-off's suspension and awaits the entitlement's value."""

    size: Decimal
    final_price: Decimal | None = None  # the parent's; futures only
    interim_price: Decimal | None = None

    def true_up(self, entitlement: Decimal) -> Fraction:
        """A contract's: (the parent's final settlement price + the entitlement - the interim price) x size."""
        true_price = Fraction(self.final_price or 0) + Fraction(entitlement)
        return (true_price - Fraction(self.interim_price or 0)) * Fraction(self.size)


TradingStatus = Literal["trading", "suspended"]  # on the next business day
MarketPart = Literal["sizes", "prices", "codes", "actions", "awaiting"]
MARKET_PARTS: tuple[MarketPart, ...] = get_args(MarketPart)
BY_SERIES = ("sizes", "prices", "awaiting")  # the parts whose keys are series


class Fact(NamedTuple):
    """A change to the market. A value of None removes the key."""

    part: MarketPart
    key: str
    value: Decimal | Code | ActionState | Awaiting | None


@dataclass
class Market:
    sizes: dict[Series, Decimal] = field(default_factory=dict)  # of every listed series
    prices: dict[Series, Decimal] = field(default_factory=dict)  # each future's latest settlement price
    codes: dict[str, Code] = field(default_factory=dict)  # by contract name, where an action has touched it
    actions: dict[str, ActionState] = field(default_factory=dict)
    awaiting: dict[Series, Awaiting] = field(default_factory=dict)

    def part(self, name: MarketPart) -> dict[str, Any]:
        values: dict[str, Any] = getattr(self, name)
        return values

    def apply(self, facts: Iterable[Fact]) -> None:
        for part, key, value in facts:
            if value is None:
                self.part(part).pop(key, None)
            else:
                self.part(part)[key] = value

    def listed(self, contract: str) -> list[Series]:
        names = (name for name in self.sizes if name.contract == contract)
        return sorted(names, key=lambda name: name.order)

    def status(self, series: Series) -> TradingStatus:
        code = self.codes.get(series.contract)
        return "suspended" if code and code.status == "suspended" else "trading"

    def copy(self) -> "Market":
        return Market(dict(self.sizes), dict(self.prices), dict(self.codes), dict(self.actions), dict(self.awaiting))

    def changes_to(self, other: "Market") -> Iterator[Fact]:
        for name in MARKET_PARTS:
            mine, theirs = self.part(name), other.part(name)
            if mine != theirs:
                keys = sorted(key for key in mine.keys() | theirs.keys() if mine.get(key) != theirs.get(key))
                yield from (Fact(name, key, theirs.get(key)) for key in keys)
