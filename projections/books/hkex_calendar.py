"""HKEX's closures from the `holidays` package, for years that the journal has not adopted yet."""

from functools import cache

from exdate.domain.market.calendar import Year

FIRST_XHKG_YEAR = 2014


@cache
def hkex_year(year: int) -> Year:
    import holidays  # slow, and most commands find their years in the journal

    if year < FIRST_XHKG_YEAR:
        # General holidays only: users add the weather closures of these years.
        closures = holidays.country_holidays("HK", years=year, categories=("public", "optional"))
        return Year(tuple(sorted(day for day in closures if day.weekday() < 5)), ())
    closures = holidays.financial_holidays("XHKG", years=year)
    half_days = holidays.financial_holidays("XHKG", years=year, categories=("half_day",))
    return Year(tuple(sorted(day for day in closures if day.weekday() < 5)), tuple(sorted(half_days)))
