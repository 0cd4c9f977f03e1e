import os
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from pyamg.relaxation.relaxation import gauss_seidel_ne, gauss_seidel_nr
from scipy import sparse
from scipy.sparse.linalg import aslinearoperator

import krylov_lab as kl
from tests.oracles import closed_form, ells, omegas, problems, quick

ALL = [kl.Transpose, kl.ColumnScaling, kl.NRSSOR, kl.NESOR]


def by_pyamg(relax, A, v, **options):
    """PyAMG's relaxation from zero, on A padded to be square."""
    (m, n), size = A.shape, max(A.shape)
    square = sparse.csr_array(np.pad(A, [(0, size - m), (0, size - n)]))
    z = np.zeros(size)
    relax(square, z, np.pad(v, (0, size - m)), **options)
    return z[:n]


@quick
@given(problems(), omegas, ells)
def test_nr_ssor_matches_the_closed_form(problem, omega, ell):
    A = problem[0]
    expected = closed_form(A, omega, ell)[2] @ A.T
    B = kl.NRSSOR(A, omega, ell) @ np.eye(len(A))
    assert np.linalg.norm(B - expected) <= 1e-9 * np.linalg.norm(expected)


@quick
@given(problems(), omegas, ells)
def test_the_sweeps_match_pyamg(problem, omega, ell):
    A, v, _ = problem
    options = {"omega": omega, "iterations": ell}
    expected = by_pyamg(gauss_seidel_nr, A, v, sweep="symmetric", **options)
    assert_allclose(kl.NRSSOR(A, omega, ell) @ v, expected, rtol=1e-8, atol=1e-10)
    expected = by_pyamg(gauss_seidel_ne, A, v, **options)
    assert_allclose(kl.NESOR(A, omega, ell) @ v, expected, rtol=1e-8, atol=1e-10)


@quick
@given(problems())
def test_the_diagonal_preconditioners_match_their_formulas(problem):
    A, v, _ = problem
    assert_allclose(kl.Transpose(A) @ v, A.T @ v)
    assert_allclose(kl.ColumnScaling(A) @ v, A.T @ v / np.diag(A.T @ A))


@pytest.mark.parametrize("make", ALL)
def test_a_zero_column_gets_a_zero_and_v_is_unchanged(make):
    stored_zero = sparse.coo_array(([1.0, 0.0, 2.0, 3.0], ([0, 0, 1, 1], [0, 1, 0, 3])), (3, 4))
    v = np.array([1.0, 2.0, 3.0])
    z = make(stored_zero) @ v
    assert z[0] != 0
    assert list(z[1:3]) == [0, 0]
    assert list(v) == [1, 2, 3]


@pytest.mark.parametrize("make", [kl.NRSSOR, kl.ColumnScaling])
def test_scaling_a_column_only_rescales_its_entry(make):
    A, scales = np.random.default_rng(0).random((5, 3)), np.array([1e-200, 1, 1e200])
    assert_allclose(make(A * scales) @ np.ones(5) * scales, make(A) @ np.ones(5))


def test_nr_ssor_never_forms_the_normal_matrix():
    n = 200_000  # one full row makes AᵀA full: 320 GB
    z = kl.NRSSOR(sparse.csr_array(np.ones((1, n)))) @ np.ones(1)
    assert z.sum() == 1


@pytest.mark.parametrize("make", [kl.NRSSOR, kl.NESOR])
@pytest.mark.parametrize(
    ("options", "words"),
    [({"omega": omega}, "omega must lie strictly between 0 and 2.*: ") for omega in (0, 2, -1, 3)]
    + [
        ({"omega": np.nan}, "omega must be finite"),
        ({"ell": 0}, "ell must be at least 1.*B would be zero"),
        ({"ell": 1.5}, "ell must be a whole number"),
    ],
)
def test_bad_parameters_are_refused_with_the_reason(make, options, words):
    with pytest.raises(ValueError, match=words):
        make(np.eye(2), **options)


@pytest.mark.parametrize("make", ALL[1:])
def test_an_operator_is_refused_where_entries_are_needed(make):
    with pytest.raises(TypeError, match=r"LinearOperator.*Transpose"):
        make(aslinearoperator(np.eye(2)))


def test_the_sweep_runs_where_numba_has_nowhere_to_cache():
    pytest.importorskip("numba")
    # This locator serves only code typed into IPython, so it finds no folder for ours: the state
    # that a read-only install and home leave Numba in, even for root.
    program = """
import numba, pytest
import krylov_lab as kl
with pytest.raises(RuntimeError, match="cannot cache"):
    numba.njit(kl.gp_matrix, cache=True)
print(kl.ab_rrgmres([[0, 1], [0, 0]], [1, 0]).x)
"""
    environment = os.environ | {"NUMBA_CACHE_LOCATOR_CLASSES": "IPythonCacheLocator"}
    done = subprocess.run(
        [sys.executable, "-c", program], env=environment, capture_output=True, text=True
    )
    assert done.stdout == "[0. 1.]\n", done.stderr
