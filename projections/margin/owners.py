"""Whose accounts are added up against a position limit."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from exdate.domain.inputs.kinds.accounts import Account
from exdate.projections.books.holdings import Holding
from exdate.projections.books.inputs import standing
from exdate.projections.margin.held import Memory
from exdate.projections.tables.view import Scope, View


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())


def _read(view: View) -> tuple[dict[str, str], dict[str, str]]:
    """Each account's owner, and each owner's one spelling. Two spellings would split a position and hide a breach."""
    declared = {row.account: row.owner for row, _ in standing(view, Account) if row.owner}
    spellings = {_folded(owner): owner for _, owner in sorted(declared.items(), reverse=True)}
    return {account: spellings[_folded(owner)] for account, owner in declared.items()}, spellings


class Owners:
    """False where every account is its own."""

    def __init__(self, view: View, memory: Memory) -> None:
        self._owners, self._spellings = memory.recall("owners", lambda: _read(view))

    def __bool__(self) -> bool:
        return bool(self._owners)

    def of(self, account: str) -> str:
        return self._owners.get(account, account)

    def with_their_others(self, names: Scope) -> Scope:
        """All the accounts of these accounts' owners. A name may also be an owner's."""
        if names is None:
            return None
        owners = {self._owners.get(name) or self._spellings.get(_folded(name), name) for name in names}
        owners |= set(map(self.of, names))
        return {*(name for name in owners if self.of(name) in owners), *names} | {
            account for account, owner in self._owners.items() if owner in owners
        }

    def holdings(
        self, accounts: Iterable[tuple[str, Holding]], first: str
    ) -> Iterator[tuple[str, list[tuple[str, Holding]]]]:
        """In the order of the owners, from `first` on."""
        if not self:
            return ((account, [(account, holding)]) for account, holding in accounts)
        found: defaultdict[str, list[tuple[str, Holding]]] = defaultdict(list)
        for account, holding in accounts:
            found[self.of(account)].append((account, holding))
        return ((owner, found[owner]) for owner in sorted(found) if owner >= first)
