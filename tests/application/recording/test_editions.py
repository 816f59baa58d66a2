"""Days keep the edition of the rules that decided them.

The frozen journal was written by the release of format 1, and holds each case that its rules decided otherwise:
AAA has two actions on one eve, BBB a split in a spin-off's suspension, and CCC an opening position on an ex-date.
DDD's split was mistyped as 1 into 4. A is long 10 of each at 100, and the last closed day is 7 March 2019.
"""

import pytest

from exdate import CloseRefused
from tests.support.books import FROZEN
from tests.support.terms import action, daily

AS_DECIDED = {"AAA": "10000.00", "AA2": "-100000.00", "BBT": "-400000.00", "CCC": "-500000.00", "DD1": "1000000.00"}


@pytest.fixture
def old(books):
    books.restore(FROZEN / "format-1-rules" / "journal.jsonl")
    return books


def test_old_days_verify_and_are_corrected_by_their_own_rules(old):
    assert old.paid("code") == AS_DECIDED
    old.correct(trades="\n".join(f"L{code},2019-03-04,B,{code} 2019-06,buy,1,100" for code in ("AAA", "BBB")))
    assert old.paid("code", account="B") == {"AA2": "-10000.00", "BBT": "-40000.00"}
    assert old.verify().faults == ()


def test_new_days_follow_the_new_rules(old):
    old.given(prices="".join(daily(f"{code} 2019-06", 8, 50) for code in ("AAA", "BBB", "CCC", "DDD")))
    with pytest.raises(CloseRefused, match="split has changed the parent's share"):
        old.close("2019-03-08")
    old.given(prices=daily("BBT 2019-06", 8, 100))
    old.close("2019-03-08")
    assert [event.summary for event in old.events(kind="RulesAdopted")] == ["edition 2"]
    assert old.verify().faults == ()


def test_a_wrong_applied_action_is_restated(old):
    old.restate(
        action=action("split", futures="DDD>DD1", id="mistyped", underlying="00400", old_shares=1, new_shares=2)
    )
    assert old.paid("code") == {code: amount for code, amount in AS_DECIDED.items() if code != "DD1"}
    assert old.verify().faults == ()


def test_restated_days_take_the_new_rules_and_keep_them_for_later_corrections(old):
    old.restate(action=action("special_dividend", futures="AAA>AA2", id="z-dividend", special_dividend=10))
    old.correct(trades="L1,2019-03-04,B,AAA 2019-06,buy,1,100")
    assert [(row.to_code, str(row.ratio)) for row in old.adjustments(code="AAA")] == [("AA2", "0.4500")]
    assert old.paid("code", account="B") == {}
    assert old.verify().faults == ()
