"""Check a proof that a list holds exactly the atomic fibers of an integer matrix.

Run ``python3 checker.py FILE``. The exit status is 0 if the claim in the file's first line is
proved, and 1 if not. This file needs nothing but Python 3.9, and computes with integers only. The
page "Certificates" of the manual of sage_atomic_fibers gives the format, and proves the lemmas.

The *fiber* of b is the set of integer points z >= 0 with Az = b. Another fiber g *covers* z if one
of its points is below z. It is a *summand* of b if it covers all points of b, and b - g is allowed.
The list is that of the atoms if

(1) every allowed fiber other than 0 is empty or has a member of the list as a summand, and
(2) no member is 0, or empty, or not allowed, or has another member as a summand.

The file guides the check of (1), and is believed in nothing. The check of (2) needs no guide.
To read from the top down, start with the class ``Checker``.
"""

from __future__ import annotations

import gzip
import io
import json
import os
import sys
import threading
import time
import zlib
from bisect import bisect
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from itertools import accumulate, chain, filterfalse, product
from math import prod
from operator import le, mul
from typing import IO, Any, Optional

__all__ = ["Refusal", "check", "report"]

Vector = tuple[int, ...]
Top = tuple[Optional[int], ...]  # of a box low <= z < high; None is no bound
Echelon = list[tuple[int, Vector]]  # rows, each after the position of its first non-zero entry, > 0

FORMAT, VERSION = "atomic-fibers certificate", 1
ONE = 2**30  # a slope of 1
LONGEST_LINE = 2**25  # bytes
LONGEST_SIDE = 500  # of a matrix
DEEPEST_TREE = 10**5  # boxes that wait for their turn
LONGEST_LIST = 10**7  # of points that are gone through at one time


class Refusal(Exception):
    """The claim is not proved."""


def require(condition: Any, cause: str, *details: Any) -> None:
    if not condition:
        raise Refusal(cause.format(*details))


# ---- Vectors and lattices ----


def dot(u: Iterable[int], v: Iterable[int]) -> int:
    return sum(map(mul, u, v))


def add(u: Vector, v: Vector, times: int = 1) -> Vector:
    return tuple([x + times * y for x, y in zip(u, v)])


def negative(u: Vector) -> Vector:
    return tuple([-x for x in u])


def changed(u: tuple[Any, ...], i: int, entry: Any) -> Any:
    return u[:i] + (entry,) + u[i + 1 :]


