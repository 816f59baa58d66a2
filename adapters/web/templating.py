"""The templates, and what they may call."""

from typing import get_args

from jinja2 import Environment, PackageLoader

from exdate.adapters.output.table import shown
from exdate.adapters.web import cells, words
from exdate.adapters.web.charts import scenario_bars
from exdate.adapters.web.tables import ROWS_READ
from exdate.domain.events.catalogue import EVENTS
from exdate.domain.events.decision import CashKind
from exdate.domain.events.event import Event
from exdate.domain.numbers import counted

templates = Environment(loader=PackageLoader(__package__), autoescape=True, trim_blocks=True, lstrip_blocks=True)
templates.filters |= {
    "shown": shown,
    "counted": counted,
    "in_words": words.in_words,
    "typeset": words.typeset,
    "minute": words.minute,
    "event_title": words.event_title,
    "day": lambda day: f"{day.day} {day:%b}",
    "sentence": lambda text: text[:1].upper() + text[1:],
}
templates.globals |= {
    "cell": cells.cell,
    "columns_of": cells.columns_of,
    "row_style": cells.row_style,
    "scenario_bars": scenario_bars,
    "rows_read": ROWS_READ,
    "cash_kinds": get_args(CashKind),
    "event_names": sorted(name for name, kind in EVENTS.items() if kind.summary is not Event.summary),
}
