"""The sheets of an xlsx or xls workbook.

calamine ends its whole process when a damaged file, or one stray cell far from the table, makes it ask for too much
memory. So it runs in a process of its own, `sheet_worker.py`, with a cap on memory and time.
"""

import json
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from exdate.adapters.files import limits
from exdate.adapters.files.findings import Findings
from exdate.adapters.files.sources import label_of
from exdate.adapters.tables.formats.grid import ROWS_A_BLOCK, Block, Grid
from exdate.domain.problems import Place, Refused

WORKER = Path(__file__).with_name("sheet_worker.py")


def sheets_of(file: str, data: bytes, unpacked_bytes: int, decimal_mark: str, findings: Findings) -> dict[str, Grid]:
    """By the sheet's name."""
    memory = min(limits.WORKBOOK_MEMORY, limits.SMALL_WORKBOOK_MEMORY + 32 * unpacked_bytes)
    settings = (decimal_mark, memory, limits.COLUMNS, limits.CELL_CHARACTERS, ROWS_A_BLOCK)
    command = [sys.executable, "-P", str(WORKER), *map(str, settings)]
    seconds = limits.SMALL_WORKBOOK_SECONDS + unpacked_bytes / limits.MB
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=seconds, check=False)
    except subprocess.TimeoutExpired:
        raise limits.too_large("the workbook takes too long to open; save its sheets as CSV", Place(file)) from None
    except OSError as error:
        cause = f"the workbook's reader did not start ({error.strerror}); save the sheets as CSV"
        raise Refused.because("unreadable_file", cause, Place(file)) from None
    if done.returncode:
        raise _refusal(Place(file), done.stderr.decode(errors="replace"), data)
    sheets: dict[str, Grid] = {}
    blocks: list[bytes] = []
    for line in done.stdout.splitlines():
        if line.startswith(b"{"):
            sheet, blocks = json.loads(line), []
            label = f"{file} [{label_of(sheet['name'])}]"
            if sheet["name"] in sheets:
                raise _refusal(Place(file), "", data)
            if sheet["hidden_rows"] is None:
                findings.tell(Place(label), "its formats cannot be read, so hidden rows and leading zeros are not seen")
            sheets[sheet["name"]] = Grid(
                label,
                partial(_blocks, blocks),
                spreadsheet=True,
                hidden=sheet["hidden"],
                hidden_rows=frozenset(sheet["hidden_rows"] or ()),
                struck_rows=frozenset(sheet["struck_rows"]),
            )
        else:
            blocks.append(line)
    return sheets


def _blocks(encoded: list[bytes]) -> Iterator[Block]:
    return (Block(*json.loads(block)) for block in encoded)


def _refusal(place: Place, stderr: str, data: bytes) -> Refused:
    if "PasswordError" in stderr or "EncryptedPackage".encode("utf-16-le") in data:
        return Refused.because("unreadable_file", "the workbook has a password; save a copy without one", place)
    if any(sign in stderr for sign in ("MemoryError", "memory allocation", "Cell limit exceeded")):
        cause = "a sheet's used range is too large; delete any stray cells far from the table, or save it as CSV"
        return limits.too_large(cause, place)
    if "ModuleNotFoundError" in stderr:
        return Refused.because(
            "unreadable_file", "python-calamine and xlrd are needed to read workbooks; install them", place
        )
    return Refused.because("damaged_file", "the workbook is cut off or damaged; save it again, or as CSV", place)
