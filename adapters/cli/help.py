"""`exdate --help`, with the commands under their jobs."""

from typing import Any

from typer.core import TyperGroup

from exdate.application.queries.catalogue import REPORT_NAMES

JOBS = {
    "Start": ("demo", "draft", "template"),
    "Record": ("load", "status", "close", "cancel", "reopen"),
    "Check": ("preview", "notices", "reconcile", "explain", "serve"),
    "Reports": REPORT_NAMES,
    "Audit": ("verify", "export", "restore", "rebuild", "keygen", "checkpoint"),
}


class ByJob(TyperGroup):
    # Typer's releases differ in where they keep the types of these arguments.
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        rest = dict(self.commands)
        width = max(map(len, rest), default=0)
        for job, names in (*JOBS.items(), ("Other", self.commands)):
            rows = [
                (name.ljust(width), (rest.pop(name).help or "").partition("\n")[0]) for name in names if name in rest
            ]
            if rows:
                with formatter.section(job):
                    formatter.write_dl(rows)
