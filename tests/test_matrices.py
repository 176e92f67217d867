"""The catalog gives the matrices of the literature."""

import random

import pytest

from sage_atomic_fibers import matrices


def rows(matrix):
    return [list(row) for row in matrix.rows()]


@pytest.mark.parametrize("given", [(2, 3, 5), ([2, 3, 5],), ((2.0, 3, 5),)])
def test_parts_one_by_one_or_as_a_list(given):
    assert rows(matrices.partitions(*given)) == [[2, 3, 5]]
    assert rows(matrices.homogeneous_partitions(*given)) == [[1, 1, 1], [2, 3, 5]]


def test_extreme_parts():
    assert rows(matrices.partitions(10**30)) == [[10**30]]
    assert rows(matrices.homogeneous_partitions(range(3))) == [[1, 1, 1], [0, 1, 2]]


def test_twisted_cubic_is_new_each_time():
    matrices.twisted_cubic()[0, 0] = 7
    assert rows(matrices.twisted_cubic()) == [[3, 2, 1, 0], [0, 1, 2, 3]]


def test_steinberger_as_in_the_paper():
    assert rows(matrices.steinberger(3)) == [
        [1, -1, 0, -1, 1, 0, 0, 0, 0],
        [0, 1, -1, 0, -1, 1, 0, 0, 0],
        [0, 0, 0, 1, -1, 0, -1, 1, 0],
        [0, 0, 0, 0, 1, -1, 0, -1, 1],
    ]


@pytest.mark.parametrize(("height", "width"), [(1, 1), (1, 3), (3, 1), (3, 4), (4, 3), (4, 4)])
def test_what_the_matrices_do_to_a_table(height, width):
    generator = random.Random(height * 10 + width)
    z = [[generator.randrange(10**6) for _ in range(width)] for _ in range(height)]
    flat = [x for row in z for x in row]

    def image(matrix):
        assert matrix.ncols() == len(flat)
        return [sum(a * x for a, x in zip(row, flat)) for row in rows(matrix)]

    assert image(matrices.transportation(height, width)) == [*map(sum, z), *map(sum, zip(*z))]
    assert image(matrices.steinberger(height, width)) == [
        z[i][j] - z[i][j + 1] - z[i + 1][j] + z[i + 1][j + 1]
        for i in range(height - 1)
        for j in range(width - 1)
    ]


@pytest.mark.parametrize(
    ("name", "given", "error", "cause"),
    [
        ("partitions", (), ValueError, "at least one part"),
        ("partitions", ([],), ValueError, "at least one part"),
        ("partitions", (2, 0), ValueError, "part 2 must be at least 1"),
        ("partitions", (2, 2.5), ValueError, "part 2 must be an integer"),
        ("partitions", ([2], [3]), TypeError, "part 1 must be an integer"),
        ("homogeneous_partitions", (-1, 2), ValueError, "part 1 must be at least 0"),
        ("steinberger", (0,), ValueError, "number of rows"),
        ("transportation", (2, "3"), TypeError, "number of columns"),
    ],
)
def test_bad_arguments(name, given, error, cause):
    with pytest.raises(error, match=cause):
        getattr(matrices, name)(*given)


def test_completion_shows_only_the_catalog():
    assert dir(matrices) == [
        "homogeneous_partitions",
        "partitions",
        "steinberger",
        "transportation",
        "twisted_cubic",
    ]
