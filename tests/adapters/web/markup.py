"""Reads a page as its reader would."""

import re
from html import unescape


def words(html):
    return " ".join(unescape(re.sub(r"<[^>]*>", "", html)).split())


def section(answer, name):
    return re.search(rf'(?s)<section id="{name}".*?</section>', answer.raise_for_status().text)[0]


def rows(answer, name, *labels, part="tbody"):
    """Those columns of a table, a row a tuple."""
    body = re.search(rf"(?s)<{part}>.*</{part}>", section(answer, name))
    lines = re.findall(r"(?s)<tr.*?</tr>", body[0]) if body else []
    cells = (dict(re.findall(r'(?s)<td data-label="([^"]*)"[^>]*>(.*?)</td>', line)) for line in lines)
    return [tuple(words(each[label]) for label in labels) for each in cells]


def total(answer, name, label):
    return next((each for (each,) in rows(answer, name, label, part="tfoot")), None)


def href(html, text):
    return unescape(re.search(rf'href="([^"#]*)[^>]*>{re.escape(text)}', html)[1])
