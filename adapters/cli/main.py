"""The entry point."""

import gc
import sys
from collections.abc import Callable
from typing import Annotated

from typer import Exit, Option, Typer

from exdate.adapters.cli import actions, audit, console, demo, explain, reconcile, recording, reports, serve, status
from exdate.adapters.cli.options import Db
from exdate.domain.problems import Refused

# Plain help: drawing it with rich would double the time that `--help` takes.
app = Typer(add_completion=False, no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"exdate {version('exdate')}")
        raise Exit


@app.callback(context_settings={"help_option_names": ["--help", "-h"]})
def exdate(
    db: Db = None,
    version: Annotated[bool, Option("--version", callback=_print_version, is_eager=True, help="Show it.")] = False,
) -> None:
    """A clearing ledger for Hong Kong stock futures and options through corporate actions.

    Start with `exdate demo`. Exit status: 0 done; 1 breaks, breaches or failed verification; 2 refused.
    """
    console.given_before_command.clear()
    if db:
        console.given_before_command["db"] = db


COMMANDS: tuple[Callable[..., None], ...] = (
    *(demo.demo, recording.load, recording.cancel, recording.close, status.status),
    *map(reports.command, reports.REPORTS),
    *(explain.explain, reconcile.reconcile, actions.preview, actions.notices),
    *(audit.verify, audit.rebuild, audit.export, audit.restore, serve.serve),
)
for command in COMMANDS:
    app.command()(command)


def main() -> None:
    # A load makes millions of objects that all live to its end, and the collector would walk them again and again.
    gc.set_threshold(20_000_000)
    try:
        app(prog_name="exdate")
    except Refused as refused:
        console.refuse(refused)
        sys.exit(2)
    finally:
        console.progress.clear()
        gc.freeze()  # nor need it walk them as Python ends
