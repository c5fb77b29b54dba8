"""NetworkX's backend "penstock". NetworkX finds it by itself: pass `backend="penstock"`, or set its priority."""

import math
from collections.abc import Hashable, Iterator
from itertools import chain, islice
from typing import Any

import networkx as nx
import numpy as np
from networkx.algorithms import flow

from penstock._answers import STATUSES, Fields, Status, call
from penstock._arrays import UNLIMITED, Array, is_whole, vector

# Any of these finds the same value and the same cut as Penstock. Each has the options that only tune it.
_ALGORITHMS: dict[Any, tuple[str, ...]] = {
    flow.boykov_kolmogorov: (),
    flow.dinitz: (),
    flow.edmonds_karp: (),
    flow.preflow_push: ("global_relabel_freq",),
    flow.shortest_augmenting_path: ("two_phase",),
}
_MAX_FLOW_PARAMETERS = ("flowG", "_s", "_t", "capacity", "flow_func", "backend")

# Demands that balance when they are added up as floats may miss by this share when added up exactly.
_ROUNDING = "1e-12"


def convert_from_nx(graph: Any, *args: Any, **kwargs: Any) -> Any:
    """Each call reads the graph itself. So there is nothing for NetworkX to cache, and to warn may be stale."""
    (getattr(graph, "__networkx_cache__", None) or {}).get("backends", {}).pop("penstock", None)
    return graph


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    return result


def can_run(name: str, args: tuple[Any, ...], kwargs: Fields) -> bool | str:
    if not name.startswith(("maximum_flow", "minimum_cut")):
        return True
    algorithm = args[4] if len(args) > 4 else kwargs.get("flow_func")
    if not callable(algorithm):
        return True
    if algorithm not in _ALGORITHMS:
        return "flow_func is not one of NetworkX's own"
    for option, value in kwargs.items():
        is_tuning = option in _ALGORITHMS[algorithm] and (value is None or value >= 0)
        is_unset = option in ("cutoff", "residual") and value is None
        if option not in _MAX_FLOW_PARAMETERS and not is_tuning and not is_unset:
            return f"{option} belongs to NetworkX's own algorithm"
    return True


def _numbers(values: list[Any], name: str, *, are_limits: bool = False) -> Array:
    """Declines what 64 bits cannot hold exactly, so that NetworkX can run its own code."""
    kinds = set(map(type, values))
    if are_limits and type(None) in kinds:
        # To NetworkX, a capacity of None hides its edge.
        return _numbers([0 if value is None else value for value in values], name, are_limits=True)
    if not all(issubclass(kind, int | float | np.integer | np.floating) for kind in kinds):
        raise NotImplementedError(f"Penstock takes a {name} as an int or a float, not as {kinds}.")
    try:
        if are_limits and kinds == {int, float} and all(v == math.inf for v in values if type(v) is float):
            return np.array([UNLIMITED if type(value) is float else max(value, -1) for value in values], np.int64)
        array = (
            np.fromiter(values, np.int64, len(values))
            if kinds <= {int}
            else vector(values, name, are_limits=are_limits)
        )
    except OverflowError as fault:
        raise NotImplementedError(f"Penstock takes no {name} beyond 64 bits.") from fault
    if not is_whole(array) and (np.isfinite(array) & (np.abs(array) >= 2.0**63)).any():
        raise NotImplementedError(f"Penstock takes no {name} beyond 64 bits.")
    return array


