"""One reading of some files: tells what each is by its content, and hands it to its reader."""

import hashlib
import os
import re
from collections.abc import Callable, Iterable

from exdate.adapters.files import limits, sources
from exdate.adapters.files.decoding import HEAD_BYTES, as_utf8, is_text, is_web_page
from exdate.adapters.files.objects import Objects, parted, tables_of
from exdate.adapters.files.paths import File
from exdate.adapters.files.publications import Content, Publication, publication_of
from exdate.adapters.files.rows import Source
from exdate.adapters.files.supplied import Supplied, supplied_cells
from exdate.adapters.files.table_reader import TableReader
from exdate.adapters.files.toml_files import Document, read_toml
from exdate.adapters.hkex.circulars import PDF_START
from exdate.adapters.tables.formats.delimited import delimited_grid
from exdate.adapters.tables.mapping import MAPPING_KEYS, Mapping
from exdate.domain.inputs.table import Skipped
from exdate.domain.problems import Place, Refused

ZIP_STARTS = (b"PK\x03\x04", b"PK\x05\x06")
XLS_START = b"\xd0\xcf\x11\xe0"  # Word's documents start so too
XLS_STREAMS = [name.encode("utf-16-le") for name in ("Workbook", "Book", "EncryptedPackage")]

_UNKNOWN_FORMAT = "no table, action or report in a known format"
_ACTION_KEYS = ("id", "underlying", "ex_date", "futures", "options")
_TOML_KEYS = "|".join((*_ACTION_KEYS, *MAPPING_KEYS))
_TOML = re.compile(rf"""(?im)^[ \t]*(["']?({_TOML_KEYS})["']?[ \t]*=|\[\[?({_TOML_KEYS})[].])""".encode())
_XML_WORKBOOK = re.compile(rb"<(?:ss:)?Workbook\s[^<>]{0,1000}urn:schemas-microsoft-com:office:spreadsheet")
_MARKUP = re.compile(rb'\s*(<[!?a-zA-Z]|\{|\[\s*[{"])')


