"""Reads what a circular says of the contracts: which is standard, its size, its fee tier and its limit."""

from collections.abc import Iterator, Sequence

from exdate.adapters.hkex.circulars import values
from exdate.adapters.hkex.circulars.legs import LIST, codes_in
from exdate.adapters.hkex.circulars.phrases import Found
from exdate.adapters.hkex.circulars.tables import CODE, TermsTable, products_in
from exdate.adapters.hkex.circulars.text import Span, Text
from exdate.domain.actions.drafts import DraftContract, DraftLeg, Stated
from exdate.domain.market.series import Product

_SIZE = r"(?:合約(?:乘數|股數|張數)|(?i:(?:contract )?(?:multiplier|(?<!lot )size)))"
_SHARES = r" ?(?:股|(?i:shares))"
_STANDARD = r"(?:標準的?(?:合約)?(?:交易代碼)?|(?i:standard (?:contract )?(?:(?:trading )?(?:symbol|code) )?))"
_TIER = r"(?:類別|級別|tier |category )([123])\b|第([一二三123])[類級]"
_LIMIT_CHANGES = (
    rf"(?:持倉限額|position limit)\D{{0,120}}?({values.NUMBER}) ?(?:張(?:合約)?|(?:open )?contracts)?"
    rf"(?: ?to |[^\d,]{{0,3}}[至為])({values.NUMBER}) ?(?:張|(?:open )?contracts)"
)


def standard_code(text: Text, table: TermsTable) -> Stated:
    found = text.find(rf"{_STANDARD}({CODE})", table.section, ignore_case=False)
    said: Found = [(each[1], each.span()) for each in found if each[1] in table.codes or not table.codes]
    if not said and len(table.codes) == 1:
        return text.stated(table.codes[0], table.codes_row)
    return text.agreed(said) or Stated(None, "", "the circular does not say which code is the standard one")


def size_of(text: Text, table: TermsTable, code: str, changes: bool) -> Stated:
    """Before the action. Where the action `changes` it, the summary of the contracts shows the new size."""
    figure = f"(?P<size>{values.NUMBER})"
    alone = len(table.codes) == 1
    phrases = [
        (rf"(?P<code>{CODE}) ?\((?:{_SIZE}(?:[ :為]| of | is )*)?{figure}{_SHARES}\)", table.section),
        (
            rf"{_SIZE}(?:[ :]|\((?:股數|shares)\))*{figure}{_SHARES}",
            Span(table.span.start, table.rows[0].start) if alone else Span(0, 0),
        ),
    ]
    if changes:
        phrases.append(
            (rf"{_SIZE}(?:[a-z ]{{1,50}}from |將?由){figure}(?:{_SHARES})?(?: to |更?改|調整|[增減])", table.section)
        )
    else:
        phrases.append(
            (
                rf"{_STANDARD}(?P<code>{CODE})"
                rf"(?: ?[^\d。.,]{{0,40}}?[^\d。., A-Z])? ?{figure}(?![年月]| [A-Z][a-z]+ \d{{4}})"
                r"(?= ?(?:由|除|股|[Ss]hares|[Ff]rom|[Ee]x|[Oo]n|[Tt]he|\d|$))",
                table.section,
            )
        )
        stays = rf"(?: is| remains(?: at)?|:|仍?為) ?{figure}{_SHARES}"
        phrases.append((rf"(?:標準的?|(?i:standard )){_SIZE}{stays}", table.section if alone else Span(0, 0)))
        phrases.append(
            (rf"(?<!djusted )(?<!new )(?i:contract )(?:multiplier|size) of (?P<code>{CODE}){stays}", table.section)
        )
    said: Found = [
        (values.number(each["size"]), each.span())
        for words, span in phrases
        for each in text.find(words, span, ignore_case=False)
        if each.groupdict().get("code", code) == code
    ]
    # The formula for the new size has the old one in it. With several codes, it may be another's.
    formula = [
        (values.number(each[1]), each.span())
        for each in text.find(rf"[×x] ?\(?{figure}{_SHARES}\)? ?/ ?A[CE]P", table.section)
    ]
    if len(table.codes) <= 1 and (not said or len({size for size, _ in formula}) == 1):
        said += formula
    return text.agreed(said) or Stated(None, "", "the circular does not give the size")


def fee_tiers(text: Text, table: TermsTable, codes: Sequence[str]) -> dict[str, Stated]:
    said: dict[str, Found] = {}
    for sentence in text.sentences(table.section):
        fee, tiers = text.first(r"費用|交易費|\b(?:fee|tariff)s?\b", sentence), list(text.find(_TIER, sentence))
        lists = list(text.find(LIST, Span(sentence.start, tiers[0].start()), ignore_case=False)) if tiers else []
        named = codes_in(lists[-1][0]) if lists else []
        in_order = len(named) == len(tiers) and (len(tiers) == 1 or text.first("分別|respectively", sentence))
        if fee and in_order:
            for code, tier in zip(named, tiers, strict=True):
                figure = "123一二三".index(tier[1] or tier[2]) % 3 + 1
                said.setdefault(code, []).append((figure, (lists[-1].start(), tiers[-1].end())))
    agreed = {code: text.agreed(found) for code, found in said.items() if code in codes}
    return {code: stated for code, stated in agreed.items() if stated}


def position_limit(text: Text, table: TermsTable, code: str, product: Product | None, alone: bool) -> Stated | None:
    said: Found = []
    for sentence in text.sentences(table.section):
        ours = code in codes_in(text.flat[sentence.start : sentence.end]) or alone
        if ours and (products_in(text, sentence) or table.products) == [product]:
            limits = text.find(
                rf"(?:持倉限額|position limit)(?:\D|(?<=[A-Z])\d|(?<=[A-Z]\d)\d|(?<=any )1){{0,120}}?"
                rf"({values.NUMBER}) ?(?:張|(?:open )?contracts)",
                sentence,
            )
            said += ((values.number(each[1]), each.span()) for each in limits)
            for change in text.find(_LIMIT_CHANGES, sentence):
                said += ((values.number(figure), change.span()) for figure in change.groups())
    return text.agreed(said)


def contracts_of(
    text: Text, table: TermsTable, legs: Sequence[DraftLeg], changes_size: bool, alone: bool
) -> Iterator[DraftContract]:
    """One for each code that the action moves. The codes that it fills need none."""
    standard = standard_code(text, table)
    for leg in legs:
        if not (code := leg.code("from")):
            continue
        terms = {"underlying": table.underlying}
        if code == standard.value:
            terms["size"] = size_of(text, table, code, changes_size)
            if limit := position_limit(text, table, code, leg.product, alone):
                terms["position_limit"] = limit
        else:
            terms["standard_code"] = standard
            # A code that was adjusted before has one size only if the summary gives one for its temporary code.
            sizes = text.find(rf"{leg.code('via')} ({values.NUMBER}) {CODE}", table.section, ignore_case=False)
            if size := text.agreed([(values.number(each[1]), each.span()) for each in sizes]):
                terms["size"] = size
        if tier := fee_tiers(text, table, [code]).get(code):
            terms["fee_tier"] = tier
        yield DraftContract(code, leg.product, terms)
