import pytest

from tests.support.terms import SPIN_OFF_BOOK, daily, spin_off, terms_of

JUNE = ("ABT", "2019-06", "ABA")


def settled(books):
    return {kind: amount for (series, kind), amount in books.paid("series", "kind").items() if series == "ABT 2019-03"}


def test_the_worked_example_of_the_rules(books):
    books.case("ck-hutchison-2015")
    paid = books.paid("kind", "date", "value_date", account="C1001", code="CKD")
    assert paid["interim_settlement", "2015-05-28", "2015-05-29"] == "13800.00"
    assert paid["true_up", "2015-06-03", "2015-06-04"] == "129700.50"
    assert terms_of(books)["CKD", "2015-06", "CKG"] == "0.5588 92.19 894.7825"


def test_the_temporary_code_is_suspended_from_the_ex_date_through_the_listing_day(books):
    books.given(**SPIN_OFF_BOOK, action=spin_off())
    books.close("2019-03-29")
    status = {day: {(row.code, row.status) for row in books.positions(as_of=f"2019-03-{day}")} for day in (26, 28, 29)}
    assert status == {26: {("ABT", "suspended")}, 28: {("ABT", "suspended")}, 29: {("ABA", "trading")}}
    # (41 + 10 - 50) x 2000, and (12 - 10) x 2000
    assert settled(books) == {"interim_settlement": "2000.00", "true_up": "4000.00"}
    assert terms_of(books)[JUNE] == "0.7600 39.52 1315.7895"


def test_the_estimate_can_come_from_the_open(books):
    books.given(**SPIN_OFF_BOOK, action=spin_off(estimate_from="open"))
    books.close("2019-03-29")
    assert settled(books) == {"variation": "2000.00", "interim_settlement": "2000.00", "true_up": "2000.00"}


def test_the_clearing_house_can_replace_the_estimate_in_the_suspension_and_a_true_up_can_be_negative(books):
    books.given(**SPIN_OFF_BOOK, action=spin_off())
    books.close("2019-03-27")
    with books.refuses("term_already_used"):
        books.given(action=spin_off(estimates='[{date = 2019-03-27, value = "15"}]'))
    books.given(action=spin_off(estimates='[{date = 2019-03-28, value = "15"}]'))
    books.close("2019-03-29")
    assert settled(books) == {"interim_settlement": "12000.00", "true_up": "-6000.00"}


def test_the_suspension_lasts_until_a_listing_date_is_added(books):
    books.given(**SPIN_OFF_BOOK, action=spin_off(listing_date=None))
    books.close("2019-03-29")
    assert books.outlook().suspended == {"ABT": "act"}
    assert books.outlook().true_ups_pending == ("ABT 2019-03",)
    with books.refuses("day_closed"):
        books.given(action=spin_off())
    books.given(action=spin_off(listing_date="2019-04-01"), prices="2019-04-01,ABC 2019-06,42")
    with books.refuses("vwap_missing", "ratio_missing"):
        books.close("2019-04-01")
    books.given(closes="2019-04-01,00200,,,26")
    books.close("2019-04-01")
    assert books.paid("kind", "value_date", kind="true_up") == {("true_up", "2019-04-02"): "6000.00"}


@pytest.mark.parametrize(("types", "true_up"), [(None, "3333.30"), ('["", "Y", "X"]', "-2500.00")])
def test_the_vwap_counts_automatched_trades_to_four_places(books, types, true_up):
    trades = "2019-03-29,10:00,00200,23,200\n2019-03-29,10:01,00200,24,100,Y\n2019-03-29,10:02,00200,14,500,X"
    book = SPIN_OFF_BOOK | {"closes": SPIN_OFF_BOOK["closes"].rpartition("\n")[0]}
    books.given(**book, share_trades=trades, action=spin_off(vwap_trade_types=types))
    books.close("2019-03-29")
    assert settled(books)["true_up"] == true_up  # VWAPs of 23.3333 and 17.5000


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        ({"ratio_floor": "0.8"}, "0.8000 41.60 1250.0000"),
        ({"ratio_floor": "0.8", "floor_applies_to": "size"}, "0.7600 39.52 1250.0000"),
        ({"ratio_floor": "0.25"}, "0.7600 39.52 1315.7895"),
        ({"method": "vwap"}, "0.7500 39.00 1333.3333"),  # 36 / (36 + 12)
    ],
)
def test_the_floor_and_the_vwap_method(books, terms, expected):
    books.given(**SPIN_OFF_BOOK, action=spin_off(**terms), closes2="date,stock,vwap\n2019-03-29,00100,36")
    books.close("2019-03-29")
    assert terms_of(books)[JUNE] == expected


def test_a_spin_off_called_off_is_ended_with_a_ratio_of_one_and_the_estimate_is_paid_back(books):
    books.given(**SPIN_OFF_BOOK, action=spin_off(listing_date=None))
    books.close("2019-03-28")
    with books.refuses("adjustment_final"):
        books.cancel("act", reason="called off")
    books.given(action=spin_off(ratio=1, entitlement_ratio=0))
    books.close("2019-03-29")
    assert settled(books)["true_up"] == "-20000.00"
    assert terms_of(books)[JUNE] == "1.0000 52.00 1000.0000"


def test_an_entitlement_worth_the_whole_share_is_refused_and_can_be_mended(books):
    book = SPIN_OFF_BOOK | {"closes": SPIN_OFF_BOOK["closes"].replace(",,,24", ",,,100")}
    books.given(**book)
    with books.refuses("ratio_not_positive"):
        books.given(action=spin_off())
    books.correct(closes="2019-03-29,00200,,,24")
    books.given(action=spin_off(), prices=daily("ABC 2019-09", 26, 50))
    books.close("2019-03-29")
    assert terms_of(books)[JUNE] == "0.7600 39.52 1315.7895"
