"""Prints an input file to start from."""

from typing import Annotated

from typer import Argument, Option

from exdate.adapters.cli import console
from exdate.adapters.cli.options import Output
from exdate.adapters.output.text import wrapped


def template(
    kind: Annotated[list[str] | None, Argument(metavar="[KIND]", help="Leave it out for the list of kinds.")] = None,
    output: Output = None,
    db: Annotated[str | None, Option("--db", hidden=True)] = None,  # a script may pass it to every command
) -> None:
    """Print a commented action file, or a table's header with an example row."""
    from exdate.adapters.output import table_templates
    from exdate.domain.actions import Action
    from exdate.domain.problems import Place, Refused

    if not kind:
        kinds = {"Actions": sorted(Action.kinds), "Tables": sorted(table_templates.table_templates())}
        console.show(wrapped(f"{what}: {', '.join(names)}") for what, names in kinds.items())
    elif output and output.is_file():
        raise Refused.because("file_exists", "a template never overwrites a file; name another", Place(str(output)))
    else:
        console.show(table_templates.template(" ".join(kind)).splitlines(), output)
