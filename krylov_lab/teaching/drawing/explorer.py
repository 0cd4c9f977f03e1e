"""An explorer: one definition, with live sliders in Jupyter and in the static book."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from krylov_lab.teaching.drawing import output
from krylov_lab.teaching.drawing.controls import Control
from krylov_lab.teaching.drawing.panel import Panel


@dataclass(frozen=True)
class Explorer:
    """A picture that follows its controls.

    Parameters
    ----------
    compute : callable
        Takes one keyword argument for each control, and returns the data of each mark under the
        mark's key. A mark without data is hidden. The entry "readout" is shown as a line of text.
    controls : sequence of Slider or Switch
        With none, the explorer is a fixed figure.
    panels : sequence of Panel
        One to three.
    caption, alt : str
        What to see in the picture, and a description for a reader who cannot see it.

    Examples
    --------
    >>> from krylov_lab.teaching import Axis, Line, Slider
    >>> explorer = Explorer(
    ...     lambda slope: {"line": ([0, 1], [0, slope])},
    ...     controls=[Slider("slope", "a", "slope", [1, 2, 3])],
    ...     panels=[Panel(Axis("x", 0, 1), Axis("ax", 0, 3), [Line("line", "blue")])],
    ...     caption="The line turns about the origin.",
    ...     alt="A straight line through the origin.",
    ... )
    >>> explorer.data([2])
    {'line': ([0, 1], [0, 3])}
    """

    compute: Callable[..., Mapping[str, Any]]
    controls: Sequence[Control]
    panels: Sequence[Panel]
    _: KW_ONLY
    caption: str
    alt: str

    def data(self, positions: Sequence[int]) -> Mapping[str, Any]:
        """Return the data to draw with each control at the given place in its list of values."""
        settings = zip(self.controls, positions, strict=True)
        data = self.compute(**{control.name: control.values[i] for control, i in settings})
        keys = {mark.key for panel in self.panels for mark in panel.marks}
        if unused := set(data) - keys - {"readout"}:
            raise ValueError(f"No mark draws the data {', '.join(sorted(unused))}.")
        return data

    def to_html(self) -> str:
        """Return the explorer as it stands in the book, with every state computed."""
        from krylov_lab.teaching.drawing import static

        panels, controls = static.render(self.data, self.controls, self.panels)
        return output.figure_html(panels, self.caption, self.alt, controls)

    def _ipython_display_(self) -> None:
        if output.is_static():
            output.show({"text/html": self.to_html(), "text/plain": self.alt})
            return
        from krylov_lab.teaching.drawing import canvas, live

        view = live.View(self.data, self.controls, self.panels)
        canvas.show_picture(view.still(), self.caption, self.alt, **view.formats())
