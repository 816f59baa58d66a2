"""Two made-up trades, and the ways in which an export may hold more."""

from exdate import Refused
from exdate.adapters.files.statements import read_statements
from tests.support.samples import save

HEADER = "id,date,account,code,expiry,side,quantity,price"
A, B = "T1,2025-03-18,A,XYZ,2025-06,buy,5,99", "T2,2025-03-18,B,XYZ,2025-06,sell,2,101"
CLEAN = f"{HEADER}\n{A}\n{B}\n"
RIGHT = [("A", 5, "99.00"), ("B", -2, "101.00")]
CASH = "value_date,account,amount,{}\n2025-03-19,A,5000,{}\n2025-03-19,B,2000,{}\n"


def with_column(title, first, second):
    return f"{HEADER},{title}\n{A},{first}\n{B},{second}\n"


def third_row(title, live, other):
    return with_column(title, live, live) + f"T3,2025-03-18,A,XYZ,2025-06,buy,40,99,{other}\n"


def trades_of(inputs):
    """Account, signed quantity and price. All must be of XYZ's June future on 18 March 2025."""
    assert inputs.problems == []
    assert {(str(day.date), name) for day in inputs.trades for name in day.series} == {("2025-03-18", "XYZ 2025-06")}
    return [row for day in inputs.trades for row in zip(day.accounts, day.quantities, day.prices, strict=True)]


def cash_of(folder, table, mapping=None):
    """The amounts of a statement, or the names of its problems."""
    try:
        statements = read_statements([save(folder, table)], mapping and save(folder, mapping, "mapping.toml"))
    except Refused as refused:
        return [problem.name for problem in refused.problems]
    return [str(row.amount) for row, _ in statements.cash[0]]