class _Arcs:
    """A graph's edges in the order of its adjacency. An undirected edge is there once from each end."""

    def __init__(self, graph: Any) -> None:
        self.nodes = list(graph)
        self.numbers = dict(zip(self.nodes, range(len(self.nodes)), strict=True))
        self.is_multigraph = graph.is_multigraph()
        self.rows = list(map(dict(graph.adjacency()).__getitem__, self.nodes))
        self.tails = np.repeat(np.arange(len(self.rows), dtype=np.int32), list(map(len, self.rows)))
        neighbours = map(self.numbers.__getitem__, chain.from_iterable(self.rows))
        self.heads = np.fromiter(neighbours, np.int32, len(self.tails))
        self.data = list(chain.from_iterable([row.values() for row in self.rows]))
        if self.is_multigraph:
            parallel = list(map(len, self.data))
            self.tails, self.heads = np.repeat(self.tails, parallel), np.repeat(self.heads, parallel)
            self.data = list(chain.from_iterable([keyed.values() for keyed in self.data]))

    def network(self, capacities: Array) -> Fields:
        return {"tails": self.tails, "heads": self.heads, "capacities": capacities, "node_count": len(self.nodes)}

    def name(self, arc: int) -> tuple[Hashable, Hashable]:
        return self.nodes[self.tails[arc]], self.nodes[self.heads[arc]]

    def weights(self, weight: Hashable) -> Array:
        weights = _numbers([data.get(weight, 0) for data in self.data], "weight")
        for arc in np.flatnonzero(np.isinf(weights))[:1]:
            raise nx.NetworkXError(f"edge {self.name(arc)!r} has infinite weight")
        return weights

    def capacities(self, capacity: Any) -> Array:
        if callable(capacity):
            values = [capacity(*self.name(arc), data) for arc, data in enumerate(self.data)]
        else:
            values = [data.get(capacity, math.inf) for data in self.data]
        return _numbers(values, "capacity", are_limits=True)

    def flow_dict(self, flows: Array) -> dict[Any, Any]:
        amounts: Iterator[Any] = iter(flows.tolist())
        if self.is_multigraph:
            return {
                node: {head: dict(zip(keyed, islice(amounts, len(keyed)), strict=True)) for head, keyed in row.items()}
                for node, row in zip(self.nodes, self.rows, strict=True)
            }
        # zip stops at the end of a row before it takes another amount.
        return dict(zip(self.nodes, [dict(zip(row, amounts)) for row in self.rows], strict=True))  # noqa: B905

    def net(self, flows: Array) -> Array:
        """Cancels flow that goes both ways between two nodes, as NetworkX's residual network does."""
        used = np.flatnonzero(flows)
        tails, heads = self.tails[used].astype(np.int64), self.heads[used].astype(np.int64)
        count = len(self.nodes)
        _, forward, back = np.intersect1d(
            tails * count + heads, heads * count + tails, assume_unique=True, return_indices=True
        )
        flows[used[forward]] -= np.minimum(flows[used[forward]], flows[used[back]])
        return flows


def _is_negative(capacities: Array) -> Array:
    negative: Array = (capacities < 0) & (capacities != UNLIMITED if is_whole(capacities) else True)
    return negative


def _cheapest(arcs: _Arcs, operation: str, arguments: Fields, capacity: Any, weight: Any, wanted: str) -> Fields:
    weights, capacities = arcs.weights(weight), arcs.capacities(capacity)
    for arc in np.flatnonzero(_is_negative(capacities))[:1]:
        raise nx.NetworkXUnfeasible(f"edge {arcs.name(arc)!r} has negative capacity")
    # Of the cheapest flows, give the one that moves least, with no idle cycles or detours. Each unit on an edge costs
    # 1 more, and a weight counts for more than that adds up to round any cycle.
    scale = len(arcs.nodes) + 1
    is_exact = all(map(is_whole, (weights, capacities, arguments.get("supplies", weights))))
    breaks_ties = wanted == "flows" and is_exact and np.abs(weights, dtype=float).max(initial=0) * scale < 2**62
    arguments = arguments | arcs.network(capacities) | {"costs": weights * scale + 1 if breaks_ties else weights}
    found: Fields = call(0, operation, arguments, ("status", "imbalance", "path", "cost", wanted))
    if breaks_ties and "cost" in found:
        found["cost"] = (found["cost"] - sum(found["flows"].tolist())) // scale
    if found.get("imbalance"):
        raise nx.NetworkXUnfeasible("total node demand is not zero")
    if STATUSES[found["status"]] == Status.INFEASIBLE:
        raise nx.NetworkXUnfeasible("no flow satisfies all node demands")
    if "path" in found:
        raise nx.NetworkXUnbounded("Infinite capacity path, flow unbounded above.")
    if STATUSES[found["status"]] == Status.UNBOUNDED:
        raise nx.NetworkXUnbounded("negative cycle with infinite capacity found")
    return found


def _meet_demands(graph: Any, demand: Any, capacity: Any, weight: Any, wanted: str) -> tuple[_Arcs, Fields]:
    if not graph.is_directed():
        raise nx.NetworkXNotImplemented("not implemented for undirected type")
    if len(graph) == 0:
        raise nx.NetworkXError("graph has no nodes")
    arcs = _Arcs(graph)
    supplies = _numbers([-data.get(demand, 0) for data in graph.nodes.values()], "demand")
    for node in np.flatnonzero(np.isinf(supplies))[:1]:
        raise nx.NetworkXError(f"node {arcs.nodes[node]!r} has infinite demand")
    arguments = {"supplies": supplies, "tolerance": None if is_whole(supplies) else _ROUNDING}
    return arcs, _cheapest(arcs, "min_cost_flow", arguments, capacity, weight, wanted)


