"""One reading of some files: tells what each is by its content, and hands it to its reader."""

import hashlib
import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from exdate.adapters.files import limits, sources
from exdate.adapters.files.decoding import HEAD_BYTES, as_utf8, declared_encoding, is_text, is_web_page
from exdate.adapters.files.findings import Findings, quoted
from exdate.adapters.files.objects import Objects, parted, tables_of
from exdate.adapters.files.paths import File
from exdate.adapters.files.publications import Content, Publication, publication_of
from exdate.adapters.files.rows import Source
from exdate.adapters.files.supplied import Supplied, supplied_cells
from exdate.adapters.files.toml_files import Document, read_toml
from exdate.adapters.hkex.circulars import PDF_START
from exdate.adapters.tables.body import Body
from exdate.adapters.tables.formats.delimited import delimited_grid
from exdate.adapters.tables.formats.grid import Grid
from exdate.adapters.tables.headers import find_header
from exdate.adapters.tables.ids import Witnessed
from exdate.adapters.tables.kinds import Kind
from exdate.adapters.tables.mapping import MAPPING_KEYS, Mapping, read_mapping, to_choose_sheet
from exdate.adapters.tables.meaning.headings import heads_dead_rows
from exdate.adapters.tables.vocabulary import word
from exdate.domain.inputs.table import Skipped
from exdate.domain.problems import Place, Problem, Refused

ZIP_STARTS = (b"PK\x03\x04", b"PK\x05\x06")
XLS_START = b"\xd0\xcf\x11\xe0"  # Word's documents start so too
XLS_STREAMS = [name.encode("utf-16-le") for name in ("Workbook", "Book", "EncryptedPackage")]

_UNKNOWN_FORMAT = "no table, action or report in a known format"
_ACTION_KEYS = ("id", "underlying", "ex_date", "futures", "options")
_TOML_KEYS = "|".join((*_ACTION_KEYS, *MAPPING_KEYS))
_TOML = re.compile(rf"""(?im)^[ \t]*(["']?({_TOML_KEYS})["']?[ \t]*=|\[\[?({_TOML_KEYS})[].])""".encode())
_MARKUP = re.compile(rb'\s*(<[!?a-zA-Z]|\{|\[\s*[{"])')


