"""Nothing outside the journal can change what goes into it.

A row is edited, deleted or added in each other table. Each writing command must then record what it records on a
sound ledger, or else write nothing and name `rebuild`. Twenty-seven seeds give every table every edit and command.
"""

import json
import os
import random
import re
from contextlib import suppress

import pytest
from sqlalchemy import exc, func, inspect, select, text

from exdate import Refused
from exdate.projections.tables import schema as t
from exdate.projections.tables.lookup import known_rows
from exdate.projections.tables.parts import UncheckedRead
from tests.support import databases
from tests.support.books import Books
from tests.support.samples import REPORT
from tests.support.terms import action, daily

SEEDS = range(min(int(os.environ.get("EXDATE_SEEDS", 1)), 54))
IS_THOROUGH = "EXDATE_SEEDS" in os.environ  # or else the two databases share the tables between them
CALL, CLOSED, OPEN = "ABC 2019-06 C 40.00", "2019-03-06", "2019-03-11"
DIVIDEND = {"special_dividend": "5", "options": "ABC>ABA"}


def build(books):
    """It has rows in every table: an action, an exercise, a correction, a doubt, a report and a late closure."""
    (books.folder / "report.csv").write_text(REPORT.replace("17 AUG 2017", "11 MAR 2019").replace("AUG17", "JUN19"))
    books.given(
        contracts="ABC,future,00100,1000,,,1\nABC,option,00100,1000\nX50,option,09999,1000",
        accounts="A,house\nB,omnibus",
        trades=f"""T1,2019-03-04,A,ABC 2019-06,buy,10,50\nT2,2019-03-04,B,ABC 2019-06,sell,4,51
            T3,2019-03-04,A,{CALL},buy,3,11\nT4,2019-03-05,B,ABC 2019-06,buy,1,90\nT5,{OPEN},A,ABA 2019-06,sell,2,46""",
        prices=daily("ABC 2019-06", 4, 50, 51, 46) + f"{OPEN},ABC 2019-06,47",
        closes=f"2019-03-05,00100,50\n{OPEN},00100,47",
        exercises=f"X1,2019-03-05,A,{CALL},exercise,1",
        action=action("special_dividend", **DIVIDEND),
    )
    books.load(books.folder / "report.csv")
    books.close(CLOSED)
    books.cancel("T2", reason="given up")
    books.given(calendar="2019-03-07,closed\n2019-03-08,closed")


def commands(books):
    """The files are made once, so that both ledgers record the same names."""

    def load(kind, rows, **options):
        file = books.file(kind, rows)
        return lambda ledger: ledger.load(file, **options)

    mend = {"correction": True, "reason": "mended"}
    return [
        lambda ledger: ledger.close(OPEN),
        load("trades", f"T1,2019-03-04,A,ABC 2019-06,buy,10,50\nT6,{OPEN},B,ABA 2019-06,buy,1,460"),  # and a doubt
        load("prices", "2019-03-05,ABC 2019-06,52", **mend),
        load("trades", "T7,2019-03-04,A,ABC 2019-06,sell,2,49", **mend),
        load("accounts", "B,individual", **mend),
        lambda ledger: ledger.cancel("X1", "T1", reason="given up"),
        load("action", action("special_dividend", **DIVIDEND | {"special_dividend": "6"}), restate=True, reason="typo"),
        load("prices", f"{OPEN},X50 2019-06 C 8.00,6", **mend),
        lambda ledger: ledger.reopen("2019-03-05", reason="too early"),
    ]


def journal_of(ledger):
    """Without times and hashes. The seals are in."""
    with ledger.sql() as connection:
        lines = connection.scalars(text("SELECT state FROM journal_events ORDER BY originator_version")).all()
    return [json.loads(bytes(line))["record"] | {"time": None, "previous": None} for line in lines]


def another(value, others, rng):
    """A value that might be believed: that of another row, or one that is a digit off."""
    if (others := [each for each in others if each != value]) and rng.random() < 0.4:
        return rng.choice(others)
    if isinstance(value, int):
        return rng.choice((value - 1, value + 1, max(each for each in (value, *others) if isinstance(each, int)) + 1))
    if isinstance(value, bytes):
        return another(value.decode("latin-1"), (), rng).encode("latin-1")
    if not isinstance(value, str):
        return value
    if not (digits := list(re.finditer(r"\d", value))):
        return value + "1"
    at = rng.choice(digits).start()
    return f"{value[:at]}{(int(value[at]) + 1) % 10}{value[at + 1 :]}"


