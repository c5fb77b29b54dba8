import pickle
import tracemalloc

import numpy as np
import ot
import pytest
from scipy import sparse
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

import penstock


@pytest.mark.parametrize("dtype", [np.uint8, np.int32, np.int64, np.float32, np.float64])
@pytest.mark.parametrize("layout", [np.ascontiguousarray, np.asfortranarray, lambda matrix: matrix[::-1, ::2]])
def test_assignment_agrees_with_scipy(dtype, layout):
    random = np.random.default_rng(1)
    for shape in [(1, 1), (6, 6), (4, 18), (9, 4)]:
        costs = layout((random.random(shape) * 99).astype(dtype))
        for maximize in (False, True):
            answer = pickle.loads(pickle.dumps(penstock.assignment(costs, maximize=maximize)))
            best = costs[linear_sum_assignment(costs, maximize)].sum(dtype=float)
            assert answer.cost == pytest.approx(best) == costs[answer.pairs].sum(dtype=float)
            assert answer.row_potentials.sum() + answer.column_potentials.sum() == pytest.approx(best)
            assert answer.check()


@pytest.mark.parametrize("order", "CF")
def test_a_matrix_is_not_copied(order):
    costs = np.asarray(np.random.default_rng(1).random((400, 400)), order=order)
    assert penstock.assignment(costs[:2]).status == "optimal"
    tracemalloc.start()
    penstock.assignment(costs)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < costs.nbytes / 4


def test_a_sparse_matrix_allows_its_stored_cells():
    costs = sparse.coo_array(([0, 1, 1, 4, 1], ([0, 0, 1, 1, 1], [0, 1, 0, 1, 0])), shape=(2, 3))
    for form in (costs, costs.tocsr(), costs.tocsc(), sparse.csr_matrix(costs)):
        answer = penstock.assignment(form)
        assert (answer.cost, answer.columns.tolist(), answer.rows.tolist()) == (3, [1, 0], [1, 0, -1])
        assert answer.check()


@pytest.mark.parametrize("order", "CF")
def test_competing_rows_are_named(order):
    answer = penstock.assignment(np.array([[3, -1, -1], [1, 2, 4], [5, -1, -1]], order=order), forbidden=-1)
    assert answer.status == "infeasible"
    assert str(answer) in (
        "Infeasible: rows [0, 2] compete for too few columns: only [0].",
        "Infeasible: columns [1, 2] compete for too few rows: only [1].",
    )
    assert answer.check()
    with pytest.raises(ValueError, match="row 0, column 1 is NaN"):
        penstock.assignment(np.array([[1, np.nan], [2, 3]], order=order))


def test_a_row_may_stay_unmatched():
    answer = penstock.assignment([[1, 9], [8, 7], [6, 2]], unmatched_cost=1.5)
    assert (answer.cost, answer.columns.tolist(), bool(answer.check())) == (4, [0, -1, -1], True)


def test_the_check_rejects_a_changed_matrix():
    costs = np.array([[1.0, 2], [2, 1]])
    matching, plan = penstock.assignment(costs), penstock.transport(None, None, costs)
    costs[0, 1] = -5
    assert not matching.check()
    assert not plan.check()


@pytest.mark.parametrize(("metric", "name"), [("squared", "sqeuclidean"), ("manhattan", "cityblock")])
def test_transport_agrees_with_pot(metric, name):
    random = np.random.default_rng(2)
    x, y = random.random((30, 3)), random.random((20, 3))
    a, b = random.dirichlet(np.ones(30)), random.dirichlet(np.ones(20))
    costs = cdist(x, y, name)
    for answer in (
        penstock.transport(a, b, costs),
        penstock.transport(a, b, sparse.csr_array(costs)),
        penstock.transport(a, b, points=(x, y), metric=metric),
        penstock.transport(3 * a, b, costs, normalize=True),
        penstock.transport(3 * a, b, points=(x, y), metric=metric, normalize=True),
    ):
        answer = pickle.loads(pickle.dumps(answer))
        assert answer.cost == pytest.approx(ot.emd2(a, b, costs))
        assert answer.plan() == pytest.approx(ot.emd(a, b, costs), abs=1e-9) or metric == "manhattan"
        assert (costs - answer.row_potentials[:, None] - answer.column_potentials).min() > -1e-9
        assert a @ answer.row_potentials + b @ answer.column_potentials == pytest.approx(answer.cost)
        assert answer.check()


def test_transport_between_grids_and_places():
    assert penstock.transport([[2, 1], [0, 0]], [[0, 0], [1, 2]]).cost == 4
    quarter = penstock.transport(None, None, points=([[0, 0]], [[90, 0]]), metric="haversine")
    assert quarter.cost == pytest.approx(6371.0088 * np.pi / 2)


def test_partial_transport():
    costs = np.array([[1.0], [4.0]])
    for given in ({"costs": costs}, {"costs": sparse.csr_array(costs)}, {"points": ([1, 2], [0])}):
        answer = penstock.transport([2, 2], [3], balance="surplus", **given)
        assert (answer.cost, answer.plan().tolist(), bool(answer.check())) == (6, [[2], [1]], True)


def test_rounding_in_the_masses_does_not_block_a_sparse_transport():
    # Each pair of rows has three columns to itself, and a way on that it does not need.
    costs = np.kron(np.eye(50), np.ones((2, 3))) + np.kron(np.eye(50, k=1), np.full((2, 3), 2))
    answer = penstock.transport(None, None, sparse.csr_array(costs))
    assert answer.cost == pytest.approx(1)
    assert answer.check()


@pytest.mark.parametrize("form", [np.asarray, lambda costs: sparse.csr_array(np.nan_to_num(costs, posinf=0))])
def test_forbidden_pairs_can_leave_no_transport(form):
    answer = penstock.transport([2, 1], [1, 2], form([[1, np.inf], [1, 1]]))
    assert (answer.status, bool(answer.check())) == ("infeasible", True)
    assert "Infeasible" in str(answer)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"a": [1, 1], "b": [2], "costs": [[1]]}, "a must have 1 masses"),
        ({"a": [-1], "b": [-1], "costs": [[1]]}, "is -1"),
        ({"a": [1], "b": [1], "costs": [[np.nan]]}, "NaN"),
        ({"a": [1], "b": [1], "costs": [[1]], "metric": "squared"}, "either"),
        ({"a": [1], "b": [2]}, "normalize"),
        ({"a": None, "b": None, "points": ([[0, 0]], [[0]])}, "coordinates"),
    ],
)
def test_a_bad_transport_is_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        penstock.transport(**arguments)
