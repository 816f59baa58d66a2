"""The JSON API: a route for each query of the command line."""

from fastapi import APIRouter

from exdate.adapters.web.api import actions, audit, explain, files, reports
from exdate.adapters.web.api.routes import Routes
from exdate.application.books import Books


def api_router(ledger: Books) -> APIRouter:
    routes = Routes(ledger)
    for module in (reports, explain, actions, audit, files):
        module.add_to(routes)
    return routes.router