class FileReader:
    """Subclasses say which tables they want, and keep what is read."""

    known: Sequence[Kind]
    wanted: Sequence[Kind]
    advice: str  # for a file that holds none of them

    def __init__(self, progress: Callable[[str], None] | None = None) -> None:
        self.findings = Findings()
        self.digests: dict[str, str] = {}
        self.defaults: dict[str, str] = {}  # for columns that neither a table nor the mapping gives
        self._progress = progress
        self._mapping = Mapping()
        self._headers_seen: set[str] = set()
        self._constants_used: set[str] = set()
        self._witnessed: list[Witnessed] = []
        self._sheets_seen: set[str] = set()
        self._named = ""  # the path or upload being read, as the user gave it
        self._visited: set[str] = set()
        self._answered = 0  # files and sheets that were read or refused

    def take_table(self, body: Body) -> None:
        raise NotImplementedError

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

    def _use_mapping(self, file: str, data: bytes) -> None:
        self._mapping = read_mapping(read_toml(file, as_utf8(file, data, self._mapping, self.findings)))

    def _supply(self, cells: dict[str, str]) -> None:
        constants = self._mapping.constants
        for column, cell in cells.items():
            if constants.get(column, cell) != cell:
                cause = f"{column} is set to {quoted(cell)}, but the mapping file gives {quoted(constants[column])}"
                raise Refused.because("bad_set", f"{cause}; remove one of the two")
        self._mapping = replace(self._mapping, constants=constants | cells, supplied=cells)

    def _check_mapping(self) -> None:
        """A misspelt header would leave its column to a guess."""
        if not self.findings.broken:
            for column in sorted(self._mapping.supplied.keys() - self._constants_used):
                cause = f"{column} is set, but every file either has its own {column} or has no use for one"
                advice = "leave it out, since it never replaces a file's column"
                self.findings.refuse([Problem("bad_set", f"{cause}; {advice}")], breaks=True)
        if self._mapping.document and not self.findings.broken:
            for sheet in self._mapping.sheets:
                if self._sheets_seen and sheet.casefold() not in self._sheets_seen:
                    cause = f"no workbook has a sheet {quoted(sheet)}; spell it as its tab does"
                    place = self._mapping.document.place(["sheets"])
                    self.findings.refuse([Problem("bad_mapping", cause, place)], breaks=True)
            for key, header in self._mapping.named_headers:
                if self._headers_seen and word(header) not in self._headers_seen:
                    cause = f"no table has a column {quoted(header)}; spell it as the header does, or remove the line"
                    place = self._mapping.document.place(key)
                    self.findings.refuse([Problem("bad_mapping", cause, place)], breaks=True)

    @contextmanager
    def _refusals(self) -> Iterator[None]:
        try:
            yield
        except Refused as refused:
            self._answered += 1
            self.findings.refuse(refused.problems, breaks=True)

    @contextmanager
    def _part(self, file: str, *, must_hold_data: bool) -> Iterator[None]:
        """What holds nothing to read is refused if the user meant it, and otherwise noted."""
        with self._refusals():
            try:
                yield
            except Skipped as skipped:
                if must_hold_data:
                    raise Refused.because("nothing_to_read", f"this is {skipped}; {self.advice}", Place(file)) from None
                self.findings.note(Place(file), f"skipped: {skipped}")

    @contextmanager
    def _container(self, what: str) -> Iterator[None]:
        before = self._answered
        yield
        if self._answered == before:
            raise Skipped(f"{what} with nothing to read in it")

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

    def _not_data(self, file: str, what: str) -> Exception:
        if sources.claims_to_be_data(file.rstrip("]")):
            return Refused.because("nothing_to_read", f"this is {what}; {self.advice}", Place(file))
        return Skipped(what)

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

    def _read_workbook(self, file: str, data: bytes, digest: str, unpacked_bytes: int) -> None:
        from exdate.adapters.tables.formats.workbooks import sheets_of

        with self._container("a workbook"):
            sheets = sheets_of(file, data, unpacked_bytes, self._mapping.decimal_mark or ".", self.findings)
            asked = [name for name in sheets if name.strip().casefold() in map(str.casefold, self._mapping.sheets)]
            self._sheets_seen.update(name.strip().casefold() for name in sheets)
            for name, grid in sheets.items():
                self.digests[grid.file] = digest
                with self._part(grid.file, must_hold_data=False):
                    if asked and name not in asked:
                        raise Skipped("not among the mapping's sheets")
                    if grid.hidden and not asked:
                        self._hidden_sheet(
                            grid, name, alone=all(each.hidden or not any(each.rows()) for each in sheets.values())
                        )
                    if heads_dead_rows(name) and not asked:
                        advice = f"if they count, rename it or put {to_choose_sheet(name)} in a mapping file"
                        raise Skipped(f"a sheet whose name says that its rows do not count; {advice}")
                    self._read_grid(grid, self._mapping)

    def _hidden_sheet(self, grid: Grid, name: str, *, alone: bool) -> None:
        what = f"a hidden sheet; to read it, unhide it or put {to_choose_sheet(name)} in a mapping file"
        raise Refused.because("nothing_to_read", f"this is {what}", Place(grid.file)) if alone else Skipped(what)

    def _read_web_page(self, file: str, data: bytes) -> None:
        from exdate.adapters.tables.formats.web_page import web_page_grid

        try:
            if len(data) > limits.WEB_PAGE_BYTES:
                cause = f"the web page is over {limits.WEB_PAGE_BYTES // limits.MB} MB; save the table as CSV"
                raise limits.too_large(cause, Place(file))
            mapping = replace(self._mapping, encoding=self._mapping.encoding or declared_encoding(data))
            grid = web_page_grid(file, as_utf8(file, data, mapping, self.findings))
            find_header(grid, self.known, self._mapping)
        except (Refused, Skipped) as error:
            # Any page may lie in a folder, and most have a table of some sort.
            if self._named != file and not sources.claims_to_be_data(file.rstrip("]")):
                raise Skipped("a web page with no known table") from None
            raise (
                self._not_data(file, "a web page with no known table") if isinstance(error, Skipped) else error
            ) from None
        self._read_grid(grid, self._mapping)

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

    def _read_grid(self, grid: Grid, mapping: Mapping) -> None:
        mapping = replace(mapping, defaults=self.defaults)
        try:
            header = find_header(grid, self.known, mapping)
        except Skipped as skipped:
            raise self._not_data(grid.file, str(skipped)) if grid.delimiter else skipped from None
        self._headers_seen.update(map(word, (*header.cells, *header.found, *header.constants)))
        if all(header.kind.table is not kind.table for kind in self.wanted):
            name = header.kind.name
            raise Skipped(f"a {name}" if name.endswith("statement") else f"a table of {name}")
        self._constants_used.update(header.constants)
        self.take_table(Body(grid, header, mapping, self.findings, self._witnessed))
        self._answered += 1
