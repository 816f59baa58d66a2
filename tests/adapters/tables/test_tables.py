"""Each kind of table, from a clean file."""

import datetime as dt
from decimal import Decimal as D

import pytest

from exdate.domain.inputs.kinds.accounts import Account
from exdate.domain.inputs.kinds.adjusted_terms import PublishedTerms
from exdate.domain.inputs.kinds.calendar_changes import CalendarChange
from exdate.domain.inputs.kinds.client_margin_rates import ClientMarginRate
from exdate.domain.inputs.kinds.contracts import Contract
from exdate.domain.inputs.kinds.cover import Cover
from exdate.domain.inputs.kinds.exercises import Exercise
from exdate.domain.inputs.kinds.futures_margin_rates import FuturesMarginRate
from exdate.domain.inputs.kinds.opening_positions import OpeningPosition
from exdate.domain.inputs.kinds.option_margin_rates import OptionMarginRate
from exdate.domain.inputs.kinds.risk_arrays import RiskArray
from exdate.domain.inputs.kinds.series_sizes import SeriesSize
from exdate.domain.inputs.kinds.settlement_prices import SettlementPrice
from exdate.domain.inputs.kinds.share_prices import SharePrice
from exdate.domain.inputs.kinds.share_quotes import ShareQuote
from exdate.domain.inputs.kinds.share_trades import ShareTrade
from exdate.domain.inputs.kinds.volatilities import Volatility
from tests.support.samples import TRADE_HEADER, TRADES, read, refusals, rows_of

DAY = dt.date(2015, 5, 26)
CALL = "GWM 2015-09 C 30.00"
LOSSES = ",".join(f"loss_{n}" for n in range(1, 17))

TABLES = {
    "account,type,name\n007,Market Maker,陳\\大文\n'=1+1,house,\n<script>,omnibus,-\nTotal,individual,\n": [
        Account("007", "market_maker", "陳\\大文"),
        Account("=1+1", "house"),
        Account("<script>", "omnibus", "-"),
        Account("Total", "individual"),
    ],
    "code,product,underlying,size,standard_code,position_limit,fee_tier\n"
    "ckh,future,0001.HK,500.0,,5000,2\nHEB,option,6,,HEH,,\n": [
        Contract("CKH", "future", "00001", D(500), None, 5000, 2),
        Contract("HEB", "option", "00006", None, "HEH"),
    ],
    "date,status\n2015-05-26,closed\n2015-05-25,open\n": [
        CalendarChange(DAY, False),
        CalendarChange(dt.date(2015, 5, 25), True),
    ],
    "date,account,series,long,short,price,size\n2015-05-26,A,HEBU5,14,,77.9,534.82\n2015-05-26,A,GWM30I5,0,2,,\n": [
        OpeningPosition(DAY, "A", "HEB 2015-09", 14, 0, D("77.90"), D("534.8200")),
        OpeningPosition(DAY, "A", CALL, 0, 2),
    ],
    "date,series,size\n2015-05-26,GWM30.00I5,1499.5314\n": [SeriesSize(DAY, CALL, D("1499.5314"))],
    "date,action,from_code,to_code,expiry,right,ratio,old_price,new_price,old_size,new_size,terms\n"
    "2015-05-26,bonus,GWM,GWA,2015-09,C,0.3333,30,10,500,1500,computed\n"
    "2015-05-26,bonus,GWM,GWA,2015-09,,0.3333,21,7,500,1500,computed\n": [
        PublishedTerms("bonus", CALL, D("10.00"), D(1500), None, D(500)),
        PublishedTerms("bonus", "GWM 2015-09", D("7.00"), D(1500), D("21.00"), D(500)),
    ],
    "action,code,expiry,right,strike,new_price,new_size\nbonus,GWM,2015-09,C,30,10,1500\n": [
        PublishedTerms("bonus", CALL, D("10.00"), D(1500))
    ],
    "date,code,expiry,settlement_price\n2015-05-26,CKH,2015-06,165.1400\n": [
        SettlementPrice(DAY, "CKH 2015-06", D("165.14"))
    ],
    "date,series,volatility\n2015-05-26,GWM30.00I5,32.50%\n": [Volatility(DAY, CALL, D("32.5"))],
    "date,stock,open,close,vwap\n2015-05-26,1113,70,,72.8401\n": [
        SharePrice(DAY, "01113", "open", D("70.00")),
        SharePrice(DAY, "01113", "vwap", D("72.8401")),
    ],
    "date,time,stock,price,quantity,trade_type\n"
    "2015-05-26,09:30,1,70,5000000000,y\n2015-05-26,09:30,2,70,0,\n2015-05-26,09:30:00,1,70,9,\n": [
        ShareTrade(DAY, dt.time(9, 30), "00001", D("70.00"), 5_000_000_000, "Y", 1),
        ShareTrade(DAY, dt.time(9, 30), "00002", D("70.00"), 0, "", 1),
        ShareTrade(DAY, dt.time(9, 30), "00001", D("70.00"), 9, "", 2),
    ],
    "date,time,stock,bid,ask\n2015-05-26,1:05 PM,13,114.2,114.2\n": [
        ShareQuote(DAY, dt.time(13, 5), "00013", D("114.20"), D("114.20"))
    ],
    "id,date,account,series,instruction,quantity\nE1,2015-05-26,A,GWM30.00I5,assign,0\n": [
        Exercise("E1", DAY, "A", CALL, "assign", 0)
    ],
    "date,account,series,shares,quantity\n2015-05-26,A,GWM30.00I5,4497,3\n": [Cover(DAY, "A", CALL, 4497, 3)],
    "date,code,outright_rate,spread_rate\n2015-05-26,CKH,82900,16600\n": [
        FuturesMarginRate(DAY, "CKH", D("82900.00"), D("16600.00"))
    ],
    "date,code,price_scan,volatility_scan,spread_rate,short_option_minimum\n2015-05-26,GWM,12,5,300,50\n": [
        OptionMarginRate(DAY, "GWM", D(12), D(5), D("300.00"), D("50.00"))
    ],
    f"date,series,{LOSSES},delta\n2015-05-26,GWM30.00I5,{','.join(map(str, range(-8, 8)))},-0.5\n": [
        RiskArray(DAY, CALL, tuple(D(f"{n}.00") for n in range(-8, 8)), D("-0.50"))
    ],
    "date,initial_factor,maintenance_factor\n2015-05-26,1.33,0.8\n": [ClientMarginRate(DAY, D("1.33"), D("0.80"))],
}


