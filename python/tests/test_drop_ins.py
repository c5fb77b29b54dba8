"""Each drop-in beside its peer, on seeded random input and on bad input."""

import lap
import numpy as np
import ot
import pytest
from ortools.graph.python import max_flow, min_cost_flow
from scipy import optimize, sparse
from scipy.sparse import csgraph
from support import outcome, random_network

from penstock.compat import lap as our_lap
from penstock.compat import ortools as our_ortools
from penstock.compat import pot as our_pot
from penstock.compat import scipy as our_scipy

INF, NAN = np.inf, np.nan


def assert_same(ours, theirs):
    assert type(ours) is type(theirs)
    if isinstance(theirs, tuple | list):
        assert len(ours) == len(theirs)
        for own, other in zip(ours, theirs, strict=True):
            assert_same(own, other)
    elif isinstance(theirs, dict):
        assert_same(list(ours.items()), list(theirs.items()))
    elif isinstance(theirs, np.ndarray):
        assert (ours.dtype, ours.shape) == (theirs.dtype, theirs.shape)
        assert ours == pytest.approx(theirs, abs=1e-6)
    else:
        assert ours == (pytest.approx(theirs) if isinstance(theirs, float) else theirs)


def assert_alike(ours, theirs, *args, **kwargs):
    assert_same(outcome(ours, *args, **kwargs), outcome(theirs, *args, **kwargs))


def random_matrices(count=60):
    """With no ties, so that the best matching is unique."""
    random = np.random.default_rng(1)
    for _ in range(count):
        yield random, random.random(random.integers(1, 30, 2)) + 0.01


def test_linear_sum_assignment():
    for random, costs in random_matrices():
        holes = np.where(random.random(costs.shape) < 0.8, INF, costs)
        forms = [costs, costs.T, costs[::2], costs[:, ::-1], costs.tolist(), costs.astype(np.float32), holes]
        for matrix in [*forms, (costs * 1e12).astype(int), np.broadcast_to(costs[0], (1, costs.shape[1]))]:
            for maximize in (False, True):
                assert_alike(our_scipy.linear_sum_assignment, optimize.linear_sum_assignment, matrix, maximize)


@pytest.mark.parametrize(
    "costs",
    [
        *([1, 2], 5, [[NAN]], [[-INF]], [[INF]], [["a"]], [[None]], [[1j]], [[1], [1, 2]], [[2**70]], b"ab"),
        *(np.array([[1]], dtype) for dtype in (str, object, complex, bool, np.uint8, np.float16, ">f8")),
        *map(np.zeros, [(0, 0), (2, 0), (0, 3), (3, 3), (4, 2), (2, 4), (2, 2, 2)]),
    ],
)
def test_linear_sum_assignment_on_odd_input(costs):
    assert_alike(our_scipy.linear_sum_assignment, optimize.linear_sum_assignment, cost_matrix=costs)


def test_min_weight_full_bipartite_matching():
    matrices = [np.ones((2, 2)), sparse.lil_array(np.eye(2)), sparse.csr_array((2, 0)), sparse.csr_array((2, 2))]
    matrices.append(sparse.csr_array(([0.0, 1, 1, 5], [0, 1, 0, 1], [0, 2, 4])))
    matrices.append(sparse.coo_array(([1.0, 9, 2, 2, 1], ([0, 0, 0, 1, 1], [0, 0, 1, 0, 1]))))
    for random, costs in random_matrices():
        costs *= random.random(costs.shape) < 0.25
        matrices += [sparse.csr_array(costs), sparse.csc_matrix(costs), sparse.coo_array(costs)]
    for matrix in matrices:
        for maximize in (False, True):
            ours = outcome(our_scipy.min_weight_full_bipartite_matching, matrix, maximize)
            assert_same(ours, outcome(csgraph.min_weight_full_bipartite_matching, matrix, maximize))


