from decimal import Decimal
from html import unescape

import pytest

from tests.support.books import EXAMPLES
from tests.support.terms import CONTRACTS, SPIN_OFF_BOOK, action, spin_off


@pytest.fixture
def before(books):
    """Closed through the day before the eve, with no share price loaded."""
    books.given(contracts=CONTRACTS, trades=SPIN_OFF_BOOK["trades"].replace("03-26", "03-25"))
    books.given(prices="2019-03-25,ABC 2019-03,50\n2019-03-25,ABC 2019-06,50")
    books.close("2019-03-25")
    return books


def test_a_preview_on_supposed_prices_shows_terms_and_cash_and_records_nothing(before):
    head = before.status()
    course = before.preview(before.file("action", spin_off()), close="50", ex_price="40", vwap="24")
    march, june = course.fates
    assert (june.via, june.terms.to_code, june.terms.new_price, june.terms.new_size) == (
        "ABT",
        "ABA",
        38,
        Decimal("1315.7895"),
    )
    assert [(each.kind, str(each.value_date), each.amount) for each in march.payments] == [
        ("interim_settlement", "2019-03-29", None),
        ("true_up", "2019-04-01", 4000),
    ]
    assert (course.needs, before.status()) == ([], head)


def test_a_preview_without_its_prices_leaves_blanks_and_names_them(before):
    course = before.preview(before.file("action", action("special_dividend", "2019-03-27", special_dividend=5)))
    assert {(row.ratio, row.new_price, row.new_size) for row in course.terms} == {(None, None, None)}
    assert "the close of 00100 on 2019-03-26" in course.needs[0]


def test_a_preview_with_the_real_prices_is_what_the_close_then_does(books):
    source = EXAMPLES / "wharf-2017" / "input"
    prices = [source / "share-prices.csv", source / "settlement-prices.csv"]
    books.load(
        source / "contracts.csv",
        source / "accounts.csv",
        books.file("trades", "X,2017-11-14,HOUSE,WHL 2017-12,buy,1,70"),
    )
    previewed = books.preview(source / "wharf-reic-spin-off.toml", *prices).terms
    books.case("wharf-2017")
    assert [row[:-1] for row in previewed] == [row[:-1] for row in books.adjustments()]


def test_the_command_shows_the_timeline_the_table_and_the_accounts(before):
    terms = before.file("action", spin_off())
    text = before.run("preview", terms, "--close", "50", "--ex-price", "40", "--vwap", "24").stdout
    for part in ("2019-03-26  transfer ABC to ABT", "(50 - 12.00) / 50 = 0.7600", "1,315.7895", "Accounts affected: 1"):
        assert part in text
    assert "no positive ratio" in before.run("preview", terms, "--close", "5", "--vwap", "24", status=2).stderr


def test_a_notice_says_in_both_languages_what_is_held_what_it_becomes_when_and_what_cash(books):
    pages = books.case("ck-hutchison-2015").notices("ck-property-spin-off")
    assert list(pages) == ["C1001", "C1002", "HOUSE", "OMNI"]
    for part in ("CKH 2015-06", "CKG", "92.19", "894.7825", "13,800.00", "129,700.50", "公司行動通知", "are final"):
        assert part in pages["C1001"]
    assert (
        "from 27 May 2015 through 3 June 2015" in pages["C1001"] and "由2015年5月27日至2015年6月3日" in pages["C1001"]
    )
    assert "CKK" in pages["C1002"] and "CKK" not in pages["C1001"]


def test_a_merger_into_a_temporary_code_tells_of_the_whole_suspension(books):
    page = books.case("ck-hutchison-2015", "2015-05-22").notices("hutchison-merger", account="C1002")["C1002"]
    assert "from 27 May 2015 through 3 June 2015" in page and "indicative" in page


def test_a_notice_ahead_of_the_action_leaves_open_what_is_not_known(before):
    before.given(action=spin_off(listing_date=None))
    page = unescape(before.notices("act")["A"])
    assert "not yet announced" in page and "Adjusted once the new shares are listed" in page
    assert "gets an interim settlement, and a true-up" in page and "臨時結算" in page and "moves no cash" not in page


def test_the_command_writes_one_safe_file_an_account(before, tmp_path):
    names = ["../<b>", "../<B>"]
    before.given(trades="\n".join(f"X{n},2019-03-26,{name},ABC 2019-06,buy,1,50" for n, name in enumerate(names)))
    before.given(action=action("split", "2019-03-27", old_shares=1, new_shares=2))
    before.run("notices", "act", cwd=tmp_path)
    pages = [path.read_text() for path in (tmp_path / "notices" / "act").iterdir()]
    assert len(pages) == 3 and sum("../&lt;b&gt;" in page for page in pages) == 1
    assert before.run("notices", "act", "--output", "-").stdout.count("<article>") == 3
    assert "the ledger has act" in before.run("notices", "other", status=2).stderr


def needed(needs):
    return [(str(need.date), need.input) for need in needs]


