"""Draw the ways to pay 11 as a sum, with every point named."""

from pathlib import Path

from sage_atomic_fibers import Fibers

picture = Fibers([[2, 3, 5]])(11).plot_decomposition(labels=True)
picture.save(str(Path(__file__).with_suffix(".png")), dpi=100)