@pytest.mark.parametrize("form", [sparse.csr_array, sparse.csr_matrix])
def test_maximum_flow(form):
    random = np.random.default_rng(2)
    for _ in range(40):
        capacities = random.integers(1, 20, (12, 12)) * (random.random((12, 12)) < 0.3)
        ours, theirs = (module.maximum_flow(form(capacities), 0, 11) for module in (our_scipy, csgraph))
        assert_same((ours.flow_value, repr(ours)), (theirs.flow_value, repr(theirs)))
        assert_same((type(ours.flow), ours.flow.dtype, ours.flow.nnz), (form, theirs.flow.dtype, theirs.flow.nnz))
        flow = ours.flow.toarray()
        assert (flow == -flow.T).all()
        assert (flow <= capacities).all()
        assert flow.sum(axis=1).tolist() == [ours.flow_value, *[0] * 10, -ours.flow_value]


def test_maximum_flow_on_bad_input():
    arc = sparse.csr_array([[0, 1], [0, 0]])
    graphs = (arc.toarray(), arc.tocoo(), arc * 0.5, arc > 0, arc[:1])
    for arguments in [*((graph, 0, 1) for graph in graphs), (arc, 0, 0), (arc, 0, 2), (arc, -1, 1)]:
        assert_alike(our_scipy.maximum_flow, csgraph.maximum_flow, *arguments)
    assert_alike(our_scipy.maximum_flow, csgraph.maximum_flow, arc, 0, 1, method="other")


def test_lapjv():
    for _, costs in random_matrices():
        square = costs[: min(costs.shape), : min(costs.shape)]
        for matrix in (costs, costs.T, square, costs.astype(np.float32)):
            for options in ({}, {"extend_cost": True}, {"extend_cost": True, "cost_limit": 0.1, "return_cost": False}):
                assert_alike(our_lap.lapjv, lap.lapjv, matrix, **options)
        assert_alike(our_lap.lapjv, lap.lapjv, square, cost_limit=0.2)


def test_lapjv_on_odd_input():
    for costs in ([[1.0]], None, np.ones(3), np.ones((0, 3)), np.array([[True]])):
        assert_alike(our_lap.lapjv, lap.lapjv, costs, True, 5)
    # lap itself corrupts its heap on this one.
    assert_same(our_lap.lapjv(np.ones((0, 0))), (0.0, np.zeros(0, np.int32), np.zeros(0, np.int32)))
    blocked = np.array([[INF, INF], [1, 2]])
    assert our_lap.lapjv(blocked)[0] == lap.lapjv(blocked)[0] == INF
    with pytest.raises(ValueError, match="NaN"):
        our_lap.lapjv(np.array([[NAN, 1], [1, 2]]))


def test_emd():
    for random, costs in random_matrices(30):
        a, b = (random.dirichlet(np.ones(count)) for count in costs.shape)
        for masses in ((a, b), (a.tolist(), b.tolist()), (a.astype(np.float32), b), (a, [])):
            assert_alike(our_pot.emd, ot.emd, *masses, costs)
            assert_alike(our_pot.emd2, ot.emd2, *masses, costs)
        assert_alike(our_pot.emd, ot.emd, a, b, costs, log=True)
        assert_alike(our_pot.emd2, ot.emd2, a, b, costs, return_matrix=True)
        assert_alike(our_pot.emd2, ot.emd2, a, np.stack([b, b[::-1]], axis=1), costs)
        assert_alike(our_pot.emd, ot.emd, a, 3 * b, costs, check_marginals=False)


@pytest.mark.parametrize(
    ("a", "b", "options"),
    [
        ([0.5, 0.5], [0.5, 0.6], {}),
        ([1.0], [0.5, 0.5], {}),
        ([NAN, 0.5], [0.5, 0.5], {}),
        ([1.5, -0.5], [0.5, 0.5], {}),
        ([1.0, 0.0], [0.5, 0.5], {}),
        (np.array([1, 2]), np.array([2, 1]), {}),
        ([0.5, 0.5], [0.5, 0.5], {"numThreads": 0}),
    ],
)
def test_emd_on_odd_input(a, b, options):
    assert_alike(our_pot.emd, ot.emd, a, b, np.array([[0, 1.0], [1, 0]]), **options)


