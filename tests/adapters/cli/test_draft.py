"""`draft` and its refusals, and a circular held against the ledger."""

import csv
import tomllib
from decimal import Decimal

import pytest

from exdate import Refused
from exdate.adapters.python.drafts import draft
from tests.adapters.hkex.circulars.made_up import BONUS, circular, pdf_of
from tests.support.books import exdate
from tests.support.samples import save
from tests.support.terms import CONTRACTS, action

TEXT = circular(BONUS, codes="ABC (1,000 shares)")
SPIN_OFF = circular(
    "Spin-off of Bead",
    "ABC will be transferred to the temporary symbol ABT. ABT will be transferred to ABA.",
    "Entitlement Ratio 0.5\nEx-date 6 March 2019",
)


def refusal(folder, content):
    with pytest.raises(Refused) as caught:
        draft(save(folder, content, "c"), folder / "out")
    assert not (folder / "out").exists()
    return caught.value.problems[0].name


def test_a_draft_says_where_each_term_stands_and_loads_as_it_is(books, tmp_path):
    terms, contracts = draft(save(tmp_path, pdf_of(TEXT.splitlines(), 4), "c.pdf"), tmp_path / "out").files
    assert "# page 1, line 4: 1 bonus share for every 4 shares\nold_shares" in terms.read_text()
    assert "# page 2, line 1: Ex-date 6 March 2019\nex_date" in terms.read_text()
    assert list(csv.reader(contracts.read_text().splitlines()))[1][:4] == ["ABC", "future", "00100", "1000"]
    assert books.load(tmp_path / "out").new == {"contract": 1, "action": 1}


def test_a_footnotes_mark_in_a_pdf_is_no_part_of_a_figure(tmp_path):
    from reportlab.lib.styles import getSampleStyleSheet
    from reportlab.platypus import Paragraph, SimpleDocTemplate, Table

    rows = [
        ("Underlying Stock (Stock Code)", "Abacus Limited (100)"),
        ("HKATS Code", "ABC<super>2</super>"),
        ("Corporate Action", "Special dividend of HK$7.50<super>1</super> per share"),
        ("Ex-date", "6 March 2019"),
    ]
    cells = [[Paragraph(text, getSampleStyleSheet()["Normal"]) for text in row] for row in rows]
    SimpleDocTemplate(str(tmp_path / "c.pdf")).build([Table(cells, colWidths=(90, 110))])
    text = draft(tmp_path / "c.pdf", tmp_path / "out").files[0].read_text()
    assert tomllib.loads(text)["special_dividend"] == "7.50" and 'from = "ABC"' in text


def test_load_refuses_each_unknown_term_by_name(books, tmp_path):
    said = exdate("draft", save(tmp_path, SPIN_OFF, "c.txt"), "--output", tmp_path / "out").stderr
    assert all(f'{term} is "?"' in said for term in ("spun_off", "estimate_from", "size of ABC"))
    with books.refuses("term_unknown") as problems:
        books.load(*(tmp_path / "out").glob("*.toml"))
    assert [each.message.split()[0] for each in problems] == ["spun_off", "estimate_from"]


def test_a_draft_never_overwrites_an_edited_file(tmp_path):
    source = save(tmp_path, TEXT, "c.txt")
    terms, contracts = draft(source, tmp_path / "out").files
    assert draft(source, tmp_path / "out").files == (terms, contracts)
    terms.write_text("# mine")
    contracts.unlink()
    with pytest.raises(Refused, match="never overwritten"):
        draft(source, tmp_path / "out")
    assert (terms.read_text(), contracts.exists()) == ("# mine", False)


def test_two_circulars_share_a_folder(books, tmp_path):
    for text in (TEXT, TEXT.replace("AB", "DE").replace("(100)", "(300)")):
        draft(save(tmp_path, text, "c.txt"), tmp_path / "out")
    assert books.load(tmp_path / "out").new == {"contract": 2, "action": 2}


def test_a_circulars_text_stays_text(tmp_path):
    text = TEXT.replace("Abacus", "A\\b'''\x7f\u2028\nratio = 0.5\n[[estimates]] \x1b")
    terms = draft(save(tmp_path, text, "a\nratio = 2.txt"), tmp_path / "out").files[0]
    read = tomllib.loads(terms.read_text())
    assert read.keys() == {"id", "kind", "underlying", "company", "ex_date", "old_shares", "new_shares", "futures"}
    assert "ratio = 0.5 [[estimates]]" in read["company"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "big5hkscs", "gb18030"])
