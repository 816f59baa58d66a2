"""An old-to-new table against the adjustments that the ledger made."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from exdate.domain.inputs.rows import Sourced
from exdate.domain.inputs.statements import StatedTerms
from exdate.domain.problems import Place
from exdate.domain.reconciliation.breaks import UNEXPLAINED, Break
from exdate.domain.reconciliation.history import History, Moved, rounding


def terms_breaks(history: History, stated: Sequence[Sourced[StatedTerms]], tolerance: Decimal) -> Iterator[Break]:
    """The table covers each code and action in which one of its lines is found."""
    by_name: defaultdict[str, list[Moved]] = defaultdict(list)
    for move in history.moves:
        # A spin-off's table may name a series as it was before the temporary code.
        steps = history.moves_into(move.line.new_series, move.date)
        for name in {step.line.series for step in steps if step.action == move.action}:
            by_name[name].append(move)
    matched: set[Moved] = set()
    others = {None, *other_names(history, stated)}
    for row, place in stated:
        candidates = [move for move in by_name[row.series] if row.action in others or row.action == move.action]
        candidates = [move for move in candidates if row.to_code in (None, move.line.new_series.code)]
        if not candidates:
            yield Break.of((row.date, None, f"{row.series} new price"), None, row.new_price, UNEXPLAINED, place)
            continue
        move = min(
            reversed(candidates), key=lambda each: (abs(each.line.new_price - row.new_price), each.date != row.date)
        )
        matched.add(move)
        yield from _differences(history, move, row, place, tolerance)
    covered = {(move.action, move.line.series.contract) for move in matched}
    for move in history.moves:
        if move not in matched and (move.action, move.line.series.contract) in covered:
            key = (move.date, None, f"{move.line.series} new price")
            yield Break.of(key, move.line.new_price, None, UNEXPLAINED, Place(stated[0].place.file))


def other_names(history: History, stated: Sequence[Sourced[StatedTerms]]) -> list[str]:
    """An id is the ledger's own, so a statement may call the same action otherwise."""
    return sorted({row.action for row, _ in stated if row.action} - {move.action for move in history.moves})


def _differences(history: History, move: Moved, row: StatedTerms, place: Place, tolerance: Decimal) -> Iterator[Break]:
    ours = {"ratio": move.ratio, **move.line._asdict()}
    for column in ("ratio", "old_price", "new_price", "old_size", "new_size"):
        theirs = getattr(row, column)
        if theirs is not None and abs(theirs - ours[column]) > (0 if column == "ratio" else tolerance):
            if column == "new_size":
                finding = history.size_finding(move.line.new_series, move.date, ours[column], theirs)
            else:
                finding = rounding(ours[column], theirs)
            key = (move.date, None, f"{row.series} {column.replace('_', ' ')}")
            yield Break.of(key, ours[column], theirs, finding, place)
