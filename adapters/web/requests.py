"""Reads a request's parameters, and answers with a download."""

import tempfile
from collections.abc import Collection, Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any

from starlette.requests import Request
from starlette.responses import StreamingResponse

from exdate.adapters.output.formats import write_rows
from exdate.application.journal.scratch import filling_scratch
from exdate.application.queries.catalogue import definition_of
from exdate.application.queries.parameters import OPTIONS, checked, price
from exdate.domain.problems import BadParameter

POINT = ("as_of", "known_at")
SUPPOSED = ("close", "ex_price", "vwap", "distributed_close")  # the prices that a preview takes
MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "excel-csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
SWITCH = {"true": True, "1": True, "false": False, "0": False}


def report_parameters(name: str) -> tuple[str, ...]:
    """As the command line's flags are named."""
    return tuple(OPTIONS[option].spelt or option for option in _options(name))


def _options(name: str) -> list[str]:
    """A file comes in the body of a POST."""
    return [each for each in ("account", "code", *definition_of(name).options) if OPTIONS[each].metavar != "FILE"]


def given(request: Request, allowed: Collection[str], repeats: Collection[str] = ()) -> dict[str, str]:
    """A misspelt parameter is refused: ignored, it would give a right-looking answer to another question."""
    found = {}
    for name, value in request.query_params.multi_items():
        if name not in allowed:
            raise BadParameter(name[:40], f"there is no such parameter here; there are {', '.join(allowed)}")
        if name in found and name not in repeats:
            raise BadParameter(name, "it is given twice")
        if value:  # a form sends its blank fields too
            found[name] = value
    return found


def as_query(name: str, parameters: dict[str, str]) -> dict[str, Any]:
    query: dict[str, Any] = {}
    for option in _options(name):
        spelt = OPTIONS[option].spelt or option
        query[option] = parameters.get(spelt) if OPTIONS[option].metavar else switch(parameters, spelt)
    return query


def switch(parameters: dict[str, str], name: str) -> bool:
    if (value := SWITCH.get(parameters.get(name, "false").lower())) is None:
        raise BadParameter(name, "it is true or false")
    return value


def supposed_prices(parameters: dict[str, str]) -> dict[str, Decimal]:
    return {name: checked(name, parameters[name], price) for name in SUPPOSED if name in parameters}


def repeated(request: Request, name: str) -> list[str] | None:
    return [value for value in request.query_params.getlist(name) if value] or None


def whole_number(parameters: dict[str, str], name: str, default: int, most: int) -> int:
    text = parameters.get(name, str(default))
    if not (text.isascii() and text.isdigit() and len(text) < 12 and 1 <= int(text) <= most):
        raise BadParameter(name, f"it is a whole number from 1 to {most:,}")
    return int(text)


def download(
    name: str, format: Any, columns: Sequence[str], rows: Iterable[object], sequence: int
) -> StreamingResponse:
    """Written to a file first, so that a slow client holds no transaction open."""
    if format not in MEDIA_TYPES:
        raise BadParameter("format", "a download is csv, excel-csv or xlsx")
    with filling_scratch():
        file = tempfile.TemporaryFile()  # noqa: SIM115  (closed once it is sent)
        write_rows(file, format, name, columns, rows)

    def chunks() -> Iterator[bytes]:
        with file:
            file.seek(0)
            yield from iter(lambda: file.read(1 << 18), b"")

    saved_as = f"{name}-{sequence}.{format.removeprefix('excel-')}"
    headers = {"Content-Disposition": f'attachment; filename="{saved_as}"', "X-Sequence": str(sequence)}
    return StreamingResponse(chunks(), media_type=MEDIA_TYPES[format], headers=headers)
