"""The controls of an explorer. Each offers a finite list of values."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np


class Control:
    """A parameter, the values that it can take, and the words that a reader sees."""

    def __init__(
        self, name: str, label: str, values: list[Any], texts: list[str], start: Any
    ) -> None:
        if len(values) < 2:
            raise ValueError(f"The control {name!r} needs at least two values.")
        if start is not None and start not in values:
            raise ValueError(f"The start {start!r} is not among the values of {name!r}.")
        if len(set(texts)) < len(texts):
            raise ValueError(f"Two values of {name!r} read the same: {', '.join(texts)}.")
        self.name = name
        self.label = label
        self.values = values
        self.texts = texts
        self.start = 0 if start is None else values.index(start)


def _tidy(value: Any) -> Any:
    """Return a Python number, with the 0.30000000000000004 of a grid read as 0.3."""
    return int(value) if isinstance(value, int | np.integer) else float(f"{value:.14g}")


class Slider(Control):
    """A number, chosen from a grid.

    Parameters
    ----------
    name : str
        The argument of the explorer's function that it sets.
    symbol, label : str
        The symbol of the text, such as "ω", and a word or two for what it means.
    values : iterable of numbers
        The grid.
    start : number, optional
        The value shown first; by default the first of the grid.
    format : str or callable
        A format specification, or a function that turns a value into text.

    Examples
    --------
    >>> Slider("omega", "ω", "relaxation", np.linspace(0.1, 0.3, 3)).texts
    ['0.1', '0.2', '0.3']
    """

    def __init__(
        self,
        name: str,
        symbol: str,
        label: str,
        values: Iterable[Any],
        start: float | None = None,
        *,
        format: str | Callable[[Any], str] = "g",
    ) -> None:
        grid = [_tidy(value) for value in values]
        texts = [format(v) if callable(format) else f"{v:{format}}".replace("-", "−") for v in grid]
        first = None if start is None else _tidy(start)
        super().__init__(name, f"{label} {symbol}".strip(), grid, texts, first)


class Switch(Control):
    """A choice among a few named cases, starting at the first. The function gets the name."""

    def __init__(self, name: str, label: str, options: Iterable[str]) -> None:
        names = list(options)
        super().__init__(name, label, names, names, None)
