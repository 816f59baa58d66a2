"""The words that back offices use for columns and values, in English and Chinese."""

import re
import unicodedata
from functools import lru_cache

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
    "type": "account_type acct_type 帳戶類別 帳戶類型 戶口類別 | category 類別 類型",
    "name": "account_name 帳戶名稱 戶口名稱 | client_name 名稱 客戶名稱 姓名",
    "series": "series_name series_code hkats_series 系列 合約系列 | contract instrument symbol 合約",
    "code": "hkats_code contract_code class_code product_code from_code old_code 合約代碼 合約代號 產品代碼 HKATS代碼"
    " | class contract symbol instrument 代碼 代號 合約",
    "expiry": "expiry_month contract_month expiration 到期月份 合約月份 到期月"
    " | month expiry_date expiration_date maturity 月份 到期日",
    "right": "call_put put_call c/p p/c option_type 認購認沽 期權類別 期權類型 | type 類別 類型",
    "strike": "strike_price exercise_price 行使價 行使價格 行權價",
    "side": "buy_sell b/s bought_sold 買賣 買賣方向 買入賣出 | direction 方向",
    "quantity": "qty 數量 成交數量 | lots contracts no_of_contracts volume 張數 合約張數 手數 成交量",
    "price": "價格 | trade_price deal_price traded_price px 成交價 成交價格 價錢",
    "open_close": "o/c open_or_close position_effect 開平倉 開倉平倉 開平",
    "long": "long_qty long_quantity long_position longs 長倉 好倉 多頭 多倉",
    "short": "short_qty short_quantity short_position shorts 短倉 淡倉 空頭 空倉",
    "size": "contract_size multiplier contract_multiplier 合約股數 合約乘數 合約單位",
    "product": "product_type 產品類別 產品類型 | type 產品 類別 類型",
    "underlying": "underlying_stock underlying_code 正股 正股代號 正股代碼 相關股份 標的"
    " | stock stock_code 股份代號 股票代碼",
    "standard_code": "標準代碼 標準代號",
    "position_limit": "持倉限額 | limit",
    "fee_tier": "收費級別 費用級別 | tier",
    "settlement_price": "settle_price daily_settlement_price 結算價 結算價格 每日結算價 | settlement settle price 價格",
    "stock": "stock_code stock_no 股份代號 股份代碼 股票代號 股票代碼 證券代號 證券代碼"
    " | code ticker symbol underlying 股份 股票 代號 代碼",
    "open": "opening_price open_price 開市價 開盤價",
    "close": "closing_price close_price 收市價 收盤價",
    "vwap": "成交量加權平均價 加權平均價",
    "trade_type": "成交類別 成交類型 交易類別 交易類型 | type 類別 類型",
    "bid": "bid_price 買入價 買盤價 買價",
    "ask": "ask_price offer 賣出價 賣盤價 賣價",
    "instruction": "指示 指令 | action type",
    "shares": "covering_shares covered_shares 備兌股數 股數",
    "outright_rate": "outright outright_margin 基本按金 單邊按金",
    "spread_rate": "spread spread_margin 跨期按金",
    "price_scan": "price_scan_range",
    "volatility_scan": "volatility_scan_range vol_scan",
    "interest_rate": "利率",
    "volatility": "implied_volatility iv 引伸波幅 隱含波動率 | 波幅",
    "delta": "composite_delta 對沖值",
    "status": "狀態",
    "action": "action_id corporate_action 公司行動",
    "to_code": "new_code 新代碼",
    "ratio": "adjustment_ratio 調整比率 | 比率",
    "old_price": "old_strike 原價格 原行使價",
    "new_price": "new_strike adjusted_price adjusted_strike adjusted_exercise_price acp aep 經調整行使價 調整後價格",
    "old_size": "old_contract_size 原合約股數",
    "new_size": "new_contract_size adjusted_size adjusted_contract_size acm acs 經調整合約股數 經調整合約乘數",
    "amount": "amt 金額 | net_amount cash_amount 淨額 款額",
    "debit": "debit_amount dr 借方 借方金額 支出",
    "credit": "credit_amount cr 貸方 貸方金額 存入",
    "kind": "cash_kind cash_type 款項類別 | type 類別 類型 項目",
}

_VALUES = {
    "side": {"buy": "b bought bot 買 買入 買進", "sell": "s sold sld 賣 賣出 沽 沽出"},
    "open_close": {"open": "o opening 開 開倉", "close": "c closing 平 平倉"},
    "right": {"C": "call 認購 認購期權 購", "P": "put 認沽 認沽期權 沽", "future": "f fut futures 期貨"},
    "product": {
        "future": "f fut futures stock_future stock_futures 期貨 股票期貨",
        "option": "o opt options stock_option stock_options 期權 股票期權",
    },
    "type": {
        "house": "公司 自營 公司帳戶",
        "market_maker": "mm 莊家 莊家帳戶 做市商",
        "individual": "individual_client 個人 個人客戶 獨立客戶",
        "omnibus": "omnibus_client 綜合 綜合客戶 綜合帳戶",
    },
    "instruction": {
        "exercise": "exercised 行使 行權",
        "assign": "assigned assignment 指派 被指派",
        "abandon": "abandoned abandonment 放棄 放棄行使",
    },
    "status": {"closed": "close holiday 休市", "open": "開市"},
    "kind": {
        "variation": "variation_margin variation_adjustment 變價調整",
        "final_settlement": "最後結算",
        "interim_settlement": "臨時結算",
        "true_up": "差額調整",
        "premium": "期權金",
        "fee": "fees 費用",
        "fractional_shares": "碎股 零碎股份",
    },
}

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


CHOICES = {
    column: {name: value for value, names in values.items() for name in _words(f"{value} {names}")}
    for column, values in _VALUES.items()
}
KNOWN_WORDS = frozenset().union(*(names for column in _HEADERS for names in names_of(column)), *CHOICES.values())


def says_total(text: str) -> bool:
    return bool(_TOTAL.fullmatch(_folded(text)))


def is_remark(text: str) -> bool:
    """A comment, a rule or a report's footer."""
    return bool(_REMARK.match(_folded(text)))
