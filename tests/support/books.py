"""A ledger that tests can write by hand, and run the real command on."""

import ast
import itertools
import operator
import os
import textwrap
from contextlib import contextmanager
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

import pytest
from sqlalchemy import NullPool, create_engine, make_url

from exdate import Ledger, Refused
from tests.support import databases, processes

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
FROZEN = ROOT / "tests" / "frozen"
# HKEX's own daily reports are its data, so they stay outside the project.
MARKET = Path(os.environ.get("EXDATE_HKEX_REPORTS", ROOT.parent / "shared" / "market"))
CASES = sorted(path.name for path in EXAMPLES.iterdir() if (path / "input").is_dir())

# Rows are written without their header, and with the series as the ledger names it: `CKH 2015-06`.
HEADERS = {
    "contracts": "code,product,underlying,size,standard_code,position_limit,fee_tier",
    "accounts": "account,type,name",
    "calendar": "date,status",
    "openings": "date,account,series,long,short,price,size",
    "trades": "id,date,account,series,side,quantity,price,open_close",
    "prices": "date,series,settlement_price",
    "closes": "date,stock,close,open,vwap",
    "share_trades": "date,time,stock,price,quantity,trade_type",
    "quotes": "date,time,stock,bid,ask",
    "exercises": "id,date,account,series,instruction,quantity",
    "cover": "date,account,series,shares,quantity",
    "sizes": "date,series,size",
    "terms": "action,series,new_price,new_size,old_price,old_size",
    "rates": "date,code,outright_rate,spread_rate",
    "transfers": "id,date,from_account,to_account,series,long,short",
    "net_downs": "id,date,account,series,net_down",
    "cash_entries": "id,date,account,cash_entry,note",
    "charges": "date,product,charge,on,rate,code,account",
}
# The columns of a report that say when and by whom a row was recorded.
RECORDING = {"sequence", "change", "actor", "time", "reason"}

_files = itertools.count()


class Books(Ledger):
    def __init__(self, db, folder):
        super().__init__(db, actor="tester")
        self.db, self.folder = str(db), Path(folder)

    def file(self, kind, text):
        """A table of a kind in HEADERS, whose trailing blanks may be left out; or else any file, as it is."""
        text = textwrap.dedent(text).strip()
        if kind in HEADERS:
            commas = HEADERS[kind].count(",")
            rows = [row.strip() + "," * (commas - row.count(",")) for row in text.splitlines()]
            text = "\n".join([HEADERS[kind], *rows])
        path = self.folder / f"{kind}-{next(_files)}.{'toml' if kind.startswith('action') else 'csv'}"
        path.write_text(text + "\n", encoding="utf-8")
        return path

    def given(self, **tables):
        return self.load(*(self.file(kind, text) for kind, text in tables.items()))

    def correct(self, **tables):
        return self.load(*(self.file(kind, text) for kind, text in tables.items()), correction=True, reason="mended")

    def restate(self, cancel=(), dry_run=False, **tables):
        files = (self.file(kind, text) for kind, text in tables.items())
        return self.load(*files, correction=True, restate=True, reason="restated", cancel=cancel, dry_run=dry_run)

    def case(self, name, through=None):
        """A worked case, loaded and closed. An empty ledger gets a copy of one that is already built."""
        return self if built_cases.copy_into(self, name, through) else self.build_case(name, through)

    def build_case(self, name, through=None):
        self.load(EXAMPLES / name / "input")
        self.close(through or (EXAMPLES / name / "through").read_text().strip())
        return self

    def held(self, **query):
        """{(account, series): (long, short)}"""
        return {(row.account, name_of(row)): (row.long, row.short) for row in self.positions(**query)}

    def paid(self, *by, **query):
        """Cash summed by some of date, value_date, account, series, code and kind, all as text. Zero sums are out."""
        sums = {}
        for row in self.cash(**query):
            key = tuple(name_of(row) if name == "series" else str(getattr(row, name)) for name in by)
            sums[key] = sums.get(key, Decimal(0)) + row.amount
        return {key[0] if len(key) == 1 else key: f"{total:.2f}" for key, total in sums.items() if total}

    @contextmanager
    def refuses(self, *names):
        """The block must be refused for exactly these causes, and write nothing. Gives the problems."""
        before, problems = self._head(), []
        with pytest.raises(Refused) as caught:
            yield problems
        problems += caught.value.problems
        assert {problem.name for problem in problems} == set(names), str(caught.value)
        assert self._head() == before

    def run(self, *words, status=0, **options):
        return exdate(*words, "--db", self.db, status=status, **options)

    @contextmanager
    def sql(self):
        """A connection that goes round the ledger, as an administrator's would."""
        url = make_url(self.db).set(drivername="postgresql+psycopg") if "://" in self.db else f"sqlite:///{self.db}"
        with create_engine(url, poolclass=NullPool).begin() as connection:
            yield connection

    def _head(self):
        try:
            return self.status()
        except Refused as refused:
            return refused.problems[0].name


class BuiltCases:
    """Each worked case, built once in a run."""

    def __init__(self):
        self._locations, self._may_copy = {}, False

    def begin_test(self, may_copy):
        self._may_copy = may_copy

    def copy_into(self, books, name, through):
        if not self._may_copy or books.actor != "tester" or not databases.is_empty(books.db):
            return False
        self._may_copy = False  # a test's second ledger must have times and hashes of its own
        key = name, str(through), databases.is_postgres(books.db)
        if key not in self._locations:
            with Books(databases.create_beside(books.db), books.folder) as first:
                self._locations[key] = first.build_case(name, through).db
        books.database.dispose()
        databases.copy(self._locations[key], books.db)
        return True


built_cases = BuiltCases()


def name_of(row):
    return " ".join(str(part) for part in (row.code, row.expiry, row.right, row.strike) if part)


def exdate(*words, status=0, env=None, **options):
    """Runs the command in a process of its own, and checks its exit status. See `processes.run` for the options."""
    environment = {key: value for key, value in os.environ.items() if key not in ("EXDATE_DB", "COLUMNS")}
    done = processes.run("-m", "exdate", *words, env=environment | (env or {}), **options)
    assert "Traceback" not in done.stderr, done.stderr
    assert done.returncode == status, done.stdout + done.stderr
    return done


def every_report(ledger, **query):
    """Without the columns in RECORDING, which differ between two ways to the same books."""

    def plain(row):
        if "sequence" not in row._fields:
            return row
        return tuple(value for name, value in row._asdict().items() if name not in RECORDING)

    names = ("positions", "series", "adjustments", "cash", "balances", "deliveries")
    return {name: [plain(row) for row in getattr(ledger, name)(**query)] for name in names}


def workings_of(explained):
    """An explanation's arithmetic, done afresh and rounded to the cent."""

    def value(node):
        if isinstance(node, ast.Constant):
            return Decimal(ast.get_source_segment(text, node))
        if isinstance(node, ast.UnaryOp):
            return -value(node.operand)
        return {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul}[type(node.op)](
            value(node.left), value(node.right)
        )

    text = explained.workings.replace(" x ", " * ")
    return value(ast.parse(text, mode="eval").body).quantize(Decimal("0.01"), ROUND_HALF_UP)
