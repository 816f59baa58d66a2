"""Numbers, dates, expiries and series names."""

import datetime as dt
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exdate.adapters.tables.cells.dates import parse_date
from exdate.adapters.tables.cells.expiries import parse_expiry
from exdate.adapters.tables.cells.notation import parse_decimal
from exdate.adapters.tables.cells.series_names import from_name


@pytest.mark.parametrize(
    "text", ["(1,234.50)", "-HK$1,234.5", "HK$ (1234.50)", "1234.50-", "1 234.50 DR", "−１２３４．５"]
)
def test_a_negative_amount_has_many_spellings(text):
    assert parse_decimal(text) == Decimal("-1234.5")


@pytest.mark.parametrize("text", ["", ".", "NaN", "inf", "1e3", "1_000", "1,23", "0,123", "12²", "(5", "(-5)", "US$5"])
def test_what_is_not_plainly_a_number_is_refused(text):
    with pytest.raises(ValueError, match=";"):
        parse_decimal(text)


@settings(max_examples=50, derandomize=True, deadline=None)
@given(st.decimals(min_value=-(10**12), max_value=10**12, places=2))
def test_a_number_survives_either_way_of_grouping(number):
    assert parse_decimal(f"{number:,f}") == number
    assert parse_decimal(f"{number:,f}".translate(str.maketrans(",.", ".,")), ",") == number


@pytest.mark.parametrize("text", ["03/06/2015", "3.6.15", "3rd June 2015", "03JUN15", "2015-06-02T17:00:00Z"])
def test_dates_are_day_first_and_in_hong_kong_time(text):
    assert parse_date(text) == dt.date(2015, 6, 3)


@pytest.mark.parametrize("text", ["2015-02-30", "1999-12-31", "2100-01-01", "150603", "2015-06", "06/13/2015", "today"])
def test_an_impossible_date_is_refused(text):
    with pytest.raises(ValueError, match=";"):
        parse_date(text)


@pytest.mark.parametrize(
    ("name", "on", "series"),
    [
        ("CKHH0", "2019-12-02", "CKH 2020-03"),
        ("CKHZ9", "2020-01-02", "CKH 2019-12"),
        ("A50F8", "2017-12-01", "A50 2018-01"),
        ("GWM30.00L5", "2015-09-25", "GWM 2015-12 C 30.00"),
        ("GWM7.67M6", "2015-09-25", "GWM 2016-01 P 7.67"),
    ],
)
def test_an_hkats_name_takes_its_decade_from_the_rows_date(name, on, series):
    assert from_name(name, dt.date.fromisoformat(on)) == series


# October 2025's last trading day is the 30th. 3 April 2026 is Good Friday. 1 August 2025 is a Friday.
@pytest.mark.parametrize(
    ("text", "product", "on", "expiry"),
    [
        ("30OCT25", "option", "2025-10-13", "2025-10"),
        ("17OCT25", "option", "2025-10-13", "2025-10-17"),
        ("17/10/2025", "option", "2025-10-13", "2025-10-17"),
        ("2026-04-02", "option", "2026-03-30", "2026-04-02"),
        ("01AUG25", "option", "2025-07-28", "2025-08-01"),
        ("2025-08-01", "future", "2025-07-28", "2025-08"),
        ("2025-09-01", "option", "2025-07-28", "2025-09"),
        ("2015-05-01", "option", "2015-04-28", "2015-05"),
        ("2026-03-27", "option", "2026-03-23", "2026-03-27"),
        ("2024-06-15 00:00:00", "future", "2015-05-26", "2015-06"),
        ("15-Jun", "future", "2015-05-26", "2015-06"),
        ("26/03/2025", "future", "2025-10-13", "2026-03"),
    ],
)
def test_a_date_stands_for_its_month_or_for_a_weekly_expiry(text, product, on, expiry):
    assert parse_expiry(text, option=product == "option", on=dt.date.fromisoformat(on)) == expiry


@pytest.mark.parametrize(
    ("text", "product", "on", "cause"),
    [
        ("2025-08-01", "option", "2025-07-28", "2025-08 or 2025-08-01"),
        ("27/03/2026", "option", "2026-03-23", "2026-03-27 or 2027-03"),
        ("2025-10-17", "future", "2025-10-13", "futures have no weekly"),
        ("2025-10-16", "option", "2025-10-13", "nor a week's last business day"),
        ("2015-06-12", "option", "2015-05-26", "not its month's last trading day"),
        ("2015-13", "future", "2015-05-26", "not an expiry"),
    ],
)
def test_a_date_that_is_no_expiry_or_could_be_two_is_refused(text, product, on, cause):
    with pytest.raises(ValueError, match=cause):
        parse_expiry(text, option=product == "option", on=dt.date.fromisoformat(on))
