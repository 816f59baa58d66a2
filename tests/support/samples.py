"""Small tables, and the ways to save them."""

import csv
import datetime as dt
import io
import re
import zipfile
from pathlib import Path

import openpyxl
import xlwt

from exdate.adapters.files.inputs import read_inputs

ROOT = Path(__file__).parents[2]

TRADE_HEADER = "id,date,account,code,expiry,right,strike,side,quantity,price,open_close\n"
TRADES = TRADE_HEADER + (
    "T1,2015-05-26,C1001,CKH,2015-06,,,buy,1200,1234.50,\n"
    "T2,2015-05-26,007,GWM,2015-09,C,30.00,sell,3,0.00,close\n"
    "T3,2015-06-03,HOUSE,A50,2015-12,P,14.50,buy,1,1.05,open\n"
)
ACTION = """id = "hutchison-merger"
kind = "merger"
underlying = "00013"
into = 1
old_shares = 1
new_shares = 0.684
ex_date = 2015-06-03

[[futures]]
from = "HWL"
to = "CKF"

[[options]]
from = "HWL"
to = "CKF"
"""
COLUMN_ROW = (
    '"CONTRACT",,,"OPENING PRICE#","DAILY HIGH#","DAILY LOW#","SETTLEMENT PRICE","CHANGE IN SETTLEMENT","IV%",'
    '"VOLUME","OPEN INTEREST","CHANGE IN OI"'
)
# Made up, in HKEX's layout.
REPORT = f""""A made-up report"

"STOCK OPTIONS DAILY MARKET REPORT AS AT 17 AUG 2017"

"HKATS CODE","UNDERLYING STOCK",,"TOTAL","CALLS","PUTS","TOTAL","CALLS","PUTS","IV%*"
X50,MADE UP FUND,(09999),7,7,0,52,40,12,27
XYA,XYZ (ADJ-B),(  NIL),0,0,0,5,5,0,0

{COLUMN_ROW}
"CLASS X50 - MADE UP FUND",,,"CLOSING PRICE HK$   13.94"

AUG17,8.00,C,0.00,0.00,0.00,5.94,-0.60,31,7,40,+2
,,,,,,,"TOTAL CALL",,7,40,+2
MAR18,8.25,P,0.000,0.000,0.000,0.015,-,0,0,12,-
,,,,,,,"TOTAL PUT",,0,12,0

{COLUMN_ROW}
"CLASS XYA - XYZ (ADJ-B)",,,"CLOSING PRICE HK$    0.00"

SEP17,43.35,C,0.00,0.00,0.00,1.20,N/A,N/A,0,5,0
,,,,,,,"TOTAL CALL",,0,5,0
,,,,,,,"TOTAL PUT",,0,0,0

,,,,,,"ALL CONTRACTS TOTAL",,,7,57,+2

"CLASS","CONTRACT MONTH",,"STRATEGY",,,,"OPENING PRICE","DAILY HIGH","DAILY LOW","VOLUME"
X50,AUG-17,,14.50,Synthetic Futures,,,0.00,0.00,0.00,0

,,,"***End of Report***"
"""


def save(folder, content, name="table.csv"):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def read(folder, content, mapping=None, name="table.csv"):
    mapping_file = None if mapping is None else save(folder, mapping, "mapping.toml")
    return read_inputs([save(folder, content, name)], mapping_file)


def contents(inputs):
    """What was read, without where from. As text, since 1.5 and 1.50 are equal numbers but different events."""
    assert inputs.problems == []
    rows = [row for table in inputs.tables for row in table.rows]
    trades = [(day.trade(n), day.prices[n]) for day in inputs.trades for n in range(len(day.ids))]
    return repr((rows, trades, [action.row for action in inputs.actions]))


def rows_of(inputs):
    assert inputs.problems == []
    return [row for table in inputs.tables for row in table.rows]


def refusals(inputs):
    return [(problem.name, problem.place.line, problem.place.column) for problem in inputs.problems]


def cells_of(text):
    return list(csv.reader(io.StringIO(text)))


def as_csv(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


def typed_in(cell):
    """What a spreadsheet makes of a typed cell, short of dropping leading zeros."""
    if re.fullmatch(r"\d{4}-\d\d(-\d\d)?", cell):
        return dt.date.fromisoformat(f"{cell}-01"[:10])
    if re.fullmatch(r"\d\d:\d\d(:\d\d)?", cell):
        return dt.time.fromisoformat(cell)
    return float(cell) if re.fullmatch(r"-?(0|[1-9]\d*)(\.\d+)?", cell) else cell or None


def sheet_of(text):
    return [[typed_in(cell) for cell in row] for row in cells_of(text)]


def as_xlsx(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def as_xls(**sheets):
    book, file = xlwt.Workbook(), io.BytesIO()
    styles = {dt.date: xlwt.easyxf(num_format_str="dd/mm/yyyy"), dt.time: xlwt.easyxf(num_format_str="hh:mm:ss")}
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for y, row in enumerate(rows):
            for x, value in enumerate(row):
                if value == "#N/A":
                    sheet.row(y).set_cell_error(x, 0x2A)
                elif value is not None:
                    sheet.write(y, x, value, styles.get(type(value), xlwt.Style.default_style))
    book.save(file)
    return file.getvalue()


def as_zip(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def members_of(data):
    archive = zipfile.ZipFile(io.BytesIO(data))
    return {name: archive.read(name) for name in archive.namelist()}
