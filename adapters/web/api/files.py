"""The queries that take a file or give one: reconcile, draft and template."""

from fastapi import Response
from fastapi.responses import JSONResponse
from pydantic import BaseModel, Field

from exdate.adapters.files.statements import read_uploaded_statement
from exdate.adapters.files.supplied import parse_set
from exdate.adapters.hkex.circulars.reader import read_uploaded_circular
from exdate.adapters.output import table_templates
from exdate.adapters.output.drafts import draft_texts
from exdate.adapters.web.api.routes import Question, Routes, Rows, answer
from exdate.adapters.web.requests import POINT, download, switch
from exdate.application.queries.parameters import amount, checked, selection, text
from exdate.application.queries.reconcile import reconcile
from exdate.domain.actions import Action
from exdate.domain.actions.pairs import joined
from exdate.domain.reconciliation.breaks import Break


class Breaks(Rows):
    compared: int = Field(description="The statement's rows, or the circular's terms.")


class Drafts(BaseModel):
    files: dict[str, str] = Field(description="Each file's text, by its name.")
    unknown: list[str] = Field(description='Each "?", with its file and the reason.')
    warnings: list[str]


class Template(BaseModel):
    actions: list[str]
    tables: list[str]
    text: str | None = Field(description="Of the kind asked for.")


def add_to(routes: Routes) -> None:
    allowed = [*POINT, "account", "code", "tolerance", "whole_market", "set", "format"]
    files = {"statement": "A statement, HKEX's report or a circular; or a zip of them.", "mapping": "A mapping file."}
    routes.upload("reconcile", reconciled, Breaks, allowed, files)
    routes.upload("draft", draft, Drafts, (), {"circular": "HKEX's circular, as a PDF or as text."})
    routes.get("template", template, Template, ["kind"])


def reconciled(question: Question) -> Response:
    """One row a break, with its cause. Breaks come with a 200. The upload is not kept."""
    given, mapping = question.parameters, question.form.optional("mapping")
    picked = selection("reconcile", [], question.picked("account", "code"))
    tolerance, whole_market = checked("tolerance", given.get("tolerance", "0"), amount), switch(given, "whole_market")
    statements = read_uploaded_statement(
        *question.form.needed("statement"), mapping.data if mapping else None, set=parse_set(question.all("set"))
    )
    with question.view() as view:
        found = reconcile(view, statements, picked, tolerance, whole_market)
        if given.get("format", "json") != "json":
            return download("reconcile", given["format"], Break._fields, found.breaks, view.sequence)
        return answer(view, rows=found.breaks, compared=found.rows, notes=found.notes)


def draft(question: Question) -> Response:
    """Action files and contracts from HKEX's circular. Nothing is recorded or kept."""
    uploads = question.form.files.get("circular") or [question.form.needed("circular")]
    circular = joined([read_uploaded_circular(*each) for each in uploads])
    texts, unknown = draft_texts(circular)
    files = {path.name: text for path, text in texts.items()}
    return JSONResponse({"files": files, "unknown": unknown, "warnings": circular.warnings})


def template(question: Question) -> Response:
    """The kinds of action and table; with `kind`, also a commented action file, or a header with an example row."""
    kind = checked("kind", question.parameters.get("kind"), text)
    kinds = {"actions": sorted(Action.kinds), "tables": sorted(table_templates.table_templates())}
    return JSONResponse({**kinds, "text": kind and table_templates.template(kind)})
