"""Picks the declared classes from HKEX's risk parameter files, and lets a day's later file replace its earlier one."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from exdate.application.recording.new_rows import ROWS_AN_EVENT, NewRows, SourcedEvent
from exdate.domain.inputs.kinds.risk_arrays import RiskClassesPublished
from exdate.domain.inputs.risk_file import RiskClass, RiskFile
from exdate.domain.market.series import contract_name
from exdate.domain.numbers import counted
from exdate.domain.problems import Place, Problem
from exdate.projections.books import inputs as recorded
from exdate.projections.tables.view import View

NOUN = RiskClassesPublished.noun


def risk_events(view: View, files: Sequence[RiskFile], new_rows: NewRows, notes: list[str]) -> Iterator[SourcedEvent]:
    """`view` has this load's contracts and actions in it. The counts and problems go to `new_rows`."""
    contracts = recorded.reference(view).known_contracts() if files else set()
    for _, of_day in groupby(sorted(files, key=lambda each: (each.date, _made(each))), lambda each: each.date):
        day = _Day(view, list(of_day), new_rows, notes)
        for file in day.files:
            new_rows.problems += (fault for contract, fault in file.faults.items() if contract in contracts)
            ours = {name: each for name, each in file.classes.items() if name in contracts}
            series = counted(sum(len(each.names) for each in ours.values()), "series")
            notes.append(
                f"{file.file}: took {series} in {len(ours):,} of its {len(file.classes):,} classes for {file.date}"
                + ("; the others are not declared" if len(ours) < len(file.classes) else "")
            )
            yield from ((event, file.file) for event in _events(day.take(file, ours)))


def _made(each: RiskFile | RiskClass) -> tuple[str, int]:
    return each.created, each.stage


class _Day:
    """One day's files in the order of their making, against what the ledger has for that day."""

    def __init__(self, view: View, files: list[RiskFile], new_rows: NewRows, notes: list[str]) -> None:
        self.view, self.files, self.new_rows, self.notes = view, files, new_rows, notes
        standing = recorded.dated(view, RiskClass, files[0].date)
        self._standing = {contract_name(row.code, row.product): row for row, _ in standing}
        self._taken_from: dict[str, RiskFile] = {}

    def take(self, file: RiskFile, classes: dict[str, RiskClass]) -> list[tuple[RiskClass, RiskClass | None]]:
        """Each class to record, with the one that it replaces."""
        # Futures and options may come in separate files, so a file withdraws classes of its own products alone.
        products = {each.product for each in file.classes.values()}
        withdrawn = {
            name: RiskClass(file.date, old.code, old.product, file.created, file.stage)
            for name, old in self._standing.items()
            if old.product in products and old.names and name not in file.classes and _made(file) > _made(old)
        }
        replacing = [row.identity for name, row in classes.items() if self._standing.get(name, row) != row]
        history = recorded.versions(self.view, RiskClass, replacing)
        kept, superseded = [], 0
        for name, row in (classes | withdrawn).items():
            old, other = self._standing.get(name), self._taken_from.get(name)
            if row == old:
                self.new_rows.repeated += 1
            elif other and _made(other) == _made(file):
                message = f"{other.file} was made at the same time and has other figures; load one of the two"
                self.new_rows.problems.append(Problem("rows_conflict", message, Place(file.file, 1)))
            elif (
                old
                and not self.new_rows.correction
                and (_made(row) < _made(old) or any(row == each.row for each in history.get(row.identity, ())))
            ):
                superseded += 1
            else:
                (self.new_rows.corrected if old else self.new_rows.new)[NOUN] += 1
                kept.append((row, old))
                self._standing[name], self._taken_from[name] = row, file
        if superseded:
            self.new_rows.repeated += superseded
            self.notes.append(
                f"{file.file}: passed over, since the ledger has a later file for {file.date}; "
                "to go back to this one, load it with --correction --reason TEXT"
            )
        if gone := sorted(name for name, row in withdrawn.items() if self._standing[name] is row):
            self.notes.append(f"{file.file}: lacks {', '.join(gone)}, so the earlier file's arrays are withdrawn")
        return kept


def _events(classes: list[tuple[RiskClass, RiskClass | None]]) -> Iterator[RiskClassesPublished]:
    start = series = 0
    for end, (row, _) in enumerate(classes, 1):
        series += len(row.names)
        if series >= ROWS_AN_EVENT or end == len(classes):
            part, start, series = classes[start:end], end, 0
            yield RiskClassesPublished(
                rows=tuple(new for new, _ in part),
                lines=tuple(new.lines[0] if new.lines else 1 for new, _ in part),
                replaced=tuple(old for _, old in part if old),
            )
