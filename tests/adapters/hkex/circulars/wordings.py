"""Whole circulars, each worded and laid out in its own way, with the terms that it states. All are made up."""

import datetime as dt

HEAD = """Ref. No.: MO/DT/901/21
Date: 02/03/2021
HONG KONG FUTURES EXCHANGE LIMITED
CIRCULAR
Subject: Trading and Clearing Arrangements - Capital Adjustment of Tin Kite Stock {product} Contracts
Enquiry: HKATS Hotline Tel: 2000-0000
Note that these stock {product} contracts are adjusted on the ex-date for the corporate action below:
"""
STEPS = """For details, see the announcement that Tin Kite made on 1 March 2021.
Trading Arrangements
1. Adjustment and Transfer of Outstanding Positions
Open positions of Tin Kite stock futures series under trading symbol TKH that remain after the market close on the \
business day immediately before the ex-date will be adjusted and transferred to stock futures series under trading \
symbol TKA.
2. New Series
On the ex-date, new series with the standard contract multiplier start under the standard trading symbol TKH.
Adjustment Term Formula Remarks
Adjustment Ratio (AR) {formula} Rounded to the nearest 4 decimal places
Adjusted Contracted Price (ACP) Contracted price of the series x AR Rounded to the nearest 2 decimal places
Adjusted Contract Multiplier (ACM) Contracted price of the series x (2,000 shares / ACP) Rounded to 4 decimal places
"""
SUMMARY = """Contract Trading Symbol Contract Multiplier (shares) Available for Trading New Series
Adjusted TKA ACM From ex-date to 29 September 2021 No
Standard TKH 2,000 From ex-date onwards Yes
"""
SHARE = "Underlying Stock (Stock Code) Tin Kite (Holdings) Ltd. (“Tin Kite”) (818)\n"
CODE = "HKATS Code TKH\n"
FUTURES = HEAD.format(product="Futures")
DAY = dt.date(2021, 5, 12)
BASE = {"underlying": "818", "ex_date": DAY, "futures": [{"from": "TKH", "to": "TKA"}]}
SPIN_OFF = {
    **BASE,
    "kind": "spin_off",
    "entitlement_ratio": "0.125",
    "spun_off": "6677",
    "listing_date": dt.date(2021, 5, 20),
    "futures": [{"from": "TKH", "via": "TKA", "to": "TKB"}],
}
TAKEOVER = {**BASE, "last_trading_date": dt.date(2021, 5, 4)}

