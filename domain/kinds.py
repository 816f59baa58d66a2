"""A `kinds` folder holds one file for each kind of a thing. Adding the file adds the kind."""

from importlib import import_module
from importlib.util import find_spec
from pkgutil import iter_modules
from types import ModuleType


def names_in(package: str) -> list[str]:
    """Without importing them."""
    spec = find_spec(package)
    assert spec is not None, f"{package} is not installed"
    return sorted(module.name for module in iter_modules(spec.submodule_search_locations))


def modules_in(package: str) -> list[ModuleType]:
    return [import_module(f"{package}.{name}") for name in names_in(package)]
