"""What the OpenAPI description says of parameters and bodies. `application` checks them, as the command line's."""

from collections.abc import Iterable, Mapping
from typing import Any

from exdate.application.queries.parameters import OPTIONS

USUAL_PAGE, LARGEST_PAGE = 1_000, 10_000

Schema = dict[str, Any]

DECIMAL: Schema = {"type": "string", "pattern": r"^-?[0-9]+(\.[0-9]+)?$"}
_TEXT: Schema = {"type": "string"}
_TEXTS: Schema = {"type": "array", "items": _TEXT}
_FILE: Schema = {"type": "string", "format": "binary"}
_BY_METAVAR: dict[str, Schema] = {
    "DATE": {"type": "string", "format": "date"},
    "VALUE": DECIMAL,
    "SEQUENCE": {"type": "integer", "minimum": 0},
    "": {"type": "boolean"},
}
PARAMETERS: dict[str, tuple[Schema, str]] = {
    **{
        option.spelt or name: (_TEXTS if option.repeats else _BY_METAVAR.get(option.metavar, _TEXT), option.help)
        for name, option in OPTIONS.items()
    },
    "limit": ({"type": "integer", "minimum": 1, "maximum": LARGEST_PAGE, "default": USUAL_PAGE}, "Rows a page."),
    "cursor": (_TEXT, "From the page before, with the same other parameters."),
    "format": (
        {"type": "string", "enum": ["json", "csv", "excel-csv", "xlsx"]},
        "All but json give every row, as a file.",
    ),
    "date": (_BY_METAVAR["DATE"], "Cash of this day."),
    "sequence": (_BY_METAVAR["SEQUENCE"], "Cash that this event posted."),
    "close": (DECIMAL, "Suppose this close of the share on the eve."),
    "ex_price": (DECIMAL, "Suppose this price of the share on a spin-off's ex-date."),
    "vwap": (DECIMAL, "Suppose this VWAP of the new share on its listing day."),
    "distributed_close": (DECIMAL, "Suppose this close of shares paid in specie."),
    "tolerance": (DECIMAL, "Let an amount, price or size differ by this."),
    "whole_market": (_BY_METAVAR[""], "The ledger holds all of HKEX's open interest, not a part."),
    "set": (_TEXTS, "COLUMN=VALUE: a column that the file lacks."),
    "expect": (_TEXT, "A head hash noted earlier."),
}
REPEATS = [name for name, (schema, _) in PARAMETERS.items() if schema is _TEXTS]

_TRADE = {
    "type": "object",
    "required": ["account", "series", "side", "quantity"],
    "properties": {
        "account": _TEXT,
        "series": _TEXT,
        "side": {"enum": ["buy", "sell"]},
        "quantity": {"type": "integer", "minimum": 1},
        "price": DECIMAL,
        "open_close": {"enum": ["open", "close"]},
    },
}
PROPOSED_TRADES: Schema = {
    "required": True,
    "description": "Proposed trades. Nothing is recorded.",
    "content": {"application/json": {"schema": {"type": "array", "items": _TRADE}}, "text/csv": {"schema": _TEXT}},
}


def in_query(names: Iterable[str]) -> list[Schema]:
    return [
        {"name": name, "in": "query", "schema": PARAMETERS[name][0], "description": PARAMETERS[name][1]}
        for name in names
    ]


def form_of(files: Mapping[str, str]) -> Schema:
    """`files` says what each field holds. The first is needed."""
    fields = {name: _FILE | {"description": words} for name, words in files.items()}
    schema = {"type": "object", "required": list(files)[:1], "properties": fields}
    return {"required": True, "content": {"multipart/form-data": {"schema": schema}}}
