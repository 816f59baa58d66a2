"""A circular's terms against the actions and contracts that the ledger was given."""

import datetime as dt
from collections.abc import Iterator, Mapping
from decimal import Decimal

from exdate.domain.actions import Action, Leg
from exdate.domain.actions.drafts import NEAR, Circular, DraftAction, DraftLeg, Stated
from exdate.domain.market.reference import Reference
from exdate.domain.market.series import Product, contract_name
from exdate.domain.market.state import ActionState
from exdate.domain.reconciliation.breaks import RESTATE, Break, Cause
from exdate.domain.reconciliation.circular_terms import not_given, other_legs, terms_of


class CircularCheck:
    def __init__(self, circular: Circular, reference: Reference, progress: Mapping[str, ActionState]) -> None:
        self.circular, self.reference, self.progress = circular, reference, progress
        self.notes = [f"{circular.file}, {note}" for note in circular.notes]
        self.compared = 0  # terms

    def breaks(self) -> Iterator[Break]:
        actions = self.reference.live_actions()
        likeness = {
            (n, each.id): _likeness(draft, each) for n, draft in enumerate(self.circular.actions) for each in actions
        }
        matches: dict[int, str] = {}
        for n, action in sorted((key for key in likeness if likeness[key] >= 4), key=lambda key: -likeness[key]):
            if action not in matches.values():
                matches.setdefault(n, action)
        for n, draft in enumerate(self.circular.actions):
            if n in matches:
                yield from self._of_action(draft, self.reference.actions[matches[n]].terms)
            elif not draft.called_off:
                self.compared += 1
                yield self._missed(draft)
        yield from self._of_contracts()

    def _missed(self, draft: DraftAction) -> Break:
        day, kind = draft.value("ex_date"), draft.terms["kind"]
        evidence = f"write it with `exdate draft`, and load it; if its eve is closed, with {RESTATE}"
        what = f"{kind.value or 'action'} of {draft.value('underlying') or 'a share'}"
        return self._break(day if isinstance(day, dt.date) else None, what, None, kind, evidence)._replace(
            cause=Cause.MISSED_ACTION.value
        )

    def _of_action(self, draft: DraftAction, action: Action) -> Iterator[Break]:
        command = RESTATE if action.id in self.progress else "`load --correction --reason TEXT`"
        advice = f"correct {self.reference.actions[action.id].place.file}, and give it to {command}"
        if draft.called_off:
            evidence = f"{draft.called_off.remark}. Read the circular before you withdraw the action"
            yield self._break(
                action.ex_date, action.id, "live", draft.called_off._replace(value="called off"), evidence
            )
        legs = list(self._legs(draft, action))
        if not legs and action.legs and "to" in action.leg_terms:
            yield self._other_product(draft, action, advice)
        for what, ours, stated in (
            *terms_of(draft, action, self.progress.get(action.id), self.reference.calendar()),
            *legs,
            *other_legs(draft, action),
        ):
            if stated.value is None:
                self.notes.append(f"{self.circular.file}: {what} of {action.id} was not checked: {stated.remark}")
                continue
            self.compared += 1
            if ours != stated.value:
                yield self._break(action.ex_date, f"{action.id} {what}", ours, stated, advice)

    def _other_product(self, draft: DraftAction, action: Action, advice: str) -> Break:
        ours, theirs = (" and ".join(sorted({f"{each[0]}s" for each in legs})) for legs in (action.legs, draft.legs))
        stated = next(iter(draft.legs[0].terms.values()))._replace(value=theirs)
        evidence = f"no leg could be compared; if you clear {theirs}, {advice}; if not, use the circular on {ours}"
        return self._break(action.ex_date, f"{action.id} product", ours, stated, evidence)

    def _legs(self, draft: DraftAction, action: Action) -> Iterator[tuple[str, object, Stated]]:
        """Of the circular's products alone, since futures and options have a circular each."""
        left = [(product, leg) for product, leg in action.legs if any(product == each.product for each in draft.legs)]
        for theirs in draft.legs:
            first, product = theirs.code("from") or theirs.code("via"), theirs.product
            ours = _leg_like(theirs, [leg for each, leg in left if each == product])
            if product is None or first is None:
                yield "a leg", None, Stated(None, "", "the circular does not say which code moves")
            elif ours:
                left.remove((product, ours))
                terms = {**ours.model_dump(by_alias=True), "fee_tier": ours.fee_tier or self._tier(ours, product)}
                for name, each in theirs.terms.items():
                    no_tier = name == "fee_tier" and terms[name] is None
                    yield f"{product}s {first} {name}", terms[name], _not_recorded(each) if no_tier else each
                if ours.fee_tier and "fee_tier" not in theirs.terms:
                    yield f"{product}s {first} fee_tier", ours.fee_tier, not_given(ours.fee_tier)
            elif "to" in theirs.terms and contract_name(first, product) in self.reference.known_contracts():
                codes = " to ".join(theirs.code(name) or "?" for name in ("from", "via", "to") if name in theirs.terms)
                yield f"{product}s {first} leg", None, theirs.terms["to"]._replace(value=codes)
            elif "to" in theirs.terms:
                self.notes.append(f"{self.circular.file}: the ledger has no {product}s in {first}, which also move")
        for product, leg in left if all(each.code("from") or each.code("via") for each in draft.legs) else ():
            yield f"{product}s {leg.codes[0]} leg", " to ".join(leg.codes), Stated("none")

    def _tier(self, leg: Leg, product: Product) -> int | None:
        declared = self.reference.contract(contract_name(leg.source or "", product))
        return declared.fee_tier if declared else None

    def _of_contracts(self) -> Iterator[Break]:
        """A limit or a tier that the ledger was not given is no break."""
        for each in self.circular.contracts:
            declared = self.reference.contract(contract_name(each.code, each.product or ""))
            for name, stated in each.terms.items() if declared else ():
                ours = getattr(declared, name)
                if stated.value is not None and ours is not None:
                    self.compared += 1
                    if ours != stated.value:
                        advice = "unless a later circular changed it, correct the contract"
                        yield self._break(None, f"{each.code} {each.product} {name}", ours, stated, advice)

    def _break(self, day: dt.date | None, what: str, ours: object, stated: Stated, evidence: str) -> Break:
        ledger, statement = _cell(ours), _cell(stated.value)
        return Break(
            date=day,
            account=None,
            what=what,
            ledger=ledger,
            statement=statement,
            difference=statement - ledger if isinstance(statement, Decimal) and isinstance(ledger, Decimal) else None,
            cause=Cause.TERM_DIFFERS.value,
            evidence=evidence,
            source=", ".join(filter(None, (self.circular.file, stated.where))),
        )