class FileReader(TableReader):
    """Subclasses say which tables they want, and keep what is read."""

    def __init__(self, progress: Callable[[str], None] | None = None) -> None:
        super().__init__()
        self._progress = progress
        self._visited: set[str] = set()

    def take_action(self, document: Document) -> None:
        raise Skipped("a corporate action")

    def take_publication(self, publication: Publication, content: Content) -> None:
        raise Skipped(publication.name)

    def read_sources(self, given: Iterable[Source], mapping: File | None, supplied: Supplied | None = None) -> None:
        paths, lists = parted(given)
        cells = supplied_cells((supplied or {}).items())
        with self._refusals():
            if mapping is not None:
                self._use_mapping(sources.label_of(os.fspath(mapping)), sources.read_file(os.fspath(mapping)))
            self._supply(cells)
        if not self.findings.broken:
            for path in paths:
                self._read_path(os.fspath(path))
            for objects in lists:
                self._read_objects(objects)
            self._check_mapping()

    def read_upload(self, name: str, data: bytes, mapping: bytes | None, supplied: Supplied | None = None) -> None:
        self._named = file = sources.label_of(name)
        cells = supplied_cells((supplied or {}).items())
        with self._refusals():
            if mapping:
                self._use_mapping("mapping", mapping)
            self._supply(cells)
            sources.check_size(file, len(data))
            with self._part(file, must_hold_data=True):
                self._read_content(file, data, hashlib.sha256(data).hexdigest())
            self._check_mapping()

    def _read_objects(self, objects: Objects) -> None:
        digests = hashlib.sha256()
        for kind, grid, digest in tables_of(objects, self.findings):
            digests.update(digest.encode())
            self.digests[grid.file] = digests.hexdigest()
            with self._part(grid.file, must_hold_data=True):
                # A reader of one kind takes any row that has its columns.
                if kind and len({each.name for each in self.known}) == 1:
                    kind = self.known[0].name
                if kind and all(kind != each.name for each in self.wanted):
                    raise Skipped(f"a table of {kind}")
                self._read_grid(grid, Mapping(kind=kind) if kind else self._mapping)

    def _read_path(self, path: str) -> None:
        self._named = sources.label_of(path)
        with self._part(self._named, must_hold_data=True):
            if not os.path.isdir(path):
                self._read_file(path)
                return
            with self._container("a folder"):
                for found in sources.files_in(path, self.findings, set()):
                    with self._part(sources.label_of(found), must_hold_data=False):
                        self._read_file(found)

    def _read_file(self, path: str) -> None:
        file = sources.label_of(path)
        if os.path.isfile(path):
            if os.path.realpath(path) in self._visited:
                self._answered += 1
                self.findings.note(Place(file), "skipped: read already")
                return
            # A ledger or a video may lie in the folder, and be of any size.
            head = sources.read_file(path, only=HEAD_BYTES)
            if not (head.startswith((*ZIP_STARTS, XLS_START, PDF_START)) or is_text(head)):
                raise self._not_data(file, _UNKNOWN_FORMAT)
        if self._progress:
            self._progress(f"reading {file}")
        data = sources.read_file(path)
        self._read_content(file, data, hashlib.sha256(data).hexdigest())
        self._visited.add(os.path.realpath(path))

    def _read_content(self, file: str, data: bytes, digest: str, *, unpacked: bool = False) -> None:
        self.digests[file] = digest
        if data.startswith(ZIP_STARTS):
            self._read_zip(file, data, digest, unpacked)
        elif data.startswith(XLS_START) and any(stream in data for stream in XLS_STREAMS):
            self._read_workbook(file, data, digest, len(data))
        elif _XML_WORKBOOK.search(data, 0, HEAD_BYTES):
            cause = "this workbook is in the form XML Spreadsheet 2003; open it, and save it as xlsx or CSV"
            raise Refused.because("unreadable_file", cause, Place(file))
        elif is_web_page(data):
            self._read_web_page(file, data)
        elif is_text(data) and (not _MARKUP.match(data) or publication_of(data)):
            self._read_text(file, as_utf8(file, data, self._mapping, self.findings))
        elif not (data.startswith(PDF_START) and self._read_publication(file, data)):
            raise self._not_data(file, _UNKNOWN_FORMAT)

    def _read_publication(self, file: str, data: bytes) -> bool:
        if publication := publication_of(data):
            self.take_publication(publication, Content(file, data, self.findings))
            self._answered += 1
        return publication is not None

    def _read_zip(self, file: str, data: bytes, digest: str, unpacked: bool) -> None:
        from exdate.adapters.files.archives import Archive

        archive = Archive(file, data)
        if archive.holds("xl/workbook.xml"):
            self._read_workbook(file, data, digest, archive.unpacked_bytes)
        elif archive.holds("[Content_Types].xml", "mimetype"):
            raise self._not_data(file, "a document, but no xlsx workbook")
        elif unpacked:
            raise Refused.because("unreadable_file", "this is a zip inside a zip; unpack the outer one", Place(file))
        elif len(archive.members) == 1:
            self._read_content(file, archive.read(archive.members[0]), digest, unpacked=True)
        else:
            with self._container("a zip"):
                for member in archive.members:
                    label = f"{file} [{sources.label_of(member.filename)}]"
                    with self._part(label, must_hold_data=False):
                        if why := next(filter(None, map(sources.passed_over, member.filename.split("/"))), None):
                            raise Skipped(why)
                        self._read_content(label, archive.read(member), digest, unpacked=True)

    def _read_text(self, file: str, text: bytes) -> None:
        if _TOML.search(text, 0, limits.LINE_BYTES) or (file.endswith(".toml") and b"," not in text[:200]):
            document = read_toml(file, text)
            keys = document.content.keys()
            if keys and keys.isdisjoint(_ACTION_KEYS):
                raise Skipped("TOML, but no action" if keys.isdisjoint(MAPPING_KEYS) else "a mapping file")
            self.take_action(document)
            self._answered += 1
        elif not self._read_publication(file, text):
            self._read_grid(delimited_grid(file, text, self._mapping.known_words), self._mapping)
