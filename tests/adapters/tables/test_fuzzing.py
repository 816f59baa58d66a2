"""Damaged files are read or refused, and nothing else. Set FUZZ_ROUNDS for a longer run."""

import os
import random
from contextlib import suppress

import pytest

from exdate.adapters.files.statements import read_uploaded_statement
from exdate.domain.problems import Refused
from tests.adapters.tables.test_mapping import MAPPING, THEIRS
from tests.adapters.tables.test_tables import TABLES
from tests.support.samples import ACTION, REPORT, TRADES, as_xls, as_xlsx, as_zip, members_of, read, sheet_of

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "1"))
SPLINTERS = [
    *(bytes([byte]) for byte in b"\x00\xff\x80\"',;\t\r\n=[]{}#.-(%: 09"),
    *(text.encode() for text in ("NaN", "1e999999999", "9" * 40, "０", "²", "Total", "\ufeff", "00:00+99:99", "[[a]]")),
]


def damaged(data, rng):
    data = bytearray(data)
    for _ in range(rng.choice([1, 1, 2, 5])):
        at, start = rng.randrange(len(data) + 1), rng.randrange(len(data) + 1)
        splinter = rng.choice([rng.choice(SPLINTERS), rng.randbytes(1), data[start : start + rng.randrange(30)], b""])
        data[at : at + rng.choice([0, 1, len(splinter), len(splinter), 8])] = splinter
    return bytes(data if rng.random() < 0.95 else data[: rng.randrange(len(data) + 1)])


def overwritten(data, rng):
    """A container gives up at once on a shifted byte, so its bytes keep their places."""
    data = bytearray(data)
    for at in rng.sample([at for at, byte in enumerate(data) if byte not in (0, 0x20, 0xFF)], rng.choice([1, 3, 10])):
        data[at] = rng.choice([0, 0xFF, rng.randrange(256)])
    return bytes(data)


def damaged_inside(data, rng):
    members = members_of(data)
    name = rng.choice([name for name in members if name.startswith("xl/") and "theme" not in name])
    return as_zip({**members, name: damaged(members[name], rng)})


SAMPLES = {
    "trades": (lambda rng: TRADES.encode(), damaged, 150),
    "tables": (lambda rng: rng.choice(list(TABLES)).encode(), damaged, 200),
    "encodings": (lambda rng: TRADES.replace("buy", "買").encode(rng.choice(["utf-16", "big5", "gbk"])), damaged, 80),
    "action": (lambda rng: ACTION.encode(), damaged, 200),
    "report": (lambda rng: REPORT.encode(), damaged, 100),
    "zip": (lambda rng: as_zip({"a.csv": TRADES, "b.toml": ACTION}), overwritten, 100),
    "xlsx": (lambda rng: as_xlsx(trades=sheet_of(TRADES)), damaged_inside, 15),
    "xls": (lambda rng: as_xls(trades=sheet_of(TRADES)), overwritten, 15),
}


def assert_clean(inputs):
    assert inputs.problems or inputs.tables or inputs.trades or inputs.actions or inputs.option_reports or inputs.notes
    for problem in inputs.problems:
        assert problem.place.file
        assert str(problem).encode()


@pytest.mark.parametrize("sample", SAMPLES)
def test_a_damaged_input_is_read_or_refused(tmp_path, capfd, sample):
    make, damage, count = SAMPLES[sample]
    rng = random.Random(sample)
    for _ in range(count * ROUNDS):
        assert_clean(read(tmp_path, damage(make(rng), rng)))
    assert capfd.readouterr() == ("", "")


def test_a_damaged_mapping_is_used_or_refused(tmp_path):
    rng = random.Random(1)
    for _ in range(150 * ROUNDS):
        assert_clean(read(tmp_path, THEIRS, damaged(MAPPING.encode(), rng)))


def test_a_damaged_statement_is_read_or_refused():
    rng = random.Random(2)
    statement = b"value_date;account;code;kind;debit;credit\n2015-06-04T09:00+08:00;A;CKD;fee;1.200,50;\n"
    for _ in range(150 * ROUNDS):
        with suppress(Refused):
            read_uploaded_statement("upload", damaged(statement, rng))
