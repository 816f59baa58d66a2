"""Numbers written in Chinese or English words."""

import re

_DIGITS = {
    character: value
    for value, characters in enumerate(
        ("零〇○Ｏ", "一壹", "二两贰貳", "三叁參", "四肆", "五伍", "六陆", "七柒", "八捌", "九玖")
    )
    for character in characters
}
_UNITS = {"十": 10, "拾": 10, "百": 100, "佰": 100, "千": 1000, "仟": 1000}
_NUMERALS = "".join((*_DIGITS, *_UNITS, "万廿卅"))

# Names are full of numerals (九龍倉, 三一股份), so one counts only beside a word that counts or measures.
_COUNTED = r"[年月日张]|股(?![份票息东价权])|港[元仙币]|元(?!股份)|[角仙]|份(?:红利)?认股"
_NUMBER = rf"[{_NUMERALS}]+(?:点[{''.join(_DIGITS)}]+)?"
CHINESE = re.compile(
    rf"(?<![{_NUMERALS}点之又第\d])"
    rf"(?:{_NUMBER}(?={_COUNTED}|[送供拆合][{_NUMERALS}])"
    rf"|(?:(?<=类别)|(?<=比[例率])|(?<=比[例率][:为])|(?<=[{_NUMERALS}][送供拆合])){_NUMBER})"
)

_ONES = "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen"
_WORDS = {word: value for value, word in enumerate(f"{_ONES} seventeen eighteen nineteen".split())}
_WORDS |= {
    word: 10 * n
    for n, word in enumerate(["twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"], 2)
}
_WORD = "|".join((*_WORDS, "hundred", "thousand"))
ENGLISH = re.compile(
    rf"(?i)\b((?:{_WORD})(?:(?:[- ]|(?<=dred) and |(?<=sand) and )(?:{_WORD}))*)\b(?!-off|-time)(?: \(([\d,]+)\))?"
)
_NAME_GOES_ON = re.compile(r" (?!Bonus|New|Rights|Offer|Existing|Ordinary|Share|Subdivided|Consolidated)[A-Z][a-z]")


def chinese(found: re.Match[str]) -> str:
    """In figures, or as it stands where it is not a plain number."""
    whole, _, fraction = found[0].replace("廿", "二十").replace("卅", "三十").partition("点")
    if all(character in _DIGITS for character in whole):  # a year is spelt digit by digit
        is_year = len(whole) == 4 and found.string.startswith("年", found.end())
        figures = "".join(str(_DIGITS[character]) for character in whole) if len(whole) == 1 or is_year else None
    elif re.search(f"[百佰千仟万][{''.join(_DIGITS)}]$", whole) or whole[0] == "万":  # 一千五 is 1,500 or 1,005
        figures = None
    else:
        high, _, low = whole.rpartition("万")
        figures = str(_below_ten_thousand(high) * 10_000 + _below_ten_thousand(low)) if "万" not in high else None
    if figures is None:
        return found[0]
    return figures + ("." + "".join(str(_DIGITS[character]) for character in fraction) if fraction else "")


def _below_ten_thousand(numerals: str) -> int:
    total = digit = 0
    for character in numerals:
        if character in _UNITS:
            total, digit = total + (digit or 1) * _UNITS[character], 0
        else:
            digit = _DIGITS[character]
    return total + digit


def english(found: re.Match[str]) -> str:
    """A figure in brackets after the words, as in "ten (10)", is dropped only if it agrees. Nine Dragons is a name."""
    if found[1].istitle() and found[1] != "One" and not found[2] and _NAME_GOES_ON.match(found.string, found.end()):
        return found[0]
    total = part = 0
    for word in re.findall(r"[a-z]+", found[1].lower()):
        if word == "hundred":
            part = (part or 1) * 100
        elif word == "thousand":
            total, part = total + (part or 1) * 1000, 0
        else:
            part += _WORDS.get(word, 0)
    number = str(total + part)
    return number if found[2] is None or found[2].replace(",", "") == number else f"{number} ({found[2]})"
