"""`lstsq` lives in `krylov_lab.least_squares`. Programs may also import it from here."""

from krylov_lab.least_squares import lstsq

__all__ = ["lstsq"]
