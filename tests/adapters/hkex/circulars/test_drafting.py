"""A drafted term is right or "?", and never wrong."""

import datetime as dt
import os
import re
import tomllib
from decimal import Decimal
from random import Random

import pytest

from exdate.adapters.hkex.circulars import is_circular
from exdate.adapters.hkex.circulars.reader import read_circular
from exdate.adapters.hkex.circulars.text import SIMPLIFIED
from exdate.adapters.output.action_files import drafted_action
from exdate.domain.actions import Action
from exdate.domain.inputs.table import Skipped
from tests.adapters.hkex.circulars.made_up import BONUS, FORMS, LAYOUTS, ROWS, circular, laid_out, made_up
from tests.adapters.hkex.circulars.wordings import WORDINGS
from tests.support.books import EXAMPLES, MARKET

SEEDS = int(os.environ.get("EXDATE_SEEDS", 1))
CIRCULARS = MARKET.parent / "circulars"


def plain(value):
    if isinstance(value, dict):
        return {key: plain(each) for key, each in value.items() if key not in ("id", "company")}
    if isinstance(value, list):
        return [plain(each) for each in value]
    return Decimal(str(value)) if re.fullmatch(r"[\d.]+", str(value)) else value


def drafted(data):
    """The terms of each action, as its file has them."""
    circular = read_circular("c", data if isinstance(data, bytes) else data.encode())
    return [plain(tomllib.loads(drafted_action(each, "c", each.id))) for each in circular.actions]


def assert_right_or_unknown(got, right):
    for name, value in got.items():
        if isinstance(value, list):
            assert len(value) == 1
            if "product" not in value[0]:
                assert_right_or_unknown(value[0], right[name][0])
        elif name != "ratio":
            assert value in ("?", right.get(name)), name


def test_every_kind_has_made_up_circulars():
    assert ROWS.keys() == Action.kinds.keys()


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("kind", ROWS)
def test_made_up_circulars_give_their_terms(kind, form):
    for seed in range(SEEDS):
        random = Random(f"{kind} {form} {seed}")
        text, terms, size = made_up(kind, form, random)
        for layout in LAYOUTS:
            data = laid_out(text, layout, random)
            if layout == "cut anywhere":  # even inside a word or a figure
                try:
                    assert_right_or_unknown(*drafted(data), plain(terms))
                except Skipped:
                    assert form == "english"
            else:
                assert layout == "pdf" or is_circular(data)
                assert drafted(data) == [plain(terms)], (layout, seed, text)
                assert [each.terms["size"].value for each in read_circular("c", data).contracts] == [size]


@pytest.mark.parametrize("name", WORDINGS)
def test_whole_circulars_in_other_words(name):
    text, terms = WORDINGS[name]
    assert is_circular(text.encode())
    for data in (text.encode(), laid_out(text, "wrapped", Random(name))):
        assert drafted(data) == [plain(terms)]
    assert {each.terms["size"].value for each in read_circular("c", data).contracts} == {2000}


