"""Which codes there are, and how each stands."""

from collections.abc import Iterator
from typing import NamedTuple

from exdate.domain.market.series import code_of
from exdate.projections.books import inputs
from exdate.projections.books.market import code_at, market_at
from exdate.projections.tables.view import View


class CodeRow(NamedTuple):
    code: str
    product: str
    underlying: str
    role: str
    status: str
    action: str | None


def code_rows(view: View) -> Iterator[CodeRow]:
    """Those in use by the day shown."""
    reference, market = inputs.reference(view), market_at(view, series=())
    for contract in sorted(reference.known_contracts()):
        if found := code_at(market, reference, contract):
            code, product = contract.split()
            yield CodeRow(
                code=code,
                product=product,
                underlying=found.underlying,
                role=found.role,
                status=found.status,
                action=found.action,
            )


def is_known_code(view: View, code: str) -> bool:
    """Declared, or named by an action."""
    return code in map(code_of, inputs.reference(view).known_contracts())
