"""The decimal point of one price or term in a case is moved: the result is a doubt, a refusal or the same cash."""

import os
import random
import re
import shutil
from decimal import Decimal
from itertools import zip_longest
from typing import NamedTuple

import pytest

from exdate import Refused
from tests.support.books import CASES, EXAMPLES, Books

SEEDS = int(os.environ.get("EXDATE_SEEDS", "3"))  # slips in each case
PRICES = ("price", "settlement_price", "open", "close", "vwap", "bid", "ask")
TERM = re.compile(r'(\w+) = "?([\d.]+)"?$')
NO_FIGURES = ("underlying", "spun_off", "into", "fee_tier")
SMALL_ENTITLEMENTS = ("country-garden-2018", "estimate-floored-at-zero")  # under 7% of the share


class Slip(NamedTuple):
    file: str
    line: int
    column: str
    places: int
    typed: str  # the whole line


def moved(text):
    return [(places, f"{Decimal(text).scaleb(places):f}") for places in (-1, 1)]


def slips_of(case):
    for path in sorted((EXAMPLES / case / "input").iterdir()):
        lines = path.read_text().splitlines()
        for n, line in enumerate(lines):
            if path.suffix == ".toml" and (term := TERM.match(line)) and term[1] not in NO_FIGURES:
                for places, text in moved(term[2]):
                    yield Slip(path.name, n, term[1], places, f'{term[1]} = "{text}"')
            elif path.suffix == ".csv" and n:
                row = dict(zip(lines[0].split(","), line.split(","), strict=True))
                for column in (column for column in PRICES if row.get(column)):
                    name = "premium" if row.get("right") else column
                    for places, text in moved(row[column]):
                        yield Slip(path.name, n, name, places, ",".join({**row, column: text}.values()))


def cannot_be_caught(slip, case):
    """As docs/doubts.md lists them: the wrong figure could be true, and nothing in the case contradicts it."""
    shrinks_a_small_entitlement = case in SMALL_ENTITLEMENTS and slip.column in ("vwap", "entitlement_ratio")
    return slip.column in ("premium", "ordinary_dividend") or (shrinks_a_small_entitlement and slip.places < 0)


def is_silent(slip, case, right, folder):
    inputs = shutil.copytree(EXAMPLES / case / "input", folder / "input")
    lines = (inputs / slip.file).read_text().splitlines()
    lines[slip.line] = slip.typed
    (inputs / slip.file).write_text("\n".join(lines) + "\n")
    with Books(folder / "ledger.db", folder) as books:
        try:
            books.load(inputs, strict=True)
            books.close((EXAMPLES / case / "through").read_text().strip(), strict=True)
        except Refused:
            return False
        return books.paid("date", "account", "series", "kind") != right


@pytest.mark.parametrize("case", CASES)
def test_a_moved_decimal_point_never_changes_cash_in_silence(books, tmp_path, case):
    right = books.case(case).paid("date", "account", "series", "kind")
    by_column = {}
    for slip in slips_of(case):
        if not cannot_be_caught(slip, case):
            by_column.setdefault((slip.file, slip.column), []).append(slip)
    # Each column in turn, so that the few terms are not lost among the many prices.
    rng = random.Random(case)
    columns = [rng.sample(alike, len(alike)) for alike in rng.sample(list(by_column.values()), len(by_column))]
    tried = [slip for turn in zip_longest(*columns) for slip in turn if slip][:SEEDS]
    assert tried
    assert [slip for n, slip in enumerate(tried) if is_silent(slip, case, right, tmp_path / str(n))] == []
