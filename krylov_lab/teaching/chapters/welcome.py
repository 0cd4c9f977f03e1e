"""The figures of the landing page."""

from typing import Any

import numpy as np
from numpy.linalg import norm
from scipy.sparse.linalg import minres

from krylov_lab.inputs import Array
from krylov_lab.solvers.gmres import ab_rrgmres
from krylov_lab.teaching import Axis, Explorer, Figure, Line, Panel, Slider, line, scientific

DELTAS = [0, *10.0 ** np.arange(-6, 1)]


def explorer() -> Explorer:
    """Show how long the answers of MINRES and AB-RRGMRES are, when one equation reads 0 = δ."""
    A = np.diag([1.0, 2.0, 3.0, 0.0])

    def compute(delta: float) -> dict[str, Any]:
        b, theirs, ours = np.array([1, 1, 1, delta]), [], []
        info = minres(A, b, callback=lambda x: theirs.append(norm(x)))[1]
        ab_rrgmres(A, b, B=A.T, callback=lambda x: ours.append(norm(x)))
        report = "reports success" if info == 0 else "reports failure"
        return {
            "theirs": (1 + np.arange(len(theirs)), theirs),
            "ours": (1 + np.arange(len(ours)), ours),
            "readout": f"MINRES {report}, with an x of length {scientific(theirs[-1])}",
        }

    return Explorer(
        compute,
        controls=[Slider("delta", "δ", "0 =", DELTAS, 1, format=scientific, per_decade=5)],
        panels=[
            Panel(
                Axis("step", 0.8, 4.2, ticks=[1, 2, 3, 4]),
                Axis("length of x", 1e-2, 1e18, "log"),
                [
                    Line("ours", "ab_rrgmres", "this book's method", dots=True),
                    Line("theirs", "ink", "SciPy's MINRES", dash="dashed", dots=True),
                ],
            )
        ],
        caption="The shortest best answer has length 1.2, whatever $\\delta$ is.",
        alt="The length of x against the step. Both methods stay near 1 for three steps. Unless δ "
        "is tiny, MINRES then takes a fourth, and its x leaps by many powers of ten.",
    )


def minres_figure(A: Array, b: Array, iterates: list[Array]) -> Figure:
    """Plot the residual and the size of each iterate of MINRES, starting with x₀."""
    figure = Figure(
        caption="After three steps the residual is as short as it can be. The fourth ruins $x$.",
        alt=(
            "The length of the residual falls from 2 to its least possible value, 1, at step 3. "
            "The length of x is ordinary until then, and leaps by many powers of ten at step 4."
        ),
        panels=2,
    )
    fit, size = figure.axes
    steps = range(len(iterates))
    pen = line("ink", marker="o", label="SciPy's MINRES")
    least = float(norm(b - A @ np.linalg.lstsq(A, b)[0]))
    fit.axhline(least, **line("bound", label="least possible"))
    fit.plot(steps, [norm(b - A @ x) for x in iterates], **pen)
    fit.set(xlabel="step", ylabel="length of b − Ax", xticks=steps, ylim=(0, None))
    size.semilogy(steps[1:], [norm(x) for x in iterates[1:]], **pen)
    size.set(xlabel="step", ylabel="length of x", xticks=steps, xlim=fit.get_xlim())
    return figure
