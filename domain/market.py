"""What the exchange has listed, priced and adjusted. It is the same whoever holds what."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Literal, NamedTuple, get_args

from pydantic import BaseModel, ConfigDict

from exdate.domain.rows import Contract
from exdate.domain.series import series_of


class Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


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


class Progress(Frozen):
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

    def but(self, **changes: object) -> "Progress":
        return self.model_copy(update=changes)


class Awaiting(Frozen):
    """A series that expired in a spin-off's suspension and awaits the entitlement's value."""

    size: Decimal
    final_price: Decimal | None = None  # the parent's; futures only
    interim_price: Decimal | None = None


Aspect = Literal["sizes", "prices", "codes", "actions", "awaiting"]
ASPECTS: tuple[Aspect, ...] = get_args(Aspect)


class Fact(NamedTuple):
    """A change to the market. A value of None removes the key."""

    aspect: Aspect
    key: str
    value: Decimal | Code | Progress | Awaiting | None


@dataclass
class Market:
    sizes: dict[str, Decimal] = field(default_factory=dict)  # of every listed series
    prices: dict[str, Decimal] = field(default_factory=dict)  # each future's latest settlement price
    codes: dict[str, Code] = field(default_factory=dict)  # by contract name, where an action has touched it
    actions: dict[str, Progress] = field(default_factory=dict)
    awaiting: dict[str, Awaiting] = field(default_factory=dict)

    def aspect(self, name: Aspect) -> dict[str, Any]:
        values: dict[str, Any] = getattr(self, name)
        return values

    def apply(self, facts: Iterable[Fact]) -> None:
        for aspect, key, value in facts:
            if value is None:
                self.aspect(aspect).pop(key, None)
            else:
                self.aspect(aspect)[key] = value

    def listed(self, contract: str) -> list[str]:
        names = (name for name in self.sizes if series_of(name).contract == contract)
        return sorted(names, key=lambda name: series_of(name).order)

    def copy(self) -> "Market":
        return Market(*(dict(self.aspect(name)) for name in ASPECTS))

    def changes_to(self, other: "Market") -> Iterator[Fact]:
        for name in ASPECTS:
            mine, theirs = self.aspect(name), other.aspect(name)
            if mine != theirs:
                keys = sorted(key for key in mine.keys() | theirs.keys() if mine.get(key) != theirs.get(key))
                yield from (Fact(name, key, theirs.get(key)) for key in keys)
