"""What a database must hold to be a ledger of this release."""

from typing import Literal

from sqlalchemy import (
    Column,
    ColumnClause,
    Connection,
    Integer,
    MetaData,
    Table,
    column,
    delete,
    func,
    insert,
    inspect,
    literal_column,
    select,
    table,
    update,
)

from exdate.domain.problems import Refused
from exdate.projections.journal import stream
from exdate.projections.journal.records import FORMAT, RESTORE, Broken, newer
from exdate.projections.tables import schema as tables

# none: no ledger. stale: the projections must be rebuilt. behind: they lack the latest events.
# cut: they have seen events that the journal no longer has.
Condition = Literal["none", "stale", "behind", "ready", "cut"]

versions = Table("ledger_versions", MetaData(), Column("format", Integer), Column("projections", Integer))
_EVERY_COLUMN: ColumnClause[int] = literal_column("*")
_VERSIONS = select(_EVERY_COLUMN).select_from(versions)
_TRACKING = select(_EVERY_COLUMN).select_from(stream.tracking)


# The tables beside the journal that show how far it once went, with the column that does.
FOLLOWING_TABLES = {
    stream.tracking.name: "notification_id",
    stream.snapshots.name: "originator_version",
    "events": "sequence",
    "commits": "sequence",
}


def table_names(connection: Connection) -> set[str]:
    return set(inspect(connection).get_table_names())


def condition(connection: Connection) -> Condition:
    names = table_names(connection)
    if stream.journal.name not in names:
        return "none"
    current, last = projections_are_current(connection, names), stream.last_sequence(connection)
    if current and projected_sequence(connection) == last:
        return "ready"
    # Asked before anything is rebuilt, since a rebuild would erase the evidence.
    if max(_sequences_seen(connection), default=0) > last:
        return "cut"
    return "behind" if current else "stale"


def projected_sequence(connection: Connection) -> int:
    """0 if the table was emptied or its column is gone."""
    positions = [row.get("notification_id") for row in connection.execute(_TRACKING).mappings()]
    return max((position for position in positions if isinstance(position, int)), default=0)


def projections_are_current(connection: Connection, names: set[str]) -> bool:
    return _are_of_this_version(connection, names) and names >= _needed()


def dropped_tables(connection: Connection) -> list[str]:
    names = table_names(connection)
    return sorted(_needed() - names) if _are_of_this_version(connection, names) else []


def _needed() -> set[str]:
    return {*tables.metadata.tables, *FOLLOWING_TABLES}


def _are_of_this_version(connection: Connection, names: set[str]) -> bool:
    """Refuses a ledger of a newer format."""
    stored = connection.execute(_VERSIONS).mappings().first() if versions.name in names else None
    if stored is None or not isinstance(stored.get("format"), int):
        return False
    if stored["format"] > FORMAT:
        # Safe to follow, since a replay refuses the first event that is really a newer release's.
        way_out = f"If no newer one has opened it, drop the edited table {versions.name} and run `exdate rebuild`"
        raise newer(f"format {stored['format']}, where this release reads up to {FORMAT}", way_out)
    return bool(stored.get("projections") == tables.VERSION)


def cut_short(connection: Connection) -> Broken | None:
    """If another table has seen events that the journal lacks."""
    last, seen = stream.last_sequence(connection), max(_sequences_seen(connection), default=0)
    if seen <= last:
        return None
    cause = f"is missing, though the projections have seen up to {seen}"
    if not is_surely_cut(connection):
        return Broken(last + 1, cause, "the other tables agree with the journal, so `exdate rebuild` mends it")
    way_out = "`exdate rebuild --accept-cut` goes on without them"
    if (whole := _last_commit(connection)) < last:  # a rebuild removes no event, and cannot end on half a commit
        way_out = f"only events 1 to {whole} can be saved, as docs/journal.md shows"
    return Broken(last + 1, cause, f"{RESTORE}. If no export has those events, {way_out}" if whole else RESTORE)


def _last_commit(connection: Connection) -> int:
    j = stream.journal.c
    ends = j.topic.in_(["DayClosed", "InputsAccepted"])
    return connection.scalar(select(func.max(j.originator_version)).where(ends)) or 0


def is_surely_cut(connection: Connection) -> bool:
    """One table that is ahead, while two others end where the journal does, is itself what was edited."""
    last, seen = stream.last_sequence(connection), _sequences_seen(connection)
    ahead = sum(sequence > last for sequence in seen)
    return ahead > 1 or (ahead == 1 and seen.count(last) < 2)


def _sequences_seen(connection: Connection) -> list[int]:
    names = table_names(connection)
    seen: list[object] = []
    for name, field in FOLLOWING_TABLES.items():
        if name in names and any(each["name"] == field for each in inspect(connection).get_columns(name)):
            seen.append(connection.scalar(select(func.max(column(field))).select_from(table(name))))
    return [sequence for sequence in seen if isinstance(sequence, int)]


def create_tables(connection: Connection) -> None:
    if taken := sorted(table_names(connection) & set(tables.metadata.tables)):
        message = f"the database holds no ledger, but has a table named {taken[0]}; give the ledger one of its own"
        raise Refused.because("database_in_use", message)
    tables.metadata.create_all(connection, checkfirst=False)
    stamp(connection)


def mark_format(connection: Connection) -> None:
    """So that an older release refuses the ledger at once, and not at the first event that it cannot read."""
    connection.execute(update(versions).where(versions.c.format < FORMAT).values(format=FORMAT))


def stamp(connection: Connection) -> None:
    versions.create(connection, checkfirst=True)
    connection.execute(delete(versions))
    connection.execute(insert(versions).values(format=FORMAT, projections=tables.VERSION))
