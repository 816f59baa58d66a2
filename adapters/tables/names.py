"""The headers and values that back offices use, in English and Chinese. `vocabulary.py` says how they are compared."""

from itertools import product

from exdate.domain.inputs.table import Choice

# The columns that several tables share; each table names its own.
# Before the bar: other names of the column. After it: loose ones, taken only where nothing better is there.
HEADERS = {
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
    # The columns of other shapes of a table.
    "bought": "buy_qty buy_quantity bought_qty bought_quantity qty_bought quantity_bought buy_lots lots_bought"
    " buy_volume buy_vol 買入數量 買入張數 買入手數 買量 | buy buys b_qty 買 買入",
    "sold": "sell_qty sell_quantity sold_qty sold_quantity qty_sold quantity_sold sell_lots lots_sold sell_volume"
    " sell_vol 賣出數量 沽出數量 賣出張數 沽出張數 賣出手數 賣量 | sell sells s_qty 賣 沽 賣出 沽出",
    "position": "net_position net_pos position_qty position_quantity open_position signed_position 持倉 淨持倉"
    " 持倉數量 持倉量 淨倉 持倉張數 未平倉合約 未平倉數量 | pos net net_qty net_quantity net_lots holding holdings"
    " open_qty 倉位 淨數量 結餘數量",
    "long_short": "l/s long_or_short position_side 長短倉 長倉短倉 好淡 好淡倉 好倉淡倉 多空 持倉方向",
    "debit_credit": "dr/cr cr/dr d/c c/d credit_debit dr/cr_indicator debit_credit_indicator 借貸 借貸方向 借方貸方"
    " 收付 收支",
}
# Names that are tried last, and only if the cells below suit them.
LAST_RESORT = {
    "id": "exec_id exec_no execution_no execution_ref fill_id fill_no deal_ref deal_number trade_reference ticket"
    " ticket_no ticket_id transaction_id transaction_no transaction_ref txn_id txn_no trans_id trans_no trd_id trd_no"
    " 成交號碼 成交序號 成交單號 成交號 交易號碼 交易序號 交易參考編號 流水號",
    "date": "trd_date trade_dt txn_date transaction_date clearing_date bus_date date_time trade_date_time 成交日"
    " 結算日期 業務日期",
    "account": "client_no client_number client_a/c client_acct client_account_no customer customer_id customer_no"
    " acc_no acct_id acct_code a/c_code a/c_number trading_account 客戶號碼 客戶號 客戶帳號 客戶帳戶 客戶戶口 客戶代號"
    " 客戶代碼 戶口編號 交易帳戶 交易帳號 資金帳號 帳戶代碼",
    "series": "instrument_code instrument_id contract_name contract_code product product_code ticker code series_id"
    " 合約名稱 合約編號 合約代碼 合約代號 產品 產品代碼 產品代號 期權系列 代碼 代號",
    "code": "product commodity commodity_code ticker root hkats instrument_code 產品 產品代號 產品編號 商品 商品代碼"
    " 商品代號 品種 期權類別",
    "expiry": "exp exp_month exp_date expiration_month delivery_month contract_mth mth maturity_month maturity_date"
    " 合約月 交割月份 交收月份 到期年月 合約年月 到期日期",
    "right": "call_or_put put_or_call opt_type option_right 購沽 認沽認購 看漲看跌 期權種類",
    "strike": "strike_px strike_prc strk strk_price exer_price ex_price 履約價 行權價格",
    "side": "buy_or_sell sell_buy trade_side order_side 買沽 買入沽出 買賣類別 買賣盤 買賣標誌 交易方向 買沽方向",
    "quantity": "signed_qty signed_quantity net_qty net_quantity no_of_lots lot vol last_qty 合約數量 合約數目 數目",
    "price": "prc unit_price avg_price average_price avg_px last_px 成交均價 平均價 平均成交價 單價",
    "long": "long_pos long_lots 長倉數量 好倉數量 長倉張數 好倉張數 買倉 買持 買持倉 買持量 多頭持倉",
    "short": "short_pos short_lots 短倉數量 淡倉數量 短倉張數 淡倉張數 沽倉 賣倉 賣持 賣持倉 賣持量 空頭持倉",
    "settlement_price": "sett_price settle_px settlement_px 當日結算價 今日結算價 今結算",
    "amount": "發生額 發生金額 變動金額",
    "debit_credit": "借貸標誌 收付標誌",
}
# Times that stand for the date where a table has none, if they hold the day too.
STAMPS = "trade_time deal_time exec_time execution_time fill_time executed_at filled_at 成交時間 交易時間"


def _each_of(firsts: str, lasts: str) -> str:
    return " ".join(f"{first}{last} {last}{first}" for first in firsts.split() for last in lasts.split())


