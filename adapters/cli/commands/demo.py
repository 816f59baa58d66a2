"""Builds the CK Hutchison ledger and tells its story. Every figure in the story is read from that ledger."""

import datetime as dt
from collections.abc import Iterator
from contextlib import chdir
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from exdate import examples
from exdate.adapters.cli import console
from exdate.adapters.cli.options import Db
from exdate.domain.problems import Refused

if TYPE_CHECKING:
    from exdate.adapters.python.ledger import Ledger

CASE = Path(examples.__file__).parent / "ck-hutchison-2015"
ACTOR = "exdate demo"
LAST_DAY = dt.date(2015, 6, 4)
CLIENT, SPIN_OFF = "C1001", "ck-property-spin-off"


def demo(db: Db = None) -> None:
    """Build a sample ledger and tell its story. It never touches a real ledger."""
    if db or console.given_before_command:
        console.tell(["the demo keeps a ledger of its own, so --db is not used"])
    ledger = _own_ledger()
    with chdir(CASE):  # so that the journal names the files, and not where Python is installed
        ledger.load("input", "margin-rates.csv")
    ledger.close(LAST_DAY)
    console.show(_story(ledger))


def _own_ledger() -> "Ledger":
    """The first file that is new, or that nobody but the demo has written to."""
    from exdate.adapters.python.ledger import Ledger

    for n in count(1):
        path = Path("exdate-demo.db" if n == 1 else f"exdate-demo-{n}.db")
        ledger = Ledger(path, actor=ACTOR)
        try:
            if not path.exists() or _is_ours(ledger):
                return ledger
        except Refused:
            continue
    raise AssertionError


def _is_ours(ledger: "Ledger") -> bool:
    """From the journal alone: opening another ledger's reports might rebuild its projections."""
    import json

    actors = (json.loads(line)["record"]["actor"] for line in ledger.journal_lines())
    return all(actor == ACTOR for actor in actors)


def _story(ledger: "Ledger") -> Iterator[str]:
    from exdate.adapters.output.table import aligned
    from exdate.application.queries.journal import events_of
    from exdate.domain.events.clearing import InterimSettled
    from exdate.domain.events.corporate import EntitlementEstimated, EntitlementValued, RatioFixed, TrueUpPosted

    with ledger.view() as view:
        [estimated], [valued] = events_of(view, EntitlementEstimated), events_of(view, EntitlementValued)
        [interim], [true_up] = events_of(view, InterimSettled, code="CKD"), events_of(view, TrueUpPosted, code="CKD")
        fixed = events_of(view, RatioFixed, action=SPIN_OFF)[0].progress
    assert fixed and interim.mark
    cash = {row.kind: row for row in ledger.cash(account=CLIENT, code="CKD")}
    june = {row.to_code: row for row in ledger.adjustments() if row.expiry == "2015-06"}
    held = {row.expiry: row.long for row in ledger.positions(account=CLIENT, code="CKD", as_of=june["CKD"].date)}
    may, size, db = held["2015-05"], f"{interim.size.normalize():f}", ledger.database.name

    yield f"""\
CK Hutchison, 2015: a merger and a spin-off (HKEX circular MO/DT/063/15)
{CLIENT} is long {may} May and {held["2015-06"]} June CKH futures, of {size} shares each.

26 May  The eve. Positions move one for one from CKH to the temporary code CKD,
        which is suspended. HWL stops trading, to be merged into CK Hutchison.

27 May  The ex-date. CK Property is not listed yet, so its value is estimated
        from the fall in the share: {estimated.eve_close} - {estimated.ex_price} = {estimated.estimate}

28 May  May expires in the suspension. Its interim settlement price is the
        final price plus the estimate: {true_up.final_price} + {estimated.estimate} = {interim.mark.price}
        ({interim.mark.price} - {interim.previous_price}) x {size} x {may} = {cash["interim_settlement"].amount:+,}

 2 Jun  The merger. HWL becomes CKF at a ratio of {june["CKF"].ratio}, and waits with CKD.

 3 Jun  CK Property lists, with a VWAP of {valued.vwap}. The true-up pays what the
        estimate missed, through CCMS on {cash["true_up"].value_date.day} June:
        ({valued.entitlement} - {estimated.estimate}) x {size} x {may} = {cash["true_up"].amount:+,}
        The rest is adjusted by ({fixed.figures["S"]} - {valued.entitlement}) / {fixed.figures["S"]} = {fixed.ratio}
        and trades again from 4 June. The June series:
"""
    moves = [june[code] for code in ("CKG", "CKK")]
    terms = [(f"{r.from_code} to {r.to_code}", r.old_price, r.new_price, r.old_size, r.new_size) for r in moves]
    yield from aligned(terms, ("", "old price", "new price", "old size", "new size"), " " * 8)
    yield f"\n{CLIENT}'s CCMS cash in each code, HK$:"
    yield from aligned([(row.code, row.amount) for row in ledger.balances(account=CLIENT)], indent=" " * 8)
    yield f"""
Real: the terms, the merger's ratio and the closing prices from 26 May.
Made up: accounts, trades, futures prices, quotes, margin rates, the closes of
22 May, and the VWAP, and so the true-up and the ratio {fixed.ratio}.

Try next:
  export EXDATE_DB={db}
  exdate positions --as-of 2015-05-28
  exdate cash --account {CLIENT}
  exdate explain --account {CLIENT} --kind true_up
  exdate verify

To open the web console at http://127.0.0.1:8000:
  exdate serve --db {db}"""
