"""The functions that write input files. They need no ledger."""

import os
from collections.abc import Sequence
from pathlib import Path

from exdate.adapters.files.paths import File
from exdate.adapters.hkex.circulars.reader import read_circular_file
from exdate.adapters.output.drafts import Drafted, write_drafts
from exdate.adapters.output.table_templates import template
from exdate.domain.actions.pairs import joined
from exdate.domain.problems import BadParameter

__all__ = ["draft", "template"]


def draft(circular: File | Sequence[File], output: File) -> Drafted:
    """Write an action file for each action in a circular, and its contracts, into the folder `output`.

    Several circulars on one action, such as those for its futures and its options, give one file.
    """
    paths = [circular] if isinstance(circular, str | os.PathLike) else circular
    if not paths:
        raise BadParameter("circular", "give at least one")
    return write_drafts(joined([read_circular_file(os.fspath(each)) for each in paths]), Path(output))
