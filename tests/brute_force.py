"""Fibers from their definition, with no code of the package, and small random problems."""

import itertools
import random
from collections import defaultdict


def norm(z):
    return sum(map(abs, z))


def is_below(w, z):
    return all(a * b >= 0 and abs(a) <= abs(b) for a, b in zip(w, z))


def minimal(points):
    kept = []
    for z in sorted(set(points), key=norm):
        if not any(is_below(w, z) for w in kept):
            kept.append(z)
    return sorted(kept)


def ball(signs, radius):
    if not signs:
        yield ()
        return
    for x in range(-radius if signs[0] else 0, radius + 1):
        for rest in ball(signs[1:], radius - abs(x)):
            yield (x, *rest)


def image(rows, z):
    return tuple(sum(a * x for a, x in zip(row, z)) for row in rows)


class BruteForce:
    """Looks at all points up to a norm, which is ample for the light fibers of tiny matrices."""

    def __init__(self, A, order=None, lattice=None, monoid=None, radius=14):
        order = len(A[0]) if order is None else order
        self.points = defaultdict(list)
        for z in ball([i >= order for i in range(len(A[0]))], radius):
            self.points[image(A, z)].append(z)
        self.allowed = None
        generators = lattice or monoid
        if generators:
            counts = range(-20 if lattice else 0, 21)
            self.allowed = {
                image(list(zip(*generators)), alpha)
                for alpha in itertools.product(counts, repeat=len(generators))
            }
        self.weight = {b: min(map(norm, points)) for b, points in self.points.items()}

    def is_allowed(self, b):
        return self.allowed is None or b in self.allowed

    def minimal_elements(self, b):
        return minimal(self.points[b])

    def is_summand(self, g, b, level=None):
        lower = self.minimal_elements(g)
        return self.is_allowed(tuple(x - y for x, y in zip(b, g))) and all(
            any(is_below(w[:level], z[:level]) for w in lower) for z in self.minimal_elements(b)
        )

    def sides(self, max_weight):
        light = [b for b, w in self.weight.items() if 0 < w <= max_weight and self.is_allowed(b)]
        return sorted(light, key=lambda b: (self.weight[b], b))

    def atoms(self, max_weight):
        sides = self.sides(max_weight)
        return [
            b
            for b in sides
            if not any(self.weight[g] < self.weight[b] and self.is_summand(g, b) for g in sides)
        ]


def random_problem(seed):
    """Return the arguments of ``Fibers``; the seed's remainder picks the kind."""
    generator = random.Random(seed)
    height, width = generator.choice([(1, 2), (1, 3), (1, 3), (2, 3), (2, 4), (2, 4)])
    low, high = generator.choice([(0, 3), (-2, 2), (-1, 3)] if height == 1 else [(0, 2), (-1, 1)])

    def rows(count, length, least, most):
        return [[generator.randint(least, most) for _ in range(length)] for _ in range(count)]

    problem = {"A": rows(height, width, low, high)}
    if seed % 2:
        problem["order"] = generator.randint(max(width - 3, 0), width - 1)
    if seed % 6 >= 2:
        kind = "lattice" if seed % 6 < 4 else "monoid"
        problem[kind] = rows(generator.randint(height, 2), height, -1, 3)
    return problem
