"""A made-up market for tests: stock 00100, code ABC, 1,000 shares a contract, in March 2019.

That month has no holiday, and its last trading day is Thursday the 28th.
"""

CONTRACTS = "ABC,future,00100,1000\nABC,option,00100,1000"


def action(kind, ex_date="2019-03-06", futures="ABC>ABA", options="", id="act", underlying="00100", **terms):
    """The TOML of an action. A leg is `ABC>ABA`, or with a temporary code `ABC>ABT>ABA`."""
    lines = [f'id = "{id}"', f'kind = "{kind}"', f'underlying = "{underlying}"', f"ex_date = {ex_date}"]
    for name, value in terms.items():
        bare = name.endswith("_date") or str(value).startswith("[")
        lines.append(f"{name} = {value}" if bare else f'{name} = "{value}"')
    for product, legs in (("futures", futures), ("options", options)):
        for leg in legs.split():
            codes = leg.split(">")
            names = ("from", "via", "to") if len(codes) == 3 else ("from", "to")
            lines += [f"[[{product}]]", *(f'{n} = "{code}"' for n, code in zip(names, codes, strict=False) if code)]
    return "\n".join(lines)


def spin_off(**terms):
    """Ex-date 27 March, so that the month expires in the suspension. Listing on the 29th."""
    usual = {"spun_off": "00200", "entitlement_ratio": "0.5", "listing_date": "2019-03-29", "futures": "ABC>ABT>ABA"}
    chosen = {"ex_date": "2019-03-27", **usual, **terms}
    return action("spin_off", **{name: value for name, value in chosen.items() if value is not None})


def daily(series, first, *prices):
    """Settlement prices on consecutive weekdays of March 2019, from the day `first`."""
    days = (day for day in range(first, 32) if day % 7 not in (2, 3))
    return "\n".join(f"2019-03-{day:02},{series},{price}" for day, price in zip(days, prices, strict=False)) + "\n"


# A is long 2 March and 3 June. S = 50, the ex-date closes at 40 and the new share's VWAP is 24.
# So the estimate is 10, the entitlement 12, and the ratio 0.76.
SPIN_OFF_BOOK = {
    "contracts": CONTRACTS,
    "trades": "T1,2019-03-26,A,ABC 2019-03,buy,2,50\nT2,2019-03-26,A,ABC 2019-06,buy,3,50",
    "prices": daily("ABC 2019-03", 26, 50, 40, 41) + daily("ABC 2019-06", 26, 50, 40, 41, 42),
    "closes": "2019-03-26,00100,50\n2019-03-27,00100,40,39\n2019-03-28,00100,41\n2019-03-29,00200,,,24",
}


def terms_of(books, **query):
    """The old-to-new table as {(old code, expiry, new code): "ratio price size"}."""
    return {
        (row.from_code, row.expiry, row.to_code): f"{row.ratio} {row.new_price} {row.new_size}"
        for row in books.adjustments(**query)
    }
