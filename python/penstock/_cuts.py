"""Minimum cuts as image segmentation and mine planning state them."""

from collections.abc import Sequence
from math import prod
from operator import index
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from penstock._answers import Answer, Fields, Problem, Watcher, call
from penstock._arrays import UNLIMITED, Array, as_floats, indices, is_whole, numbers, vector
from penstock._flows import Engine, Limits, SourceSide
from penstock._models import Handle, Model

_CAPACITIES = ("from_source", "to_sink", "capacities", "reverse_capacities")


class Cut(Answer):
    """A minimum cut. Its check finds a flow of the same value, so it costs about as much as a fresh solve."""

    value: int | float
    on_source_side: Array
    """True or False for each node, in the graph's shape."""
    path: Array
    """If every cut is unlimited, the edges from a node tied to the source to one tied to the sink."""

    _results = ("value", "on_source_side", "path")


class _Graph:
    """A graph's arrays as they were at one solve."""

    def __init__(self, arrays: Fields, shape: tuple[int, ...]) -> None:
        self.arrays, self.shape = arrays, shape

    def shaped(self, fields: Fields) -> Fields:
        if "on_source_side" in fields:
            fields["on_source_side"] = fields["on_source_side"].reshape(self.shape)
        return fields

    def _solve(self, options: Fields, wanted: tuple[str, ...], progress: Watcher | None = None) -> Fields:
        return self.shaped(Problem("graph_cut", self.arrays)._solve(options, wanted, progress))


def _capacities(values: object, name: str, count: int) -> Array:
    array = numbers(values, name, are_limits=True)
    array = vector(array.ravel() if array.ndim else array, name, count)
    if not ((array >= 0) | (array == UNLIMITED if is_whole(array) else False)).all():
        raise ValueError(f"{name} cannot be negative or NaN.")
    return array


def _among(values: ArrayLike, name: str, limit: int, count: int | None = None) -> Array:
    array = indices(values, name, count)
    if array.size and not 0 <= array.min() <= array.max() < limit:
        raise ValueError(f"{name} must be from 0 to {limit - 1}.")
    return array.astype(np.int32, copy=False)


