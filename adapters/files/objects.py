"""Rows that a program gives in place of a file. They are written out as cells, and so pass a file's checks."""

import datetime as dt
import hashlib
import json
import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields, is_dataclass
from decimal import Decimal
from functools import partial
from numbers import Integral
from typing import NamedTuple

from exdate.adapters.files import limits
from exdate.adapters.files.findings import Findings
from exdate.adapters.files.paths import File
from exdate.adapters.files.rows import InputRow, Source
from exdate.adapters.files.toml_files import printable
from exdate.adapters.tables.formats.grid import ROWS_A_BLOCK, Block, Grid
from exdate.domain.batches import batches
from exdate.domain.inputs.table import BadValue
from exdate.domain.problems import Place, Problem

IN_MEMORY = "rows in memory"


class Objects(NamedTuple):
    """The rows of one argument. A row's line is its position there, from 1."""

    name: str
    rows: Iterable[object]


class ObjectTable(NamedTuple):
    kind: str | None  # None for dicts, whose keys tell it
    grid: Grid
    digest: str


def parted(sources: Iterable[Source]) -> tuple[list[File], list[Objects]]:
    """The paths, and the rows. Rows given one by one count as one list."""
    paths: list[File] = []
    single: list[object] = []
    lists: list[Objects] = []
    for position, source in enumerate(sources, 1):
        if isinstance(source, str | os.PathLike):
            paths.append(source)
        elif (
            isinstance(source, Iterable) and not isinstance(source, Mapping | bytes) and not hasattr(source, "_fields")
        ):
            lists.append(Objects(f"{IN_MEMORY} [argument {position}]", source))
        else:
            single.append(source)
    if single:
        lists.append(Objects(IN_MEMORY, single))
    return paths, [lists[0]._replace(name=IN_MEMORY)] if len(lists) == 1 else lists


def cell_of(value: object) -> str:
    match value:
        case None:
            return ""
        case str():
            return value if value.isascii() else _whole(value)
        case float():
            raise BadValue(f"{value!r} is a float, which is not exact; give a Decimal, an int or text", name="float")
        case Decimal():
            return f"{value:f}" if abs(value.adjusted()) < limits.CELL_CHARACTERS else str(value)
        case Integral() if not isinstance(value, bool):
            return cell_of(Decimal(int(value)))
        case dt.date() | dt.time():
            return value.isoformat()
    raise BadValue(f"a {type(value).__name__} cannot be read; give text, a Decimal, an int or a date")


def _whole(text: str) -> str:
    """Half a surrogate pair cannot be stored. Its replacement is refused as a lost character."""
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def tables_of(objects: Objects, findings: Findings) -> Iterator[ObjectTable]:
    """One table for each type of row, and for each set of keys."""
    tables: dict[tuple[str | None, tuple[str, ...]], list[tuple[int, list[str]]]] = defaultdict(list)
    for line, row in enumerate(objects.rows, 1):
        place = Place(objects.name, line)
        if isinstance(row, InputRow):
            kind, values = row.table, dict(vars(row))
        elif isinstance(row, Mapping):
            kind, values = None, {str(key): value for key, value in row.items()}
        elif is_dataclass(row):
            kind, values = None, {each.name: getattr(row, each.name) for each in fields(row)}
        elif isinstance(row, tuple) and hasattr(row, "_fields"):
            kind, values = None, dict(zip(row._fields, row, strict=True))
        else:
            cause = f"a {type(row).__name__} is not a row; give rows such as exdate.Trade, or dicts by column"
            findings.refuse([Problem("bad_row", cause, place)], breaks=True)
            continue
        cells = []
        for column, value in values.items():
            try:
                cells.append(cell_of(value))
            except BadValue as fault:
                findings.refuse_row(fault, place.at(printable(column)), breaks=True)
        if len(cells) == len(values):
            tables[kind, tuple(values)].append((line, cells))
    for (kind, header), rows in tables.items():
        digest = hashlib.sha256(json.dumps([header, rows]).encode()).hexdigest()
        yield ObjectTable(kind, Grid(objects.name, partial(_blocks, header, rows), ","), digest)


def _blocks(header: tuple[str, ...], rows: list[tuple[int, list[str]]]) -> Iterator[Block]:
    yield Block.of([0], [header])
    for part in batches(rows, ROWS_A_BLOCK):
        yield Block.of([line for line, _ in part], [cells for _, cells in part])
