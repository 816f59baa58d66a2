"""Holds the terms that were read against each other, and against a ratio that the circular prints."""

import datetime as dt
import tomllib
from collections.abc import Collection, Iterator, Mapping
from decimal import Decimal

from exdate.adapters.hkex.circulars import values
from exdate.adapters.hkex.circulars.phrases import FIGURES
from exdate.adapters.hkex.circulars.terms import TermsReader
from exdate.adapters.hkex.circulars.text import Span, phrase
from exdate.domain.actions import Action
from exdate.domain.actions.drafts import DraftAction, Stated, Value
from exdate.domain.problems import Missing

_PRINTED = rf"(?:^[ :]*|= ?|為|\bis |\bwill be )({values.NUMBER})(?=[ ,.(]*(?:$|以|[A-Za-z]{{2}}|\((?:以|round|to)))"


def check(draft: DraftAction, kind: type[Action], reader: TermsReader, alone: bool) -> Iterator[str]:
    """Terms that cannot all be right become unknown. Gives the warnings."""
    terms = kind.file_terms()
    figures = [name for name in draft.terms if terms.get(name) and terms[name].holds in FIGURES]
    days = [name for name in draft.terms if terms.get(name) and terms[name].holds == "day"]
    for names in (figures, days):
        if all(draft.value(name) is not None for name in names) and _trial(kind, draft, names) is None:
            yield _doubt(
                draft, names, f"as read, {_listed(draft, names)} cannot be the terms of a {draft.value('kind')}"
            )

    printed = _printed(reader)
    if not kind.takes_ratio:
        return
    action = _trial(kind, draft, figures) if all(draft.value(name) is not None for name in figures) else None
    if printed is None:
        if alone and action and figures and (implied := _ratio(action, None)):
            draft.ruled_out["ratio"] = draft.terms[figures[0]]._replace(value=implied)
        return
    if not isinstance(printed.value, Decimal) or not alone:
        yield f"{printed.where}: no terms were checked against the printed ratio, since it may be another action's"
        return
    computed = _ratio(action, _stated_close(reader)) if action else None
    if computed is None:
        draft.terms["ratio"] = printed
    elif abs(computed - printed.value) * 2 <= Decimal(1).scaleb(-min(_places(printed.value), 4)):
        draft.checked_ratio = printed
    else:
        why = f"the circular prints a ratio of {printed.value}, but {_listed(draft, figures)} give {computed}"
        yield f"{printed.where}: {_doubt(draft, figures, why)}"


def _places(value: Decimal) -> int:
    return max(len(f"{value:f}".partition(".")[2]), 3)


def _listed(draft: DraftAction, names: Collection[str]) -> str:
    return " and ".join(f"{name} = {draft.value(name)}" for name in names)


def _doubt(draft: DraftAction, names: Collection[str], why: str) -> str:
    for name in names:
        draft.terms[name] = draft.terms[name]._replace(value=None, remark=why)
    return why


def _trial(kind: type[Action], draft: DraftAction, names: Collection[str]) -> Action | None:
    """An action with these terms as read, and the template's for the rest."""
    needed = {name: term for name, term in kind.file_terms().items() if term.needed and term.unless not in names}
    terms: Mapping[str, Value | None] = {name: draft.value(name) for name in names}
    examples = tomllib.loads("\n".join(f"{name} = {term.example}" for name, term in needed.items()))
    leg = dict(zip(kind.leg_terms, ("AAA", "BBB", "CCC"), strict=False))
    try:
        return kind.model_validate({"id": "trial", **examples, **terms, "futures": [leg]})
    except ValueError:
        return None


def _printed(reader: TermsReader) -> Stated | None:
    text, found = reader.text, []
    for start, end in reader.formulas:
        cell = text.flat[start:end]
        lead = text.first(
            r"(?:minimum|lowest|floor \w+|\bif|最低的?|若|如果?) ?(?:the )?(?:adjustment ratio|調整比[率例])",
            Span(max(start - 40, 0), start),
        )
        if not lead and not phrase(r"下限|低於|少於|小於|floor|(?:less|lower) than|below|若|如果|\bif\b").search(cell):
            for each in phrase(_PRINTED).finditer(cell):
                if not phrase(r" ?(?:股|[a-z ]{0,20}shares?\b)").match(cell, each.end()):
                    found.append((values.number(each[1]), (start, start + each.end())))
    return text.agreed(found)


def _stated_close(reader: TermsReader) -> Decimal | None:
    """The share's close, where the formula is printed with its figures: (S - ...) / ..."""
    found = reader.text.first(rf"\((?:HK\$)?({values.NUMBER})(?:港元)? ?-", *reader.formulas)
    return values.number(found[1]) if found else None


def _ratio(action: Action, stated_close: Decimal | None) -> Decimal | None:
    """None where it rests on a price that the circular does not give."""

    def close(stock: str, day: dt.date) -> Decimal:
        if stated_close is None or stock != action.underlying:
            raise Missing(stock)
        return stated_close

    try:
        figures = action.figures(close, action.ex_date)
    except Missing:
        return None
    return action.computed_ratio(figures) if figures else None
