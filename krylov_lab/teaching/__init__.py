"""What the chapters are made with: explorers, figures, tables and source listings.

This package needs the ``book`` extra.
"""

from krylov_lab.teaching.drawing.controls import Slider, Switch, scientific
from krylov_lab.teaching.drawing.explorer import Explorer
from krylov_lab.teaching.drawing.figure import Figure
from krylov_lab.teaching.drawing.marks import (
    Arrow,
    Dots,
    HBand,
    Heatmap,
    HLine,
    Line,
    Polygon,
    Text,
    VLine,
)
from krylov_lab.teaching.drawing.panel import Axis, Panel
from krylov_lab.teaching.drawing.source import show_source
from krylov_lab.teaching.drawing.styles import colour, line
from krylov_lab.teaching.drawing.table import Table

__all__ = [
    "Arrow",
    "Axis",
    "Dots",
    "Explorer",
    "Figure",
    "HBand",
    "HLine",
    "Heatmap",
    "Line",
    "Panel",
    "Polygon",
    "Slider",
    "Switch",
    "Table",
    "Text",
    "VLine",
    "colour",
    "line",
    "scientific",
    "show_source",
]
