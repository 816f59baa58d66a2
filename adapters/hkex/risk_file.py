"""HKEX's risk parameter file, in the layout of SPAN's expanded unpacked format (U2).

A record that cannot be read refuses the file. A class that can be read but not used, such as one in another
currency, is only a fault, which refuses the file if the ledger has declared that class.
"""

import datetime as dt
import re
from collections import Counter
from dataclasses import dataclass, field

from exdate.adapters.files import limits
from exdate.adapters.files.findings import quoted
from exdate.adapters.hkex import risk_records as records
from exdate.adapters.hkex.risk_records import Commodity, Family, Garbled
from exdate.domain.inputs.risk_file import WHOLE_DELTA, RiskClass, RiskFile
from exdate.domain.market.series import Product, contract_name
from exdate.domain.problems import Place, Problem, Refused

# A real file has about 90,000 lines of 120 characters.
MOST_LINES = 1_000_000
LONGEST_LINE = 1_000

PRODUCTS: dict[str, Product] = {"FUT": "future", "OOP": "option", "OOS": "option"}
ADVICE = "download the risk parameter file again, and load it unchanged"

_SIGN_OF_IT = re.compile(rb"\A\s*0 [A-Z ]{6}\d{8}[SI]|^8[12][A-Z ]{3}[A-Z0-9 ]{20}(?:FUT|OO[A-Z]|PHY)[CP ]", re.M)


def is_risk_file(text: bytes) -> bool:
    """By its header, or by its arrays if the header is damaged."""
    return bool(_SIGN_OF_IT.search(text, 0, limits.LINE_BYTES))


def read_risk_file(file: str, text: bytes) -> RiskFile:
    """All or nothing."""
    if text.count(b"\n") > MOST_LINES:
        raise limits.too_large(f"the file has over {MOST_LINES:,} lines; {ADVICE}", Place(file, MOST_LINES + 1))
    lines = text.decode(errors="replace").replace("\r\n", "\n").rstrip("\r\n\x1a").split("\n")
    if max(map(len, lines)) > LONGEST_LINE:
        line = next(n for n, each in enumerate(lines, 1) if len(each) > LONGEST_LINE)
        raise limits.too_large(f"the line has over {LONGEST_LINE:,} characters; {ADVICE}", Place(file, line))
    reader = _Reader(file)
    try:
        reader.read(lines)
    except Garbled as fault:
        name = "cut_off" if reader.line == len(lines) else "bad_risk_file"
        raise Refused.because(name, f"{fault}; {ADVICE}", Place(file, reader.line)) from None
    return reader.result()


@dataclass
class _Class:
    """The series of one family, as they are read."""

    names: dict[str, int] = field(default_factory=dict)  # each with its line
    losses: list[str] = field(default_factory=list)
    deltas: list[int] = field(default_factory=list)
    prices: list[int] = field(default_factory=list)


