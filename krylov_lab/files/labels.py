"""The row and column labels that pandas, R and spreadsheets write beside a matrix.

Each time that a frame is saved and read again it may gain a column of row numbers. A column is
dropped only if its heading or its words show what it is. One that merely looks like row numbers
could be data, and raises a doubt.
"""

import re

import numpy as np

from krylov_lab.files.cells import BLANK, DATE, WHOLE, WORD, Block
from krylov_lab.files.limits import ReadError
from krylov_lab.files.lookalikes import (
    NONE,
    SLIGHT,
    STRONG,
    Doubt,
    distinct,
    first_of_count,
    like_an_index,
)
from krylov_lab.files.text import quote

# What programs call a column of row names that had no heading, and what people call one.
_UNNAMED = re.compile(r"|Unnamed: \d+([._]\w+)*|(\.\.\.\d+)+|(__index_)?level_\d+_*")
_NAMED = re.compile(r"id|index|rows?|labels?|names?|no\.?|row[._ ]?(names?|id|number)|rn", re.I)
_OLD_INDEX = re.compile(r"Unnamed: 0([._]\w+)*|index|level_0|X\.\d+|\.\.\.1")
_MOST = 16  # No more columns than this are taken for labels.


def is_frame(table: Block) -> bool:
    """Whether the first row is a data frame's header, although it holds numbers or dates."""
    kinds, below = table.kinds[0], table.without(rows=1)
    lead = int(((kinds == BLANK) | (kinds == WORD)).argmin())
    if not lead or not below.kinds.size or (below.kinds[:, 0] == BLANK).all():
        return False
    names, heads = table.cells(0)[:lead], kinds[lead:]
    corner = any(_UNNAMED.fullmatch(name) or _NAMED.fullmatch(name) for name in names)
    if not names[0] and ((heads == WORD) | (heads == DATE)).any():
        return bool(np.isfinite(below.values[:, lead:]).all())
    if (heads != WHOLE).any() or not (corner or (below.kinds[:, :lead] != WORD).any()):
        return False
    start = first_of_count(table.values[0, lead:])
    decimals = bool((below.kinds[:, lead:] != WHOLE).all())
    if start == 0 and (len(heads) >= 3 or decimals or _is_key(below, 0)):
        return corner or len(heads) >= 2 or decimals
    if not corner:
        return False
    if start is not None and (
        _is_text(below, 0) or first_of_count(below.values[:, 0]) == start < 2
    ):
        return True
    return not names[0] and len(below.kinds) > 2 <= len(heads) and (decimals or _is_text(below, 0))


def count_labels(
    table: Block, heading: list[str], span: int, option: bool | int | None
) -> tuple[int, Doubt | None]:
    """How many columns are labels, and the doubt about those that follow, if there is one.

    The `heading` is the start of the line above, which has `span` cells.
    """
    if option is not None and option is not True:
        return int(option), None
    width = table.kinds.shape[1]
    limit = min(width - 1, _MOST)
    sure = int(option is True)
    while sure < limit and _is_label(table, heading if span == width else [], sure):
        sure += 1
    names = heading if span == width else []
    if 0 < span < width <= span + 3 and _is_short_header(table, heading, span):
        names = [""] * (width - span) + heading

    strengths: list[int] = []
    while (j := sure + len(strengths)) < limit and (
        strength := max(_named_so(table, names, j), _numbered_so(table, j, sure))
    ):
        strengths.append(strength)
    if strengths:
        advice = _advice(table, names, sure, j)
        if not np.isfinite(table.values[:, sure:j]).any(axis=0).all():
            raise ReadError(advice)
        them = "it" if j == sure + 1 else "them"
        advice += f" or labels={sure or False} to keep {them}"
        strength = max(strengths) - (option is True)
        return sure, Doubt(strength, advice) if strength else None
    if span == width and option is None:
        for j, name in enumerate(table.sheet.cells(table.top - 1, table.left + sure), sure):
            if j < width and _OLD_INDEX.fullmatch(name) and _is_key(table, j):
                return sure, Doubt(
                    STRONG,
                    f"{table.line(-1)}: column {table.left + j + 1} ({quote(name)}) may number "
                    f"the rows; delete it from the file, or say labels={sure or False} to keep it",
                )
    return sure, None


