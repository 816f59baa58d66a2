"""The terms of a share consolidation."""

from typing import ClassVar, Literal

from exdate.domain.actions.share_exchange import ShareExchange
from exdate.domain.actions.wording import Naming, Wording, shares


class Consolidation(ShareExchange):
    title: ClassVar = Wording("Share consolidation", "股份合併")
    named: ClassVar = Naming(
        r"股份合併|合股|併股|[合併][為成]\d|\d合\d|consolidat|reverse (?:share |stock )?split",
        rather_than=("merger", "lot_change"),
        unless="換取|吸收",
    )
    own_terms: ClassVar = {
        "old_shares": shares("So many shares", 10),
        "new_shares": shares("are consolidated into so many.", 1),
    }

    kind: Literal["consolidation"] = "consolidation"

    @property
    def gives(self) -> Wording:
        return Wording(
            f"Shares are consolidated: every {self.old_shares:f} into {self.new_shares:f}.",
            f"每 {self.old_shares:f} 股合併為 {self.new_shares:f} 股。",
        )

    def check(self) -> None:
        super().check()
        if self.new_shares >= self.old_shares:
            raise ValueError("a consolidation needs fewer new_shares than old_shares; for more, use split")