class _Reader:
    def __init__(self, file: str) -> None:
        self.file, self.line = file, 0
        self._header: records.Header | None = None
        self._commodity: Commodity | None = None  # of the latest record 2
        self._latest: dict[str, Commodity] = {}  # by code, which futures and options may share
        self._commodities: dict[Family, Commodity] = {}
        self._periods: dict[tuple[Family, str], records.Period] = {}
        self._classes: dict[Family, _Class] = {}
        self._price_places: dict[Family, int] = {}
        self._faults: dict[Family, Problem] = {}
        # By the columns before the strike, which a whole month's calls or puts share.
        self._groups: dict[str, tuple[Family, str, _Class] | None] = {}
        self._periods_read: dict[tuple[Family, str], None] = {}

    def read(self, lines: list[str]) -> None:
        numbered = enumerate(lines, 1)
        for self.line, text in numbered:
            if self._header is None:
                self._header = records.header(text) if text.strip() else None
            elif text.startswith("81"):
                self._series(text, next(numbered, (0, None))[1])
            else:
                self._other(text)
        self._check_the_end(lines[-1])

    def _other(self, text: str) -> None:
        match records.type_of(text):
            case "0":
                raise Garbled("a second header begins here, so two files are joined")
            case "82":
                raise Garbled("this record 82 has no record 81 before it")
            case "8" if text.strip() == "8":
                raise Garbled("the line ends in the middle of its record type")
            case "2":
                commodity, families = records.commodity(text, self.line)
                continued = self._commodity and self._commodity.continued_by(commodity, self.line)
                self._commodity = self._latest[commodity.code] = continued or commodity
                self._commodities |= dict.fromkeys(families, self._commodity)
            case "C":
                self._commodity_of(text).take_spread(text, self.line)
            case "4":
                self._commodity_of(text).take_minimum(text, self.line)
            case "P" if stated := records.decimal_places(text):
                family, self._price_places[stated[0]], strike_places = stated
                if family.type != "FUT" and strike_places != records.PLACES:
                    cause = (
                        f"the strikes of {family.code} have {strike_places} decimal places, and only 2 are understood"
                    )
                    self._faults[family] = Problem("bad_risk_file", cause, Place(self.file, self.line))
            case "B":
                family, period = records.period(text)
                if family.type in PRODUCTS:
                    self._periods[family, period.name] = period

    def _commodity_of(self, text: str) -> Commodity:
        code = text[2:8].strip()
        if code not in self._latest:
            raise Garbled(f"no record 2 before this one declares {quoted(code)}")
        return self._latest[code]

    def _series(self, first: str, second: str | None) -> None:
        key = first[2:47]
        if key not in self._groups:
            self._groups[key] = self._group(first)
        group = self._groups[key]
        if group and not records.FIRST_HALF.match(first, 47):
            raise records.fault_in(first, records.FIRST_FIELDS)
        if second is None:
            raise Garbled("the file ends between a series' records 81 and 82")
        self.line += 1
        if not second.startswith("82") or second[2:54] != first[2:54]:
            raise Garbled("this should be the record 82 of the series on the line before")
        if not group:
            return
        if not records.SECOND_HALF.match(second, 54):
            raise records.fault_in(second, records.SECOND_FIELDS)
        family, name, columns = group
        if first[28] != " ":
            name = f"{name} {first[47:52].lstrip('0') or 0}.{first[52:54]}"
        delta, price = int(second[101] + second[96:101]), int(second[110:117])
        if name in columns.names:
            self._fault(family, f"{family.code} {name} is also on line {columns.names[name]}", self.line - 1)
        elif abs(delta) > WHOLE_DELTA or (price and second[117] == "-"):
            self._fault(family, f"{family.code} {name} has a delta beyond 1 or a price below 0", self.line)
        columns.names[name] = self.line - 1
        columns.losses.append(first[54:108] + second[54:96])
        columns.deltas.append(delta)
        columns.prices.append(price)

    def _group(self, text: str) -> tuple[Family, str, _Class] | None:
        """None for a kind of product that is never needed."""
        family, right, period = records.series_key(text)
        if family.type not in PRODUCTS:
            return None
        if (right == " ") != (family.type == "FUT"):
            raise Garbled(f"column 29 has {quoted(right)} for the right of a product of type {family.type}")
        self._periods_read[family, period] = None
        expiry = self._expiry(family, period)
        if expiry is None:
            self._fault(family, f"no record B gives the expiry day of {family.code} {period}", self.line)
        return family, f"{expiry or period} {right}".rstrip(), self._classes.setdefault(family, _Class())

    def _expiry(self, family: Family, period: str) -> str | None:
        month, day, declared = f"{period[:4]}-{period[4:6]}", period[6:], self._periods.get((family, period))
        if not day:
            return month
        if day.isdigit():
            return f"{month}-{day}"
        return str(declared.expires) if declared and declared.expires else None

    def _fault(self, family: Family, cause: str, line: int) -> None:
        self._faults.setdefault(family, Problem("bad_risk_file", f"{cause}; {ADVICE}", Place(self.file, line)))

    def _check_the_end(self, last: str) -> None:
        """The format has no trailer. A file cut between two lines shows it only by what it leaves unfinished."""
        if not self._classes:
            raise Garbled("the file ends before any risk array of a future or an option")
        if records.type_of(last) in records.BEFORE_ARRAYS:
            raise Garbled("the file ends before the risk arrays that this record introduces")
        declared = list(self._periods)
        absent = [each for each in declared if each not in self._periods_read]
        if absent and absent == declared[-len(absent) :] and len(absent) < len(declared):
            family, period = absent[0]
            raise Garbled(f"the file ends before the risk arrays of {family.code} {period}")
        family, period = next(reversed(self._periods_read))
        if family.type != "FUT" and last.startswith("82"):
            names = (
                (of, name.split(" ")) for of, each in self._classes.items() if of.type != "FUT" for name in each.names
            )
            sides = Counter((of, words[0], words[1]) for of, words in names)
            months = dict.fromkeys(key[:2] for key in sides)
            uneven = [month for month in months if sides[(*month, "C")] != sides[(*month, "P")]]
            if len(months) > 1 and uneven == [(family, self._expiry(family, period))]:
                raise Garbled(f"the file ends before each strike of {family.code} {period} has its call and its put")

    def result(self) -> RiskFile:
        assert self._header
        classes, faults = {}, {}
        for family, columns in self._classes.items():
            contract = contract_name(family.code, PRODUCTS[family.type])
            first_line, commodity = next(iter(columns.names.values())), self._commodities.get(family)
            if contract in classes:
                self._fault(family, f"the {contract} is listed twice", first_line)
            if commodity is None:
                self._fault(family, f"no record 2 declares the {contract}", first_line)
            else:
                if commodity.fault:
                    cause, line = commodity.fault
                    self._faults[family] = Problem("bad_risk_file", f"the {contract} {cause}", Place(self.file, line))
                classes[contract] = self._risk_class(family, columns, commodity, self._header.date)
            if family in self._faults:
                faults[contract] = self._faults[family]
        return RiskFile(self.file, self._header.date, self._header.created, self._header.stage, classes, faults)

    def _risk_class(self, family: Family, columns: _Class, commodity: Commodity, date: dt.date) -> RiskClass:
        assert self._header
        scaled = (each for (of, _), each in self._periods.items() if each.scaling != WHOLE_DELTA and of == family)
        return RiskClass(
            date=date,
            code=family.code,
            product=PRODUCTS[family.type],
            created=self._header.created,
            stage=self._header.stage,
            exponent=commodity.exponent,
            spread_rate=commodity.spread_rate,
            short_option_minimum=commodity.short_option_minimum,
            minimum_adds_sides=commodity.minimum_adds_sides,
            spread_line=commodity.spread_line,
            minimum_line=commodity.minimum_line,
            delta_scaling={self._expiry(family, each.name) or each.name: each.scaling for each in scaled},
            names=tuple(columns.names),
            losses=tuple(columns.losses),
            deltas=tuple(columns.deltas),
            prices=tuple(columns.prices),
            price_places=self._price_places.get(family, records.PLACES),
            lines=tuple(columns.names.values()),
        )
