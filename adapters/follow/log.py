"""The feed as an `eventsourcing` notification log, whose ids are the ledger's sequences."""

import json
from collections.abc import Sequence
from itertools import islice, takewhile

from eventsourcing.application import NotificationLog, Section
from eventsourcing.persistence import Notification

from exdate.adapters.follow.events import topic_of
from exdate.application.books import Books
from exdate.application.queries.feed import STREAM, follow


class LedgerLog(NotificationLog):
    def __init__(self, ledger: Books) -> None:
        self._ledger = ledger

    def select(
        self,
        start: int | None,
        limit: int,
        stop: int | None = None,
        topics: Sequence[str] = (),
        *,
        inclusive_of_start: bool = True,
    ) -> list[Notification]:
        after = max((start or 0) - inclusive_of_start, 0)
        events = follow(self._ledger, after, None, wait=False, page=limit)
        in_range = takewhile(lambda each: stop is None or each.sequence <= stop, events)
        wanted = (each for each in in_range if not topics or topic_of(each.name) in topics)
        return [
            Notification(
                id=each.sequence,
                originator_id=STREAM,
                originator_version=each.sequence,
                topic=topic_of(each.name),
                state=json.dumps({"line": each.line.decode()}).encode(),
            )
            for each in islice(wanted, limit)
        ]

    def __getitem__(self, section_id: str) -> Section:
        first, last = map(int, section_id.split(","))
        size = last - first + 1
        items = self.select(first, size)
        return Section(
            id=f"{items[0].id},{items[-1].id}" if items else None,
            items=items,
            next_id=f"{items[-1].id + 1},{items[-1].id + size}" if len(items) == size else None,
        )
