"""The terms of a spin-off. Its steps are in `close/spin_off.py`."""

import datetime as dt
from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Annotated, ClassVar, Literal

from pydantic import BeforeValidator, Field, StrictBool

from exdate.domain.actions.terms import Action, Amount, Day, Leg, Proportion, Ratio, Stock, Terms
from exdate.domain.actions.wording import MINUS, Naming, Term, Wording, entitlement_ratio

TradeType = Annotated[str, BeforeValidator(lambda text: str(text).strip().upper()), Field(pattern=r"^[A-Z]?$")]

_EX_DATE = r"(?:\([^()]{0,30}\))?"
_OF_A_SHARE = r"(?:of (?:(?!before|day |and )[a-z\d&'.-]+ ){1,8})?"
_BELOW = r"(?:(?:lower|less|smaller) than|below|under|<)"
_FLOOR = (
    r"(?:比率|\bAR\b)[^。]{0,12}(?:下限|最低|最少|至少|低於|少於|小於|不足)|最低的?(?:調整)?比率|\bfloor(?:ed)?\b"
    rf"|(?:\bratio|\bAR)\b[^.;]{{0,50}}?(?:{_BELOW}|at least|minimum|(?:higher|greater) of)[a-z ]* ?0?\.\d"
    r"|(?:minimum|lowest|lower (?:limit|bound))[a-z ]{0,20} (?:ratio|AR)\b"
)


def _estimated_from(chinese: str, english: str) -> str:
    """The ex-date's price in the difference that estimates the entitlement."""
    return (
        rf"除淨日{_EX_DATE}(?:當[日天])?[的之]?{chinese}價(?=[及與和高][^。]{{0,60}}?前)"
        rf"|(?:(?<=價[及與和])|(?<=價減去))除淨日{_EX_DATE}[的之]?{chinese}價"
        rf"|(?:difference|estimat|less|minus|higher|exceeds)[^;]{{0,160}}?{english} prices? "
        rf"{_OF_A_SHARE}(?:on|between) (?:the )?ex-date"
        rf"|{english} price difference {_OF_A_SHARE}between (?:the )?ex-date"
        rf"|{english} prices {_OF_A_SHARE}on the (?:[a-z]+ ){{1,3}}before the ex-date ?{_EX_DATE} "
        r"and (?:on )?the ex-date"
        rf"|ex-date(?:'s)? {english} price|{english} prices between the ex-date and"
        rf"|{english} price {_OF_A_SHARE}on (?:the )?ex-date ?{_EX_DATE}(?=[^.;]{{0,160}}?(?:estimat|higher|exceeds))"
    )


class Estimate(Terms):
    """The clearing house's own estimate, from `date` on."""

    date: Day
    value: Amount


class SpinOff(Action):
    title: ClassVar = Wording("Spin-off", "分拆")
    named: ClassVar = Naming(
        r"分拆.*上市|(?<!股份)分拆(?![為成])|spin[- ]?off|spun[- ]off|separate listing",
        rather_than=("in_specie", "special_dividend", "bonus", "merger"),
    )
    leg_terms: ClassVar = ("from", "via", "to")
    own_terms: ClassVar = {
        "spun_off": Term("The stock code of the new shares.", '"09998"', "stock"),
        "entitlement_ratio": entitlement_ratio("New shares for each share held.", needed=True),
        "listing_date": Term(
            "The new shares' first day of trading. Add it once it is announced.",
            "2025-03-25",
            "day",
            (r"上市日期?|listing (?:day|date)|date of listing",),
            needed=False,
        ),
        "estimate_from": Term(
            'The ex-date\'s price that the estimate takes: "close" or "open". Circulars differ.',
            '"close"',
            "choice",
            choices={
                "close": _estimated_from("收[市盤]", "closing")
                + rf"|除淨日{_EX_DATE}[及與和]除淨日之?前[^。開]{{0,40}}?收[市盤]價[的之]?差",
                "open": _estimated_from("開[市盤]", "opening"),
            },
            where="anywhere",
        ),
        "estimates": Term(
            "The clearing house's own estimates.", '[{ date = 2025-03-20, value = "20.00" }]', needed=False
        ),
        "vwap_trade_types": Term("The types of share trade that count for the VWAP.", '["", "Y"]', needed=False),
        "method": Term(
            '"vwap" takes the ratio from both shares\' VWAPs on the listing day, and "close" from the eve\'s close.',
            '"close"',
            "choice",
            where="anywhere",
            needed=False,
            hint=r"(?:調整比率|adjustment ratio)[^。;×]{0,150}?/ ?\([^()]*(?:\+|加上|plus)",
            shown_by={"close": rf"(?:收市價|\bclos(?:e|ing))[^/]{{0,100}}{MINUS}[^/]{{0,30}}(?:權益|entitlement)"},
        ),
        "ratio_floor": Term(
            "A lower ratio is raised to this.",
            '"0.25"',
            "number",
            (
                r"比率(?:\(AR\))?[的之]?下限(?:為|設?定為|:)<ratio_floor>",
                r"\bfloor (?:of|is|at|will be) <ratio_floor>",
                rf"(?:ratio|\bAR\)?) (?:is|falls) {_BELOW} <ratio_floor>, (?:then )?<ratio_floor> (?:will"
                r"|shall) be used(?: instead)?(?:\.|$)",
                r"比率(?:\(AR\))?[低少小]於<ratio_floor>,則?以<ratio_floor>計算(?:。|$)",
            ),
            where="anywhere",
            needed=False,
            hint=_FLOOR,
        ),
        "floor_applies_to": Term(
            '"size" keeps the true ratio for prices, and "ratio" does not.',
            '"ratio"',
            "choice",
            where="anywhere",
            needed=False,
            hint=rf"(?:{_FLOOR})[^。;]{{0,80}}?"
            r"(?:合約(?:乘數|股數)|\bAC[MS]\b|multiplier|contract size)|/ ?(?:AR )?(?:floor|下限)",
        ),
        "option_entitlement": Term(
            'What an exercise in the suspension gets of the entitlement: "shares" or "cash".', '"shares"', needed=False
        ),
        "auto_exercise": Term(
            "Whether options that expire in the suspension are exercised unasked.", "true", needed=False
        ),
    }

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
    def gives(self) -> Wording:
        if not (self.spun_off and self.entitlement_ratio):
            return Wording("The spin-off has been called off.", "分拆已經取消。")
        return Wording(
            f"Shareholders get {self.entitlement_ratio:f} of the newly listed stock {self.spun_off} "
            "for each share held.",
            f"股東每持有 1 股獲分派 {self.entitlement_ratio:f} 股股份代號 {self.spun_off} 的新上市股份。",
        )

    def assumptions(self) -> Iterator[str]:
        if "estimate_from" not in self.model_fields_set:
            yield (
                f"{self.id} has no estimate_from, so its estimate takes the close "
                f"of {self.underlying} on {self.ex_date}; "
                'circulars differ, so write estimate_from = "open" if this one takes the opening price'
            )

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
