"""Exercises, assignments and abandonments of options."""

import datetime as dt
from typing import Literal, NamedTuple

from exdate.domain.events.rows import RowsRecorded
from exdate.domain.inputs.table import BadValue, Cell, InputTable, options_only
from exdate.domain.market.series import Series

Instruction = Literal["exercise", "assign", "abandon"]


class Exercise(NamedTuple):
    id: str
    date: dt.date
    account: str
    series: Series
    instruction: Instruction
    quantity: int  # contracts; an assignment of 0 says that there was none

    @property
    def identity(self) -> str:
        return self.id


class ExercisesRecorded(RowsRecorded, noun="exercise"):
    rows: tuple[Exercise, ...]
    replaced: tuple[Exercise, ...] = ()


def exercise(id: str, date: dt.date, account: str, series: Series, instruction: Instruction, quantity: int) -> Exercise:
    options_only(series, "exercises")
    if not quantity and instruction != "assign":
        raise BadValue("the quantity is zero, which only an assignment may be; give the contracts", "quantity")
    return Exercise(id, date, account, series, instruction, quantity)


TABLE = InputTable(
    "exercises",
    exercise,
    {
        "id": Cell.LABEL,
        "date": Cell.DATE,
        "account": Cell.ACCOUNT,
        "series": Cell.SERIES,
        "instruction": {
            "exercise": "exercised 行使 行權",
            "assign": "assigned assignment 指派 被指派",
            "abandon": "abandoned abandonment 放棄 放棄行使",
        },
        "quantity": Cell.COUNT,
    },
    headers={"instruction": "指示 指令 | action type"},
    example=(
        "id,date,account,code,expiry,right,strike,instruction,quantity\n"
        "E1,2025-03-19,C1001,XYZ,2025-06,C,90.00,exercise,2"
    ),
)
