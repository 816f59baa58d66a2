"""Made-up circulars of every kind, with the terms that each states."""

import datetime as dt
import io
import re
import string
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

FORMS = ("english", "traditional", "simplified", "numerals")
LAYOUTS = ("plain", "wrapped", "pdf", "cut anywhere")

# The row "Corporate Action", in several wordings for each language.
ROWS = {
    "bonus": (
        [
            "{new} bonus shares for every {old} existing shares",
            "Bonus issue: every {old} shares held receive {new} new shares",
        ],
        ["每持有{old}股獲發{new}股紅股", "每{old}股現有股份可獲派送{new}股新股"],
    ),
    "split": (
        [
            "Subdivision of every {old} shares into {new} subdivided shares",
            "Share split: each {old} existing shares become {new} shares",
        ],
        ["每{old}股現有股份拆細為{new}股", "股份拆細（每{old}股面值0.10港元的股份拆為{new}股）"],
    ),
    "consolidation": (
        ["Every {old} existing shares will be consolidated into {new} consolidated shares"],
        ["每{old}股股份合併為{new}股合併股份", "股份合併：{old}股合為{new}股"],
    ),
    "rights": (
        ["Rights issue of {new} rights shares for every {old} shares at HK${money} per rights share"],
        ["每持有{old}股可認購{new}股供股股份，認購價為每股{money}港元", "按每股港幣{money}元，每{old}股供{new}股"],
    ),
    "special_dividend": (
        ["Special dividend of HK${money} per share", "A special final dividend of HKD {money} a share"],
        ["特別股息每股{money}港元", "每股派發{money}港元的特別末期股息"],
    ),
    "bonus_warrants": (
        ["Bonus warrants, valued at HK${money} per share"],
        ["發行紅利認股權證，認股權證的價值為每股{money}港元"],
    ),
    "in_specie": (
        ["Distribution in specie of {new} Harbour Lamp (stock code: {other}) shares for every {old} shares"],
        ["實物分派海燈（股份代號：{other}）股份，每{old}股獲派{new}股"],
    ),
    "merger": (
        ["Merger: {new} Harbour Lamp ({other}) shares in exchange for {old} Nine Kites shares"],
        ["與海燈（{other}）合併，{old}股九鳶股份換取{new}股海燈股份"],
    ),
    "privatisation": (
        ["Privatisation at a cancellation price of HK${money} per share"],
        ["私有化，註銷價為每股{money}港元"],
    ),
    "lot_change": (
        [
            "Change of board lot from {size} shares to {new_size} shares",
            "The contract size changes to {new_size} shares",
        ],
        ["每手股數由{size}股改為{new_size}股"],
    ),
    "spin_off": (
        ["Spin-off and separate listing of Harbour Lamp (stock code: {other}) by a distribution in specie"],
        ["以實物方式分派海燈（股份代號：{other}）股份，將其分拆上市"],
    ),
}
ENGLISH = {
    "head": "A MADE-UP CIRCULAR\nSubject: Capital adjustment of stock {product}\n"
    "Dated {issued}. These contracts change because of the corporate action below.\n\n"
    'Underlying Stock (Stock Code){tab}Nine Kites Holdings Limited ("Nine Kites") ({stock})\n'
    "HKATS Code{tab}{code} (contract size: {size} shares)\nCorporate Action{tab}{row}\n",
    "ex_date": "Ex-date{tab}{ex_date}\n",
    "takeover": "Last Trading Day{tab}{last}\nEffective date{tab}{ex_date}\n",
    "spin_off": "Entitlement Ratio{tab}{entitlement} ({new} Harbour Lamp shares for every {old} Nine Kites shares)\n"
    "Ex-date{tab}{ex_date}\nListing Day{tab}{listing}\n",
    "body": "\nTrading Arrangements\nThis follows the announcement of {issued}.\n",
    "move": "On the business day before the ex-date (i.e. {eve}), open positions under trading symbol {code} will be "
    "transferred to trading symbol {to} once the market has closed.\n",
    "moves": "Open positions in {code} will be transferred one-to-one to the temporary trading symbol {via}. "
    "After the Listing Day (i.e. {resumes}) the positions in {via} are moved to trading symbol {to}.\n"
    "The entitlement is estimated as the difference between the closing price on the day before and the {price} "
    "price on the ex-date.\n",
    "ratio": "Adjustment Ratio (AR){tab}{formula} = {ratio}{tab}Rounded to 4 places\n",
    "ordinary": "Adjustment Ratio (AR){tab}(Close - final dividend - special dividend) / (Close - final dividend)\n"
    "Rounded to 4 places. A final dividend of HK${ordinary} per share goes ex on the same day.\n",
}
CHINESE = {
    "head": "虛構通告\n事項：股票{product}合約的資本調整\n日期：{issued}。下列合約因以下公司行動而改變。\n\n"
    "股票{product}合約的正股名稱（股票編號）{tab}九鳶控股有限公司「九鳶」（{stock}）\n"
    "HKATS 代號{tab}{code}（合約股數：{size}股）\n公司行動事宜{tab}{row}\n",
    "ex_date": "除淨日{tab}{ex_date}\n",
    "takeover": "股份最後交易日{tab}{last}\n生效日{tab}{ex_date}\n",
    "spin_off": "權益比例{tab}{entitlement}（每{old}股九鳶股份獲派{new}股海燈股份）\n"
    "除淨日{tab}{ex_date}\n海燈上市日{tab}{listing}\n",
    "body": "\n交易安排\n本文跟進{issued}的公布。\n",
    "move": "除淨日前一個營業日（即{eve}）收市後，交易代碼 {code} 的持倉會轉移至交易代碼 {to}。\n",
    "moves": "交易代碼 {code} 的持倉先按一對一轉移至臨時交易代碼 {via}。上市日後一個營業日（即{resumes}）起，"
    "交易代碼 {via} 的持倉轉倉至交易代碼 {to}。\n權益以除淨日的{price}價與前一日收市價之差估算。\n",
    "ratio": "調整比率（AR）{tab}{formula} = {ratio}{tab}四捨五入至 4 位小數\n",
    "ordinary": "調整比率（AR）{tab}（收市價－末期股息－特別股息）／（收市價－末期股息）{tab}四捨五入。\n"
    "末期股息每股{ordinary}港元於同日除淨。\n",
}
SIMPLIFIED = str.maketrans(
    "併倉個價別動實將對幣後捨換數於時會業構權淨為燈營獲現發碼稱約紅細編臨與萬虛號註認調證變貨資購轉進銷開項鳶點",
    "并仓个价别动实将对币后舍换数于时会业构权净为灯营获现发码称约红细编临与万虚号注认调证变货资购转进销开项鸢点",
)