WORDINGS = {
    "a bare dollar sign, and a dividend in a footnote": (
        f"{FUTURES}{SHARE}{CODE}Corporate Action Special Interim Dividend of $3.10 per share\nEx-date 12 May 2021\n"
        + STEPS.format(
            formula="(underlying stock closing price – ordinary dividend* – special dividend) / "
            "(underlying stock closing price – ordinary dividend)"
        )
        + f"* The ordinary dividend is $0.45 per share.\n{SUMMARY}",
        {**BASE, "kind": "special_dividend", "special_dividend": "3.1", "ordinary_dividend": "0.45"},
    ),
    "a fraction with a bar, and figures in it": (
        f"{FUTURES}{SHARE}{CODE}Corporate Action Special Dividend of HK$3.10 per share\nEx-dividend Day 12 May 2021\n"
        + STEPS.format(formula="closing price – HK$0.45 – HK$3.10\nclosing price – HK$0.45\n"),
        {**BASE, "kind": "special_dividend", "special_dividend": "3.1", "ordinary_dividend": "?"},
    ),
    "a formula in letters": (
        f"{FUTURES}{SHARE}{CODE}Corporate Action Special Dividend of HK$3.10 per share\nEx-date 12 May 2021\n"
        + STEPS.format(formula="(S - OD - SD) / (S - OD)"),
        {**BASE, "kind": "special_dividend", "special_dividend": "3.1", "ordinary_dividend": "?"},
    ),
    "no row of codes, and a short year": (
        f"{FUTURES}Company (Stock Code) Tin Kite (818)\nCorporate Action 1 new share for every 10 shares held\n"
        "Ex-bonus day 12 May 21\n" + STEPS.format(formula="10 shares / (10 shares + 1 bonus share) = 0.9091") + SUMMARY,
        {**BASE, "kind": "bonus", "old_shares": 10, "new_shares": 1},
    ),
    "the price of the rights in its own row": (
        f"{FUTURES}{SHARE}{CODE}Corporate Action 3 Rights Shares for every 20 existing Shares\n"
        "Ex-rights day 12 May 2021\nRights Issue Price $16.50\n"
        + STEPS.format(formula="20 old shares + (3 new shares x $16.50 / $S*)\n20 old shares + 3 new shares\n")
        + "Adjustment will only be made if the AR is smaller than 1.",
        {**BASE, "kind": "rights", "old_shares": 20, "new_shares": 3, "subscription_price": "16.5"},
    ),
    "codes in the summary alone": (
        f"{FUTURES}{SHARE}{CODE}Corporate Action Every four issued Existing Shares be consolidated into one "
        "Consolidated Share\nEffective date 12 May 2021\nAdjustment Procedures\nAfter the market close on 11 May 2021, "
        "the business day immediately before the effective date, open positions will be transferred to the adjusted "
        f"futures contracts.\nAdjustment Ratio (AR) 4 / 1 = 4 Rounded to 4 places\n{SUMMARY}",
        {**BASE, "kind": "consolidation", "old_shares": 4, "new_shares": 1},
    ),
    "a spin-off": (
        f"{FUTURES}{SHARE}{CODE}Corporate Action Spin-off and separate listing of the Paper Boat Group (Cayman) "
        "Company Limited (“PBG”) (Stock Code: 6677) on the SEHK by way of a 100% distribution in specie "
        "(“Entitlement”)\nEntitlement Ratio 0.125 (1 PBG Share for every 8 Tin Kite Shares)\nEx-date 12 May 2021\n"
        "Listing Day of PBG Shares 20 May 2021\nTrading Arrangements\n1. Transfer of Open Positions\n"
        "After the market close on the business day immediately before the ex-date, open positions of Tin Kite stock "
        "futures contracts will be transferred to a temporary trading symbol TKA on a one-to-one basis.\n"
        "2. Suspension\nTKA is suspended from the ex-date (i.e. 12 May 2021) up to and including the listing day of "
        "PBG (i.e. 20 May 2021).\n3. Adjustment\nOnce the value of PBG is determined, positions under trading symbol "
        "TKA will be adjusted and then transferred to another trading symbol TKB for trading. TKB trades from the "
        "first business day after the listing day of PBG (i.e. 21 May 2021).\n"
        "Adjustment Ratio (AR) (Closing price on the day before the ex-date – Entitlement) / Closing price on the day "
        "before the ex-date Rounded to 4 places\nAdjusted Contract Multiplier (ACM) (Price x 2,000 shares) / ACP\n"
        "Risk Management\nThe difference between the opening price of Tin Kite on the ex-date (i.e. 12 May 2021) and "
        "its closing price on the business day before the ex-date (i.e. 11 May 2021) will be used to estimate the "
        "value of the Entitlement.",
        {**SPIN_OFF, "estimate_from": "open"},
    ),
    "a spin-off in fewer words": (
        f"{FUTURES}{SHARE}{CODE}Corporate Action Spin-off of Paper Boat (6677)\nEntitlement Ratio 1 Paper Boat share "
        "for every 8 shares held\nEx-date 12 May 2021\nExpected Listing Date of Paper Boat (tentative) 20 May 2021\n"
        "Trading Arrangements\nOpen positions under TKH will be transferred on a one-for-one basis to TKA, a temporary "
        "trading symbol. After the listing they will be adjusted and transferred to TKB.\n"
        "The price difference between the closing prices of Tin Kite shares on the ex-date and the business day "
        "before it will be used to estimate the entitlement.\nACM = Price x (2,000 shares / ACP)",
        {**SPIN_OFF, "estimate_from": "close"},
    ),
    "a merger": (
        f"{FUTURES}Reference is made to the announcement by Paper Boat Limited (stock code: 6677) (“PBL”).\n{SHARE}"
        "HKATS Code TKH (Contract Multiplier: 2,000 shares)\nCorporate Action 0.625 PBL share for every 1 Tin Kite "
        "share\nLast day of dealings in Tin Kite shares 4 May 2021\nEffective date of the corporate action "
        "12 May 2021\nTrading Arrangements\nAfter the market close on 11 May 2021 (i.e. the trading day before the "
        "effective date), open positions of Tin Kite futures (trading symbol TKH) will be adjusted and transferred to "
        "PBL futures under trading symbol TKA.\nAdjustment Ratio (AR) 1 / 0.625 = 1.6000 Rounded to 4 places",
        {**TAKEOVER, "kind": "merger", "into": "6677", "old_shares": 1, "new_shares": "0.625"},
    ),
    "a privatisation": (
        f"{FUTURES}{SHARE}HKATS Code TKH (Contract Multiplier: 2,000 shares)\nCorporate Action Proposed privatisation "
        "by way of a scheme of arrangement under Section 673 of the Companies Ordinance\nCancellation Price HK$12.30 "
        "in cash for each Scheme Share\nLast Dealing Date of the Shares 4 May 2021\nEffective Date 12 May 2021\n"
        "All open positions will be settled in cash.",
        {**TAKEOVER, "kind": "privatisation", "cash_price": "12.3", "futures": [{"from": "TKH"}]},
    ),
    "a board lot": (
        f"{FUTURES}{SHARE}{CODE}Corporate Action Change in board lot size from 2,000 shares to 500 shares\n"
        "Effective Date 12 May 2021\nTrading Arrangements\nOpen positions in TKH will be converted to the temporary "
        "symbol TKA. The contract multiplier of the standard contract will be changed from 2,000 shares to 500 shares."
        "\nContract Symbol Contract Size (shares)\nStandard TKH 500 Yes\nTemporary TKA 2,000 No",
        {**BASE, "kind": "lot_change", "new_size": 500},
    ),
    "futures and options under one table": (
        f"{HEAD.format(product='Futures and Options')}{SHARE}{CODE}Corporate Action Share Subdivision: each existing "
        "share will be subdivided into five subdivided shares\nEffective Date 12 May 2021\n"
        + STEPS.format(formula="1 / 5 = 0.2000")
        + "Open positions of Tin Kite stock option series under trading symbol TKH will be adjusted and transferred to "
        "stock option series under trading symbol TKC.",
        {**BASE, "kind": "split", "old_shares": 1, "new_shares": 5, "options": [{"from": "TKH", "to": "TKC"}]},
    ),
    "rights in Chinese": (
        "通告\n事項：錫鳶股票期貨合約的資本調整 - 供股\n公司名稱（股票編號） 錫鳶集團有限公司（818）\nHKATS 代號 TKH\n"
        "公司行動事宜 每持有二十股現有股份獲發三股供股股份\n供股價 $16.50\n除權日 二零二一年五月十二日（星期三）\n"
        "調整程序\n除權日前一個營業日收市後，未平倉倉盤將轉移至調整後的期貨系列。\n"
        "調整比率（AR） [20股現有正股 + (3股新股 x 16.50元 / S)] / 23 四捨五入。當AR少於1時才作出調整\n"
        "合約 交易代碼 合約乘數（股數） 可供交易日期\n調整 TKA ACM 由除權日至2021年9月29日\n標準 TKH 2,000 由除權日起",
        {**BASE, "kind": "rights", "old_shares": 20, "new_shares": 3, "subscription_price": "16.5"},
    ),
    "a dividend in Simplified Chinese": (
        "通告\n事项：锡鸢股票期货合约的资本调整\n正股名称(股票编号) 锡鸢集团有限公司 (818)\nHKATS代码 TKH\n"
        "公司行动事宜 特别股息每股3.10元\n除净日 2021年5月12日\n交易安排\n"
        "交易代码TKH的未平仓仓盘将被调整及转移至股票期货系列交易代码TKA。\n"
        "调整比率(AR) (股份收市价 – 普通股息 – 特别股息)\n(股份收市价 – 普通股息)\n以四舍五入取小数位后4个数字\n"
        "调整合约乘数(ACM) 合约价 × (2,000股 / ACP)\n注：普通股息为每股0.45港元。",
        {**BASE, "kind": "special_dividend", "special_dividend": "3.1", "ordinary_dividend": "0.45"},
    ),
}
