"""Picks what to explain, and refuses a question that is too wide or that matches nothing."""

import datetime as dt
from itertools import islice

from sqlalchemy import select

from exdate.domain.problems import Refused
from exdate.projections.books.holdings import holders
from exdate.projections.explain.cash import CashExplanation, explain_cash, matching_rows
from exdate.projections.explain.figures import Figure
from exdate.projections.explain.lineage import Lineage, Step, lineages
from exdate.projections.reports.selection import Selection
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import View, within

__all__ = ["CashExplanation", "Figure", "Lineage", "Step", "cash_explanations", "position_lineages"]

MOST_EXPLAINED = 500


def cash_explanations(
    view: View, selection: Selection, date: dt.date | None, sequence: int | None, most: int = MOST_EXPLAINED
) -> list[CashExplanation]:
    rows = list(islice(matching_rows(view, selection, date, sequence), most + 1))
    _check_count(len(rows), most, "cash row", "cash", "--account, --code, --date or --kind")
    return [explain_cash(view, row) for row in rows]


def position_lineages(view: View, selection: Selection) -> list[Lineage]:
    accounts = selection.accounts
    if accounts is None:
        series = select(t.entries.c.series).distinct().where(*within(t.entries.c.code, selection.codes))
        accounts = sorted(holders(view, list(view.connection.scalars(series))))
    found = list(
        islice((each for name in accounts for each in lineages(view, name, selection.code)), MOST_EXPLAINED + 1)
    )
    _check_count(len(found), MOST_EXPLAINED, "position", "positions", "--account or --code")
    return found


def _check_count(count: int, most: int, noun: str, report: str, options: str) -> None:
    if not count:
        raise Refused.because("nothing_to_explain", f"no {noun} matches; `exdate {report}` lists them")
    if count > most:
        raise Refused.because("too_many", f"more than {most} {noun}s match; narrow them with {options}")
