"""A client's notice of a corporate action, in English and Traditional Chinese."""

import datetime as dt
from collections.abc import Iterable, Mapping
from itertools import groupby

from jinja2 import Environment, PackageLoader, StrictUndefined

from exdate.adapters.output.table import shown
from exdate.domain.course import Course
from exdate.domain.series import series_of

KINDS = {
    "bonus": ("Bonus issue", "發行紅股"),
    "special_dividend": ("Special dividend", "特別股息"),
    "merger": ("Merger", "合併"),
    "spin_off": ("Spin-off", "分拆"),
    "split": ("Share split", "股份拆細"),
    "consolidation": ("Share consolidation", "股份合併"),
    "rights": ("Rights issue", "供股"),
    "bonus_warrants": ("Bonus warrants", "紅利認股權證"),
    "in_specie": ("Distribution in specie", "實物分派"),
    "privatisation": ("Privatisation", "私有化"),
    "lot_change": ("Change of contract size", "更改合約股數"),
}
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


def notice_pages(course: Course, names: Mapping[str, str | None], closed_through: dt.date | None) -> dict[str, str]:
    action, template = course.action, _templates.get_template("notice.html")
    pages = {}
    for account, group in groupby(course.fates, lambda fate: fate.account):
        fates = list(group)
        pages[account] = template.render(
            course=course,
            action=action,
            kind=KINDS.get(action.kind, (action.kind.replace("_", " ").capitalize(), "公司行動")),
            dates=course.dates,
            closed_through=closed_through,
            account=account,
            name=names.get(account),
            fates=fates,
            options=any(series_of(fate.series).right for fate in fates),
            futures=any(not series_of(fate.series).right for fate in fates),
            payments=[(fate, payment) for fate in fates for payment in fate.payments],
            payment_names=PAYMENTS,
        )
    return pages


def bound_together(pages: Iterable[str]) -> str:
    """One document, in which each notice starts a printed page."""
    parts = [page.partition(BODY) for page in pages]
    title = parts[0][0].partition("<title>")
    head = f"{title[0]}<title>Notices 通知</title>{title[2].partition('</title>')[2]}"
    return "".join((head, BODY, *(body.partition(END)[0] for _, _, body in parts), END, "\n</html>"))
