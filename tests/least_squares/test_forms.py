"""Several right-hand sides, complex data and damping, against dense formulas."""

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import aslinearoperator, lsmr

import krylov_lab as kl

FORMS = [np.asarray, sparse.csr_array, aslinearoperator]


def draw(rng, shape, kind):
    return rng.standard_normal(shape) + (1j * rng.standard_normal(shape) if kind is complex else 0)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("shape", [(30, 12), (12, 30)])
@pytest.mark.parametrize("kinds", [(float, float), (complex, float), (float, complex)])
@pytest.mark.parametrize("damp", [0, 0.5])
def test_every_combination_gives_the_dense_formula(form, shape, kinds, damp):
    rng, (m, n) = np.random.default_rng(0), shape
    A = draw(rng, (m, 8), kinds[0]) @ draw(rng, (8, n), kinds[0])
    b = draw(rng, (m, 3), kinds[1]) * [1, 0, 1e-9]
    result = kl.lstsq(form(A), b, np.ones(n), damp=damp, min_norm=not damp)
    stacked = np.vstack([A, damp * np.eye(n)])
    expected = np.linalg.pinv(stacked, 1e-12)[:, :m] @ b
    assert result.converged and result.x.shape == (n, 3) and len(result.columns) == 3
    np.testing.assert_allclose(result.x * [1, 1, 1e9], expected * [1, 1, 1e9], atol=1e-9)


def test_damp_means_what_it_means_to_lsmr():
    A = kl.matrices.tomography(8, angles=4)
    b = np.arange(A.shape[0], dtype=float)
    expected = lsmr(A, b, damp=0.3, atol=1e-14, btol=1e-14, maxiter=1000)[0]
    np.testing.assert_allclose(kl.lstsq(A, b, damp=0.3).x, expected, atol=1e-8)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"damp": -1}, "damp must not be negative"),
        ({"b": np.ones((3, 2))}, "A has 2 rows"),
        ({"b": np.ones((2, 3)), "x0": np.ones((2, 2))}, "x0 has 2 columns, but b has 3"),
    ],
)
def test_bad_arguments_are_named(arguments, words):
    with pytest.raises(ValueError, match=words):
        kl.lstsq(**{"A": np.eye(2), "b": np.ones(2)} | arguments)


@pytest.mark.parametrize("solver", [kl.gmres, kl.ab_rrgmres, kl.cgls, kl.minres_qlp])
@pytest.mark.parametrize(("A", "b"), [(1j * np.eye(2), [1, 1]), (np.eye(2), np.eye(2))])
def test_the_other_solvers_point_here(solver, A, b):
    with pytest.raises((TypeError, ValueError), match="lstsq"):
        solver(A, b)
