"""Compares headers and values with the known words, whatever their case, spacing and script."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from exdate.adapters.tables.names import BUILT, FILLS, HEADERS, LAST_RESORT, LONG_SHORT, RIGHTS, SIDES_WITH_EFFECT
from exdate.domain.inputs import statements
from exdate.domain.inputs.catalogue import TABLES
from exdate.domain.inputs.table import Cell, Choice, InputTable

_TABLES = (*TABLES.values(), statements.CASH)

_TRADITIONAL = str.maketrans(
    "编号参营业仓时间账賬帐户码类别称约产权认购价买卖数张钱开头单关标准额级费结证盘权备兑隐动对冲状态调经后净贷项进货庄独综弃变临计总销删废绝无记录纪笔条务败过错误测试复币种质识况说注详员纪场来报汇导创输统税价实际执挂请涨现论余规长应长与处确认队败终块转让托种币镑欧圆证轮债汇资线当发志",
    "編號參營業倉時間帳帳帳戶碼類別稱約產權認購價買賣數張錢開頭單關標準額級費結證盤權備兌隱動對沖狀態調經後淨貸項進貨莊獨綜棄變臨計總銷刪廢絕無記錄紀筆條務敗過錯誤測試複幣種質識況說註詳員紀場來報匯導創輸統稅價實際執掛請漲現論餘規長應長與處確認隊敗終塊轉讓託種幣鎊歐圓證輪債匯資線當發誌",
)
# Only units that leave the figures as they are: `(HK$'000)` and `(USD)` make an unknown column.
_UNIT = re.compile(r"hk\$|\bhkd\b|\((港[元幣]|元|股|張|\$|shares|lots|contracts|[dmy/ -]{6,})\)")


def folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text[:200]).casefold().translate(_TRADITIONAL).strip()


@lru_cache(maxsize=4096)
def word(text: str) -> str:
    """What is left of a name without its case, spacing, punctuation, unit and script."""
    return re.sub(r"[\W_]+", "", _UNIT.sub("", folded(text)))


def readings(header: str) -> set[str]:
    """A header in two languages, `Date 日期`, is known by either half."""
    whole = word(header)
    halves = re.fullmatch(r"([a-z]+)([^ -~]+)|([^ -~]+)([a-z]+)", whole)
    return {whole, *(filter(None, halves.groups()) if halves else ())}


def words_of(names: str) -> frozenset[str]:
    return frozenset(map(word, names.split()))


class Names(NamedTuple):
    """The headers of a column, from the surest to the least sure."""

    fill: frozenset[str]
    firm: frozenset[str]
    loose: frozenset[str]
    last: frozenset[str]


@lru_cache(maxsize=1024)
def _names(column: str, own: str, of_fills: bool) -> Names:
    firm, loose = zip(*(names.partition("|")[::2] for names in (HEADERS.get(column, ""), own)), strict=True)
    fill, last = FILLS.get(column, "") if of_fills else "", LAST_RESORT.get(column, "")
    return Names(
        words_of(fill),
        words_of(" ".join((column, *firm))),
        words_of(" ".join(loose)),
        words_of(last) | BUILT.get(column, set()),
    )


def names_in(table: InputTable, column: str) -> Names:
    """A table's own words for a column join the shared ones. With none, it has those of the table that has some."""
    of_fills = "side" in table.required or (column != "date" and "id" in table.required)
    return _names(column, table.headers.get(column) or _FIRST_DECLARED.get(column, ""), of_fills)


def names_of(column: str) -> Names:
    return _names(column, _FIRST_DECLARED.get(column, ""), False)


_FIRST_DECLARED = {column: names for table in reversed(_TABLES) for column, names in table.headers.items()}


def meanings(choices: Choice) -> dict[str, str]:
    """The value that each word stands for."""
    return {name: value for value, names in choices.items() for name in words_of(f"{value} {names}")}


_CHOICES = [
    cell for table in _TABLES for cell in {**table.required, **table.optional}.values() if not isinstance(cell, Cell)
]
KNOWN_VALUES = frozenset().union(*map(meanings, (RIGHTS, LONG_SHORT, SIDES_WITH_EFFECT, *_CHOICES)))
KNOWN_WORDS = frozenset().union(
    *map(meanings, (RIGHTS, *_CHOICES)),
    *(names for column in HEADERS for names in _names(column, "", True)),
    *(names for table in _TABLES for column in (*table.required, *table.optional) for names in names_in(table, column)),
)
