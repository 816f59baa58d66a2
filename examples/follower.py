"""A stock `eventsourcing` follower that keeps each account's cash in a store of its own.

python -m exdate.examples.follower LEDGER STORE
"""

import sys
from collections import Counter
from decimal import Decimal
from uuid import NAMESPACE_URL, UUID, uuid5

from eventsourcing.application import AggregateNotFoundError, ProcessingEvent
from eventsourcing.domain import Aggregate, event
from eventsourcing.system import Follower

from exdate import Ledger, LedgerEvent, LedgerLog
from exdate.events import SeriesDecision


class Account(Aggregate):
    def __init__(self, name: str) -> None:
        self.name, self.cents = name, 0

    @staticmethod
    def create_id(name: str) -> UUID:
        return uuid5(NAMESPACE_URL, f"/accounts/{name}")

    @event("Posted")
    def post(self, cents: int) -> None:
        self.cents += cents


class Cash(Follower[UUID]):
    """The library saves each change together with the sequence that caused it, so none is counted twice."""

    def policy(self, domain_event: object, processing_event: ProcessingEvent[UUID]) -> None:
        if isinstance(domain_event, LedgerEvent) and isinstance(domain_event.event, SeriesDecision):
            posted: Counter[str] = Counter()
            for cash in domain_event.event.cash:
                for name, cents in zip(cash.accounts, cash.cents, strict=True):
                    posted[name] += cents
            for name, cents in posted.items():
                account = self.account(name)
                account.post(cents)
                processing_event.collect_events(account)

    def account(self, name: str) -> Account:
        try:
            return self.repository.get(Account.create_id(name))
        except AggregateNotFoundError:
            return Account(name)

    def balance(self, name: str) -> Decimal:
        return Decimal(self.account(name).cents).scaleb(-2)


def catch_up(ledger: Ledger, store: str) -> Cash:
    cash = Cash(env={"PERSISTENCE_MODULE": "eventsourcing.sqlite", "SQLITE_DBNAME": store})
    cash.follow("exdate", LedgerLog(ledger))
    cash.pull_and_process("exdate")
    return cash


if __name__ == "__main__":
    with Ledger(sys.argv[1]) as followed:
        follower = catch_up(followed, sys.argv[2])  # which closes its store once nothing refers to it
        print("followed to event", follower.recorder.max_tracking_id("exdate"))