BONUS = "1 bonus share for every 4 shares"


def circular(row, rest="", dates="Ex-date 6 March 2019", codes="ABC"):
    """A short one in English, on stock 00100."""
    return (
        f"Circular on stock futures\nUnderlying Stock (Stock Code) Abacus Limited (100)\nHKATS Code {codes}\n"
        f"Corporate Action {row}\n{dates}\n\nTrading arrangements\n"
        + (rest or "Positions in ABC will be transferred to ABA.")
    )


class MadeUp(NamedTuple):
    text: str
    terms: dict  # as an action file has them
    size: int


def in_numerals(number):
    whole, _, fraction = str(number).partition(".")
    digits, words, zero = "零一二三四五六七八九", "", False
    for digit, unit in zip(whole.zfill(5), ("萬", "千", "百", "十", ""), strict=True):
        if digit == "0":
            zero = bool(words)
        else:
            words, zero = words + "零" * zero + digits[int(digit)] + unit, False
    words = re.sub("^一十", "十", words) or "零"
    return words + ("點" + "".join(digits[int(digit)] for digit in fraction) if fraction else "")


def written_date(day, form, random):
    if form == "english":
        return random.choice((f"{day.day} {day:%B %Y}", f"{day:%b} {day.day}, {day.year}", str(day)))
    if form == "numerals":
        year = "".join("〇一二三四五六七八九"[int(digit)] for digit in str(day.year))
        return f"{year}年{in_numerals(day.month)}月{in_numerals(day.day)}日"
    return random.choice(("{}年{}月{}日", "{} 年 {} 月 {} 日")).format(day.year, day.month, day.day)


