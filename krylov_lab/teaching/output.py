"""What the Sphinx extension in a reader's copy of the first release imports from here."""

from krylov_lab.teaching.drawing.output import STATIC_VARIABLE

__all__ = ["STATIC_VARIABLE"]
