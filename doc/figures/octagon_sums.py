"""Two decompositions of the octagon's lattice points that have two segments in common."""

from pathlib import Path

from _polygons import Polyhedron, draw_sums

flat, upright, rising, falling = (
    Polyhedron([(0, 0), end]) for end in [(1, 0), (0, 1), (1, 1), (1, -1)]
)
octagon = flat + upright + rising + falling
lines = [[octagon, flat, upright, rising + falling], [octagon, flat, upright, rising, falling]]
draw_sums(lines, Path(__file__).with_suffix(".png"))
