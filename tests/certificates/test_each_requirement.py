"""Each ``require`` of the checker is needed: without it, some forgery gets through."""

import ast
import json
import sys
from pathlib import Path

import pytest
from forging import is_true, refusal

from sage_atomic_fibers import checker

FORMS, NO_TRADES, EMPTY, ABOVE = ["forms", [1], [-1]], ["trades"], ["empty", 0, 1], ["above"]


def claim(atoms, matrix=((2, 3),), **others):
    head = {"format": checker.FORMAT, "version": 1, "matrix": matrix, "order": len(matrix[0])}
    return {**head, "lattice": None, "monoid": None, "atoms": [[b] for b in atoms], **others}


def ray(atoms, *proof, trades=NO_TRADES, step=1, **others):
    """A proof for one row, given that for the positive right-hand sides."""
    return [claim(atoms, **others), FORMS, trades, ["steps", [step]], *proof, EMPTY]


def closed_by_six(number):
    """From 12 on, a point of (2 3) is above (3, 0) or (0, 2)."""
    return [["closed", number], ["cut", 0, 3], ["cut", 1, 2], ["missed", 0], ABOVE, ABOVE]


def two_three(atoms, *listed, **others):
    """A proof for (2 3) and the multiples of 6."""
    return ray(atoms, ["cut", 0, 2], ["listed", *listed], *closed_by_six(2), step=6, **others)


def replaced(lines, i, line):
    return [*lines[:i], line, *lines[i + 1 :]]


GOOD = two_three([2, 3, 6], 2)
ZERO = [claim([], [[0]]), ["forms"], NO_TRADES, ["steps"]]
ONLY_TWO = [["closed", 0], ["cut", 1, 1], ["cut", 0, 1], ["missed", 0], ABOVE, ABOVE]
MONOID = [FORMS, NO_TRADES, FORMS, NO_TRADES, ["steps", [1]]]
ONLY_ONE = [["closed", 0], ["cut", 0, 1], ["missed", 0], ABOVE]

FALSE_CLAIMS = {
    "a trade has a negative entry": ray(
        [2, 3],
        *(["closed", 1], ["cut", 1, 1], ["cut", 0, 3], ["missed", 0], ABOVE, ABOVE),
        trades=["trades", [3, -2, 0, 0]],
        step=6,
    ),
    "a trade changes Az": ray([2], *ONLY_TWO, trades=["trades", [0, 1, 0, 0]]),
    "a trade does not lead to an earlier": ray([2], *ONLY_TWO, trades=["trades", [0, 1, 1, 1]]),
    "does not part the box from the region": ray([2, 3], ["empty", 0, 0]),
    "the steps do not generate enough": [claim([2, 3]), FORMS, NO_TRADES, ["steps"]],
    "0 is listed": ray([0], ["closed", 0], ABOVE, matrix=[[2]]),
    "is listed twice": two_three([2, 3, 6, 6], 2),
    "but not allowed": ray([1], *ONLY_ONE, matrix=[[1]], lattice=[[2]], step=2),
    "does not cover the point": ray([2, 3], ["closed", 0], ABOVE),
    "which is not allowed": [
        claim([2], [[1]], monoid=[[2], [3]]),
        *(*MONOID, ["cut", 0, 2], ["listed"]),
        *(["closed", 0], ["cut", 0, 2], ["missed", 0], ABOVE, ABOVE, EMPTY),
    ],
    "no summand of": ray([2, 3, 12], ["cut", 0, 4], ["listed", 0, 2, 0], step=6)[:-1]
    + [["closed", 2], ["cut", 0, 6], ["cut", 1, 4], ["missed", 0], ABOVE, ABOVE, EMPTY],
    "is a summand of": two_three([2, 3, 6, 4], 2),
}

BROKEN_PROOFS = {
    "integers are expected": replaced(GOOD, 1, ["forms", [1.0], [-1]]),
    "numbers are expected": replaced(GOOD, 1, ["forms", [1, 7], [-1]]),
    "rows are expected": replaced(ZERO, 0, {**ZERO[0], "atoms": {}}),
    "names nothing": two_three([2, 3, 6], -1),
    "a name is repeated": replaced(GOOD, 0, '{"atoms": [[7]], ' + json.dumps(GOOD[0])[1:]),
    "is expected": replaced(GOOD, 2, ["moves"]),
    "the cut misses its box": [*GOOD[:-2], ["cut", 1, 0], ABOVE, ABOVE, EMPTY],
    "this is no certificate": two_three([2, 3, 6], 2, format="atomic-fibers"),
    "reads version 1 only": two_three([2, 3, 6], 2, version=2),
    "must name exactly": two_three([2, 3, 6], 2, convex=True),
    "the order must be": two_three([2, 3, 6], 2, order=3),
    "a lattice and a monoid": [claim([], [[0]], lattice=[[1]], monoid=[]), *ZERO[1:3], *ZERO[1:]],
    "goes on after its end": [*GOOD, EMPTY],
    "more summands are named": two_three([2, 3, 6], 2, 2),
}

