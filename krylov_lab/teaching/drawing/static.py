"""The book's view of an explorer: axes as SVG, and every state of the marks worked out in advance.

Each mark is one SVG element, and its state is one short string. Equal strings are stored once and
the whole table is compressed. ``book/_static/explorer.js`` unpacks it and swaps the strings.
"""

import base64
import gzip
import html
import itertools
import json
import uuid
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from threadpoolctl import threadpool_limits

from krylov_lab.teaching.drawing import axes, canvas, svg
from krylov_lab.teaching.drawing.controls import Control, Switch
from krylov_lab.teaching.drawing.panel import Panel


def render(
    data_at: Callable[[Sequence[int]], Mapping[str, Any]],
    controls: Sequence[Control],
    panels: Sequence[Panel],
) -> tuple[list[str], str]:
    """Return the SVG of each panel in its first state, and the HTML of the controls."""
    drawn = [axes.draw_axes(panel, len(panels)) for panel in panels]

    def shapes_at(positions: Sequence[int]) -> list[str]:
        data = data_at(positions)
        shapes = [
            svg.shape(mark, data.get(mark.key), frame)
            for panel, (_, frame) in zip(panels, drawn, strict=True)
            for mark in panel.marks
        ]
        return [*shapes, data.get("readout") or ""]

    grid = itertools.product(*(range(len(control.values)) for control in controls))
    # On matrices this small, BLAS spends longer waking its threads than computing.
    with threadpool_limits(1):
        states = {positions: shapes_at(positions) for positions in grid}

    *first, readout = states[tuple(control.start for control in controls)]
    shapes = iter(first)
    pictures = [
        canvas.to_svg(ax, svg.overlay(ax, frame, [(mark, next(shapes)) for mark in panel.marks]))
        for panel, (ax, frame) in zip(panels, drawn, strict=True)
    ]
    if not controls:
        return pictures, ""
    return pictures, (
        f'<div class="kl-controls" data-states="{_pack(list(states.values()))}">'
        f'<p class="kl-readout" aria-live="polite">{html.escape(readout)}</p>'
        f"{''.join(_control(control) for control in controls)}</div>"
    )


def _pack(states: list[list[str]]) -> str:
    """Return, for each mark, its distinct shapes and the one that each state uses."""
    columns = []
    for column in zip(*states, strict=True):
        numbers: dict[str, int] = {}
        index = [numbers.setdefault(shape, len(numbers)) for shape in column]
        columns.append({"shapes": list(numbers), "index": index})
    text = json.dumps(columns, separators=(",", ":"), ensure_ascii=False)
    return base64.b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode()


def _control(control: Control) -> str:
    name = f"kl-{uuid.uuid4().hex[:8]}"
    label = html.escape(control.label)
    opening = f'<div class="kl-control" data-texts="{html.escape(json.dumps(control.texts))}"'
    if isinstance(control, Switch):
        options = "".join(
            f'<label><input type="radio" name="{name}" value="{i}" autocomplete="off"'
            f"{' checked' if i == control.start else ''}>{html.escape(text)}</label>"
            for i, text in enumerate(control.texts)
        )
        return (
            f'{opening} role="radiogroup" aria-labelledby="{name}"><span id="{name}">{label}</span>'
            f'<span class="kl-options">{options}</span></div>'
        )
    text = html.escape(control.texts[control.start])
    return (
        f'{opening}><label for="{name}">{label}</label>'
        f'<input type="range" id="{name}" min="0" max="{len(control.values) - 1}" '
        f'value="{control.start}" aria-valuetext="{text}" autocomplete="off">'
        f'<span class="kl-value" aria-hidden="true">{text}</span></div>'
    )
