import zipfile

import pytest

from exdate import Refused
from exdate.adapters.hkex import risk_file as reader
from tests.domain.margin.made_up_risk import linear, risk_file
from tests.support.terms import CONTRACTS

DAY, CALL = "2019-03-04", "ABC 2019-06 C 50.00"
LOSSES = [*range(-1500, 1, 100)]
SERIES = {
    "ABC 2019-06": (linear(3000), 1, 50),
    "ABC 2019-09": (linear(3300), 1, 50),
    CALL: (LOSSES, "0.5", 2),
    "HSI 2019-06": (linear(90_000), 1, 28_000),
}
FILE = risk_file(DAY, SERIES)


@pytest.fixture
def writer(books):
    """A is short 3 calls. The ledger has no price and no rate."""
    books.given(contracts=CONTRACTS, openings=f"{DAY},A,{CALL},0,3")
    books.close(DAY)
    return books


def margins(books, **query):
    return [str(row.margin) for row in books.margin(**query)]


def test_the_file_alone_gives_margin_zipped_or_not(writer, tmp_path):
    with zipfile.ZipFile(tmp_path / "rpf.zip", "w") as packed:
        packed.writestr("rpf-190304.lis", FILE.replace("\n", "\r\n") + "\r\n\x1a")
    loaded = writer.load(tmp_path / "rpf.zip")
    assert "took 3 series in 2 of its 3 classes" in loaded.notes[0]
    assert margins(writer) == ["10500.00"]  # 3 x 1,500 + 3 x 2 x 1,000
    assert writer.given(again=FILE).sequence == loaded.sequence
    assert writer.verify().ok


@pytest.mark.parametrize(("kind", "margin"), [("individual", "2600.00"), ("omnibus", "15600.00")])
def test_futures_are_scanned_on_each_months_own_array(books, kind, margin):
    """Net: 3 x 3,000 - 2 x 3,300 + 2 spreads x 100. Gross: 3 x 3,000 + 2 x 3,300."""
    books.given(
        contracts=CONTRACTS,
        accounts=f"A,{kind}",
        openings=f"{DAY},A,ABC 2019-06,3,0,50\n{DAY},A,ABC 2019-09,0,2,50",
        prices=f"{DAY},ABC 2019-06,50\n{DAY},ABC 2019-09,50",
        rates=f"{DAY},ABC,99999,99999",
        risk=FILE,
    )
    books.close(DAY)
    assert margins(books) == [margin]


def test_a_later_file_replaces_an_earlier_and_known_at_shows_either(writer):
    early = risk_file(DAY, SERIES | {CALL: ([-1000] * 16, "0.5", 1)}, made="1200", stage="IF")
    before = writer.given(early=early).sequence
    writer.given(final=FILE)
    assert (margins(writer, known_at=before), margins(writer)) == (["6000.00"], ["10500.00"])
    assert "the ledger has a later file" in writer.given(early=early).notes[-1]
    assert margins(writer) == ["10500.00"]
    writer.correct(early=early)
    assert margins(writer) == ["6000.00"]


def test_in_one_load_the_file_made_last_wins_and_a_tie_is_refused(writer):
    other = SERIES | {CALL: ([-1000] * 16, "0.5", 1)}
    with writer.refuses("rows_conflict"):
        writer.given(a=FILE, b=risk_file(DAY, other))
    writer.given(a=FILE, b=risk_file(DAY, other, made="1900"))
    assert margins(writer) == ["10500.00"]


def test_what_the_later_file_lacks_is_missing_and_never_the_earlier_files(writer):
    writer.given(early=risk_file(DAY, SERIES, made="1200"))
    writer.given(final=risk_file(DAY, {"XYZ 2019-06 C 5.00": (LOSSES, 0, 1)}))
    [row] = writer.margin()
    assert row.margin is None
    assert f"the risk array of {CALL} on {DAY}" in row.missing


def test_the_exponent_the_minimums_method_and_a_weekly_expiry_are_read(books):
    day, call, put = "2025-10-14", "ABC 2025-10-17 C 50.00", "ABC 2025-10-17 P 50.00"
    books.given(contracts=CONTRACTS, openings=f"{day},A,{call},0,3\n{day},A,{put},0,2")
    books.given(risk=risk_file(day, dict.fromkeys((call, put), ([-1] * 16, 0, 0)), exponent=1, method="2"))
    books.close(day)
    [row] = books.margin()
    assert (row.scan_risk, row.short_option_minimum) == (5 * 10, 5 * 2000)


