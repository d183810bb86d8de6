"""What only the lessons need: `plots`, `widgets`, `scenes` and the exercise `check`.

The first three are submodules, so that the `lossynet` command starts without matplotlib.
"""

from .grading import check

__all__ = ["check"]
