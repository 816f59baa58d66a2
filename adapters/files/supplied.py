"""`--set COLUMN=VALUE`: a column that a file lacks."""

from collections.abc import Iterable, Mapping

from exdate.adapters.files.findings import quoted, suggestion
from exdate.adapters.files.objects import cell_of
from exdate.adapters.files.rows import Value
from exdate.adapters.tables.kinds import COLUMN_NAMES
from exdate.adapters.tables.vocabulary import word
from exdate.domain.inputs.table import BadValue
from exdate.domain.problems import BadParameter

Supplied = Mapping[str, Value]


def parse_set(texts: Iterable[str] | None) -> dict[str, str]:
    """The text of each `--set`."""
    pairs = []
    for text in texts or ():
        column, equals, value = text.partition("=")
        if not equals:
            raise BadParameter("set", f"{quoted(text)} has no value; write COLUMN=VALUE, such as date=2025-03-18")
        pairs.append((column, value))
    return supplied_cells(pairs)


def supplied_cells(pairs: Iterable[tuple[str, Value]]) -> dict[str, str]:
    """By our name of the column."""
    ours = {word(column): column for column in COLUMN_NAMES}
    cells: dict[str, str] = {}
    for name, value in pairs:
        column = ours.get(word(str(name)))
        if column is None:
            raise BadParameter("set", f"{quoted(str(name))} is not a column; {suggestion(str(name), COLUMN_NAMES)}")
        try:
            cell = cell_of(value).strip()
        except BadValue as fault:
            raise BadParameter("set", f"{column}: {fault}") from None
        if not cell:
            raise BadParameter("set", f"{column} has no value; give one")
        if column == "id":
            raise BadParameter("set", "rows cannot share one id; leave it out, since a file needs no ids")
        if cells.setdefault(column, cell) != cell:
            raise BadParameter("set", f"{column} is both {quoted(cells[column])} and {quoted(cell)}; give one")
    return cells
