"""Whatever is mistyped, and whenever and however it is mended, the books end as those that were right from the start.

`make simulate` runs many more seeds.
"""

import os
import random
from collections import defaultdict
from contextlib import suppress
from pathlib import Path

import pytest

from exdate import Refused
from tests.application.recording.test_simulation import totals
from tests.support.books import Books, every_report, workings_of
from tests.support.random_books import DAYS
from tests.support.slips import FullBook, key_of, mistyped, never_happened

SEEDS = range(int(os.environ.get("EXDATE_SEEDS", 2)))


class Clerk:
    def __init__(self, books, right, rng, new_database):
        self.books, self.right, self.rng, self.new_database = books, right, rng, new_database
        self.unmended = {}  # each slip's key, with the id that cancels it if it never happened
        self.answers = {}
        self.mends = 0

    def work(self, day):
        rng, typed = self.rng, {}
        for key, (due, text) in self.right.items():
            if due == day:
                chance = 0.6 if key[0].startswith("action") else 0.12 if key[0] in ("contracts", "closes") else 0.05
                typed[key] = mistyped(key[0], text, rng) if rng.random() < chance else text
                if typed[key] != text:
                    self.unmended[key] = None
        table, text, cancels = never_happened(day, rng)
        if rng.random() < 0.4 and (key := key_of(table, text)) not in {*self.right, *self.unmended}:
            typed[key], self.unmended[key] = text, cancels
        self._load({key: text for key, text in typed.items() if text})
        try:
            self.books.close(day)
            assert self.books.status().closed_through == day
        except Refused:
            self.mend(day, list(self.unmended))
        self.answers[self.books.status().sequence] = every_report(self.books) if rng.random() < 0.25 else None
        if day == DAYS[-1]:
            self.mend(day, list(self.unmended))
        elif rng.random() < 0.2:
            try:
                self.mend(day, [key for key in self.unmended if rng.random() < 0.5], close=False)
            except Refused:  # the slips that are left strand a row, so they must be mended together
                self.mend(day, list(self.unmended))

    def mend(self, day, keys, close=True):
        files = self._files({key: self.right[key][1] for key in keys if key in self.right})
        cancel, way = [self.unmended[key] for key in keys if key not in self.right], self.rng.random()
        if files and way < 0.3:
            with suppress(Refused):  # it may be corrected first without --restate
                self.books.load(*files, correction=True, reason="plainly")
        elif close and way > 0.8 and self.books.status().closed_through:
            self.books.reopen(
                self.rng.choice([each for each in DAYS if each <= self.books.status().closed_through]), reason="again"
            )
        if files or cancel:
            self.books.load(*files, cancel=cancel, restate=True, reason="mended")
        self.unmended = {key: value for key, value in self.unmended.items() if key not in keys}
        if close:
            self.books.close(day)
        self.mends += 1
        self._audit()

    def _audit(self):
        books, export = self.books, self.books.folder / "journal.jsonl"
        assert books.verify().faults == ()
        before = every_report(books)
        books.rebuild()
        books.export(export)
        with Books(self.new_database(), books.folder) as restored:
            restored.restore(export)
            assert every_report(restored) == every_report(books) == before

    def _load(self, typed):
        """A row that the wrong books refuse is put aside, to be loaded when they are mended."""
        while files := self._files(typed):
            try:
                self.books.load(*files)
                return
            except Refused as refused:
                places = [(Path(each.place.file).name, each.place.line) for each in refused.problems]
                by_name = {path.name: keys for path, keys in files.items()}
                aside = {by_name[name][line - 2 if line and len(by_name[name]) > 1 else 0] for name, line in places}
            for key in aside:
                del typed[key]
                if key in self.right:
                    self.unmended[key] = None
                else:
                    del self.unmended[key]

    def _files(self, texts):
        tables = defaultdict(list)
        for key in texts:
            tables[key[0]].append(key)
        return {self.books.file(table, "\n".join(texts[key] for key in keys)): keys for table, keys in tables.items()}


@pytest.mark.parametrize(
    ("new_database", "seed"), [(("sqlite", "postgresql")[seed % 2], seed) for seed in SEEDS], indirect=["new_database"]
)
def test_mended_books_equal_those_that_were_right_from_the_start(stored, new_database, tmp_path, seed):
    book = FullBook(seed)
    right = book.play(Books(tmp_path / "right.db", tmp_path))
    clerk = Clerk(stored, book.inputs, random.Random(-seed), new_database)
    for day in DAYS:
        clerk.work(day)

    ours, theirs = totals(stored), totals(right)
    for report in ours:
        assert ours[report] == theirs[report], report
    for sequence, answer in clerk.answers.items():
        assert answer is None or every_report(stored, known_at=sequence) == answer
    for account in ("L", "N2"):
        for explained in stored.explain_cash(
            account=account, date=clerk.rng.choice(sorted({row.date for row in stored.cash(account=account)}))
        ):
            assert workings_of(explained) == explained.row.amount
        lineages = stored.explain_position(account=account)
        held = {each.steps[-1].series: each.steps[-1][3:5] for each in lineages}
        assert {
            key: position for key, position in stored.held(account=account).items() if held.get(key[1]) != position
        } == {}
