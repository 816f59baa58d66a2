"""What only the ledger can tell of an export: overlaps, rows cancelled since, and multipliers."""

import pytest

from exdate import Refused

NO_IDS = "date,account,series,side,quantity,price"
A, B, C = (f"2025-03-18,{account},XYZ 2025-06,buy,1,99" for account in "ABC")


@pytest.fixture
def xyz(books):
    books.given(contracts="XYZ,future,9999,1000", prices="2025-03-18,XYZ 2025-06,100")
    return books


def load(books, *lines, **options):
    return books.load(books.file("export", "\n".join(lines)), **options)


def longs(books):
    books.close("2025-03-18")
    return {account: long for (account, _), (long, _) in books.held().items()}


def test_equal_fills_stay_separate_and_the_same_file_changes_nothing(xyz):
    first = load(xyz, NO_IDS, A, A, B)
    again = load(xyz, NO_IDS, A, A, B)
    assert (again.sequence, again.repeated, again.warnings, again.doubts) == (first.sequence, 3, (), ())
    assert longs(xyz) == {"A": 2, "B": 1}


def test_a_made_id_rests_on_what_the_row_says_and_not_on_how(xyz):
    load(xyz, NO_IDS, A, "2025-03-18,B,XYZ 2025-06,sell,2,101")
    again = load(
        xyz, "Client;Qty;Px;Contract;Date;Remarks", "B;(2);101,00;XYZM5;18/03/2025;x", "A;1;99,0;XYZM5;18-Mar-25;"
    )
    assert (again.new, again.repeated) == ({}, 2)
    # Ledgers hold such ids, so a release that made another would book every old file twice.
    xyz.close("2025-03-18")
    assert [row.id for row in xyz.trades(account="A")] == ["auto-296ca6cf5c78f7-1"]


def test_a_later_export_of_the_day_adds_only_what_is_new(xyz):
    load(xyz, NO_IDS, A, B)
    later = load(xyz, NO_IDS, A, B, A, C)
    assert (later.new, later.doubts) == ({"trade": 2}, ())
    assert "in 2 rows, which with no ids count once" in later.notes[-1]
    assert longs(xyz) == {"A": 2, "B": 1, "C": 1}


def test_a_second_batch_that_shares_a_row_is_doubted(xyz):
    load(xyz, NO_IDS, A, B)
    with pytest.raises(Refused, match="lacks auto-"):
        load(xyz, NO_IDS, A, C, strict=True)
    (doubt,) = load(xyz, NO_IDS, A, C).doubts
    assert (doubt.name, doubt.at_stake, doubt.accounts) == ("overlap", 99_000, ("B",))


def test_a_batch_with_nothing_but_known_rows_is_not_passed_over_in_silence(xyz):
    load(xyz, NO_IDS, A, B)
    (warning,) = load(xyz, NO_IDS, A).warnings
    assert "the equal rows are lost" in warning


def test_times_tell_the_equal_fills_of_two_batches_apart(xyz):
    load(xyz, f"{NO_IDS},time", f"{A},10:01")
    assert load(xyz, f"{NO_IDS},time", f"{A},14:02").doubts == ()
    assert longs(xyz) == {"A": 2}


@pytest.mark.parametrize("other", [(f"id,{NO_IDS}", f"T1,{A}"), (f"{NO_IDS},time", f"{A},10:01")])
@pytest.mark.parametrize("order", [1, -1])
def test_a_trade_that_two_files_know_by_different_things_is_doubted(xyz, other, order):
    first, second = [(NO_IDS, A), other][::order]
    load(xyz, *first)
    (doubt,) = load(xyz, *second).doubts
    assert "both count" in doubt.message


def test_a_correction_without_ids_replaces_only_what_it_cancels(xyz):
    load(xyz, NO_IDS, A)
    changed = {"correction": True, "reason": "price"}
    (doubt,) = load(xyz, NO_IDS, A.replace("99", "98"), dry_run=True, **changed).doubts
    assert load(xyz, NO_IDS, A.replace("99", "98"), cancel=[doubt.against[0].key], **changed).doubts == ()
    assert (longs(xyz), xyz.paid("account")) == ({"A": 1}, {"A": "2000.00"})


def test_equal_deposits_of_two_files_are_not_folded_in_silence(xyz):
    load(xyz, "date,account,cash_entry", "2025-03-18,A,500", "2025-03-18,B,70")
    assert load(xyz, "date,account,cash_entry", "2025-03-18,A,500").warnings


def test_a_row_that_stands_twice_in_one_file_is_mentioned(xyz):
    (warning,) = load(xyz, f"id,{NO_IDS}", f"T1,{A}", f"T1,{A}").warnings
    assert "line 3: this repeats the row T1" in warning


