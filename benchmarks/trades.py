"""One day of the base book: loading, closing, rebuilding and verifying it."""

import sqlite3
from collections.abc import Callable
from contextlib import closing

import psycopg

from benchmarks.bench import Bench
from benchmarks.measure import EXDATE, Run, compare, heading, median, show
from benchmarks.released import COMMIT
from benchmarks.workloads import TRADES
from tests.support import postgres

STEPS = ("load", "close", "rebuild", "verify")


def on_sqlite(bench: Bench) -> None:
    db, trades = bench.folder / "base.db", bench.scaled(TRADES)
    heading(f"One day of {trades:,} trades, on SQLite")
    runs = _rounds(bench, lambda: db.unlink(missing_ok=True) or db)
    for step in STEPS[:3]:
        compare(f"{step} / floor", runs[step].seconds, runs["floor"].seconds, 4, 2.5)
    compare("verify / (load + close)", runs["verify"].seconds, runs["load"].seconds + runs["close"].seconds, 2, 1)
    with closing(sqlite3.connect(db)) as ledger:
        [(journal,)] = ledger.execute("SELECT sum(length(state)) FROM journal_events")
    show("bytes a trade, with its close", f"{db.stat().st_size // trades}, of which the journal {journal // trades}")


def against_the_release(bench: Bench) -> None:
    if not bench.released:
        return
    heading(f"One day of {bench.scaled(TRADES):,} trades, against commit {COMMIT}")
    ledgers = {EXDATE: bench.folder / "ours.db", bench.released: bench.folder / "theirs.db"}
    rounds = []
    for _ in range(bench.repeats):
        for db in ledgers.values():
            db.unlink(missing_ok=True)
        rounds.append({step: [bench.step(step, db, command=each) for each, db in ledgers.items()] for step in STEPS})
    for step in STEPS:
        ours, theirs = (median(each[step][n] for each in rounds).seconds for n in (0, 1))
        compare(step, ours, theirs, 0 if step == "verify" else 1)


def on_postgresql(bench: Bench) -> None:
    if not postgres.programs():
        heading(f"Nothing is run on PostgreSQL: {postgres.MISSING}")
        return
    with postgres.server() as url, psycopg.connect(url, autocommit=True) as server:

        def new_db() -> str:
            server.execute("DROP DATABASE IF EXISTS bench")
            server.execute("CREATE DATABASE bench")
            return str(url).replace("/postgres?", "/bench?")

        trades, version = bench.scaled(TRADES), server.info.server_version // 10_000
        heading(f"One day of {trades:,} trades, on PostgreSQL {version}")
        runs = _rounds(bench, new_db)
        for step in STEPS[:3]:
            goals = (8, 5) if step == "rebuild" else ()
            compare(f"{step} / floor", runs[step].seconds, runs["floor"].seconds, *goals)
        compare("verify / (load + close)", runs["verify"].seconds, runs["load"].seconds + runs["close"].seconds)
        db = new_db()
        for step in STEPS[:2]:
            bench.step(step, db)
        [(size,)] = server.execute("SELECT pg_database_size('bench') - pg_database_size('template0')")
        show("bytes a trade, with its close", f"{size // trades}")


def _rounds(bench: Bench, new_db: Callable[[], object]) -> dict[str, Run]:
    """The floor and each command take turns, so that a slow minute of the machine slows them all."""
    rounds = []
    for _ in range(bench.repeats):
        db = new_db()
        rounds.append({"floor": bench.floor()} | {step: bench.step(step, db) for step in STEPS})
    return {step: median(each[step] for each in rounds) for step in rounds[0]}