def test_emd_says_that_it_does_not_stop_early():
    with pytest.warns(UserWarning, match="numItermax"):
        assert our_pot.emd2([], [], 3 - np.eye(3), numItermax=1) == pytest.approx(2)


@pytest.mark.parametrize("method", ["solve", "solve_max_flow_with_min_cost"])
def test_simple_min_cost_flow(method):
    statuses = set()
    for seed in range(60):
        tails, heads, costs, capacities, supplies = random_network(seed).values()
        supplies[1] += seed % 10 == 0
        reports = []
        for solver in (our_ortools.SimpleMinCostFlow(), min_cost_flow.SimpleMinCostFlow()):
            arcs = solver.add_arcs_with_capacity_and_unit_cost(tails, heads, capacities, costs)
            last = solver.add_arc_with_capacity_and_unit_cost(tail=0, head=12, capacity=1, unit_cost=2)
            solver.set_nodes_supplies(np.arange(12), supplies)
            solver.set_node_supply(13, 0)
            status = getattr(solver, method)()
            report = [arcs, last, str(status), int(status), solver.num_nodes(), solver.num_arcs(), solver.supply(0)]
            report += [solver.tail(3), solver.head(3), solver.capacity(3), solver.unit_cost(3)]
            if status == solver.OPTIMAL:
                report += [solver.optimal_cost(), solver.maximum_flow(), solver.flows(arcs) @ costs, solver.flow(last)]
            reports.append(report)
        assert_same(*reports)
        statuses.add(status.name)
    assert statuses == ({"OPTIMAL", "INFEASIBLE", "UNBALANCED"} if method == "solve" else {"OPTIMAL"})


def test_simple_max_flow():
    for seed in range(60):
        tails, heads, _, capacities, _ = random_network(seed).values()
        source, sink = [(0, 11), (3, 3), (-1, 2), (0, 99)][seed % 4 if seed < 8 else 0]
        reports = []
        for solver in (our_ortools.SimpleMaxFlow(), max_flow.SimpleMaxFlow()):
            arcs = solver.add_arcs_with_capacity(tails, heads, capacities)
            solver.set_arc_capacity(0, 5)
            solver.set_arcs_capacity(arcs[1:3], 6)
            status = solver.solve(source, sink)
            reports.append([str(status), solver.optimal_flow(), solver.capacity(2)])
            if sink == 11:
                sent = solver.flows(arcs) @ ((tails == source).astype(int) - (heads == source))
                reports[-1] += [sent, sorted(solver.get_source_side_min_cut()), sorted(solver.get_sink_side_min_cut())]
        assert_same(*reports)


def test_or_tools_on_bad_input():
    ours, theirs = our_ortools.SimpleMinCostFlow(), min_cost_flow.SimpleMinCostFlow()
    for arc in ((0, 1, 1.5, 1), (0, "1", 1, 1), (0, 1, 2**63, 1)):
        assert_alike(ours.add_arc_with_capacity_and_unit_cost, theirs.add_arc_with_capacity_and_unit_cost, *arc)

    # OR-Tools would crash on these, or drop the fraction.
    for call in (lambda: ours.flow(0), lambda: ours.supply(-1), lambda: ours.set_node_supply(-1, 1)):
        with pytest.raises(IndexError):
            call()
    with pytest.raises(ValueError, match="whole"):
        ours.add_arcs_with_capacity_and_unit_cost([0], [1], [1], [0.5])
    ours.add_arc_with_capacity_and_unit_cost(0, 1, -1, 1)
    assert ours.solve() == ours.BAD_CAPACITY_RANGE
