"""Takes the declared classes of HKEX's daily reports into a load.

A class that is new for its day is recorded whole. One that meets other figures for that day goes row by row, as a
table of prices would.
"""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import groupby

from exdate.application.recording.changed_rows import AS_A_CORRECTION
from exdate.application.recording.commit import InputCommit
from exdate.application.recording.new_rows import ROWS_AN_EVENT, NewRows
from exdate.domain.events.option_reports import OptionClassesPriced
from exdate.domain.inputs.contents import OptionReport, Table
from exdate.domain.inputs.kinds.settlement_prices import SettlementPrice, SettlementPricesPublished
from exdate.domain.inputs.kinds.volatilities import VolatilitiesPublished, Volatility
from exdate.domain.inputs.reported import ReportedClass, Strikes, have_the_same_figures
from exdate.domain.market.series import contract_name
from exdate.domain.problems import Place, Problem
from exdate.projections.books import inputs as recorded
from exdate.projections.books.inputs.reported import codes_with_rows, recorded_classes

CLASSES_NAMED = 12


class ReportLoading:
    """The commit has this load's contracts, actions and tables in it already."""

    def __init__(self, commit: InputCommit, new_rows: NewRows, notes: list[str]) -> None:
        self._commit, self._new_rows, self._notes = commit, new_rows, notes
        self._reference = recorded.reference(commit.writer.view())
        self._calendar, self._contracts = self._reference.calendar(), self._reference.known_contracts()

    def record(self, reports: Sequence[OptionReport]) -> None:
        for day, of_day in groupby(sorted(reports, key=lambda each: each.date), lambda each: each.date):
            self._record_day(day, [(report, self._declared(report)) for report in of_day])

    def _declared(self, report: OptionReport) -> list[ReportedClass]:
        ours = [each for code, each in report.classes.items() if contract_name(code, "option") in self._contracts]
        skipped = len(report.classes) - len(ours)
        taken = ", ".join(each.code for each in ours) if len(ours) <= CLASSES_NAMED else f"{len(ours):,} classes"
        left = f"skipped {skipped:,} {'class' if skipped == 1 else 'classes'} not declared"
        self._notes.append(f"{report.file}: took {taken or 'no class'}; {left}")
        return [each for each in ours if each]

    def _record_day(self, day: dt.date, reports: list[tuple[OptionReport, list[ReportedClass]]]) -> None:
        view = self._commit.writer.view()
        known = {code: each.parts for code, each in recorded_classes(view, day).items()}
        by_row = codes_with_rows(view, day) | _differing(known, [each for _, ours in reports for each in ours])
        for report, ours in reports:
            new: dict[str, tuple[Strikes, ...]] = {}
            for each in (each for each in ours if each.code not in by_row):
                if each.code in known:
                    self._new_rows.repeated += len(each) + _quoted(known[each.code])
                else:
                    new[each.code] = known[each.code] = each.priced()
                if self._new_rows.restate:  # any one row tells which code and day it fed
                    first = next(iter(each))
                    self._new_rows.told.append(SettlementPrice(day, first.series, first.settlement_price))
            if new and view.is_closed(day) and not self._new_rows.correction:
                message = f"the report is of {day}, which is closed; {AS_A_CORRECTION}"
                self._new_rows.problems.append(Problem("day_closed", message, Place(report.file, column="date")))
            else:
                self._record_whole(report, new, view.is_closed(day))
            tables = _as_tables(report, [each for each in ours if each.code in by_row])
            self._commit.record(self._new_rows.tables(view, tables))

    def _record_whole(self, report: OptionReport, classes: dict[str, tuple[Strikes, ...]], closed: bool) -> None:
        for some in _in_batches(classes):
            event = OptionClassesPriced(date=report.date, classes=some)
            wanted = (code for code, parts in some.items() if closed or self._may_not_be_listed(code, parts, event))
            self._commit.record([(event, report.file)], kept=event.outline(wanted))
            for parts in some.values():
                self._new_rows.new[SettlementPricesPublished.noun] += sum(len(part.lines) for part in parts)
                if quoted := _quoted(parts):
                    self._new_rows.new[VolatilitiesPublished.noun] += quoted

    def _may_not_be_listed(self, code: str, parts: Sequence[Strikes], event: OptionClassesPriced) -> bool:
        """A standard code that no action touches lists every series that has not expired, so it needs no forecast."""
        declared = self._reference.contract(contract_name(code, "option"))
        if declared is None or declared.standard_code or code in self._touched_by_actions:
            return True
        yesterday = event.date - dt.timedelta(days=1)
        return any(self._calendar.expires_by(expiry, yesterday) for expiry in {part.expiry for part in parts})

    @cached_property
    def _touched_by_actions(self) -> frozenset[str]:
        return self._reference.family(each.terms.underlying for each in self._reference.actions.values())


def _differing(known: Mapping[str, Sequence[Strikes]], classes: Sequence[ReportedClass]) -> set[str]:
    """The codes for which the day would have two sets of figures, or one series twice."""
    first, found = dict(known), set()
    for each in classes:
        parts = each.priced()
        if not have_the_same_figures(first.setdefault(each.code, parts), parts) or _repeats_a_series(parts):
            found.add(each.code)
    return found


def _repeats_a_series(parts: Sequence[Strikes]) -> bool:
    strikes: defaultdict[tuple[str, str], list[str]] = defaultdict(list)
    for part in parts:
        strikes[part.expiry, part.right] += part.strikes.split()
    return any(len(set(each)) < len(each) for each in strikes.values())


def _quoted(parts: Sequence[Strikes]) -> int:
    """How many of the series have a volatility."""
    percents = " ".join(part.volatilities for part in parts).split()
    return len(percents) - percents.count("0")


def _in_batches(classes: dict[str, tuple[Strikes, ...]]) -> Iterator[dict[str, tuple[Strikes, ...]]]:
    batch, series = {}, 0
    for code, parts in classes.items():
        batch[code] = parts
        series += sum(len(part.lines) for part in parts)
        if series >= ROWS_AN_EVENT:
            yield batch
            batch, series = {}, 0
    if batch:
        yield batch


def _as_tables(report: OptionReport, classes: Sequence[ReportedClass]) -> list[Table]:
    listed = [series for each in classes for series in each]
    quoted = [series for series in listed if series.volatility]
    prices = [SettlementPrice(report.date, each.series, each.settlement_price) for each in listed]
    volatilities = [Volatility(report.date, each.series, each.volatility) for each in quoted]
    return [
        Table(report.file, prices, [each.line for each in listed]),
        Table(report.file, volatilities, [each.line for each in quoted]),
    ]
