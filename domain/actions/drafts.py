"""What a circular says of its actions, term by term, each with the place where it says so."""

import datetime as dt
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from exdate.domain.market.series import Product

UNKNOWN = "?"
NEAR = dt.timedelta(days=45)  # two ex-dates as close as this may be one action's

Value = Decimal | dt.date | str | int


class Stated(NamedTuple):
    value: Value | None  # None: the term is needed, and the circular leaves it out or leaves it unclear
    where: str = ""  # "line 12", or "page 2, line 12"
    remark: str = ""  # the circular's own words, or why there is no value


class DraftLeg(NamedTuple):
    product: Product | None  # None where the circular does not say
    terms: dict[str, Stated]  # from, via, to and fee_tier

    def code(self, term: str) -> str | None:
        stated = self.terms.get(term)
        return str(stated.value) if stated and stated.value else None


class DraftContract(NamedTuple):
    code: str
    product: Product | None
    terms: dict[str, Stated]  # by the other columns of the table of contracts


@dataclass
class DraftAction:
    terms: dict[str, Stated]
    legs: list[DraftLeg] = field(default_factory=list)
    checked_ratio: Stated | None = None  # a ratio that the circular prints, and that the terms give
    ruled_out: dict[str, Stated] = field(default_factory=dict)  # what the circular shows an omitted term to be
    called_off: Stated | None = None  # the words that say the action will not happen

    def value(self, term: str) -> Value | None:
        return self.terms[term].value if term in self.terms else None

    @property
    def id(self) -> str:
        parts = (self.value("underlying"), self.value("kind") or "action", self.value("ex_date"))
        return "-".join(str(part).replace("_", "-") for part in parts if part)

    @property
    def unknown(self) -> list[tuple[str, Stated]]:
        terms = [*self.terms.items(), *(each for leg in self.legs for each in leg.terms.items())]
        return [(term, stated) for term, stated in terms if stated.value is None]


class Circular(NamedTuple):
    file: str
    actions: list[DraftAction]
    contracts: list[DraftContract]
    notes: list[str]  # about its reading

    @property
    def warnings(self) -> list[str]:
        """For whoever loads its drafts."""
        unlisted = [
            f"{each.terms['kind'].where}: the circular gives no listing day for the new shares, and the positions stay "
            f"suspended until {each.id} has one. Once it is known, add `listing_date` under `ex_date`"
            for each in self.actions
            if each.value("kind") == "spin_off" and "listing_date" not in each.terms
        ]
        unsized = [
            f"{standard.where}: {each.code} was adjusted before, so its size is left blank; "
            "each of its opening positions will need its own, in a column `size`"
            for each in self.contracts
            if "size" not in each.terms and (standard := each.terms["standard_code"]).value
        ]
        return [*self.notes, *unlisted, *unsized]
