"""The mapping file: how somebody else's tables name and write what ours hold."""

import codecs
import json
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, get_args

from exdate.adapters.files.findings import quoted, suggestion
from exdate.adapters.files.toml_files import Document, KeyPath
from exdate.adapters.tables.cells.dates import DateOrder
from exdate.adapters.tables.cells.notation import DecimalMark
from exdate.adapters.tables.kinds import COLUMN_NAMES, KIND_NAMES
from exdate.adapters.tables.vocabulary import KNOWN_WORDS, word
from exdate.domain.problems import Problem, Refused

_SETTINGS: dict[str, Collection[str]] = {
    "kind": KIND_NAMES,
    "date_order": get_args(DateOrder),
    "decimal_mark": get_args(DecimalMark),
    "sign": ("normal", "reversed"),
    "quantities": ("signed",),
    "hidden_rows": ("read", "leave_out"),
    "struck_rows": ("read", "leave_out"),
}
MAPPING_KEYS = (
    *_SETTINGS,
    "encoding",
    "ignore",
    "sheets",
    "columns",
    "accounts",
    "values",
    "constants",
    "keep",
    "leave_out",
)


@dataclass(frozen=True)
class Mapping:
    kind: str | None = None
    date_order: DateOrder | None = None
    decimal_mark: DecimalMark | None = None
    sign: str = "normal"
    quantities: str | None = None
    hidden_rows: str | None = None
    struck_rows: str | None = None
    sheets: list[str] = field(default_factory=list)  # the only ones to read, hidden or not
    encoding: str | None = None
    ignore: list[str] = field(default_factory=list)  # their headers
    columns: dict[str, str] = field(default_factory=dict)  # our column: their header
    id_parts: list[str] = field(default_factory=list)  # their headers
    keep: dict[str, list[str]] = field(default_factory=dict)  # by their header, the values of the rows to read
    leave_out: dict[str, list[str]] = field(default_factory=dict)
    values: dict[str, dict[str, str]] = field(default_factory=dict)  # by our column, their value: ours
    constants: dict[str, str] = field(default_factory=dict)  # for columns that a table lacks
    supplied: dict[str, str] = field(default_factory=dict)  # the constants that came from --set
    defaults: dict[str, str] = field(default_factory=dict)  # the reader's own, for optional columns
    document: Document | None = None

    @property
    def known_words(self) -> frozenset[str]:
        return KNOWN_WORDS.union(map(word, self.columns.values()))

    @property
    def named_headers(self) -> list[tuple[KeyPath, str]]:
        """Those that some table must have, each with its key."""
        named: list[tuple[KeyPath, str]] = [(("columns", ours), theirs) for ours, theirs in self.columns.items()]
        named += [(("columns", "id"), part) for part in self.id_parts]
        return named + [((key, title), title) for key in ("keep", "leave_out") for title in getattr(self, key)]

    @property
    def headers(self) -> set[str]:
        """The word of each header that it speaks of."""
        return {word(header) for header in (*self.ignore, *(header for _, header in self.named_headers))}


def to_read(ours: str, theirs: str | Sequence[str]) -> str:
    """The lines of a mapping file, for a message."""
    return f"{ours} = {_toml(theirs)} under [columns]"


def to_ignore(header: str) -> str:
    return f"ignore = {_toml([header])}"


def to_choose_sheet(name: str) -> str:
    return f"sheets = {_toml([name])}"


def to_list(table: str, header: str, cells: Sequence[str]) -> str:
    return f"{header if re.fullmatch(r'[A-Za-z0-9_-]+', header) else _toml(header)} = {_toml(cells)} under [{table}]"


def _toml(value: str | Sequence[str]) -> str:
    if not isinstance(value, str):
        return f"[{', '.join(map(_toml, value))}]"
    text = " ".join(value[:200].split())
    return json.dumps(text, ensure_ascii=not text.isprintable())


def read_mapping(document: Document) -> Mapping:
    problems = [Problem("bad_mapping", cause, document.place(path)) for path, cause in _faults(document.content)]
    if problems:
        raise Refused(problems)
    content = dict(document.content)
    values = {column: _texts(table) for column, table in content.pop("values", {}).items()}
    values["account"] = values.get("account", {}) | _texts(content.pop("accounts", {}))
    columns = dict(content.pop("columns", {}))
    id_parts = _listed(columns.pop("id")) if isinstance(columns.get("id"), list) else []
    for key in ("keep", "leave_out"):
        content[key] = {header: _listed(cells) for header, cells in content.get(key, {}).items()}
    content["constants"] = _texts(content.get("constants", {}))
    return Mapping(**content, columns=_texts(columns), id_parts=id_parts, values=values, document=document)


def _listed(value: object) -> list[str]:
    return [str(each).strip() for each in (value if isinstance(value, list) else [value])]


def _texts(table: dict[str, object]) -> dict[str, str]:
    return {key.strip(): str(value).strip() for key, value in table.items()}


def _faults(content: dict[str, Any]) -> Iterator[tuple[KeyPath, str]]:
    for key, value in content.items():
        if key not in MAPPING_KEYS:
            yield (key,), f"{quoted(key)} is not a key of a mapping file; {suggestion(key, MAPPING_KEYS)}"
        elif key in _SETTINGS:
            if value not in _SETTINGS[key]:
                choices = [f'"{choice}"' for choice in _SETTINGS[key]]
                yield (key,), f"{key} cannot be {quoted(str(value))}; {suggestion(str(value), choices)}"
        elif key == "encoding":
            if not _is_encoding(value):
                yield (key,), f"{quoted(str(value))} is not an encoding; write big5hkscs, gb18030, cp1252 or the like"
        elif key in ("ignore", "sheets"):
            if not isinstance(value, list) or not all(isinstance(header, str) for header in value):
                yield (key,), f'{key} must be a list of names; write it as ["Remarks"]'
        else:
            yield from _table_faults((key,), value)


def _table_faults(path: KeyPath, table: object) -> Iterator[tuple[KeyPath, str]]:
    if not isinstance(table, dict):
        yield path, f"this must be a table; write its entries under [{'.'.join(map(str, path))}]"
        return
    by_column = path in (("columns",), ("values",), ("constants",))
    for key, value in table.items():
        if by_column and key not in COLUMN_NAMES:
            advice = suggestion(key, COLUMN_NAMES)
            if key in MAPPING_KEYS:
                advice = "move it above the first line in brackets"
            elif value in COLUMN_NAMES:
                advice = f"put ours first: {value} = {quoted(key)}"
            yield (*path, key), f"{quoted(key)} is not one of our columns; {advice}"
        elif path == ("values",):
            yield from _table_faults((*path, key), value)
        elif isinstance(value, list) and (path in (("keep",), ("leave_out",)) or (*path, key) == ("columns", "id")):
            if not value or any(isinstance(each, dict | list | bool) for each in value):
                yield (*path, key), 'this must list one or more texts; write it as ["A", "B"]'
        elif isinstance(value, dict | list | bool):
            yield (*path, key), "this must be one value; put it, and a key with a point in it, in quotation marks"


def _is_encoding(name: object) -> bool:
    try:
        return isinstance(name, str) and "a,1".encode(name).decode(name) == "a,1" and _is_plain(name)
    except (LookupError, ValueError):
        return False


def _is_plain(name: str) -> bool:
    """Python also calls some escape schemes encodings."""
    return codecs.lookup(name).name not in ("idna", "punycode", "unicode-escape", "raw-unicode-escape", "utf-7")