def _built(*parts: str) -> set[str]:
    """One word of each part in turn, where `_` is none. They are written as they are compared: small, and unspaced."""
    return {"".join(words).replace("_", "") for words in product(*map(str.split, parts))}


_NUMBER, _IN_CHINESE = "_ no num number id code cd ref", "_ 號 號碼 編號 代號 代碼"
_QUANTITY = "qty quantity lots contracts volume vol 數量 張數 手數 口數 合約 合約數 量"
# More names of the last resort.
BUILT = {
    "id": _built("trade trd deal exec execution fill txn trans transaction match", "no num number id ref refno")
    | _built("成交 交易 參考", "號 號碼 編號 序號 單號 參考號"),
    "date": _built("trade trd deal txn trans transaction exec business biz", "date dt day") | {"買賣日期", "發生日期"},
    "account": _built("_ client customer cust trading", "account acct acc ac", f"{_NUMBER} alias")
    | _built("client customer cust", _NUMBER)
    | _built("_ 客戶 交易 資金 期貨", "帳戶 帳號 戶口", _IN_CHINESE),
    "code": _built("product prod commodity contract class instrument hkats", "code cd id symbol")
    | _built("期貨 期權 產品 商品 品種 證券", "代號 代碼")
    | {"underlyingsymbol", "rootsymbol"},
    "expiry": _built("contract contr cont expiry exp delivery deliv maturity", "month monthyear mth mon ym period")
    | {"delivery", "合約期", "期限", "年月"},
    "side": _built("bs buysell side", "flag ind indicator code type") | {"買賣別"},
    "quantity": _built("trd txn trans", "qty quantity") | {"口數", "成交口數"},
    "price": _built("trd txn trans transaction t", "price prc px") | {"價位"},
    "position": _built("closing close eod current end ending net open", "position positions pos balance contracts")
    | {"balance", "openinterest", "結餘", "未平倉", "持有數量", "持有張數", "期末持倉"},
    "debit": {"paidout", "payments", "withdrawals", "debits", "提取", "付款"},
    "credit": {"paidin", "receipts", "deposits", "credits", "收入", "收款"},
    "bought": _built("buy bought bot purchase 買 買入", _QUANTITY) | {"bot", "purchases", "purchased"},
    "sold": _built("sell sold sld sale 賣 沽 賣出 沽出", _QUANTITY) | {"sld", "sales"},
}
# A fill's own figures, which win over a bare `Price` or `Quantity` in a table of rows with ids.
_FILLED = "fill filled exec executed execution trade traded deal dealt done matched 成交 已成交 執行"
FILLS = {
    "price": _each_of(_FILLED, "price px prc 價格 價位 價錢") + " 成交價",
    "quantity": _each_of(f"{_FILLED} exercised", "qty quantity lots contracts 數量 張數 手數 合約數"),
    "date": _each_of("trade deal execution exec fill 成交 交易", "date 日期"),
}
RIGHTS: Choice = {"C": "call 認購 認購期權 購", "P": "put 認沽 認沽期權 沽", "future": "f fut futures 期貨"}
LONG_SHORT: Choice = {"long": "l 長 長倉 好 好倉 多 多頭 多倉", "short": "s sh 短 短倉 淡 淡倉 空 空頭 空倉"}
LONG_SHORT_AS_SIDES: Choice = {"long": "b buy bought 買 買入", "short": "sell sold 賣 賣出 沽 沽出"}
DEBIT_CREDIT: Choice = {
    "debit": "d dr db dbit pay paid payable payment out outflow withdrawal withdraw 借 借方 借記 付 支 支出 付款 應付"
    " 提取 提款",
    "credit": "c cr crdt receive received receivable receipt rec in inflow deposit 貸 貸方 貸記 收 收入 收款 應收 存"
    " 存入 存款",
}
_BUY, _SELL = "buy bought b 買 買入", "sell sold s 賣 賣出 沽 沽出"
_OPEN, _CLOSE = "open to_open opening 開 開倉 新倉", "close to_close closing 平 平倉"
SIDES_WITH_EFFECT: Choice = {
    "buy_open": f"{_each_of(_BUY, _OPEN)} bto b/o open_long 開多 開好倉",
    "sell_open": f"{_each_of(_SELL, _OPEN)} sto s/o open_short sell_short short_sell ss 開空 開淡倉 沽空 賣空",
    "buy_close": f"{_each_of(_BUY, _CLOSE)} btc b/c close_short buy_to_cover 平空 平淡倉",
    "sell_close": f"{_each_of(_SELL, _CLOSE)} stc s/c close_long 平多 平好倉",
}
