"""Which files are read, skipped or refused."""

import hashlib

import pytest

from exdate.adapters.files.inputs import read_inputs
from tests.support.samples import ACTION, TRADES, as_xlsx, as_zip, read, refusals, save, sheet_of

NOT_INPUTS = {
    "logo.png": b"\x89PNG\r\n\x1a\n" + bytes(100),
    "notes.txt": "Ask the desk about the merger, and the date.\n",
    "cash.csv": "value_date,account,amount\n2015-05-26,C1001,5\n",
    "broker.toml": 'date_order = "mdy"\n',
    "journal.jsonl": '{"id": 1, "date": 2, "account": 3}\n',
}


def test_a_folder_is_read_to_its_depths_in_sorted_order_whatever_the_names(tmp_path):
    paths = [save(tmp_path, TRADES, name) for name in ("a.dat", "b/c.toml", "d.xlsx")]
    save(tmp_path, ACTION, "action.csv")
    (tmp_path / "b" / "loop").symlink_to(tmp_path)
    seen = []
    inputs = read_inputs([tmp_path], progress=seen.append)
    assert [day.file for day in inputs.trades[::2]] == list(map(str, paths))
    assert inputs.digests[str(paths[0])] == hashlib.sha256(TRADES.encode()).hexdigest()
    assert (len(inputs.actions), len(seen), inputs.problems) == (1, 4, [])


def test_what_else_lies_in_a_folder_is_skipped_and_reported(tmp_path):
    others = {**NOT_INPUTS, "README.md": TRADES, ".trades.csv": TRADES, "~$trades.xlsx": "lock"}
    for name, content in {**others, "trades.csv": TRADES}.items():
        save(tmp_path, content, name)
    inputs = read_inputs([tmp_path])
    assert (len(inputs.trades), inputs.problems, inputs.broken) == (2, [], False)
    assert [note.partition(": skipped")[0] for note in inputs.notes] == [str(tmp_path / n) for n in sorted(others)]


@pytest.mark.parametrize("name", NOT_INPUTS)
def test_a_named_file_that_cannot_be_loaded_is_refused(tmp_path, name):
    inputs = read(tmp_path, NOT_INPUTS[name], name=name)
    assert (refusals(inputs), inputs.broken) == ([("nothing_to_read", None, None)], True)


@pytest.mark.parametrize(
    ("name", "content"),
    [("trades.csv", ""), ("trades.txt", TRADES.partition("\n")[2]), ("trades.xls", "<html><table></table></html>")],
)
def test_a_file_in_a_folder_that_was_meant_as_data_is_refused(tmp_path, name, content):
    save(tmp_path, TRADES, "good.csv")
    (problem,) = read_inputs([save(tmp_path, content, name).parent]).problems
    assert problem.place.file == str(tmp_path / name)


def test_a_missing_path_and_an_empty_folder_are_refused(tmp_path):
    assert [p.name for p in read_inputs([tmp_path / "gone.csv", tmp_path]).problems] == [
        "no_such_file",
        "nothing_to_read",
    ]


def test_a_file_given_twice_is_read_once(tmp_path):
    inputs = read_inputs([tmp_path, save(tmp_path, TRADES)])
    assert (len(inputs.trades), inputs.problems) == (2, [])


def test_a_zip_is_read_like_a_folder(tmp_path):
    book = as_xlsx(cover=[["Trades of May"]], may=sheet_of(TRADES))
    inputs = read(tmp_path, as_zip({"in/book.xlsx": book, "in/merger.toml": ACTION, "README.md": "Hello"}), name="z")
    assert inputs.trades[0].file == f"{tmp_path / 'z'} [in/book.xlsx] [may]"
    assert inputs.actions[0].place.file in inputs.digests
    assert (len(inputs.notes), inputs.problems) == (2, [])
