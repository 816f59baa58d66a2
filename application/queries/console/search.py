"""Finds what some words may stand for: an account, a code, an action, a trade, an amount or an event."""

import re
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import or_, select

from exdate.application.queries.console.actions import ActionRow, action_rows
from exdate.application.queries.console.codes import CodeRow, code_rows
from exdate.domain.inputs.kinds.accounts import Account
from exdate.domain.market.series import stock_code
from exdate.domain.numbers import to_cents
from exdate.projections.books import inputs
from exdate.projections.books.cash import postings
from exdate.projections.explain.cash import matching_rows
from exdate.projections.reports.kinds.cash import CashRow
from exdate.projections.reports.kinds.events import EventRow, events_numbered
from exdate.projections.reports.kinds.trades import TradeRow, versions_of_trade
from exdate.projections.reports.selection import Selection
from exdate.projections.tables import schema as t
from exdate.projections.tables.view import View

MOST_FOUND = 100  # of each kind
SHORTEST_HASH = 8  # digits


class FoundAccount(NamedTuple):
    account: str
    name: str | None
    owner: str | None


class Found(NamedTuple):
    accounts: list[FoundAccount]
    codes: list[CodeRow]
    actions: list[ActionRow]
    trades: list[TradeRow]
    cash: list[CashRow]
    events: list[EventRow]


def search(view: View, words: str) -> Found:
    """Case does not matter, but for a trade's id."""
    stock = None
    with suppress(ValueError):
        stock = stock_code(words)
    companies = {action.id: action.company for action, _ in inputs.standing_actions(view)}
    return Found(
        accounts=_accounts(view, words)[:MOST_FOUND],
        codes=[row for row in code_rows(view) if row.underlying == stock or _names_code(words, row.code)][:MOST_FOUND],
        actions=[
            row
            for row in action_rows(view)
            if row.underlying == stock or _has(words, row.action, row.codes, companies.get(row.action))
        ][:MOST_FOUND],
        trades=list(versions_of_trade(view, words)),
        cash=list(_cash(view, words))[:MOST_FOUND],
        events=_events(view, words),
    )


def _has(words: str, *texts: str | None) -> bool:
    return any(words.casefold() in text.casefold() for text in texts if text)


def _names_code(words: str, code: str) -> bool:
    """By its start, or by a series: `CKD 2015-05`, `CKDK5`, `GWM30.00I5`."""
    return code.startswith(words.upper()) or bool(re.fullmatch(rf"{code}( \d{{4}}-.*|[\d.]*[A-Z]\d)", words.upper()))


def _accounts(view: View, words: str) -> list[FoundAccount]:
    declared = {row.account: row for row, _ in inputs.standing(view, Account)}
    names = {name for name, row in declared.items() if _has(words, name, row.name, row.owner)}
    held, dealt = t.position_changes.c, t.trades.c
    for column, *where in (
        (held.account, held.entry < (view.sequence + 1) * t.ENTRIES_AN_EVENT),
        (dealt.account, dealt.date > view.as_of, view.known(t.trades)),
    ):
        names.update(
            view.connection.scalars(select(column).distinct().where(column.icontains(words, autoescape=True), *where))
        )
    rows = (declared.get(name) or Account(name, "individual") for name in sorted(names))
    return [FoundAccount(account=row.account, name=row.name, owner=row.owner) for row in rows]


def _cash(view: View, words: str) -> Iterator[CashRow]:
    """The postings of an amount that is written with its cents, whether paid or received."""
    if not re.fullmatch(r"[-+]?[0-9][0-9,]{0,16}\.[0-9]{2}", words):
        return
    amount, c = abs(Decimal(words.replace(",", ""))), t.cash.c
    if (cents := to_cents(amount)) >= 2**63:
        return
    query = postings(view, Selection(), c.date, c.account).where(c.cents.in_((cents, -cents))).distinct()
    for date, account in view.all(query.order_by(c.date.desc(), c.account).limit(MOST_FOUND)):
        yield from (
            row for row in matching_rows(view, Selection(account=account), date, None) if abs(row.amount) == amount
        )


def _events(view: View, words: str) -> list[EventRow]:
    """Latest first, but for the one of that number."""
    e = t.events.c
    matches = [column.icontains(words, autoescape=True) for column in (e.summary, e.reason, e.actor, e.source)]
    matches.append(e.name.icontains(re.sub(r"(?<=\w)[ -](?=\w)", "", words), autoescape=True))
    if re.fullmatch(rf"[0-9a-fA-F]{{{SHORTEST_HASH},64}}", words):
        matches.append(e.hash.startswith(words.lower()))
    query = select(e.sequence).where(view.known(t.events), or_(*matches)).order_by(e.sequence.desc())
    numbered = [int(words)] if re.fullmatch(r"[0-9]{1,9}", words) else []
    rows = events_numbered(view, {*numbered, *view.connection.scalars(query.limit(MOST_FOUND))})
    return sorted(rows, key=lambda row: (row.sequence not in numbered, -row.sequence))[:MOST_FOUND]
