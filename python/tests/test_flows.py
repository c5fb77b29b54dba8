import pickle
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import linprog
from support import TRUCK_AND_PLANE, random_network

import penstock


def by_linear_program(tails, heads, costs, capacities, supplies):
    incidence = np.zeros((len(supplies), len(tails)))
    np.add.at(incidence, (tails, np.arange(len(tails))), 1)
    np.add.at(incidence, (heads, np.arange(len(tails))), -1)
    return linprog(costs, A_eq=incidence, b_eq=supplies, bounds=[(0, most) for most in capacities]).fun


def test_whole_numbers_stay_whole():
    answer = penstock.min_cost_flow(**TRUCK_AND_PLANE)
    assert (answer.status, answer.cost, answer.flows.tolist()) == ("optimal", 64, [8, 2])
    assert (type(answer.cost), answer.flows.dtype, answer.potentials.dtype) == (int, np.int64, np.int64)
    assert repr(answer) == "<FlowAnswer Optimal: the cheapest flow costs 64.>"


def test_sensitivity_gives_prices_and_ranges():
    found = penstock.min_cost_flow([0, 0], [1, 1], [3.5, 20], [8, None], supplies=[10, -10]).sensitivity()
    assert (found.shadow_prices.tolist(), found.capacity_shadow_prices.tolist()) == ([0, 20], [-16.5, 0])
    assert (found.lowest_costs.tolist(), found.highest_costs.tolist()) == ([-np.inf, 3.5], [20, np.inf])
    with pytest.raises(penstock.NoResultError, match="Infeasible"):
        penstock.min_cost_flow([0], [1], 1, 1, supplies=[2, -2]).sensitivity()


def test_short_decimals_are_exact():
    answer = penstock.min_cost_flow([0], [1], [0.1], [np.inf], supplies=[0.3, -0.3])
    assert (answer.cost, answer.exact_cost, answer.flows.tolist()) == (0.03, Decimal("0.03"), [0.3])
    assert answer.error_bound == 0


@pytest.mark.parametrize("scale", [1, 0.37, np.pi])
def test_random_networks_agree_with_a_linear_program(scale):
    statuses = set()
    for seed in range(40):
        network = random_network(seed)
        network |= {"costs": network["costs"] * scale, "capacities": network["capacities"] * scale}
        answer = pickle.loads(pickle.dumps(penstock.min_cost_flow(**network)))
        assert getattr(answer, "cost", None) == pytest.approx(by_linear_program(**network), abs=1e-7)
        assert answer.check()
        statuses.add(answer.status)
    assert statuses == {"optimal", "infeasible"}


@pytest.mark.parametrize(
    "convert",
    [
        list,
        tuple,
        pd.Series,
        lambda values: pd.Series(values, dtype="Int64"),
        lambda values: np.repeat(values, 2)[::2],
        lambda values: np.array(values, ">i4"),
        lambda values: np.array(values, np.int8),
        lambda values: np.array(values, np.float32),
        lambda values: np.array(values, object),
        lambda values: np.frombuffer(b"\0" + np.array(values).tobytes(), np.int64, offset=1),
    ],
)
def test_any_usual_array_will_do(convert):
    network = TRUCK_AND_PLANE | {"capacities": [8, 99]}
    assert penstock.min_cost_flow(**{name: convert(values) for name, values in network.items()}).cost == 64


def test_numbers_beyond_64_bits_are_python_integers():
    most = 2**63 - 1
    answer = penstock.min_cost_flow([0, 1, 2, 3], [2, 2, 3, 4], most, supplies=[most, most, 0, -most, -most])
    assert answer.flows.tolist() == [most, most, 2 * most, most]
    assert answer.cost == 5 * most**2
    assert answer.check()


def test_large_whole_amounts_stay_exact_beside_float_costs():
    amount = 2**62 + 1
    answer = penstock.min_cost_flow([0], [1], [0.5], [2**63 - 1], supplies=[amount, -amount])
    assert (answer.flows.tolist(), answer.exact_cost, bool(answer.check())) == ([amount], Decimal(amount) / 2, True)


def test_an_infeasible_network_is_explained():
    answer = penstock.min_cost_flow([0], [1], 1, 4, supplies=[10, -10])
    assert (answer.status, answer.cut.tolist(), answer.shortfall) == ("infeasible", [0], 6)
    assert answer.check()
    with pytest.raises(penstock.NoResultError, match="no flows. Infeasible"):
        _ = answer.flows
    assert 'balance="surplus"' in str(penstock.min_cost_flow([0], [1], supplies=[3, -2]))


def test_an_unbounded_network_has_its_cycle():
    answer = penstock.min_cost_flow([0, 1], [1, 0], [-2, 1])
    assert (answer.status, sorted(answer.cycle)) == ("unbounded", [0, 1])
    assert answer.check()


@pytest.mark.parametrize("unit", [1, np.pi])
def test_the_check_rejects_a_changed_answer_or_problem(unit):
    costs = np.array([3, 20]) * unit
    answer = penstock.min_cost_flow(**TRUCK_AND_PLANE | {"costs": costs})
    answer.flows[0] -= 1
    assert not answer.check()
    answer.flows[0] += 1
    assert answer.check()
    costs[1] = 2
    assert not answer.check()


