"""What the checker looks up in trees and tables is what the definitions give."""

import itertools
import random
from operator import le

import pytest
from forging import write

from sage_atomic_fibers import Fibers, checker
from sage_atomic_fibers._atoms import certificate


def is_above(z, points):
    return any(all(map(le, w, z)) for w in points)


def random_point(generator, width, top):
    return tuple(generator.randint(0, top) for _ in range(width))


def system_of(A, path):
    """With the forms and the trades that a certificate would give."""
    opening = itertools.islice(certificate._lines(Fibers(A)._problem, [], 1), 1, 3)
    write(path, [text.decode().strip() for text, _, _ in opening])
    with path.open("rb") as file:
        return checker.System(list(zip(*A)), len(A), checker.Proof(file))


@pytest.mark.parametrize("count", [0, 1, 7, 300, 4096, 4097, 9000])
def test_a_point_below(count):
    generator = random.Random(count)
    points = [(*z, 150 - sum(z)) for z in (random_point(generator, 3, 50) for _ in range(count))]
    cover = checker.Cover(points)
    near = [checker.add(w, random_point(generator, 4, 1)) for w in points[-10:]]
    for z in near + [checker.add(z, (0, 0, 0, 2), -1) for z in near] + [(9, 9, 9, 200)]:
        found = cover.point_below(z, random_point(generator, 4, 50))
        assert (found is not None) == is_above(z, points)
        assert found is None or (found in points and is_above(z, [found]))


@pytest.mark.parametrize("seed", range(40))
def test_the_witnesses_and_those_that_a_fiber_leaves(seed, tmp_path):
    generator = random.Random(seed)
    height, width = generator.choice([(1, 3), (2, 4), (3, 5), (3, 6)])
    A = [[generator.randint(i == 0, 3) for _ in range(width)] for i in range(height)]
    system, fibers = system_of(A, tmp_path / "proof"), Fibers(A)

    def points(b):
        return sorted(tuple(map(int, z)) for z in fibers(b))

    g = system.image(random_point(generator, width, 2))
    lower = points(g)
    for _ in range(6):
        b = system.image(random_point(generator, width, 3))
        whole = points(b)
        witnesses = [z for z in whole if not is_above(z, system.dominated)]
        assert sorted(system.witnesses.over(b)) == witnesses != []
        assert sorted(system.gaps(g).over(b)) == [z for z in witnesses if not is_above(z, lower)]
        assert system.covers(g, b) == all(is_above(z, lower) for z in whole)


@pytest.mark.parametrize("seed", range(40))
def test_no_member_that_covers_a_point_is_ruled_out(seed, tmp_path):
    """The members are small, so that the keys of other right-hand sides coincide with theirs."""
    generator = random.Random(seed)
    A = [[generator.randint(-2, 2) for _ in range(3)] + [entry] for entry in (7, -1)]
    system = system_of(A, tmp_path / "proof")
    members = checker.Members(list(itertools.product(range(-3, 4), repeat=2)), system)
    keys = members
    for _ in range(4):
        z = random_point(generator, 4, 4)
        below = set(map(system.image, itertools.product(*(range(x + 1) for x in z))))
        found = members.covering(z, keys)
        assert {key for key in keys if members[key] in below} <= found <= set(keys)
        keys = found
    assert members.covering((0, 0, 0, 0), members) == {0}
