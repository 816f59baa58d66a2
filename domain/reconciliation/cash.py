"""The causes of the differences in one account's cash."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from exdate.domain.inputs.trades import Trade
from exdate.domain.market.calendar import ONE_DAY, Calendar
from exdate.domain.market.series import Series
from exdate.domain.numbers import dollars, to_cents
from exdate.domain.reconciliation.breaks import UNEXPLAINED, Cause, Finding
from exdate.domain.reconciliation.history import History
from exdate.domain.reconciliation.positions import trade_finding, trades_behind

MISSED = {"true_up": Cause.TRUE_UP_MISSED, "fractional_shares": Cause.FRACTION_MISSED}


class Key(NamedTuple):
    """A line at the statement's grain. Code and kind are blank where it has none."""

    value_date: dt.date
    code: str
    kind: str


class Posting(NamedTuple):
    date: dt.date
    series: Series
    kind: str
    cents: int
    sequence: int


class Terms(NamedTuple):
    """What a posting was worked out from. Prices are a future's."""

    size: Decimal
    price: Decimal = Decimal(0)
    last_price: Decimal = Decimal(0)
    carried: int = 0  # net contracts
    fee: Decimal = Decimal(0)
    below_zero: Decimal = Decimal(0)  # the estimate without its floor, where the floor bit


