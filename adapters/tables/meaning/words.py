"""What a cell may say of its row, in English and Chinese."""

from exdate.adapters.tables.vocabulary import meanings, word, words_of
from exdate.domain.inputs.table import PRODUCTS

# A row that does not count, in whatever column this stands.
DEAD = words_of(
    "cancelled canceled cancelled_trade trade_cancelled cxld cxled rejected deleted void voided busted rescinded"
    " revoked withdrawn annulled unfilled not_filled unexecuted not_executed 已取消 已撤銷 已撤單 已撤 全部撤單 已拒絕"
    " 被拒絕 已刪除 已作廢 作廢 廢單 未成交 已撤回"
)
SUPERSEDED = words_of("replaced superseded 已取代")
# These too, in a column of statuses. Elsewhere `Cancel` may be a row that cancels another.
DEAD_STATUS = (
    DEAD
    | SUPERSEDED
    | words_of(
        "cancel cxl canc reject rej delete del removed invalid failed killed 取消 撤銷 撤單 拒絕 刪除 無效 失敗 已失效"
        " 下單失敗"
    )
)
DEAD_ORDER = words_of("expired lapsed 已過期 過期")
# A row that undoes or changes another, or that another has undone.
REVERSING = words_of(
    "cancel cancellation cxl canc trade_cancel delete reject bust trade_bust reversal reverse reversed contra amend"
    " amendment correction correct trade_correct duplicate 取消 撤銷 撤單 刪除 沖銷 沖正 已沖銷 更正 取消交易"
)
# Beside `New`, these show a column to say what is done to the row.
AFTER_NEW = words_of("can cnl ccl del rev rvs amd amnd mod modify upd update cor corr rpl replace")
# In any column, these may say that the row does not count.
DOUBTFUL = words_of(
    "aborted terminated nullified struck struck_out dead invalid declined refused scratched error erroneous"
    " denied disallowed wrong test simulated dummy demo uat sandbox 錯盤 撤回 無效 失效 終止 中止 錯單 測試 模擬"
)
NOT_FINAL = words_of(
    "pending pending_new pending_cancel working queued queuing submitted unmatched unconfirmed on_hold held draft error"
    " provisional preliminary indicative estimated estimate test 待成交 等待成交 待處理 處理中 排隊中 已提交 已報"
    " 未確認 待確認 臨時 暫定 測試"
)
DUE = words_of("pending due outstanding 待交收 待處理")
PARTLY_FILLED = words_of(
    "partial partially_filled part_filled partial_fill partly_filled partially_executed 部分成交 部份成交 部成"
)
FILLED = words_of(
    "filled fill fully_filled full_fill executed fully_executed done dealt traded matched 已成交 成交 全部成交"
    " full_filled filled_all all_filled fully_done fully_traded fully_matched"
    " 完全成交 全數成交 已成 已執行"
)
DONE = FILLED | words_of("success successful complete completed accepted approved valid 成功 完成 執行 接納")
# Under a header that says nothing, in a table of rows with ids.
FAILED = words_of("failed fail failure rej nack pending unmatched unconfirmed 失敗 下單失敗 待成交 待批 待確認 未確認")
# These show a column to be one of statuses, whatever its header.
SOUND = FILLED | words_of("live valid approved confirmed trade execution 有效 已確認")
# Of a trade these are good, but beside `Filled` they are an order that waits.
ENTERED = words_of("new open accepted active live received 新 新增 已接受 已接納")
LIVE = (
    FILLED
    | ENTERED
    | words_of(
        "ok good valid validated authorised authorized checked reconciled acknowledged real normal confirmed complete"
        " completed booked cleared settled unsettled posted processed approved verified allocated registered success"
        " successful final official published standing trading suspended paid exercised assigned abandoned 正常 有效"
        " 已確認 確認 完成 已完成 成功 已結算 已交收 未交收 已入帳 已過帳 最終 已行使 停牌"
    )
)
# Types that leave a row what its table says it is.
ORDINARY = LIVE | words_of(
    "trade trades exchtrade off_market negotiated otc full efp retail institutional regular standard ordinary outright"
    " tailor_made internal_cross"
    " block block_trade cross crossing electronic manual auto automatch automatched on_exchange off_exchange screen"
    " voice phone online internet dma algo spread combo combination strategy roll rollover limit market lmt mkt stop"
    " auction day night t t+1 agency principal client house proprietary individual omnibus market_maker cash margin"
    " hedge speculation arbitrage give_up take_up execution maker taker lots lot contracts contract settlement daily"
    " closing position detail data american european physical 普通 一般 交易 買賣 大手交易 大額交易 自動對盤 電子 人手"
    " 電話 網上 限價 市價 限價盤 市價盤 日間 夜間 客戶 公司 自營 張 手 結算價"
)
# Types that are some other thing than a trade.
NOT_A_TRADE = words_of(
    "exercise assignment assign expiry expiration transfer transfer_in transfer_out adjustment position_adjustment"
    " delivery order quote opening_balance balance b/f brought_forward deposit withdrawal dividend fee shares"
    " exercised assigned abandon abandoned abandonment 行權 被指派 放棄 放棄行使"
    " 行使 指派 到期 轉倉 轉入 轉出 調整 交收 委託 承上 存款 提款 股"
)
NOT_A_SETTLEMENT = words_of("bid ask previous prev previous_close high low theoretical intraday 買入價 賣出價 上日")

# Which way cash goes, in words that depend on who speaks.
CASH_FLOWS = words_of(
    "gain loss profit collect owed due_to due_from to_client from_client due_to_client due_from_client due_to_you"
    " due_from_you due_to_us you_pay you_receive we_pay we_receive 盈 虧 盈利 虧損"
)
CLOSING = words_of("closed closeout close_out liquidate liquidation offset exit unwind 結清 了結")
SCALES = words_of("cent cents ticks thousand thousands '000 000s million millions 仙 分 千 千元 萬 萬元")

TRUE = words_of("y yes t true 1 x 是 有") | {"✓", "✔", "√", "*"}
FALSE = words_of("n no f false 0 否 無 沒有")
NOTHING = frozenset(("", "-", "--", "n/a", "na", "null", "none", "nil"))

HONG_KONG_DOLLAR = frozenset(
    ("hkd", "hk$", "hk", "$", "344", "港元", "港幣", "港紙", "hkdollar", "hongkongdollar", "hongkongdollars")
)
_OTHER_CURRENCIES = (
    "cny cnh rmb usd us$ eur gbp jpy sgd aud cad chf twd krw nzd mop myr thb inr ¥ € £ renminbi yuan euro yen usdollar"
    " 人民幣 美元 美金 歐元 英鎊 日圓 日元 新加坡元 澳元 加元 台幣"
)
OTHER_CURRENCIES = frozenset(_OTHER_CURRENCIES.split())

PRODUCT_WORDS = meanings(
    {
        "future": f"{PRODUCTS['future']} ssf sf futs equity_future single_stock_future futstk",
        "option": f"{PRODUCTS['option']} so sso opts equity_option optstk american european 美式 歐式",
        "C": "call calls call_option 認購 認購期權 看漲 看漲期權",
        "P": "put puts put_option 認沽 認沽期權 看跌 看跌期權",
        "other": "stock stocks stk share equity equities warrant warrants war cbbc bond bonds etf fund fx forex swap"
        " cfd 股票 正股 認股證 窩輪 牛熊證 債券 基金 外匯",
    }
)
del PRODUCT_WORDS[word("other")]