@pytest.mark.parametrize("unit", [1, 0.5])
@pytest.mark.parametrize(
    ("changes", "cost"),
    [
        ({"lowers": [0, 5]}, 115),
        ({"maximize": True}, 200),
        ({"supplies": [12, -10], "balance": "surplus"}, 64),
        ({"supplies": [10, -12], "balance": "shortage"}, 64),
        ({"capacities": [8, 1], "balance": "max-flow"}, 44),
        ({"supplies": [-10, 10], "undirected": True}, 64),
        ({"supplies": [-10, 10], "undirected": [False, True]}, 200),
        ({"node_costs": [2, 0], "node_capacities": [10, None]}, 84),
        ({"engine": "ipm", "oracle": "dynamic"}, 64),
    ],
)
def test_options(changes, cost, unit):
    network = TRUCK_AND_PLANE | changes
    network |= {name: np.multiply(network[name], unit) for name in ("costs", "node_costs") if name in network}
    answer = penstock.min_cost_flow(**network)
    assert answer.cost == cost * unit
    assert answer.check()


@pytest.mark.parametrize(("threshold", "status"), [(64, "within"), (63.5, "above")])
def test_a_threshold_is_a_question_of_yes_or_no(threshold, status):
    answer = penstock.min_cost_flow(**TRUCK_AND_PLANE, threshold=threshold, engine="ipm")
    assert (answer.status, answer.engine) == (status, "ipm")
    assert answer.check()


def test_a_solve_that_runs_out_of_time_proves_nothing():
    answer = penstock.min_cost_flow(**random_network(1, nodes=2000, arcs=40000), time_limit=0)
    assert answer.status == "stopped"
    assert not answer.check()


@pytest.mark.parametrize(
    ("changes", "error", "message"),
    [
        ({"heads": [1]}, ValueError, "heads must have 2 entries"),
        ({"heads": [1, 2]}, ValueError, r"heads\[1\] is 2"),
        ({"tails": [0, -1]}, ValueError, r"tails\[1\] is -1"),
        ({"tails": [0, 2**32]}, ValueError, r"tails\[1\] is 4294967296"),
        ({"tails": [0, 0.5]}, ValueError, "whole numbers"),
        ({"costs": [3, np.nan]}, ValueError, r"costs\[1\] is NaN"),
        ({"costs": [3, 1e300]}, ValueError, "64 bits"),
        ({"costs": [3, 2**70]}, OverflowError, "64 bits"),
        ({"costs": ["3", "20"]}, TypeError, "real numbers"),
        ({"costs": [3, None]}, TypeError, "real numbers"),
        ({"costs": [[3, 20]]}, ValueError, "one dimension"),
        ({"costs": np.ma.array([3, 20], mask=[0, 1])}, ValueError, "masked"),
        ({"capacities": [8, -1]}, ValueError, r"capacities\[1\] is -1"),
        ({"capacities": [8, np.nan]}, ValueError, r"capacities\[1\] is NaN"),
        ({"lowers": [9, 0]}, ValueError, "lower bound"),
        ({"lowers": [1, 0], "undirected": True}, ValueError, "undirected"),
        ({"engine": "fast"}, ValueError, "simplex"),
        ({"engine": "ibfs"}, ValueError, 'engine="ibfs"'),
        ({"threads": 0}, ValueError, "thread"),
        ({"time_limit": -1}, ValueError, "time_limit"),
    ],
)
def test_bad_input_is_named(changes, error, message):
    with pytest.raises(error, match=message):
        penstock.min_cost_flow(**TRUCK_AND_PLANE | changes)


@pytest.mark.parametrize("unit", [1, 0.25])
def test_max_flow(unit):
    capacities = np.array([4, 4, 9]) * unit
    answer = penstock.max_flow([0, 1, 2], [1, 2, 3], capacities, 0, 3)
    assert (answer.value, answer.flows.tolist(), answer.cut.tolist()) == (4 * unit, [4 * unit] * 3, [0, 1])
    cut = penstock.max_flow([0, 1, 2], [1, 2, 3], capacities, 0, 3, cut_only=True, source_side="smallest")
    assert (cut.value, cut.cut.tolist(), hasattr(cut, "flows")) == (4 * unit, [0], False)
    cheapest = penstock.max_flow([0, 1, 1], [1, 2, 2], capacities, 0, 2, costs=[0, 5, 2])
    assert (cheapest.value, cheapest.cost) == (4 * unit, 8 * unit)
    assert all(found.check() for found in (answer, cut, cheapest))


def test_max_flow_without_a_limit_or_a_sink():
    answer = penstock.max_flow([0, 1], [1, 2], None, 0, 2)
    assert (answer.status, answer.path.tolist(), bool(answer.check())) == ("unbounded", [0, 1], True)
    with pytest.raises(ValueError, match="node_count"):
        penstock.max_flow([0], [1], 1, 0, 2)
    assert penstock.max_flow([0], [1], 1, 0, 2, node_count=3).value == 0
