"""HKEX goes on printing a class for months after its company has gone. That is no slip, and is said once."""

from collections.abc import Iterator

from exdate.domain.actions.kinds.privatisation import Privatisation
from exdate.domain.actions.kinds.spin_off import SpinOff
from exdate.domain.doubts.review import Review
from exdate.domain.inputs.kinds.settlement_prices import SettlementPrice


def dead_classes(review: Review) -> Iterator[str]:
    for name, code in review.day.dead_codes.items():
        if not _was_priced_dead(review, name, code.action or ""):
            yield (
                f"{review.date}: {name} is still priced, but {code.action} has left it empty; "
                "its prices are passed over from here on"
            )


def _was_priced_dead(review: Review, name: str, ended_by: str) -> bool:
    calendar, action = review.day.calendar, review.day.reference.actions[ended_by].terms
    last_step = max(action.dates.values())
    last_alive = last_step if isinstance(action, Privatisation | SpinOff) else calendar.previous(last_step)
    earlier = calendar.days(calendar.next(last_alive), calendar.previous(review.date))
    return any(review.evidence.rows(SettlementPrice, day, name) for day in reversed(earlier))
