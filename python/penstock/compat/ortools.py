"""Stands in for `SimpleMinCostFlow` and `SimpleMaxFlow` of `ortools.graph.python`."""

from array import array
from enum import IntEnum
from operator import index
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from penstock._answers import Fields, call
from penstock._arrays import Array, indices

__all__ = ["SimpleMaxFlow", "SimpleMinCostFlow"]

_LARGEST = 2**63 - 1


def _whole(*values: Any) -> list[int]:
    """Like OR-Tools, this takes a number that does not fit for a wrong type."""
    numbers = [index(value) for value in values]
    if not -_LARGEST <= min(numbers) <= max(numbers) <= _LARGEST:
        raise TypeError("The numbers must fit in 64 bits.")
    return numbers


def _broadcast(**columns: ArrayLike) -> tuple[tuple[int, ...], list[Array]]:
    """Arguments as OR-Tools' vectorised methods take them: their common shape, and each one flat."""
    arrays = [np.asarray(values) for values in columns.values()]
    if any(values.shape != arrays[0].shape for values in arrays):
        arrays = list(np.broadcast_arrays(*arrays))
    flat = [indices(values.ravel(), name) for name, values in zip(columns, arrays, strict=True)]
    return arrays[0].shape, flat


def _view(values: "array[int]") -> Array:
    return np.frombuffer(values, np.int32 if values.typecode == "i" else np.int64)


def _extend(values: "array[int]", more: Array) -> None:
    values.frombytes(more.astype(np.int32 if values.typecode == "i" else np.int64, copy=False).view(np.uint8).data)


class _Graph:
    """Naming a node adds it. A bad number, on which OR-Tools would crash, raises an error."""

    def __init__(self) -> None:
        self._tails, self._heads, self._capacities = array("i"), array("i"), array("q")
        self._node_count = 0
        self._flows: Array = np.zeros(0, np.int64)

    def num_nodes(self) -> int:
        return self._node_count

    def num_arcs(self) -> int:
        return len(self._tails)

    def tail(self, arc: int) -> int:
        return self._tails[self._existing(arc)]

    def head(self, arc: int) -> int:
        return self._heads[self._existing(arc)]

    def capacity(self, arc: int) -> int:
        return self._capacities[self._existing(arc)]

    def flow(self, arc: int) -> int:
        """An arc that the last solve did not see carries nothing."""
        return int(self._flows[arc]) if self._existing(arc) < len(self._flows) else 0

    def flows(self, arcs: ArrayLike) -> Any:
        shape, (numbers,) = _broadcast(arcs=arcs)
        unseen = len(self._tails) - len(self._flows)
        flows = (np.pad(self._flows, (0, unseen)) if unseen else self._flows)[self._all_existing(numbers)]
        return flows.reshape(shape) if shape else int(flows[0])

    def set_arc_capacity(self, arc: int, capacity: int) -> None:
        self._capacities[self._existing(arc)] = _whole(capacity)[0]

    def set_arc_capacities(self, arcs: ArrayLike, capacities: ArrayLike) -> None:
        _, (numbers, values) = _broadcast(arcs=arcs, capacities=capacities)
        _view(self._capacities)[self._all_existing(numbers)] = values

    def _existing(self, arc: int) -> int:
        if not 0 <= index(arc) < len(self._tails):
            raise IndexError(f"There is no arc {arc}.")
        return arc

    def _all_existing(self, arcs: Array) -> Array:
        if arcs.size:
            self._existing(arcs.min())
            self._existing(arcs.max())
        return arcs

    def _cover(self, lowest: int, highest: int) -> None:
        if lowest < 0 or highest >= 2**31:
            raise IndexError(f"There can be no node {lowest if lowest < 0 else highest}.")
        self._node_count = max(self._node_count, highest + 1)

    def _add_arc(self, tail: int, head: int, capacity: int) -> int:
        self._cover(min(tail, head), max(tail, head))
        self._tails.append(tail)
        self._heads.append(head)
        self._capacities.append(capacity)
        return len(self._tails) - 1

    def _add_arcs(self, shape: tuple[int, ...], tails: Array, heads: Array, capacities: Array) -> Any:
        first = len(self._tails)
        if tails.size:
            self._cover(int(min(tails.min(), heads.min())), int(max(tails.max(), heads.max())))
        for stored, more in ((self._tails, tails), (self._heads, heads), (self._capacities, capacities)):
            _extend(stored, more)
        return np.arange(first, len(self._tails), dtype=np.int32).reshape(shape) if shape else first

    def _start_solve(self) -> Fields | None:
        """The network's arguments, or None if a capacity is negative."""
        self._flows = np.zeros(0, np.int64)
        if _view(self._capacities).min(initial=0) < 0:
            return None
        arcs = {"tails": self._tails, "heads": self._heads, "capacities": self._capacities}
        return {**arcs, "node_count": self._node_count}


