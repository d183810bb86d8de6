"""The look of the course's figures, and how one reaches the screen."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from typing import Any

import matplotlib as mpl
from IPython.display import display
from matplotlib.axes import Axes
from matplotlib.figure import Figure

# The palette of Okabe and Ito, which readers with any common colour blindness can tell apart.
BLUE, RED, GREEN, ORANGE = "#0072B2", "#D55E00", "#009E73", "#E69F00"
PURPLE, SKY, GREY, BLACK = "#CC79A7", "#56B4E9", "#808080", "#222222"

# A curve whose label starts with one of these keeps its colour through the course.
QUANTITIES = {
    "Theorem 1": BLUE,
    "Theorem 2": RED,
    "exact": GREEN,
    "Lemma 1": GREEN,
    "Monte-Carlo": GREY,
    "sampled": GREY,
    "mean": ORANGE,
}
OTHERS = (BLACK, PURPLE, SKY)

STYLE: dict[Any, Any] = {
    "font.size": 10,
    "axes.titlesize": 10,
    "legend.fontsize": 9,
    "legend.frameon": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.alpha": 0.25,
    "lines.markersize": 5,
}


@contextmanager
def blank(
    count: int, height: float, fixed: bool = False
) -> Iterator[tuple[Figure, Sequence[Axes]]]:
    """Yield a row of axes in the course's style, leaving the user's own settings alone."""
    with mpl.rc_context(STYLE):
        figure = Figure(figsize=(6.8 if count == 1 else 9.2, height), dpi=96)
        if fixed:  # halves the time of a redraw, and keeps the axes still between frames
            figure.subplots_adjust(left=0.11, right=0.98, bottom=0.25, top=0.92, wspace=0.28)
        else:
            figure.set_layout_engine("constrained")
        yield figure, list(figure.subplots(1, count, squeeze=False)[0])


@contextmanager
def shown(count: int, height: float = 3.6) -> Iterator[Sequence[Axes]]:
    with blank(count, height) as (figure, axes):
        yield axes
        image, words = render(figure)
    display(
        {"image/png": image, "text/plain": words}, metadata={"image/png": {"alt": words}}, raw=True
    )


@contextmanager
def target(ax: Axes | None, height: float = 3.6) -> Iterator[Axes]:
    """Yield the given axes, or those of a new figure that is shown afterwards."""
    if ax is not None:
        yield ax
    else:
        with shown(1, height) as axes:
            yield axes[0]


def render(figure: Figure) -> tuple[bytes, str]:
    """Return the figure as a PNG, and in words for those who cannot see it."""
    buffer = BytesIO()
    figure.savefig(buffer, format="png", dpi=96, metadata={"Software": None})
    words = []
    for ax in figure.axes:
        axes = f"{ax.get_ylabel()} against {ax.get_xlabel()}" if ax.get_xlabel() else ""
        words.append(": ".join(filter(None, [ax.get_title().replace("\n", ", "), axes])))
    return buffer.getvalue(), "Figure. " + "; ".join(filter(None, words))
