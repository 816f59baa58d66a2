"""TOML, with the line of each key."""

import re
import tomllib
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from exdate.adapters.files import limits
from exdate.domain.problems import Place, Refused

KeyPath = tuple[str | int, ...]

_TABLE = re.compile(r"(\[\[?)([^\]]+)\]")
_KEY = re.compile(r"""("[^"]*"|'[^']*'|[\w-]+)\s*[=.]""")


class Document(NamedTuple):
    file: str
    content: dict[str, Any]
    lines: dict[KeyPath, int]

    def place(self, path: Sequence[str | int] = ()) -> Place:
        """A key that is absent, or inside an inline table, is placed at what holds it."""
        holders = (tuple(path[:length]) for length in range(len(path), 0, -1))
        line = next((self.lines[holder] for holder in holders if holder in self.lines), None)
        key = next((key for key in reversed(path) if isinstance(key, str)), None)
        return Place(self.file, line or min(self.lines.values(), default=1), key and printable(key))


def printable(key: str) -> str:
    return repr(key[:60])[1:-1]


def read_toml(file: str, text: bytes) -> Document:
    """`text` is UTF-8. An unquoted 0.684 stays exact."""
    if len(text) > limits.TOML_BYTES:
        cause = f"the file is over {limits.TOML_BYTES // limits.MB} MB; check that it is an action or a mapping"
        raise limits.too_large(cause, Place(file))
    source = text.decode().replace("\u00a0", " ")  # as text pasted from a web page has
    for number, line in enumerate(source.split("\n"), 1):
        # The parser's memory grows with the square of a key's parts.
        if line.count(".") > limits.COLUMNS:
            raise limits.too_large("the line is too long; break it up", Place(file, number))
    try:
        return Document(file, tomllib.loads(source, parse_float=Decimal), _key_lines(source))
    except (ValueError, ArithmeticError, RecursionError) as error:
        found = re.fullmatch(r"(?s)(.*) \(at (?:line (\d+), column \d+|end of document)\)", str(error))
        cause = f"this is not valid TOML ({found[1][:100] if found else 'a value is too long'})"
        advice = 'write each term once, as key = "value", with straight quotation marks'
        number = int(found[2]) if found and found[2] else source.rstrip().count("\n") + 1
        key = _KEY.match(source.split("\n")[number - 1].strip())
        place = Place(file, number, printable(key[1]) if key else None)
        raise Refused.because("bad_toml", f"{cause}; {advice}", place) from None


def _key_lines(source: str) -> dict[KeyPath, int]:
    """tomllib keeps no positions, so the lines are found again."""
    lines: dict[KeyPath, int] = {}
    table: KeyPath = ()
    seen: Counter[KeyPath] = Counter()
    for number, line in enumerate(map(str.strip, source.split("\n")), 1):
        if found := _TABLE.match(line):
            table = tuple(part.strip(" \t\"'") for part in found[2].split("."))
            lines.setdefault(table, number)
            if found[1] == "[[":
                seen[table] += 1
                table = (*table, seen[table] - 1)
                lines[table] = number
        elif found := _KEY.match(line):
            lines.setdefault((*table, found[1].strip("\"'")), number)
    return lines
