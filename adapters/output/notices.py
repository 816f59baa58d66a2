"""A client's notice of a corporate action, in English and Traditional Chinese."""

import datetime as dt
from collections.abc import Iterable, Mapping
from itertools import groupby

from jinja2 import Environment, PackageLoader, StrictUndefined

from exdate.adapters.output.table import shown
from exdate.domain.close.effects import ActionEffects

PAYMENTS = {
    "interim_settlement": ("Interim settlement", "臨時結算"),
    "final_settlement": ("Final settlement", "最後結算"),
    "true_up": ("True-up", "結算差額"),
    "fractional_shares": ("Fractional shares", "碎股現金結算"),
}
BODY, END = "<body>", "</body>"

_templates = Environment(
    loader=PackageLoader(__package__), autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
)
_templates.filters |= {
    "shown": shown,
    "en": lambda day: f"{day.day} {day:%B %Y}",
    "zh": lambda day: f"{day.year}年{day.month}月{day.day}日",
}


def notice_pages(
    effects: ActionEffects, names: Mapping[str, str | None], closed_through: dt.date | None
) -> dict[str, str]:
    action, template = effects.action, _templates.get_template("notice.html")
    pages = {}
    for account, group in groupby(effects.fates, lambda position: position.account):
        positions = list(group)
        pages[account] = template.render(
            effects=effects,
            action=action,
            kind=action.title,
            dates=effects.dates,
            closed_through=closed_through,
            account=account,
            name=names.get(account),
            positions=positions,
            unfixed=any(
                each.terms.new_price is None if each.terms else each.outcome == "waiting" for each in positions
            ),
            options=any(not position.series.is_future for position in positions),
            futures=any(position.series.is_future for position in positions),
            may_expire=any(each.outcome == "waiting" and each.series.is_future for each in positions)
            and not effects.dates.trades_from,
            payments=[(position, payment) for position in positions for payment in position.payments],
            payment_names=PAYMENTS,
        )
    return pages


def bound_together(pages: Iterable[str]) -> str:
    """One document, in which each notice starts a printed page."""
    parts = [page.partition(BODY) for page in pages]
    title = parts[0][0].partition("<title>")
    head = f"{title[0]}<title>Notices 通知</title>{title[2].partition('</title>')[2]}"
    return "".join((head, BODY, *(body.partition(END)[0] for _, _, body in parts), END, "\n</html>"))
