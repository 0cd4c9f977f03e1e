import dataclasses
import tracemalloc

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import aslinearoperator

import krylov_lab as kl
from tests.oracles import (
    closed_form,
    kth_iterate,
    normal_residual,
    orthogonal,
    pinv,
    with_core,
    with_rank,
)

FAMILY = [kl.gmres, kl.rrgmres, kl.ab_gmres, kl.ab_rrgmres]


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.mark.parametrize("orthogonalization", ["cgs2", "mgs", "cgs"])
@pytest.mark.parametrize("store", [np.asarray, sparse.csr_array])
@pytest.mark.parametrize(
    ("solve", "shape"),
    [(solve, (12, 12)) for solve in FAMILY]
    + [(solve, shape) for solve in FAMILY[2:] for shape in [(15, 10), (10, 15)]],
)
def test_each_iterate_matches_its_definition(solve, shape, store, orthogonalization, rng):
    A = with_rank(rng, *shape, 9)
    b, x0 = 100 * rng.standard_normal(shape[0]), rng.standard_normal(shape[1])
    B = closed_form(A, 1, 1)[2] @ A.T if solve in FAMILY[2:] else np.eye(12)
    seen = []
    result = solve(
        store(A), b, x0, maxiter=4, callback=seen.append, orthogonalization=orthogonalization
    )
    expected = [kth_iterate(A, b, x0, B, k, solve in FAMILY[1::2]) for k in range(1, 5)]
    np.testing.assert_allclose(seen, expected, rtol=1e-7, atol=1e-7)
    assert (result.status, result.iterations) == ("maxiter", 4)
    assert list(result.steps) == [0, 1, 2, 3, 4]
    for k, x in enumerate([x0, *seen]):
        assert result.residual_norms[k] == pytest.approx(np.linalg.norm(b - A @ x))
        assert result.normal_residuals[k] == pytest.approx(normal_residual(A, b, x))


@pytest.mark.parametrize("shape", [(15, 10), (10, 15)])
def test_ba_gmres_minimises_the_preconditioned_residual(shape, rng):
    A = with_rank(rng, *shape, 9) * rng.uniform(1, 5, shape[1])
    b, x0 = rng.standard_normal(shape[0]), rng.standard_normal(shape[1])
    M, _, C = closed_form(A, 1, 1)
    B, seen = C @ A.T, []
    result = kl.ba_gmres(A, b, x0, maxiter=4, callback=seen.append, keep_basis=True)
    expected = [kth_iterate(B @ A, B @ b, x0, np.eye(len(B)), k, False) for k in range(1, 5)]
    np.testing.assert_allclose(seen, expected, atol=1e-8)
    np.testing.assert_allclose(result.residual_norms[-1], np.linalg.norm(b - A @ seen[-1]))
    np.testing.assert_allclose(B @ A @ result.V[:, :4], result.V @ result.H, atol=1e-12)
    root = np.linalg.inv(np.linalg.cholesky(M).T)  # the solution with the least xᵀMx
    np.testing.assert_allclose(kl.ba_gmres(A, b).x, root @ pinv(A @ root) @ b, atol=1e-6)


def test_ba_gmres_does_not_claim_the_solution_of_a_weighted_problem():
    result = kl.ba_gmres([[1], [1]], [1, 3], B=[[1, 2]])
    assert (result.status, result.x[0]) == ("breakdown", pytest.approx(7 / 3))


@pytest.mark.parametrize("wrap", [np.asarray, sparse.coo_array, aslinearoperator])
def test_any_matrix_serves_as_B(wrap, rng):
    A, B, b = rng.standard_normal((8, 6)), rng.standard_normal((6, 8)), rng.standard_normal(8)
    seen = []
    kl.ab_rrgmres(A, b, B=wrap(B), maxiter=3, callback=seen.append)
    np.testing.assert_allclose(seen[-1], kth_iterate(A, b, np.zeros(6), B, 3, True))


@pytest.mark.parametrize("solve", [kl.gmres, kl.rrgmres])
@pytest.mark.parametrize(("maxiter", "shape"), [(5, (6, 5)), (None, (40, 40))])
def test_kept_basis_satisfies_the_arnoldi_relation(solve, maxiter, shape, rng):
    A, b = rng.standard_normal((40, 40)), rng.standard_normal(40)
    result = solve(A, b, rtol=0, maxiter=maxiter, keep_basis=True)
    V, H = result.V, result.H
    assert H.shape == shape
    np.testing.assert_allclose(V.T @ V, np.eye(len(H)), atol=1e-13)
    np.testing.assert_allclose(A @ V[:, : H.shape[1]], V @ H, atol=1e-12)
    assert solve(A, b).V is None


@pytest.mark.parametrize("A", [kl.gp_matrix(), kl.index2_matrix()], ids=["gp", "index2"])
@pytest.mark.parametrize("seed", range(5))
def test_the_papers_method_solves_the_papers_problems(A, seed):
    b = kl.inconsistent_rhs(A, seed)
    result = kl.ab_rrgmres(A, b, rtol=1e-13)
    assert result.converged
    assert normal_residual(A, b, result.x) < 1e-13
    assert not kl.gmres(A, b).converged


