"""The terms of a change of contract size."""

from typing import ClassVar, Literal

from exdate.domain.actions.terms import Action, Price
from exdate.domain.actions.wording import Naming, Term, Wording


class LotChange(Action):
    """Positions move unchanged, and the standard code takes the new size."""

    title: ClassVar = Wording("Change of contract size", "更改合約股數")
    named: ClassVar = Naming(r"每手|買賣單位|合約(?:乘數|股數)|board lot|lot size|contract (?:size|multiplier)")
    own_terms: ClassVar = {
        # A contract may be several board lots, so a board lot counts only where the old one is the contract's size.
        "new_size": Term(
            "Shares in each standard contract from the ex-date on.",
            "500",
            "number",
            (
                r"合約(?:乘數|股數)將?(?:由[\d,]+股)?(?:更?改|調整|[增減][加少]?)[為至]<new_size>股",
                r"由(?:每手)?<size>股(?:更?改|調整|[增減][加少]?)[為至](?:每手)?<new_size>股",
                r"contract (?:size|multiplier)[a-z ]{0,50}?(?:from [\d,]+ (?:shares )?)?to <new_size> shares",
                r"from <size> (?:shares )?to <new_size> shares",
                r"(?:標準|standard )<company> <new_size>(?![年月]| [a-z]+ \d{4})",
            ),
            where="anywhere",
        ),
    }
    takes_ratio: ClassVar = False

    kind: Literal["lot_change"] = "lot_change"
    new_size: Price

    @property
    def gives(self) -> Wording:
        return Wording(
            f"New standard contracts are for {self.new_size:f} shares. Open contracts keep their size.",
            f"新標準合約的合約股數為 {self.new_size:f} 股，未平倉合約的合約股數不變。",
        )

    def check(self) -> None:
        super().check()
        if self.ratio not in (None, 1):
            raise ValueError("a lot_change moves positions unchanged; leave out ratio")