@pytest.mark.parametrize(
    ("row", "terms"),
    [
        ("One (1) bonus share for every twenty-five (25) shares", {"old_shares": 25, "new_shares": 1}),
        ("Each existing share of HK$0.10 each will be subdivided into four shares", {"old_shares": 1, "new_shares": 4}),
        ("1-for-5 rights issue at HK$3.20", {"old_shares": 5, "new_shares": 1, "subscription_price": "3.2"}),
        ("Special dividend of 75 HK cents per share", {"special_dividend": "0.75"}),
        ("特別股息每股七十五港仙", {"special_dividend": "0.75"}),
        ("中期股息每股0.3港元及特別股息每股2港元", {"special_dividend": 2, "ordinary_dividend": "0.3"}),
        ("Merger: 1 Abacus share for 0.5 Bead (0200) share plus HK$2", {"new_shares": "0.5", "cash": 2, "into": 200}),
        ("Privatisation: 3 Bead (0200) shares for every 2 shares", {"kind": "merger", "old_shares": 2}),
        ("Share split: 1 into 4", {"old_shares": 1, "new_shares": 4}),
        ("3 new shares for every 10 shares", {"kind": "bonus", "old_shares": 10}),
        ("每2股可按每股3.5港元認購1股供股股份", {"old_shares": 2, "new_shares": 1, "subscription_price": "3.5"}),
        ("特別股息每股七港元五角", {"special_dividend": "7.5"}),
        ("Special dividend of RMB0.35 (equivalent to HK$0.412) per share", {"special_dividend": "0.412"}),
        ("In specie: 1 Class A share of Bead.com (618) for every 21 shares", {"distributed": 618, "old_shares": 21}),
        ("Rights issue of 2 shares at HK$5.00 each for every 7", {"old_shares": 7, "subscription_price": 5}),
        ("Merger: each share receives HK$3 in cash and 0.5 Bead (0200) share", {"new_shares": "0.5", "cash": 3}),
        ("Reverse split (10 to 1)", {"kind": "consolidation", "old_shares": 10}),
        ("每2股可按每股8港元認購1股新股", {"kind": "rights", "old_shares": 2, "subscription_price": 8}),
        (f"{BONUS} and a final dividend of HK$0.30 per share", {"kind": "bonus", "old_shares": 4}),
        ("十送三", {"old_shares": 10, "new_shares": 3}),
        # What could be read in two ways, or has more in it than the terms hold.
        ("Special dividend of RMB0.50 per share", {"special_dividend": "?"}),
        ("Special dividend of US$0.50 per share", {"special_dividend": "?"}),
        ("Special dividend of approximately HK$0.50 per share", {"special_dividend": "?"}),
        ("Special dividend of HK$5 for every 10 shares", {"special_dividend": "?"}),
        ("每10股派特別股息5港元", {"special_dividend": "?"}),
        ("中期及特別股息每股3港元", {"special_dividend": "?"}),
        ("特別股息每股七港元五角五分", {"special_dividend": "7.55"}),
        ("Special dividend of $0.50 per share, paid in RMB", {"special_dividend": "?"}),
        ("Special dividend of HK$3 per share, inclusive of a final dividend of HK$1", {"special_dividend": "?"}),
        ("Merger: 3 Abacus shares for every 2 Bead (0200) shares", {"old_shares": "?", "new_shares": "?"}),
        ("每10股送2股及轉增3股", {"old_shares": "?", "new_shares": "?"}),
        ("One and a half bonus shares for every 10 shares", {"new_shares": "?"}),
        ("Ten (12) bonus shares for every 10 shares", {"new_shares": "?"}),
        ("Merger: 2 Bead shares for 3 Cord shares", {"old_shares": "?", "new_shares": "?", "into": "?"}),
        ("Merger: 2 Bead (0200) shares for every 3 shares, and some cash", {"cash": "?"}),
        ("Consolidation of every 1 share into 5 shares", {"old_shares": "?", "new_shares": "?"}),
        ("Bonus warrants, valued at HK$0.40 per warrant", {"warrant_value": "?"}),
        ("Change of board lot from 500 shares to 100 shares", {"new_size": "?"}),
        ("Change of name", {"kind": "?"}),
    ],
)
def test_a_row_in_other_words(row, terms):
    [got] = drafted(circular(row))
    assert {name: got.get(name) for name in terms} == plain(terms)


@pytest.mark.parametrize(
    ("dates", "rest", "day"),
    [
        ("Ex-date: Wednesday, 6th March, 2019", "", dt.date(2019, 3, 6)),
        ("Ex-date 26/03/2019", "", dt.date(2019, 3, 26)),
        ("Ex-date 06/03/2019", "", "?"),
        ("Ex-date 30 February 2019", "", "?"),
        ("Ex-date To be announced", "", "?"),
        ("Ex-date 6 March 2019 or 7 March 2019", "", "?"),
        ("Ex-date 6 March 2019", "New series trade from the ex-date (i.e. 7 March 2019).", "?"),
        ("Ex-date 6 March 2019 (postponed to 8 March 2019)", "", "?"),
        ("Ex-bonus day 6 March 19", "", dt.date(2019, 3, 6)),
        ("除淨日\n2\n019年3月6日", "", dt.date(2019, 3, 6)),
        ("", "", "?"),
    ],
)
def test_a_date_must_be_one_clear_day(dates, rest, day):
    assert drafted(circular(BONUS, rest, dates))[0]["ex_date"] == day


@pytest.mark.parametrize(
    ("sentence", "targets"),
    [
        ("ABC and ABB will be transferred to ABD and ABE respectively.", ["ABD", "ABE"]),
        ("ABB and ABC will be transferred to ABD and ABE respectively.", ["ABE", "ABD"]),
        ("ABC will be transferred to ABD, and ABB will be transferred to ABE.", ["ABD", "ABE"]),
        ("Positions are transferred from ABC to ABD and from ABB to ABE.", ["ABD", "ABE"]),
        ("ABC and ABB will be transferred to ABD and ABE.", ["?", "?"]),
        ("ABC will be transferred to ABD. ABB will not be transferred to ABE.", ["ABD", "?"]),
        ("ABC will be transferred to ABD. ABC will be transferred to ABE.", ["?", "?"]),
        ("ABC and ABB will be moved to the ABX futures series ABD and ABE respectively.", ["ABD", "ABE"]),
        ("Symbol ABC of ABX Group will be transferred to ABX futures under symbol ABD.", ["ABD", "?"]),
    ],
)
def test_which_code_moves_to_which(sentence, targets):
    [got] = drafted(circular(BONUS, sentence, codes="ABC and ABB"))
    assert got["futures"] == [{"from": old, "to": new} for old, new in zip(("ABC", "ABB"), targets, strict=True)]


