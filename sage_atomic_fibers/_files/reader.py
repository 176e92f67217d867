"""Open a file, recognise its format, and name it in every error."""

from __future__ import annotations

import contextlib
import json
import os
import re
import sys
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .brackets import read_brackets
from .tables import read_table
from .text import Contents, Malformed, decoded, lines_of, parse_integer, rectangle, shown

_LARGEST_FILE = 2**24  # bytes; far more than any matrix whose atoms can be computed
_REMARKS = {"name", "title", "comment", "description"}


@contextlib.contextmanager
def text_of(path: Any) -> Iterator[str]:
    """Give the text of a file, or of standard input for ``-``, and name the file in errors."""
    if not isinstance(path, (str, os.PathLike)):
        raise TypeError(f"a file name is needed, not {path!r}")
    is_input = path == "-"
    with contextlib.nullcontext(sys.stdin.buffer) if is_input else open(path, "rb") as stream:
        data = stream.read(_LARGEST_FILE + 1)
    try:
        if len(data) > _LARGEST_FILE:
            raise Malformed(None, f"it is larger than {_LARGEST_FILE >> 20} MiB")
        yield decoded(data)
    except Malformed as error:
        place = "" if error.line is None else f", line {error.line}"
        name = "standard input" if is_input else os.fspath(path)
        raise ValueError(f"{name}{place}: {error}") from None


def read_rows(path: Any, size_line: bool | None = None) -> Contents:
    """Return what a file holds."""
    with text_of(path) as text:
        return parse(text, Path(path).suffix.lower(), size_line)


def parse(text: str, suffix: str, size_line: bool | None) -> Contents:
    """Return what a text holds, if it came from a file with this suffix."""
    lines = lines_of(text)
    if re.match(r'\{\s*"[^\W\d]', "".join(line.text for line in lines[:2])):
        # Only whole lines are comments here, since a string may hold any sign.
        return _json_object(re.sub(r"(?m)^[ \t]*(?:#|%|//|```).*", "", text))
    return read_brackets(lines) or read_table(lines, suffix, size_line)


def _json_object(text: str) -> Contents:
    try:
        fields = json.loads(text, parse_int=str, parse_float=str, object_pairs_hook=_distinct)
    except json.JSONDecodeError as error:
        raise Malformed(error.lineno, f"this is not JSON: {error.msg}") from None
    except RecursionError:
        raise Malformed(None, "its lists are nested too deeply") from None
    if fields.get("matrix") is None:
        raise Malformed(None, 'a JSON object needs the key "matrix"')
    for key in sorted(set(fields) - _REMARKS - {"matrix", "order", "lattice", "monoid"}):
        warnings.warn(f"the key {shown(key)} of the JSON object is not used", stacklevel=1)

    def line_of(key: str) -> int:
        return text.count("\n", 0, max(text.find(f'"{key}"'), 0)) + 1

    def rows(key: str) -> Contents:
        value, line = fields[key], line_of(key)
        if not isinstance(value, list) or not all(isinstance(row, list) for row in value):
            raise Malformed(line, f'"{key}" must be a list of rows')
        return rectangle([(line, tuple(integer(x, line) for x in row)) for row in value])

    def integer(value: Any, line: int) -> int:
        return parse_integer(value.strip() if isinstance(value, str) else json.dumps(value), line)

    arguments: dict[str, object] = {
        key: integer(fields[key], line_of(key)) if key == "order" else rows(key).rows
        for key in ("order", "lattice", "monoid")
        if fields.get(key) is not None
    }
    return rows("matrix")._replace(arguments=arguments)


def _distinct(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = {}
    for key, value in pairs:
        if key in fields:
            raise Malformed(None, f"the key {shown(key)} occurs twice")
        fields[key] = value
    return fields
