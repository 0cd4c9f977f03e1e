"""Tables that are all numbers and yet may not be the matrix that they seem.

Where the doubt is strong the table is refused, and where it is slight there is a warning. Either
way the message names the option that settles it.
"""

import re
import warnings
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from krylov_lab.files.cells import PLAIN, POINT, WHOLE, Block
from krylov_lab.files.limits import ReadError
from krylov_lab.files.text import quote

NONE, SLIGHT, STRONG = 0, 1, 2
_GROUPED = re.compile(r"-?[1-9]\d{0,2}((,\d{3})+(\.\d+)?|(\.\d{3})+,\d+)")


class Doubt(NamedTuple):
    """Another reading of a table, and how likely it is."""

    strength: int
    message: str

    def report(self) -> None:
        """Refuse the table, or warn."""
        if self.strength == STRONG:
            raise ReadError(self.message)
        if self.strength == SLIGHT:
            warnings.warn(f"{self.message} (read as data)", stacklevel=2)


def first_of_count(values: NDArray[np.float64]) -> float | None:
    """Where the values start, if they count up in ones as an index does."""
    counts = values[-1] - values[0] == len(values) - 1 and (np.diff(values) == 1).all()
    return float(values[0]) if counts and values[0] % 1 == 0 else None


def distinct(values: NDArray[np.float64]) -> bool:
    """Whether no number comes twice."""
    ordered = np.sort(values)
    return not (ordered[1:] == ordered[:-1]).any()


def like_an_index(edge: NDArray[np.float64], rest: Block) -> int:
    """How strongly the whole numbers along one edge seem to number the `rest`."""
    if not rest.kinds.size:
        return NONE
    start, n = first_of_count(edge), len(edge)
    if (rest.kinds == WHOLE).any():
        enough = 3 if start == 0 else 4 if start == 1 and (rest.values % 1).any() else 8
        return SLIGHT if start is not None and n >= enough else NONE
    # A program that wrote an entry as 2.0 would not have written another as 0.
    point_zero = (rest.values[rest.kinds == POINT] % 1 == 0).any()
    if start is not None and (n >= 3 or start == 0):
        return STRONG if n >= 2 or point_zero else SLIGHT
    ordered = point_zero or (n >= 4 and (np.diff(edge) > 0).all())
    return SLIGHT if n >= 3 and ordered and edge.min() >= 0 and distinct(edge) else NONE


def check_header(data: Block) -> None:
    """Doubt a first row that numbers the columns, as pandas writes it, or gives the size."""
    first, rest = data.values[0], data.without(rows=1)
    if not rest.kinds.size or (data.kinds[0] != WHOLE).any():
        return
    size = first[:3].tolist() == list(rest.kinds.shape)[: len(first)]
    Doubt(
        STRONG if size and (rest.kinds != WHOLE).all() else like_an_index(first, rest),
        f"{data.line()}: the first row ({quote(' '.join(data.cells(0)))}) may be a header; "
        "say header=True to drop it or header=False to keep it",
    ).report()


def check_heading(table: Block, heading: list[str], span: int) -> None:
    """Doubt rows that have not the `span` of what seems to be their header."""
    (count, width), first = table.kinds.shape, table.values[:, 0]
    row_names = span == width - 1 and count > 3 and (table.kinds[:, 0] == WHOLE).all()
    row_names = row_names and (distinct(first) if span > 2 else (np.diff(first) > 0).all())
    plain = span > 0 and not any(" " in cell for cell in heading)
    if plain and (row_names or (span > 1 and table.sheet.delimiter != " ")):
        warnings.warn(
            f"{table.line()}: the rows have {width} cells, but the line above them has {span}; "
            + ("if the first column labels the rows, say labels=True; " if row_names else "")
            + "if that line is a title and not their header, say header=False",
            stacklevel=2,
        )


def check_commas(data: Block, heading: list[str]) -> None:
    """Doubt commas between cells that may be inside numbers, as in 0,05 or 1,000."""
    remedy = (
        "if the comma is a decimal mark say decimal=',', if it separates columns say decimal='.', "
        "and if it groups thousands remove it"
    )
    count, width = data.kinds.shape
    pairs = width == 2 and bool(
        (data.kinds[:, 0] == WHOLE).all()
        and np.isin(data.kinds[:, 1], (WHOLE, PLAIN)).all()
        and not np.signbit(data.values[:, 1]).any()
    )

    def row(i: int) -> str:
        return ",".join(data.cells(i, 1000))

    if re.search(r",0\d|-0,", data.sheet.text):
        for i in range(count):
            if re.match(r"(?!0\d).*,0\d", row(i)) or (pairs and row(i).startswith("-0,")):
                raise ReadError(f"{data.line(i)}: {quote(row(i))} is ambiguous; {remedy}")
    one_heading = pairs and len(heading) == 1 and " " not in heading[0]
    grouped = min(count, width) > 1 and all(_GROUPED.fullmatch(row(i)) for i in range(count))
    if one_heading or (grouped and len(heading) < 2):
        warnings.warn(
            f"{data.line()}: {quote(row(0))} was split into columns, but may be one number; "
            + remedy,
            stacklevel=2,
        )


def check_triplets(data: Block, heading: list[str], labels: int, doubt: Doubt | None) -> None:
    """Doubt three columns that list the row, column and value of a sparse matrix's entries."""
    if data.kinds.shape[1] != 3:
        return
    names = " ".join(heading[-3:-1]).lower()
    named = re.fullmatch(r"i j|row\w* col\w*|col\w* row\w*", names)
    explained = len(heading) > 1 and doubt and doubt.strength == STRONG
    if named or (not explained and _lists_entries(data.values)):
        raise ReadError(
            f"{data.line()}: the table looks like a list of entries (row, column, value); if so, "
            "put the lines '%%MatrixMarket matrix coordinate real general' and 'ROWS COLUMNS "
            "ENTRIES' above the entries alone, with indices from 1 and blanks between cells; if "
            f"it is a matrix of three columns, say labels={labels or False}"
            + (f". Or else, in {doubt.message}" if doubt and not named else "")
        )


def _lists_entries(values: NDArray[np.float64]) -> bool:
    if (
        len(values) > 3
        and values[0, 2] == len(values) - 1
        and (values[1:, :2] <= values[0, :2]).all()
    ):
        values = values[1:]  # The size line of a Matrix Market file.
    pairs, count = values[:, :2], len(values)
    if count < 3 or (pairs != np.round(pairs)).any() or pairs.min() < 0:
        return False
    if len(np.unique(pairs, axis=0)) < count:
        return False
    used = [np.unique(indices) for indices in pairs.T]
    # Indices vary, except in a column vector, and most rows or most columns have an entry.
    vector = used[1].tolist() in ([0], [1]) and (np.diff(pairs[:, 0]) > 0).all()
    if (min(map(len, used)) < 2 and not vector) or not any(u[-1] <= 1.5 * len(u) for u in used):
        return False
    in_order = any(
        (np.lexsort(keys) == np.arange(count)).all() for keys in (pairs.T, pairs.T[::-1])
    )
    fractions = bool((values[:, 2] != np.round(values[:, 2])).any())
    # Small matrices of small whole numbers pass these tests by chance, so ask more of them.
    return count >= (3 if in_order and fractions else 5 if in_order or fractions else 10)
