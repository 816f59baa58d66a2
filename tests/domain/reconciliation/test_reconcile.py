"""Each test takes a true statement, plants one fault in it, and expects that cause and no other."""

import csv
from collections import Counter
from decimal import Decimal
from pathlib import Path

import pytest

from tests.support.books import CASES, EXAMPLES, Books

CK = "ck-hutchison-2015"


@pytest.fixture(scope="module")
def ledgers(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reconcile")
    return {case: Books(folder / f"{case}.db", folder).case(case) for case in CASES}


def expected(case, name, **more):
    with (EXAMPLES / case / "expected" / f"{name}.csv").open() as file:
        return [more | row for row in csv.DictReader(file)]


def positions(day, case=CK):
    return expected(case, f"positions-{day}", date=day)


def cash(case=CK):
    return expected(case, "cash")


def pick(rows, **values):
    found = [row for row in rows if values.items() <= row.items()]
    assert found
    return found


def at_grain(rows, *columns):
    sums = Counter()
    for row in rows:
        sums[tuple(row[name] for name in ("value_date", "account", *columns))] += Decimal(row["amount"])
    return [
        dict(zip(("value_date", "account", *columns, "amount"), (*key, total), strict=True))
        for key, total in sums.items()
    ]


def saved(ledger, rows):
    return ledger.file("statement", "\n".join([",".join(rows[0]), *(",".join(map(str, row.values())) for row in rows)]))


def causes(ledger, rows, **options):
    return {each.cause for each in ledger.reconcile(saved(ledger, rows), **options).breaks}


@pytest.mark.parametrize("case", CASES)
def test_a_true_statement_shows_no_break_at_any_grain(ledgers, case):
    days = [path.stem.removeprefix("positions-") for path in (EXAMPLES / case / "expected").glob("positions-*")]
    statements = [[row for day in days for row in positions(day, case)], expected(case, "adjustments"), cash(case)]
    statements += [at_grain(cash(case), *columns) for columns in ((), ["code"], ["kind"])]
    before = Path(ledgers[case].db).read_bytes()
    assert [causes(ledgers[case], rows) for rows in statements] == [set()] * 6
    assert Path(ledgers[case].db).read_bytes() == before


@pytest.mark.parametrize("report", ["positions", "cash", "adjustments"])
@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_the_ledgers_own_reports_read_back_without_a_break(ledgers, tmp_path, report, format):
    ledger = ledgers["great-wall-2015"]
    ledger.run(report, "--output", tmp_path / f"own.{format}")
    found = ledger.reconcile(tmp_path / f"own.{format}")
    assert (found.breaks, found.rows > 1) == ((), True)


@pytest.mark.parametrize(
    ("day", "where", "change", "cause"),
    [
        ("2015-06-02", {"account": "OMNI"}, {"code": "CKH"}, "still under the old code"),
        ("2015-06-04", {"code": "CKK"}, {"code": "HWL", "size": ""}, "still under the old code"),
        ("2015-06-04", {"code": "CKG"}, {"size": "500"}, "standard size used for an adjusted series"),
        ("2015-06-04", {"code": "CKG"}, {"size": "894.7745"}, "size taken as size / ratio"),  # 500 / 0.5588
        ("2015-06-04", {"code": "CKG", "expiry": "2015-06"}, {"size": "894.78"}, "rounding"),
        ("2015-06-04", {"code": "CKJ"}, {"long": "0", "short": "6"}, "sign reversed"),
        ("2015-06-04", {"account": "HOUSE", "code": "CKG"}, {"short": "25"}, "one trade missing"),
        ("2015-06-04", {"account": "OMNI"}, {"short": "0"}, "one trade missing"),  # T05, made under CKH
        ("2015-06-04", {"code": "CKJ"}, {"long": "17"}, "unexplained"),
    ],
)
def test_a_fault_in_a_position_statement(ledgers, day, where, change, cause):
    rows = positions(day)
    for row in pick(rows, **where):
        row |= change
    assert causes(ledgers[CK], rows) == {cause}


def test_adjusted_and_standard_netted_to_nothing_is_found_from_the_ledgers_side(ledgers):
    rows = [row for row in positions("2015-06-04") if row["account"] != "C1001"]
    breaks = ledgers[CK].reconcile(saved(ledgers[CK], rows)).breaks
    assert [(each.account, each.what, each.ledger, each.statement, each.difference, each.cause) for each in breaks] == [
        ("C1001", "CKG 2015-06 long", 4, 0, -4, "adjusted and standard netted"),
        ("C1001", "CKH 2015-06 short", 4, 0, -4, "adjusted and standard netted"),
    ]
    assert causes(ledgers[CK], rows, account="HOUSE") == set()


@pytest.mark.parametrize(("held", "dated", "cause"), [("03", "04", "a day late"), ("04", "03", "a day early")])
def test_positions_of_another_day(ledgers, held, dated, cause):
    rows = [row | {"date": f"2015-06-{dated}"} for row in positions(f"2015-06-{held}")]
    assert causes(ledgers[CK], rows) == {cause}


def scaled(by):
    return lambda row: {"amount": round(Decimal(row["amount"]) * by, 2)}


TRUE_UP = {"account": "C1001", "kind": "true_up"}
HOUSE_JUNE = {"account": "HOUSE", "code": "CKG", "expiry": "2015-06"}
FAULTS = [
    (CK, TRUE_UP, scaled(0), "true-up missed"),
    (CK, TRUE_UP, scaled(-1), "sign reversed"),
    (CK, TRUE_UP, lambda row: {"amount": "129700.51"}, "rounding"),
    (CK, TRUE_UP, lambda row: {"amount": "129000.00"}, "unexplained"),
    (CK, TRUE_UP, lambda row: {"value_date": "2015-06-05"}, "a day late"),
    (CK, TRUE_UP, lambda row: {"value_date": "2015-06-03"}, "a day early"),
    (CK, HOUSE_JUNE, scaled(500 / Decimal("894.7825")), "standard size used for an adjusted series"),
    (CK, HOUSE_JUNE, scaled(500 / Decimal("0.5588") / Decimal("894.7825")), "size taken as size / ratio"),
    # Without T02: 4 x 500 x (162.08 - 162.10) is not paid.
    (CK, {"account": "C1001", "date": "2015-05-22", "expiry": "2015-06"}, scaled(0), "one trade missing"),
    ("great-wall-2015", {"kind": "fractional_shares", "account": "C1001"}, scaled(0), "fractional cash missed"),
]


@pytest.mark.parametrize("grain", [(), ("code",), ("code", "kind")], ids=lambda grain: "+".join(grain) or "total")
@pytest.mark.parametrize(("case", "where", "change", "cause"), FAULTS, ids=[fault[-1] for fault in FAULTS])
def test_a_fault_in_a_cash_statement(ledgers, case, where, change, cause, grain):
    rows = cash(case)
    for row in pick(rows, **where):
        row |= change(row)
    assert causes(ledgers[case], at_grain(rows, *grain)) == {cause}


@pytest.mark.parametrize(
    ("account", "cause"), [("OMNI", "still under the old code"), ("C1001", "adjusted and standard netted")]
)
def test_cash_under_the_standard_code(ledgers, account, cause):
    rows = cash()
    for row in pick(rows, account=account, code="CKD", value_date="2015-06-02"):
        row["code"] = "CKH"
    assert causes(ledgers[CK], at_grain(rows, "code")) == {cause}


def test_an_estimate_that_was_not_floored(books):
    from tests.support.terms import SPIN_OFF_BOOK, spin_off

    closes = SPIN_OFF_BOOK["closes"].replace("00100,40,39", "00100,50.75")
    books.given(
        **SPIN_OFF_BOOK | {"closes": closes, "trades": "T1,2019-03-26,A,ABC 2019-03,buy,2,50"}, action=spin_off()
    )
    books.close("2019-03-29")
    # At an estimate of -0.75: (39.25 - 50), (40.25 - 39.25) and (12 + 0.75), each on 2,000 shares.
    amounts = {"2019-03-28": -21500, "2019-03-29": 2000, "2019-04-01": 25500}
    rows = [{"value_date": day, "account": "A", "amount": amount} for day, amount in amounts.items()]
    assert [(each.difference, each.cause) for each in books.reconcile(saved(books, rows)).breaks] == [
        (-1500, "estimate not floored"),
        (1500, "estimate not floored"),
    ]


def test_a_whole_cash_statement_with_its_signs_reversed_or_a_day_late(ledgers):
    rows = at_grain(cash(), "code")
    assert causes(ledgers[CK], [row | {"amount": -row["amount"]} for row in rows]) == {"sign reversed"}
    later = {"2015-06-02": "2015-06-03", "2015-06-03": "2015-06-04"}
    shifted = [row | {"value_date": later[row["value_date"]]} for row in rows if row["value_date"] in later]
    assert causes(ledgers[CK], [row for row in shifted if row["account"] == "OMNI"], account="OMNI") == {"a day late"}


def test_a_tolerance_hides_small_differences_only(ledgers):
    rows = cash()
    pick(rows, **TRUE_UP)[0]["amount"] = "129700.55"
    assert [causes(ledgers[CK], rows, tolerance=each) for each in ("0.05", "0.04")] == [set(), {"unexplained"}]


def test_several_files_may_share_a_day_account_by_account(ledgers):
    for rows in (cash(), positions("2015-06-04")):
        files = [saved(ledgers[CK], pick(rows, account=name)) for name in ("C1001", "C1002", "HOUSE", "OMNI")]
        assert ledgers[CK].reconcile(*files).breaks == ()
        assert {each.account for each in ledgers[CK].reconcile(*files[:3]).breaks} == {"OMNI"}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"new_size": "894.7745"}, "size taken as size / ratio"),
        ({"new_size": "500"}, "standard size used for an adjusted series"),
        ({"new_price": "92.20"}, "rounding"),
    ],
)
def test_a_fault_in_an_old_to_new_table(ledgers, change, cause):
    rows = expected(CK, "adjustments")
    pick(rows, to_code="CKG", expiry="2015-06")[0].update(change)
    assert causes(ledgers[CK], rows) == {cause}


