"""What a correction, a restatement or a reopening comes to, for each account and each action."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping

from exdate.application.recording.results import AccountDifference
from exdate.domain.events.corrections import SeriesRestated
from exdate.domain.events.decision import Decision
from exdate.domain.market.series import Series
from exdate.domain.market.state import ActionState
from exdate.domain.numbers import dollars


def account_differences(decisions: Iterable[Decision]) -> tuple[AccountDifference, ...]:
    cents: Counter[str] = Counter()
    long: defaultdict[str, Counter[Series]] = defaultdict(Counter)
    short: defaultdict[str, Counter[Series]] = defaultdict(Counter)
    shares: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for decision in (each for each in decisions if isinstance(each, SeriesRestated)):
        for cash in decision.cash:
            for account, amount in zip(cash.accounts, cash.cents, strict=True):
                cents[account] += amount
        for held in (each for each in decision.positions if each.kind == "open"):
            for account, more_long, more_short in zip(held.accounts, held.long, held.short, strict=True):
                long[account][held.series] += more_long
                short[account][held.series] += more_short
        for delivery in decision.deliveries:
            shares[delivery.account][delivery.stock] += delivery.shares

    def of(account: str) -> AccountDifference:
        changed = {series: (long[account][series], short[account][series]) for series in sorted(long[account])}
        return AccountDifference(
            account=account,
            cash=dollars(cents[account]),
            positions={series: change for series, change in changed.items() if any(change)},
            shares={stock: count for stock, count in sorted(shares[account].items()) if count},
        )

    return tuple(map(of, sorted({*cents, *long, *shares})))


def action_differences(before: Mapping[str, ActionState], after: Mapping[str, ActionState]) -> Iterator[str]:
    for action in sorted(before.keys() | after.keys()):
        was, now = before.get(action), after.get(action)
        if was and now:
            figures = (
                (name, getattr(was, name), getattr(now, name))
                for name in ("estimate", "vwap", "entitlement", "ratio", "stage")
            )
            changed = [f"{name} {_shown(old)} is now {_shown(new)}" for name, old, new in figures if old != new]
            yield from [f"{action}: {', '.join(changed)}"] if changed else ()
        elif now:
            yield f"{action}: now {now.stage}" + (f", at a ratio of {now.ratio}" if now.ratio else "")
        else:
            yield f"{action}: taken out of the closed days"


def _shown(figure: object) -> str:
    return "none" if figure is None else str(figure)
