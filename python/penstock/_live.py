"""A network that keeps its optimum while it changes."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum
from operator import index
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from penstock._answers import STATUSES, Fields, NoResultError, Status, Verdict, Watcher, call
from penstock._arrays import UNLIMITED, Array, indices, vector
from penstock._flows import Balance, Engine, Limits, network
from penstock._models import Handle, Model

_NETWORK = ("tails", "heads", "costs", "capacities", "lowers", "supplies")
_SUMMARY = ("status", "cost", "node_count", "next_arc", "batches")

# A copy of the network replaces the log of changes once that is this long, and an eighth as long as the copy.
_SHORTEST_LOG = 1024


class _Kind(IntEnum):
    ADD_NODE = 0
    REMOVE_NODE = 1
    SET_SUPPLY = 2
    ADD_ARC = 3
    REMOVE_ARC = 4
    SET_COST = 5
    SET_BOUNDS = 6


_Change = tuple[int, int, int, Any, Any, Any]


def _columns(changes: list[_Change]) -> Fields:
    kinds, subjects, heads, values, capacities, lowers = zip(*changes, strict=True) if changes else [()] * 6
    return {
        "kinds": np.array(kinds, np.int32),
        "subjects": np.array(subjects, np.int64),
        "heads": np.array(heads, np.int64),
        "values": vector(values, "A cost or a supply", len(changes)),
        "capacities": vector(capacities, "A capacity", len(changes), are_limits=True),
        "lowers": vector(lowers, "A lower bound", len(changes)),
    }


def _with_gaps_filled(copy: Fields) -> tuple[Fields, list[_Change]]:
    """A network in which each node and arc has its old number, and the changes that remove those in between."""
    filled: Fields = {}
    for name in _NETWORK:
        numbers, count = ("nodes", "node_count") if name == "supplies" else ("arcs", "next_arc")
        filled[name] = np.zeros(copy[count], copy[name].dtype)
        filled[name][copy[numbers]] = copy[name]
    gaps = {
        _Kind.REMOVE_ARC: np.delete(np.arange(copy["next_arc"]), copy["arcs"]),
        _Kind.REMOVE_NODE: np.delete(np.arange(copy["node_count"]), copy["nodes"]),
    }
    return filled, [(kind, number, 0, 0, 0, 0) for kind, numbers in gaps.items() for number in numbers.tolist()]


class LiveNetwork(Model):
    """A network and its optimum, which is repaired after each change, far sooner than it could be solved again.

    The network is given as for `min_cost_flow`. Each change is solved at once, unless it is made inside `batch`. The
    numbers of removed nodes and arcs are not used again. Results are integers until a float has been given.
    """

    def __init__(
        self,
        tails: ArrayLike = (),
        heads: ArrayLike = (),
        costs: ArrayLike | None = None,
        capacities: Limits | None = None,
        lowers: ArrayLike | None = None,
        supplies: ArrayLike | None = None,
        *,
        node_count: int | None = None,
        balance: Balance = "exact",
        engine: Engine = "auto",
        threads: int = 1,
        time_limit: float | None = None,
        progress: Watcher | None = None,
    ) -> None:
        super().__init__()
        given = network(tails, heads, costs, capacities, lowers, supplies, node_count)
        self._base = {name: value.copy() if isinstance(value, np.ndarray) else value for name, value in given.items()}
        self._options = {"balance": balance, "engine": engine, "threads": threads, "time_limit": time_limit}
        self._progress = progress
        self._log: list[list[_Change]] = []
        self._logged = 0
        self._pending: list[_Change] | None = None
        self._added = {_Kind.ADD_NODE: 0, _Kind.ADD_ARC: 0}
        self._summary = self._call("summary", {}, _SUMMARY)

    @property
    def status(self) -> Status:
        return STATUSES[int(self._summary["status"])]

    @property
    def node_count(self) -> int:
        """One more than the highest number that a node has had."""
        return int(self._summary["node_count"])

    @property
    def next_arc(self) -> int:
        """One more than the highest number that an arc has had."""
        return int(self._summary["next_arc"])

    @property
    def cost(self) -> int | float:
        self._need_optimum("cost")
        cost: int | float = self._summary["cost"]
        return cost

    @property
    def error_bound(self) -> float:
        """The true optimum lies within this of the cost. It is 0 while 128 bits hold all the digits."""
        self._need_optimum("error_bound")
        return float(self._call("error_bound", {}, ("error_bound",))["error_bound"])

    @property
    def flows(self) -> Array:
        """The flow on each arc by its number, with 0 for those that were removed."""
        return self._read("flows", "flows")

    @property
    def potentials(self) -> Array:
        return self._read("answer", "potentials")

    @property
    def changed_arcs(self) -> Array:
        """The arcs whose flow differs from that of the optimum before."""
        return self._read("changed_arcs", "arcs")

    @property
    def explanation(self) -> str:
        """The state in a sentence. If there is no flow, it says why."""
        return str(self._call("answer", {}, ("explanation",))["explanation"])

    def flow(self, arc: int) -> int | float:
        flow: int | float = self._read("flows", "flows", arcs=index(arc)).item()
        return flow

    def cost_range(self, arc: int) -> tuple[float, float]:
        """Between which costs of this arc, ends included, the present flow stays optimal."""
        self._need_optimum("flow")
        ends = self._call("cost_range", {"arc": index(arc)}, ("least", "most"))
        return ends.get("least", -math.inf), ends.get("most", math.inf)

    def capacity_value(self, arc: int) -> int | float:
        """What one more unit of this arc's capacity would save: its shadow price."""
        self._need_optimum("flow")
        value: int | float = self._call("capacity_value", {"arc": index(arc)}, ("value",))["value"]
        return value

    def check(self) -> Verdict:
        """Checks the proof of the present state, with code that the solver does not use."""
        return Verdict(**self._call("answer", {}, ("accepted", "reason")))

    def add_node(self, supply: float = 0) -> int:
        """Returns the new node's number."""
        node = self.node_count + self._added[_Kind.ADD_NODE]
        self._make([(_Kind.ADD_NODE, 0, 0, supply, 0, 0)])
        return node

    def add_arc(self, tail: int, head: int, cost: float = 0, capacity: float | None = None, lower: float = 0) -> int:
        """Returns the new arc's number."""
        arc = self.next_arc + self._added[_Kind.ADD_ARC]
        limit = math.inf if capacity is None or capacity == UNLIMITED else capacity
        self._make([(_Kind.ADD_ARC, index(tail), index(head), cost, limit, lower)])
        return arc

    def remove_node(self, nodes: ArrayLike) -> None:
        """Removes one node or many, with their supplies and their arcs."""
        self._make_each(_Kind.REMOVE_NODE, nodes)

    def remove_arc(self, arcs: ArrayLike) -> None:
        self._make_each(_Kind.REMOVE_ARC, arcs)

    def set_supply(self, nodes: ArrayLike, supplies: ArrayLike) -> None:
        self._make_each(_Kind.SET_SUPPLY, nodes, values=supplies)

    def set_cost(self, arcs: ArrayLike, costs: ArrayLike) -> None:
        self._make_each(_Kind.SET_COST, arcs, values=costs)

    def set_bounds(self, arcs: ArrayLike, capacities: Limits | None, lowers: ArrayLike = 0) -> None:
        self._make_each(_Kind.SET_BOUNDS, arcs, capacities=capacities, lowers=lowers)

    @contextmanager
    def batch(self) -> Iterator[None]:
        """Makes the changes inside it together, at its end. If any is invalid or the block raises, none is made."""
        with self._exclusively():
            if self._pending is not None:
                raise RuntimeError("A batch is already open.")
            changes = self._pending = []
            try:
                yield
            finally:
                self._pending = None
                self._added = dict.fromkeys(self._added, 0)
            self._make(changes)

    def resume(self) -> Status:
        """Goes on after a time limit or Ctrl+C, which leave the changes made and the status "stopped"."""
        self._make([])
        return self.status

    def __repr__(self) -> str:
        return f"<LiveNetwork {self.status}{f', cost {self.cost}' if self.status == Status.OPTIMAL else ''}>"

    def __getstate__(self) -> Fields:
        return super().__getstate__() | {"_progress": None}

    def _need_optimum(self, what: str) -> None:
        if self.status != Status.OPTIMAL:
            raise NoResultError(f"The network has no {what}. {self.explanation}")

    def _read(self, operation: str, name: str, **arguments: object) -> Array:
        self._need_optimum(name)
        array: Array = self._call(operation, arguments, (name,))[name]
        return array

    def _make_each(
        self, kind: _Kind, subjects: ArrayLike, values: object = 0, capacities: object = 0, lowers: object = 0
    ) -> None:
        numbers = indices(subjects, "The nodes or arcs").tolist()
        count = len(numbers)
        limits = vector(capacities, "capacities", count, are_limits=True).tolist()
        columns = (
            vector(values, "The values", count).tolist(),
            [math.inf if limit == UNLIMITED else limit for limit in limits],
            vector(lowers, "lowers", count).tolist(),
        )
        self._make([(kind, number, 0, a, b, c) for number, a, b, c in zip(numbers, *columns, strict=True)])

    def _make(self, changes: list[_Change]) -> None:
        with self._exclusively():
            if self._pending is not None:
                self._pending += changes
                for change in changes:
                    if change[0] in self._added:
                        self._added[_Kind(change[0])] += 1
                return

            try:
                self._summary = self._call("apply", _columns(changes), _SUMMARY, self._progress)
            except BaseException:
                # A refused batch changes nothing, but an interrupted one has been made.
                if self._handle is not None:
                    before = self._summary["batches"]
                    self._summary = self._call("summary", {}, _SUMMARY)
                    if self._summary["batches"] != before:
                        self._record(changes)
                raise
            self._record(changes)

    def _record(self, changes: list[_Change]) -> None:
        if changes:
            self._log.append(changes)
            self._logged += len(changes)
        if self._logged > max(_SHORTEST_LOG, len(self._base["tails"]) // 8):
            self._base = self._call("network", {}, (*_NETWORK, "arcs", "nodes", "next_arc", "node_count"))
            self._log, self._logged = [], 0

    def _build(self) -> Handle:
        base, removals = _with_gaps_filled(self._base) if "arcs" in self._base else (self._base, [])
        handle = Handle(call(0, "live_network", base | self._options, None, self._progress))
        summary = call(handle.number, "summary", {}, _SUMMARY)
        for changes in filter(None, (removals, *self._log)):
            summary = call(handle.number, "apply", _columns(changes), _SUMMARY)
        self._summary = summary
        return handle
