"""The fixed XML of a workbook (ECMA-376), around its sheets' rows."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple

EXACT_DIGITS = 15  # that a spreadsheet's number holds
MOST_PLACES = 30  # that it shows
HEADING, DATE, NUMBER = 1, 2, 3  # styles; a number's is NUMBER plus its decimal places

_XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPES = "application/vnd.openxmlformats"
_OWN_FORMATS = 164  # the first id that is not built in


class Sheet(NamedTuple):
    name: str
    columns: int
    rows: int  # with the header

    @property
    def last_column(self) -> str:
        letters, n = "", self.columns
        while n:
            n, letter = divmod(n - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return letters


def sheet_path(number: int) -> str:
    return f"xl/worksheets/sheet{number}.xml"


def sheet_start(widths: Iterable[int]) -> str:
    frozen = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
    columns = "".join(f'<col min="{x}" max="{x}" width="{w}" customWidth="1"/>' for x, w in enumerate(widths, 1))
    views = f'<sheetViews><sheetView workbookViewId="0">{frozen}</sheetView></sheetViews>'
    return f"{_XML}<worksheet {_MAIN}>{views}<cols>{columns}</cols><sheetData>"


def sheet_end(sheet: Sheet) -> str:
    return f'</sheetData><autoFilter ref="A1:{sheet.last_column}{sheet.rows}"/></worksheet>'


def around(sheets: Sequence[Sheet]) -> dict[str, str]:
    """Every other file of the archive, by its path."""
    paths = [sheet_path(number) for number in range(1, len(sheets) + 1)]
    kinds = {**dict.fromkeys(paths, "worksheet"), "xl/styles.xml": "styles"}
    return {
        "[Content_Types].xml": _content_types({"xl/workbook.xml": "sheet.main", **kinds}),
        "_rels/.rels": _relationships({"xl/workbook.xml": "officeDocument"}),
        "xl/_rels/workbook.xml.rels": _relationships({path.removeprefix("xl/"): kind for path, kind in kinds.items()}),
        "xl/workbook.xml": _workbook(sheets),
        "xl/styles.xml": _styles(),
    }


def _content_types(kinds: dict[str, str]) -> str:
    each = "".join(
        f'<Override PartName="/{path}" ContentType="{_TYPES}-officedocument.spreadsheetml.{kind}+xml"/>'
        for path, kind in kinds.items()
    )
    return (
        f'{_XML}<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        f'<Default Extension="rels" ContentType="{_TYPES}-package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{each}</Types>'
    )


def _relationships(kinds: dict[str, str]) -> str:
    each = "".join(
        f'<Relationship Id="rId{n}" Type="{_RELATIONS}/{kind}" Target="{path}"/>'
        for n, (path, kind) in enumerate(kinds.items(), 1)
    )
    return f'{_XML}<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{each}</Relationships>'


def _workbook(sheets: Sequence[Sheet]) -> str:
    listed = "".join(f'<sheet name="{escape(s.name)}" sheetId="{n}" r:id="rId{n}"/>' for n, s in enumerate(sheets, 1))
    filters = "".join(
        f'<definedName name="_xlnm._FilterDatabase" localSheetId="{n}" hidden="1">'
        f"'{escape(s.name)}'!$A$1:${s.last_column}${s.rows}</definedName>"
        for n, s in enumerate(sheets)
    )
    return (
        f'{_XML}<workbook {_MAIN} xmlns:r="{_RELATIONS}"><bookViews><workbookView/></bookViews>'
        f"<sheets>{listed}</sheets><definedNames>{filters}</definedNames></workbook>"
    )


def _styles() -> str:
    patterns = ["yyyy-mm-dd", *(f"#,##0.{'0' * places}".rstrip(".") for places in range(MOST_PLACES + 1))]
    formats = dict(enumerate(patterns, _OWN_FORMATS))
    font = '<sz val="11"/><name val="Calibri"/>'

    def listed(tag: str, items: Sequence[str]) -> str:
        return f'<{tag} count="{len(items)}">{"".join(items)}</{tag}>'

    def style(number_format: int = 0, heading: int = 0, more: str = "") -> str:
        return f'<xf numFmtId="{number_format}" fontId="{heading}" fillId="0" borderId="{heading}"{more}/>'

    def border(bottom: str) -> str:
        return f"<border><left/><right/><top/><bottom{bottom}/><diagonal/></border>"

    styles = [
        style(more=' xfId="0"'),
        style(heading=1, more=' xfId="0" applyFont="1" applyBorder="1"'),
        *(style(number, more=' xfId="0" applyNumberFormat="1"') for number in formats),
    ]
    sections = [
        listed("numFmts", [f'<numFmt numFmtId="{n}" formatCode="{code}"/>' for n, code in formats.items()]),
        listed("fonts", [f"<font>{font}</font>", f"<font><b/>{font}</font>"]),
        listed("fills", [f'<fill><patternFill patternType="{kind}"/></fill>' for kind in ("none", "gray125")]),
        listed("borders", [border(""), border(' style="thin"')]),
        listed("cellStyleXfs", [style()]),
        listed("cellXfs", styles),
        listed("cellStyles", ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
    ]
    return f"{_XML}<styleSheet {_MAIN}>{''.join(sections)}</styleSheet>"
