"""Every kind of table gives the same rows in each encoding, separator, container and spelling of dates."""

import datetime as dt
import re

import pytest

from exdate.adapters.files.inputs import read_inputs
from exdate.domain.inputs.catalogue import TABLES
from tests.support.samples import as_csv, as_xls, as_xlsx, as_zip, cells_of, contents, read, save, sheet_of

EXAMPLES = {f"{n:02}": table.example.replace("C1001", "陳大文先生") + "\n" for n, table in enumerate(TABLES.values())}


def dated(text, pattern):
    return re.sub(r"\d{4}-\d\d-\d\d", lambda day: pattern.format(dt.date.fromisoformat(day[0])), text)


def separated(text, delimiter):
    return as_csv(cells_of(text), delimiter=delimiter)


FORMS = {
    "Big5, tabs, day first": lambda text: separated(dated(text, "{:%d/%m/%Y}"), "\t").encode("big5hkscs"),
    "GB18030, bars, Chinese dates": lambda text: separated(dated(text, "{:%Y年%m月%d日}"), "|").encode("gb18030"),
    "UTF-16, decimal commas": lambda text: (
        separated(dated(text, "{:%d-%b-%y}"), ";").replace(".", ",").encode("utf-16")
    ),
}


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clean")
    inputs = read_inputs([save(folder, text, name) for name, text in EXAMPLES.items()])
    assert len(inputs.tables) + len(inputs.trades) == len(TABLES)
    return contents(inputs)


@pytest.mark.parametrize("form", FORMS)
def test_a_zip_of_every_kind_in_another_form(tmp_path, clean, form):
    assert contents(read(tmp_path, as_zip({name: FORMS[form](text) for name, text in EXAMPLES.items()}))) == clean


@pytest.mark.parametrize("save_as", [as_xlsx, as_xls])
def test_a_zipped_workbook_of_every_kind(tmp_path, clean, save_as):
    book = save_as(**{name: sheet_of(text) for name, text in EXAMPLES.items()})
    assert contents(read(tmp_path, as_zip({"book": book}))) == clean