def test_a_text_in_any_encoding(tmp_path, encoding):
    text = "通告\n股票期權合約的正股名稱 算盤有限公司(100)\nHKATS代號 ABC\n公司行動事宜 每四股送一股紅股\n"
    terms = draft(save(tmp_path, text.replace("\n", "\r\n").encode(encoding), "c"), tmp_path / "out").files[0]
    read = tomllib.loads(terms.read_text(encoding="utf-8"))
    assert (read["company"], read["old_shares"], read["options"][0]["from"]) == ("算盤有限公司", "4", "ABC")


def test_what_is_no_readable_circular_is_refused(tmp_path):
    files = {
        "not_a_circular": ["", "date,stock,close\n", bytes(range(256)) * 9, pdf_of([""]), pdf_of(["A menu. " * 9])],
        "locked_pdf": [pdf_of(TEXT.splitlines(), encrypt="secret")],
        "unreadable_file": [b"%PDF-1.4 cut off"],
        "too_large": [pdf_of(["A"] * 61, 1), TEXT + "x " * 100_000, b"%PDF" + bytes(21 << 20)],
    }
    for name, contents in files.items():
        assert [refusal(tmp_path, each) for each in contents] == [name] * len(contents)


def test_no_other_command_imports_the_pdf_library(books):
    for words in (["--help"], ["load", books.file("accounts", "A,house"), "--db", books.db]):
        imports = exdate(*words, env={"PYTHONPROFILEIMPORTTIME": "1"}, fresh=True).stderr
        assert "typer" in imports and "pdfium" not in imports and "circulars.reader" not in imports


def breaks(books, text=TEXT):
    found = books.reconcile(save(books.folder, text, "circular.txt")).breaks
    return [(each.what, each.ledger, each.statement) for each in found]


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ({}, []),
        ({"old_shares": 8, "new_shares": 2}, []),
        ({"options": "ABC>ABB"}, []),
        ({"old_shares": 5}, [("act old_shares", 5, 4)]),
        ({"ex_date": "2019-03-07"}, [("act ex_date", "2019-03-07", "2019-03-06")]),
        ({"futures": "ABC>ABB", "new_shares": 2}, [("act new_shares", 2, 1), ("act futures ABC to", "ABB", "ABA")]),
        ({"kind": "consolidation"}, [("act kind", "consolidation", "bonus")]),
        ({"futures": "", "options": "ABC>ABA"}, [("act futures ABC leg", None, "ABC to ABA")]),
        ({"ratio": "0.08"}, [("act ratio", Decimal("0.08"), Decimal("0.8"))]),
        ({"ex_date": "2018-03-06", "futures": "ABC>ABB"}, [("bonus of 00100", None, "bonus")]),
    ],
)
def test_reconcile_gives_one_break_for_each_term_that_differs(books, typed, expected):
    books.given(contracts=CONTRACTS, action=action(**{"kind": "bonus", "old_shares": 4, "new_shares": 1} | typed))
    assert breaks(books, f"{TEXT}\nAdjustment Ratio 4 / 5 = 0.8000") == expected


def test_an_ordinary_dividend_that_the_formula_does_not_have_is_a_break(books):
    books.given(contracts=CONTRACTS, action=action("special_dividend", special_dividend=2, ordinary_dividend=1))
    text = circular("Special dividend of HK$2 per share")
    assert breaks(books, text) == []
    assert breaks(books, f"{text} Adjustment Ratio (close - special dividend) / close") == [
        ("act ordinary_dividend", 1, 0)
    ]


def test_reconcile_reads_a_pdf_checks_the_size_and_names_what_it_could_not_check(books):
    books.given(contracts="ABC,future,00100,100", action=action("bonus", old_shares=4, new_shares=1))
    assert breaks(books, pdf_of(TEXT.splitlines())) == [("ABC future size", 100, 1000)]
    path = save(books.folder, circular("Bonus shares"), "vague.txt")
    assert "old_shares of act was not checked" in books.run("reconcile", path).stderr


