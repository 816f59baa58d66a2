"""Finds each held series' risk and charges: from HKEX's file, from typed rates and arrays, or from the model."""

import datetime as dt
from decimal import Decimal
from functools import cache
from typing import NamedTuple, TypeVar

from exdate.domain.inputs.kinds.futures_margin_rates import FuturesMarginRate
from exdate.domain.inputs.kinds.option_margin_rates import OptionMarginRate
from exdate.domain.inputs.kinds.risk_arrays import RiskArray
from exdate.domain.inputs.risk_file import WHOLE_DELTA
from exdate.domain.margin.amounts import Exact, exact, exact_cents
from exdate.domain.margin.scanning import Charges, Risk
from exdate.domain.market.series import Series
from exdate.domain.numbers import EXACT
from exdate.domain.problems import Missing, Place
from exdate.projections.margin.held import Held
from exdate.projections.margin.modelling import ModelInputs, Modelling
from exdate.projections.margin.published import FileClass, Price, Published
from exdate.projections.margin.terms import History, Terms

MUCH_RESIZED = 1.2  # times the standard size, from which an old rate is worth a word

Rate = TypeVar("Rate", FuturesMarginRate, OptionMarginRate)


class Charged(NamedTuple):
    charges: Charges
    source: FileClass | FuturesMarginRate | OptionMarginRate


class Arrayed(NamedTuple):
    """A series that has a risk array."""

    terms: Terms  # that the array is for
    date: dt.date
    risk: Risk
    source: Place | ModelInputs
    charged: Charged
    price: Price | None = None  # an option's


class Rated(NamedTuple):
    """A future that has a typed rate."""

    terms: Terms
    scale: Exact
    rate: FuturesMarginRate
    outright_rate: Exact  # cents
    spread_rate: Exact