def test_the_best_iterate_survives_divergence(rng):
    A = kl.convection_diffusion(10, 5.0, "periodic")
    b = rng.random(100)
    result = kl.gmres(A, b, rtol=0)
    assert result.normal_residuals[result.best_iteration :].max() > 100 * result.normal_residual
    assert result.normal_residual == result.normal_residuals.min()
    assert normal_residual(A, b, result.x) == pytest.approx(result.normal_residual, rel=0.1)


@pytest.mark.parametrize("solve", [kl.gmres, kl.rrgmres])
@pytest.mark.parametrize("scale", [1e-100, 1, 1e100])
def test_breakdown_is_judged_relative_to_scale(solve, scale, rng):
    A = with_core(rng, 4, np.zeros((2, 2)), tilt=1.0)
    result = solve(scale * A, kl.analysis.breakdown_rhs(A))
    assert result.status == "breakdown"
    assert result.iterations <= 1
    assert not result.x.any()


def test_a_breakdown_that_delivers_the_solution_is_no_failure():
    A, b = np.diag([1.0, 3, 7, 7, 3, 0]), np.ones(6)
    assert kl.rrgmres(A, b).converged
    result = kl.gmres(A, b, rtol=0)
    assert result.status != "breakdown"
    assert result.iterations <= 4
    np.testing.assert_allclose(A @ result.x, [1, 1, 1, 1, 1, 0])


def test_starting_again_recovers_what_rounding_cost(rng):
    A = orthogonal(rng, 30)[:, :12] * np.logspace(0, -5, 12) @ orthogonal(rng, 20)[:12]
    b = rng.standard_normal(30)
    assert kl.ab_rrgmres(A, b, rtol=0).normal_residual > 1e-9
    assert normal_residual(A, b, kl.ab_rrgmres(A, b, rtol=1e-10).x) < 2e-10


def test_an_enormous_iterate_is_pointed_out_even_when_the_run_fails():
    result = kl.gmres([[1e-9, 1], [1e-9, 0.1]], [1, 0], maxiter=1)
    assert (result.normal_residual, result.x[0]) == pytest.approx((0.45, 5e8))
    assert "‖x‖ is about 5e+08 times" in result.message


def test_a_long_plateau_is_not_taken_for_stagnation():
    shift = np.roll(np.eye(100), 1, axis=0)
    result = kl.gmres(shift, np.eye(100)[0])
    assert (result.status, result.iterations) == ("converged", 100)


@pytest.mark.parametrize("solve", FAMILY)
def test_the_basis_restarts_at_its_memory_cap(solve, rng):
    A, b = with_core(rng, 60, np.zeros((0, 0))), rng.standard_normal(60)
    result = solve(A, b, max_memory=5 * 60 * 8, keep_basis=True)
    assert result.converged
    assert result.iterations > 5
    assert result.V.shape[1] <= 5
    with pytest.raises(ValueError, match=r"max_memory.*960 bytes"):
        solve(A, b, max_memory=100)


def test_the_basis_grows_only_as_needed():
    A = sparse.diags_array(np.tile([1.0, 2.0], 50_000))
    tracemalloc.start()
    result = kl.gmres(A, np.ones(100_000))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result.iterations == 2
    assert peak < 50e6  # the cap is 1 GiB


def test_a_callback_cannot_disturb_the_solve(rng):
    A, b = with_rank(rng, 7, 5, 4), rng.standard_normal(7)
    spoiled = kl.ab_rrgmres(A, b, callback=lambda x: x.fill(np.nan))
    np.testing.assert_array_equal(spoiled.x, kl.ab_rrgmres(A, b).x)


def test_a_preconditioner_that_gives_nan_leaves_x_finite():
    B = aslinearoperator(np.full((2, 2), np.nan))
    result = kl.ab_rrgmres(np.eye(2), [1, 2], B=B)
    assert result.status == "breakdown"
    assert "check A and B" in result.message
    assert np.isfinite(result.x).all()


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"B": np.ones((3, 2))}, ValueError, "B must have the shape of Aᵀ, 2 × 3"),
        ({"B": kl.NRSSOR}, TypeError, r"B=NRSSOR\(A\)"),
        ({"orthogonalization": "qr"}, ValueError, "orthogonalization must be one of"),
    ],
)
def test_bad_options_are_named(options, error, words):
    with pytest.raises(error, match=words):
        kl.ab_rrgmres(np.ones((3, 2)), [1, 2, 3], **options)


def test_a_result_is_frozen_and_reads_well():
    result = kl.gmres([[0, 1], [0, 0]], [1, 0])
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.converged = True
    for text in (str(result), result._repr_html_()):
        assert "GMRES: breakdown" in text
        assert "ab_rrgmres" in text
