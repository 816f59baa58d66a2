"""HKEX's circulars on capital adjustments. Every load asks whether a file is one, so this module stays light."""

import re

PDF_START = b"%PDF"
_HEAD_BYTES = 16 * 1024
_MARKS = (
    "HKATS|(?i:TradingSymbol)|交易代[碼码號号]",
    "(?i)Corporate.{0,80}Action|公司行[動动]",
    r"(?i)Underlying.{0,80}Stock|Company\(StockCode|正股.{0,40}名[稱称]|公司名[稱称]",
    r"(?i)circular|通告|[(（]\D{0,12}\d{1,5}(\.HK)?[)）]",
)


def is_circular(text: bytes) -> bool:
    """`text` is UTF-8, with its lines broken anywhere."""
    head = "".join(text[:_HEAD_BYTES].decode(errors="ignore").split())
    return all(re.search(mark, head) for mark in _MARKS)
