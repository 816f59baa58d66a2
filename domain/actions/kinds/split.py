"""The terms of a share split."""

from typing import ClassVar, Literal

from exdate.domain.actions.share_exchange import ShareExchange
from exdate.domain.actions.wording import Naming, Wording, shares


class Split(ShareExchange):
    title: ClassVar = Wording("Share split", "股份拆細")
    named: ClassVar = Naming(
        r"拆細|拆股|拆分|拆[為成\d]|股份分拆(?!.*上市)"
        r"|(?<!reverse )(?<!reverse share )(?<!reverse stock )\bsplit|sub-?divi",
        rather_than=("lot_change",),
    )
    own_terms: ClassVar = {
        "old_shares": shares("So many shares", 1),
        "new_shares": shares("are split into so many.", 5),
    }

    kind: Literal["split"] = "split"

    @property
    def gives(self) -> Wording:
        return Wording(
            f"Shares are split: every {self.old_shares:f} into {self.new_shares:f}.",
            f"每 {self.old_shares:f} 股拆細為 {self.new_shares:f} 股。",
        )

    def check(self) -> None:
        super().check()
        if self.new_shares <= self.old_shares:
            raise ValueError("a split needs more new_shares than old_shares; for fewer, use consolidation")
