"""Pictures show the right points, and can be saved."""

import pytest
from sage.plot.point import Point

from sage_atomic_fibers import Fibers, matrices


def dots(picture, path):
    picture.save(str(path / "picture.png"))
    return [len(primitive.xdata) for primitive in picture if isinstance(primitive, Point)]


@pytest.mark.parametrize(
    "fiber",
    [
        Fibers([[2, 3]])(2),
        Fibers([[2, 3]])(18),
        Fibers(matrices.twisted_cubic())((12, 12)),
        Fibers([[1, 2, 3, 4]])(12),
        Fibers(matrices.transportation(3))((2, 1, 0, 1, 1, 1)),
    ],
)
def test_a_fiber_shows_each_point(fiber, tmp_path):
    assert dots(fiber.plot(), tmp_path) == [fiber.cardinality()]


def test_infinite_and_huge_fibers(tmp_path):
    fiber = Fibers([[1, 2, -3]])(4)
    assert dots(fiber.plot(), tmp_path)[1] == len(fiber.minimal_elements())
    assert dots(Fibers([[2, 3, 5]])(3000).plot(), tmp_path) == [3]


def test_a_decomposition(cubic, tmp_path):
    assert dots(cubic((8, 7)).plot_decomposition(), tmp_path) == [2, 3, 6]


@pytest.mark.parametrize("fibers", [Fibers([[2, 3, 5]]), Fibers([[1, 1, 1], [0, 1, 3]], order=1)])
def test_the_atoms_among_the_right_hand_sides(fibers, tmp_path):
    assert dots(fibers.plot(), tmp_path)[1] == len(fibers.atomic_fibers())


@pytest.mark.parametrize(
    ("thing", "cause"),
    [
        (Fibers([[2, 3]])(1), "empty"),
        (Fibers([[1, 2, 3, 4, 5]])(20), "dimension 4"),
        (Fibers(matrices.steinberger(3)), "one or two rows"),
    ],
)
def test_what_cannot_be_drawn(thing, cause):
    with pytest.raises(ValueError, match=cause):
        thing.plot()