def made_up(kind, form, random):
    def four_places(value):
        return value.quantize(Decimal("0.0001"), ROUND_HALF_UP)

    stem = random.choice("BDEFGJKLMNPQ") + random.choice(string.ascii_uppercase)
    code, via, to = (stem + letter for letter in random.sample("ABCEFGHLMXZ5", 3))
    stock, other = (f"{each:05}" for each in random.sample(range(1, 9999), 2))
    old, new = (Decimal(each) for each in sorted(random.sample(range(1, 130), 2), reverse=kind != "split"))
    new = four_places(new / 7) if kind == "merger" else new
    money, ordinary = (Decimal(random.randrange(1, 20_000)).scaleb(-random.choice((2, 3))) for _ in "12")
    size, new_size = random.sample((100, 200, 500, 1000, 2000, 5000, 10_000), 2)
    ex_date = dt.date(2015, 1, 1) + dt.timedelta(random.randrange(4000))
    offsets = {"ex_date": 0, "issued": -30, "eve": -1, "last": -6, "listing": 8, "resumes": 9}
    days = {name: ex_date + dt.timedelta(offset) for name, offset in offsets.items()}
    english, product, price = form == "english", random.randrange(2), random.randrange(2)
    parts = ENGLISH if english else CHINESE

    exchange = {"old_shares": old, "new_shares": new}
    terms = {"kind": kind, "underlying": stock, "ex_date": ex_date} | {
        "rights": {**exchange, "subscription_price": money},
        "special_dividend": {"special_dividend": money, "ordinary_dividend": ordinary},
        "bonus_warrants": {"warrant_value": money},
        "in_specie": {**exchange, "distributed": other},
        "merger": {**exchange, "into": other, "last_trading_date": days["last"]},
        "privatisation": {"cash_price": money, "last_trading_date": days["last"]},
        "lot_change": {"new_size": new_size},
        "spin_off": {
            "spun_off": other,
            "entitlement_ratio": four_places(new / old),
            "listing_date": days["listing"],
            "estimate_from": ("close", "open")[price],
        },
    }.get(kind, exchange)
    leg = {"privatisation": {}, "spin_off": {"via": via, "to": to}}.get(kind, {"to": to})
    terms[("futures", "options")[product]] = [{"from": code, **leg}]

    dates = {"merger": "takeover", "privatisation": "takeover", "spin_off": "spin_off"}.get(kind, "ex_date")
    chosen = ["head", dates, "body", *{"privatisation": [], "spin_off": ["moves"]}.get(kind, ["move"])]
    chosen += ["ratio"] * (kind in ("bonus", "split", "consolidation", "merger")) + ["ordinary"] * (
        kind == "special_dividend"
    )
    counts = {"old": old, "new": new, "money": money, "ordinary": ordinary, "size": size, "new_size": new_size}
    fields = {name: in_numerals(value) if form == "numerals" else f"{value:,}" for name, value in counts.items()}
    fields |= {name: written_date(day, form, random) for name, day in days.items()}
    fields |= {
        "code": code,
        "via": via,
        "to": to,
        "stock": random.choice((stock, stock[1:])),
        "other": other,
        "tab": random.choice(("\t", " | ", "   ", "\n")),
        "product": (("futures", "options") if english else ("期貨", "期權"))[product],
        "price": (("closing", "opening") if english else ("收市", "開市"))[price],
        "entitlement": four_places(new / old),
        "formula": f"{old} / ({old} + {new})" if kind == "bonus" else f"{old} / {new}",
        "ratio": four_places(old / (old + new) if kind == "bonus" else old / new),
    }
    row = random.choice(ROWS[kind][not english]).format(**fields)
    text = "".join(parts[name] for name in chosen).format(row=row, **fields)
    return MadeUp(text.translate(SIMPLIFIED) if form == "simplified" else text, terms, size)


def laid_out(text, layout, random):
    """The bytes of its file."""
    width, lines = random.randrange(9, 60), text.replace("\t", "  ").splitlines()
    if layout == "cut anywhere":
        return "\n".join(line[n : n + width] for line in lines for n in range(0, len(line) + 1, width)).encode()
    if layout == "plain":
        return text.encode()
    # As a typesetter does: between words, or beside any Chinese character.
    spaced = (re.sub(r"([^\x00-\x7f])", "\\1\x0b", line) for line in lines)
    pieces = [re.findall(r"[^ \x0b]*[ \x0b]*", line) for line in spaced]
    lines = []
    for words in pieces:
        lines.append("")
        for word in (each.replace("\x0b", "") for each in words):
            lines += [""] * (len(lines[-1]) + len(word) > width and bool(lines[-1]))
            lines[-1] += word
    lines = [line.strip() for line in lines]
    return pdf_of(lines, random.randrange(12, 50)) if layout == "pdf" else "\n".join(lines).encode()


def pdf_of(lines, lines_a_page=50, **options):
    """A real PDF, with a number at the foot of each page."""
    from reportlab.pdfbase import cidfonts, pdfmetrics
    from reportlab.pdfgen.canvas import Canvas

    font, file = "Helvetica" if "".join(lines).isascii() else "STSong-Light", io.BytesIO()
    if font not in ("Helvetica", *pdfmetrics.getRegisteredFontNames()):
        pdfmetrics.registerFont(cidfonts.UnicodeCIDFont(font))
    canvas = Canvas(file, **options)
    for page, first in enumerate(range(0, len(lines), lines_a_page), 1):
        canvas.setFont(font, 8)
        for n, line in enumerate(lines[first : first + lines_a_page]):
            canvas.drawString(30, 800 - 14 * n, f"{line} ")  # with no font at hand, a lone character has no width
        if len(lines) > lines_a_page:
            canvas.drawString(300, 30, str(page))
        canvas.showPage()
    canvas.save()
    return file.getvalue()
