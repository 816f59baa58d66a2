"""The words that back offices use for columns and values, in English and Chinese."""

import re
import unicodedata
from functools import lru_cache

from exdate.domain.inputs import statements
from exdate.domain.inputs.catalogue import TABLES
from exdate.domain.inputs.table import Cell, Choice

# The columns that several tables share; each table names its own.
# Before the bar: other names of the column. After it: loose ones, taken only where nothing better is there.
_HEADERS = {
    "id": "trade_id trade_no trade_number trade_ref deal_id deal_no exercise_id 成交編號 交易編號 行使編號"
    " | ref reference ref_no execution_id 編號 參考編號",
    "date": "日期 | trade_date trading_date trading_day business_date as_of as_of_date as_at position_date price_date"
    " effective_date exercise_date day 交易日期 交易日 成交日期 營業日 持倉日期 生效日期 行使日期",
    "value_date": "settlement_date settle_date payment_date pay_date 交收日 交收日期 起息日 付款日期 | date 日期",
    "time": "時間 | trade_time quote_time timestamp 成交時間",
    "account": "account_id account_no account_number account_code acct acct_no acc a/c a/c_no 帳戶 帳號 戶口 戶口號碼"
    " 帳戶號碼 帳戶編號 | client client_id client_code client_account 客戶 客戶編號",
    "series": "series_name series_code hkats_series 系列 合約系列 | contract instrument symbol 合約",
    "code": "hkats_code contract_code class_code product_code from_code old_code 合約代碼 合約代號 產品代碼 HKATS代碼"
    " | class contract symbol instrument 代碼 代號 合約",
    "expiry": "expiry_month contract_month expiration 到期月份 合約月份 到期月"
    " | month expiry_date expiration_date maturity 月份 到期日",
    "right": "call_put put_call c/p p/c option_type 認購認沽 期權類別 期權類型 | type 類別 類型",
    "strike": "strike_price exercise_price 行使價 行使價格 行權價",
    "quantity": "qty 數量 成交數量 | lots contracts no_of_contracts volume 張數 合約張數 手數 成交量",
    "price": "價格 | trade_price deal_price traded_price px 成交價 成交價格 價錢",
    "long": "long_qty long_quantity long_position longs 長倉 好倉 多頭 多倉",
    "short": "short_qty short_quantity short_position shorts 短倉 淡倉 空頭 空倉",
    "size": "contract_size multiplier contract_multiplier 合約股數 合約乘數 合約單位",
    "product": "product_type 產品類別 產品類型 | type 產品 類別 類型",
    "settlement_price": "settle_price daily_settlement_price 結算價 結算價格 每日結算價 | settlement settle price 價格",
    "stock": "stock_code stock_no 股份代號 股份代碼 股票代號 股票代碼 證券代號 證券代碼"
    " | code ticker symbol underlying 股份 股票 代號 代碼",
    "shares": "covering_shares covered_shares 備兌股數 股數",
    "spread_rate": "spread spread_margin 跨期按金",
    "amount": "amt 金額 | net_amount cash_amount 淨額 款額",
}


_TABLES = (*TABLES.values(), statements.CASH)
_HEADERS |= {column: names for table in _TABLES for column, names in table.headers.items()}
RIGHTS: Choice = {"C": "call 認購 認購期權 購", "P": "put 認沽 認沽期權 沽", "future": "f fut futures 期貨"}

_TRADITIONAL = str.maketrans(
    "编号参营业仓时间账賬帐户码类别称约产权认购价买卖数张钱开头单关标准额级费结证盘权备兑隐动对冲状态调经后净贷项进货庄独综弃变临计总",
    "編號參營業倉時間帳帳帳戶碼類別稱約產權認購價買賣數張錢開頭單關標準額級費結證盤權備兌隱動對沖狀態調經後淨貸項進貨莊獨綜棄變臨計總",
)
# Only units that leave the figures as they are: `(HK$'000)` and `(USD)` make an unknown column.
_UNIT = re.compile(r"hk\$|\bhkd\b|\((港[元幣币]|元|股|張|\$|shares|lots|contracts|[dmy/ -]{6,})\)")
_TOTAL = re.compile(r"(.* )?(grand |sub-? ?)?totals?([ :].*)?|.*(合計|總計|小計|總數|總額|合共).{0,20}")
_REMARK = re.compile(
    r"[#*]|[-=_]{3}|//|\(?\d+ (rows?|records?)\b|(end of|generated|printed|exported|prepared|page|source|notes?)\b"
    r"|報告完|报告完|[備备][註注]|[註注]:|第 ?\d+ ?[頁页]|列印|打印"
)


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text[:200]).casefold().translate(_TRADITIONAL).strip()


@lru_cache(maxsize=4096)
def word(text: str) -> str:
    """What is left of a name without its case, spacing, punctuation, unit and script."""
    return re.sub(r"[\W_]+", "", _UNIT.sub("", _folded(text)))


def readings(header: str) -> set[str]:
    """A header in two languages, `Date 日期`, is known by either half."""
    whole = word(header)
    halves = re.fullmatch(r"([a-z]+)([^ -~]+)|([^ -~]+)([a-z]+)", whole)
    return {whole, *(filter(None, halves.groups()) if halves else ())}


def _words(names: str) -> frozenset[str]:
    return frozenset(map(word, names.split()))


@lru_cache(maxsize=256)
def names_of(column: str) -> tuple[frozenset[str], frozenset[str]]:
    """A column's firm names, and its loose ones."""
    firm, _, loose = _HEADERS.get(column, "").partition("|")
    return _words(f"{column} {firm}"), _words(loose)


def meanings(choices: Choice) -> dict[str, str]:
    """The value that each word stands for."""
    return {name: value for value, names in choices.items() for name in _words(f"{value} {names}")}


_CHOICES = [
    cell for table in _TABLES for cell in {**table.required, **table.optional}.values() if not isinstance(cell, Cell)
]
KNOWN_WORDS = frozenset().union(
    *(names for column in _HEADERS for names in names_of(column)), *map(meanings, (RIGHTS, *_CHOICES))
)


def says_total(text: str) -> bool:
    return bool(_TOTAL.fullmatch(_folded(text)))


def is_remark(text: str) -> bool:
    """A comment, a rule or a report's footer."""
    return bool(_REMARK.match(_folded(text)))
