"""The terms of a share split."""

from typing import ClassVar, Literal

from exdate.domain.actions.share_exchange import ShareExchange
from exdate.domain.actions.terms import Wording


class Split(ShareExchange):
    title: ClassVar = Wording("Share split", "股份拆細")

    kind: Literal["split"] = "split"

    def check(self) -> None:
        super().check()
        if self.new_shares <= self.old_shares:
            raise ValueError("a split needs more new_shares than old_shares; for fewer, use consolidation")
