"""Every report by name. Each is imported when it is asked for, so that a command loads its own alone."""

import ast
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

from exdate.domain.kinds import names_in
from exdate.domain.problems import BadParameter

if TYPE_CHECKING:
    from exdate.projections.reports.definition import Definition

_KINDS = "exdate.projections.reports.kinds"
REPORT_NAMES = tuple(names_in(_KINDS))


def definition_of(name: str) -> "Definition[Any]":
    if name not in REPORT_NAMES:
        raise BadParameter("report", f"{name!r} is none of {', '.join(REPORT_NAMES)}")
    definition: Definition[Any] = import_module(f"{_KINDS}.{name}").REPORT
    return definition


def help_of(name: str) -> str:
    """Read from the source, since importing it would make `--help` wait for SQLAlchemy."""
    spec = find_spec(f"{_KINDS}.{name}")
    assert spec and spec.origin
    return (ast.get_docstring(ast.parse(Path(spec.origin).read_bytes())) or "").partition("\n")[0]
