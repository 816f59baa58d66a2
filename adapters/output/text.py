"""Prose that fits the terminal."""

import shutil
import textwrap

WIDEST_PROSE = 100


def terminal_width() -> int:
    return shutil.get_terminal_size((80, 24)).columns


def wrap(text: str, width: int, indent: str = "", hanging: str = "") -> list[str]:
    """Never inside a word, so that a figure, a date or a file's name stays whole."""
    wrapper = textwrap.TextWrapper(width, indent, indent + hanging, break_long_words=False, break_on_hyphens=False)
    return wrapper.wrap(text) or [""]


def wrapped(text: str, indent: str = "", hanging: str = "  ") -> str:
    return "\n".join(wrap(text, min(terminal_width(), WIDEST_PROSE), indent, hanging))
