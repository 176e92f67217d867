"""Draw the ways to pay 5 with coins worth 2 and 3, if change is given."""

from pathlib import Path

from sage_atomic_fibers import Fibers

picture = Fibers([[2, 3]], order=0)(5).plot()
picture.save(str(Path(__file__).with_suffix(".png")), dpi=90)
