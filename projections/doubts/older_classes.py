"""HKEX's adjusted classes that are older than the ledger, so that no action of its own could fill them."""

import datetime as dt

from exdate.domain.events.doubts import AdjustedClassesSeen
from exdate.domain.inputs.contents import OptionReport
from exdate.projections.doubts.recorded import events_from
from exdate.projections.tables.view import View


def older_classes(view: View, report: OptionReport, day: dt.date) -> set[str]:
    """Those of the report that were listed by that day. A class never adds a month, so a later one is a new class."""
    return {
        code
        for _, seen in events_from(view, AdjustedClassesSeen, dt.date.min)
        for code, month in seen.last_months.items()
        if seen.date <= day
        and report.classes.get(code)
        and last_month(report, code) <= month
        and (code not in report.first_day or report.date <= seen.date)
    }


def last_month(report: OptionReport, code: str) -> str:
    return max(each.series.expiry for each in report.classes[code])
