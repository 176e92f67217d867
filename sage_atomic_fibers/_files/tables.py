"""Rows of numbers: 4ti2 matrices, CSV, and plain text."""

from __future__ import annotations

import csv
import itertools
import re

from .._linear.points import Point
from .text import Contents, Line, Malformed, looks_numeric, parse_integer, rectangle, shown

_FOUR_TI_TWO = (".mat", ".lat", ".rhs", ".sign", ".rel")
_LARGEST_EMPTY = 10_000  # rows or columns that a size line may claim with no entries to show
_ADVICE = "say which with --size-line or --no-size-line (size_line= in Python)"

Rows = list[tuple[int, Point]]


def read_table(lines: list[Line], suffix: str, size_line: bool | None) -> Contents:
    """Return the matrix in these lines, which may follow a title or a header."""
    words = [words_of(line) for line in lines]
    start = next((i for i, row in enumerate(words) if not _is_prose(row)), None)
    if start is None:
        where = lines[0].number if lines else None
        raise Malformed(where, "it holds no matrix" if lines else "it is empty")
    rows = [
        (line.number, tuple(parse_integer(word, line.number) for word in row))
        for line, row in zip(lines[start:], words[start:])
    ]
    if size_line is None:
        is_csv = suffix in (".csv", ".tsv") or re.search(r"\d\"?\s*[,;]", lines[start].text)
        size_line = _has_size_line(rows, suffix in _FOUR_TI_TWO, bool(is_csv))
    if size_line:
        return _sized(rows)
    contents = rectangle(rows)
    check_titles(lines[:start], contents.width)
    first = lines[start]
    cells = first.text.count(first.text[-1]) + 1 if first.text[-1] in ",;" else 0
    if start > 0 and len(words[start - 1]) == cells > contents.width:
        raise Malformed(first.number, "an entry is missing under the last name of the header")
    return contents


def words_of(line: Line) -> list[str]:
    """Split a line at its semicolons, tabs, commas, bars or spaces."""
    text = line.text.replace('""', "").rstrip(" \t,;|").lstrip("| ")
    if re.search(r"\d[\u00a0\u2009\u202f]\d{3}(?!\d)", text):
        raise Malformed(line.number, "a special space may group digits or separate entries here")
    marks = [mark for mark in ";\t,|" if mark in text]
    if "\t" in marks and (marks == ["\t"] or ",\t" in text):
        marks.remove("\t")
    if not marks:
        return [word.strip("\"'") for word in text.split()]
    try:
        cells = next(csv.reader([text], delimiter=marks[0], skipinitialspace=True))
    except csv.Error as error:
        raise Malformed(line.number, str(error)) from None
    words = [cell.strip().strip("\"'").strip() for cell in cells]
    grouped = {",": r"0\d\d", ";": r"[+-]?[1-9]\d{0,2}[.,]\d{3}"}.get(marks[0], r"[+-]?\d+,\d{3}")
    for word in words:
        if re.fullmatch(grouped, word):
            raise Malformed(line.number, f"{shown(word)} may be part of a number in thousands")
    return [re.sub(r"^([+-]?\d+),(0+)$", r"\1.\2", word) for word in words]


def _is_prose(words: list[str]) -> bool:
    numbers = sum(map(looks_numeric, words))
    has_word = any(re.search(r"[^\W\d_]{3}", word) for word in words if not looks_numeric(word))
    return numbers == 0 or (has_word and 2 * numbers <= len(words))


def check_titles(lines: list[Line], width: int) -> None:
    """Raise if a line before the matrix could be a row with a mistake in it."""
    for line in lines:
        words = words_of(line)
        numbers = sum(map(looks_numeric, words))
        if not _is_prose(words) or (numbers > 0 and len(words) == width and 2 * numbers >= width):
            raise Malformed(
                line.number, "this may be a title or a faulty row; begin a title with #"
            )
        if len(words) == width and not words[0]:
            raise Malformed(line.number, "the first column has no name, so it may number the rows")


def _has_size_line(rows: Rows, is_4ti2: bool, is_csv: bool) -> bool:
    """Decide from the file's name and shape, or raise if both readings are possible."""
    line, first = rows[0]
    if len(first) < 2 or min(first[:2]) < 0:
        return False
    height, width = first[:2]
    fits = sum(len(row) for _, row in rows) - 2 == height * width
    if len(first) > 2:
        is_doubtful = is_4ti2 and fits and len(rows) == 1
    elif is_4ti2 or any(len(row) != 2 for _, row in rows):
        return True
    else:
        is_doubtful = not is_csv and (fits or (width == 2 and len(rows) > 1))
    if is_doubtful:
        raise Malformed(
            line, f'"{height} {width}" may be the size of the matrix or its first row; {_ADVICE}'
        )
    return False


def _sized(rows: Rows) -> Contents:
    """Read rows after a size line. As in 4ti2, a row may take several lines, or a line rows."""
    line, first = rows[0]
    if len(first) < 2 or min(first[:2]) < 0:
        raise Malformed(line, "a size line has the numbers of rows and of columns")
    height, width = first[:2]
    body = [(number, row) for number, row in [(line, first[2:]), *rows[1:]] if row]
    entries = [entry for _, row in body for entry in row]
    claim = f"the size line says {shown(f'{height} x {width}')[1:-1]}"
    if not entries and max(height, width) > _LARGEST_EMPTY:
        raise Malformed(line, f"{claim}, but no entries follow")
    ends = list(itertools.accumulate(len(row) for _, row in body))
    is_wrapped = width > 0 and sum(end % width == 0 for end in ends) in (len(ends), height)
    if len(entries) != height * width or not (is_wrapped or not entries):
        for number, row in body:
            if len(row) != width:
                raise Malformed(number, f"{len(row)} entries here, but in line {line} {claim}")
        raise Malformed(line, f"{claim}, but {len(body)} rows follow")
    if height != width and height > 1 < width and [len(row) for _, row in body] == [height] * width:
        raise Malformed(line, f"{claim}, but {width} rows of {height} entries follow")
    return Contents([tuple(entries[i * width : (i + 1) * width]) for i in range(height)], width)