def test_a_slip_in_an_applied_action_points_to_a_restatement(books):
    books.given(contracts=CONTRACTS, action=action("bonus", "2019-03-06", "ABC>ABB", old_shares=4, new_shares=1))
    books.given(openings="2019-03-05,A,ABC 2019-06 C 50.00,1,0")
    books.close("2019-03-06")
    shown = books.run("reconcile", save(books.folder, TEXT, "c.txt"), status=1).stdout
    assert "--restate" in shown and "ABB" in shown


def test_the_circulars_on_futures_and_on_options_give_one_action(books, tmp_path):
    options = TEXT.replace("futures", "options").replace("ABA", "ABB").replace("1,000", "500")
    paths = save(tmp_path, TEXT, "f.txt"), save(tmp_path, options, "o.txt")
    exdate("draft", *paths, "--output", tmp_path / "out")
    text = next((tmp_path / "out").glob("*.toml")).read_text()
    read = tomllib.loads(text)
    assert (read["futures"], read["options"]) == ([{"from": "ABC", "to": "ABA"}], [{"from": "ABC", "to": "ABB"}])
    assert "# o.txt, line 8" in text and books.load(tmp_path / "out").new == {"contract": 2, "action": 1}

    paths[1].write_text(options.replace("every 4", "every 5").replace("6 March", "7 March"))
    read = tomllib.loads(draft(paths, tmp_path / "other").files[0].read_text())
    assert (read["old_shares"], read["new_shares"], read["ex_date"]) == ("?", "1", "?")
    paths[1].write_text(options.replace("2019", "2020"))
    assert len(draft(paths, tmp_path / "apart").files) == 3


def test_a_blank_size_comes_with_a_warning(tmp_path):
    text = circular(BONUS, "Standard ABC and ABB will be transferred to ABD and ABE respectively.", codes="ABC and ABB")
    [warning] = draft(save(tmp_path, text, "c.txt"), tmp_path / "out").warnings
    assert "ABB was adjusted before" in warning and "`size`" in warning


def test_a_ratio_must_be_the_one_that_the_circulars_terms_give(books):
    books.given(contracts=CONTRACTS, action=action("bonus", old_shares=4, new_shares=1, ratio="0.3"))
    assert breaks(books) == [("act ratio", Decimal("0.3"), Decimal("0.8"))]


def test_a_ratio_that_was_applied_must_be_the_formulas(books):
    books.given(contracts=CONTRACTS, action=action("special_dividend", special_dividend=5, ratio="0.8"))
    text = circular("Special dividend of HK$5 per share")
    assert "ratio of act was not checked" in str(books.reconcile(save(books.folder, text, "c.txt")).notes)
    books.given(openings="2019-03-05,A,ABC 2019-06 C 50.00,1,0", closes="2019-03-05,00100,50")
    books.close("2019-03-06")
    assert breaks(books, text) == [("act ratio", Decimal("0.8"), Decimal("0.9"))]


def test_a_term_that_the_circular_lacks_is_a_break_or_is_named(books):
    extra = {"ratio_floor": "0.95", "listing_date": "2019-03-12", "option_entitlement": "cash", "method": "vwap"}
    terms = action("spin_off", futures="ABC>ABT>ABA", spun_off="00200", entitlement_ratio="0.5", **extra)
    books.given(contracts=CONTRACTS, action=terms)
    found = books.reconcile(save(books.folder, SPIN_OFF, "c.txt"))
    assert not found.breaks and all(f"{name} of act was not checked" in str(found.notes) for name in extra)
    formula = " Adjustment Ratio (closing price - entitlement) / closing price"
    assert breaks(books, SPIN_OFF + formula) == [("act method", "vwap", "close")]


def test_an_action_on_the_other_product_is_a_break(books):
    books.given(contracts="ABC,future,00100,1000", action=action("bonus", old_shares=4, new_shares=1))
    assert breaks(books, TEXT.replace("futures", "options")) == [("act product", "futures", "options")]


def test_an_action_that_is_called_off_is_not_missed_but_must_not_be_live(books):
    text = f"{TEXT} The bonus issue has been withdrawn."
    books.given(contracts=CONTRACTS)
    assert breaks(books, text) == []
    books.given(action=action("bonus", old_shares=4, new_shares=1))
    assert breaks(books, text) == [("act", "live", "called off")]
