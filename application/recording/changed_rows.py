"""What to tell a user whose row differs from a known one, or may have been meant to replace one."""

from collections.abc import Iterator, Mapping, Sequence

from exdate.application.recording.restatement import Told
from exdate.domain.actions import Action
from exdate.domain.inputs.kinds.contracts import Contract
from exdate.domain.inputs.kinds.share_trades import ShareTrade
from exdate.domain.inputs.rows import Row
from exdate.domain.inputs.trades import Trade
from exdate.domain.problems import Place, Problem
from exdate.projections.books.inputs import Version, versions
from exdate.projections.tables.view import View

AS_A_CORRECTION = "load it with --correction --reason TEXT"


def advice(noun: str, known: Version, given: Row) -> str:
    """A correction replaces the known row, so it is not advised where the id seems to be used for a second one."""
    differs = {name for name, value in _columns(known.row).items() if value != _columns(given).get(name)}
    if isinstance(given, ShareTrade):
        return f"put all the trades of that time in one file, the known ones first, and {AS_A_CORRECTION}"
    # A slip is in one cell. A row that differs in several may as well be another one.
    another = "date" in differs or len(differs - {"note"}) > 1
    if known.standing and "id" in given._fields and another:
        return (
            f'if this is another {noun}, give it an id of its own, as `id = ["date", "id"]` under [columns] in a '
            "mapping file does for ids that start again each day. If the known one is wrong, cancel it first"
        )
    return f"to change it, {AS_A_CORRECTION}"


def says_less(row: Told | None, other: Told | None) -> bool:
    """A contract that only leaves the other's limit or tier blank, as one drafted from a circular may."""
    if not (isinstance(row, Contract) and isinstance(other, Contract)) or row == other:
        return False
    blanks = {name: getattr(other, name) for name in ("position_limit", "fee_tier") if getattr(row, name) is None}
    return row._replace(**blanks) == other


def lost_limit(row: Told, replaced: Told | None) -> str | None:
    if isinstance(row, Contract) and isinstance(replaced, Contract) and not row.position_limit:
        return f"{replaced.position_limit} of {row.identity}" if replaced.position_limit else None
    return None


def difference(known: Told, given: Told) -> tuple[str, str]:
    """The first column in which two rows differ, and how."""
    before, after = _columns(known), _columns(given)
    column = next(name for name in before if before[name] != after.get(name))
    was, now = ("blank" if value is None else value for value in (before[column], after.get(column)))
    return column, f"{column} {was}, not {now}"


def unclear_share_trades(view: View, changed: Mapping[ShareTrade, Place], given: Sequence[Row]) -> Iterator[Problem]:
    """Trades of one time are told apart by their order, so a file with only some of them may replace the wrong one."""
    counts = {(row.date, row.time, row.stock): row.ordinal for row in given if isinstance(row, ShareTrade)}
    after = {row._replace(ordinal=counts[row.date, row.time, row.stock] + 1).identity: row for row in changed}
    for key, history in versions(view, ShareTrade, after.keys()).items():
        if history[-1].standing:
            row = after[key]
            message = (
                f"the ledger has more trades of {row.stock} at {row.time} on {row.date} than this file, so it cannot "
                "tell which one is meant; give all the trades of that time, in their order"
            )
            yield Problem("row_unclear", message, changed[row].at("time"))


def named(keys: Sequence[str]) -> str:
    return ", ".join(keys[:5]) + (", ..." if len(keys) > 5 else "")


def _columns(row: Told) -> dict[str, object]:
    if isinstance(row, Trade):
        said = {"side": "buy" if row.quantity > 0 else "sell", "open_close": "close" if row.closing else "open"}
        return {**said, **row._asdict(), "quantity": abs(row.quantity)}
    return dict(row) if isinstance(row, Action) else {name: getattr(row, name) for name in row._fields}