def test_a_line_that_an_old_to_new_table_lacks_is_a_break(ledgers):
    rows = pick(expected(CK, "adjustments"), to_code="CKG")[1:]
    assert [each.what for each in ledgers[CK].reconcile(saved(ledgers[CK], rows)).breaks] == ["CKD 2015-06 new price"]


def test_an_old_to_new_table_may_have_its_own_names_for_the_actions(ledgers):
    rows = [row | {"action": row["action"].upper()} for row in expected(CK, "adjustments")]
    found = ledgers[CK].reconcile(saved(ledgers[CK], rows))
    assert found.breaks == () and f"no action named {rows[0]['action']}" in str(found.notes)
    pick(rows, to_code="CKG", expiry="2015-06")[0].update(new_price="92.20")
    assert causes(ledgers[CK], rows) == {"rounding"}


def test_a_statement_past_the_last_close_is_refused(ledgers):
    with ledgers[CK].refuses("day_open"):
        causes(ledgers[CK], [row | {"date": "2015-06-05"} for row in positions("2015-06-04")])


def test_the_command_exits_1_on_breaks(ledgers):
    ledger, rows = ledgers[CK], cash()
    assert "0 breaks" in ledger.run("reconcile", saved(ledger, rows)).stderr
    rows.remove(pick(rows, **TRUE_UP)[0])
    [row] = csv.DictReader(
        ledger.run("reconcile", saved(ledger, rows), "--format", "csv", status=1).stdout.splitlines()
    )
    assert [row[name] for name in ("account", "what", "ledger", "statement", "difference", "cause")] == [
        *("C1001", "CKD true_up", "129700.50", "0.00", "-129700.50", "true-up missed")
    ]


def test_a_statement_may_or_may_not_cover_the_participants_own_cash(books):
    books.given(
        contracts="ABC,future,00100,1000",
        openings="2019-03-04,A,ABC 2019-06,1,0,50",
        prices="2019-03-04,ABC 2019-06,51\n2019-03-05,ABC 2019-06,51",
        entries="id,date,account,cash_entry\nD1,2019-03-05,A,300",
    )
    books.close("2019-03-05")
    found = [
        books.reconcile(books.file("cash", f"value_date,account,amount\n2019-03-05,A,{n}")) for n in (1000, 1300, 7)
    ]
    assert [(len(each.breaks), any("without" in note for note in each.notes)) for each in found] == [
        (0, True),
        (0, False),
        (1, False),
    ]