def network_simplex(G: Any, demand: Any = "demand", capacity: Any = "capacity", weight: Any = "weight") -> Any:
    arcs, found = _meet_demands(G, demand, capacity, weight, "flows")
    return found["cost"], arcs.flow_dict(found["flows"])


def min_cost_flow(G: Any, demand: Any = "demand", capacity: Any = "capacity", weight: Any = "weight") -> Any:
    return network_simplex(G, demand, capacity, weight)[1]


def min_cost_flow_cost(G: Any, demand: Any = "demand", capacity: Any = "capacity", weight: Any = "weight") -> Any:
    return _meet_demands(G, demand, capacity, weight, "cost")[1]["cost"]


def _between(graph: Any, source: Hashable, sink: Hashable) -> tuple[_Arcs, Fields]:
    for node in (source, sink):
        if node not in graph:
            raise nx.NetworkXError(f"node {node} not in graph")
    if source == sink:
        raise nx.NetworkXError("source and sink are the same node")
    if graph.is_multigraph():
        raise nx.NetworkXError("MultiGraph and MultiDiGraph not supported (yet).")
    arcs = _Arcs(graph)
    return arcs, {"source": arcs.numbers[source], "sink": arcs.numbers[sink]}


def max_flow_min_cost(G: Any, s: Hashable, t: Hashable, capacity: Any = "capacity", weight: Any = "weight") -> Any:
    arcs, terminals = _between(G, s, t)
    if any(data.get("demand", 0) for node, data in G.nodes.items() if node not in (s, t)):
        # NetworkX meets such demands beside the maximum flow.
        value = maximum_flow_value(G, s, t, capacity)
        graph = nx.DiGraph(G)
        graph.add_nodes_from([(s, {"demand": -value}), (t, {"demand": value})])
        return min_cost_flow(graph, capacity=capacity, weight=weight)
    return arcs.flow_dict(_cheapest(arcs, "max_flow", terminals, capacity, weight, "flows")["flows"])


def _greatest(
    graph: Any, source: Hashable, sink: Hashable, capacity: Any, algorithm: Any, options: Fields, wanted: str
) -> tuple[_Arcs, Fields]:
    if algorithm is None and options:
        raise nx.NetworkXError("You have to explicitly set a flow_func if you need to pass parameters via kwargs.")
    if algorithm is not None and not callable(algorithm):
        raise nx.NetworkXError("flow_func has to be callable.")
    arcs, terminals = _between(graph, source, sink)
    capacities = arcs.capacities(capacity)
    capacities[_is_negative(capacities) | np.isnan(capacities)] = 0
    found = call(
        0, "max_flow", arcs.network(capacities) | terminals | {"cut_only": wanted != "flows"}, ("value", wanted)
    )
    if "value" not in found:
        raise nx.NetworkXUnbounded("Infinite capacity path, flow unbounded above.")
    return arcs, found


def maximum_flow(
    flowG: Any, _s: Hashable, _t: Hashable, capacity: Any = "capacity", flow_func: Any = None, **kwargs: Any
) -> Any:
    arcs, found = _greatest(flowG, _s, _t, capacity, flow_func, kwargs, "flows")
    return found["value"], arcs.flow_dict(arcs.net(found["flows"]))


def maximum_flow_value(
    flowG: Any, _s: Hashable, _t: Hashable, capacity: Any = "capacity", flow_func: Any = None, **kwargs: Any
) -> Any:
    return _greatest(flowG, _s, _t, capacity, flow_func, kwargs, "value")[1]["value"]


def minimum_cut(
    flowG: Any, _s: Hashable, _t: Hashable, capacity: Any = "capacity", flow_func: Any = None, **kwargs: Any
) -> Any:
    arcs, found = _greatest(flowG, _s, _t, capacity, flow_func, kwargs, "cut")
    source_side = set(map(arcs.nodes.__getitem__, found["cut"].tolist()))
    return found["value"], (source_side, arcs.numbers.keys() - source_side)


minimum_cut_value = maximum_flow_value
