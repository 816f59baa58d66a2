"""The entry point."""

import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from itertools import pairwise
from pathlib import Path
from typing import Annotated

from typer import Exit, Option, Typer

from exdate.adapters.cli import console, endings, reports, start_up
from exdate.adapters.cli.help import ByJob
from exdate.adapters.cli.interruptions import Interruptions
from exdate.adapters.cli.options import Db
from exdate.application.queries.catalogue import REPORT_NAMES
from exdate.domain.kinds import names_in

_FOLDER = "exdate.adapters.cli.commands"
COMMANDS = (*names_in(_FOLDER), *REPORT_NAMES)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"exdate {version('exdate')}")
        raise Exit


def exdate(
    db: Db = None,
    version: Annotated[bool, Option("--version", callback=_print_version, is_eager=True, help="Show it.")] = False,
) -> None:
    """A clearing ledger for Hong Kong stock futures and options through corporate actions.

    Start with `exdate demo`. Exit status: 0 done; 1 breaks, breaches, calls or failed verification; 2 refused;
    3 unknown whether it was recorded.
    """
    console.given_before_command.clear()
    if db:
        console.given_before_command["db"] = db


def app_for(words: Sequence[str]) -> Typer:
    """With the one command that the words name, so that no other is imported; or else with all of them."""
    # Plain help: drawing it with rich would double the time that `--help` takes.
    app = Typer(
        cls=ByJob, add_completion=False, no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False
    )
    app.callback(context_settings={"help_option_names": ["--help", "-h"]})(exdate)
    plain = (word for before, word in pairwise(["", *words]) if before != "--db" and not word.startswith("-"))
    named = next(plain, None)
    for name in [named] if named in COMMANDS else COMMANDS:
        if name in REPORT_NAMES:
            app.command()(reports.command(name) if name == named else reports.listing(name))
        else:
            app.command()(getattr(import_module(f"{_FOLDER}.{name}"), name))
    return app


def main() -> None:
    start_up.prepare()
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # it was closed before we began
            setattr(sys, name, Path(os.devnull).open("w"))  # noqa: SIM115
    interruptions = Interruptions()
    interruptions.listen()
    try:
        app_for(sys.argv[1:])(prog_name="exdate")
    except BaseException as error:
        if interruptions.received:  # whatever the libraries on the way have made of it
            sys.exit(endings.stopped(interruptions.received))
        if isinstance(error, Exception) and (status := endings.failed(error)):
            sys.exit(status)
        if isinstance(error, Exception) and console.opened:
            error.add_note(endings.UNEXPECTED)
        raise
    finally:
        console.progress.clear()
        gc.freeze()  # or the collector would walk every object as Python ends
