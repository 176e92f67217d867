"""Two-stage stochastic integer programs.

``interface`` is the class that users see, ``blocks`` finds the building blocks, and ``costs`` reads
the objective. ``solver`` lets two exact methods take turns on a ``program``: ``augmentation`` by
blocks, and a ``search`` of the first stage. The search rests on ``recourse``, which joins the
``simplex`` method and the ``reduction`` by Graver moves, and on ``rays`` where the first stage is
unbounded. What loads NumPy is imported only when a program is solved.
"""

from .interface import TwoStageTestSet

__all__ = ["TwoStageTestSet"]
