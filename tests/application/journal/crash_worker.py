"""Runs commands in forked children and kills them at random moments.

python -m tests.application.journal.crash_worker FOLDER SEED KILLS DATABASE
"""

import gc
import math
import random
import sys
import time

from exdate import Refused
from tests.support import databases, processes
from tests.support.books import Books, every_report
from tests.support.random_books import DAYS, RandomBook


def plan(books, book):
    """Each step can be run again after a kill, as an operator would."""

    def load(tables, **options):
        files = [books.file(kind, text) for kind, text in tables.items()]
        return lambda ledger: ledger.load(*files, **options)

    steps = [("load", load(book.standing))]
    for n in range(0, len(DAYS), 3):
        days = DAYS[n : n + 3]
        rows = {
            kind: [line for day in days for line in book.rows[day][kind]]
            for kind in ("closes", "prices", "trades", "exercises")
        }
        late = f"LATE{n},{DAYS[0]},N1,AAA 2019-06,buy,{n + 1},50"
        steps += [
            ("load", load(book.tables(rows))),
            ("close", lambda ledger, last=days[-1]: ledger.close(last)),
            ("correction", load({"trades": late}, correction=True, reason="late")),
            ("rebuild", lambda ledger: ledger.rebuild()),
        ]
    return steps


def state(ledger):
    try:
        return ledger.status().sequence, every_report(ledger)
    except Refused as refused:
        assert refused.problems[0].name == "no_ledger", refused
        return 0, None


def calm_run(books, steps):
    """The sequence at which each step ends, the seconds that it takes, and the reports after each commit."""
    ends, seconds = [], []
    for _, step in steps:
        began = time.perf_counter()
        step(books)
        seconds.append(time.perf_counter() - began)
        ends.append(books.status().sequence)
    commits = [event.sequence for event in books.events() if event.event in ("DayClosed", "InputsAccepted")]
    return ends, seconds, {0: None} | {sequence: every_report(books, known_at=sequence) for sequence in commits}


def main(folder, seed, kills, db):
    rng, book, books = random.Random(seed), RandomBook(seed), Books(db, folder)
    steps = plan(book.play(Books(f"{folder}/model.db", folder)), book)[: 2 * kills]  # few kills need few steps
    ends, seconds, whole = calm_run(books, steps)
    names, landed = {name for name, _ in steps}, []
    assert kills >= len(names), "too few kills for every command to get one"
    tries = min(3, math.ceil(kills / len(steps)))  # so that a short run also reaches the last steps
    gc.freeze()

    def may_kill(name):  # the last kills are kept for the commands that have had none
        return len(landed) + len(names - {name, *landed}) < kills

    while len(landed) < kills:
        databases.empty(db)
        sequence = 0
        for n, (name, step) in enumerate(steps):
            for attempt in range(tries + 1):
                if attempt < tries and may_kill(name):
                    acknowledged = processes.done_before_kill(step, books, rng.uniform(0.1, 1.2) * seconds[n])
                    seconds[n] *= 0.8 if acknowledged else 1.05  # keeps the kills on the step, however busy the machine
                else:
                    step(books)
                    acknowledged = True
                before, (sequence, reports) = sequence, state(books)
                assert before <= sequence <= ends[n], f"a killed {name} lost or doubled events"
                assert reports == whole[sequence], f"a killed {name} left half its work"
                if acknowledged:
                    assert sequence == ends[n], f"an acknowledged {name} was lost"
                    break
                landed.append(name)
        assert books.verify().faults == ()
    print(*landed)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]), sys.argv[4])