def echelon(rows: list[Vector], width: int) -> tuple[Echelon, list[Vector]]:
    """Run Euclid's algorithm on the first entries. Return the other entries of the rest too."""
    basis = []
    for i in range(width):
        live, rows = [row for row in rows if row[i]], [row for row in rows if not row[i]]
        while len(live) > 1:
            least, *others = sorted(live, key=lambda row: abs(row[i]))
            others = [add(row, least, -(row[i] // least[i])) for row in others]
            live = [least, *(row for row in others if row[i])]
            rows += [row for row in others if not row[i]]
        basis += [(i, row if row[i] > 0 else negative(row)) for row in live]
    return basis, [row[width:] for row in rows if any(row)]


def reduced(u: Vector, basis: Echelon) -> Vector:
    """Return the same vector for all of a class modulo the lattice, and 0 for the lattice."""
    for i, row in basis:
        u = add(u, row, -(u[i] // row[i]))
    return u


def intersection(one: list[Vector], other: list[Vector], width: int) -> list[Vector]:
    """Return generators of what the lattices with these generators have in common."""
    return echelon([u + u for u in one] + [v + (0,) * width for v in other], width)[1]


def moved(z: Vector, moves: Echelon, low: Vector, rooms: dict[int, int]) -> Iterator[Vector]:
    """Iterate over the points >= low in z plus the lattice. None exceeds low by over the rooms."""
    (j, move), *others = moves
    if others:
        for k in range(-((z[j] - low[j]) // move[j]), (low[j] + rooms[j] - z[j]) // move[j] + 1):
            yield from moved(add(z, move, k), others, low, rooms)
    elif all(x >= y for x, y, m in zip(z, low, move) if m == 0):
        first = max([-((x - y) // m) for x, y, m in zip(z, low, move) if m > 0])
        last = min([(x - y) // -m for x, y, m in zip(z, low, move) if m < 0])
        yield from (add(z, move, k) for k in range(first, last + 1))


# ---- The file ----


def integers(row: Any, length: int | None = None) -> Vector:
    require(type(row) is list and all(type(x) is int for x in row), "integers are expected")
    require(length in (None, len(row)), "{} numbers are expected", length)
    return tuple(row)


def vectors(rows: Any, length: int | None) -> list[Vector]:
    require(type(rows) is list, "rows are expected")
    return [integers(row, length) for row in rows]


def pick(items: Sequence[Any], number: int) -> Any:
    require(0 <= number < len(items), "the number {} names nothing", number)
    return items[number]


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    require(len(dict(pairs)) == len(pairs), "a name is repeated")
    return dict(pairs)


class Proof:
    """The lines of the file. Each is read once, and none is kept."""

    def __init__(self, file: IO[bytes]) -> None:
        self.file, self.text = file, io.BufferedReader(gzip.GzipFile(fileobj=file))
        self.number, self.task = 0, ""
        self.text.seek(2**28)  # to find damage at once, unless the file is huge
        self.text.seek(0)

    def place(self) -> str:
        share = 100 * self.file.tell() // max(os.fstat(self.file.fileno()).st_size, 1)
        return self.task or f"line {self.number:,}, within the first {share} % of the file"

    def line(self) -> str:
        self.number += 1
        line = self.text.readline(LONGEST_LINE)
        require(0 < len(line) < LONGEST_LINE, "it is too long" if line else "the file has ended")
        return line.decode()

    def read(self, *kinds: str) -> tuple[str, list[Any]]:
        line = json.loads(self.line())
        require(type(line) is list and line and line[0] in kinds, "one of {} is expected", kinds)
        return line[0], line[1:]

    def leaves(self, low: Vector, high: Top, **counts: int | None) -> Iterator[Any]:
        """Read a tree of cuts, and iterate over the boxes into which it divides the given one.

        Each has a line of one of these kinds, with so many integers.
        """
        boxes, counts["cut"] = [(low, high)], 2
        while boxes:
            low, high = boxes.pop()
            kind, entries = self.read(*counts)
            numbers = integers(entries, counts[kind])
            if kind != "cut":
                yield low, high, kind, numbers
                continue
            i, bound = numbers
            top = pick(high, i)
            require(low[i] < bound and (top is None or bound < top), "the cut misses its box")
            require(len(boxes) < DEEPEST_TREE, "the tree is too deep")
            boxes += [(changed(low, i, bound), high), (low, changed(high, i, bound))]


# ---- Sets of right-hand sides, and of points ----


class Region:
    """The sums of x[i] * steps[i] with x[0] and each x[i] / x[0] * ONE between low and high."""

    def __init__(self, steps: list[Vector], low: Vector, high: Any) -> None:
        self.steps, self.low, self.high = steps, low, high
        self.least: dict[Vector, int] = {}

    def exceeds(self, form: Vector, bound: int | None) -> bool:
        """Whether the form is greater than the bound on all of the region (Lemma 3)."""
        if (least := self.least.get(form)) is None:
            first, *others = (dot(form, step) for step in self.steps)
            terms = (min(c * x, c * y) for c, x, y in zip(others, self.low[1:], self.high[1:]))
            least = self.least[form] = first * ONE + sum(terms)
        return bound is not None and least >= 0 and least * self.low[0] > bound * ONE

    def __iter__(self) -> Iterator[Vector]:
        first, end = self.low[0], self.high[0]
        sides = list(zip(self.low[1:], self.high[1:]))
        size = end and (end - first) * prod((high - low) * end // ONE + 1 for low, high in sides)
        require(size and size <= LONGEST_LIST, "the region is too large to be listed")
        rows = list(zip(*self.steps))
        for t in range(first, end):
            ranges = [range(-(-low * t // ONE), -(-high * t // ONE)) for low, high in sides]
            for x in product([t], *ranges):
                yield tuple([dot(row, x) for row in rows])


def reach(values: Sequence[int], low: Vector, high: Top) -> int | None:
    """Return the greatest value of a linear form on a box, or None if there is none."""
    total = 0
    for c, bottom, top in zip(values, low, high):
        if c <= 0:
            total += c * bottom
        elif top is None:
            return None
        else:
            total += c * (top - 1)
    return total


def start_count(low: Vector, high: Top) -> int:
    return prod(top - bottom for bottom, top in zip(low, high) if top is not None)


def dominated_point(given: Vector, j: int, units: int) -> Vector:
    return changed(given, j, given[j] + max(units - 1, 0))


class Cover:
    """The points that are above one of the given ones.

    For each coordinate and value, those that do not exceed it are kept as the bits of a number.
    """

    def __init__(self, points: list[Vector]) -> None:
        blocks = [points[k : k + 4096] for k in range(0, len(points), 4096)]
        self.blocks = [(block, list(map(self.sets_up_to, zip(*block)))) for block in blocks]

    @staticmethod
    def sets_up_to(entries: Vector) -> tuple[list[int], list[int]]:
        sets = dict.fromkeys(sorted(set(entries)), 0)
        for k, entry in enumerate(entries):
            sets[entry] += 1 << k
        return list(sets), [0, *accumulate(sets.values())]

    def point_below(self, z: Sequence[Any], *wishes: Sequence[Any]) -> Vector | None:
        """Return a given point that is below z, and below the wishes where it can be."""
        for block, coordinates in self.blocks:
            common = -1
            for x, (values, sets) in zip(z, coordinates):
                common &= sets[-1 if x is None else bisect(values, x)]
            for wish in wishes if common else ():
                for x, (values, sets) in zip(wish, coordinates):
                    common = common & sets[-1 if x is None else bisect(values, x)] or common
            if common:
                return block[common.bit_length() - 1]
        return None

    def split(self, low: Vector, high: Top) -> list[tuple[Vector, Top]] | None:
        """Divide what a given point leaves of a box into boxes. None if each leaves all of it."""
        tops = [[h and x + (h - 1 - x) * k // 4 for x, h in zip(low, high)] for k in (4, 2, 1, 0)]
        if not (point := self.point_below(*tops)):  # any would do, but a low one leaves few boxes
            return None
        boxes = []
        for i in sorted(range(len(low)), key=add(low, point, -1).__getitem__):
            if point[i] > low[i]:
                boxes.append((low, changed(high, i, point[i])))
                low = changed(low, i, point[i])
        return boxes


class Box:
    """A box in a tree. It is split into parts, or else lists its points in a fiber (Lemma 4).

    Each of these is a *start*, which lies at the bottom of the infinite sides, plus units of their
    *free* columns. The starts are filed under their class modulo the lattice of those.
    """

    def __init__(self, system: System, low: Vector, high: Top) -> None:
        self.system, self.low, self.high = system, low, high
        reaches = enumerate([reach(values, low, high) for values in system.values])
        self.reaches = [(k, most) for k, most in reaches if most is not None]
        self.parts: list[Box] | None = None
        self.starts: dict[Vector, list[tuple[Vector, Vector]]] = {}  # each also less its units

    def file_starts(self) -> None:
        self.free = tuple(j for j, top in enumerate(self.high) if top is None)
        self.basis, self.moves = self.system.lattices(self.free)
        for start in product(*(range(x, top or x + 1) for x, top in zip(self.low, self.high))):
            residue, units = self.divided(self.system.image(start))
            self.starts.setdefault(residue, []).append((start, add(start, units, -1)))

    def divided(self, b: Vector) -> tuple[Vector, Vector]:
        """Write b as the representative of its class, plus units of the free columns."""
        row = reduced(b + self.system.orthant[0], self.basis)
        return row[: len(b)], row[len(b) :]

    def points(self, heights: list[int], residue: Vector, units: Vector) -> Iterable[Vector]:
        """Return its points in the fiber that has these heights, and is so divided."""
        starts = self.starts.get(residue, ())
        if not (starts and self.moves):
            return [z for start, x in starts if all(map(le, start, z := add(x, units)))]
        left = [(most - heights[k], self.system.values[k]) for k, most in self.reaches]
        rooms = {j: min((x // -c[j] for x, c in left if c[j]), default=-1) for j, _ in self.moves}
        size = prod(rooms[j] // move[j] + 1 for j, move in self.moves)  # 0 if one has no bound
        require(0 < size <= LONGEST_LIST, "the forms leave a fiber too large to be listed")
        return (z for start, x in starts for z in moved(add(x, units), self.moves, start, rooms))


class Gaps(Cover):
    """The witnesses that are above none of the given points.

    They are kept in a tree of boxes, which grows only where a fiber may meet it.
    """

    def __init__(self, system: System, points: Iterable[Vector]) -> None:
        super().__init__([*system.dominated, *points])
        self.system, self.root = system, Box(system, *system.orthant)
        self.size, self.has_moves = 0, False

    def grow(self, box: Box) -> list[Box]:
        if (parts := self.split(box.low, box.high)) is None:
            self.size += start_count(box.low, box.high)
            require(self.size <= LONGEST_LIST, "the table of witnesses is too large")
            box.file_starts()
            self.has_moves |= bool(box.moves)  # which matters for speed alone
        box.parts = [Box(self.system, *part) for part in parts or ()]
        return box.parts

    def over(self, b: Vector) -> Iterator[Vector]:
        """Iterate over those in the fiber of b. It misses a box that does not reach its heights."""
        heights, waiting, divided = [dot(form, b) for form in self.system.forms], [self.root], {}
        while waiting:
            box = waiting.pop()
            for k, most in box.reaches:
                if heights[k] > most:
                    break
            else:
                waiting += self.grow(box) if box.parts is None else box.parts
                if box.starts:
                    if box.free not in divided:
                        divided[box.free] = box.divided(b)
                    yield from box.points(heights, *divided[box.free])


class System:
    """The fibers of one matrix, with the forms and the trades that the file gives for it.

    A trade marks the points above its *dominated* one as needing no cover. The others are the
    *witnesses*.
    """

    def __init__(self, columns: list[Vector], height: int, proof: Proof) -> None:
        n, self.proof, self.lattices = len(columns), proof, lru_cache(None)(self.lattices_of)
        self.columns, self.rows = columns, [tuple(a[i] for a in columns) for i in range(height)]
        self.orthant: tuple[Vector, Top] = (0,) * n, (None,) * n
        self.forms = vectors(proof.read("forms")[1], height)
        self.values = [[dot(form, column) for column in columns] for form in self.forms]
        trades = vectors(proof.read("trades")[1], n + 2)
        self.dominated = [self.dominated_by(trade[:n], *trade[n:]) for trade in trades]
        self.witnesses = Gaps(self, [])
        self.gaps = lru_cache(1000)(lambda g: Gaps(self, self.witnesses.over(g)))

    def lattices_of(self, free: Vector) -> tuple[Echelon, Echelon]:
        """Return rows that reduce (b, 0) to (its class, the units taken off), and the relations."""
        rows = [self.columns[j] + changed(self.orthant[0], j, -1) for j in free]
        basis, relations = echelon(rows, len(self.rows))
        return basis, echelon(relations, len(self.columns))[0]

    def image(self, z: Vector) -> Vector:
        return tuple([dot(row, z) for row in self.rows])

    def dominated_by(self, given: Vector, j: int, units: int) -> Vector:
        """Check that a point can be traded for so many units of column j (Lemma 2)."""
        target = pick(self.columns, j)
        require(min(*given, units) >= 0, "a trade has a negative entry")
        require(self.image(given) == tuple(units * x for x in target), "a trade changes Az")

        def makes_earlier(i: int) -> bool:
            own, mixed = dot(self.columns[i], self.columns[i]), dot(self.columns[i], target)
            other = dot(target, target)
            return units == 0 or mixed < 0 or mixed**2 < own * other or (own, i) < (other, j)

        is_earlier = any(makes_earlier(i) for i, entry in enumerate(given) if entry)
        require(is_earlier, "a trade does not lead to an earlier point")
        return dominated_point(given, j, units)

    def has_point(self, b: Vector) -> bool:
        return next(self.witnesses.over(b), None) is not None

    def covers(self, g: Vector, b: Vector) -> bool:
        """Where fibers have ever more witnesses, it is quicker to look for those that g leaves."""
        if g == b:
            return True
        if self.witnesses.has_moves:
            return next(self.gaps(g).over(b), None) is None
        return all(map(self.gaps(g).point_below, self.witnesses.over(b)))

    def require_missed(self, low: Vector, high: Top, region: Region, number: int) -> None:
        form = pick(self.forms, number)
        is_missed = region.exceeds(form, reach(self.values[number], low, high))
        require(is_missed, "the form {} does not part the box from the region", form)

    def last_boxes(self, region: Region) -> Iterator[Vector]:
        """Read a tree, and iterate over the bottoms of the boxes that the region may meet."""
        for low, high, kind, entries in self.proof.leaves(*self.orthant, above=0, missed=1):
            if kind == "missed":
                self.require_missed(low, high, region, *entries)
            else:
                yield low


class Members(dict[int, Vector]):
    """The listed fibers, each under its *key*: the number whose digits are its entries."""

    def __init__(self, atoms: list[Vector], system: System) -> None:
        base = 1 + 2 * max(map(abs, chain([0], *atoms)))  # so no two have the same key
        form = [base**i for i in range(len(system.rows))]
        super().__init__((dot(form, g), g) for g in atoms)
        self.of_columns = [dot(form, a) or 1 for a in system.columns]  # 1 for 0 only finds more
        self.classes = lru_cache(None)(lambda modulus: self.by_residue(self, modulus))

    @staticmethod
    def by_residue(keys: Iterable[int], modulus: int) -> dict[int, list[int]]:
        classes = defaultdict(list)
        for key in sorted(keys):
            classes[key % modulus].append(key)
        return classes

    def covering(self, z: Vector, keys: Any) -> set[int]:
        """Return some of the keys, among them those of all that cover z (Lemma 6)."""
        *others, (top, modulus) = sorted(zip(z, self.of_columns))
        firsts = [min(top * modulus, 0)]  # of the progressions that the points below z give
        for x, value in others:
            if len(firsts) * x > min(10**4 * len(keys), LONGEST_LIST):
                return set(keys)  # it is quicker to try each
            firsts = [first + k * value for first in set(firsts) for k in range(x + 1)]
        classes = self.classes(modulus) if keys is self else self.by_residue(keys, modulus)
        found: set[int] = set()
        for first in firsts:
            if row := classes.get(first % modulus):
                found.update(row[bisect(row, first - 1) : bisect(row, first + top * abs(modulus))])
        return found


# ---- The theorem ----


class Checker:
    def __init__(self, proof: Proof) -> None:
        self.proof, self.claim = proof, json.loads(proof.line(), object_pairs_hook=without_repeats)
        claim, names = self.claim, "atoms format lattice matrix monoid order version"
        require(type(claim) is dict and claim.get("format") == FORMAT, "this is no certificate")
        require(claim.get("version") == VERSION, "this checker reads version {} only", VERSION)
        require(sorted(claim) == names.split(), "the claim must name exactly: {}", names)
        rows = vectors(claim["matrix"], len(claim["matrix"][0]) if claim["matrix"] else 0)
        height, columns = len(rows), list(zip(*rows))
        (order,) = integers([claim["order"]])
        require(0 <= order <= len(columns), "the order must be between 0 and the matrix's width")
        require(None in (claim["lattice"], claim["monoid"]), "it names a lattice and a monoid")
        given = claim["lattice"] if claim["monoid"] is None else claim["monoid"]
        generators = columns if given is None else vectors(given, height)
        size = max(height, len(columns), len(generators))
        require(size <= LONGEST_SIDE, "a matrix has over {} rows or columns", LONGEST_SIDE)
        self.atoms = vectors(claim["atoms"], height)
        require(len(set(self.atoms)) == len(self.atoms), "a fiber is listed twice")

        # A sign-free coordinate is the difference of two that are not negative (Lemma 1).
        columns = columns + list(map(negative, columns[order:]))
        self.systems = [System(columns, height, proof)]
        if claim["monoid"] is not None:
            self.systems.append(System(generators, height, proof))
        self.lattice, _ = echelon(generators, height)

        # Where the other columns cannot make b, this one is a summand (Lemma 5).
        sides = intersection(generators, columns, height)
        for i, column in enumerate(columns):
            if claim["monoid"] is None and column in self.atoms:
                sides = intersection(sides, columns[:i] + columns[i + 1 :], height)
        self.steps = vectors(proof.read("steps")[1], height)
        span, _ = echelon(self.steps, height)
        require(not any(any(reduced(b, span)) for b in sides), "the steps do not generate enough")

        for g in self.atoms:
            require(any(g), "0 is listed")
            require(self.is_allowed(g), "{} is listed, but not allowed", g)
            require(self.systems[0].has_point(g), "{} is listed, but its fiber is empty", g)

    def is_allowed(self, b: Vector) -> bool:
        if self.claim["monoid"] is not None:
            return self.systems[1].has_point(b)
        return self.claim["lattice"] is None or not any(reduced(b, self.lattice))

    def check_that_none_is_missing(self) -> None:
        """Check (1). A sum of steps has a coefficient of the greatest size, and that has a sign."""
        count = len(self.steps) - 1
        whole = (1, *[-ONE] * count), (None, *[ONE + 1] * count)
        for (j, step), sign in product(enumerate(self.steps), (1, -1)):
            steps = [tuple(sign * x for x in step), *self.steps[:j], *self.steps[j + 1 :]]
            leaves = self.proof.leaves(*whole, empty=2, closed=1, listed=None)
            for low, high, kind, entries in leaves:
                region = Region(steps, low, high)
                if kind == "empty":
                    system = pick(self.systems, entries[0])
                    system.require_missed(*system.orthant, region, entries[1])
                elif kind == "closed":
                    self.check_closed(region, pick(self.atoms, *entries))
                else:
                    self.check_listed(region, entries)
        require(not self.proof.text.read(1), "the proof goes on after its end")

    def check_closed(self, region: Region, g: Vector) -> None:
        matrix, *monoids = self.systems
        for low in matrix.last_boxes(region):
            require(matrix.gaps(g).point_below(low), "{} does not cover the point {}", g, low)
        for monoid in monoids:
            for low in monoid.last_boxes(region):
                rest = add(monoid.image(low), g, -1)
                require(self.is_allowed(rest), "{} leaves {}, which is not allowed", g, rest)

    def check_listed(self, region: Region, numbers: Vector) -> None:
        matrix, named = self.systems[0], (pick(self.atoms, number) for number in numbers)
        for b in region:
            if self.is_allowed(b) and matrix.has_point(b):
                g = next(named, None)
                is_summand = g and matrix.covers(g, b) and self.is_allowed(add(b, g, -1))
                require(is_summand, "no summand of {} is named", b)
        require(next(named, None) is None, "more summands are named than there are fibers")

    def check_that_each_is_an_atom(self) -> None:
        """Check (2). A witness that one member fails to cover rules out many others too."""
        matrix, members = self.systems[0], Members(self.atoms, self.systems[0])
        for count, (own, b) in enumerate(members.items(), 1):
            self.proof.task = f"member {count:,} of {len(members):,}"
            witnesses = sorted(matrix.witnesses.over(b), key=lambda z: prod([x + 1 for x in z]))
            keys = members.covering(witnesses[0], members) - {own}
            while keys:
                keys.remove(key := min(keys, key=abs))
                g = members[key]
                z = next(filterfalse(matrix.gaps(g).point_below, witnesses), None)
                require(z or not self.is_allowed(add(b, g, -1)), "{} is a summand of {}", g, b)
                keys = members.covering(z, keys) if z else keys

    def statement(self) -> str:
        claim, count = self.claim, len(self.atoms)
        text = f"the matrix {claim['matrix']}, at order {claim['order']}"
        for name in ("lattice", "monoid"):
            text += f", over the {name} that {claim[name]} generate" * (claim[name] is not None)
        listed = str(claim["atoms"]) if count <= 20 else "those in the first line of the file"
        return f"{text}, has exactly {count:,} atomic fiber{'s' * (count != 1)}: {listed}"


@contextmanager
def watched(proof: Proof, show: Callable[[str], None]) -> Iterator[None]:
    """Show the progress every second, from a thread that takes no part in the check."""

    def watch() -> None:
        while not done.wait(1):
            show(proof.place())

    done, thread = threading.Event(), threading.Thread(target=watch, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def check(path: str, show: Callable[[str], None] = lambda text: None) -> str:
    """Return in words what the file proves, or raise a ``Refusal``. ``show`` gets the progress.

    EXAMPLES::

        sage: from sage_atomic_fibers import checker
        sage: checker.check("no such file")
        Traceback (most recent call last):
        ...
        sage_atomic_fibers.checker.Refusal: the file is missing, damaged or not gzipped: ...
    """
    proof = None
    try:
        with open(path, "rb") as file, watched(proof := Proof(file), show):
            checker = Checker(proof)
            checker.check_that_none_is_missing()
            show(proof.place())
            proof.number = 0
            checker.check_that_each_is_an_atom()
            return checker.statement()
    except Refusal as refusal:
        cause = str(refusal)
    except (OSError, EOFError, zlib.error) as error:
        cause = f"the file is missing, damaged or not gzipped: {error}"
    except (ValueError, TypeError, LookupError, RecursionError, MemoryError) as error:
        cause = f"it is malformed or too large: {error!r}"
    raise Refusal(f"line {proof.number}: {cause}" if proof and proof.number else cause)


def report(path: str) -> int:
    """Check one file, print the verdict, and return the exit status."""
    pause, end = (1, "\033[K\r") if sys.stderr.isatty() else (10, "\n")
    due = time.monotonic() + 2

    def show(text: str) -> None:
        nonlocal due
        if time.monotonic() > due:
            due = time.monotonic() + pause
            print(f"checking: {text}", end=end, file=sys.stderr, flush=True)

    try:
        verdict, status = f"Proved: {check(path, show)}.", 0
    except (Refusal, KeyboardInterrupt) as cause:
        verdict, status = f"NOT proved: {str(cause) or 'the check was interrupted'}.", 1
    print(end.strip("\n"), end="", file=sys.stderr, flush=True)
    print(verdict)
    return status


if __name__ == "__main__":
    sys.exit(report(sys.argv[1]) if len(sys.argv) == 2 and sys.argv[1] != "--help" else __doc__)
