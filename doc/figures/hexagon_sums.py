"""The two decompositions of the hexagon."""

from pathlib import Path

from _polygons import Polyhedron, draw_sums

from sage_atomic_fibers import minkowski_decompositions

hexagon = Polyhedron([(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)])
lines = [[hexagon, *(Q for Q, _ in pairs)] for pairs in minkowski_decompositions(hexagon)]
draw_sums(lines, Path(__file__).with_suffix(".png"))
