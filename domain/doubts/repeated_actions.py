"""One action under two ids. Two actions into one code combine, so it would be applied twice."""

from collections.abc import Iterator
from itertools import combinations

from exdate.domain.actions import Action
from exdate.domain.doubts.doubt import Doubt, found_in
from exdate.domain.doubts.review import Review
from exdate.domain.events.corporate import RatioFixed, SeriesAdjusted
from exdate.domain.market.series import code_of


def repeated_actions(review: Review) -> Iterator[Doubt]:
    fixed = (each.action for each in review.decided(RatioFixed) if each.progress and each.progress.stage != "lapsed")
    in_order = sorted(fixed, key=lambda action: review.action_source(action).place.sequence)
    for first, second in combinations((review.day.actions[action] for action in in_order), 2):
        if first.kind == second.kind and not _moves(first).isdisjoint(_moves(second)):
            yield _doubt(review, first, second)


def _moves(action: Action) -> set[tuple[str, str, str | None]]:
    return {(product, leg.source, leg.to) for product, leg in action.legs if leg.source}


def _doubt(review: Review, first: Action, second: Action) -> Doubt:
    ratio, against = review.day.market.actions[second.id].ratio, (review.action_source(first.id),)
    together = next(
        (each.ratio for each in review.decided(SeriesAdjusted) if {first.id, second.id} <= {*each.actions}), None
    )
    return Doubt(
        "repeated_action",
        review.date,
        f"{second.id} is a second {second.kind} of {second.underlying} on {second.ex_date}, beside {first.id}"
        f"{found_in(against)}, and both are applied"
        + (f", at a ratio of {together} together" if ratio and together else "")
        + f". If they are one action, take it back with `cancel {second.id}` (and --restate once {review.date} is "
        f"closed), and load any new terms under the id {first.id}",
        subject=f"{first.id} {second.id}",
        # The size is divided by this ratio once too often, and the market's price is paid on that size.
        at_stake=(abs(1 / ratio - 1) * review.value_moved(second.id) or None) if ratio else None,
        doubted=(review.action_source(second.id),),
        against=against,
        codes=tuple(dict.fromkeys(map(code_of, second.contracts))),
    )
