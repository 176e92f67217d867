"""Polynomials that remember how they were made from the generators.

Written out in the generators they can be far longer than in the variables, so that is done only
on request.

EXAMPLES::

    sage: from sage_atomic_fibers._applications.sagbi.recipes import evaluate, generator, steps_of
    sage: R.<x, y> = ZZ[]
    sage: f, g = generator(0, x + y), generator(1, x^2 + y^2)
    sage: h = f.times(f).plus(-1, g)
    sage: h.polynomial, evaluate(steps_of([h], 2), ZZ["a, b"].gens())
    (2*x*y, [a^2 - b])
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

Steps = tuple[tuple[tuple[Any, Any, Any], ...], tuple[int, ...]]
"""A list of steps and the positions of the results, as saved files hold them.

The values are numbered: the generators, then one for each step. The step ``(i, c, j)`` makes
``value[i] + c * value[j]``, where ``None`` stands for 0 as ``i`` and for 1 as ``j``; with ``None``
as ``c``, it makes ``value[i] * value[j]``.
"""


class Made(NamedTuple):
    """A polynomial and its recipe: a generator's number, or a step with recipes for its values."""

    polynomial: Any
    recipe: Any

    def plus(self, coefficient: Any, other: Made) -> Made:
        """Return ``self + coefficient * other``."""
        step = self.recipe, coefficient, other.recipe
        return Made(self.polynomial + coefficient * other.polynomial, step)

    def scaled(self, coefficient: Any) -> Made:
        """Return ``coefficient * self``."""
        if coefficient == 1:
            return self
        return Made(coefficient * self.polynomial, (None, coefficient, self.recipe))

    def times(self, other: Made) -> Made:
        """Return ``self * other``."""
        return Made(self.polynomial * other.polynomial, (self.recipe, None, other.recipe))


def generator(number: int, polynomial: Any) -> Made:
    """Return one of the generators."""
    return Made(polynomial, number)


def one(ring: Any) -> Made:
    """Return the constant 1."""
    return Made(ring.one(), (None, ring.base_ring().one(), None))


def steps_of(results: Sequence[Made], generators: int) -> Steps:
    """Return the steps that lead to some polynomials, each step once."""
    steps: list[tuple[Any, Any, Any]] = []
    numbers: dict[int, int] = {}  # by the identity of a step, which may be nested deeply

    def number(recipe: Any) -> Any:
        return numbers[id(recipe)] if isinstance(recipe, tuple) else recipe

    def is_new(recipe: Any) -> bool:
        return isinstance(recipe, tuple) and id(recipe) not in numbers

    stack = [result.recipe for result in reversed(results)]
    while stack:
        step = stack.pop()
        if not is_new(step):
            continue
        first, coefficient, second = step
        if is_new(first) or is_new(second):
            stack += [step, second, first]
        else:
            numbers[id(step)] = generators + len(steps)
            steps.append((number(first), coefficient, number(second)))
    return tuple(steps), tuple(number(result.recipe) for result in results)


class TooLong(Exception):
    """A value has more terms than were allowed."""


def evaluate(steps: Steps, generators: Sequence[Any], most_terms: int | None = None) -> list[Any]:
    """Return the results of the steps, with some polynomials of one ring for the generators."""
    instructions, results = steps
    ring, values = generators[0].parent(), dict(enumerate(generators))
    uses = Counter([*results, *(i for step in instructions for i in step[::2])])

    def take(i: int | None, otherwise: Any = None) -> Any:
        uses[i] -= 1
        return otherwise if i is None else values[i] if uses[i] else values.pop(i)

    for number, (i, coefficient, j) in enumerate(instructions, len(values)):
        first, second = take(i, ring.zero()), take(j, ring.one())
        values[number] = first * second if coefficient is None else first + coefficient * second
        if most_terms is not None and values[number].number_of_terms() > most_terms:
            raise TooLong
    return [take(i) for i in results]