def test_the_new_code_and_its_tier_in_other_words():
    rest = "They trade on under the adjusted symbol ABA. The tariffs of ABC and ABA are Tier 3 and Tier 2 respectively."
    assert drafted(circular(BONUS, rest))[0]["futures"] == [{"from": "ABC", "to": "ABA", "fee_tier": 2}]


def test_terms_that_do_not_give_the_printed_ratio_are_unknown():
    right, wrong = (circular(BONUS, f"Adjustment Ratio (AR) 4 / 5 = {ratio}") for ratio in ("0.8000", "0.7500"))
    assert (drafted(right)[0]["old_shares"], drafted(wrong)[0]["old_shares"]) == (4, "?")
    assert "prints a ratio of 0.7500, but" in read_circular("c", wrong.encode()).warnings[0]


def test_a_printed_ratio_that_rests_on_a_price_is_checked_or_else_taken():
    row = "Special dividend of HK$2 per share"
    assert drafted(circular(row, "The adjustment ratio is 0.9600."))[0]["ratio"] == Decimal("0.96")
    workings = ("(50 - 2) / 50 = 0.9600", "(50 - 3) / 50 = 0.9400")
    got = [drafted(circular(row, f"Adjustment Ratio {each}"))[0] for each in workings]
    assert [(each["special_dividend"], each.get("ratio")) for each in got] == [(2, None), ("?", None)]


def test_an_entitlement_ratio_must_agree_with_its_own_words():
    rows = (
        f"Entitlement Ratio {ratio} (1 new share for every 8 shares)\nEx-date 6 March 2019" for ratio in (0.125, 0.152)
    )
    assert [drafted(circular("Spin-off", dates=each))[0]["entitlement_ratio"] for each in rows] == [
        Decimal("0.125"),
        "?",
    ]


@pytest.mark.parametrize(
    "row",
    [
        "      Special dividend of HK$3 per share, and\nCorporate Action\n      1 bonus share for every 4 shares",
        "Corporate   Special dividend of HK$3 per share, and\nAction      1 bonus share for every 4 shares",
    ],
)
def test_a_label_may_stand_among_the_lines_of_its_cell(row):
    got = drafted(circular("").replace("Corporate Action ", row))
    assert [(each.get("old_shares"), each.get("special_dividend")) for each in got] == [(4, None), (None, 3)]


def test_an_amount_that_the_text_revises_is_unknown():
    [got] = drafted(circular("Special dividend of HK$3 per share", "The dividend has been revised to HK$3.50."))
    assert got["special_dividend"] == "?"


def test_a_row_with_two_actions_gives_two_files():
    got = drafted(circular(f"{BONUS} and a special dividend of HK$1 per share"))
    assert [(each["kind"], each.get("old_shares"), each.get("special_dividend")) for each in got] == [
        ("bonus", 4, None),
        ("special_dividend", None, 1),
    ]


def test_every_phrase_can_match_simplified_chinese():
    """A Traditional character that the reader does not fold would match in one script alone."""
    for kind in Action.kinds.values():
        words = f"{kind.named} {[term[3:] for term in kind.file_terms().values()]}".translate(SIMPLIFIED)
        assert [each for each in re.findall("[\u4e00-\u9fff]", words) if not each.encode("gb2312", "ignore")] == []


@pytest.mark.skipif(not CIRCULARS.is_dir(), reason="HKEX's circulars are absent; they lie beside EXDATE_HKEX_REPORTS")
@pytest.mark.parametrize(
    ("name", "not_given"),
    [
        ("2015-ck-hutchison", {"spun_off": "?"}),
        ("2015-great-wall", {}),
        ("2017-power-assets", {"ordinary_dividend": "?"}),
        ("2017-wharf", {"spun_off": "?", "listing_date": None, "ratio_floor": None}),
        ("2018-country-garden", {"spun_off": "?"}),
    ],
)
def test_hkexs_own_circulars_give_the_examples_terms_however_their_lines_break(name, not_given):
    text = next(CIRCULARS.glob(f"{name}*")).read_text(encoding="utf-8")
    files = (EXAMPLES / f"{name[5:]}-{name[:4]}" / "input").glob("*.toml")
    typed = sorted((plain(tomllib.loads(each.read_text())) for each in files), key=lambda each: each["kind"])
    right = [
        {key: not_given.get(key, value) for key, value in each.items() if not_given.get(key, True)} for each in typed
    ]
    for seed in range(SEEDS):
        for layout in LAYOUTS[:3]:
            assert drafted(laid_out(text, layout, Random(seed))) == right, (layout, seed)
    warnings = [each for each in read_circular("c", text.encode()).warnings if "HEB was adjusted" not in each]
    assert ["gives no listing day" in each for each in warnings] == [True] * ("listing_date" in not_given)
