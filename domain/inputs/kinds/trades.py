"""Trades. They stay in columns, as `inputs/trades.py` holds them."""

from exdate.domain.inputs.table import Cell, InputTable

TABLE = InputTable(
    "trades",
    None,
    {
        "id": Cell.LABEL,
        "date": Cell.DATE,
        "account": Cell.ACCOUNT,
        "series": Cell.SERIES,
        "side": {"buy": "b by bought bot purchase 買 買入 買進", "sell": "s sl sold sld sale 賣 賣出 沽 沽出"},
        "quantity": Cell.POSITIVE_COUNT,
        "price": Cell.PRICE_TEXT,
    },
    {"open_close": {"open": "o opening to_open 開 開倉 新倉 建倉", "close": "c closing to_close 平 平倉 平今 平昨"}},
    headers={
        "side": "buy_sell b/s bought_sold 買賣 買賣方向 買入賣出 | direction 方向",
        "open_close": "o/c open_or_close position_effect 開平倉 開倉平倉 開平",
    },
    example=(
        "id,date,account,code,expiry,right,strike,side,quantity,price,open_close\n"
        "T1,2025-03-18,C1001,XYZ,2025-06,,,buy,10,100.00,"
    ),
)
