"""The mapping file: how somebody else's tables name and write what ours hold."""

import codecs
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import Any, get_args

from exdate.adapters.files.findings import quoted, suggestion
from exdate.adapters.files.toml_files import Document, KeyPath
from exdate.adapters.tables.cells.notation import DateOrder, DecimalMark
from exdate.adapters.tables.kinds import COLUMN_NAMES, KIND_NAMES
from exdate.adapters.tables.vocabulary import KNOWN_WORDS, word
from exdate.domain.problems import Problem, Refused

_SETTINGS: dict[str, Collection[str]] = {
    "kind": KIND_NAMES,
    "date_order": get_args(DateOrder),
    "decimal_mark": get_args(DecimalMark),
    "sign": ("normal", "reversed"),
}
MAPPING_KEYS = (*_SETTINGS, "encoding", "ignore", "columns", "accounts", "values", "constants")


@dataclass(frozen=True)
class Mapping:
    kind: str | None = None
    date_order: DateOrder | None = None
    decimal_mark: DecimalMark | None = None
    sign: str = "normal"
    encoding: str | None = None
    ignore: list[str] = field(default_factory=list)  # their headers
    columns: dict[str, str] = field(default_factory=dict)  # our column: their header
    values: dict[str, dict[str, str]] = field(default_factory=dict)  # by our column, their value: ours
    constants: dict[str, str] = field(default_factory=dict)  # for columns that a table lacks
    supplied: dict[str, str] = field(default_factory=dict)  # the constants that came from --set
    document: Document | None = None

    @property
    def known_words(self) -> frozenset[str]:
        return KNOWN_WORDS.union(map(word, self.columns.values()))


def read_mapping(document: Document) -> Mapping:
    problems = [Problem("bad_mapping", cause, document.place(path)) for path, cause in _faults(document.content)]
    if problems:
        raise Refused(problems)
    content = dict(document.content)
    values = {column: _texts(table) for column, table in content.pop("values", {}).items()}
    values["account"] = values.get("account", {}) | _texts(content.pop("accounts", {}))
    columns, constants = _texts(content.pop("columns", {})), _texts(content.pop("constants", {}))
    return Mapping(**content, columns=columns, values=values, constants=constants, document=document)


def _texts(table: dict[str, Any]) -> dict[str, str]:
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
        elif key == "ignore":
            if not isinstance(value, list) or not all(isinstance(header, str) for header in value):
                yield (key,), 'ignore must be a list of headers; write it as ["Remarks"]'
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
