"""Pairs each term of a recorded action with what a circular says of it. None is passed over in silence."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction

from exdate.domain.actions import Action
from exdate.domain.actions.drafts import DraftAction, Stated
from exdate.domain.actions.takeover import Takeover
from exdate.domain.market.calendar import Calendar
from exdate.domain.market.state import ActionState

EXCHANGE = ("old_shares", "new_shares", "entitlement_ratio")

Pair = tuple[str, object, Stated]  # the term, the ledger's value, and the circular's, which has none if it cannot tell


def not_given(ours: object) -> Stated:
    shown = "it" if isinstance(ours, tuple) else str(ours).lower()
    return Stated(None, "", f"the ledger has {shown} and this circular does not, so it must rest on another notice")


def terms_of(draft: DraftAction, action: Action, progress: ActionState | None, calendar: Calendar) -> Iterator[Pair]:
    fields = type(action).model_fields
    own = [name for name in action.file_terms() if getattr(action, name) != fields[name].default]
    terms = {name: stated for name, stated in draft.terms.items() if name in fields}
    if draft.value("kind") == action.kind:
        terms |= {
            name: draft.ruled_out.get(name) or not_given(getattr(action, name)) for name in own if name not in terms
        }
    # The same exchange may be put as 10 for 20, as 1 for 2, or as an entitlement ratio.
    theirs, ours = {name: each.value for name, each in terms.items()}, dict(action)
    cash_unclear = theirs.get("cash", 0) is None
    if _exchange(theirs) and _exchange(theirs) == _exchange(ours) and (cash_unclear or _cash(theirs) == _cash(ours)):
        yield "exchange", "the same", Stated("the same")
        terms = {name: each for name, each in terms.items() if name not in EXCHANGE}
        if _cash(theirs):
            del terms["cash"]
    if isinstance(action, Takeover) and theirs.get("last_trading_date"):
        ours["last_trading_date"] = action.first_day(calendar)  # the eve, if it is left out
    yield from ((name, ours[name], each) for name, each in terms.items() if name not in ("company", "ratio"))
    yield from _ratio(draft, action, progress)


def _ratio(draft: DraftAction, action: Action, progress: ActionState | None) -> Iterator[Pair]:
    printed, applied = draft.terms.get("ratio"), progress.ratio if progress else None
    if action.ratio and action.takes_ratio:
        computed = progress.computed_ratio if progress else None
        unfloored = computed and action.floored(computed)[0] == computed
        worked = Stated(computed, "its formula on the ledger's prices") if unfloored else None
        stated = printed or draft.checked_ratio or draft.ruled_out.get("ratio") or worked
        yield "ratio", action.ratio, stated or not_given(action.ratio)
    elif printed:
        yield "ratio", applied, printed if applied else Stated(None, "", "the ledger has not worked it out yet")


def other_legs(draft: DraftAction, action: Action) -> Iterator[Pair]:
    products = {leg.product for leg in draft.legs}
    for product, leg in action.legs if None not in products else ():
        if product not in products:
            yield f"{product}s {leg.codes[0]} leg", None, Stated(None, "", f"this circular is not on {product}s")


def _cash(terms: Mapping[str, object]) -> Fraction:
    """A merger's, for one old share."""
    cash, old = terms.get("cash"), terms.get("old_shares")
    return Fraction(cash) / Fraction(old) if isinstance(cash, Decimal) and isinstance(old, Decimal) else Fraction(0)


def _exchange(terms: Mapping[str, object]) -> Fraction | None:
    old, new, ratio = (terms.get(name) for name in EXCHANGE)
    if isinstance(old, Decimal) and isinstance(new, Decimal) and old:
        return Fraction(new) / Fraction(old)
    return Fraction(ratio) if isinstance(ratio, Decimal) else None
