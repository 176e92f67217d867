"""Draw the picture on the first page: a fiber of the twisted cubic as a sum of two atoms."""

from pathlib import Path

from sage_atomic_fibers import Fibers, matrices

picture = Fibers(matrices.twisted_cubic())((8, 7)).plot_decomposition()
picture.save(str(Path(__file__).parents[1] / "decomposition.png"), dpi=120)
