"""What the Sphinx extension in a reader's copy of the first release imports from here."""

from krylov_lab.teaching.drawing.styles import palette_css

__all__ = ["palette_css"]
