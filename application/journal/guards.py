"""The triggers that make the journal's table append-only."""

from sqlalchemy import Connection, text

from exdate.domain.problems import Refused

APPEND_ONLY = "the journal is append-only"

_ABORT = f"BEGIN SELECT RAISE(ABORT, '{APPEND_ONLY}'); END"
SQLITE = {
    "journal_no_update": f"CREATE TRIGGER journal_no_update BEFORE update ON journal_events {_ABORT}",
    "journal_no_delete": f"CREATE TRIGGER journal_no_delete BEFORE delete ON journal_events {_ABORT}",
    # INSERT OR REPLACE deletes without firing the trigger above.
    "journal_no_replace": "CREATE TRIGGER journal_no_replace BEFORE INSERT ON journal_events "
    "WHEN EXISTS (SELECT 1 FROM journal_events WHERE id = NEW.id) OR EXISTS (SELECT 1 FROM journal_events "
    f"WHERE originator_id = NEW.originator_id AND originator_version = NEW.originator_version) {_ABORT}",
}

_RAISE = f" BEGIN RAISE EXCEPTION '{APPEND_ONLY}'; END "
POSTGRES = "journal_append_only"
_BEFORE_UPDATE_DELETE_TRUNCATE = 2 | 16 | 8 | 32  # as pg_trigger.tgtype has them
_IN_FORCE = """SELECT count(*) FROM pg_trigger JOIN pg_proc ON pg_proc.oid = tgfoid
    WHERE tgrelid = to_regclass('journal_events') AND tgname = :name AND tgenabled IN ('O', 'A')
    AND tgtype = :type AND tgqual IS NULL AND tgattr = '' AND prosrc = :body"""


def missing(connection: Connection) -> list[str]:
    """Those that were dropped, disabled or altered."""
    if connection.dialect.name == "sqlite":
        found = set(connection.scalars(text("SELECT sql FROM sqlite_master WHERE type = 'trigger'")))
        return [name for name, statement in SQLITE.items() if statement not in found]
    wanted = {"name": POSTGRES, "type": _BEFORE_UPDATE_DELETE_TRUNCATE, "body": _RAISE}
    return [] if connection.scalar(text(_IN_FORCE), wanted) else [POSTGRES]


def install(connection: Connection) -> list[str]:
    """Returns those that were missing."""
    names = missing(connection)
    for name in names:
        if connection.dialect.name == "sqlite":
            statements = [f"DROP TRIGGER IF EXISTS {name}", SQLITE[name]]
        else:
            statements = [
                f"DROP TRIGGER IF EXISTS {name} ON journal_events",
                f"CREATE OR REPLACE FUNCTION journal_refuse() RETURNS trigger LANGUAGE plpgsql AS $${_RAISE}$$",
                f"CREATE TRIGGER {name} BEFORE UPDATE OR DELETE OR TRUNCATE ON journal_events "
                "FOR EACH STATEMENT EXECUTE FUNCTION journal_refuse()",
            ]
        for statement in statements:
            connection.exec_driver_sql(statement)
    return names


def describe(names: list[str]) -> str:
    return (
        f"a trigger that guards the journal was dropped, disabled or altered ({', '.join(names)}). Hold the journal "
        "to a checkpoint or an earlier head hash with `exdate verify`; then `exdate rebuild` puts the trigger back"
    )


def require(connection: Connection) -> None:
    if names := missing(connection):
        raise Refused.because("journal_unguarded", describe(names))
