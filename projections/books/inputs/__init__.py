"""Reads back what the ledger was told, trades excepted."""

from exdate.projections.books.inputs.rows import (
    dated,
    dates_of,
    declared_accounts,
    gross_accounts,
    has_any,
    in_force,
    in_rows,
    kinds_dated,
    standing,
    standing_actions,
    versions,
)
from exdate.projections.books.inputs.standing_data import Years, reference, to_adopt
from exdate.projections.books.inputs.stock_market import RecordedStockMarket
from exdate.projections.books.inputs.stored import Version

__all__ = [
    "RecordedStockMarket",
    "Version",
    "Years",
    "dated",
    "dates_of",
    "declared_accounts",
    "gross_accounts",
    "has_any",
    "in_force",
    "in_rows",
    "kinds_dated",
    "reference",
    "standing",
    "standing_actions",
    "to_adopt",
    "versions",
]
