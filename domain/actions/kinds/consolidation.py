"""The terms of a share consolidation."""

from typing import ClassVar, Literal

from exdate.domain.actions.share_exchange import ShareExchange
from exdate.domain.actions.terms import Wording


class Consolidation(ShareExchange):
    title: ClassVar = Wording("Share consolidation", "股份合併")

    kind: Literal["consolidation"] = "consolidation"

    def check(self) -> None:
        super().check()
        if self.new_shares >= self.old_shares:
            raise ValueError("a consolidation needs fewer new_shares than old_shares; for more, use split")
