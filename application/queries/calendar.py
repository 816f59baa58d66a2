"""HKEX's calendar without any ledger's changes, for reading files."""

from exdate.projections.books.hkex_calendar import hkex_year

__all__ = ["hkex_year"]
