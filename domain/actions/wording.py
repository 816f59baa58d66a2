"""How a kind of action is put in words: to clients, in a template, and in HKEX's circulars.

A phrase is a regular expression, in English or Traditional Chinese, that ignores case. It sees a circular as one line,
with figures for numerals and no spaces in its Chinese. In it `<term>` stands for that term's value, `<company>` for a
name of the share, and `<size>` for the size of its contract.
"""

from collections.abc import Mapping
from typing import Literal, NamedTuple


class Wording(NamedTuple):
    english: str
    chinese: str


class Naming(NamedTuple):
    """The words that name a kind in a circular's row "Corporate Action"."""

    words: str
    rather_than: tuple[str, ...] = ()  # kinds whose words also come up when this one is described
    unless: str = ""
    loosely: str = ""  # anywhere in the table; taken only if neither the row nor the subject names a kind


class Term(NamedTuple):
    """One line of an action file."""

    comment: str
    example: str  # made up, as TOML
    holds: Literal["shares", "proportion", "number", "money", "day", "stock", "choice", "other"] = "other"
    phrases: tuple[str, ...] = ()  # for a day, the labels of its row, the best first
    choices: Mapping[str, str] = {}  # each value, with the phrase that chooses it
    where: Literal["row", "formula", "anywhere"] = "row"
    needed: bool = True
    hint: str = ""  # words that make an optional term needed
    unless: str = ""  # another term, which takes this one's place
    shown_by: Mapping[str, str] = {}  # a value that need not be written, with the words of a formula that has it


EX_DATE = (
    r"除[淨權息]日期?|除權除息日"
    r"|\bex[- ]?(?:dividend |entitlements? |rights |bonus |distribution )?(?:date|day)"
)
EFFECTIVE_DATE = r"生效日期?|effective (?:date|day)"

MINUS = r"(?:(?<![a-z\d])-|-(?![a-z\d])|減|\bminus\b|\bless\b(?! than))"

_STOCK = r"\((?:stock code:? ?)?\d{3,5}\)"
_NAME = rf"(?:(?!for |every |each |into |shares?\b)[a-z&'.()\"-]+ |{_STOCK} ){{0,7}}"
_GAP = rf"(?:[^\d;]|{_STOCK}|HK\$[\d.]+\b)"
_NOT_OLD = r"(?! ?(?:existing|<company>) share)"
_SHARES = rf" ?{_NAME}shares?\b(?:\(s\))?"
_GETS = (
    r"(?:into|receives?|gets?|becomes?|issued|allotted|offered"
    r"|entitled to|exchanged for|cancelled in exchange for|subscribe for)"
)
_NEW = r"(?:new|bonus|rights|offer|subdivided|consolidated)"
_GETS_ZH = r"(?:獲|派|送|供|換|拆|併|合|認購|配|轉增)"