def test_status_and_preview_list_every_input_of_an_action_at_once(before):
    everything = [
        ("2019-03-26", "the settlement prices of ABC 2019-03, ABC 2019-06"),
        ("2019-03-27", "the close of 00100 on 2019-03-26, for the estimate and the ratio"),
        ("2019-03-27", "the open of 00100 on 2019-03-27, for the estimate"),
        ("2019-03-27", "the settlement prices of ABC 2019-03, ABC 2019-06"),
        ("2019-03-28", "the settlement prices of ABC 2019-03, ABC 2019-06"),
        ("2019-03-29", "the VWAP of 00200 on 2019-03-29 or its share trades, for the entitlement"),
        ("2019-03-29", "the settlement price of ABC 2019-06"),
    ]
    terms = before.file("action", spin_off(estimate_from="open"))
    assert needed(before.preview(terms).inputs) == everything
    before.load(terms)
    assert needed(before.outlook().inputs) == everything
    assert "the open of 00100 on 2019-03-27" in before.run("status").stdout
    before.given(prices=SPIN_OFF_BOOK["prices"], closes=SPIN_OFF_BOOK["closes"])
    assert before.outlook().inputs == ()
    assert len(before.close("2019-03-29")) == 4


@pytest.mark.parametrize(
    ("kind", "terms", "closes"),
    [
        ("bonus", {"old_shares": 4, "new_shares": 1}, []),
        ("special_dividend", {"special_dividend": 5}, ["00100"]),
        ("special_dividend", {"special_dividend": 5, "ratio": "0.9"}, []),
        ("in_specie", {"distributed": "00200", "entitlement_ratio": 1}, ["00100", "00200"]),
    ],
)
def test_an_action_needs_the_closes_that_its_formula_takes(before, kind, terms, closes):
    before.given(
        action=action(kind, "2019-03-27", **terms), prices="2019-03-26,ABC 2019-03,50\n2019-03-26,ABC 2019-06,50"
    )
    listed = [need.input for need in before.outlook().inputs]
    assert sorted(listed) == [f"the close of {stock} on 2019-03-26, for the ratio" for stock in closes]


def test_a_preview_takes_a_recorded_action_by_its_id(before):
    before.given(action=spin_off())
    assert before.preview("act", close="50", ex_price="40", vwap="24").progress.ratio == Decimal("0.76")
    assert "the ledger has act" in before.run("preview", "other", status=2).stderr


def test_a_preview_needs_no_ledger_and_makes_none(books):
    terms = books.file("action", action("special_dividend", special_dividend=5))
    assert "= 0.9000" in books.run("preview", terms, "--close", "50").stdout
    files = books.file("contracts", CONTRACTS), books.file("openings", "2019-03-05,A,ABC 2019-06,1,0,50")
    [position] = books.preview(terms, *files, close="50").fates
    assert (position.terms.new_price, position.terms.new_size) == (45, Decimal("1111.1111"))
    undated = books.folder / "undated.csv"
    undated.write_text("account,series,long,short,price\nA,ABC 2019-06,1,0,50\n")
    shown = books.run("preview", terms, files[0], undated, "--close", "50", "--set", "date=2019-03-05").stdout
    assert "size 1111.1111" in shown
    with books.refuses("no_ledger"):
        books.status()


def test_a_spin_off_without_estimate_from_says_which_price_it_takes(before):
    assert any("takes the close of 00100 on 2019-03-27" in note for note in before.given(action=spin_off()).notes)
    assert before.preview(before.file("action", spin_off(estimate_from="close"))).notes == []


def test_before_the_vwap_a_notice_says_that_price_and_size_are_to_be_fixed(books):
    books.given(
        **SPIN_OFF_BOOK | {"closes": SPIN_OFF_BOOK["closes"].rpartition("\n")[0]}, accounts="A,individual,Acct One"
    )
    books.given(action=spin_off(company="Abacus <Ltd>"))
    books.close("2019-03-28")
    page = books.notices("act")["A"]
    cells = page.partition("<b>ABA</b>")[2].partition("</tr>")[0]
    assert cells.count("to be fixed") == 2 and not any(each.isdigit() for each in cells)
    for part in (
        "are to be fixed after",
        "Abacus &lt;Ltd&gt; (stock 00100)",
        "A (Acct One)",
        "0.5 of the newly listed stock 00200",
    ):
        assert part in page


def test_two_actions_on_one_eve_each_show_the_combined_terms(before):
    bonus = action("bonus", "2019-03-27", id="a", old_shares=4, new_shares=1)
    before.given(action=bonus, action2=action("split", "2019-03-27", id="b", old_shares=1, new_shares=2))
    for each in "ab":
        assert {(fate.terms.ratio, fate.terms.new_price) for fate in before.preview(each).fates} == {
            (Decimal("0.4"), 20)
        }
        assert "On the same day" in (page := before.notices(each)["A"]) and "ratio is 0.4000" in page


def test_a_preview_of_changed_terms_shows_what_restating_would_give(books):
    books.given(**SPIN_OFF_BOOK, action=spin_off())
    books.close("2019-03-29")
    head, effects = books.status(), books.preview(books.file("action", spin_off(entitlement_ratio="0.25")))
    assert effects.terms[-1].ratio == Decimal("0.88")  # (50 - 0.25 x 24) / 50
    assert "restating" in effects.notes[-1] and books.status() == head


def test_a_preview_of_a_later_ex_date_first_undoes_the_recorded_one(books):
    books.given(**SPIN_OFF_BOOK, action=spin_off())
    books.close("2019-03-29")
    effects = books.preview(books.file("action", action("bonus", "2019-03-29", old_shares=4, new_shares=1)))
    assert [(each.ratio, each.new_price, each.new_size) for each in effects.terms] == [
        (Decimal("0.8"), Decimal("32.80"), 1250)  # June settled at 41 on the 28th
    ]


def test_a_preview_asks_once_for_a_price_of_a_day_that_is_still_open(books):
    needs = books.preview(books.file("action", spin_off()), close="50").needs
    assert [each for each in needs if "close of 00100" in each or "--correction" in each] == [
        "load the close of 00100 on 2019-03-27, for the estimate of act"
    ]
