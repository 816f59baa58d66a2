"""Writes made-up risk parameter files, column by column as the layout has them."""

from decimal import Decimal
from itertools import groupby

THIRDS = (0, 0, 1, 1, -1, -1, 2, 2, -2, -2, 3, 3, -3, -3)


def linear(scan_range):
    """A future's array: it loses the whole range when the price falls by it."""
    return [*(-each * scan_range // 3 for each in THIRDS), -scan_range * 9 // 10, scan_range * 9 // 10]


def risk_file(day, series, spread=100, minimum=200, made="2359", stage="SF", exponent=0, method="1", scaling=None):
    """`series` is {name: (losses, delta, price)}, with the ledger's names."""
    date = str(day).replace("-", "")
    lines = [f"0 HKEX  {date}{stage} {made}{date}{made}U2"]
    for (code, kind), of_family in groupby(sorted(series, key=_family), _family):
        exchange, names = "HKF" if kind == "FUT" else "SEO", [name.split() for name in of_family]
        lines.append(f"2 {exchange} {code:6}{exponent}HKDHPY   {code:10}{kind}0+ ")
        lines.append(f"C {code:6}100102{spread:07}010101A020101B")
        lines.append(f"4 {code:6}01{'0' * 46:52}{minimum:07}100100100{method}")
        for expiry in dict.fromkeys(name[1] for name in names):
            factor = int(Decimal((scaling or {}).get(code, 1)) * 10_000)
            lines.append(f"B {exchange}{code:10}{kind}{_months(kind, expiry)}{'0' * 49}{factor:06}{'0' * 8}")
        for name in names:
            losses, delta, price = series[" ".join(name)]
            right, strike = name[2:] or (" ", 0)
            key = f"{exchange}{code:10}{code:10}{kind}{right}{_months(kind, name[1])}{int(Decimal(strike) * 100):07}"
            signed = [_signed(each, 5) for each in losses]
            lines.append(f"81{key}{''.join(signed[:9])}")
            rest = f"{_signed(Decimal(delta) * 10_000, 5)}00250000{_signed(Decimal(price) * 100, 7)}"
            lines.append(f"82{key}{''.join(signed[9:])}{rest}")
    return "\n".join(lines)


def _family(name):
    return name.split()[0], "FUT" if name.count(" ") == 1 else "OOP"


def _months(kind, expiry):
    month = expiry.replace("-", "")
    return f"{month:18}" if kind == "FUT" else f"{'':9}{month:9}"


def _signed(number, digits):
    return f"{abs(int(number)):0{digits}}{'-' if number < 0 else '+'}"