ONE_COLUMN = [claim([2], [[2]]), FORMS, NO_TRADES, ["steps"]]
LISTS_36 = [*GOOD[:4], ["cut", 0, 7], ["listed", *[2] * 6], *GOOD[6:]]
LISTS_THREE = ray([1], ["cut", 0, 4], ["listed", 0, 0, 0], *ONLY_ONE, matrix=[[1]])

# With a limit lowered, so that the files stay small.
OVERSIZED = {
    "it is too long": ("LONGEST_LINE", 200, replaced(GOOD, 2, '["trades"]'.ljust(199))),
    "rows or columns": ("LONGEST_SIDE", 1, GOOD),
    "the tree is too deep": ("DEEPEST_TREE", 1, GOOD),
    "too large to be listed": ("LONGEST_LIST", 2, LISTS_THREE),
    "table of witnesses is too large": ("LONGEST_LIST", 0, ONE_COLUMN),
    "forms leave a fiber": ("LONGEST_LIST", 6, LISTS_36),
}

# The second half of the check would fail on an empty list of points, with a worse message.
GUARDED_TWICE = {"its fiber is empty": two_three([2, 3, 6, 1], 2)}
CAUSES = [*FALSE_CLAIMS, *BROKEN_PROOFS, *OVERSIZED, *GUARDED_TWICE]


def forgery(cause, monkeypatch):
    if cause not in OVERSIZED:
        return {**FALSE_CLAIMS, **BROKEN_PROOFS, **GUARDED_TWICE}[cause]
    *limit, lines = OVERSIZED[cause]
    monkeypatch.setattr(checker, *limit)
    return lines


def first_failure(path, lines, monkeypatch, removed=None):
    """Check without the ``require`` in one line. Return the line of the one that fails."""
    failures = []

    def require(condition, cause, *details):
        if not condition and sys._getframe(1).f_lineno != removed:
            failures.append(sys._getframe(1).f_lineno)
            raise checker.Refusal(cause.format(*details))

    monkeypatch.setattr(checker, "require", require)
    return refusal(path, lines), *failures


def test_the_originals_are_accepted(tmp_path):
    assert refusal(tmp_path / "proof", GOOD) is refusal(tmp_path / "proof", ZERO) is None


@pytest.mark.parametrize("bound", [2**63, 2**64 + 1, 10**100])
def test_numbers_of_any_size_are_exact(bound, tmp_path):
    cut = ["cut", 0, bound]
    assert refusal(tmp_path / "proof", [*GOOD[:-2], cut, ABOVE, ABOVE, EMPTY]) is None
    lines = replaced(two_three([2, 3, 6, 6 * bound], 2), 2, ["trades", [3, 0, 1, 2]])
    assert f"is a summand of ({6 * bound},)" in refusal(tmp_path / "proof", lines)


@pytest.mark.parametrize("cause", FALSE_CLAIMS)
def test_the_false_claims_are_false(cause):
    assert not is_true(FALSE_CLAIMS[cause][0])


@pytest.mark.parametrize("cause", CAUSES)
def test_only_this_requirement_stops_its_forgery(cause, tmp_path, monkeypatch):
    lines, path = forgery(cause, monkeypatch), tmp_path / "proof"
    said, line = first_failure(path, lines, monkeypatch)
    assert cause in said
    without, *_ = first_failure(path, lines, monkeypatch, removed=line)
    assert "malformed" in without if cause in GUARDED_TWICE else without is None


def test_each_requirement_has_a_forgery(tmp_path):
    nodes = ast.walk(ast.parse(Path(checker.__file__).read_text()))
    calls = [node for node in nodes if isinstance(node, ast.Call)]
    tested = set()
    for cause in CAUSES:
        with pytest.MonkeyPatch.context() as patch:
            tested.add(first_failure(tmp_path / "proof", forgery(cause, patch), patch)[1])
    assert tested == {call.lineno for call in calls if getattr(call.func, "id", "") == "require"}
