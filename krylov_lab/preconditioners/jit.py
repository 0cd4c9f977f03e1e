"""The one place that knows about Numba, which makes the sweeps faster but is never required."""

from collections.abc import Callable
from functools import cache
from typing import Any

Kernel = Callable[..., Any]


@cache
def has_numba() -> bool:
    """Return whether loops can be compiled. Numba is imported only now, being slow to load."""
    try:
        import numba

        return numba.njit(_nothing) is not _nothing  # it may have been switched off
    except Exception:  # absent, or built for another NumPy, or missing a shared library
        return False


@cache
def compiled(kernel: Kernel) -> Kernel:
    """Return ``kernel`` compiled, or as it is if that cannot be done.

    In plain Python a kernel is hundreds of times slower, so ask `has_numba` first.
    """
    return _Compiled(kernel) if has_numba() else kernel


class _Compiled:
    """A kernel that outlasts a bad cache. Numba fails before it runs anything, so we can retry."""

    def __init__(self, kernel: Kernel) -> None:
        self._kernel = kernel
        self._ways = [_cached, _cached_afresh, _uncached]
        self._run: Kernel | None = None

    def __call__(self, *arguments: Any) -> Any:
        while self._run is not None or self._ways:
            try:
                self._run = self._run or self._ways.pop(0)(self._kernel)
                return self._run(*arguments)
            except (MemoryError, SystemError):  # these come from the run; the second, of Ctrl-C
                raise
            except Exception:  # unpickling a damaged file can raise nearly anything
                self._run = None
        return self._kernel(*arguments)


def _cached(kernel: Kernel) -> Any:
    import numba

    return numba.njit(kernel, cache=True, nogil=True)


def _cached_afresh(kernel: Kernel) -> Any:
    dispatcher = _cached(kernel)
    dispatcher.recompile()  # which empties the cache's index
    return dispatcher


def _uncached(kernel: Kernel) -> Any:
    import numba

    return numba.njit(kernel, nogil=True)


def _nothing() -> None:
    pass