def spoil(ledger, table, edit, rng):
    """Returns what it did."""
    for _ in range(2000):
        with suppress(exc.IntegrityError, exc.DataError), ledger.sql() as connection:
            rows = connection.execute(text(f"SELECT * FROM {table}")).mappings().all()
            row = dict(rng.choice(sorted(rows, key=str)))
            name = rng.choice(list(row))
            new = another(row[name], [each[name] for each in rows], rng)
            same = " AND ".join(f'"{each}" = :{each}' for each in row if row[each] is not None)
            statement = {
                "edit": f'UPDATE {table} SET "{name}" = :another WHERE {same}',
                "delete": f"DELETE FROM {table} WHERE {same}",
                "add": f"INSERT INTO {table} VALUES ({', '.join(':another' if c == name else f':{c}' for c in row)})",
            }[edit]
            if new != row[name]:
                assert connection.execute(text(statement), row | {"another": new}).rowcount
                return f"{edit} {table}: {name} = {new!r:.80} in {row!r:.300}"
    raise AssertionError(f"cannot {edit} a row of {table}")


def run_or_rebuild(command, ledger):
    before = journal_of(ledger)
    try:
        command(ledger)
    except Refused as refused:
        assert "exdate rebuild" in str(refused)
        after = journal_of(ledger)  # a close of several days keeps those that did not read the edit
        assert after == before or (after[: len(before)] == before and after[-1]["name"] == "DayClosed")
        if "drop the edited table ledger_versions" in str(refused):
            with ledger.sql() as connection:
                connection.execute(text("DROP TABLE ledger_versions"))
        ledger.rebuild()
        command(ledger)


@pytest.mark.parametrize("seed", SEEDS)
def test_an_edited_table_changes_nothing_that_is_recorded(stored, new_database, seed):
    build(stored)
    rng, every, sound, place = random.Random(seed), commands(stored), {}, new_database()
    with stored.sql() as connection:
        tables = sorted(set(inspect(connection).get_table_names()) - {"journal_events"})
    assert {*t.metadata.tables, "journal_snapshots", "journal_tracking", "ledger_versions"} == set(tables)
    stored.database.dispose()

    def journal_after(command, damage):
        databases.copy(stored.db, place)
        with Books(place, stored.folder) as ledger:
            done = damage(ledger)
            run_or_rebuild(command, ledger)
            run_or_rebuild(every[0], ledger)  # a close, in case the command has put its seal on the edit
            return journal_of(ledger), done

    for n, table in enumerate(tables, seed):
        if not IS_THOROUGH and databases.is_postgres(place) != (n % 9 == 0):
            continue
        command, edit = every[n % len(every)], ("edit", "delete", "add")[(n + n // len(every)) % 3]
        if command not in sound:
            sound[command], _ = journal_after(command, lambda ledger: None)
        recorded, done = journal_after(command, lambda ledger: spoil(ledger, table, edit, rng))  # noqa: B023
        assert recorded == sound[command], done


@pytest.mark.parametrize(
    "statement",
    [
        """UPDATE inputs SET "row" = replace("row", '47', '74') WHERE kind = 'SettlementPrice'""",
        "DELETE FROM days WHERE date = 20190306",
        "UPDATE market_facts SET value = '64' WHERE part = 'prices'",
        "DELETE FROM trade_batches WHERE date = 20190311",
        "INSERT INTO days VALUES (20190311, 1, 0)",
        "CREATE TRIGGER more AFTER INSERT ON cash BEGIN UPDATE inputs SET line = 0; END",
    ],
    ids=["price", "closed day", "last price", "trades", "open day", "trigger"],
)
def test_a_close_refuses_what_would_have_misled_it(books, statement):
    build(books)
    with books.sql() as connection:
        assert connection.execute(text(statement)).rowcount
    with books.refuses("table_edited"):
        books.close(OPEN)
    books.rebuild()
    books.close(OPEN)
    # Long 10 from 46 to 47, less 2 sold at 46, at a size of 51 x 1,000 / 45.90.
    assert books.paid("kind", account="A", from_date=OPEN)["variation"] == "8888.89"


def test_a_writing_command_cannot_read_a_table_that_no_digest_covers(books):
    build(books)
    for read in (
        lambda view: view.all(select(func.sum(t.cash.c.cents))),
        lambda view: view.connection.execute(text("SELECT * FROM position_changes")),
        lambda view: known_rows(view, t.events, "source"),
    ):
        with pytest.raises(UncheckedRead):
            books.write(lambda writer, read=read: read(writer.view()))
