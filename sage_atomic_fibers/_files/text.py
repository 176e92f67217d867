"""From bytes to lines, and from words to integers."""

from __future__ import annotations

import codecs
import re
from typing import NamedTuple

from .._linear.points import Point

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_PLAIN = str.maketrans(
    {
        **dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212\ufe63\uff0d", "-"),
        **dict.fromkeys("\ufeff\u200b\u200e\u200f\x1a"),
    }
)
_COMMENT = re.compile(
    r"(?:^|(?<=[\s,;\])}]))(?:#(?![A-Z/]+[!?0]|N/A)|%|//|--(?![\d.])).*|(?<=\d)#.*"
)
_HAS_CONTENT = re.compile(r'(?!```)[\s,;"]*[^\s,;"]')
_NUMBER = re.compile(r"([+-]?)([0-9]+)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]{1,3}))?")
_MOST_DIGITS = 4000  # Python refuses to convert much more


class Malformed(ValueError):
    """What is wrong with a file, and in which line."""

    def __init__(self, line: int | None, cause: str) -> None:
        super().__init__(cause)
        self.line = line


class Line(NamedTuple):
    """A line that is not blank, without its comment."""

    number: int
    text: str


class Contents(NamedTuple):
    """A matrix, and the other arguments of ``Fibers`` that its file gives."""

    rows: list[Point]
    width: int
    arguments: dict[str, object] = {}  # noqa: RUF012 (never changed)


def decoded(data: bytes) -> str:
    """Return the text, with plain line ends and minus signs."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in data[:4]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding is not None:
            raise Malformed(None, f"it begins as {encoding.upper()} text, but is not") from None
        # Only titles and comments depend on which code page it really is.
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise Malformed(None, "it is not a text file")
    return re.sub("\r*\n|[\r\x85\u2028\u2029]", "\n", text).translate(_PLAIN)


def lines_of(text: str) -> list[Line]:
    """Return the lines that hold more than separators, comments and code fences."""
    lines = (Line(i + 1, _COMMENT.sub("", line).strip()) for i, line in enumerate(text.split("\n")))
    return [line for line in lines if _HAS_CONTENT.match(line.text) or line.text == ","]


def looks_numeric(word: str) -> bool:
    """Whether a word is meant as a number, even if it is not an integer."""
    return re.match(r"(?i)[-+.(\s]*(\d|(nan|inf|infinity|na|n/a)$)|#", word) is not None


def shown(word: str) -> str:
    """Return a word as an error message quotes it."""
    printable = "".join(c if c.isprintable() else " " for c in word[:30])
    return f'"{printable}{"..." if len(word) > 30 else ""}"'


def parse_integer(word: str, line: int | None) -> int:
    """Return the integer that a word such as ``2``, ``2.0`` or ``2e3`` stands for."""
    match = _NUMBER.fullmatch(word)
    if match is None:
        raise Malformed(line, f"{shown(word)} is not an integer" if word else "an entry is missing")
    if len(word) > _MOST_DIGITS:
        raise Malformed(line, f"{shown(word)} has more than {_MOST_DIGITS} digits")
    sign, whole, fraction, exponent = match.groups(default="")
    shift = int(exponent or 0) - len(fraction)
    if shift > 0 and len(fraction) > 3 and fraction.strip("0"):
        raise Malformed(line, f"{shown(word)} has lost digits: write the integer in full")
    value, rest = divmod(int(sign + whole + fraction) * 10 ** max(shift, 0), 10 ** max(-shift, 0))
    if rest:
        raise Malformed(line, f"{shown(word)} is not an integer")
    return value


def rectangle(rows: list[tuple[int, Point]]) -> Contents:
    """Return rows, given with their line numbers, as a matrix."""
    for line, row in rows:
        if len(row) != len(rows[0][1]):
            raise Malformed(
                line,
                f"the matrix is ragged: this row has {len(row)} entries, "
                f"but the first has {len(rows[0][1])}",
            )
    return Contents([row for _, row in rows], len(rows[0][1]) if rows else 0)
