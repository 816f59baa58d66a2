"""Books that go wrong and are corrected end as books that were right the first time.

`make simulate` runs many more seeds.
"""

import os
import random
from collections import Counter, defaultdict
from decimal import Decimal

import pytest

from tests.support.books import Books, every_report, name_of, workings_of
from tests.support.random_books import DAYS, EXPIRY, RandomBook

SEEDS = range(int(os.environ.get("EXDATE_SEEDS", 1)))


def mistakes(book, rng):
    """Each day's rows as first loaded, and what mends them: (table, right row) or ("cancel", id)."""
    for day in DAYS:
        wrong, mends = defaultdict(list), []
        for table, lines in list(book.rows[day].items()):
            for line in lines:
                cells, chance = line.split(","), rng.random()
                # A row that a later one rests on stays right: the wrong books must be possible books.
                free = table == "trades" and (
                    cells[2] in ("H", "N1", "N2") or (cells[2] == "L" and _never_exercised(book, day))
                )
                if (free and chance < 0.15) or (table == "exercises" and cells[4] == "exercise" and chance < 0.4):
                    mends.append((table, line))  # late
                    continue
                if table == "trades" and chance > 0.9:
                    cells[6] = str(Decimal(cells[6]) + 1)
                    if free and len(cells[3].split()) == 2:
                        cells[2], cells[5] = rng.choice(["H", "N1"]), str(rng.randint(1, 9))
                elif table == "prices" and day not in book.step_days and chance > 0.9:
                    cells[2] = str(Decimal(cells[2]) + Decimal("0.37"))
                elif table == "closes" and day not in book.step_days and day != EXPIRY and cells[2] and chance > 0.7:
                    cells[2] = str(Decimal(cells[2]) - 1)
                elif table == "trades" and len(cells[3].split()) == 2 and not cells[7] and chance > 0.8:
                    wrong[table].append(f"X{line}")  # never happened
                    mends.append(("cancel", f"X{cells[0]}"))
                wrong[table].append(",".join(cells))
                if wrong[table][-1] != line:
                    mends.append((table, line))
        yield day, wrong, mends


def _never_exercised(book, day):
    return not any(",L," in line for later in DAYS if later >= day for line in book.rows[later]["exercises"])


def totals(books):
    delivered = Counter()
    for row in books.deliveries():
        delivered[row.date, row.account, name_of(row), row.stock, "shares"] += row.shares
        delivered[row.date, row.account, name_of(row), row.stock, "amount"] += row.amount
    return {
        "positions": [books.positions(as_of=day) for day in DAYS],
        "series": [books.series(as_of=day) for day in DAYS],
        "adjustments": books.adjustments(),
        "cash": books.paid("date", "account", "series", "kind"),
        "deliveries": {key: total for key, total in delivered.items() if total},
    }


@pytest.mark.parametrize(
    ("new_database", "seed"), [(("sqlite", "postgresql")[seed % 2], seed) for seed in SEEDS], indirect=["new_database"]
)
def test_corrected_books_equal_right_ones_and_earlier_answers_never_change(stored, tmp_path, seed):
    book, rng = RandomBook(seed), random.Random(-seed)
    right = book.play(Books(tmp_path / "right.db", tmp_path))
    stored.given(**book.standing)
    due, answers = defaultdict(list), {}
    for day, wrong, mends in mistakes(book, rng):
        stored.given(**book.tables(wrong))
        stored.close(day)
        for mend in mends:
            due[rng.choice([later for later in DAYS if later >= day])].append(mend)
        answers[stored.status().sequence] = every_report(stored)
        rows = defaultdict(list)
        for table, what in due[day]:
            if table == "cancel":
                stored.cancel(what, reason="never happened")
            else:
                rows[table].append(what)
        if rows:
            stored.correct(**book.tables(rows))

    assert sum(map(len, due.values())) > 10
    assert totals(stored) == totals(right)
    for sequence, answer in answers.items():
        assert every_report(stored, known_at=sequence) == answer
    assert stored.verify().faults == ()
    for account in ("L", "N1"):
        for explained in stored.explain_cash(account=account):
            assert workings_of(explained) == explained.row.amount
        held = {
            lineage.steps[-1].series: lineage.steps[-1][3:5] for lineage in stored.explain_position(account=account)
        }
        assert {
            key: position for key, position in stored.held(account=account).items() if held.get(key[1]) != position
        } == {}
