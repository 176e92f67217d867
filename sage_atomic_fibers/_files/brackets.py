"""Bracket lists, as Sage, Python, NumPy, PARI and Macaulay2 read or print them.

Nothing is evaluated, and whatever is not understood is refused: it might change the matrix.
"""

from __future__ import annotations

import re

from .._linear.points import Point
from .tables import check_titles
from .text import Contents, Line, Malformed, parse_integer, rectangle, shown

_START = re.compile(
    r"""(?:sage:\s*|>>>\s*|i\d+\s*:\s*)?
        (?:\w+\s*:?=\s*)?
        (?:(?:(?:np|numpy)\.)?(?:[Mm]atrix|array|Mat)\s*
           (?:(?P<call>\()\s*(?:(?:ZZ|QQ)\s*,\s*)?
              (?:(?P<height>[0-9]{1,9})\s*,\s*(?:(?P<width>[0-9]{1,9})\s*,\s*)?)?
           )?
        )?
        (?=[\[{(]\s*(?:[-+\d\[\]{}()"]|$))""",
    re.VERBOSE,
)
_END_OF_CALL = re.compile(r"(?:,\s*dtype\s*=\s*[\w.'\"]+\s*)?,?\s*\)[\s;]*$")
_TOKEN = re.compile(r"[\[\]{}(),;\n]|[^\[\]{}(),;\s]+")
_CLOSING = {"[": "]", "{": "}", "(": ")"}


def read_brackets(lines: list[Line]) -> Contents | None:
    """Return the matrix, or ``None`` if no line begins a bracket list."""
    for i, line in enumerate(lines):
        if _START.match(line.text) or re.search(
            r"(?:[Mm]atrix|array)\s*\((?:ZZ,|QQ,)?$", line.text
        ):
            contents = _expression(lines[i:])
            check_titles(lines[:i], contents.width)
            return contents
    return None


def _expression(lines: list[Line]) -> Contents:
    start = _START.match(text := "\n".join(line.text for line in lines))
    if start is None:
        raise Malformed(lines[0].number, "a list of rows must follow")
    body = text[start.end() :].rstrip("; \n")
    if start["call"]:
        end = _END_OF_CALL.search(body, max(len(body) - 80, 0))
        if end is None:
            raise Malformed(lines[-1].number, 'the matrix must end with its ")"')
        body = body[: end.start()]
    contents = rectangle(_Parser(lines[start[0].count("\n") :]).rows(body))
    if start["height"] is None:
        return contents
    entries = [entry for row in contents.rows for entry in row]
    height = int(start["height"])
    width = int(start["width"] or len(entries) // max(height, 1))
    if not entries or height * width != len(entries) or len(contents.rows) not in (1, height):
        raise Malformed(lines[0].number, f"the entries do not fill a {height} x {width} matrix")
    return Contents([tuple(entries[i * width : (i + 1) * width]) for i in range(height)], width)


class _Parser:
    """Lists of depth one or two. A row ends with its bracket; at depth one also with a
    semicolon or, if it has no commas, with its line.
    """

    def __init__(self, lines: list[Line]) -> None:
        self._numbers = iter([line.number for line in lines])
        self._line = self._row_line = next(self._numbers)
        self._rows: list[tuple[int, Point]] = []
        self._row: list[int] = []
        self._commas = 0
        self._open: list[str] = []
        self._depth: int | None = None  # at which the entries stand
        self._previous = ""

    def rows(self, text: str) -> list[tuple[int, Point]]:
        for token in _TOKEN.findall(text):
            if token == "\n":
                self._line = next(self._numbers)
                continue
            self._take(token)
            self._previous = token
        if self._open:
            raise Malformed(self._line, f'a "{self._open[-1]}" is missing')
        return self._rows

    def _take(self, token: str) -> None:
        depth = len(self._open)
        if token in _CLOSING:
            self._require(depth < (self._depth or 2) and (depth > 0 or self._depth != 2), token)
            self._open.append(_CLOSING[token])
        elif token in _CLOSING.values():
            self._require(self._open[-1:] == [token], token)
            self._open.pop()
            if depth == 2 or self._row:
                self._depth = depth
                self._end_row()
        elif token == ",":
            self._require(self._previous not in ",;[{(", token)
            self._commas += bool(self._row)
        elif token == ";":
            self._require(depth == 1 and bool(self._row), token)
            self._end_row()
        else:
            self._require(depth > 0 and self._depth in (None, depth), token)
            self._depth = depth
            if self._commas not in (0, len(self._row)):
                raise Malformed(self._line, f"a comma is missing near {shown(token)}")
            if self._row and depth == 1 and not self._commas and self._row_line != self._line:
                self._end_row()
            self._row_line = self._line
            self._row.append(parse_integer(token.strip("\"'"), self._line))

    def _end_row(self) -> None:
        self._rows.append((self._line, tuple(self._row)))
        self._row, self._commas = [], 0

    def _require(self, condition: bool, token: str) -> None:
        if not condition:
            raise Malformed(self._line, f"{shown(token)} is not expected in a list of rows")
