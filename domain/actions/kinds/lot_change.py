"""The terms of a change of contract size."""

from typing import ClassVar, Literal

from exdate.domain.actions.terms import Action, Price, Wording


class LotChange(Action):
    """Positions move unchanged, and the standard code takes the new size."""

    title: ClassVar = Wording("Change of contract size", "更改合約股數")

    kind: Literal["lot_change"] = "lot_change"
    new_size: Price

    def check(self) -> None:
        super().check()
        if self.ratio not in (None, 1):
            raise ValueError("a lot_change moves positions unchanged; leave out ratio")
