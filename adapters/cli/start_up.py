"""Spares the command's process what its libraries would set up and it would never use.

A program that imports exdate is left alone, since it may use them itself.
"""

import gc
import os
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType

# For one column type, eventsourcing_sqlalchemy imports all of SQLAlchemy-Utils, and with it `cryptography` and the
# dialects of three other databases. That is a third of its time.
DEFERRED = frozenset(
    {"sqlalchemy_utils", "sqlalchemy_utils.types", "sqlalchemy.dialects.mssql", "sqlalchemy.dialects.postgresql"}
)


def prepare() -> None:
    # A load makes millions of objects that all live to its end, and the collector would walk them again and again.
    gc.set_threshold(20_000_000)
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # looking for them reads every installed package's metadata
    sys.meta_path.insert(0, _DeferringFinder())


class _DeferringFinder:
    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name in DEFERRED else None
        if spec and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _DeferringLoader(name, spec.loader.path)
        return spec


class _DeferringLoader(SourceFileLoader):
    """Runs a package's `__init__` when one of its names is first used. Unlike `LazyLoader`, not for a submodule."""

    def exec_module(self, module: ModuleType) -> None:
        def first_use(name: str) -> object:
            del vars(module)["__getattr__"]
            SourceFileLoader.exec_module(self, module)
            return getattr(module, name)

        vars(module)["__getattr__"] = first_use
