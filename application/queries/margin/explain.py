"""Picks the groups whose margin is explained."""

from itertools import islice

from exdate.application.queries import parameters
from exdate.application.queries.margin.open_days import OpenDays
from exdate.application.queries.margin.open_trades import note_open_trades
from exdate.domain.problems import Refused
from exdate.projections.margin.explanation import (
    MarginExplanation,
    PositionRisk,
    ProductMargin,
    ScenarioLoss,
    explanations,
)
from exdate.projections.margin.held import closed_source
from exdate.projections.tables.view import View

__all__ = ["MarginExplanation", "PositionRisk", "ProductMargin", "ScenarioLoss", "margin_explanations"]

MOST_EXPLAINED = 200


def margin_explanations(view: View, **query: object) -> list[MarginExplanation]:
    """It takes the margin report's options. In a what-if, the margin is that after the trades."""
    selection = parameters.selection("margin", ("live", "what_if", "entitlement"), query)
    if selection.live or selection.what_if:
        source = OpenDays(view, parameters.checked("as_of", query.get("as_of")), selection.what_if).source()
    else:
        source = closed_source(view)
        note_open_trades(view, selection.accounts)
    found = list(islice(explanations(source, selection), MOST_EXPLAINED + 1))
    if not found:
        message = "; ".join(("no margin row matches", *(view.notes or ["`exdate margin` lists them"])))
        raise Refused.because("nothing_to_explain", message)
    if len(found) > MOST_EXPLAINED:
        message = f"more than {MOST_EXPLAINED} margin rows match; narrow them with --account or --code"
        raise Refused.because("too_many", message)
    return found
