"""Zip files, which xlsx workbooks are too."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from exdate.adapters.files import limits
from exdate.domain.problems import Place, Refused


class Archive:
    def __init__(self, file: str, data: bytes) -> None:
        self._place = Place(file)
        # Counted before the directory is read, which takes memory for each entry.
        if data.count(b"PK\x01\x02") > limits.ZIP_MEMBERS:
            raise limits.too_large(f"the zip holds over {limits.ZIP_MEMBERS:,} files; split it", self._place)
        with self._refusing_damage():
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        members = [member for member in self._zip.infolist() if not member.filename.endswith("/")]
        self.members = sorted(members, key=lambda member: member.filename)
        self.unpacked_bytes = sum(member.file_size for member in members)
        allowed = min(limits.UNPACKED_BYTES, max(limits.FREELY_PACKED_BYTES, limits.PACKING_RATIO * len(data)))
        if self.unpacked_bytes > allowed:
            cause = f"the file unpacks to over {allowed // limits.MB} MB, the most for its size; split it, or save CSV"
            raise limits.too_large(cause, self._place)

    def holds(self, *names: str) -> bool:
        return any(member.filename in names for member in self.members)

    def read(self, member: zipfile.ZipInfo) -> bytes:
        # Other methods cannot be stopped at the stated size.
        if member.flag_bits & 1 or member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            cause = "the zip has a password or an unusual packing; unpack it and give its files"
            raise Refused.because("unreadable_file", cause, self._place)
        with self._refusing_damage(), self._zip.open(member) as file:
            return file.read(member.file_size + 1)

    @contextmanager
    def _refusing_damage(self) -> Iterator[None]:
        try:
            yield
        except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, OverflowError, OSError, RuntimeError):
            cause = "the file is cut off or damaged; download or save it again"
            raise Refused.because("damaged_file", cause, self._place) from None