@pytest.mark.parametrize(("header", "row"), [(f"id,{NO_IDS}", f"T1,{A}"), (NO_IDS, A)])
def test_a_booked_trade_that_a_later_export_calls_cancelled_must_be_cancelled(xyz, header, row):
    load(xyz, f"{header},Status", f"{row},Filled")
    with xyz.refuses("still_booked") as problems:
        load(xyz, f"{header},Status", f"{row},Cancelled")
    key = problems[0].message.partition("--cancel ")[2].split()[0]
    assert load(xyz, f"{header},Status", f"{row},Cancelled", cancel=[key], reason="bust").cancelled == {"trade": 1}
    assert load(xyz, f"{header},Status", f"{row},Cancelled").cancelled == {}


def test_a_booked_deposit_that_a_later_export_calls_void_is_refused(xyz):
    load(xyz, "id,date,account,cash_entry", "D1,2025-03-18,A,500")
    with xyz.refuses("still_booked"):
        load(xyz, "id,date,account,cash_entry,Void", "D1,2025-03-18,A,500,Y")


def test_a_cancelled_row_of_another_day_is_another_trade(xyz):
    load(xyz, f"id,{NO_IDS}", f"T1,{A}")
    assert load(xyz, f"id,{NO_IDS},Status", f"T1,{A.replace('-18', '-19')},Cancelled").cancelled == {}


def test_a_multiplier_is_held_against_the_contract(xyz):
    with xyz.refuses("other_size") as problems:
        load(xyz, f"{NO_IDS},合約乘數", f"{A},500", f"{B},500")
    assert [problem.place.column for problem in problems] == ["合約乘數"]
    assert load(xyz, f"{NO_IDS},Multiplier", f'{A},"1,000.00"').new == {"trade": 1}


def test_an_adjusted_series_has_its_own_multiplier(books):
    books.case("ck-hutchison-2015", "2015-06-03")
    trade = "2015-06-04,C1001,CKG 2015-06,buy,1,92"
    with books.refuses("other_size"):
        load(books, f"{NO_IDS},Multiplier", f"{trade},500")
    assert load(books, f"{NO_IDS},Multiplier", f"{trade},894.78").new == {"trade": 1}  # 894.7825


def test_a_proposed_trade_may_have_its_hkats_name(xyz):
    xyz.given(trades="T1,2025-03-18,A,XYZ 2025-06,buy,1,99", rates="2025-03-18,XYZ,10000,3000")
    (row,) = xyz.margin(what_if=[{"account": "A", "series": "XYZM5", "side": "buy", "quantity": 2}])
    assert row.margin == 30_000


def test_rows_that_the_books_refuse_for_one_cause_are_told_once(xyz):
    xyz.given(accounts="A,house,")
    rows = [f"T{n},{A}".replace(",A,", f",Q{n % 3},") for n in range(40)]
    with xyz.refuses("unknown_account") as problems:
        load(xyz, f"id,{NO_IDS}", *rows)
    (problem,) = problems
    assert "account Q0" in problem.message
    assert problem.message.endswith("(40 rows: lines 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, ...; also Q1, Q2)")


def test_two_fills_under_one_id_are_not_met_with_advice_to_drop_one(xyz):
    with xyz.refuses("rows_conflict") as problems:
        load(xyz, f"id,{NO_IDS}", f"T1,{A}", f"T1,{B}")
    assert "if both count, give each its own id" in problems[0].message


def test_a_booked_trade_that_a_mapping_now_leaves_out_by_its_status_is_refused(xyz):
    mapping = xyz.file("mapping", '[keep]\nStatus = ["F"]')
    load(xyz, f"id,{NO_IDS},Status", f"T1,{A},F", f"T1,{A},C", mapping=mapping)
    with xyz.refuses("still_booked"):
        load(xyz, f"id,{NO_IDS},Status", f"T1,{A},C", f"T2,{B},F", mapping=mapping)


@pytest.mark.parametrize("order", [1, -1])
def test_a_file_that_is_loaded_with_built_ids_and_without_is_doubted(xyz, tmp_path, order):
    (mapping := tmp_path / "ids.toml").write_text('[columns]\nid = ["date", "id"]')
    first, second = [{}, {"mapping": mapping}][::order]
    load(xyz, f"id,{NO_IDS}", f"T1,{A}", **first)
    (doubt,) = load(xyz, f"id,{NO_IDS}", f"T1,{A}", f"T2,{A}", **second).doubts
    assert (doubt.name, doubt.at_stake) == ("overlap", 99_000)


def test_an_id_that_comes_again_on_its_day_with_other_figures_is_not_met_with_a_correction(xyz):
    load(xyz, f"id,{NO_IDS}", f"T1,{A}")
    with pytest.raises(Refused, match="an id of its own"):
        load(xyz, f"id,{NO_IDS}", "T1,2025-03-18,B,XYZ 2025-06,buy,7,101")
