"""Controls above a figure that is redrawn whenever one of them moves."""

from base64 import b64encode
from collections.abc import Callable, Sequence
from html import escape
from typing import Any

import ipywidgets as w
from matplotlib.axes import Axes

from ..sdp import SolverError
from ._canvas import blank, render

_LOOK: dict[str, Any] = {"style": {"description_width": "130px"}, "layout": {"width": "390px"}}


class Explorer:
    """Calls draw(axes, **values), which returns a caption or raises ValueError with a message.

    It displays as live controls where a kernel runs, and as its first figure anywhere else.
    """

    def __init__(self, draw: Callable[..., str], n_panels: int, **controls: w.Widget):
        self._draw, self._n_panels, self.controls = draw, n_panels, controls
        self._view = w.HTML()
        self._view.add_class("lossynet-view")
        self._first = {control: control.value for control in controls.values()}
        self._resetting = False
        button = w.Button(description="Reset", tooltip="Return to the first settings")
        button.on_click(lambda _: self.reset())
        rows = []
        for control in controls.values():
            control.observe(lambda _: None if self._resetting else self.redraw(), "value")
            rows.append(_with_scrubber(control) if isinstance(control, w.Play) else control)
        self._box = w.VBox([w.Box([*rows, button], layout={"flex_flow": "row wrap"}), self._view])
        self._box.add_class("lossynet-widget")
        self.redraw()

    def reset(self) -> None:
        self._resetting = True
        for control, value in self._first.items():
            control.value = value
        self._resetting = False
        self.redraw()

    def redraw(self, **overrides: Any) -> None:
        values = {name: control.value for name, control in self.controls.items()} | overrides
        with blank(self._n_panels, height=4, fixed=True) as (figure, axes):
            try:
                self.caption = self._draw(axes, **values)
            except (ValueError, SolverError) as problem:
                self.caption = f"Nothing to draw: {problem}"
                _clear(axes)
            self._image, self._words = render(figure)
        source = "data:image/png;base64," + b64encode(self._image).decode()
        self._view.value = (
            f'<div style="line-height: 1.4; min-height: 2.8em">{escape(self.caption)}</div>'
            f'<img src="{source}" alt="{escape(self._words)}" style="max-width: 100%">'
        )

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        still = {"image/png": self._image, "text/plain": self.caption}
        return self._box._repr_mimebundle_() | still, {"image/png": {"alt": self._words}}


def slider(label: str, value: float, least: float, most: float, step: float = 1) -> w.Widget:
    kind, shown = (w.IntSlider, "d") if isinstance(step, int) else (w.FloatSlider, ".2f")
    look = _LOOK | {"description": label, "readout_format": shown}
    return kind(value=value, min=least, max=most, step=step, continuous_update=False, **look)


def choice(label: str, options: Sequence[Any]) -> w.Widget:
    return w.Dropdown(options=options, description=label, **_LOOK)


def player(value: int, last: int) -> w.Widget:
    return w.Play(value=value, min=0, max=last, interval=450)


def _with_scrubber(play: w.Play) -> w.Widget:
    scrubber = slider("time step k", play.value, play.min, play.max)
    w.jslink((play, "value"), (scrubber, "value"))
    return w.HBox([play, scrubber], layout={"width": "100%"})


def _clear(axes: Sequence[Axes]) -> None:
    for ax in axes:
        ax.clear()
        ax.set_axis_off()
