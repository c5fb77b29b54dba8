"""The backend beside NetworkX's own code."""

from fractions import Fraction

import networkx as nx
import pytest
from support import outcome, random_network


def random_graph(seed, kind, unit=1):
    network = {name: values.tolist() for name, values in random_network(seed, arcs=45).items()}
    graph = kind()
    graph.add_nodes_from((f"n{node}", {"demand": -supply * unit}) for node, supply in enumerate(network["supplies"]))
    for tail, head, cost, capacity in zip(*list(network.values())[:4], strict=True):
        limit = {"capacity": capacity * unit} if capacity < 18 or cost < 0 else {}
        graph.add_edge(f"n{tail}", f"n{head}", weight=cost * unit, **limit)
    return graph


def both(function, *args, **kwargs):
    return (outcome(function, *args, backend=backend, **kwargs)[0] for backend in ("penstock", "networkx"))


def shape(flows):
    return {key: shape(value) if isinstance(value, dict) else None for key, value in flows.items()}


def cost_and_outflows(graph, flows):
    cost, outflows = 0, dict.fromkeys(graph, 0)
    for tail, head, *key, data in graph.edges(data=True, **({"keys": True} if graph.is_multigraph() else {})):
        flow = flows[tail][head][key[0]] if key else flows[tail][head]
        assert 0 <= flow <= data.get("capacity", flow)
        cost += flow * data["weight"]
        outflows[tail] += flow
        outflows[head] -= flow
    return cost, outflows


@pytest.mark.parametrize("unit", [1, 0.25])
@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph])
def test_min_cost_flow(kind, unit):
    solved = 0
    for seed in range(40):
        graph = random_graph(seed, kind, unit)
        ours, theirs = both(nx.min_cost_flow_cost, graph)
        assert (ours, type(ours)) == (theirs, type(theirs))
        if not isinstance(theirs, type):
            solved += 1
            assert nx.network_simplex(graph, backend="penstock")[0] == theirs
            ours, theirs = both(nx.min_cost_flow, graph)
            assert (shape(ours), cost_and_outflows(graph, ours)) == (shape(theirs), cost_and_outflows(graph, theirs))
    assert 5 < solved < 40


@pytest.mark.parametrize("unit", [1, 0.25])
@pytest.mark.parametrize("kind", [nx.DiGraph, nx.Graph])
def test_max_flow(kind, unit):
    for seed in range(40):
        graph = random_graph(seed, kind, unit)
        for function in (nx.maximum_flow_value, nx.minimum_cut_value, nx.minimum_cut):
            ours, theirs = both(function, graph, "n0", "n1")
            assert ours == theirs
        if isinstance(theirs, type):
            continue
        (value, ours), (expected, theirs) = both(nx.maximum_flow, graph, "n0", "n1")
        directed = graph.to_directed()
        assert (value, shape(ours)) == (expected, shape(theirs))
        assert cost_and_outflows(directed, ours)[1] == cost_and_outflows(directed, theirs)[1]
        assert not any(ours[tail][head] and ours[head].get(tail) for tail, head in directed.edges)
        for _ in range(2):
            ours, theirs = both(nx.max_flow_min_cost, graph, "n0", "n1")
            assert ours == theirs or cost_and_outflows(directed, ours) == cost_and_outflows(directed, theirs)
            nx.set_node_attributes(graph, 0, "demand")


def test_of_equally_cheap_flows_the_most_direct_is_given():
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([(0, 1, 1), (1, 2, 2), (0, 2, 3), (2, 3, 5), (3, 2, -5)], capacity=9)
    nx.set_node_attributes(graph, {0: -4, 2: 4}, "demand")
    assert nx.network_simplex(graph, backend="penstock") == (12, {0: {1: 0, 2: 4}, 1: {2: 0}, 2: {3: 0}, 3: {2: 0}})


def test_bad_graphs_raise_the_same():
    def arc(kind=nx.DiGraph, demand=1, **data):
        graph = kind([(0, 1, data)])
        graph.add_nodes_from([(0, {"demand": -1}), (1, {"demand": demand})])
        return graph

    infinity = float("inf")
    graphs = [nx.DiGraph(), arc(nx.Graph), arc(demand=2), arc(demand=infinity), arc(weight=infinity), arc(capacity=-1)]
    for graph in [*graphs, arc(capacity=0), nx.DiGraph([(0, 0, {"weight": -1})])]:
        ours, theirs = both(nx.network_simplex, graph)
        assert ours is theirs
    for graph, sink, options in [
        *((arc(), sink, {}) for sink in (0, 1, 2)),
        (arc(nx.MultiDiGraph, capacity=1), 1, {}),
        (arc(capacity=1), 1, {"flow_func": "text"}),
        (arc(capacity=1), 1, {"cutoff": 1}),
    ]:
        ours, theirs = both(nx.maximum_flow, graph, 0, sink, **options)
        assert ours is theirs


@pytest.mark.filterwarnings("error")
def test_a_changed_graph_is_read_again():
    graph = nx.DiGraph([(0, 1, {"capacity": 1})])
    for capacity in (2, 3):
        graph[0][1]["capacity"] = capacity
        assert nx.maximum_flow_value(graph, 0, 1, backend="penstock") == capacity


@pytest.mark.parametrize(
    ("capacity", "options"),
    [(10**30, {}), (Fraction(1, 3), {}), (5, {"flow_func": nx.flow.edmonds_karp, "cutoff": 9})],
)
def test_what_penstock_declines_is_left_to_networkx(capacity, options):
    graph = nx.DiGraph([(0, 1, {"capacity": capacity})])
    with pytest.raises(NotImplementedError):
        nx.maximum_flow_value(graph, 0, 1, backend="penstock", **options)
    with nx.config.backend_priority(algos=["penstock"]):
        assert nx.maximum_flow_value(graph, 0, 1, **options) == capacity
