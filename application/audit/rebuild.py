"""Fills everything beside the journal again."""

from typing import TYPE_CHECKING

from exdate.application.journal import guards

if TYPE_CHECKING:
    from exdate.application.journal.writer import Writer


def rebuild(writer: "Writer") -> list[str]:
    """`writer` was opened to rebuild, and has followed the whole chain. Returns warnings."""
    warnings = [
        f"the journal's trigger {name} was not in force; it is back" for name in guards.install(writer.connection)
    ]
    warnings += [f"{hook} was not exdate's; it is dropped" for hook in writer.dropped]
    if writer.lost:
        warnings.append(f"event {writer.lost.sequence} {writer.lost.cause}; they were rebuilt without it")
    return warnings