def _not_recorded(tier: Stated) -> Stated:
    return tier._replace(value=None, remark=f"the circular gives {tier.value}, and the ledger was given no tier")


def _cell(value: object) -> Decimal | str | None:
    return Decimal(value) if isinstance(value, Decimal | int) else None if value is None else str(value)


def _likeness(draft: DraftAction, action: Action) -> int:
    """Any one term may be the slip, so no one term decides. 4 or more is the same action."""
    day = draft.value("ex_date")
    filled = {code for _, leg in action.legs for code in (leg.via, leg.to) if code}
    near = isinstance(day, dt.date) and abs(day - action.ex_date) <= NEAR
    same_codes = any(leg.code(term) in filled for leg in draft.legs for term in ("via", "to"))
    same_share, same_kind = draft.value("underlying") == action.underlying, draft.value("kind") == action.kind
    if not (same_share or same_codes):
        return 0
    return 2 * same_share + same_kind + near + (day == action.ex_date) + same_codes + (same_codes and near)


def _leg_like(theirs: DraftLeg, legs: list[Leg]) -> Leg | None:
    for term, name in (("from", "source"), ("via", "via"), ("to", "to")):
        for leg in legs:
            if theirs.code(term) and theirs.code(term) == getattr(leg, name):
                return leg
    return None
