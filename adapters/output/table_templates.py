"""What `template` prints, by name."""

import re

from exdate.adapters.files.findings import quoted, suggestion
from exdate.adapters.output.action_files import action_template
from exdate.domain.actions import Action
from exdate.domain.inputs import statements
from exdate.domain.inputs.catalogue import TABLES
from exdate.domain.inputs.table import InputTable
from exdate.domain.problems import Refused


def _key(name: str) -> str:
    return re.sub(r"[\s-]+", "_", name.strip().lower())


def table_templates() -> dict[str, str]:
    others = (each for each in vars(statements).values() if isinstance(each, InputTable) and each.name not in TABLES)
    return {_key(table.name): table.example.strip() + "\n" for table in (*TABLES.values(), *others)}


def template(kind: str) -> str:
    """A commented action file, or a table's header with an example row."""
    tables, key = table_templates(), _key(kind)
    if key in Action.kinds:
        return action_template(key)
    if found := tables.get(key) or tables.get(f"{key}s"):
        return found
    advice = suggestion(key, [*sorted(Action.kinds), *sorted(tables)])
    raise Refused.because("unknown_kind", f"{quoted(kind)} is no kind of action or table; {advice}")
