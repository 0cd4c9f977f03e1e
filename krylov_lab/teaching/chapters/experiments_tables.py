"""Tables of the chapter on the paper's two small experiments."""

import numpy as np

from krylov_lab.analysis import ranks_of_powers
from krylov_lab.experiments import small_problems as small
from krylov_lab.experiments.scoreboard import Row, scoreboard
from krylov_lab.teaching import Table
from krylov_lab.teaching.drawing.styles import lookup


class MeasuredTable(Table):
    """A table whose digits depend on the processor. Its plain text only says what it holds."""

    def __repr__(self) -> str:
        return f"{self.caption} Rows: {'; '.join(row[0] for row in self.rows)}."


def matrices_table() -> Table:
    """Set the paper's two tables of rank and κ beside ours."""
    columns = []
    for problem, paper in [("GP", (64, "2.29e12")), ("index 2", (72, "4.01e12"))]:
        A = small.system(problem, 0)[0]
        exact = ranks_of_powers(A, exact=True)
        kappa = _number(small.condition(A), 3)
        ranks = ", ".join(str(exact[min(k, len(exact) - 1)]) for k in (1, 2, 3))
        columns.append([paper[0], np.linalg.matrix_rank(A), ranks, paper[1], kappa])
    names = ["Rank, paper", "Numerical rank", "Exact ranks of A, A², A³", "κ, paper", "κ, ours"]
    return MeasuredTable(
        ["", *small.PROBLEMS],
        zip(names, *columns, strict=True),
        "The paper's Tables 1 and 2, and ours. Both compute κ from the numerical rank.",
    )


def orthogonalization_table() -> Table:
    """Compare modified Gram-Schmidt with the library's default."""
    settings = [(problem, way) for problem in small.PROBLEMS for way in ("mgs", "cgs2")]
    return MeasuredTable(
        ["Method", *(f"{problem}, `{way}`" for problem, way in settings)],
        [
            [lookup(method).label]
            + [_number(small.median_best(problem, method, way), 1) for problem, way in settings]
            for method in small.METHODS
            if method != "minres_qlp"
        ],
        "The smallest normal residual: the median over twenty right-hand sides.",
    )


def scoreboard_table(problem: str) -> Table:
    """Show the scoreboard of one problem."""
    return MeasuredTable(
        ["Observation", "Verdict", "Agree", "Paper", "Our median", "Our range"],
        [
            [row.observation, _verdict(row), row.agreeing, _claim(row), *_ours(row)]
            for row in scoreboard(problem)
        ],
        f"The scoreboard for the {problem} problem, over twenty right-hand sides.",
    )


def _verdict(row: Row) -> str:
    sign = {"reproduced": "✓", "sometimes": "?", "not reproduced": "✗"}[row.verdict]
    return f"{sign} {row.verdict}"


def _claim(row: Row) -> str:
    sign = {"above": "> ", "below": "< ", "size": "≈ ", "share": "≈ "}.get(row.relation, "")
    return sign + _number(row.paper, _digits(row))


def _ours(row: Row) -> tuple[str, str]:
    values = [value for value in row.ours if not np.isnan(value)]
    if not values:
        return "none", ""
    low, middle, high = (_number(v, _digits(row)) for v in np.percentile(values, [0, 50, 100]))
    return middle, "" if low == high else f"{low} to {high}"


def _digits(row: Row) -> int:
    return 3 if row.relation == "digits" else 2


def _number(value: float, digits: int) -> str:
    """Return 0.25 or 64 as it stands, and a very large or small value as 2.5e-9."""
    if 0.01 <= value < 100:
        return f"{value:.{max(digits, 2)}g}"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{float(mantissa):g}e{int(exponent)}"
