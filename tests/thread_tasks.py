"""What the tests of threads and processes ask. Importing this does not import Sage."""

import itertools
import pickle

CUBIC = [[3, 2, 1, 0], [0, 1, 2, 3]]
PROBLEMS = [
    {"A": [[2, 3]]},
    {"A": CUBIC},
    {"A": CUBIC, "lattice": [[3, 3], [0, 6]]},
    {"A": [[2, 3, 5]], "monoid": [[4], [5]]},
    {"A": [[1, -2, 3]]},
    {"A": [[1, 2, 3]], "order": 1},
    {"A": [[1, 1, 1, 1, 1], [0, 1, 0, 1, 2], [0, 0, 1, 2, 1]]},
]


def atoms(problem):
    from sage_atomic_fibers import Fibers

    run = Fibers(**problem).computation(threads=1)
    assert run.run(seconds=100)
    return run.atomic_fibers()


def answers(problem):
    """Return the parent, and the answers to many questions about it."""
    from sage_atomic_fibers import Fibers, matrices

    fibers = Fibers(**problem)
    found = fibers.atomic_fibers(threads=2)
    fiber = fibers([3 * int(entry) for entry in found[-1].rhs()])
    total = sum(times * atom for atom, times in fiber.decomposition())
    other = found[0] + 2 * found[-1]
    assert total == fiber and pickle.loads(pickle.dumps((found, other))) == (found, other)
    result = [
        found,
        fibers.atomic_fibers("project_and_lift", max_weight=3),
        fiber.is_atomic(certificate=True),
        fibers.graver_basis(),
        fibers.atomic_orbits(),
        fiber.minimize([1] * fibers.order() + [0] * (fibers.matrix().ncols() - fibers.order())),
        found[0].is_summand_of(fiber, certificate=True),
        matrices.steinberger(2, len(found) % 5 + 1).list(),
    ]
    if fiber.is_finite() and "monoid" not in problem:
        result += [fibers.atomic_fibers("sieve"), fibers.convex_atomic_fibers(max_weight=3)]
    for points in (fiber, other):
        result += [
            points.cardinality(),
            points.minimal_elements(),
            list(itertools.islice(points, 5)),
            points.polyhedron().vertices_list(),
            [monomial.exponents() for monomial in points.monomial_ideal().gens()],
        ]
    return fibers, repr(result)