# So many new shares for so many old ones. A bare "for" can be read either way round, so it needs a word that tells.
EXCHANGE = (
    rf"(?:每(?:持有)?|(?<![以每有]))<old_shares>股?<company>?[^\d;。]{{0,30}}?"
    rf"(?:[按以]每股[\d.]+港元[^\d;。]{{0,8}}?)?{_GETS_ZH}"
    r"[^\d;。每]{0,20}?<new_shares>(?:股|(?![港元份]))"
    r"(?!<company>(?:股|$))",
    rf"<new_shares>{_NOT_OLD}{_SHARES}{_GAP}{{0,70}}? (?:for (?:every|each)|per) <old_shares>(?:{_SHARES})?",
    rf"<new_shares>{_NOT_OLD}{_SHARES} for <old_shares> shares? held",
    rf"(?:(?:every|each) |(?=\d)(?!<new_shares> {_NEW}))<old_shares>{_SHARES}[^\d;]{{0,60}}?\b{_GETS} "
    rf"(?:HK\$[\d.]+ (?:in cash )?(?:and|plus) )?<new_shares>{_NOT_OLD}(?:{_SHARES})?",
    rf"for (?:every|each) <old_shares>{_SHARES}(?: held)?, <new_shares>{_SHARES}",
    rf"<new_shares> {_NEW}{_SHARES}(?: will be issued)? (?:in exchange )?for <old_shares>{_SHARES}",
    rf"<new_shares>{_SHARES} (?:in exchange )?for <old_shares> (?:existing|<company>) shares?",
    rf"<old_shares> (?:existing|<company>) shares?(?: held)? (?:in exchange )?for <new_shares>{_SHARES}",
    r"<new_shares>[- ]for[- ]<old_shares> (?:bonus|rights|(?:stock |share )?split)",
    r"(?:bonus|rights) issue(?:[ :(]|of)*<new_shares>[- ]for[- ]<old_shares>(?:\)|$| ?[,.]| at| $)",
    r"(?:bonus|rights) issue[^;]{0,60}? basis of <new_shares>[- ]for[- ]<old_shares>(?:\)|$| ?[,.]| at| $)",
    r"split(?:[ :(]|of)*<new_shares>[- ]for[- ]<old_shares>(?:\)|$| ?[,.]| $)",
    r"<old_shares>[- ]into[- ]<new_shares>",
    r"(?:consolidation|subdivision|split)(?:[ :(]|of)*<old_shares>[- ]to[- ]<new_shares>",
    rf"以<new_shares>股(?!<company>股)[^\d;。]{{0,20}}?(?:{_STOCK})?(?:股份)?換取每?<old_shares>股<company>股",
)

ORDINARY = (
    r"(?:(?<!特別)(?<!特別現金)(?:中期|末期|普通|一般|季度|年度)(?:現金)?股?息"
    r"|(?<!special )(?<!special cash )\b(?:interim|final|ordinary|quarterly|regular|annual) (?:cash )?dividend)"
)


def per_share(what: str, term: str) -> tuple[str, ...]:
    """The ways to say that something is so many dollars a share."""
    a_share = r" (?:per|a|for each|for every) (?:ordinary |existing |H |<company> )?(?:share|unit)\b"
    return (
        rf"{what}[為:(,=-]?每(?:股(?:普通股|股份|H股)?|(?:基金)?單位)(?:派發?|為|現金)?<{term}>",
        rf"每股(?:普通股|股份)?(?:可?獲?派發?)?{what}為?<{term}>",
        rf"每股(?:普通股|股份)?(?:可?獲?派發?)?<{term}>[的之]?{what}(?![為:]?每股)",
        rf"{what}為?<{term}>[/每]股",
        rf"{what}(?: per share)?(?:(?: in cash| in the amount)? of| amounting to| is| at|:| -|,| =)? \(?<{term}>"
        rf"(?:{a_share}|(?! (?:per|for|a|in total)\b))",
        rf"<{term}>(?:{a_share})? {what}(?!:? (?:of )?HK)",
    )


def shares(comment: str, example: int, unless: str = "") -> Term:
    return Term(comment, str(example), "shares", EXCHANGE, unless=unless)


def entitlement_ratio(comment: str, needed: bool) -> Term:
    label = r"權益比[例率]|entitlement ratio"
    phrase = rf"(?:{label})(?:[ :為]| is | of )*<entitlement_ratio>(?! ?(?:股|[:/%]|for |{_SHARES}))"
    return Term(comment, '"0.25"', "proportion", (phrase,), needed=needed, hint=label)


def ordinary_dividend(comment: str, hint: str = ORDINARY) -> Term:
    phrases = per_share(ORDINARY, "ordinary_dividend")
    return Term(comment, '"0.50"', "money", phrases, where="formula", needed=False, hint=hint)


COMMON = {
    "underlying": Term("The stock code of the share.", '"09999"'),
    "company": Term("Its name, for clients' notices.", '"Made-up Holdings Limited"', needed=False),
    "ex_date": Term(
        "Positions move after the close of the business day before.", "2025-03-19", "day", (EX_DATE, EFFECTIVE_DATE)
    ),
}
RATIO = Term("The adjustment ratio, if HKEX has published it. It wins over the formula.", '"0.9500"', needed=False)
