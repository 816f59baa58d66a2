"""Action files as text: a kind's template, and a draft from a circular."""

import datetime as dt
import json
import textwrap
from collections.abc import Iterator
from decimal import Decimal

from exdate.domain.actions import Action
from exdate.domain.actions.drafts import UNKNOWN, DraftAction, DraftLeg, Stated, Value
from exdate.domain.actions.wording import COMMON

WIDTH = 100
LEG_TERMS = {
    "from": ("The HKATS code that holds the positions.", "XYZ"),
    "via": ("The temporary code that holds them while they are suspended.", "XYT"),
    "to": ("The code of the adjusted contracts.", "XYA"),
}


def action_template(name: str) -> str:
    kind = Action.kinds[name]
    lines = [
        *_comment(f"{kind.title.english}. Every value here is made up. Numbers stay exact, quoted or not."),
        "",
        "# Your own name for the action, which `preview` and `notices` take.",
        f'id = "xyz-{name.replace("_", "-")}"',
        f'kind = "{name}"',
    ]
    for term, wording in kind.file_terms().items():
        comment = wording.comment if wording.needed else f"Optional. {wording.comment}"
        lines += (*_comment(comment), f"{'' if wording.needed else '# '}{term} = {wording.example}")
    lines += ("", "# One leg for each code. For options, write [[options]].", "[[futures]]")
    for term in kind.leg_terms:
        lines += (f"# {LEG_TERMS[term][0]}", f'{term} = "{LEG_TERMS[term][1]}"')
    if "to" in kind.leg_terms:
        lines += ("# Optional. The new code's fee tier, if it is not the old code's.", "# fee_tier = 2")
    return "\n".join(lines) + "\n"


def drafted_action(draft: DraftAction, circular: str, id: str) -> str:
    kind = Action.kinds.get(str(draft.value("kind")))
    wordings = kind.file_terms() if kind else COMMON
    lines = [*_comment(f'Drafted from {circular}. Check each term against it, and replace each "{UNKNOWN}".')]
    if ratio := draft.checked_ratio:
        lines += _comment(f"These terms give the ratio of {ratio.value} that it prints ({ratio.where}).")
    lines += ("", f"id = {_toml(id)}")
    for term, stated in draft.terms.items():
        meaning = wordings[term].comment if term in wordings else f"One of {', '.join(sorted(Action.kinds))}."
        lines += ("", *(_comment(meaning) if stated.value is None else ()), *_term(term, stated))
    if optional := [term for term, wording in wordings.items() if term not in draft.terms and not wording.unless]:
        lines += ("", *_comment(f"Optional, and not read from the circular: {', '.join(optional)}."))
    for leg in draft.legs:
        lines += ("", *_leg(leg))
    return "\n".join(lines) + "\n"


def _leg(leg: DraftLeg) -> Iterator[str]:
    yield f"[[{leg.product or 'future'}s]]"
    if leg.product is None:
        yield "# The circular names no product. For options write [[options]] above. Then delete the next line."
        yield f'product = "{UNKNOWN}"'
    for term, stated in leg.terms.items():
        yield from _term(term, stated)


def _term(term: str, stated: Stated) -> Iterator[str]:
    yield from _comment(": ".join(filter(None, (stated.where, stated.remark))))
    yield f"{term} = {_toml(stated.value)}"


def _comment(text: str) -> list[str]:
    """Whatever the text holds, none of it can leave the comment."""
    plain = "".join(each if each.isprintable() else " " for each in text)
    return [f"# {line}" for line in textwrap.wrap(plain, WIDTH, break_on_hyphens=False)]


def _toml(value: Value | None) -> str:
    if isinstance(value, dt.date | int):
        return str(value)
    return json.dumps(f"{value:f}" if isinstance(value, Decimal) else value or UNKNOWN, ensure_ascii=False)
