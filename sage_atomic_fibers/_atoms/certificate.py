"""Write the proof that ``checker.py`` checks; ``doc/certificates.rst`` gives its format."""

from __future__ import annotations

import json
import math
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from .. import checker
from .._kernel import binding
from .._linear.lattices import Solutions, echelon_basis, images, residue, transposed
from .._linear.points import Point, negative, unit
from .._linear.problem import Problem
from .._system.safe_write import write_atomically
from .._system.waiting import stage
from .arrangement import arrangement_of
from .choice import signed_base_count
from .reductions.parts import Part, unreduced

MOST_STEPS, MOST_BASES = 6, 10_000
MOST_FIBERS = 10**8  # their check takes hours


def require_within_reach(problem: Problem) -> None:
    """Raise a ``ValueError`` if it is plain that the proof would be too long."""
    generators = problem.monoid or problem.lattice or ()
    if max(problem.height, problem.width, len(generators)) > checker.LONGEST_SIDE:
        raise _out_of_reach(f"a matrix has over {checker.LONGEST_SIDE} rows or columns")
    part = _part_of(problem)
    rank = len(echelon_basis(row[: part.width] for row in part.allowed)) - len(part.kernel)
    if rank > MOST_STEPS:
        raise _out_of_reach(
            f"the right-hand sides have rank {rank}. A proof goes through all that are near the "
            f"atoms, and these are too many beyond rank {MOST_STEPS}"
        )
    if (count := signed_base_count(part)) > MOST_BASES:
        raise _out_of_reach(
            f"the matrix has {count:,} choices of {part.rank} columns and their signs. A proof "
            f"keeps a table for each, and can have {MOST_BASES:,}"
        )


def write_certificate(
    path: Any, problem: Problem, atoms: Sequence[Point], threads: int, progress: bool | None
) -> None:
    """Prove that these right-hand sides, sorted by weight, are the atoms."""
    packer, pieces = zlib.compressobj(wbits=31), []  # gzip, with no date in its header
    with stage("writing the certificate", progress) as report:
        try:
            for lines, regions, fibers in _lines(problem, atoms, threads):
                if fibers > MOST_FIBERS:
                    raise _out_of_reach(f"it would list more than {MOST_FIBERS:,} fibers")
                pieces.append(packer.compress(lines))
                report(f"{regions:,} regions, {fibers:,} fibers")
        except OverflowError as error:
            raise _out_of_reach(str(error)) from None
    write_atomically(path, *pieces, packer.flush())


def _out_of_reach(cause: str) -> ValueError:
    return ValueError(f"a certificate is out of reach: {cause}")


def _part_of(problem: Problem) -> Part:
    """Return the problem, less the fibers in which some column is plainly a summand (Lemma 5)."""
    part = unreduced(problem)
    allowed = part.allowed
    for i in range(problem.order if problem.monoid is None else 0):
        step = math.gcd(*(row[i] for row in part.kernel))
        if step != 1 and not any(residue(unit(i, part.dimension), part.allowed)):
            multiples = Solutions([row[i : i + 1] for row in allowed], 1, modulo=[(step,)]).kernel
            allowed = images(multiples, allowed, part.dimension)
    return replace(part, allowed=allowed)


def _lines(
    problem: Problem, atoms: Sequence[Point], threads: int
) -> Iterator[tuple[bytes, int, int]]:
    """Iterate over some lines at a time, with the numbers of regions and fibers so far."""
    part, height = _part_of(problem), problem.height
    arrangement = arrangement_of(part, on_a_cube=True)
    prover = binding.Prover(arrangement, _labels(problem, part, atoms), threads)
    claim = {
        "format": checker.FORMAT,
        "version": checker.VERSION,
        "matrix": transposed(problem.columns, height),
        "order": problem.order if height else 0,
        "lattice": problem.lattice,
        "monoid": problem.monoid,
        "atoms": atoms,
    }
    lines: list[Any] = [claim, ["forms", *_forms(arrangement.walls, problem.columns, height)]]
    lines.append(["trades", *(_within_limits(prover.trades(False)) if height else [])])
    if problem.monoid is not None:
        lines.append(["forms", *_forms(arrangement.monoid_walls, problem.monoid, height)])
        lines.append(["trades", *_within_limits(prover.trades(True))])
    steps = arrangement.charts[0].steps if arrangement.charts else []
    lines.append(["steps", *images([s[: problem.width] for s in steps], problem.columns, height)])
    for line in lines:
        text = json.dumps(line, separators=(",", ":")).encode() + b"\n"
        if len(text) >= checker.LONGEST_LINE:
            raise _out_of_reach(f"a line would have over {checker.LONGEST_LINE:,} bytes")
        yield text, 0, 0
    while text := prover.next_lines():
        yield (text, *prover.status())


def _within_limits(trades: list[Point]) -> list[Point]:
    """Return the trades, unless the checker could not tabulate the witnesses that they leave."""
    points = [checker.dominated_point(trade[:-2], *trade[-2:]) for trade in trades]
    width = len(points[0]) if points else 0
    cover, size = checker.Cover(points), 0
    waiting: list[Any] = [((0,) * width, (None,) * width)]
    while waiting:
        box = waiting.pop()
        if (parts := cover.split(*box)) is not None:
            waiting += parts
        elif (size := size + checker.start_count(*box)) > checker.LONGEST_LIST:
            raise _out_of_reach(f"its check needs a table of over {checker.LONGEST_LIST:,} points")
    return trades


def _labels(problem: Problem, part: Part, atoms: Sequence[Point]) -> list[Point]:
    """Return for each atom an integer point, and then integer counts of a monoid's generators."""
    systems = [problem.columns, problem.monoid] if part.has_monoid else [problem.columns]
    solutions: list[Any] = [Solutions(columns or (), problem.height) for columns in systems]
    return [sum((system.point(rhs) for system in solutions), ()) for rhs in atoms]


def _forms(walls: list[Point], columns: Sequence[Point], height: int) -> list[Point]:
    """Return for each wall a form whose values on the columns are a positive multiple of it."""
    rows, width = transposed(columns, height), len(columns)
    return [Solutions([negative(wall[:width]), *rows], width).kernel[0][1:] for wall in walls]
