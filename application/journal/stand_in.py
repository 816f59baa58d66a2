"""Projections for a reader who finds the ledger's own out of date, and may not rebuild them."""

import threading
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import Connection

from exdate.application.journal import schema
from exdate.application.journal.scratch import filling_scratch, temporary_folder
from exdate.application.journal.sqlite import SqliteFile
from exdate.projections.journal import stream

NOTE = "this ledger's projections are out of date and you may not write to it, so its journal was replayed elsewhere"


class StandIn:
    """A temporary ledger with the same journal. It is kept until `discard`, and replayed again if the journal moves."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._folder: TemporaryDirectory[str] | None = None
        self._head: str | None = None

    def of(self, ledger: Connection, progress: Callable[[str], None]) -> SqliteFile:
        from exdate.application.journal.writer import Writer

        def replay(scratch: Connection) -> None:
            with filling_scratch():
                Writer(scratch, schema.condition(scratch), "", None, progress).restore(stream.lines(ledger))

        head = stream.hash_at(ledger, stream.last_sequence(ledger))
        with self._lock:
            if self._folder is None or self._head != head:
                self.discard()
                self._folder = temporary_folder()
                SqliteFile(Path(self._folder.name) / "ledger.db").write(replay, create=True)
                self._head = head
            return SqliteFile(Path(self._folder.name) / "ledger.db")

    def discard(self) -> None:
        if self._folder:
            self._folder.cleanup()
        self._folder, self._head = None, None