class SimpleMinCostFlow(_Graph):
    """Min-cost flow in whole numbers, with OR-Tools' methods and statuses."""

    class Status(IntEnum):
        NOT_SOLVED = 0
        OPTIMAL = 1
        FEASIBLE = 2
        INFEASIBLE = 3
        UNBALANCED = 4
        BAD_RESULT = 5
        BAD_COST_RANGE = 6
        BAD_CAPACITY_RANGE = 7

        def __str__(self) -> str:
            return f"Status.{self.name}"

    NOT_SOLVED, OPTIMAL, FEASIBLE, INFEASIBLE, UNBALANCED, BAD_RESULT, BAD_COST_RANGE, BAD_CAPACITY_RANGE = Status

    def __init__(self) -> None:
        super().__init__()
        self._costs, self._supplies = array("q"), array("q")
        self._cost = self._sent = 0

    def add_arc_with_capacity_and_unit_cost(self, tail: int, head: int, capacity: int, unit_cost: int) -> int:
        tail, head, capacity, unit_cost = _whole(tail, head, capacity, unit_cost)
        arc = self._add_arc(tail, head, capacity)
        self._costs.append(unit_cost)
        return arc

    def add_arcs_with_capacity_and_unit_cost(
        self, tails: ArrayLike, heads: ArrayLike, capacities: ArrayLike, unit_costs: ArrayLike
    ) -> Any:
        shape, columns = _broadcast(tails=tails, heads=heads, capacities=capacities, unit_costs=unit_costs)
        arcs = self._add_arcs(shape, *columns[:3])
        _extend(self._costs, columns[3])
        return arcs

    def set_node_supply(self, node: int, supply: int) -> None:
        node, supply = _whole(node, supply)
        self._cover(node, node)
        self._all_supplies()[node] = supply

    def set_nodes_supplies(self, nodes: ArrayLike, supplies: ArrayLike) -> None:
        _, (numbers, values) = _broadcast(nodes=nodes, supplies=supplies)
        if numbers.size:
            self._cover(int(numbers.min()), int(numbers.max()))
            _view(self._all_supplies())[numbers] = values

    def supply(self, node: int) -> int:
        if not 0 <= index(node) < self._node_count:
            raise IndexError(f"There is no node {node}.")
        return self._all_supplies()[node]

    def unit_cost(self, arc: int) -> int:
        return self._costs[self._existing(arc)]

    def optimal_cost(self) -> int:
        return self._cost

    def maximum_flow(self) -> int:
        """The most that the last solve could send. After INFEASIBLE, that is less than the supplies."""
        return min(self._sent, _LARGEST)

    def solve(self) -> Status:
        return self._solve("exact")

    def solve_max_flow_with_min_cost(self) -> Status:
        """Takes supplies and demands as limits, and sends as much as possible at the least cost."""
        return self._solve("max-flow")

    def _all_supplies(self) -> "array[int]":
        self._supplies.frombytes(bytes(self._supplies.itemsize * (self._node_count - len(self._supplies))))
        return self._supplies

    def _solve(self, balance: str) -> Status:
        self._cost = self._sent = 0
        network = self._start_solve()
        if network is None:
            return self.Status.BAD_CAPACITY_RANGE
        network["supplies"] = supplies = _view(self._all_supplies()).copy()
        wanted = ("cost", "flows", "value", "imbalance")
        found = call(0, "min_cost_flow", network | {"costs": self._costs, "balance": balance}, wanted)
        if found.get("imbalance"):
            return self.Status.UNBALANCED
        if "cost" not in found:
            self._sent = call(0, "min_cost_flow", network | {"balance": "max-flow"}, ("value",))["value"]
            return self.Status.INFEASIBLE

        self._sent = found["value"] if "value" in found else sum(supplies[supplies > 0].tolist())
        if self._sent > _LARGEST:
            return self.Status.BAD_CAPACITY_RANGE
        if abs(found["cost"]) > _LARGEST:
            return self.Status.BAD_COST_RANGE
        self._cost, self._flows = found["cost"], found["flows"]
        return self.Status.OPTIMAL


class SimpleMaxFlow(_Graph):
    """Max flow in whole numbers, with OR-Tools' methods and statuses."""

    class Status(IntEnum):
        OPTIMAL = 0
        POSSIBLE_OVERFLOW = 1
        BAD_INPUT = 2
        BAD_RESULT = 3

        def __str__(self) -> str:
            return f"Status.{self.name}"

    OPTIMAL, POSSIBLE_OVERFLOW, BAD_INPUT, BAD_RESULT = Status

    def __init__(self) -> None:
        super().__init__()
        self._sent = 0
        self._solved: Fields | None = None
        self._source_side: Array = np.zeros(0, np.int32)

    set_arcs_capacity = _Graph.set_arc_capacities

    def add_arc_with_capacity(self, tail: int, head: int, capacity: int) -> int:
        return self._add_arc(*_whole(tail, head, capacity))

    def add_arcs_with_capacity(self, tails: ArrayLike, heads: ArrayLike, capacities: ArrayLike) -> Any:
        shape, columns = _broadcast(tails=tails, heads=heads, capacities=capacities)
        return self._add_arcs(shape, *columns)

    def optimal_flow(self) -> int:
        return min(self._sent, _LARGEST)

    def solve(self, source: int, sink: int) -> Status:
        source, sink = _whole(source, sink)
        self._sent, self._solved, self._source_side = 0, None, np.zeros(0, np.int32)
        network = self._start_solve()
        if network is None or source == sink or min(source, sink) < 0:
            return self.Status.BAD_INPUT
        if max(source, sink) >= self._node_count:
            return self.Status.OPTIMAL

        network = {name: value[:] if isinstance(value, array) else value for name, value in network.items()}
        network |= {"source": source, "sink": sink}
        found = call(0, "max_flow", network | {"source_side": "smallest"}, ("value", "flows", "cut"))
        self._sent, self._flows, self._source_side, self._solved = found["value"], found["flows"], found["cut"], network
        return self.Status.POSSIBLE_OVERFLOW if self._sent > _LARGEST else self.Status.OPTIMAL

    def get_source_side_min_cut(self) -> list[int]:
        """The nodes that the source can still reach."""
        return list(self._source_side.tolist())

    def get_sink_side_min_cut(self) -> list[int]:
        """The nodes that can still reach the sink."""
        if self._solved is None:
            return []
        largest = call(0, "max_flow", self._solved | {"cut_only": True}, ("cut",))["cut"]
        return list(np.delete(np.arange(self._solved["node_count"]), largest).tolist())
