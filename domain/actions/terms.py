"""The terms that every corporate action has, and the types of their figures."""

import datetime as dt
import re
from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Annotated, ClassVar, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, PlainSerializer, model_validator

from exdate.domain.actions.wording import COMMON, RATIO, Naming, Term, Wording
from exdate.domain.market.calendar import YEARS, Calendar
from exdate.domain.market.series import Product, contract_name, hkats_code, stock_code
from exdate.domain.numbers import LARGEST_FIGURE, PRICE_PLACES, rounded

Figures = Mapping[str, Decimal]  # the numbers of a formula, by symbol
CloseOn = Callable[[str, dt.date], Decimal]  # a stock's close on a day; raises Missing


def _number(places: int) -> BeforeValidator:
    def read(value: object) -> Decimal:
        text = format(value, "f") if isinstance(value, Decimal) and abs(value.adjusted()) < 30 else str(value).strip()
        if isinstance(value, float) or not re.fullmatch(r"[-+]?(\d{1,30}(\.\d{0,30})?|\.\d{1,30})", text):
            raise ValueError(f"{text[:40]!r} is not a plain decimal number, such as 0.684")
        number = Decimal(text)
        if number.copy_abs() >= LARGEST_FIGURE or rounded(number, places) != number:
            raise ValueError(f"{text} must be below {LARGEST_FIGURE:,} and have at most {places} decimal places")
        return number

    return BeforeValidator(read)


def _day(value: object) -> dt.date:
    try:
        day = dt.date.fromisoformat(str(value))
    except ValueError:
        raise ValueError(f"{str(value)[:40]!r} is not a date; write it as 2015-05-27") from None
    if day.year not in YEARS:
        raise ValueError(f"{day} is outside the years {YEARS[0]} to {YEARS[-1]}")
    return day


_PLAIN = PlainSerializer(lambda number: format(number, "f"), when_used="json")

Day = Annotated[dt.date, BeforeValidator(_day)]
Stock = Annotated[str, BeforeValidator(lambda value: stock_code(str(value)))]
HkatsCode = Annotated[str, BeforeValidator(lambda value: hkats_code(str(value)))]
Amount = Annotated[Decimal, _number(PRICE_PLACES), Field(ge=0), _PLAIN]  # HK$ a share
Price = Annotated[Amount, Field(gt=0)]
Proportion = Annotated[Decimal, _number(12), Field(ge=0), _PLAIN]
Shares = Annotated[Proportion, Field(gt=0)]
Ratio = Annotated[Decimal, _number(4), Field(gt=0), _PLAIN]


class Terms(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True, serialize_by_alias=True)


class Leg(Terms):
    """The path of one code."""

    source: HkatsCode | None = Field(None, alias="from")
    via: HkatsCode | None = None  # a spin-off's temporary code
    to: HkatsCode | None = None
    fee_tier: Annotated[int, Field(ge=1, le=3, strict=True)] | None = None  # of the `to` code

    @property
    def codes(self) -> list[str]:
        return [code for code in (self.source, self.via, self.to) if code]


class Action(Terms):
    """A corporate action. A kind names itself in `kind`, and gives `formula`, `figures`, `compute` and its wording."""

    kinds: ClassVar[dict[str, type["Action"]]] = {}
    title: ClassVar[Wording]
    named: ClassVar[Naming]
    own_terms: ClassVar[Mapping[str, Term]]
    leg_terms: ClassVar[tuple[str, ...]] = ("from", "to")
    takes_ratio: ClassVar[bool] = True

    id: Annotated[str, Field(pattern=r"^\w[\w .&'()+-]*$", max_length=100)]
    kind: str
    underlying: Stock
    ex_date: Day
    ratio: Ratio | None = None  # as published; it wins over the formula
    futures: tuple[Leg, ...] = ()
    options: tuple[Leg, ...] = ()
    company: Annotated[str, Field(pattern=r"^[^\x00-\x1f]+$", max_length=200)] | None = None

    @classmethod
    def __pydantic_init_subclass__(cls, **kwargs: object) -> None:
        if not cls.model_fields["kind"].is_required():
            Action.kinds[cls.model_fields["kind"].default] = cls

    @classmethod
    def file_terms(cls) -> dict[str, Term]:
        """In the order in which an action file has them."""
        return {**COMMON, **cls.own_terms, **({"ratio": RATIO} if cls.takes_ratio else {})}

    @property
    def gives(self) -> Wording:
        """What a shareholder gets, in a sentence."""
        raise NotImplementedError

    def assumptions(self) -> Iterator[str]:
        """Defaults that were taken for terms on which circulars differ."""
        return iter(())

    @property
    def formula(self) -> str:
        return "1"

    def figures(self, close: CloseOn, eve: dt.date) -> Figures:
        return {}

    def compute(self, f: Mapping[str, Fraction]) -> Fraction:
        return Fraction(1)

    def computed_ratio(self, figures: Figures) -> Decimal:
        """Exact until HKEX's own rounding to 4 places. 0 where the terms leave nothing."""
        try:
            return rounded(self.compute({symbol: Fraction(value) for symbol, value in figures.items()}), 4)
        except ZeroDivisionError:
            return Decimal(0)

    def floored(self, ratio: Decimal) -> tuple[Decimal, Decimal | None]:
        """The ratio for prices, and the divisor of sizes where they do not follow the price."""
        return ratio, None

    def adjusts_at(self, ratio: Decimal) -> bool:
        return True

    def warnings(self, close: CloseOn) -> Iterator[str]:
        """Reasons to think that HKEX would not adjust as these terms say."""
        return iter(())

    def workings(self, figures: Figures) -> str:
        """The formula with its numbers."""
        shown = {symbol: format(value, "f") for symbol, value in figures.items()}
        return re.sub(r"\w+", lambda word: shown.get(word[0], word[0]), self.formula)

    @property
    def legs(self) -> list[tuple[Product, Leg]]:
        futures: list[tuple[Product, Leg]] = [("future", leg) for leg in self.futures]
        return [*futures, *(("option", leg) for leg in self.options)]

    @property
    def contracts(self) -> list[str]:
        return [contract_name(code, product) for product, leg in self.legs for code in leg.codes]

    @property
    def stocks(self) -> list[str]:
        """Every stock whose price or codes the action touches."""
        return [self.underlying]

    @property
    def dates(self) -> dict[str, dt.date]:
        """The terms that must be business days."""
        return {"ex_date": self.ex_date}

    def first_day(self, calendar: Calendar) -> dt.date:
        """The day whose close takes the action's first step."""
        return calendar.previous(self.ex_date)

    def check_leg(self, leg: Leg) -> None:
        if leg.source is None or leg.to is None or leg.via is not None:
            raise ValueError(f"each leg of a {self.kind} needs `from` and `to`, and takes no `via`")

    def check(self) -> None:
        """Raise ValueError where the terms contradict each other."""
        if not self.legs:
            raise ValueError("the action moves no code; add a [[futures]] or [[options]] leg")

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        for _, leg in self.legs:
            self.check_leg(leg)
        contracts = self.contracts
        for contract in contracts:
            if contracts.count(contract) > 1:
                raise ValueError(f"{contract} stands twice in the legs; each step needs a code of its own")
        self.check()
        return self
