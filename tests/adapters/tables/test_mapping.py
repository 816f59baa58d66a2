"""A mapping file makes somebody else's table readable."""

import pytest

from tests.support.samples import TRADES, contents, read, refusals, rows_of

THEIRS = "Ticket;When;Who;What;Dir;Size;Px;Type\nT1;05/06/2015;HK-77;CKHM5;1;1.200;1.234;Normal\n"
MAPPING = """
date_order = "mdy"
decimal_mark = ","
ignore = ["Type"]

[columns]
id = "Ticket"
date = "when"
account = "Who"
series = "What"
side = "Dir"
quantity = "Size"

[accounts]
HK-77 = "C1001"

[values.side]
1 = "buy"
2 = "sell"

[constants]
open_close = "close"
"""
OURS = "id,date,account,series,side,quantity,price,open_close\nT1,2015-05-06,C1001,CKHM5,buy,1200,1234,close\n"


def test_a_mapped_trade_file_gives_the_trades_of_ours(tmp_path):
    inputs = read(tmp_path, THEIRS, MAPPING)
    assert contents(inputs) == contents(read(tmp_path, OURS))
    assert inputs.notes == []


def test_a_refusal_names_the_column_as_their_file_does(tmp_path):
    assert refusals(read(tmp_path, THEIRS.replace(";1;", ";3;"), MAPPING)) == [("bad_value", 2, "Dir")]


def test_a_constant_stands_in_only_for_a_column_that_is_absent(tmp_path):
    mapping = 'decimal_mark = ","\n[constants]\ndate = 2015-05-26\nclose = 1.5\n'
    (price,) = rows_of(read(tmp_path, "stock;date\n1;2015-06-03\n", mapping))
    assert (str(price.date), str(price.price)) == ("2015-06-03", "1.50")


@pytest.mark.parametrize(("encoding", "name"), [("big5hkscs", "陳"), ("gb18030", "朝")])
def test_the_mapping_settles_an_encoding_and_leaves_utf8_alone(tmp_path, encoding, name):
    for written in (b"\xb3\xaf", name.encode()):
        (account,) = rows_of(read(tmp_path, b"account,type,name\nC1,house,%b\n" % written, f'encoding = "{encoding}"'))
        assert account.name == name


def test_the_mapping_settles_the_kind(tmp_path):
    table = "date,series,settlement_price,volatility\n2015-05-26,GWM30.00I5,1.20,30\n"
    (row,) = rows_of(read(tmp_path, table, 'kind = "volatilities"'))
    assert row.percent == 30


@pytest.mark.parametrize(
    ("mapping", "line", "column", "cause"),
    [
        ('\ndate_ordr = "mdy"', 2, "date_ordr", "did you mean date_order?"),
        ('date_order = "american"', 1, "date_order", '"mdy"'),
        ('kind = "trade"', 1, "kind", 'did you mean "trades"?'),
        ('encoding = "rot13"', 1, "encoding", "not an encoding"),
        ('[columns]\nacount = "Who"', 2, "acount", "did you mean account?"),
        ('[columns]\nWho = "account"', 2, "Who", "put ours first"),
        ('[columns]\nsign = "reversed"', 2, "sign", "move it above"),
        ('[columns]\nopen_close = "Effect"', 2, "open_close", "no table has a column 'Effect'"),
        ('[values]\nside = "buy"', 2, "side", "[values.side]"),
        ("columns = 5", 1, "columns", "must be a table"),
        ("sign = reversed", 1, "sign", "not valid TOML"),
    ],
)
def test_a_slip_in_the_mapping_is_refused(tmp_path, mapping, line, column, cause):
    inputs = read(tmp_path, TRADES, mapping)
    (problem,) = inputs.problems
    assert problem.place[:3] == (str(tmp_path / "mapping.toml"), line, column)
    assert cause in problem.message
    assert inputs.broken
