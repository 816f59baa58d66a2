"""What a recorded action will do, on the prices so far and those supposed."""

import datetime as dt
from decimal import Decimal
from typing import NamedTuple

from fastapi import HTTPException

from exdate.adapters.web.pages.action import needs_table
from exdate.adapters.web.requests import supposed_prices
from exdate.adapters.web.visit import Context, Table, Visit
from exdate.application.queries.console.actions import is_live_action
from exdate.application.queries.parameters import selection
from exdate.application.queries.preview import preview
from exdate.domain.actions.timeline import Step, steps_of
from exdate.domain.close.effects import TermsRow
from exdate.domain.inputs.contents import Inputs


class _Payment(NamedTuple):
    account: str
    series: str
    kind: str
    cash: Decimal | None  # None while a price is unknown
    value_date: dt.date | None
    basis: str


def previewed(visit: Visit, key: str) -> Context:
    if not is_live_action(visit.view, key):
        raise HTTPException(404, f"No action stands under the id {key} at this point in time.")
    accounts = selection("preview", [], {"account": visit.parameters.get("account")}).accounts
    view = visit.view.on(visit.view.closed_through or visit.view.as_of)
    effects = preview(view, Inputs(), supposed_prices(visit.parameters), accounts, recorded_id=key)
    payments = [
        _Payment(
            account=position.account,
            series=position.series,
            kind=each.kind,
            cash=each.amount,
            value_date=each.value_date,
            basis="indicative" if each.indicative else "final",
        )
        for position in effects.fates
        for each in position.payments
    ]
    terms = "date from=from_code to=to_code expiry right? ratio old_price new_price old_size new_size terms"
    tables = [
        Table(
            "steps",
            "After the close of",
            Step._fields,
            steps_of(effects.action, effects.calendar).__iter__,
            "date step",
            sortable=False,
        ),
        needs_table(effects.inputs),
        Table("terms", "Old to new", TermsRow._fields, effects.terms.__iter__, terms, "No series is adjusted."),
        Table("payments", "Payments", _Payment._fields, payments.__iter__, summed=["cash"]),
    ]
    return {"action": effects.action, "effects": effects, "tables": list(map(visit.table, tables))}
