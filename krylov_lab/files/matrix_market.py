"""The Matrix Market format: coordinate or array, in every real field and symmetry.

The entries go through `numpy.loadtxt`, which refuses what it cannot read in full.
`scipy.io.mmread` is faster, but stops at the first odd character: 1.5D+02 becomes 1.5.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from krylov_lab.files.limits import COMPLEX, Matrix, ReadError, check_shape
from krylov_lab.files.text import NUMBER, fault, line_at, quote

BANNER = re.compile(r"^[^\S\n]*%*[^\S\n]*MatrixMarket\b(.*)", re.I | re.M)
_CONTENT = re.compile(r"^[^\S\n]*([^%\s][^%\n]*)", re.M)
_WORDS = {
    "object": ("matrix", "vector"),
    "format": ("coordinate", "array"),
    "field": ("real", "double", "integer", "unsigned-integer", "pattern", "complex"),
    "symmetry": ("general", "symmetric", "skew-symmetric", "hermitian"),
}
# The factor from an entry to its mirror image. A real Hermitian matrix is symmetric.
_MIRROR = {"general": 0, "symmetric": 1, "hermitian": 1, "skew-symmetric": -1}


@dataclass(frozen=True)
class _Body:
    """The lines after the size line. They are walked one by one only to place a fault."""

    text: str
    first_line: int

    def lines(self) -> Iterator[tuple[int, list[str]]]:
        for number, line in enumerate(chain.from_iterable(_batches(self.text)), self.first_line):
            if cells := line.partition("%")[0].split(maxsplit=3):
                yield number, cells

    def refuse(self, wrong: NDArray[np.bool_] | np.bool_, cause: str) -> None:
        """Raise for the first entry that is marked wrong, if there is one."""
        if wrong.any():
            number, cells = next(islice(self.lines(), int(wrong.argmax()), None))
            raise ReadError(f"line {number} ({quote(' '.join(cells))}): {cause}")


def read_matrix_market(text: str) -> Matrix:
    """Parse a Matrix Market file: sparse if its format is coordinate, dense if it is array."""
    banner = BANNER.search(text)
    if banner is None or re.search(r"^\s*[-+.]?\d", text[: banner.start()], re.M):
        raise ReadError(
            "line 1: a Matrix Market file begins with a line such as "
            "'%%MatrixMarket matrix coordinate real general'"
        )
    kind, layout, field, symmetry = _read_banner(banner[1], line_at(text, banner.end()))
    sizes = _CONTENT.search(text, banner.end())
    if sizes is None:
        raise ReadError("the file ends before the line that gives the size of the matrix")
    line = line_at(text, sizes.end())
    ndim, mirror = (2 if kind == "matrix" else 1), _MIRROR[symmetry]
    shape, count = _read_sizes(sizes[1], line, ndim, layout, mirror)

    body = _Body(text[sizes.end() :], line)
    indices = ["row", "column"][:ndim] if layout == "coordinate" else []
    entries = _read_entries(body, indices + ([] if field == "pattern" else ["value"]))
    if layout == "array" and mirror < 0 and len(entries) == count + shape[0]:
        # Old versions of SciPy wrote the zeros of the diagonal too.
        diagonal = np.equal(*np.triu_indices(shape[0]))
        body.refuse(diagonal & (entries[:, 0] != 0), "a skew-symmetric matrix has a zero diagonal")
        entries = entries[~diagonal]
    if len(entries) < count:
        last = line_at(text, len(text.rstrip()))
        raise ReadError(
            f"line {last}: the file ends after {len(entries):,} of the {count:,} entries that "
            f"line {line} declares; it may have been cut short"
        )
    body.refuse(np.arange(len(entries)) >= count, f"line {line} declares only {count:,} entries")
    values = np.ones(count) if field == "pattern" else entries[:, -1]
    if "integer" in field:
        body.refuse(values != np.round(values), "the banner says integer, but this value is not")
    if layout == "array":
        return _dense(values, shape, mirror)
    return _sparse(entries[:, :ndim], values, shape, mirror, body)


def _read_banner(banner: str, line: int) -> list[str]:
    words = banner.lower().split(maxsplit=4)
    if len(words) != len(_WORDS):
        raise ReadError(
            f"line {line}: the banner needs four words after %%MatrixMarket, "
            "such as 'matrix coordinate real general'"
        )
    for word, (role, known) in zip(words, _WORDS.items(), strict=True):
        if word not in known:
            raise ReadError(f"line {line}: the {role} {quote(word)} is none of {', '.join(known)}")
    if "complex" in words:
        raise ReadError(f"line {line}: {COMPLEX}")
    if words[1:3] == ["array", "pattern"]:
        raise ReadError(f"line {line}: a pattern matrix must be in coordinate format")
    return words


def _read_sizes(
    text: str, line: int, ndim: int, layout: str, mirror: int
) -> tuple[tuple[int, int], int]:
    """The shape, and the number of entries that must follow."""
    names = ["rows", "columns"][:ndim] + (["entries"] if layout == "coordinate" else [])
    cells = text.split(maxsplit=3)
    if len(cells) != len(names) or not all(re.fullmatch("[0-9]{1,30}", cell) for cell in cells):
        raise ReadError(
            f"line {line}: expected the size as whole numbers ({', '.join(names)}), "
            f"found {quote(text.strip())}"
        )
    m, n = int(cells[0]), int(cells[1]) if ndim == 2 else 1
    count = int(cells[-1]) if layout == "coordinate" else m * n
    try:
        check_shape((m, n), count)
    except ReadError as error:
        raise ReadError(f"line {line}: {error}") from None
    if mirror and m != n:
        raise ReadError(f"line {line}: the banner declares a symmetry, but {m} × {n} is not square")
    if mirror and layout == "array":
        count = n * (n + mirror) // 2  # One triangle; without the diagonal if skew-symmetric.
    return (m, n), count


def _read_entries(body: _Body, names: list[str]) -> NDArray[np.float64]:
    """One row of finite numbers for each entry."""
    text = re.sub("%.*", "", body.text) if "%" in body.text else body.text
    if not text or text.isspace():
        return np.empty((0, len(names)))
    # A C program in a continental locale prints 1,5. But 1,500 alone might be fifteen hundred.
    commas = "," in text and "." not in text and bool(re.search(r",(?!\d{3}\s)\d|\b0,", text + " "))
    text = text.replace("D", "e").replace("d", "e")
    if commas:
        text = text if re.search(r",(?!\d)", text) else text.replace(",", ".")
    try:
        entries = np.loadtxt(chain.from_iterable(_batches(text)), comments=None, ndmin=2)
        if entries.shape[1] == len(names) and np.isfinite(entries).all():
            return entries
    except ValueError:
        pass  # NumPy's message counts rows, not lines. Find the line.
    for number, cells in body.lines():
        if len(cells) != len(names):
            raise ReadError(
                f"line {number}: expected one entry ({', '.join(names)}), "
                f"found {quote(' '.join(cells))}"
            )
        for cell in cells:
            if "," in cell and not (commas and re.fullmatch(r"[^,]*,\d[^,]*", cell)):
                raise ReadError(
                    f"line {number}: the comma in {quote(cell)} is ambiguous; "
                    "write numbers with a decimal point and no commas"
                )
            cell = cell.replace(",", ".")
            if not NUMBER.fullmatch(cell) or math.isinf(float(re.sub("[dD]", "e", cell))):
                raise ReadError(f"line {number}: {fault(cell)}")
    raise ReadError("the entries hold a control character")


def _batches(text: str) -> Iterator[list[str]]:
    """The lines, some thousands at a time. Between batches Python can answer Ctrl-C."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + 2**14) + 1 or len(text)
        *lines, last = text[start:end].removesuffix("\n").split("\n")
        # Only the last line can be long, and four cells show that it is no entry.
        yield [*lines, " ".join(last.split(maxsplit=4)[:4])]
        start = end


