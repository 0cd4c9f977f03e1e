"""`lstsq` and its machinery. Start with `course.solve`, which is the whole plan.

| Module | Job |
|---|---|
| `interface`, `forms` | The arguments; complex and damped problems as plain real ones |
| `course`, `run`, `smoothed` | The plan; the rounds of one solve; the recurrence |
| `ladder`, `work` | When to change the preconditioner; what things cost |
| `split`, `gram`, `svd` | The preconditioners: scaling and sweeps, and the two factorisations |
| `ordering`, `cholesky` | A sparse Cholesky factorisation whose cost is known beforehand |
| `estimate`, `verdict` | How far x can be trusted; the words for it |
"""

from krylov_lab.least_squares.interface import lstsq

__all__ = ["lstsq"]
