"""Joins the circulars on one action: HKEX issues one for its futures and another for its options."""

import datetime as dt
import re
from collections.abc import Mapping, Sequence

from exdate.domain.actions.drafts import NEAR, Circular, DraftAction, DraftContract, DraftLeg, Stated

Terms = dict[str, Stated]


def joined(circulars: Sequence[Circular]) -> Circular:
    """A term on which they differ is unknown."""
    if len(circulars) == 1:
        return circulars[0]
    names = [re.split(r"[\\/]", each.file)[-1] for each in circulars]
    actions: list[DraftAction] = []
    contracts: dict[tuple[str, str | None], DraftContract] = {}
    for file, circular in zip(names, circulars, strict=True):
        earlier = list(actions)
        for action in (_cited_action(each, file) for each in circular.actions):
            if same := next((each for each in earlier if _are_one(each, action)), None):
                earlier.remove(same)
                _join(same, action)
            else:
                actions.append(action)
        for each in circular.contracts:
            before = contracts.get((each.code, each.product))
            terms = _agreed(before.terms if before else {}, _cited(each.terms, file))
            contracts[each.code, each.product] = each._replace(terms=terms)
    notes = [f"{file}, {note}" for file, each in zip(names, circulars, strict=True) for note in each.notes]
    return Circular(" and ".join(names), actions, list(contracts.values()), notes)


def _cited(terms: Mapping[str, Stated], file: str) -> Terms:
    return {name: each._replace(where=each.where and f"{file}, {each.where}") for name, each in terms.items()}


def _cited_action(action: DraftAction, file: str) -> DraftAction:
    legs = [leg._replace(terms=_cited(leg.terms, file)) for leg in action.legs]
    ratio = action.checked_ratio and _cited({"ratio": action.checked_ratio}, file)["ratio"]
    return DraftAction(_cited(action.terms, file), legs, ratio, _cited(action.ruled_out, file), action.called_off)


def _are_one(first: DraftAction, second: DraftAction) -> bool:
    one, other = first.value("ex_date"), second.value("ex_date")
    far = isinstance(one, dt.date) and isinstance(other, dt.date) and abs(one - other) > NEAR
    return not far and all(
        first.value(name) and first.value(name) == second.value(name) for name in ("underlying", "kind")
    )


def _join(first: DraftAction, second: DraftAction) -> None:
    def with_omitted(action: DraftAction, other: DraftAction) -> Terms:
        return action.terms | {name: each for name, each in action.ruled_out.items() if name in other.terms}

    company = {name: each for name, each in first.terms.items() if name == "company"}  # it may be in two languages
    first.terms = _agreed(with_omitted(first, second), with_omitted(second, first)) | company
    if any(each.value is None for each in first.terms.values()):
        first.checked_ratio = None
    for leg in second.legs:
        places = [n for n, each in enumerate(first.legs) if _start(each) == _start(leg)]
        if places:
            first.legs[places[0]] = leg._replace(terms=_agreed(first.legs[places[0]].terms, leg.terms))
        else:
            first.legs.append(leg)


def _start(leg: DraftLeg) -> tuple[str | None, str | None]:
    return leg.product, leg.code("from") or leg.code("via")


def _agreed(first: Terms, second: Terms) -> Terms:
    """One circular may give what the other leaves out, but does not settle what the other leaves unclear."""
    terms = dict(first)
    for name, theirs in second.items():
        ours = terms.get(name)
        if ours is None or not ours.where or (ours.value is not None and theirs.value is None and theirs.where):
            terms[name] = theirs
        elif ours.value is not None and theirs.value not in (None, ours.value):
            why = f"the circulars differ: {ours.value} here, and {theirs.value} at {theirs.where}"
            terms[name] = Stated(None, ours.where, why)
    return terms
