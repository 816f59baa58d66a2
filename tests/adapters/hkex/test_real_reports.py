"""The ledger against HKEX's own daily reports."""

import pytest

from exdate.adapters.files.inputs import read_inputs
from tests.support.books import MARKET, ROOT, name_of
from tests.support.terms import action

pytestmark = pytest.mark.skipif(not MARKET.is_dir(), reason="HKEX's reports are absent; see EXDATE_HKEX_REPORTS")


def classes(name):
    return read_inputs([MARKET / f"{name}.zip"]).option_reports[0].classes


def open_interest_as_positions(day, listed, size=lambda n: ""):
    return "\n".join(
        f"{day},MARKET,{each.series},{each.open_interest},{each.open_interest},,{size(n)}"
        for n, each in enumerate(listed)
    )


def assert_as_hkex(books, code, reported, count, as_of=None):
    assert {name_of(row) for row in books.series(code=code, as_of=as_of)} == {each.series for each in reported}
    assert len(reported) == count
    held, quiet = books.held(code=code, as_of=as_of), [each for each in reported if not each.volume]
    assert {each.series: held.get(("MARKET", each.series), (0, 0))[0] for each in quiet} == {
        each.series: each.open_interest for each in quiet
    }


@pytest.fixture
def power_assets(books):
    books.given(contracts="HEH,option,00006,500\nHEB,option,00006,,HEH", accounts="MARKET,omnibus")
    return books


def test_power_assets_special_dividend_gives_hkexs_series_of_the_next_day(power_assets):
    books, eve, next_day = power_assets, classes("dqe170817"), classes("dqe170818")
    books.given(openings=open_interest_as_positions("2017-08-17", eve["HEH"]))
    books.given(openings=open_interest_as_positions("2017-08-17", eve["HEB"], size=lambda n: f"534.{n:04}"))  # made up
    terms = {"special_dividend": "7.50", "ordinary_dividend": "0.77"}
    books.given(
        closes="2017-08-17,00006,78.25",
        action=action("special_dividend", "2017-08-18", "", "HEH>HEC HEB>HED", underlying="00006", **terms),
    )
    loaded = books.load(MARKET / "dqe170817.zip")
    assert f"skipped {len(eve) - 2} classes" in loaded.notes[-1]
    books.close("2017-08-17")
    assert {str(row.ratio) for row in books.adjustments()} == {"0.9032"}
    assert_as_hkex(books, "HEC", next_day["HEC"], 318)
    assert_as_hkex(books, "HED", next_day["HED"], 96)
    for code in ("HEH", "HEB"):
        assert books.reconcile(MARKET / "dqe170817.zip", code=code, whole_market=True).breaks == ()
    assert books.reconcile(MARKET / "dqe170818.zip", whole_market=True).breaks == ()


def test_series_of_an_adjusted_code_are_reported_and_never_given_a_guessed_size(power_assets):
    loaded = power_assets.load(MARKET / "dqe170817.zip")
    assert any("96 priced series of HEB not listed" in warning for warning in loaded.warnings)
    power_assets.given(trades="T1,2017-08-17,MARKET,HEH 2017-09 C 80.00,buy,1,1")
    power_assets.close("2017-08-17")
    assert (len(power_assets.series(code="HEH")), power_assets.series(code="HEB")) == (318, [])


def test_country_garden_goes_through_coc_to_hkexs_cod(books):
    eve, listing, next_day = classes("dqe180608"), classes("dqe180619"), classes("dqe180620")
    source = ROOT / "examples" / "country-garden-2018" / "input"
    terms = (source / "cg-services-spin-off.toml").read_text().partition("[[futures]]")[0]
    books.given(
        contracts="COG,option,02007,5000",
        accounts="MARKET,omnibus",
        action=f'{terms}[[options]]\nfrom = "COG"\nvia = "COC"\nto = "COD"',
    )
    books.given(openings=open_interest_as_positions("2018-06-08", eve["COG"]))
    books.load(source / "share-prices.csv", MARKET / "dqe180608.zip", MARKET / "dqe180619.zip")
    # The reports in between are not at hand. No trade is possible there, so a fall in open interest is an exercise.
    before = {each.series.replace("COG", "COC"): each.open_interest for each in eve["COG"]}
    fallen = {each.series: before[each.series] - each.open_interest for each in listing["COC"]}
    rows = [
        f"{verb}{n},2018-06-15,MARKET,{series},{verb},{count}"
        for n, (series, count) in enumerate(fallen.items())
        if count
        for verb in ("exercise", "assign")
    ]
    if rows:
        books.given(exercises="\n".join(rows))
    books.close("2018-06-19")
    assert_as_hkex(books, "COC", listing["COC"], 364, as_of="2018-06-15")
    assert_as_hkex(books, "COD", next_day["COD"], 364)
    assert books.reconcile(MARKET / "dqe180620.zip", code="COD", whole_market=True).breaks == ()


@pytest.mark.parametrize(
    ("dividend", "expected"),
    [
        (None, [("HEC listed", "318", "missed action")]),
        ("5.70", [("act ratio", "0.9032", "wrong ratio")]),
        ("7.50", []),
    ],
)
@pytest.mark.parametrize("with_the_eves_report", [True, False])
def test_hkexs_report_names_the_root_cause_once(books, dividend, expected, with_the_eves_report):
    books.given(
        contracts="HEH,option,00006,500",
        openings="2017-08-17,A,HEH 2018-03 C 80.00,1,0",
        closes="2017-08-17,00006,78.25",
    )
    if dividend:
        terms = {"underlying": "00006", "special_dividend": dividend, "ordinary_dividend": "0.77"}
        books.given(action=action("special_dividend", "2017-08-18", "", "HEH>HEC", **terms))
    if with_the_eves_report:
        books.load(MARKET / "dqe170817.zip")
    books.close("2017-08-18")
    found = books.reconcile(MARKET / "dqe170817.zip", MARKET / "dqe170818.zip").breaks
    assert [(each.what, str(each.statement), each.cause) for each in found] == expected
