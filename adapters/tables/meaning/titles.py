"""What a header says of its column, word by word. Chinese has no spaces, so its words are found inside the header."""

import re

from exdate.adapters.tables.vocabulary import folded

Words = frozenset[str]
_LEXICON: set[str] = set()


def words(text: str) -> Words:
    found = frozenset(map(folded, text.split()))
    _LEXICON.update(found)
    return found


FREE_TEXT = words(
    "remark remarks note notes comment comments memo narrative narration text reason message name description desc"
    " details particulars address 備註 附註 註釋 說明 摘要 原因 名稱 姓名 描述 詳情"
)
# A description may spell out the contract. A remark may speak of any.
DESCRIPTION = words("description desc name details 名稱 描述")
VENUE = words("venue exchange market 市場 交易所")
PEOPLE = VENUE | words(
    "department dept team 部門 broker trader dealer user operator ae agent branch desk book portfolio strategy client"
    " customer account acct participant firm member owner by channel source terminal capacity origin 經紀 交易員"
    " 操作員 分行 客戶 帳戶 戶口 渠道 來源"
)
CLIENT = words("client customer account acct 客戶 帳戶 戶口")
SOMEONE_ELSES = words("counterparty contra cpty opposite aggressor hedge cover covered capacity origin 對手 對方")
HOUSEKEEPING = words(
    "upload uploaded import imported status print printed report run export exported extract extracted generated"
    " download update updated modified amended created creation input entry entered load loaded file statement system"
    " sys posted posting processed confirm 列印 打印 報表 報告 匯出 導出 更新 修改 建立 創建 輸入 錄入 結單 系統"
)
NUMBER = words(
    "no num number nbr id ref reference seq sequence serial line row sn ticket version batch ext 編號 號碼 序號 單號"
)
CODE = words("code codes cd 代碼 代號")
VENDOR = words("bloomberg bbg ric reuters isin cusip sedol")
CHARGE = words(
    "fee fees commission comm brokerage levy charge charges tax duty stamp interest margin pnl pl profit loss"
    " 費 佣金 稅 利息 按金 保證金 盈虧"
)

STATUS = words("status state stat sts stage result outcome disposition 狀態 狀況 情況 結果")
OTHER_STATUS = words(
    "settlement settle payment confirmation allocation email mail notification reporting recon reconciliation review"
    " kyc margin market account client 交收 結算 付款 通知 帳戶 戶口 客戶 市場"
)
TYPE = words(
    "type typ kind op operation action event activity flag indicator ind nature unit 類別 類型 種類 性質 標記 標誌"
    " 標識 操作 單位"
)
# The types that say what a row is. An order's type or an account's does not.
OF_THE_ROW = words(
    "trade trd transaction trans txn tran trx record rec row entry deal exec execution fill price quote movement"
    " position change booking business quantity qty code 交易 成交 記錄 紀錄 業務 價格 持倉 數量"
)
DEAD = words(
    "cancel cancelled canceled cancellation canc cxl cxld rej withdrawn revoked rescinded struck failed delete deleted"
    " deletion del void voided reject rejected bust busted removed invalid inactive excluded exclude ignore ignored"
    " skip omit 取消 撤銷 撤單 已撤 刪除 作廢 無效 拒絕"
)
LIVE = words("active valid success successful live filled executed done include included 有效 已成交 是否成交")
BOOKED = words("booked confirmed matched approved accepted cleared allocated 已確認 已入帳 已批核")
CURRENT = words("current latest enabled effective 最新 生效")
ASKING = words("is 是否")
REVERSING = words("reversal reverse reversed reverses rvsl replaces replaced superseded 沖銷 沖正")
DOUBTFUL = words(
    "amend amended amendment correction corrected test obsolete archived dummy paper simulated demo duplicate dup"
    " error pending 更正 測試 重複"
)

SESSION = words("session auction phase 時段")
REVISED = words("revised amended corrected 更正 修訂 修订 修正")
ALLOCATED = words("allocated allocation alloc final 分配")
ACCOUNT = words("account acct acc ac 帳戶 帳號 戶口")

