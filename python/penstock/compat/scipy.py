"""Stands in for `scipy.optimize.linear_sum_assignment`, and for two functions of `scipy.sparse.csgraph`."""

import warnings
from operator import index
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from penstock._answers import call
from penstock._arrays import Array, indices, is_sparse, vector
from penstock._matrices import sparse_cells
from penstock._native import pairs

__all__ = ["MaximumFlowResult", "linear_sum_assignment", "maximum_flow", "min_weight_full_bipartite_matching"]


def linear_sum_assignment(cost_matrix: ArrayLike, maximize: bool = False) -> tuple[Array, Array]:
    """The rows of a cheapest matching, in order, and their columns. Infinity forbids a pair."""
    try:
        found = pairs(cost_matrix, maximize)
    except ValueError as fault:
        raise ValueError("matrix contains invalid numeric entries") from fault
    if found:
        return found
    if found is not None:
        raise ValueError("cost matrix is infeasible")

    if isinstance(cost_matrix, np.ndarray):
        matrix = np.asarray(cost_matrix).astype(np.float64, order="C", casting="safe")
    else:
        matrix = np.array(cost_matrix, np.float64, order="C")
    if matrix.ndim != 2:
        raise ValueError(f"expected a matrix (2-D array), got a {matrix.ndim} array")
    if max(matrix.shape) >= 2**31:
        raise ValueError("matrix has too many rows or columns")
    return linear_sum_assignment(matrix, maximize)


def min_weight_full_bipartite_matching(biadjacency: Any, maximize: bool = False) -> tuple[Array, Array]:
    """The rows of a cheapest full matching of a sparse matrix, in order, and their columns."""
    if not is_sparse(biadjacency):
        raise TypeError("graph must be sparse")
    if biadjacency.format not in ("csr", "csc", "coo"):
        raise TypeError("graph must be in CSC, CSR, or COO format.")
    cells = sparse_cells(biadjacency)
    if not cells["costs"].all():
        warnings.warn("explicit zero weights are removed before matching", stacklevel=2)
        is_kept = cells["costs"] != 0
        cells = {name: array[is_kept] for name, array in cells.items()}

    row_count, column_count = biadjacency.shape
    shape = {"row_count": row_count, "column_count": column_count, "maximize": bool(maximize)}
    columns = call(0, "assignment", cells | shape, ("columns",)).get("columns")
    if columns is None:
        raise ValueError("no full matching exists")
    rows = np.flatnonzero(columns >= 0)
    if row_count > column_count:
        return rows.astype(np.int32), columns[rows].astype(np.int64)
    return rows, columns


class MaximumFlowResult:
    """`flow_value` is the amount. `flow` is a sparse matrix of the net flows, with flow[j, i] == -flow[i, j]."""

    def __init__(self, flow_value: np.int64, flow: Any) -> None:
        self.flow_value = flow_value
        self.flow = flow

    def __repr__(self) -> str:
        return f"MaximumFlowResult with value of {self.flow_value}"


def maximum_flow(csgraph: Any, source: int, sink: int, *, method: str = "dinic") -> MaximumFlowResult:
    """A greatest flow through a CSR matrix of whole capacities. Penstock chooses its own method."""
    if not is_sparse(csgraph) or csgraph.format != "csr":
        raise TypeError("graph must be in CSR format")
    if csgraph.dtype.kind not in "iu":
        raise ValueError("graph capacities must be integers")
    count = csgraph.shape[0]
    if csgraph.shape != (count, count):
        raise ValueError("graph must be specified as a square matrix.")
    if source == sink:
        raise ValueError("source and sink vertices must differ")
    for name, node in (("source", source), ("sink", sink)):
        if not 0 <= node < count:
            raise ValueError(f"{name} value ({node}) must be between 0 and {count - 1}")
    if method not in ("dinic", "edmonds_karp"):
        raise ValueError(f"{method} method is not supported yet.")

    arcs = csgraph.tocoo(copy=False)
    tails, heads = indices(arcs.row, "rows"), indices(arcs.col, "columns")
    capacities = np.maximum(vector(arcs.data, "capacities"), 0)
    network = {"tails": tails, "heads": heads, "capacities": capacities, "node_count": count}
    found = call(0, "max_flow", network | {"source": index(source), "sink": index(sink)}, ("value", "flows"))

    # SciPy's flows have 32 bits, and its capacities wrap round if they have more.
    flows = found["flows"]
    both_ways = (np.concatenate([flows, -flows]), (np.concatenate([tails, heads]), np.concatenate([heads, tails])))
    flow = type(csgraph)(both_ways, shape=csgraph.shape)
    if flow.data.max(initial=0) < 2**31:
        flow.data = flow.data.astype(np.int32)
    return MaximumFlowResult(np.int64(found["value"]), flow)
