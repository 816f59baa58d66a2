"""Runs commands in forked children and kills them at random moments. One import serves a hundred kills.

python -m tests.application.journal.crash_worker FOLDER SEED KILLS DATABASE...
"""

import os
import random
import signal
import sys
import time

import exdate.application.recording.cancel
import exdate.application.recording.close  # noqa: F401
from exdate import Refused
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


def in_child(step, db, folder, kill_after=None):
    """Whether the step was acknowledged, and how long it ran."""
    began, child = time.perf_counter(), os.fork()
    if not child:
        try:
            step(Books(db, folder))
            os._exit(0)
        finally:
            os._exit(1)
    if kill_after is not None:
        time.sleep(kill_after)
        os.kill(child, signal.SIGKILL)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    assert status in (0, -signal.SIGKILL), f"the step failed with {status}"
    return status == 0, time.perf_counter() - began


def main(folder, seed, kills, calm_db, *databases):
    rng, book = random.Random(seed), RandomBook(seed)
    steps = plan(book.play(Books(f"{folder}/model.db", folder)), book)
    ends, seconds = [], []
    for _, step in steps:
        seconds.append(in_child(step, calm_db, folder)[1])
        with Books(calm_db, folder) as calm:
            ends.append(calm.status().sequence)
    with Books(calm_db, folder) as calm:
        commits = [event.sequence for event in calm.events() if event.event in ("DayClosed", "InputsAccepted")]
        whole = {0: None} | {sequence: every_report(calm, known_at=sequence) for sequence in commits}

    landed = []
    for db in databases:
        for (name, step), end, usual in zip(steps, ends, seconds, strict=True):
            for attempt in range(4):
                may_kill = attempt < 3 and len(landed) < kills
                with Books(db, folder) as ledger:
                    before = state(ledger)[0]
                acknowledged, _ = in_child(step, db, folder, rng.uniform(0.1, 1) * usual if may_kill else None)
                with Books(db, folder) as ledger:
                    sequence, reports = state(ledger)
                assert before <= sequence <= end and reports == whole[sequence], f"a killed {name} left half its work"
                if acknowledged:
                    assert sequence == end, f"an acknowledged {name} was lost"
                    break
                landed.append(name)
        with Books(db, folder) as ledger:
            assert ledger.verify().faults == ()
        if len(landed) >= kills:
            break
    print(*landed)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]), *sys.argv[4:])