class RiskData:
    def __init__(self, held: Held) -> None:
        self.held, self.day, self.history = held, held.day, History(held)
        names = {series.code for series in held.market.sizes}
        codes = None if held.whole_market else names | {move.series.code for move in held.moves}
        self.published = Published(held.view, held.memory, codes)
        self._modelling = Modelling(held, self.history, self.published)
        # Each is asked for again by every account that holds the series.
        self.group, self.former_group, self.risk = cache(self._group), cache(self._former_group), cache(self._risk)
        self._file_charges, self._typed_charges = cache(_file_charges), cache(_typed_charges)

    def _group(self, series: Series) -> str:
        return self.history.group(self.history.now(series).code)

    def _former_group(self, series: Series) -> str:
        return self.history.group(self.history.margined(series).code)

    def _risk(self, series: Series) -> Arrayed | Rated | list[str]:
        """Or else the inputs that it lacks."""
        try:
            found = self._future(series) if series.is_future else self._option(series)
        except Missing as missing:
            found = [str(missing)]
        note = self._why_not_filed(series) if isinstance(found, list) else self._why_stale(found)
        if note and note not in self.held.view.notes:
            self.held.view.notes.append(note)
        return found

    def _why_not_filed(self, series: Series) -> str | None:
        """The row names what could be typed in, but the usual cause is the file."""
        if self.published.file_class(self.day, self.history.margined(series).standard_code, series.product):
            return None
        return (
            f"HKEX's risk parameter file of {self.day} would give the rates, arrays and prices that margin lacks. "
            "If a contract was declared after the file was loaded, load the file again"
        )

    def _why_stale(self, found: Arrayed | Rated) -> str | None:
        if isinstance(found, Arrayed) and found.date < self.day:
            return f"some series have no risk data for {self.day} yet, and are margined on that of {found.date}"
        if not isinstance(found, Rated) or 1 / MUCH_RESIZED < found.scale < MUCH_RESIZED:
            return None
        if self.history.went_ex(found.terms.code.underlying, found.rate.date, self.day):
            return (
                f"the futures margin rate of {found.rate.code} dates from {found.rate.date}, before its share went ex, "
                f"and is scaled to the size of {found.terms.series.code}. If HKEX has changed it, load the new one"
            )
        return None

    def _future(self, series: Series) -> Arrayed | Rated:
        terms, filed = self.history.margined(series), None
        rate = self._rate(FuturesMarginRate, terms)
        for day in self.held.days:
            if rate and rate.date > day:
                break
            if found := self._future_in_file(series, day):
                return found
            filed = filed or self.published.file_class(day, terms.standard_code, "future")
        stock = terms.code.underlying
        if rate and filed and terms.code.role != "temporary" and self.history.went_ex(stock, rate.date, self.day):
            # The rate is for the old share, and would offset the file's arrays at the wrong size.
            wanted = f"a futures margin rate of {terms.standard_code} from its ex-date on"
            raise Missing(f"the risk array of {terms.series} on {self.day}, or {wanted}")
        if rate:
            return _rated(terms, rate)
        # Tonight's merger is into a company whose own rate is already for the new terms.
        merged = self.history.now(series)
        if merged.code.underlying != terms.code.underlying and (rate := self._rate(FuturesMarginRate, merged)):
            return _rated(merged, rate)
        wanted = f"the futures margin rate of {terms.standard_code} on {self.day}"
        raise Missing(f"the risk array of {terms.series}, or {wanted}" if filed else wanted)

    def _future_in_file(self, series: Series, day: dt.date) -> Arrayed | None:
        """Its own array, which holds its size; or else that of the standard code's month, scaled."""
        if (terms := self.history.on(series, day)) and (own := self._in_file(terms, day)):
            return Arrayed(terms, day, own[0], own[1], self._charged(terms, day))
        terms = self.history.on(series, day, by_standard=True)
        if terms and (standard := self._in_file(terms, day, terms.standard_code)):
            (losses, delta, scaling, _), scale = standard[0], terms.scale
            risk = Risk([loss * scale for loss in losses], delta, scaling * scale)
            return Arrayed(terms, day, risk, standard[1], self._charged(terms, day))
        return None

    def _option(self, series: Series) -> Arrayed | list[str]:
        known = [(day, terms) for day in self.held.days if (terms := self.history.on(series, day))]
        latest, lacks = known[0][1], []
        rate = self._rate(OptionMarginRate, latest)
        priced = next(((p, terms) for day, terms in known if (p := self.published.price(terms.series, day))), None)
        array = None
        try:
            array = self._option_array(known)
        except Missing as missing:
            lacks.append(str(missing))
        if array and priced:
            (day, terms, risk, source), (price, priced_terms) = array, priced
            risk = Risk(
                risk.losses, risk.delta, risk.scale, exact_cents(EXACT.multiply(price.price, priced_terms.size))
            )
            return Arrayed(terms, day, risk, source, self._charged(terms, day), price)
        if not priced:
            lacks.insert(0, f"the settlement price of {latest.series} on {self.day}")
        if not (rate or any(self._class_with_charges(terms, day) for day, terms in known)):
            lacks.insert(0, self._no_rate(latest))
        return lacks

    def _option_array(self, known: list[tuple[dt.date, Terms]]) -> tuple[dt.date, Terms, Risk, Place | ModelInputs]:
        """The latest day's. On one day HKEX's file comes first, then a typed array, and then the model."""
        lacking = None
        for day, terms in known:
            if found := self._in_file(terms, day):
                return day, terms, found[0], found[1]
            if typed := self.published.of_series(RiskArray, day, terms.series.code).get(terms.series):
                delta = exact(typed.row.delta, EXACT.divide(Decimal(1), WHOLE_DELTA))
                return day, terms, Risk(list(map(exact_cents, typed.row.losses)), delta, terms.scale), typed.place
            days = tuple(each for each, other in known if other.series == terms.series)
            try:
                if modelled := self._modelling.risk(terms, day, days, self._rate(OptionMarginRate, terms)):
                    return days[0], terms, modelled[0], modelled[1]
            except Missing as missing:
                lacking = lacking or missing
        raise lacking or Missing(f"the risk array of {known[0][1].series} on {self.day}, or its volatility")

    def _in_file(self, terms: Terms, day: dt.date, code: str | None = None) -> tuple[Risk, Place] | None:
        series = terms.series
        listed = self.published.file_class(day, code or series.code, series.product)
        if listed is None or (n := listed.find(series)) is None:
            return None
        return listed.risk(n, series.expiry), listed.line(listed.row.lines[n])

    def _charged(self, terms: Terms, day: dt.date) -> Charged:
        if listed := self._class_with_charges(terms, day):
            return self._file_charges(listed)
        rate = self._rate(FuturesMarginRate, terms) if terms.series.is_future else self._rate(OptionMarginRate, terms)
        if rate:
            return self._typed_charges(rate)
        if listed := self.published.file_class(day, terms.series.code, terms.series.product):
            return self._file_charges(listed)  # which has none, and that matters only if one is owed
        raise Missing(self._no_rate(terms))

    def _class_with_charges(self, terms: Terms, day: dt.date) -> FileClass | None:
        for code in self.history.rate_codes(terms):
            listed = self.published.file_class(day, code, terms.series.product)
            if listed and (listed.row.spread_rate, listed.row.short_option_minimum) != (None, None):
                return listed
        return None

    def _rate(self, row_type: type[Rate], terms: Terms) -> Rate | None:
        rates = self.published.in_force(row_type)
        return next((rates[code] for code in self.history.rate_codes(terms) if code in rates), None) if rates else None

    def _no_rate(self, terms: Terms) -> str:
        product = "futures" if terms.series.is_future else "option"
        return f"the {product} margin rate of {terms.standard_code} on {self.day}"


def _rated(terms: Terms, rate: FuturesMarginRate) -> Rated:
    return Rated(terms, terms.scale, rate, exact_cents(rate.outright_rate), exact_cents(rate.spread_rate))


def _file_charges(listed: FileClass) -> Charged:
    row, unit = listed.row, 100 * 10**listed.row.exponent
    spread, minimum = (None if each is None else each * unit for each in (row.spread_rate, row.short_option_minimum))
    return Charged(Charges(spread, minimum, row.minimum_adds_sides), listed)


def _typed_charges(rate: FuturesMarginRate | OptionMarginRate) -> Charged:
    minimum = exact_cents(rate.short_option_minimum) if isinstance(rate, OptionMarginRate) else 0
    return Charged(Charges(exact_cents(rate.spread_rate), minimum), rate)
