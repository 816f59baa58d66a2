"""Tells what a load brings that is new from what the ledger already has."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

from exdate.application.recording.changed_rows import (
    AS_A_CORRECTION,
    advice,
    difference,
    lost_limit,
    named,
    says_less,
    unclear_share_trades,
)
from exdate.application.recording.restatement import Told
from exdate.domain.actions import Action
from exdate.domain.batches import batches
from exdate.domain.events.event import Event
from exdate.domain.events.inputs import ActionAmended, ActionAnnounced, TradesBooked, TradesCancelled
from exdate.domain.events.rows import event_of
from exdate.domain.inputs.contents import Table
from exdate.domain.inputs.kinds.charges import Charge
from exdate.domain.inputs.kinds.contracts import Contract
from exdate.domain.inputs.kinds.opening_positions import OpeningPosition
from exdate.domain.inputs.kinds.share_trades import ShareTrade
from exdate.domain.inputs.rows import Sourced, date_of
from exdate.domain.inputs.trades import Trades
from exdate.domain.market.reference import Reference
from exdate.domain.numbers import counted
from exdate.domain.problems import Place, Problem
from exdate.projections.books.inputs import Version, versions
from exdate.projections.books.trades import has_trades, trade_versions
from exdate.projections.tables.view import View

ROWS_AN_EVENT = 5_000
# Rows that move money, and whose key holds a name that may be the very slip.
KEYED_BY_A_NAME = (OpeningPosition, Charge)
OWN_IDS = (
    'if both count, give each its own id, as `id = ["date", "id"]` under [columns] in a mapping file does for ids that '
    "start again each day. If not, keep one of the two"
)

SourcedEvent = tuple[Event, str]  # with its file


class NewRows:
    """A plain load skips any row that the ledger has ever had, so that an old folder cannot undo a correction.

    A correction skips a row only if it is the same as the current one.
    """

    def __init__(self, correction: bool, restate: bool) -> None:
        self.correction, self.restate = correction, restate
        self.told: list[Told] = []  # to restate: the rows given, new or not, and every earlier version of them
        self._revived: list[str] = []
        self._unlimited: list[str] = []
        self._undone: defaultdict[str, list[str]] = defaultdict(list)  # by the file that had corrected them
        self._added: defaultdict[str, list[str]] = defaultdict(list)  # by a correction, by noun
        self._outdated_actions: list[tuple[str, Place]] = []
        self._doubled: defaultdict[str, list[tuple[str, Place]]] = defaultdict(list)  # within one file, by file
        self.problems: list[Problem] = []
        self.new: Counter[str] = Counter()  # by noun
        self.corrected: Counter[str] = Counter()
        self.repeated = 0
        self.outdated = 0  # repeats of rows that were since corrected or cancelled
        self._seen: dict[tuple[str, str], Sourced[Any]] = {}

    @property
    def warnings(self) -> Iterator[str]:
        for (key, place), *more in self._doubled.values():
            others = f", as {'is' if len(more) == 1 else 'are'} {counted(len(more), 'other')}" if more else ""
            yield f"{place}: this repeats the row {key} and is counted once{others}; if both count, give each an id"
        if self._revived:
            rows = counted(len(self._revived), "cancelled row")
            yield f"the files bring back {rows} ({named(self._revived)}); cancel again any that should stay out"
        if self._unlimited:
            yield (
                f"a blank takes away the position limit ({named(self._unlimited)}). "
                "If it should stay, fill it in and correct the contract again"
            )
        for file, keys in self._undone.items():
            yield (
                f"this puts {counted(len(keys), 'row')} ({named(keys)}) back as before the change from {file}. "
                "If that change should stay, load it again in the same way"
            )
        for noun, keys in self._added.items():
            yield (
                f"the correction adds {counted(len(keys), noun)} ({named(keys)}) and replaces none by that name. "
                "If a row with a mistyped account, series or name should go, cancel that one"
            )
        for action, place in self._outdated_actions:
            yield (
                f"{action} was amended or withdrawn after it had the terms in {place.file}, so those are passed over. "
                f"To go back to them, {AS_A_CORRECTION}, and with --restate if it was applied or withdrawn"
            )

    def tables(self, view: View, tables: Sequence[Table]) -> Iterator[SourcedEvent]:
        contracts = defaultdict(list)
        for table in tables:
            if table.rows and isinstance(table.rows[0], Contract):
                for row in table.rows:
                    contracts[row.identity].append(row)
        for file, rows, lines in tables:
            if not rows:
                continue
            kind = event_of(rows[0])
            history = versions(view, kind.row_type, {row.identity for row in rows})
            kept = []
            for row, line in zip(rows, lines, strict=True):
                place, earlier = Place(file, line), history.get(row.identity, ())
                dated = date_of(row) if kind.feeds_its_close else None
                if kind.row_type is Contract and self._is_known_more_fully(row, contracts[row.identity], earlier):
                    self.repeated += 1
                elif self._is_news(kind.noun, row.identity, Sourced(row, place), earlier, view.is_closed(dated)):
                    kept.append((row, line, _standing(earlier)))
            if self.correction and kind.row_type is ShareTrade:
                changed = {row: Place(file, line) for row, line, old in kept if old and isinstance(row, ShareTrade)}
                self.problems += unclear_share_trades(view, changed, rows)
            if self.correction and kind.row_type is Contract:
                self._unlimited += filter(None, (lost_limit(row, replaced) for row, _, replaced in kept))
            if self.correction and kind.row_type in KEYED_BY_A_NAME:
                for row in (row for row, _, replaced in kept if not replaced):
                    self._added[kind.noun].append(row.identity)
            for part in batches(kept, ROWS_AN_EVENT):
                new, numbers, replaced = zip(*part, strict=True)
                yield kind(rows=new, lines=numbers, replaced=tuple(filter(None, replaced))), file

    def _is_known_more_fully(self, row: Told, given: Sequence[Told], earlier: Sequence[Version]) -> bool:
        """A correction may mean its blanks, so the ledger's own row does not outweigh it."""
        others = given if self.correction else (*given, _standing(earlier))
        return any(says_less(row, other) for other in others)

    def actions(self, view: View, actions: Sequence[Sourced[Action]], reference: Reference) -> Iterator[SourcedEvent]:
        history = versions(view, Action, {action.id for action, _ in actions})
        for each in actions:
            earlier = history.get(each.row.id, ())
            if earlier and reference.actions[each.row.id].withdrawn_after is not None:
                earlier = [version._replace(standing=False) for version in earlier]
            # Only a restatement brings back an action that was withdrawn.
            revives = self.restate if earlier and not earlier[-1].standing else self.correction
            if self._is_first("action", each.row.id, each) and not self._is_repeat(each.row, earlier, revives):
                (self.corrected if earlier else self.new)["action"] += 1
                yield (ActionAmended if earlier else ActionAnnounced)(terms=each.row), each.place.file
            elif earlier and each.row != _standing(earlier) and not revives:
                self._outdated_actions.append((each.row.id, each.place))

    def trades(self, view: View, days: Sequence[Trades]) -> Iterator[SourcedEvent]:
        ids = set(chain.from_iterable(trades.ids for trades in days))
        history = trade_versions(view, ids) if has_trades(view) else {}
        # Nearly every trade is new and alone in its id, and those need no look one by one.
        doubtful = set(history)
        if len(ids) < sum(len(trades.ids) for trades in days):
            counts = Counter(chain.from_iterable(trades.ids for trades in days))
            doubtful.update(key for key, count in counts.items() if count > 1)
        del ids
        for whole in days:
            closed = view.is_closed(whole.date)
            for trades in whole.chunks(ROWS_AN_EVENT):
                if closed or (doubtful and not doubtful.isdisjoint(trades.ids)):
                    trades = trades.only(n for n in range(len(trades.ids)) if self._books(trades, n, history, closed))
                    if replaced := [old for key in trades.ids if (old := _standing(history.get(key, ())))]:
                        yield TradesCancelled(trades=replaced), trades.file
                else:
                    self.new["trade"] += len(trades.ids)
                if trades.ids:
                    yield TradesBooked.of(trades), trades.file

    def _books(self, trades: Trades, n: int, history: dict[str, list[Version]], closed: bool) -> bool:
        trade = trades.trade(n)
        return self._is_news("trade", trade.id, Sourced(trade, trades.place(n)), history.get(trade.id, ()), closed)

    def _is_news(self, noun: str, key: str, each: Sourced[Any], earlier: Sequence[Version], closed: bool) -> bool:
        row, place = each
        if not self._is_first(noun, key, each) or self._is_repeat(row, earlier, self.correction):
            return False
        if earlier and not self.correction:
            column, how = difference(earlier[-1].row, row)
            message = f"{noun} {key} is known from {earlier[-1].place} with {how}; "
            self.problems.append(Problem("row_differs", message + advice(noun, earlier[-1], row), place.at(column)))
        elif closed and not self.correction:
            message = f"{noun} {key} is dated {row.date}, which is closed; {AS_A_CORRECTION}"
            self.problems.append(Problem("day_closed", message, place.at("date")))
        else:
            (self.corrected if earlier else self.new)[noun] += 1
            return True
        return False

    def _is_first(self, noun: str, key: str, each: Sourced[Any]) -> bool:
        """In this load."""
        first = self._seen.setdefault((noun, key), each)
        if first is each:
            return True
        if first.row == each.row:
            self.repeated += 1
            if first.place.file == each.place.file and hasattr(each.row, "id"):
                self._doubled[each.place.file].append((key, each.place))
        else:
            column, how = difference(first.row, each.row)
            advice = OWN_IDS if hasattr(each.row, "_fields") and hasattr(each.row, "id") else "keep one of the two"
            message = f"{noun} {key} is also in {first.place} with {how}; {advice}"
            self.problems.append(Problem("rows_conflict", message, each.place.at(column)))
        return False

    def _is_repeat(self, row: Told, earlier: Sequence[Version], revives: bool) -> bool:
        """`revives` lets a row come back that was since corrected or cancelled."""
        if self.restate:
            self.told += (row, *(version.row for version in earlier))
        if row == _standing(earlier):
            self.repeated += 1
            return True
        if not any(row == version.row for version in earlier):
            return False
        key, latest = row.id if isinstance(row, Action) else row.identity, earlier[-1]
        if revives:
            (self._undone[latest.place.file] if latest.standing else self._revived).append(key)
        else:
            self.outdated += 1
        return not revives


def _standing(earlier: Sequence[Version]) -> Told | None:
    return earlier[-1].row if earlier and earlier[-1].standing else None