def test_a_record_p_gives_a_class_three_decimal_places(writer):
    writer.given(risk=FILE.replace("\n2 SEO", f"\nP SEO{'ABC':10}OOP{'ABC OPTIONS':15}003002\n2 SEO"))
    assert writer.margin()[0].mark_to_market == 600  # 3 x 0.200 x 1,000


def test_an_adjusted_classs_array_holds_its_size_and_its_charges_are_the_standard_classs(books):
    adjusted = "ABA 2019-06 C 25.00"
    books.given(contracts=f"{CONTRACTS}\nABA,option,00100,,ABC", openings=f"{DAY},A,{adjusted},0,3,,2000")
    file = risk_file(DAY, SERIES | {adjusted: ([-100] * 16, "0.5", 1)})
    books.given(risk=file.replace("0000200100", "0000999100", 1))
    books.close(DAY)
    [row] = books.margin()
    assert (row.scan_risk, row.short_option_minimum, row.mark_to_market) == (300, 600, 6000)


def test_a_charge_that_the_file_lacks_is_missing_where_it_is_owed(writer):
    writer.given(risk="\n".join(line for line in FILE.splitlines() if not line.startswith("4 ")))
    assert writer.margin()[0].missing == f"the short option minimum of the ABC option on {DAY}"


def test_other_records_products_and_currencies_are_skipped_unless_they_are_ours(writer):
    head, *rest = FILE.replace("HSI   0HKD", "HSI   0USD").splitlines()
    index = [line.replace("ABC", "HHI").replace("OOP", "OOF") for line in rest if line[0] == "8" and "OOP" in line]
    writer.given(risk="\n".join([head, "T USD$HKDH0007800000", "5 IDX", *index, *rest]))
    assert margins(writer) == ["10500.00"]
    with writer.refuses("bad_risk_file") as problems:
        writer.given(risk=FILE.replace("ABC   0HKD", "ABC   0CNY", 1))
    assert (problems[0].place.line, "CNY" in problems[0].message) == (2, True)


def spoilt(number, edit):
    lines = FILE.splitlines()
    lines[number - 1 : number] = edit(lines[number - 1])
    return "\n".join(lines)


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (spoilt(1, lambda line: [line.replace("U2", "U1")]), 1, "format U2"),
        (spoilt(1, lambda line: [line.replace("20190304S", "20190231S")]), 1, "no date"),
        (spoilt(1, lambda line: []), 1, "header"),
        (spoilt(3, lambda line: [line[:17] + "x" + line[18:]]), 3, "spread rate"),
        (spoilt(7, lambda line: [line[:62] + "O" + line[63:]]), 7, "loss 2"),
        (spoilt(7, lambda line: [line[:60] + line[61:]]), 7, "loss 2"),
        (spoilt(7, lambda line: []), 7, "no record 81"),
        (spoilt(8, lambda line: []), 8, "should be the record 82"),
        (spoilt(8, lambda line: [line[:96] + "20000" + line[101:]]), 8, "delta beyond 1"),
        (spoilt(8, lambda line: [line, *FILE.splitlines()[6:8]]), 9, "also on line 7"),
        (spoilt(9, lambda line: ["#!?", line]), 9, "type of record"),
        (spoilt(9, lambda line: [line + " " * 2000]), 9, "over 1,000 characters"),
        (f"{FILE}\n{FILE}", 23, "two files"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_a_garbled_file_is_refused_with_its_line(books, text, line, words):
    with pytest.raises(Refused) as refused:
        books.given(contracts=CONTRACTS, risk=text)
    [problem] = refused.value.problems
    assert (problem.place.line, words in problem.message) == (line, True), problem
    with pytest.raises(Refused, match="ledger"):
        books.status()


def test_a_file_cut_anywhere_but_between_two_classes_is_refused_at_its_end():
    options = [f"ABC {month} {right} {k}.00" for month in ("2019-06", "2019-09") for right in "CP" for k in (45, 50)]
    text = risk_file(DAY, {"ABC 2019-06": SERIES["ABC 2019-06"]} | dict.fromkeys(options, SERIES[CALL])).encode()
    between = text.index(b"\n2 SEO")
    for end in range(20, len(text)):
        if end not in (between, between + 1):
            with pytest.raises(Refused) as refused:
                reader.read_risk_file("cut", text[:end])
            assert refused.value.problems[0].place.line == text[:end].rstrip(b"\n").count(b"\n") + 1


def test_too_many_lines_are_refused_before_they_are_read():
    with pytest.raises(Refused, match="line 1000001: the file has over 1,000,000 lines"):
        reader.read_risk_file("huge", FILE.encode() + b"\n5 " * 1_000_000)