def _dense(values: NDArray[np.float64], shape: tuple[int, int], mirror: int) -> Matrix:
    if not mirror:
        return values.reshape(shape, order="F")
    # The lower triangle by columns is the upper triangle of the transpose by rows.
    transpose = np.zeros(shape)
    transpose[np.triu_indices(shape[0], k=int(mirror < 0))] = values
    return transpose.T + mirror * np.triu(transpose, 1)


def _sparse(
    indices: NDArray[np.float64],
    values: NDArray[np.float64],
    shape: tuple[int, int],
    mirror: int,
    body: _Body,
) -> Matrix:
    body.refuse((indices != np.round(indices)).any(axis=1), "an index is not a whole number")
    body.refuse((indices < 1).any(axis=1), "indices in Matrix Market start at 1")
    outside = (indices > shape[: indices.shape[1]]).any(axis=1)
    body.refuse(outside, f"the entry lies outside the {shape[0]} × {shape[1]} matrix")
    i = indices[:, 0].astype(np.int32) - 1
    j = indices[:, 1].astype(np.int32) - 1 if indices.shape[1] == 2 else np.zeros_like(i)
    if mirror < 0:
        body.refuse((i == j) & (values != 0), "a skew-symmetric matrix has a zero diagonal")
    if mirror:
        if (i < j).any():
            n = np.int64(shape[0])
            body.refuse(
                (i < j) & np.isin(i * n + j, j * n + i),
                "its mirror image is listed too; list one triangle, or call the matrix general",
            )
        off = i != j
        i, j, values = np.r_[i, j[off]], np.r_[j, i[off]], np.r_[values, mirror * values[off]]
    return sp.csr_array((values, (i, j)), shape=shape)
