"""An event-sourced clearing ledger for Hong Kong stock futures and options through corporate actions."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from exdate.adapters.python.ledger import Ledger
    from exdate.application.recording.results import CloseRefused
    from exdate.domain.problems import Problem, Refused

__all__ = ["CloseRefused", "Ledger", "Problem", "Refused"]

# Found on first use, so that `exdate --help` does not wait for SQLAlchemy.
_HOMES = {
    "Ledger": "adapters.python.ledger",
    "CloseRefused": "application.recording.results",
    "Problem": "domain.problems",
    "Refused": "domain.problems",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'exdate' has no attribute {name!r}")
        return getattr(import_module(f"exdate.{_HOMES[name]}"), name)