def _is_short_header(table: Block, heading: list[str], span: int) -> bool:
    """Whether the line above is no title, but a header that leaves the labels unnamed, as R's."""
    above, by_one = table.sheet.source(table.top - 1), span == table.kinds.shape[1] - 1
    if any(map(_OLD_INDEX.fullmatch, heading)) or heading[0] in ("V1", "0"):
        return by_one or _is_text(table, 0)
    if not by_one or span == 1:
        return False
    whole = (table.kinds[:, :2] == WHOLE).all(axis=0)
    if (whole[0] and first_of_count(table.values[:, 0]) in (0, 1)) or above.startswith('"'):
        return True
    if heading[0] == "X" and whole.all() and _is_key(table, 0) and _is_key(table, 1):
        return True
    if table.sheet.delimiter == " ":  # Printed, with the headings aligned on the right.
        return above[0] == " " and len(above) == len(table.sheet.source(table.top))
    return " " not in above


def _is_text(table: Block, j: int) -> bool:
    return bool(((table.kinds[:, j] == WORD) | (table.kinds[:, j] == DATE)).all())


def _is_key(table: Block, j: int) -> bool:
    """Whether a column could tell the rows apart: its numbers are whole, and all different."""
    values = table.values[:, j]
    return not (values[np.isfinite(values)] % 1).any() and distinct(values)


def _is_label(table: Block, names: list[str], j: int) -> bool:
    """Whether column j is sure to hold labels, given that those before it do."""
    if j == 0 and _is_text(table, 0):
        return True
    if not names:
        return False
    if _UNNAMED.fullmatch(names[j]):
        return not all(map(_UNNAMED.fullmatch, names))
    if _OLD_INDEX.fullmatch(names[j]) and not names[j].startswith("X"):
        return _is_key(table, j)
    named = j == 0 and _NAMED.fullmatch(names[0]) and not names[1].lower().startswith("col")
    sure = _is_key(table, 0) or (
        names[0].lower() in ("id", "index") and distinct(table.values[:, 0])
    )
    return bool(named) and sure


def _named_so(table: Block, names: list[str], j: int) -> int:
    """How strongly the headings suggest that column j holds labels."""
    if not names:
        return NONE
    name, after, key = names[j], names[j + 1].lower(), _is_key(table, j)
    # A frame's own columns are numbered from 0 by pandas, and from V1 by R.
    if "0" in names[j + 1 :] and not any(re.match(r"-?\d", name) for name in names[: j + 1]):
        return STRONG
    if name in ("", "index") or (key and after == "v1"):
        return STRONG
    if _NAMED.fullmatch(name) and not after.startswith("col"):
        return STRONG if key or (j == 0 and distinct(table.values[:, j])) else SLIGHT
    if key and (re.fullmatch(r"X(\.\d+)?", name) or _UNNAMED.fullmatch(name)):
        # R calls old row names X, but so do people the x beside a y.
        counts = first_of_count(table.values[:, j]) in (0, 1)
        return STRONG if counts or (after != "y" and table.values[:, j].min() >= 0) else NONE
    return NONE


def _numbered_so(table: Block, j: int, sure: int) -> int:
    """How strongly its cells suggest that column j holds labels. The first `sure` columns do."""
    count, width = table.kinds.shape
    whole = (table.kinds[:, :_MOST] == WHOLE).all(axis=0)
    end = j + int(np.append(whole[j : width - 1], False).argmin())
    if count > 1 and _is_text(table, end):
        # Text, or whole numbers to the left of text.
        return STRONG if np.isfinite(table.values[:, -1]).all() else NONE
    if not whole[j]:
        return NONE
    row = table.sheet.source(table.top).strip()
    if j == 0 and row.startswith('"') and not row.endswith('"'):
        return STRONG  # R quotes row names, and not numbers.
    if count == 1:
        return NONE
    column = table.values[:, j]
    counts = first_of_count(column) is not None
    if j > 0 and counts and np.array_equal(column, table.values[:, j - 1]):
        return STRONG
    if j == sure == 1 and counts and table.cells(0)[0] == table.cells(1)[0]:
        return STRONG  # The label "row 1" was cut at its blank.
    # Columns that may be row numbers themselves are no part of what it is compared with.
    rest = next((k for k in range(j + 1, end) if not distinct(table.values[:, k])), end)
    others_count = all(first_of_count(table.values[:, k]) in (0, 1) for k in range(j + 1, rest))
    strength = like_an_index(column, table.without(columns=rest))
    return strength if others_count and not sure else min(strength, SLIGHT)


def _advice(table: Block, names: list[str], sure: int, end: int) -> str:
    first, last = table.cells(0), table.cells(len(table.kinds) - 1)
    columns = " and ".join(
        f"column {table.left + j + 1} ({quote(names[j]) + ', ' if names and names[j] else ''}"
        f"{quote(first[j])} to {quote(last[j])})"
        for j in range(sure, end)
    )
    role = "be part of the row's label" if sure else "label the rows"
    drop = f"{end if end > 1 else True} to drop {'it' if end == sure + 1 else 'them'}"
    return f"{table.line()}: {columns} may {role}; say labels={drop}"
