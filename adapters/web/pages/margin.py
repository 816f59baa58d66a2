"""An account's margin taken apart, with its scenarios."""

from exdate.adapters.web.pages.audit import if_any
from exdate.adapters.web.visit import Context, Table, Visit
from exdate.application.queries.console.accounts import note_unseen
from exdate.application.queries.margin.explain import PositionRisk, ScenarioLoss, margin_explanations
from exdate.application.queries.parameters import selection
from exdate.domain.problems import BadParameter

POSITIONS = "series margined_as? long short covered? size scale delta? price?"


def margin(visit: Visit) -> Context:
    query, group = {name: visit.parameters.get(name) for name in ("account", "code")}, visit.parameters.get("group")
    if query["account"] is None:
        raise BadParameter("account", "it is needed")
    note_unseen(visit.view, selection("margin", [], query))
    found = if_any(lambda: margin_explanations(visit.view, **query, **visit.live_query()))
    groups = []
    for n, each in enumerate((each for each in found if group in (None, each.row.group)), 1):
        products = []
        for m, product in enumerate(each.products, 1):
            positions = Table(
                name=f"positions-{n}-{m}",
                title="Positions",
                columns=PositionRisk._fields,
                rows=product.positions.__iter__,
                shown=POSITIONS,
                fixed={"account": each.row.account},
            )
            scenarios = Table(f"scenarios-{n}-{m}", "Scenarios", ScenarioLoss._fields, product.scenarios.__iter__)
            products.append((product, visit.table(positions), visit.table(scenarios)))
        groups.append((each, products))
        visit.counts_through(each.row.date)
    return {"account": query["account"], "groups": groups}
