"""The `eventsourcing` application that stores a ledger's one stream, its snapshot and its tracking position."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from eventsourcing.application import Application
from eventsourcing.persistence import Mapper, ProcessRecorder, StoredEvent, Tracking
from eventsourcing.utils import Environment, EnvType
from eventsourcing_sqlalchemy.factory import SQLAlchemyFactory
from eventsourcing_sqlalchemy.recorders import SQLAlchemyProcessRecorder
from sqlalchemy import Connection, delete, insert
from sqlalchemy.orm import Session

from exdate.projections.journal import stream


@dataclass(frozen=True)
class Sealed:
    """An event or a snapshot, already in the bytes that are stored."""

    originator_version: int
    topic: str
    state: bytes
    originator_id: UUID = stream.STREAM


class AsSealed(Mapper[UUID]):
    """The hash is over the stored bytes, so nothing may encode them again."""

    def to_stored_event(self, domain_event: Any) -> StoredEvent:
        return StoredEvent(**vars(domain_event))

    def to_domain_event(self, stored_event: StoredEvent) -> Sealed:
        return Sealed(stored_event.originator_version, stored_event.topic, stored_event.state)


class BulkRecorder(SQLAlchemyProcessRecorder):
    """Writes the library's own tables without its mapped classes, which cost ten times as much for each event.

    A ledger has one writer at a time, so the library's lock and its look at the last position are not needed.
    """

    def insert_events(self, stored_events: Sequence[StoredEvent], **kwargs: Any) -> None:
        with self.transaction() as session:
            session.connection().execute(insert(self.events_record_cls.__table__), list(map(_fields, stored_events)))
            self._notify_channel(session)

    def insert_tracking(self, tracking: Tracking) -> None:
        with self.transaction() as session:
            session.connection().execute(delete(self.tracking_table))
            position = {"application_name": tracking.application_name, "notification_id": tracking.notification_id}
            session.connection().execute(insert(self.tracking_table), position)


def _fields(event: StoredEvent) -> dict[str, object]:
    return {name: getattr(event, name) for name in ("originator_id", "originator_version", "topic", "state")}


class Factory(SQLAlchemyFactory):
    process_recorder_class = BulkRecorder


class Journal(Application[UUID]):
    """Works inside the caller's transaction, so that events and projections commit together."""

    name = "journal"
    recorder: ProcessRecorder

    def __init__(self, connection: Connection, create: bool = False) -> None:
        self._connection, self._session = connection, Session(connection, autoflush=False)
        super().__init__({"CREATE_TABLE": "y" if create else "n", "IS_SNAPSHOTTING_ENABLED": "y"})

    def construct_env(self, name: str, env: EnvType | None = None) -> Environment:
        return Environment(name, env)  # not the process's, where a CIPHER_KEY meant for another program may be set

    def construct_factory(self, env: Environment) -> Any:
        factory = Factory(env)
        factory.datastore.set_scoped_session(self._session)  # type: ignore[arg-type]
        return factory

    def construct_mapper(self) -> Mapper[UUID]:
        return AsSealed(self.construct_transcoder())

    def construct_recorder(self) -> ProcessRecorder:
        return self.factory.process_recorder()

    def append(self, events: Sequence[Sealed]) -> None:
        self.save(*events)

    def track(self, sequence: int) -> None:
        """Notes how far the projections have come."""
        self.recorder.insert_tracking(Tracking("projections", sequence))

    def snapshot(self) -> Sealed | None:
        assert self.snapshots
        found: Any = next(self.snapshots.get(stream.STREAM, desc=True, limit=1), None)
        return found if isinstance(found, Sealed) else None

    def replace_snapshot(self, snapshot: Sealed | None) -> None:
        assert self.snapshots
        self._connection.execute(delete(stream.snapshots))
        self.snapshots.put([snapshot] if snapshot else [])
        self._session.flush()
