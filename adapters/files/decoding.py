"""Text in any of the encodings that Hong Kong's back offices use, as UTF-8."""

import codecs
import re
from collections.abc import Iterator, Set
from contextlib import suppress

from exdate.adapters.files.findings import Findings, quoted
from exdate.adapters.files.limits import MB
from exdate.adapters.tables.mapping import Mapping
from exdate.adapters.tables.vocabulary import word
from exdate.domain.problems import Place, Refused

LEGACY = ("big5hkscs", "gb18030")

_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
HEAD_BYTES = 4096
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")
_WEB_PAGE = re.compile(r"(?is)\s*(?=<[!?a-z]).*?(?<=<)(!doctype html|html|head|body|table|meta|style|div)\b")
_DECLARED = {
    **dict.fromkeys(("big5", "big5-hkscs"), "big5hkscs"),
    **dict.fromkeys(("gb2312", "gbk", "gb18030"), "gb18030"),
    **dict.fromkeys(("windows-1252", "iso-8859-1"), "cp1252"),
}
_ADVICE = 'save it as UTF-8, or give its encoding in a mapping file, such as encoding = "big5hkscs"'


def _marked(data: bytes) -> str | None:
    """The encoding that the first bytes show. UTF-16 without a mark shows in the zero halves of its ASCII."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    head = data[:HEAD_BYTES]
    for zeros, letters, encoding in ((head[1::2], head[::2], "utf-16-le"), (head[::2], head[1::2], "utf-16-be")):
        if zeros.count(0) > len(head) / 4 and letters.count(0) <= len(head) / 50:
            return encoding
    return None


def is_text(data: bytes) -> bool:
    head = data[:HEAD_BYTES]
    controls = len(re.findall(rb"[\x00-\x08\x0e-\x19]", head))
    return bool(_marked(data)) or (controls <= len(head) / 100 + 1 and not head.startswith(b"%PDF"))


def is_web_page(data: bytes) -> bool:
    head = data[:HEAD_BYTES].decode(_marked(data) or "ascii", errors="ignore")
    # A spreadsheet's own XML has tables too, but no such cells.
    return bool(_WEB_PAGE.match(head)) and "<Workbook" not in head


def declared_encoding(page: bytes) -> str | None:
    found = re.search(rb"(?i)<meta[^<>]{0,200}charset=[\"']?([a-z0-9_-]+)", page[:HEAD_BYTES])
    return _DECLARED.get(found[1].decode().lower()) if found else None


def as_utf8(file: str, data: bytes, mapping: Mapping, findings: Findings) -> bytes:
    """With no byte-order mark, and with a line feed in each line end."""
    encoding = _marked(data) or _unmarked(file, data, mapping, findings)
    if encoding != "utf-8":
        try:
            data = b"".join(piece.encode() for piece in _decoded(data, encoding))
        except UnicodeError:
            raise _undecodable(file, data, encoding) from None
    if data.endswith(b"\x1a"):  # the end mark of DOS
        data = data[:-1]
    return data if b"\n" in data else data.replace(b"\r", b"\n")


def _decoded(data: bytes, encoding: str) -> Iterator[str]:
    return codecs.iterdecode((data[start : start + MB] for start in range(0, len(data), MB)), encoding)


def _sample(data: bytes, encoding: str) -> list[str] | None:
    """The first runs of text beyond ASCII, each with the character before it. None if the encoding does not fit."""
    runs: list[str] = []
    try:
        for piece in _decoded(data, encoding):
            if len(runs) < 1000 and not piece.isascii():
                runs += re.findall(r"(?s).[^\x00-\x7f]{1,100}", " " + piece)[:1000]
    except UnicodeError:
        return None
    return runs


def _unmarked(file: str, data: bytes, mapping: Mapping, findings: Findings) -> str:
    if data.isascii():
        return "utf-8"
    # A folder may hold UTF-8 files beside the one that the mapping is for.
    runs = _sample(data, "utf-8")
    if runs is not None and (not mapping.encoding or _everyday_share(runs) > 0.5):
        return "utf-8"
    if mapping.encoding:
        return codecs.lookup(mapping.encoding).name.replace("utf-8", "utf-8-sig")
    foreign = "".join(_NOT_ASCII.findall(data[:MB].decode(errors="replace")))
    if foreign.count("\ufffd") < len(foreign) / 4:
        raise _undecodable(file, data, "utf-8")
    samples = {encoding: runs for encoding in LEGACY if (runs := _sample(data, encoding))}
    if encoding := _by_words(samples, mapping.known_words):
        return encoding
    if encoding := _by_characters(samples):
        findings.note(Place(file), f"read as {encoding}, in which its text begins {quoted(samples[encoding][0][1:])}")
        return encoding
    first = re.search(rb"[\x80-\xff]", data)
    place = Place(file, data.count(b"\n", 0, first.start() if first else 0) + 1)
    cause = "and its text does not tell Big5 from GB18030 or another encoding" if samples else "Big5 or GB18030"
    raise Refused.because("ambiguous_encoding", f"the file is not UTF-8, {cause}; {_ADVICE}", place)


def _by_words(samples: dict[str, list[str]], known_words: Set[str]) -> str | None:
    """Headers, and values such as 買, come out as words in one encoding only."""
    fitting = [encoding for encoding, runs in samples.items() if any(word(run[1:]) in known_words for run in runs)]
    return fitting[0] if len(fitting) == 1 else None


def _by_characters(samples: dict[str, list[str]]) -> str | None:
    """Names are written in everyday characters. The wrong encoding turns them into rare ones."""
    shares = sorted(((_everyday_share(runs), encoding) for encoding, runs in samples.items()), reverse=True)
    (best, encoding), (second, _) = [*shares, (0.0, ""), (0.0, "")][:2]
    return encoding if best >= 0.75 and best - second >= 0.25 else None


def _everyday_share(runs: list[str]) -> float:
    # A Western name's accent and the letter after it may make one Chinese character, in the middle of a word.
    everyday = sum(_is_everyday(character) for run in runs if not run[0].islower() for character in run[1:])
    return everyday / max(sum(len(run) - 1 for run in runs), 1)


def _is_everyday(character: str) -> bool:
    """In the first level of Big5 or of GB 2312, or a full-width form."""
    for encoding, first, last in (("big5", b"\xa4\x40", b"\xc6\x7e"), ("gb2312", b"\xb0\xa1", b"\xd7\xf9")):
        with suppress(UnicodeError):
            if first <= character.encode(encoding) <= last:
                return True
    return "\uff01" <= character <= "\uff5e" or character in "\u3000、。"


def _undecodable(file: str, data: bytes, encoding: str) -> Refused:
    decoder, line = codecs.getincrementaldecoder(encoding)("replace"), 1
    with suppress(UnicodeError):
        for start in range(0, len(data), MB):
            good, bad, _ = decoder.decode(data[start : start + MB]).partition("\ufffd")
            line += good.count("\n")
            if bad:
                break
    cause = f"the file is in {encoding.removesuffix('-sig')}, but this line is not; export the file again as UTF-8"
    return Refused.because("bad_encoding", cause, Place(file, line))
