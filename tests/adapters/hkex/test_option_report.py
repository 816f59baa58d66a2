"""HKEX's Stock Options Daily Market Report."""

import datetime as dt
import gc
from decimal import Decimal as D

import pytest

from exdate.adapters.files.inputs import read_inputs
from exdate.adapters.files.statements import read_uploaded_statement
from exdate.domain.inputs.reported import ReportedSeries, ReportedStrikes
from tests.support.books import MARKET
from tests.support.samples import REPORT, as_zip, read, refusals

CLASSES = {
    "X50": [
        ReportedSeries("X50 2017-08 C 8.00", D("5.94"), D(31), 7, 40, 12),
        ReportedSeries("X50 2018-03 P 8.25", D("0.015"), D(0), 0, 12, 14),
    ],
    "XYA": [ReportedSeries("XYA 2017-09 C 43.35", D("1.20"), D(0), 0, 5, 20)],
}


def rows_of(report):
    return {code: list(rows) for code, rows in report.classes.items()}


@pytest.mark.parametrize(
    "content",
    [REPORT, as_zip({"dqe170817.csv": REPORT.replace("\n", "\r\n")}), REPORT.replace(",", "\t").encode("utf-16")],
    ids=["csv", "zip", "saved with tabs"],
)
def test_the_report_gives_every_class_zipped_or_not(tmp_path, content):
    inputs = read(tmp_path, content, name="report")
    [report] = inputs.option_reports
    assert (report.file, report.date, rows_of(report)) == (str(tmp_path / "report"), dt.date(2017, 8, 17), CLASSES)
    assert (report.stocks, report.adjusted, report.first_day) == ({"X50": "09999"}, {"XYA"}, set())
    assert inputs.notes == []


def test_a_class_is_the_same_read_in_runs_or_cell_by_cell_and_packed_or_not(tmp_path):
    more = 'AUG17,8.250,C,0,0,0,0.010,0,0,0,0,0\nAUG17,8.375,C,0,0,0,10.00,0,105,0,0,0\n,,,,,,,"TOTAL CALL",,7'
    plain = REPORT.replace(',,,,,,,"TOTAL CALL",,7', more)
    (tmp_path / "a").write_text(plain)
    (tmp_path / "b").write_text(plain.replace("AUG17,8.250", '"AUG17", 8.250'))
    packed, by_cell = read_inputs([tmp_path / "a", tmp_path / "b"]).option_reports
    assert packed.classes["X50"].parts() == by_cell.classes["X50"].parts()
    assert packed.classes["X50"].priced()[0] == ("2017-08", "C", 12, "8.00 8.25 8.375", "5.94 0.01 10.00", "31 0 105")


def test_a_report_is_let_go_without_the_collector_of_cycles(tmp_path):
    """A command all but switches it off, and years of reports would stay in memory."""
    gc.collect()
    gc.disable()
    try:
        before = sum(type(each) is ReportedStrikes for each in gc.get_objects())
        assert read(tmp_path, REPORT).option_reports
        assert sum(type(each) is ReportedStrikes for each in gc.get_objects()) == before
    finally:
        gc.enable()


def test_the_report_is_also_a_statement():
    assert rows_of(read_uploaded_statement("report", REPORT.encode()).option_reports[0]) == CLASSES


def test_an_expiry_written_as_a_date_is_a_month_or_a_week(tmp_path):
    text = REPORT.replace("17 AUG 2017", "13 OCT 2025")
    text = text.replace("AUG17", "17OCT25").replace("MAR18", "30OCT25").replace("SEP17", "29SEP26")
    (report,) = read(tmp_path, text).option_reports
    expiries = [row.series.split()[1] for rows in report.classes.values() for row in rows]
    assert expiries == ["2025-10-17", "2025-10", "2026-09"]


@pytest.mark.parametrize(
    ("content", "refusal"),
    [
        (REPORT.partition("SEP17")[0], ("cut_off", 18, None)),
        (as_zip({"dqe170817.csv": REPORT})[:-30], ("damaged_file", None, None)),
        (REPORT.replace("5.94", "5.9x"), ("bad_report", 12, "SETTLEMENT PRICE")),
        (REPORT.replace("8.25,P,0.000,", "8.25,P,"), ("bad_report", 14, None)),
        (REPORT.replace('"IV%","VOLUME"', '"VOLUME","IV%"'), ("bad_report", 9, None)),
        (REPORT.replace("AUG17,8.00", "AUG17,0.00"), ("bad_report", 12, "STRIKE")),
        (REPORT.replace("AUG17,8.00", "AUX17,8.00"), ("bad_report", 12, "CONTRACT")),
        (REPORT.replace('"TOTAL PUT",,0,12', '"TOTAL PUT,,0,12'), ("bad_quoting", 15, None)),
        (REPORT + REPORT, ("bad_report", None, None)),
    ],
    ids=[
        "cut off",
        "zip cut off",
        "bad price",
        "short row",
        "other columns",
        "strike",
        "expiry",
        "quote",
        "two reports",
    ],
)
def test_a_damaged_report_is_refused_whole(tmp_path, content, refusal):
    inputs = read(tmp_path, content)
    assert (refusals(inputs), inputs.option_reports, inputs.broken) == ([refusal], [], True)


def test_open_interest_that_misses_the_reports_own_total_is_reported(tmp_path):
    (note,) = read(tmp_path, REPORT.replace("31,7,40", "31,7,39")).notes
    assert "line 13" in note


@pytest.mark.skipif(not MARKET.is_dir(), reason="HKEX's own reports are not part of the project")
@pytest.mark.parametrize(("day", "counts"), [("170818", {"HEC": 318, "HED": 96}), ("180620", {"COD": 364})])
def test_hkexs_own_reports_list_the_adjusted_classes(day, counts):
    inputs = read_inputs([MARKET / f"dqe{day}.zip"])
    (report,) = inputs.option_reports
    assert (f"{report.date:%y%m%d}", inputs.notes) == (day, [])
    assert {code: len(report.classes[code]) for code in counts} == counts