@pytest.mark.parametrize(("text", "expected"), TABLES.items(), ids=[type(e[0]).__name__ for e in TABLES.values()])
def test_the_columns_tell_the_kind_and_figures_take_one_form(tmp_path, text, expected):
    assert repr(rows_of(read(tmp_path, text))) == repr(expected)


def test_trades_come_in_columns_for_each_day_with_sales_negative(tmp_path):
    first, second = read(tmp_path, TRADES + "T4,2015-05-26,C1001,CKH,2015-06,,,sell,2,165.125,\n").trades
    assert (first.date, first.file) == (DAY, str(tmp_path / "table.csv"))
    assert [list(column) for column in first[1:8]] == [
        ["T1", "T2", "T4"],
        ["C1001", "007", "C1001"],
        ["CKH 2015-06", CALL, "CKH 2015-06"],
        [1200, -3, -2],
        ["1234.50", "0.00", "165.125"],
        [False, True, False],
        [2, 3, 5],
    ]
    assert (second.date, list(second.series)) == (dt.date(2015, 6, 3), ["A50 2015-12 P 14.50"])


@pytest.mark.parametrize("account", ["C1", '"C1"'])
def test_lines_stay_right_through_a_long_file_with_gaps(tmp_path, account):
    lines = [f"T{n},2015-05-26,{account},CKH,2015-06,,,buy,1,{n}.5,\r\n" for n in range(2, 6000)]
    lines[3000 - 2] = "\r\n"
    lines[5000 - 2] = lines[5000 - 2].replace("buy", "hold")
    inputs = read(tmp_path, TRADE_HEADER + "".join(lines))
    (day,) = inputs.trades
    assert list(day.lines) == [n for n in range(2, 6000) if n not in (3000, 5000)]
    assert list(day.ids) == [f"T{n}" for n in day.lines]
    assert list(day.prices) == [f"{n}.50" for n in day.lines]
    assert [problem.place.line for problem in inputs.problems] == [5000]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("date,series,price,volume", "2015-05-26,CKHM5,165.14,9"),
        ("date,code,expiry,open,close,settlement price", "2015-05-26,CKH,2015-06,1,2,165.14"),
        ("date,contract,settlement_price,IV", "2015-05-26,CKHM5,165.14,30"),
    ],
)
def test_other_market_columns_do_not_hide_settlement_prices(tmp_path, header, row):
    inputs = read(tmp_path, f"{header}\n{row}\n")
    assert rows_of(inputs) == [SettlementPrice(DAY, "CKH 2015-06", D("165.14"))]
    assert "not read" in inputs.notes[0]


@pytest.mark.parametrize(
    ("factors", "column"),
    [("133,0.8", "initial_factor"), ("1.33,80", "maintenance_factor"), ("1.33,1.06", "maintenance_factor")],
)
def test_client_factors_that_are_percentages_or_put_maintenance_above_initial_are_refused(tmp_path, factors, column):
    table = "date,initial_factor,maintenance_factor\n2025-03-18,{}\n"
    assert refusals(read(tmp_path, table.format(factors))) == [("bad_value", 2, column)]
    assert refusals(read(tmp_path, table.format("3,1"))) == []
