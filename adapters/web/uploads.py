"""Reads a form with files. An upload is kept nowhere."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from starlette.datastructures import UploadFile
from starlette.requests import Request

from exdate.domain.problems import BadParameter

MOST_FILES = 20


class File(NamedTuple):
    name: str
    data: bytes


@dataclass(frozen=True)
class Form:
    files: dict[str, list[File]] = field(default_factory=dict)
    texts: dict[str, str] = field(default_factory=dict)  # those that are not blank

    def optional(self, name: str) -> File | None:
        if len(found := self.files.get(name, [])) > 1:
            raise BadParameter(name, "it is given twice")
        return found[0] if found else None

    def needed(self, name: str) -> File:
        if (found := self.optional(name)) is None:
            raise BadParameter(name, "choose a file, or send one in this field of a multipart form")
        return found


async def read_form(request: Request, files: Collection[str], texts: Collection[str] = ()) -> Form:
    """A misspelt field is refused, as a misspelt parameter is."""
    found = Form()
    async with request.form(max_files=MOST_FILES, max_fields=MOST_FILES) as form:
        for name, value in form.multi_items():
            if name in files and isinstance(value, UploadFile):
                if value.filename:  # a browser sends a field with no file chosen too
                    found.files.setdefault(name, []).append(File(value.filename, await value.read()))
            elif name in texts and isinstance(value, str):
                found.texts.update({name: value.strip()} if value.strip() else {})
            elif name not in files or value:
                raise BadParameter(name[:40], f"this form takes files in {' and '.join(files)}, and no such field")
    return found
