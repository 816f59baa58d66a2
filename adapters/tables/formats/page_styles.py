"""How a web page shows an element: hidden, struck through or raised."""

import re
from enum import IntFlag

Attributes = list[tuple[str, str | None]]

_HIDDEN = re.compile(r"(?i)display\s*:\s*none|visibility\s*:\s*(hidden|collapse)")
_CLASS = re.compile(r"\s*([a-zA-Z]*)\.([\w-]+)\s*")
_COMMENT = re.compile(r"/\*[^*]*\*/|<!--|-->")


class Look(IntFlag):
    HIDDEN = 1
    STRUCK = 2
    RAISED = 4


PLAIN = Look(0)
_OF_TAGS = dict.fromkeys(("s", "strike", "del"), Look.STRUCK) | {"sup": Look.RAISED}


class Styles:
    """Of a style sheet, only the rules that name one class and hold everywhere."""

    def __init__(self) -> None:
        self._classes: dict[tuple[str, str], Look] = {}  # by tag, which may be blank, and class

    def learn(self, sheet: str) -> None:
        depth, selectors = 0, ""
        pieces = re.split(r"([{}])", _COMMENT.sub("", sheet))
        for text, brace in zip(pieces[::2], pieces[1::2], strict=False):
            if brace == "{" and not depth:
                selectors = text
            elif brace == "}" and depth == 1 and (look := _look_of(text)):
                for found in filter(None, map(_CLASS.fullmatch, selectors.split(","))):
                    key = found[1].lower(), found[2]
                    self._classes[key] = self._classes.get(key, PLAIN) | look
            depth = depth + 1 if brace == "{" else max(depth - 1, 0)

    def of(self, tag: str, attributes: Attributes) -> Look:
        look = _OF_TAGS.get(tag, PLAIN)
        for name, value in attributes:
            if name == "hidden":
                look |= Look.HIDDEN
            elif name == "style" and value and (styled := _look_of(value)):
                look |= styled
            elif name == "class" and value and self._classes:
                for each in value.split():
                    look |= self._classes.get(("", each), PLAIN) | self._classes.get((tag, each), PLAIN)
        return look


def _look_of(style: str) -> Look:
    look = Look.HIDDEN if _HIDDEN.search(style) else PLAIN
    return look | Look.STRUCK if "line-through" in style.lower() else look
