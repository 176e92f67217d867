"""Two-stage stochastic integer programs.

``interface`` is the class that users see, ``blocks`` finds the building blocks, and ``costs`` reads the
objective. ``solver`` lets two exact methods take turns: ``augmentation`` by blocks, and a
``search`` of the first stage, which rests on ``recourse``, ``simplex`` and ``reduction``, and on
``rays`` where the first stage is unbounded. Those load NumPy, so they are imported when
a program is solved.
"""

from .interface import TwoStageTestSet

__all__ = ["TwoStageTestSet"]
