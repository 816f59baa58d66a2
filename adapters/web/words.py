"""Names, cells and events in words."""

import re
from decimal import Decimal
from functools import cache, lru_cache

from exdate.adapters.output.table import shown
from exdate.domain.events import clearing, corporate, corrections, doubts, inputs
from exdate.domain.events.decision import SeriesDecision
from exdate.domain.events.event import Event
from exdate.domain.events.option_reports import OptionClassesPriced
from exdate.domain.events.rows import RowsRecorded
from exdate.domain.market.series import code_of
from exdate.domain.numbers import counted, dollars

# Where the name in the journal is not the word that the reports use.
_TITLES = {
    corrections.SeriesRestated.__name__: "Series corrected",
    corrections.SeriesDerivedAgain.__name__: "Series restated",
    corrections.MarketRestated.__name__: "Market data replaced",
}


@lru_cache(1024)
def in_words(name: str) -> str:
    return re.sub(r"(?i)\b(true|spin|ex|net) (?=up|off|date|down)", r"\1-", name.replace("_", " "))


def typeset(formula: object) -> str:
    return str(formula).replace(" x ", " × ").replace(" - ", " − ")


def minute(time: str) -> str:
    return time[:16].replace("T", " ")


@cache
def event_title(name: str) -> str:
    """`TrueUpPosted` is "True-up posted"."""
    return _TITLES.get(name) or in_words(re.sub(r"(?<=.)(?=[A-Z])", " ", name).capitalize())


def cell_text(field: str, value: object) -> str:
    if value is None:
        return ""
    match field:
        case "sequence" | "line" | "commit":
            return str(value)
        case "time":
            return str(value)[:19].replace("T", " ")
        case "kind" | "cause":
            return in_words(str(value))
        case "event":
            return event_title(str(value))
    return shown(value)


def sentences(event: Event) -> str:
    """What happened, and the cash that it moved."""
    cents = [each for cash in event.cash for each in cash.cents] if isinstance(event, SeriesDecision) else []
    sums = {"receive": sum(each for each in cents if each > 0), "pay": -sum(each for each in cents if each < 0)}
    moved = " and ".join(f"{verb} HK${dollars(total):,}" for verb, total in sums.items() if total)
    what = _told(event) or _cleared(event) or _adjusted(event) or _corrected(event)
    return f"{what or f'{event_title(type(event).__name__)}: {event.summary()}'}." + (
        f" Accounts {moved}." * bool(moved)
    )


def _told(event: Event) -> str | None:
    match event:
        case RowsRecorded():
            replaced = f", in place of {counted(len(event.replaced), 'earlier row')}" if event.replaced else ""
            return f"The ledger was given {counted(len(event.rows), event.noun)}{replaced}"
        case OptionClassesPriced():
            return f"HKEX's daily report of {event.date} gave the prices and volatilities of {event.summary()}"
        case inputs.TradesBooked():
            return f"The ledger booked {event.summary()} of {event.date}"
        case inputs.TradesCancelled() | inputs.ExerciseCancelled() | inputs.RowsCancelled():
            return f"The ledger took back {event.summary()}"
        case inputs.ActionAnnounced():
            verb = "was given new terms" if isinstance(event, inputs.ActionAmended) else "was announced"
            terms = event.terms
            return f"{terms.id} {verb}: {in_words(terms.kind)} of {terms.underlying}, with the ex-date {terms.ex_date}"
        case inputs.ActionWithdrawn():
            return f"{event.action} was withdrawn"
        case inputs.InputsAccepted():
            return f"The command that began at event {event.first} was accepted whole"
        case inputs.LedgerOpened():
            return f"The ledger was started, in format {event.format}"
        case inputs.CalendarAdopted():
            return f"The calendar of {event.year} was adopted, with {counted(len(event.closures), 'closure')}"
        case inputs.RulesAdopted():
            return f"The days closed from here on follow edition {event.edition} of the rules"
        case doubts.DoubtRaised():
            return f"A figure was questioned: {event.message}"
    return None


def _cleared(event: Event) -> str | None:
    match event:
        case clearing.InterimSettled() if event.mark:
            return f"{event.series} expired in the suspension, and was settled on the estimate at {event.mark.price}"
        case clearing.FinalSettled() if event.mark:
            return f"{event.series} expired, and was settled at {event.mark.price}"
        case clearing.VariationSettled() if event.mark:
            before = f" from {event.previous_price}" if event.previous_price else ""
            return f"{event.series} was marked{before} to {event.mark.price}, on {_shares(event.size)} a contract"
        case clearing.TradesCleared():
            return f"The day's trades in {event.series} were cleared for {counted(len(event.accounts), 'account')}"
        case clearing.OptionsExercised():
            return f"{event.series} was exercised or assigned for {counted(len(event.contracts), 'account')}"
        case clearing.OptionsCashSettled():
            return f"{event.series} was settled in cash, against the offer of {event.cash_price}"
        case clearing.OptionsLapsed():
            return f"{event.series} lapsed for {counted(len(event.accounts), 'account')}"
        case clearing.DayClosed():
            return f"The business day {event.date} was closed"
    return None


def _adjusted(event: Event) -> str | None:
    match event:
        case corporate.EntitlementEstimated():
            return f"The entitlement of {event.action} was estimated at HK${event.estimate} a share"
        case corporate.EntitlementValued():
            vwap = f", from a VWAP of {event.vwap}" if event.vwap else ""
            return f"The entitlement of {event.action} was valued at HK${event.entitlement:f} a share{vwap}"
        case corporate.RatioFixed() if event.progress and event.progress.stage != "lapsed":
            return f"The ratio of {event.action} was fixed at {event.progress.ratio}"
        case corporate.SeriesAdjusted():
            codes = f"from {code_of(event.contract)} to {code_of(event.to_contract)}"
            moved = counted(len(event.adjustments), "series")
            return f"{' and '.join(event.actions)} moved {moved} {codes}, at a ratio of {event.ratio}"
        case corporate.PositionsTransferred():
            return f"{event.action} moved the positions in {event.series} to {event.new_series}"
        case corporate.TrueUpPosted():
            return (
                f"{event.series}, which was settled at {event.interim_price}, was trued up to "
                f"{event.final_price} plus the entitlement of {event.entitlement:f}"
            )
    return None


def _corrected(event: Event) -> str | None:
    match event:
        case corrections.SeriesReversed():
            return f"All that the close of {event.date} did in {event.series} was reversed, as the day was reopened"
        case corrections.SeriesRestated():
            return f"The close of {event.date} was {event.change} in {event.series}; these are the differences"
        case inputs.DaysReopened():
            return f"The days from {event.first} to {event.last} were reopened; their inputs stay"
        case inputs.RestatementRequested():
            return f"A restatement was asked for: {event.summary()}"
        case corrections.CorrectionCarried():
            return f"The differences were carried from {event.date} through {event.last_day}"
    return None


def _shares(size: Decimal) -> str:
    return f"{size:,f} shares"
