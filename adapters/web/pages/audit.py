"""From an amount or a position to its explanation, and the state of the chain."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from exdate.adapters.web.visit import Context, Table, Visit
from exdate.application.queries import parameters
from exdate.application.queries.catalogue import definition_of
from exdate.application.queries.console.accounts import note_unseen
from exdate.application.queries.console.points import recent_commits
from exdate.application.queries.console.replaced import later_postings
from exdate.application.queries.explain import Figure, Step, cash_explanations, position_lineages
from exdate.application.queries.parameters import checked, selection
from exdate.application.queries.rows import CashRow, EventRow
from exdate.domain.problems import Refused

T = TypeVar("T")

MOST_SHOWN = 20  # explanations on a page


class _Commit(NamedTuple):
    sequence: int
    time: str
    what: str
    reason: str | None


def explain(visit: Visit) -> Context:
    given = visit.parameters
    picked = selection("cash", ["kind"], {name: given.get(name) for name in ("account", "code", "kind")})
    date = checked("date", given.get("date"), parameters.day)
    sequence = checked("sequence", given.get("sequence"), parameters.count)
    note_unseen(visit.view, picked)
    found = if_any(lambda: cash_explanations(visit.view, picked, date, sequence, MOST_SHOWN))
    parts = []
    for n, each in enumerate(found, 1):
        visit.table(figures := Table(f"figures-{n}", "Its figures", Figure._fields, each.figures.__iter__))
        events = Table(
            f"events-{n}", "The events behind it", EventRow._fields, each.events.__iter__, definition_of("events").page
        )
        later = [each.row, *later_postings(visit.view, each.row)]
        since = Table(
            f"later-{n}",
            "This amount was changed later",
            CashRow._fields,
            later.__iter__,
            definition_of("cash").page,
            summed=["amount"],
        )
        parts.append((each, figures, visit.table(events), visit.table(since) if later[1:] else None))
    return {"parts": parts}


def lineage(visit: Visit) -> Context:
    picked = selection("positions", [], {name: visit.parameters.get(name) for name in ("account", "code")})
    note_unseen(visit.view, picked)
    found = if_any(lambda: position_lineages(visit.view, picked))

    def table(n: int, title: str, steps: list[Step]) -> Table:
        rows = [step._replace(sources="; ".join(map(_source, step.sources))) for step in steps]  # type: ignore[arg-type]
        shown = "date series what long short sequence source=sources?"
        return visit.table(Table(f"lineage-{n}", title, Step._fields, rows.__iter__, shown, sortable=False))

    tables = [table(n, f"{each.account}: {' → '.join(each.series)}", each.steps) for n, each in enumerate(found, 1)]
    return {"title": "Lineage", "tables": tables, "empty": "No such position had been held by this point in time."}


def chain(visit: Visit) -> Context:
    rows = [
        _Commit(
            sequence=each.sequence,
            time=each.time,
            what=f"close of {each.closed}" if each.closed else "load",
            reason=each.reason,
        )
        for each in recent_commits(visit.view)
    ]
    shown = "event=sequence time_(UTC)=time what reason?"
    return {
        "commits": visit.table(Table("commits", "The latest loads and closes", _Commit._fields, rows.__iter__, shown))
    }


def if_any(explained: Callable[[], list[T]]) -> list[T]:
    """No match is an empty page, since a link may lead to a point in time before the row."""
    try:
        return explained()
    except Refused as refused:
        if refused.problems[0].name != "nothing_to_explain":
            raise
        return []


def _source(figure: Figure) -> str:
    where = f"{figure.file}, line {figure.line}" if figure.line else figure.file
    return f"{figure.name}: {figure.value} ({where})"