CURRENCY = words("currency ccy cur curr crncy 貨幣 幣種 幣別 幣值")
EXCHANGE = words("fx exchange exch conversion 匯率 兌換率")
RATE = words("rate 率")
OTHER_CURRENCY = CHARGE | words("base reporting report home account client 基本 本位")
PRODUCT = words(
    "product prod instrument instr security sec asset contract opt option derivative call put cp cfi segment 產品 品種"
    " 期權 證券 合約"
)
STRIKE = words("strike strk stk k xp 行使價 行權價 履約價 執行價")
EXERCISE = words("exercise exer ex 行使")
SERIES = words("series symbol ticker 系列")
UNDERLYING = words("underlying 正股 相關")
ASSET_CLASS = words("asset sector 資產")
OPENING = words("open opening oc effect offset 開")
DEBIT = words("dr debit 借")
SIGN = words("sign direction dc drcr 方向")
EXPIRY = words("expiry expiration exp maturity expire 到期")
MULTIPLIER = words("multiplier mult multiple 乘數 合約股數 合約單位 合約大小 合約規模 每手 每張")
SIZE = words("size sz unit units shares value factor")
UNIT = words("unit units uom quotation quoted 單位")
TRADING = words("trading")
PER_CONTRACT = words("contract lot point per")
BOARD = words("board tick")
SCALE = words("factor divisor scale scaling 倍數")
SIGNED = words("signed net 淨")
OPEN_CLOSE = words("open opening close closing closeout oc effect offset liquidation liq 開平 平倉 開倉")
DEBIT_CREDIT = words("dr cr dc drcr debit credit sign direction 借 貸 收付 收支 方向")
NEGATIVE = words("neg negative minus")
PAYING = words("pay collect")
SIDE = words("side buy sell bs direction dir way 買 賣 沽 方向")

ORDER = words("order ordered ord limit requested request original orig stop trigger 委託 訂單 落盤 下單 掛單 限價 申請")
FILL = words(
    "fill filled exec executed execution trade traded deal dealt done matched completed actual exercised assigned 已成"
    " 已成交 已執行 成交 執行 實際"
)
PRICE = words("price prices px prc pr 價")
QUANTITY = words("quantity qty qnty lots contracts volume vol 數量 張數 手數 成交量")
DATE = words("date dt day 日期 日")
TIME = words("time timestamp datetime at 時間")
HOLDING = words("position pos holding balance available covered exercisable interest 持倉 結餘 可用")
AMOUNT = words("amount amt net 金額 淨額 款額")
SETTLEMENT = words("settlement settle sett settl 結算 交收")
EARLIER = words("prev previous prior yesterday old last bf brought change chg diff 上日 前 昨 承上 變動 升跌 漲跌")
MARKET = words(
    "close closing open opening market mkt mark mtm underlying spot stock share reference ref theoretical theo bid ask"
    " offer mid arrival benchmark break min max high low current nominal tick vwap exercise 收市 收盤 開市 開盤 市價"
    " 正股 現價 參考 最高 最低 理論 行使"
)
VALUATION = words(
    "value val amount amt consideration notional premium cost turnover balance rate delta 金額 市值 成本 結餘 餘額"
)

# Columns that are taken for their cells alone, with the words of a header that make one letter enough.
TOLD_BY_VALUES = {
    "side": SIDE | words("action"),
    "long_short": SIDE | words("long short ls position pos 長 短 好 淡"),
    "debit_credit": DEBIT_CREDIT,
    "right": PRODUCT,
    "open_close": OPEN_CLOSE | words("pos position"),
}
words("is net avg average total of")  # they only help to part a header that has no spaces


class Title:
    def __init__(self, header: str) -> None:
        self.text = folded(header)
        spaced = folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header[:200]))
        self.words = frozenset(part for run in re.findall(r"[a-z]+", spaced) for part in _parted(run) or [run])
        if re.search(r"\b[a-z][/&][a-z]\b", spaced):  # O/C, B/S, P&L
            self.words |= {"".join(pair) for pair in re.findall(r"\b([a-z])[/&]([a-z])\b", spaced)}

    def has(self, wanted: Words) -> bool:
        if not self.words.isdisjoint(wanted):
            return True
        return not self.text.isascii() and any(each in self.text for each in wanted if not each.isascii())

    def has_only(self, wanted: Words) -> bool:
        rest = re.sub(r"[ -~]", "", self.text)
        for each in sorted(wanted, key=len, reverse=True):
            rest = rest.replace(each, "")
        # A header in two languages says the same in both.
        return (bool(self.words) and self.words <= wanted) or (not self.text.isascii() and not rest)


def _parted(run: str, most: int = 3) -> list[str] | None:
    """`tradeprice` as two words."""
    if run in _LEXICON:
        return [run]
    for n in range(min(len(run) - 2, 14), 1, -1) if most > 1 else ():
        if run[:n] in _LEXICON and (n > 2 or run[:n] == "is") and (rest := _parted(run[n:], most - 1)):
            return [run[:n], *rest]
    return None
