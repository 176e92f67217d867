"""Draw the atoms for coins worth 2, 3 and 5."""

from pathlib import Path

from sage_atomic_fibers import Fibers

picture = Fibers([[2, 3, 5]]).plot()
picture.save(str(Path(__file__).with_suffix(".png")), dpi=90)
