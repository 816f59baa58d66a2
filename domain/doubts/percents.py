"""A percentage that was typed as a fraction: 0.25 for 25. It understates margin."""

from collections.abc import Iterator
from decimal import Decimal

from exdate.domain.doubts.doubt import Doubt, Source
from exdate.domain.inputs.kinds.option_margin_rates import OptionMarginRate
from exdate.domain.inputs.kinds.volatilities import Volatility
from exdate.domain.inputs.rows import Sourced

InPercent = OptionMarginRate | Volatility


def small_percents(each: Sourced[InPercent], least: Decimal) -> Iterator[Doubt]:
    row = each.row
    if isinstance(row, Volatility):
        whose, code, figures = str(row.series), row.series.code, {"volatility": row.percent}
    else:
        whose, code = row.code, row.code
        figures = {"price_scan": row.price_scan, "volatility_scan": row.volatility_scan}
    for column, figure in figures.items():
        if 0 < figure < least:
            yield Doubt(
                "small_percent",
                row.date,
                f"the {column} of {whose} is {figure:f} percent, which is under {least:f}. If "
                f"{(figure * 100).normalize():f} percent was meant, write that, or margin will be understated",
                subject=f"{whose} {column}",
                doubted=(Source.of(each),),
                codes=(code,),
            )
