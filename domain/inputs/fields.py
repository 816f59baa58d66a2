"""A row or an action's terms as named texts, for telling two versions apart."""

from collections.abc import Mapping
from decimal import Decimal

from exdate.domain.actions import Action
from exdate.domain.inputs.rows import Row
from exdate.domain.inputs.trades import Trade

LONGEST_LIST = 16  # a risk array is shown, and the columns of a risk file are not


def fields_of(told: Row | Action) -> dict[str, str]:
    """Under the names that its file has. A field without a value is blank."""
    values: dict[str, object]
    if isinstance(told, Action):
        values = told.model_dump(mode="json", exclude={"futures", "options"})
        for name, legs in (("futures", told.futures), ("options", told.options)):
            paths = (" → ".join(leg.codes) + (f" (fee tier {leg.fee_tier})" if leg.fee_tier else "") for leg in legs)
            values[name] = ", ".join(paths)
    elif isinstance(told, Trade):
        values = {"id": told.id, "date": told.date, "account": told.account, "series": told.series}
        values |= {"side": "buy" if told.quantity > 0 else "sell", "quantity": abs(told.quantity)}
        values |= {"price": told.price, "open_close": "close" if told.closing else None}
    else:
        values = {name: getattr(told, name) for name in told._fields}
    return {name: as_text(value) for name, value in values.items()}


def as_text(value: object) -> str:
    match value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case Decimal():
            return f"{value:f}"
        case Mapping():
            return as_text([f"{key} {as_text(each)}" for key, each in value.items()])
        case list() | tuple():
            return " ".join(map(as_text, value)) if len(value) <= LONGEST_LIST else f"{len(value):,} values"
    return str(value)


def differing(old: Mapping[str, str], new: Mapping[str, str]) -> list[str]:
    """The names of the fields that two versions do not share."""
    return [name for name in {**old, **new} if old.get(name, "") != new.get(name, "")]
