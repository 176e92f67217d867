from .runs import Run
from .support import _Entries, _Rows

def staircase(
    kernel: _Rows,
    walls: _Rows,
    bases: _Rows,
    degrees: _Entries,
    steps: _Rows,
    slopes: _Rows,
    max_weight: int,
) -> Run: ...
