"""Draw the ways to pay 100 as a sum of atoms."""

from pathlib import Path

from sage_atomic_fibers import Fibers

picture = Fibers([[2, 3, 5]])(100).plot_decomposition()
picture.save(str(Path(__file__).with_suffix(".png")), dpi=90)
