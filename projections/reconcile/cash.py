"""CCMS cash statements."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import lru_cache, partial
from itertools import combinations

from sqlalchemy import func, select

from exdate.domain.events.clearing import TradesCleared, VariationSettled
from exdate.domain.events.corporate import TrueUpPosted
from exdate.domain.events.corrections import SeriesRestated
from exdate.domain.events.event import Event
from exdate.domain.inputs.rows import Sourced
from exdate.domain.inputs.statements import StatedCash
from exdate.domain.numbers import dollars, to_cents
from exdate.domain.problems import BadParameter, Place
from exdate.domain.reconciliation.breaks import Break
from exdate.domain.reconciliation.cash import CashCauses, Key, Posting, Terms
from exdate.projections.books.inputs import RecordedStockMarket
from exdate.projections.journal import stream
from exdate.projections.reconcile.evidence import Evidence
from exdate.projections.reports.kinds.cash import cash
from exdate.projections.tables import schema as t

LONGEST_CLOSURE = dt.timedelta(days=14)  # by which a value date may have moved since it was posted

OWN_KINDS = ("charge", "cash_entry")

Postings = defaultdict[str, dict[Key, list[Posting]]]  # by account
Statement = Sequence[Sourced[StatedCash]]


def cash_breaks(evidence: Evidence, files: Sequence[Statement]) -> Iterator[Break]:
    """A statement covers its first value date to its last. Several may share those days, account by account."""
    files = [rows for rows in files if rows]
    spans = [(min(row.value_date for row, _ in rows), max(row.value_date for row, _ in rows)) for rows in files]
    accounts = [{row.account for row, _ in rows} for rows in files]
    workings = _Workings(evidence)
    for n, rows in enumerate(files):
        first, last = spans[n]
        evidence.must_reach(last, next(place for row, place in rows if row.value_date == last), ahead=1)
        by_code, by_kind = (
            all(row.code or row.kind == "cash_entry" for row, _ in rows),
            all(row.kind for row, _ in rows),
        )
        if evidence.selection.code and not by_code:
            raise BadParameter("code", f"{rows[0].place.file} has no code on every row")
        ours = _postings(evidence, first, last, by_code, by_kind)
        theirs: defaultdict[str, Counter[Key]] = defaultdict(Counter)
        places: dict[tuple[str, Key], Place] = {}
        for row, place in rows:
            if evidence.picks(row.account, row.code):
                key = Key(row.value_date, (by_code and row.code) or "", (by_kind and row.kind) or "")
                theirs[row.account][key] += to_cents(row.amount)
                places.setdefault((row.account, key), place)
        if left_out := _own_kinds_left_out(ours, theirs, {row.kind for row, _ in rows}):
            ours = _without(ours, left_out)
            evidence.view.notes.append(
                f"{rows[0].place.file}: held against the ledger without its cash of the kind {' and '.join(left_out)}, "
                "which this statement does not seem to cover"
            )

        for account in sorted({*ours, *theirs}):
            # An account that this file lacks is left to a file that has it, or else to the first that covers the day.
            others = [
                spans[m] for m in range(len(files)) if account not in accounts[n] and (account in accounts[m] or m < n)
            ]
            terms_of, trades = partial(workings.terms, account), partial(evidence.trades, account)
            causes = CashCauses(evidence.history, evidence.calendar, ours[account], theirs[account], terms_of, trades)
            keys = [
                key
                for key in sorted({*ours[account], *theirs[account]})
                if first <= key.value_date <= last and abs(causes.excess(key)) > evidence.tolerance * 100
                if not any(start <= key.value_date <= end for start, end in others)
            ]
            for key, finding in causes.find(keys).items():
                amounts = dollars(causes.posted(key)), dollars(theirs[account].get(key, 0))
                place = places.get((account, key), Place(rows[0].place.file))
                what = f"{key.code} {key.kind or 'cash'}".strip()
                yield Break.of((key.value_date, account, what), *amounts, finding, place)


def _own_kinds_left_out(
    ours: Postings, theirs: Mapping[str, Counter[Key]], named: Collection[str | None]
) -> Sequence[str]:
    """A statement from the clearing house knows nothing of the participant's own cash, and a back office's does."""

    def differing(kinds: Sequence[str]) -> int:
        posted = {
            (account, key): sum(each.cents for each in postings)
            for account, lines in _without(ours, kinds).items()
            for key, postings in lines.items()
        }
        stated = {(account, key): cents for account, lines in theirs.items() for key, cents in lines.items()}
        days = [key.value_date for _, key in stated] or [dt.date.min]
        first, last = min(days), max(days)
        lines = (line for line in posted.keys() | stated.keys() if first <= line[1].value_date <= last)
        return sum(posted.get(line, 0) != stated.get(line, 0) for line in lines)

    posted_kinds = {each.kind for lines in ours.values() for postings in lines.values() for each in postings}
    own = [kind for kind in OWN_KINDS if kind in posted_kinds and kind not in named]
    choices = [kinds for count in range(len(own) + 1) for kinds in combinations(own, count)]
    return min(choices, key=differing) if own else ()


def _without(ours: Postings, kinds: Collection[str]) -> Postings:
    kept: Postings = defaultdict(dict)
    for account, lines in ours.items():
        kept[account] = {key: [each for each in postings if each.kind not in kinds] for key, postings in lines.items()}
    return kept


def _postings(evidence: Evidence, first: dt.date, last: dt.date, by_code: bool, by_kind: bool) -> Postings:
    first, last, view = evidence.calendar.previous(first), evidence.calendar.next(last), evidence.view
    e = t.entries.c
    # A correction's rows are dated long before their value date.
    earliest = view.connection.scalar(select(func.min(e.date)).where(e.value_date >= first - LONGEST_CLOSURE))
    found: Postings = defaultdict(dict)
    for row in cash(view.on(min(last, view.as_of)), evidence.selection.but(from_date=earliest or last)):
        if first <= row.value_date <= last:
            key = Key(row.value_date, row.code if by_code else "", row.kind if by_kind else "")
            series = row.series
            posting = Posting(row.date, series, row.kind, to_cents(row.amount), row.sequence or 0)
            found[row.account].setdefault(key, []).append(posting)
    return found


class _Workings:
    """Reads a posting's terms from the event that posted it, and only for the lines that break."""

    def __init__(self, evidence: Evidence) -> None:
        self.evidence, self.stock_market = evidence, RecordedStockMarket(evidence.view)
        self.event = lru_cache(maxsize=2_000)(self._event)

    def terms(self, account: str, posting: Posting) -> Terms | None:
        match event := self.event(posting.sequence):
            case TradesCleared():
                return Terms(event.size, fee=event.fee)
            case VariationSettled():
                carried = event.carried[event.accounts.index(account)]
                price, last = event.mark.price if event.mark else Decimal(0), event.previous_price or Decimal(0)
                floored = event.mark is not None and event.mark.estimate == 0
                return Terms(event.size, price, last, carried, below_zero=self._below_zero(posting, floored))
            case TrueUpPosted():
                n, floored = event.accounts.index(account), event.interim_price == event.final_price
                prices = (event.final_price + event.entitlement, event.interim_price)
                net = event.long[n] - event.short[n]
                return Terms(event.size, *prices, net, below_zero=self._below_zero(posting, floored))
            case SeriesRestated():
                sizes = (size for each in event.restated if (size := getattr(each, "size", None)))
                return next((Terms(size) for size in sizes), None)
        return None

    def _event(self, sequence: int) -> Event:
        return stream.record(self.evidence.view.journal, sequence).event

    def _below_zero(self, posting: Posting, floored: bool) -> Decimal:
        action = self.evidence.reference.spin_off_through(posting.series, posting.date) if floored else None
        if action is None:
            return Decimal(0)
        eve = self.stock_market.share_price(action.underlying, self.evidence.calendar.previous(action.ex_date), "close")
        after = self.stock_market.share_price(action.underlying, action.ex_date, action.estimate_from)
        return min(eve - after, Decimal(0)) if eve and after else Decimal(0)
