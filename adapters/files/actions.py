"""A corporate action's file."""

import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from typing import TYPE_CHECKING, get_args

from pydantic import BaseModel, ValidationError

from exdate.adapters.files.findings import quoted, suggestion
from exdate.adapters.files.toml_files import Document, KeyPath
from exdate.domain.actions import Action, action_from
from exdate.domain.actions.drafts import UNKNOWN
from exdate.domain.inputs.rows import Sourced
from exdate.domain.problems import Problem, Refused

if TYPE_CHECKING:
    from pydantic_core import ErrorDetails

_ADVICE = {
    "tuple_type": "this must be a list; write each leg or estimate under double brackets, such as [[futures]]",
    "model_type": "this must be a table of terms; write it under double brackets, such as [[futures]]",
    "string_type": "this must be text; put it in quotation marks",
    "string_pattern_mismatch": "this holds a character that it may not; keep to letters, and in an id digits and -",
}


def read_action(document: Document) -> Sourced[Action]:
    if unknown := list(_unknown_terms(document)):
        raise Refused(unknown)
    kind = document.content.get("kind")
    if not isinstance(kind, str) or kind not in Action.kinds:
        cause = "the action has no kind" if kind is None else f"{quoted(str(kind))} is not a kind of action"
        advice = suggestion(str(kind or ""), sorted(Action.kinds))
        raise Refused.because("unknown_kind", f"{cause}; {advice}", document.place(["kind"]))
    try:
        return Sourced(action_from(document.content), document.place(["id"])._replace(column=None))
    except ValidationError as error:
        errors = error.errors()
    # A misspelt term is also a missing one. Once is enough.
    extra = (each["loc"] for each in errors if each["type"] == "extra_forbidden")
    meant = {
        term for path in extra for term in get_close_matches(str(path[-1]).lower()[:100], _terms(kind, path[:-1]), 1)
    }
    kept = (each for each in errors if each["type"] != "missing" or each["loc"][-1] not in meant)
    raise Refused(
        sorted((_problem(document, kind, each) for each in kept), key=lambda problem: problem.place.line or 0)
    )


def _unknown_terms(document: Document) -> Iterator[Problem]:
    """What a draft left as "?"."""
    terms: list[tuple[KeyPath, object]] = [((name,), value) for name, value in document.content.items()]
    for name, tables in document.content.items():
        for n, table in enumerate(tables if isinstance(tables, list) else ()):
            terms += (((name, n, key), value) for key, value in (table.items() if isinstance(table, dict) else ()))
    for path, value in terms:
        if isinstance(value, str) and value.strip() in (UNKNOWN, "？"):
            place = document.place(path)
            message = (
                f'{place.column} is still "{UNKNOWN}"; fill it in from the circular or the company\'s announcement'
            )
            yield Problem("term_unknown", message, place)


def _problem(document: Document, kind: str, error: "ErrorDetails") -> Problem:
    path = error["loc"]
    message = error["msg"].removeprefix("Value error, ").replace("Input should be", "this must be")
    if error["type"] == "extra_forbidden":
        cause = f"{quoted(str(path[-1]))} is not a term of {f'[[{path[0]}]]' if path[1:] else f'a {kind}'}"
        if path[1:] and path[-1] in _terms(kind, ()):
            advice = "move it above the first line in double brackets"
        else:
            advice = suggestion(str(path[-1]), _terms(kind, path[:-1]))
        return Problem("unknown_term", f"{cause}; {advice}", document.place(path))
    if error["type"] == "missing":
        return Problem("missing_term", f"a {kind} needs {path[-1]}; add it", document.place(path))
    if not path:  # terms that contradict each other: point at the first that the message names
        named = [word for word in re.findall(r"\w+", message) if word in document.content and word != kind]
        legs = [key for key in ("futures", "options") if key in document.content and "leg" in message]
        return Problem("contradictory_terms", message, document.place((named or legs or ["kind"])[:1]))
    return Problem("bad_term", _ADVICE.get(error["type"], message), document.place(path))


def _terms(kind: str, holder: Sequence[str | int]) -> list[str]:
    model: type[BaseModel] = Action.kinds[kind]
    if holder:
        model = get_args(model.model_fields[str(holder[0])].annotation)[0]
    return [field.alias or name for name, field in model.model_fields.items()]
