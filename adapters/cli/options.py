"""The options that commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Option


class Format(StrEnum):
    table = "table"
    csv = "csv"
    excel_csv = "excel-csv"
    json = "json"
    xlsx = "xlsx"


Db = Annotated[
    str | None,
    Option("--db", metavar="PATH|URL", help="The ledger: a SQLite path or a URL. [default: EXDATE_DB, or exdate.db]"),
]
Actor = Annotated[
    str | None, Option(envvar="EXDATE_ACTOR", metavar="NAME", help="Who does this. [default: the login name]")
]
AsOf = Annotated[str | None, Option(metavar="DATE", help="After this day's close. [default: the last closed day]")]
KnownAt = Annotated[str | None, Option(metavar="SEQUENCE|TIME", help="As the books stood at this event or time.")]
Account = Annotated[str | None, Option(metavar="NAME", help="One account alone.")]
Code = Annotated[str | None, Option("--code", metavar="CODE", help="One code alone, such as CKD.")]
FormatOption = Annotated[
    Format | None, Option("--format", case_sensitive=False, help="[default: by --output's ending, or table]")
]
Output = Annotated[Path | None, Option("--output", "-o", metavar="FILE", help="Write here, not to standard output.")]
DryRun = Annotated[bool, Option("--dry-run", help="Check and show, but write nothing.")]
MappingFile = Annotated[
    Path | None, Option("--mapping", metavar="FILE", help="A TOML file that names the columns of a foreign table.")
]
SetColumn = Annotated[
    list[str] | None, Option("--set", metavar="COLUMN=VALUE", help="Supply a column that a file lacks. Repeatable.")
]
