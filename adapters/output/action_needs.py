"""The inputs that an action needs, as `status` and `preview` list them."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import TYPE_CHECKING

from exdate.adapters.output.text import wrapped

if TYPE_CHECKING:
    from exdate.domain.actions.needs import Need


def need_lines(needs: Iterable["Need"]) -> Iterator[str]:
    for date, of_day in groupby(needs, lambda need: need.date):
        label = str(date or "no date yet")
        for n, need in enumerate(of_day):
            yield (
                wrapped(f"{label}  {need.input}", "  ", " " * 14)
                if n == 0
                else wrapped(need.input, " " * (len(label) + 4))
            )
