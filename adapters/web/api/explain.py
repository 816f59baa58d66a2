"""From cash, a position or margin back to its sources."""

from fastapi import Response

from exdate.adapters.web.api.reports import query_of
from exdate.adapters.web.api.routes import Question, Routes, Rows, answer
from exdate.adapters.web.requests import POINT, report_parameters
from exdate.application.queries import parameters
from exdate.application.queries.explain import cash_explanations, position_lineages
from exdate.application.queries.margin.explain import margin_explanations
from exdate.application.queries.parameters import checked, selection
from exdate.application.queries.reports import day_to_view


def add_to(routes: Routes) -> None:
    routes.get("explain/cash", cash, Rows, [*POINT, "account", "code", "kind", "date", "sequence"])
    routes.get("explain/position", position, Rows, [*POINT, "account", "code"])
    for add in (routes.get, routes.what_if):
        add("explain/margin", margin, Rows, [*POINT, *report_parameters("margin")])


def cash(question: Question) -> Response:
    """The formula, figures and events of each cash row that matches."""
    picked = selection("cash", ["kind"], question.picked("account", "code", "kind"))
    date = checked("date", question.parameters.get("date"), parameters.day)
    sequence = checked("sequence", question.parameters.get("sequence"), parameters.count)
    with question.view() as view:
        return answer(view, rows=cash_explanations(view, picked, date, sequence))


def position(question: Question) -> Response:
    """The life of each position that has ever been in the code."""
    picked = selection("positions", [], question.picked("account", "code"))
    with question.view() as view:
        return answer(view, rows=position_lineages(view, picked))


def margin(question: Question) -> Response:
    """The positions, scenarios, charges and sources behind each row of the margin report."""
    query = query_of("margin", question)
    with question.ledger.view(day_to_view(query), question.parameters.get("known_at")) as view:
        found = margin_explanations(view, **query)
        return answer(view, rows=found, as_of=found[0].row.date)
