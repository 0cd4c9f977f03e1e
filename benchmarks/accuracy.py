"""The normal residual that lstsq reaches when asked for it."""

import scipy.sparse as sp

import krylov_lab as kl
from benchmarks import problems
from benchmarks.report import Report

SEEDS = range(10)


def run(report: Report) -> None:
    """Ask for 1e-13 on the paper's 128 × 128 problems, and for 1e-14 on its LP matrices."""
    _measure(report, "GP", sp.csr_array(kl.gp_matrix()), 1e-13)
    _measure(report, "index 2", sp.csr_array(kl.index2_matrix()), 1e-13)
    for name, A in problems.paper_matrices(["lp_dfl001", "lp_cre_a"], report):
        _measure(report, name, A, 1e-14)


def _measure(report: Report, name: str, A: sp.csr_array, rtol: float) -> None:
    """Report the worst of several right-hand sides."""
    runs = []
    for seed in SEEDS:
        b = kl.inconsistent_rhs(A, seed=seed)
        result = kl.lstsq(A, b, rtol=rtol)
        runs.append((problems.normal_residual(A, b, result.x), result.iterations, result.method))
    residual, steps, method = max(runs)
    line = f"{name}, worst of {len(SEEDS)} right-hand sides: {steps} steps of {method}"
    report.row(line, name, A, tolerance=rtol, normal_residual=residual, steps=steps, method=method)
    report.target(f"normal residual on {name}", residual, at_most=rtol)
