"""The methods that look ahead at corporate actions, and tell of them."""

import os
import re
from collections.abc import Collection, Mapping
from decimal import Decimal
from typing import TYPE_CHECKING, Unpack

from exdate.adapters.files.paths import File
from exdate.application.books import Books
from exdate.application.queries.parameters import KnownAt, Point, checked, price, selection
from exdate.domain.problems import Refused

if TYPE_CHECKING:
    from exdate.adapters.files.rows import Value
    from exdate.application.queries.outlook import Outlook
    from exdate.domain.close.effects import ActionEffects
    from exdate.domain.inputs.contents import Inputs

Price = Decimal | str


class Actions(Books):
    def outlook(self, **point: Unpack[Point]) -> "Outlook":
        """What is due next, and which inputs it needs."""
        from exdate.application.queries.outlook import outlook

        with self.view(**point) as view:
            return outlook(view)

    def preview(
        self,
        action: File,
        *prices: File,
        close: Price | None = None,
        ex_price: Price | None = None,
        vwap: Price | None = None,
        distributed_close: Price | None = None,
        set: Mapping[str, "Value"] | None = None,
        account: str | None = None,
    ) -> "ActionEffects":
        """What an action would do, on the ledger's prices and those supplied. It writes nothing.

        `action` is a file, or the id of a recorded action. With no ledger, contracts and positions may be given too.
        """
        from exdate.adapters.files.inputs import read_inputs
        from exdate.application.queries.preview import preview

        given = {"close": close, "ex_price": ex_price, "vwap": vwap, "distributed_close": distributed_close}
        supposed = {name: checked(name, value, price) for name, value in given.items() if value is not None}
        accounts = selection("preview", [], {"account": account}).accounts
        name = os.fspath(action)
        try:
            with self.view() as view:
                if not os.path.exists(name) and not re.search(r"[/\\]|\.toml$", name):
                    return preview(view, read_inputs(prices, set=set), supposed, accounts, recorded_id=name)
                return preview(view, read_inputs([action, *prices], set=set), supposed, accounts)
        except Refused as refused:
            if refused.problems != self.database.not_found().problems or not os.path.exists(name):
                raise
        effects = _preview_alone(read_inputs([action, *prices], set=set), supposed, accounts)
        effects.notes.append(f"there is no ledger at {self.database.name}, so this rests on the files given alone")
        return effects

    def notices(self, action: str, *, account: str | None = None, known_at: KnownAt | None = None) -> dict[str, str]:
        """Each affected account's notice of a recorded action, as a page of HTML."""
        from exdate.adapters.output.notices import notice_pages
        from exdate.application.queries.preview import account_names, recorded_effects

        accounts = selection("notices", [], {"account": account}).accounts
        with self.view(known_at=known_at) as view:
            effects = recorded_effects(view, checked("action", action), accounts)
            names = account_names(view, {position.account for position in effects.fates})
            return notice_pages(effects, names, view.closed_through)


def _preview_alone(
    inputs: "Inputs", prices: Mapping[str, Decimal], accounts: Collection[str] | None
) -> "ActionEffects":
    """On a ledger of its own, which is then thrown away."""
    from exdate.adapters.python.recording import Recording
    from exdate.application.journal.scratch import scratch_folder
    from exdate.application.queries.preview import for_an_empty_ledger, preview

    books, previewed = for_an_empty_ledger(inputs)
    with scratch_folder() as folder, Recording(folder / "preview.db") as scratch:
        scratch.record(books)
        with scratch.view() as view:
            return preview(view, previewed, prices, accounts)
