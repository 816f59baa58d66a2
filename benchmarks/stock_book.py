"""The aggregate of the stock `eventsourcing` baseline."""

from decimal import Decimal

from eventsourcing.domain import Aggregate, event


class Book(Aggregate):
    @event("Booked")
    def book(self, key: str, date: str, account: str, series: str, quantity: int, price: Decimal) -> None:
        """The event is all there is to it."""
