"""The terms of a spin-off. Its steps are in `close/spin_off.py`."""

import datetime as dt
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Annotated, ClassVar, Literal

from pydantic import BeforeValidator, Field, StrictBool

from exdate.domain.actions.terms import Action, Amount, Day, Leg, Proportion, Ratio, Stock, Terms, Wording

TradeType = Annotated[str, BeforeValidator(lambda text: str(text).strip().upper()), Field(pattern=r"^[A-Z]?$")]


class Estimate(Terms):
    """The clearing house's own estimate, from `date` on."""

    date: Day
    value: Amount


class SpinOff(Action):
    title: ClassVar = Wording("Spin-off", "分拆")

    kind: Literal["spin_off"] = "spin_off"
    spun_off: Stock | None = None
    entitlement_ratio: Proportion = Decimal(0)  # new shares for each parent share
    listing_date: Day | None = None
    estimate_from: Literal["close", "open"] = "close"
    estimates: tuple[Estimate, ...] = ()
    vwap_trade_types: tuple[TradeType, ...] = ("", "Y")
    method: Literal["close", "vwap"] = "close"
    ratio_floor: Annotated[Ratio, Field(lt=1)] | None = None
    floor_applies_to: Literal["ratio", "size"] = "ratio"
    option_entitlement: Literal["shares", "cash"] = "shares"  # on options exercised in the suspension
    auto_exercise: StrictBool = True  # of options that expire in the suspension

    @property
    def stocks(self) -> list[str]:
        return [self.underlying, *filter(None, [self.spun_off])]

    @property
    def dates(self) -> dict[str, dt.date]:
        return {**super().dates, **({"listing_date": self.listing_date} if self.listing_date else {})}

    def compute(self, f: Mapping[str, Fraction]) -> Fraction:
        if self.method == "vwap":
            return f["P"] / (f["P"] + f["E"])
        return (f["S"] - f["E"]) / f["S"]

    @property
    def formula(self) -> str:
        return "P / (P + E)" if self.method == "vwap" else "(S - E) / S"

    def floored(self, ratio: Decimal) -> tuple[Decimal, Decimal | None]:
        if self.ratio_floor is None or ratio >= self.ratio_floor:
            return ratio, None
        if self.floor_applies_to == "size":
            return ratio, self.ratio_floor
        return self.ratio or self.ratio_floor, None

    def check_leg(self, leg: Leg) -> None:
        if leg.via is None or leg.to is None:
            raise ValueError("each leg of a spin_off needs `via`, its temporary code, and `to`")

    def check(self) -> None:
        super().check()
        called_off = self.ratio == 1
        if not called_off and (self.spun_off is None or not self.entitlement_ratio):
            raise ValueError("a spin_off needs spun_off and an entitlement_ratio above 0, unless ratio = 1 ends it")
        if self.spun_off == self.underlying:
            raise ValueError("spun_off is the underlying itself; name the new company")
        if self.listing_date and self.listing_date < self.ex_date:
            raise ValueError("listing_date must not be before ex_date")
        if self.floor_applies_to == "size" and self.ratio_floor is None:
            raise ValueError("floor_applies_to needs a ratio_floor")
        days = [estimate.date for estimate in self.estimates]
        if len(set(days)) < len(days) or any(day < self.ex_date for day in days):
            raise ValueError("each of the estimates needs a date of its own, on or after ex_date")
