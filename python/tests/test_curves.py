import io
import pickle

import numpy as np
import pytest
from scipy.optimize import minimize

import penstock

TWO_ROADS = {"tails": [0, 0], "heads": [1, 1], "costs": [0, 2], "supplies": [4, -4]}


def test_a_quadratic_gives_real_flows_and_marginal_costs():
    answer = penstock.min_cost_flow(**TWO_ROADS, quadratic=1)
    assert abs(answer.cost - 11.5) <= answer.error_bound <= 11.5e-8
    assert answer.flows == pytest.approx([2.5, 1.5], abs=1e-3)
    assert answer.marginal_costs == pytest.approx([5, 5], abs=1e-3)
    assert pickle.loads(pickle.dumps(answer)).check()


def test_whole_flows_and_steps_are_exact():
    answer = penstock.min_cost_flow(**TWO_ROADS, coefficients=[1, 0], powers=3, whole=True)
    assert (answer.cost, answer.flows.tolist(), answer.flows.dtype, answer.error_bound) == (7, [1, 3], np.int64, 0)
    assert answer.check()
    stepped = penstock.min_cost_flow(**TWO_ROADS, steps={0: [(1, 1.5), (2.5, 3)]})
    assert (stepped.cost, stepped.flows.tolist(), stepped.error_bound) == (5.25, [2.5, 1.5], 0)
    assert stepped.check()


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("sense", [1, -1])
def test_floats_agree_with_a_general_solver(seed, sense):
    random = np.random.default_rng(seed)
    tails = np.arange(15) % 5
    heads = (tails + 1 + np.arange(15) // 5) % 5
    costs, quadratic, supplies = random.random(15), random.random(15), random.random(5)
    supplies -= supplies.mean()
    incidence = np.eye(5)[tails].T - np.eye(5)[heads].T
    expected = minimize(
        lambda flows: costs @ flows + quadratic @ flows**2,
        np.zeros(15),
        bounds=[(0, None)] * 15,
        constraints={"type": "eq", "fun": lambda flows: (incidence @ flows - supplies)[1:]},
        tol=1e-12,
    )
    answer = penstock.min_cost_flow(
        tails, heads, sense * costs, supplies=supplies, quadratic=sense * quadratic, maximize=sense < 0
    )
    assert sense * answer.cost == pytest.approx(expected.fun, rel=1e-6)
    assert answer.error_bound <= 1e-8 * expected.fun
    assert answer.check()


def test_a_changed_curve_fails_the_check():
    quadratic = np.ones(2)
    answer = penstock.min_cost_flow(**TWO_ROADS, quadratic=quadratic)
    quadratic[0] = 1.001
    assert not answer.check()


def test_the_cheapest_max_flow_pays_its_curves():
    answer = penstock.max_flow([0, 0, 1], [1, 1, 2], [9, 9, 4], 0, 2, quadratic=[1, 3, 0])
    assert (answer.value, answer.cost) == (4, pytest.approx(12))
    assert answer.check()


def test_a_file_gives_its_curves_back():
    arcs = "from,to,cost,quadratic,cost_steps\nA,B,0,1,\nA,B,2,,from 1: 4\n"
    file = penstock.read(io.StringIO(arcs), io.StringIO("node,supply\nA,4\nB,-4\n"))
    assert (file.coefficients.tolist(), file.powers.tolist(), file.steps) == ([1, 0], [2, 2], {1: [(1, 4)]})
    for whole in (False, True):
        answer = file.solve(whole=whole, gap=1e-9)
        assert answer.cost == pytest.approx(10, rel=1e-9)
        assert answer.check()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"quadratic": [1, -1]}, "Arc 1, from 0 to 1, has a cost that is not convex"),
        ({"quadratic": np.nan}, "finite"),
        ({"powers": 3}, "only together"),
        ({"quadratic": 1, "steps": {1: [(1, 5)]}}, "Arc 1 has more than one"),
        ({"steps": {0: [(2, 5), (1, 6)]}}, "rising order"),
        ({"steps": {2: [(1, 5)]}}, "below 2"),
        ({"quadratic": 1, "threshold": 12}, "linear costs"),
        ({"quadratic": 1, "gap": 0}, "above 0"),
        ({"supplies": [0.5, -0.5], "whole": True}, "whole flows cannot meet"),
    ],
)
def test_bad_curves_are_refused(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        penstock.min_cost_flow(**TWO_ROADS | arguments)
