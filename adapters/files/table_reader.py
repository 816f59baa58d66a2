"""The tables of one reading, from any format: finds their headers, and sees that the mapping is used."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from exdate.adapters.files import limits, sources
from exdate.adapters.files.decoding import as_utf8, declared_encoding
from exdate.adapters.files.findings import Findings, quoted
from exdate.adapters.files.toml_files import read_toml
from exdate.adapters.tables.body import Body
from exdate.adapters.tables.find_header import SAMPLE_ROWS, find_header
from exdate.adapters.tables.formats.grid import Grid
from exdate.adapters.tables.header import Header
from exdate.adapters.tables.ids import UnkeptCells
from exdate.adapters.tables.kinds import Kind
from exdate.adapters.tables.mapping import Mapping, read_mapping, to_choose_sheet, to_read
from exdate.adapters.tables.meaning.headings import heads_dead_rows, lists_orders
from exdate.adapters.tables.vocabulary import word
from exdate.domain.inputs.table import Skipped
from exdate.domain.problems import Place, Problem, Refused


class _ForAnotherCommand(Skipped):
    def __init__(self, header: Header) -> None:
        name, self.advice = header.kind.name, ""
        super().__init__(f"a {name}" if name.endswith("statement") else f"a table of {name}")
        if name == "cash statement":
            self.advice = "give it to `reconcile`"
            if "amount" in header.found:
                line = to_read("cash_entry", header.title("amount") or "")
                self.advice += f", or if its rows are deposits and withdrawals to book, put {line} in a mapping file"


class TableReader:
    known: Sequence[Kind]
    wanted: Sequence[Kind]
    advice: str  # for a file that holds none of them

    def __init__(self) -> None:
        self.findings = Findings()
        self.digests: dict[str, str] = {}
        self.defaults: dict[str, str] = {}  # for columns that neither a table nor the mapping gives
        self._mapping = Mapping()
        self._headers_seen: set[str] = set()
        self._constants_used: set[str] = set()
        self._unkept: list[UnkeptCells] = []
        self._sheets_seen: set[str] = set()
        self._named = ""  # the path or upload being read, as the user gave it
        self._answered = 0  # files and sheets that were read or refused

    def take_table(self, body: Body) -> None:
        raise NotImplementedError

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
                    advice = (isinstance(skipped, _ForAnotherCommand) and skipped.advice) or self.advice
                    raise Refused.because("nothing_to_read", f"this is {skipped}; {advice}", Place(file)) from None
                self.findings.note(Place(file), f"skipped: {skipped}")

    @contextmanager
    def _container(self, what: str) -> Iterator[None]:
        before = self._answered
        yield
        if self._answered == before:
            raise Skipped(f"{what} with nothing to read in it")

    def _not_data(self, file: str, what: str) -> Exception:
        if sources.claims_to_be_data(file.rstrip("]")):
            return Refused.because("nothing_to_read", f"this is {what}; {self.advice}", Place(file))
        return Skipped(what)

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
                    if not asked and lists_orders(name, (each for each in sheets if not sheets[each].hidden)):
                        advice = "if they are further trades, rename it or list it under sheets in a mapping file"
                        raise Skipped(f"a sheet of orders beside one of fills; {advice}")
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
            text = as_utf8(file, data, mapping, self.findings)
            # Parsing is slow, so the top of the page must show a known table first.
            find_header(web_page_grid(file, text, limits.TITLE_ROWS + 1 + SAMPLE_ROWS), self.known, self._mapping)
        except (Refused, Skipped) as error:
            # Any page may lie in a folder, and most have a table of some sort.
            if self._named != file and not sources.claims_to_be_data(file.rstrip("]")):
                raise Skipped("a web page with no known table") from None
            raise (
                self._not_data(file, "a web page with no known table") if isinstance(error, Skipped) else error
            ) from None
        self._read_grid(web_page_grid(file, text), self._mapping)

    def _read_grid(self, grid: Grid, mapping: Mapping) -> None:
        mapping = replace(mapping, defaults=self.defaults)
        try:
            header = find_header(grid, self.known, mapping)
        except Skipped as skipped:
            raise self._not_data(grid.file, str(skipped)) if grid.delimiter else skipped from None
        self._headers_seen.update(map(word, (*header.cells, *header.ranks, *header.constants)))
        if all(header.kind.table is not kind.table for kind in self.wanted):
            raise _ForAnotherCommand(header)
        self._constants_used.update(header.constants)
        self.take_table(Body(grid, header, mapping, self.findings, self._unkept))
        self._answered += 1
