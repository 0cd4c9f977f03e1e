"""The cost of one symmetric sweep, in units of the two products A @ (A.T @ v)."""

from statistics import geometric_mean

import scipy.sparse as sp

import krylov_lab as kl
from benchmarks import lsmr, problems
from benchmarks.report import Report
from benchmarks.timing import best_times


def run(report: Report) -> None:
    """Time ``NRSSOR(A) @ v`` on the paper's matrices, against products in the faster format."""
    for name, A in problems.paper_matrices(problems.PAPER_NAMES, report):
        sweep, products = _times(A)
        ratio = sweep / products
        line = f"{name:12}sweep {1e3 * sweep:.3f} ms, products {1e3 * products:.3f} ms: {ratio:.2f}"
        report.row(line, name, A, sweep_seconds=sweep, product_seconds=products, ratio=ratio)
    if not report.skipped:
        mean = geometric_mean(row["ratio"] for row in report.rows)
        report.target("sweep over products, geometric mean", mean, at_most=1.5)


def _times(A: sp.csr_array) -> tuple[float, float]:
    """Seconds for a sweep, and for the products."""
    B, v, form = kl.NRSSOR(A), kl.inconsistent_rhs(A), lsmr.faster_format(A)
    transpose = form.T
    B @ v  # Compile before the clock starts.
    repeats = range(5)  # A solver, too, finds the matrix in the cache from the step before.
    calls = {
        "sweep": lambda: [B @ v for _ in repeats],
        "products": lambda: [form @ (transpose @ v) for _ in repeats],
    }
    times = best_times(calls, rounds=300, budget=2)
    return times["sweep"] / len(repeats), times["products"] / len(repeats)
