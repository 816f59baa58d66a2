import json
from pathlib import Path

import pytest

from tests.support.books import CASES, workings_of


def source_line(figure):
    return Path(figure.file).read_text(encoding="utf-8").splitlines()[figure.line - 1]


@pytest.mark.parametrize("case", CASES)
def test_the_workings_of_every_cash_row_give_its_amount(books, case):
    explained = books.case(case).explain_cash()
    assert [each.row for each in explained] == books.cash()
    assert [each.row for each in explained if workings_of(each) != each.row.amount] == []
    assert all(each.events[-1].sequence == each.row.sequence for each in explained)


def test_a_true_up_leads_to_the_lines_of_its_vwap_and_its_estimate(stored):
    [explained] = stored.case("ck-hutchison-2015").explain_cash(account="C1001", kind="true_up")
    figures = {figure.name: figure for figure in explained.figures}
    assert explained.workings == "(121.00 + 72.8401 - 167.90) x 500.0000 x 10"
    assert (figures["VWAP"].value, figures["estimate"].how) == ("72.8401", "max(0, 165.10 - 118.20)")
    assert source_line(figures["09:30:02"]) == "2015-06-03,09:30:02,01113,70.50,120000,"
    assert source_line(figures["ex-date's price"]) == "2015-05-27,00001,,118.20,"
    assert {"EntitlementEstimated", "InterimSettled", "EntitlementValued", "TrueUpPosted"} <= {
        e.event for e in explained.events
    }


def test_a_row_keeps_its_explanation_after_its_trade_is_corrected(books):
    books.case("ck-hutchison-2015").correct(trades="T01,2015-05-22,C1001,CKH 2015-05,buy,10,161.70")
    first, difference = [
        each for each in books.explain_cash(account="C1001", date="2015-05-22") if each.row.expiry == "2015-05"
    ]
    assert "10 x 161.80" in first.workings
    assert difference.workings == "1700.00 - 1200.00"
    assert "mended" in [figure.how for figure in difference.figures]


@pytest.mark.parametrize("code", ["HWL", "CKF", "CKK"])
def test_a_lineage_is_found_by_any_of_its_codes(books, code):
    found = books.case("ck-hutchison-2015").explain_position(account="C1002", code=code)
    [june] = [lineage for lineage in found if lineage.series[-1] == "CKK 2015-06"]
    assert june.series == ["HWL 2015-06", "CKF 2015-06", "CKK 2015-06"]
    assert [(str(step.date), step.long) for step in june.steps] == [
        ("2015-05-22", 7),
        ("2015-06-02", 7),
        ("2015-06-03", 7),
        ("2015-06-04", 5),
    ]
    assert source_line(june.steps[0].sources[0]).startswith("T07,")


def test_a_trade_in_the_standard_code_after_the_ex_date_is_another_position(books):
    found = books.case("ck-hutchison-2015").explain_position(account="C1001", code="CKH")
    assert [[name[:3] for name in each.series] for each in found] == [["CKH", "CKD"], ["CKH", "CKD", "CKG"], ["CKH"]]


def test_the_command_explains_in_text_and_in_json(books):
    books.case("ck-hutchison-2015")
    text = books.run("explain", "--account", "C1001", "--kind", "true_up").stdout
    assert "C1001 receives 129,700.50 on 2015-06-04" in text and "share-trades.csv" in text
    [lineage] = json.loads(books.run("explain", "--account", "HOUSE", "--code", "CKK", "--format", "json").stdout)
    assert lineage["series"][0] == "HWL 2015-12"
    assert "no cash row matches" in books.run("explain", "cash", "--account", "nobody", status=2).stderr
