"""The functions that write input files. They need no ledger."""

import os
from pathlib import Path

from exdate.adapters.files.paths import File
from exdate.adapters.hkex.circulars.reader import read_circular_file
from exdate.adapters.output.drafts import Drafted, write_drafts
from exdate.adapters.output.table_templates import template

__all__ = ["draft", "template"]


def draft(circular: File, output: File) -> Drafted:
    """Write an action file for each action in a circular, and its contracts, into the folder `output`."""
    return write_drafts(read_circular_file(os.fspath(circular)), Path(output))
