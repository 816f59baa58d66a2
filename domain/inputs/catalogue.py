"""Every input table, by name."""

from exdate.domain.inputs.table import InputTable
from exdate.domain.kinds import modules_in

TABLES: dict[str, InputTable] = {each.TABLE.name: each.TABLE for each in modules_in("exdate.domain.inputs.kinds")}