class GraphCut(Model):
    """Nodes that each have a capacity from the source and one to the sink, and edges with a capacity each way.

    After capacities change, the next solve goes on from the flow of the last. Any capacity may be infinite. The nodes
    may have a shape, such as a picture's, and are then numbered row by row.
    """

    def __init__(self, shape: int | Sequence[int]) -> None:
        super().__init__()
        self.shape = tuple(map(index, shape)) if isinstance(shape, Sequence) else (index(shape),)
        if min(self.shape, default=0) < 0:
            raise ValueError("A graph cannot have a negative number of nodes.")
        self.node_count = prod(self.shape)
        self.edge_count = 0
        self._arrays: Fields = {name: np.zeros(self.node_count, np.int64) for name in _CAPACITIES[:2]}
        self._arrays |= {name: np.zeros(0, np.int64) for name in _CAPACITIES[2:]}
        self._arrays |= {name: np.zeros(0, np.int32) for name in ("tails", "heads")}
        self._new_edges: list[Fields] = []
        # Answers keep the arrays that they were solved with, so one of these is copied before it is changed.
        self._shared: set[str] = set()

    @classmethod
    def from_picture(
        cls,
        from_source: ArrayLike,
        to_sink: ArrayLike,
        smoothness: float = 1,
        *,
        picture: ArrayLike | None = None,
        sigma: float | None = None,
    ) -> Self:
        """A node for each pixel or voxel, and an edge to its neighbour along each axis.

        `from_source` and `to_sink` say how much each pixel belongs to the object, and to the background. Each edge has
        the capacity `smoothness`. With a `picture`, whose last axis may be its colours, that is multiplied by
        exp(-d² / 2σ²), where d is the difference between the two pixels. σ is the root mean square of d unless given.
        """
        graph = cls(np.broadcast_shapes(np.shape(from_source), np.shape(to_sink)))
        graph.set_terminals(np.broadcast_to(from_source, graph.shape), np.broadcast_to(to_sink, graph.shape))
        nodes = np.arange(graph.node_count, dtype=np.int32).reshape(graph.shape)
        along = [np.moveaxis(nodes, axis, -1) for axis in range(nodes.ndim)]
        tails = np.concatenate([line[..., :-1].ravel() for line in along])
        heads = np.concatenate([line[..., 1:].ravel() for line in along])
        order = np.argsort(tails, kind="stable")
        tails, heads = tails[order], heads[order]
        if picture is None:
            if sigma is not None:
                raise ValueError("sigma needs a picture.")
            graph.add_edges(tails, heads, smoothness)
            return graph

        pixels = numbers(picture, "picture").astype(np.float64)
        if graph.shape not in (pixels.shape, pixels.shape[:-1]):
            raise ValueError(f"The picture has the shape {pixels.shape}, and the capacities have {graph.shape}.")
        if sigma is not None and not sigma > 0:
            raise ValueError("sigma must be above 0.")
        pixels = pixels.reshape(graph.node_count, 1 if pixels.shape == graph.shape else pixels.shape[-1])
        squares = np.square(pixels[tails] - pixels[heads]).sum(axis=1)
        variance = sigma**2 if sigma is not None else squares.mean() if squares.any() else 1
        graph.add_edges(tails, heads, smoothness * np.exp(-squares / (2 * variance)))
        return graph

    def set_terminals(self, from_source: Limits, to_sink: Limits, nodes: ArrayLike | None = None) -> None:
        """Replaces the terminal capacities of all nodes, or of those that are listed or marked in a mask.

        A cut pays `from_source` for a node on the sink's side, and `to_sink` for one on the source's.
        """
        if nodes is not None and np.asarray(nodes).dtype == np.bool_:
            if np.shape(nodes) != self.shape:
                raise ValueError(f"A mask must have the shape {self.shape}, not {np.shape(nodes)}.")
            nodes = np.flatnonzero(nodes)
        for given in (from_source, to_sink):
            if np.ndim(given) > 1 and np.shape(given) != self.shape:  # type: ignore[arg-type]
                raise ValueError(f"The capacities must be flat or have the shape {self.shape}.")
        self._replace({"from_source": from_source, "to_sink": to_sink}, nodes, "nodes", self.node_count)

    def add_edges(
        self, tails: ArrayLike, heads: ArrayLike, capacities: Limits, reverse_capacities: Limits | None = None
    ) -> range:
        """Adds one edge or many, and returns their numbers. The next solve starts afresh.

        A cut pays `capacities` if only the tail is on the source's side, and `reverse_capacities` if only the head
        is. Those are the same unless given.
        """
        edges = {"tails": _among(tails, "tails", self.node_count)}
        count = len(edges["tails"])
        edges["heads"] = _among(heads, "heads", self.node_count, count)
        back = capacities if reverse_capacities is None else reverse_capacities
        edges["capacities"] = _capacities(capacities, "capacities", count)
        edges["reverse_capacities"] = _capacities(back, "reverse_capacities", count)
        with self._exclusively():
            self._new_edges.append({name: array.copy() for name, array in edges.items()})
            self._handle = None
            self.edge_count += count
            return range(self.edge_count - count, self.edge_count)

    def set_edges(
        self, capacities: Limits, reverse_capacities: Limits | None = None, edges: ArrayLike | None = None
    ) -> None:
        """Replaces the capacities of all edges, or of those that are listed."""
        back = capacities if reverse_capacities is None else reverse_capacities
        self._gather_edges()
        self._replace({"capacities": capacities, "reverse_capacities": back}, edges, "edges", self.edge_count)

    def solve(
        self,
        *,
        source_side: SourceSide = "largest",
        engine: Engine = "auto",
        time_limit: float | None = None,
        progress: Watcher | None = None,
    ) -> Cut:
        """Finds a minimum cut. A solve that was stopped is taken up by the next one."""
        with self._exclusively():
            self._gather_edges()
            options = {"source_side": source_side, "engine": engine, "time_limit": time_limit}
            if self._handle is not None:
                for pair in (_CAPACITIES[:2], _CAPACITIES[2:]):
                    if not self._shared.issuperset(pair):
                        options |= {name: self._arrays[name] for name in pair}
            cut = Cut._of(self, options, progress)
            cut._problem = _Graph(dict(self._arrays), self.shape)
            self._shared = set(_CAPACITIES)
            return cut

    def __repr__(self) -> str:
        return f"<GraphCut of {self.node_count} nodes and {self.edge_count} edges>"

    def _solve(self, options: Fields, wanted: tuple[str, ...], progress: Watcher | None = None) -> Fields:
        return _Graph(self._arrays, self.shape).shaped(self._call("solve", options, wanted, progress))

    def _build(self) -> Handle:
        return Handle(call(0, "graph_cut", self._arrays, None))

    def _admit(self, arrays: Fields) -> Fields:
        """Capacities in the graph's own type. The first float makes floats of them all."""
        own = {name: self._arrays[name] for name in _CAPACITIES}
        given = {name: arrays[name] for name in _CAPACITIES if name in arrays}
        if all(map(is_whole, [*own.values(), *given.values()])):
            return arrays
        arrays = arrays | {name: as_floats(array, name) for name, array in given.items()}
        if is_whole(own["to_sink"]):
            self._arrays |= {name: as_floats(array, name) for name, array in own.items()}
            self._handle = None
        return arrays

    def _replace(self, given: Fields, chosen: ArrayLike | None, noun: str, total: int) -> None:
        places = slice(None) if chosen is None else _among(chosen, noun, total)
        count = total if isinstance(places, slice) else len(places)
        given = {name: _capacities(values, name, count) for name, values in given.items()}
        with self._exclusively():
            for name, array in self._admit(given).items():
                if name in self._shared:
                    self._arrays[name] = self._arrays[name].copy()
                    self._shared.remove(name)
                self._arrays[name][places] = array

    def _gather_edges(self) -> None:
        with self._exclusively():
            if not self._new_edges:
                return
            for edges in self._new_edges:
                self._admit(edges)
            parts = [self._arrays, *map(self._admit, self._new_edges)]
            self._arrays |= {name: np.concatenate([part[name] for part in parts]) for name in self._new_edges[0]}
            self._new_edges = []