class CashCauses:
    def __init__(
        self,
        history: History,
        calendar: Calendar,
        ours: Mapping[Key, Sequence[Posting]],
        theirs: Mapping[Key, int],
        terms_of: Callable[[Posting], Terms | None],
        trades: Callable[[], Sequence[Trade]],
    ) -> None:
        """`ours` reaches a business day beyond the statement at both ends."""
        self.history, self.calendar, self.ours, self.theirs = history, calendar, ours, theirs
        self.terms_of, self.trades = terms_of, trades

    def posted(self, key: Key) -> int:
        return sum(posting.cents for posting in self.ours.get(key, ()))

    def excess(self, key: Key) -> int:
        return self.theirs.get(key, 0) - self.posted(key)

    def find(self, keys: Sequence[Key]) -> dict[Key, Finding]:
        found = dict(self._wrong_codes(keys))
        return {key: found.get(key) or next(self._findings(key, keys), UNEXPLAINED) for key in keys}

    def _findings(self, key: Key, keys: Sequence[Key]) -> Iterator[Finding]:
        """The surest first."""
        postings, excess, stated = self.ours.get(key, ()), self.excess(key), self.theirs.get(key, 0)
        yield from self._wrong_day(key, keys)
        if stated == -self.posted(key) or any(excess == -2 * each.cents for each in postings):
            yield Finding(Cause.SIGN_REVERSED)
        for kind, cause in MISSED.items():
            if _matches(excess, [-each.cents for each in postings if each.kind == kind], 0):
                yield Finding(cause, f"{dollars(-excess):,} of {kind}")
        if postings and abs(excess) <= len(postings):
            yield Finding(Cause.ROUNDING, "a cent a posting at most")
        known = [(each, terms) for each in postings if (terms := self.terms_of(each))]
        yield from self._wrong_size(excess, known)
        if _matches(excess, [_unfloored(*each) for each in known], 1):
            yield Finding(Cause.NOT_FLOORED, f"an estimate of {min(terms.below_zero for _, terms in known)}, not 0")
        if missing := self._missing_trade(excess, known):
            yield missing
        if postings and stated % 100 == 0 and abs(excess) < 100 * (len(postings) if stated else 1):
            yield Finding(Cause.ROUNDING, "to whole dollars")

    def _wrong_codes(self, keys: Sequence[Key]) -> Iterator[tuple[Key, Finding]]:
        """A day's differences that cancel between a code and those that came from it."""
        heirs: defaultdict[Key, list[Key]] = defaultdict(list)
        for key in keys:
            for code in self._old_codes(key):
                heirs[key._replace(code=code)].append(key)
        for old, new in heirs.items():
            for moved in (*([key] for key in new), new) if old in keys else ():
                if self.excess(old) + sum(map(self.excess, moved)) == 0 and not any(map(self.theirs.get, moved)):
                    codes = " and ".join(key.code for key in moved)
                    netted = Finding(Cause.NETTED, f"the cash of {codes} is added to {old.code}'s own")
                    renamed = Finding(Cause.OLD_CODE, f"{old.code} has moved to {codes}")
                    yield from ((key, netted if self.posted(old) else renamed) for key in (old, *moved))
                    break

    def _old_codes(self, key: Key) -> set[str]:
        codes: set[str] = set()
        for each in self.ours.get(key, ()) if key.code else ():
            codes.update(move.line.series.code for move in self.history.moves_into(each.series, each.date))
            codes.add(self.history.standard_code(each.series, each.date) or key.code)
        return codes - {key.code}

    def _wrong_day(self, key: Key, keys: Sequence[Key]) -> Iterator[Finding]:
        before = key._replace(value_date=self.calendar.previous(key.value_date))
        after = key._replace(value_date=self.calendar.next(key.value_date))
        stated, posted, excess = self.theirs.get(key, 0), self.posted(key), self.excess(key)
        for cause, source, target in ((Cause.DAY_LATE, before, after), (Cause.DAY_EARLY, after, before)):
            came = (stated and stated == self.posted(source)) or (source in keys and self._moved(source, key))
            went = (posted and posted == self.theirs.get(target)) or (target in keys and self._moved(key, target))
            if came:
                yield Finding(
                    cause,
                    f"{dollars(stated if stated == self.posted(source) else excess):,} is due on {source.value_date}",
                )
            elif went:
                yield Finding(cause, f"the statement has it on {target.value_date}")

    def _moved(self, source: Key, target: Key) -> bool:
        amounts = [each.cents for each in self.ours.get(source, ())]
        by_kind = (
            sum(each.cents for each in self.ours[source] if each.kind == kind)
            for kind in {each.kind for each in self.ours.get(source, ())}
        )
        return self.excess(target) == -self.excess(source) and self.excess(target) in (*amounts, sum(amounts), *by_kind)

    def _wrong_size(self, excess: int, known: Sequence[tuple[Posting, Terms]]) -> Iterator[Finding]:
        for cause in (Cause.STANDARD_SIZE, Cause.SIZE_OVER_RATIO):
            # Each posting's first guess, then each one's second, and so on.
            guesses = [
                (
                    posting,
                    terms,
                    [each for each in self.history.mistaken_sizes(posting.series, posting.date) if each[0] == cause],
                )
                for posting, terms in known
                if posting.kind not in ("fee", "fractional_shares")
            ]
            for n in range(max((len(sizes) for _, _, sizes in guesses), default=0)):
                tried = [(posting, terms, sizes[min(n, len(sizes) - 1)]) for posting, terms, sizes in guesses if sizes]
                effects = [round(p.cents * guess[1] / Fraction(terms.size)) - p.cents for p, terms, guess in tried]
                if _matches(excess, effects, 1):
                    yield Finding(cause, next(guess[2] for (_, _, guess), e in zip(tried, effects, strict=True) if e))

    def _missing_trade(self, excess: int, known: Sequence[tuple[Posting, Terms]]) -> Finding | None:
        effects: defaultdict[str, list[int]] = defaultdict(list)
        for posting, terms in known:
            for trade in self.trades():
                if (trade.date, trade.series) == (posting.date, posting.series):
                    each = terms.price - trade.price
                    amount = (
                        -terms.fee * abs(trade.quantity)
                        if posting.kind == "fee"
                        else terms.size * each * trade.quantity
                    )
                    effects[trade.id].append(to_cents(amount))
            if terms.last_price:
                for trade in trades_behind(self.history, posting.series, posting.date - ONE_DAY, self.trades()):
                    effects[trade.id].append(to_cents(terms.size * (terms.price - terms.last_price) * trade.quantity))
        return trade_finding([key for key, cents in effects.items() if abs(excess + sum(cents)) <= len(cents)])


def _unfloored(posting: Posting, terms: Terms) -> int:
    """A lower estimate takes this from the settlement, and the true-up gives it back."""
    return to_cents(terms.below_zero * terms.size * terms.carried * (-1 if posting.kind == "true_up" else 1))


def _matches(excess: int, effects: Sequence[int], slack: int) -> bool:
    """All of the effects together, or one alone, to within `slack` cents each."""
    felt = [each for each in effects if each]
    return bool(felt) and (abs(excess - sum(felt)) <= slack * len(felt) or any(abs(excess - e) <= slack for e in felt))
