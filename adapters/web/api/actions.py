"""Corporate actions: which there are, what is due next, what one would do, and the clients' notices."""

from fastapi import Response

from exdate.adapters.files.inputs import read_uploaded_inputs
from exdate.adapters.output.notices import notice_pages
from exdate.adapters.output.preview import preview_json
from exdate.adapters.web.api.routes import Answer, Question, Routes, Rows, answer
from exdate.adapters.web.requests import POINT, SUPPOSED, supposed_prices
from exdate.application.queries.console.actions import action_rows
from exdate.application.queries.outlook import outlook
from exdate.application.queries.parameters import checked, selection
from exdate.application.queries.preview import account_names, preview, recorded_effects
from exdate.domain.problems import BadParameter


class Preview(Answer):
    timeline: list[dict[str, object]]
    terms: list[dict[str, object]]
    positions: list[dict[str, object]]
    inputs: list[dict[str, object]]
    warnings: list[str]


class Outlook(Answer):
    next_day: str | None
    needs: list[str]
    suspended: dict[str, str]
    true_ups_pending: list[str]
    steps: list[dict[str, object]]
    inputs: list[dict[str, object]]


def add_to(routes: Routes) -> None:
    routes.get("actions", actions, Rows, POINT)
    routes.get("outlook", due_next, Outlook, POINT)
    routes.get("notices", notices, Rows, ["known_at", "action", "account"])
    allowed = ["action", "account", *SUPPOSED]
    routes.get("preview", previewed, Preview, allowed)
    routes.upload("preview", previewed, Preview, allowed, {"file": "An action file, or prices. Repeat it for several."})


def actions(question: Question) -> Response:
    """The corporate actions, latest first, and how far each has come."""
    with question.view() as view:
        return answer(view, rows=list(action_rows(view)))


def due_next(question: Question) -> Response:
    """What is due next, and which inputs it needs."""
    with question.view() as view:
        return answer(view, **vars(outlook(view)))


def notices(question: Question) -> Response:
    """Each affected account's notice of a recorded action, as a page of HTML."""
    accounts = selection("notices", [], question.picked("account")).accounts
    if (action := checked("action", question.parameters.get("action"))) is None:
        raise BadParameter("action", "it is needed; /api/actions lists them")
    with question.view() as view:
        effects = recorded_effects(view, action, accounts)
        names = account_names(view, {position.account for position in effects.fates})
        pages = notice_pages(effects, names, view.closed_through)
        return answer(view, rows=[{"account": account, "html": page} for account, page in pages.items()])


def previewed(question: Question) -> Response:
    """What a recorded or uploaded action would do, on the ledger's prices and those supposed. Nothing is recorded."""
    accounts = selection("preview", [], question.picked("account")).accounts
    action, files = checked("action", question.parameters.get("action")), question.form.files.get("file", [])
    if action is None and not files:
        raise BadParameter("action", "give a recorded action's id, or POST an action file in the field `file`")
    prices, inputs = supposed_prices(question.parameters), read_uploaded_inputs(files)
    with question.view() as view:
        effects = preview(view, inputs, prices, accounts, recorded_id=action)
        notes = [*view.notes, *effects.notes, *effects.needs]
        return answer(view, **preview_json(effects), notes=notes, warnings=effects.warnings)
