"""Draw the ways to pay 10, and the one that is no sum of two ways to pay 5."""

from pathlib import Path

from sage_atomic_fibers import Fibers

picture = (2 * Fibers([[2, 3, 5]])(5)).plot()
picture.save(str(Path(__file__).with_suffix(".png")), dpi=90)
