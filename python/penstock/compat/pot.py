"""Stands in for POT's `ot.emd` and `ot.emd2`, on NumPy arrays."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from penstock._answers import Fields
from penstock._arrays import Array, is_sparse
from penstock._matrices import SparseTransport, sparse_cells
from penstock._native import call

__all__ = ["emd", "emd2"]

_INFEASIBLE = "Problem infeasible. Check that a and b are in the simplex"
_INTEGERS = (
    "Input histogram consists of integer. The transport plan will be casted accordingly, possibly resulting in a loss "
    "of precision. If this behaviour is unwanted, please make sure your input histogram consists of floating point "
    "elements."
)
_SIX_DECIMALS = 1.5e-6
_USUAL_STEPS = 100000
_DOUBLE = np.dtype(np.float64)


def _packed(values: ArrayLike) -> Array:
    array = np.asarray(values, np.float64, order="C")
    return array if array.flags.aligned else array.copy()


class _Transport:
    """The arguments that emd and emd2 share, checked as POT checks them."""

    def __init__(
        self, a: ArrayLike, b: ArrayLike, costs: Any, steps: int, threads: int | str, check_marginals: bool
    ) -> None:
        if steps < _USUAL_STEPS:
            warnings.warn("Penstock does not stop at numItermax, and gives the optimal plan.", stacklevel=3)
        for given in (a, b, costs):
            if not isinstance(given, np.ndarray) and hasattr(given, "__dlpack__"):
                raise TypeError(f"Penstock takes NumPy arrays, and cannot carry gradients for a {type(given)}.")
        if threads != "max" and not (isinstance(threads, int) and threads >= 1):
            raise ValueError('numThreads should either be "max" or a strictly positive integer')

        self.sparse_type = None
        if is_sparse(costs):
            self.sparse_type, self.cells = type(costs.tocoo()), sparse_cells(costs)
        else:
            costs = np.asarray(costs)
            self.cells = {"costs": costs}
        self.cells["costs"] = _packed(self.cells["costs"])
        self.shape = row_count, column_count = costs.shape

        a = a if isinstance(a, np.ndarray) else _packed(a)
        b = b if isinstance(b, np.ndarray) else _packed(b)
        self.dtype = (a if len(a) else b if len(b) else costs).dtype
        self.a = _packed(a) if len(a) else np.full(row_count, 1 / row_count)
        self.b = _packed(b) if len(b) else np.full(column_count, 1 / column_count)
        if (len(self.a), len(self.b)) != self.shape:
            raise AssertionError("Dimension mismatch, check dimensions of M with a and b")
        self.total, self.demands = float(self.a.sum()), np.ravel(self.b.sum(0)).tolist()
        for demand in self.demands if check_marginals else ():
            if not abs(demand - self.total) < _SIX_DECIMALS:
                raise AssertionError(f"a and b vector must have the same sum, not {self.total} and {demand}")
        if self.dtype.kind != "f":
            warnings.warn(_INTEGERS, stacklevel=3)

    def solve(self, column: int, needs_plan: bool, needs_log: bool, center_dual: bool) -> tuple[float, Any, Fields]:
        a, b, demand = self.a, self.b if self.b.ndim == 1 else self.b[:, column], self.demands[column]
        found: Fields = {}
        if self.total > 0 and demand > 0:
            b = b * (self.total / demand)
            wanted = ("cost", *("rows", "columns", "flows") * needs_plan)
            wanted += ("row_potentials", "column_potentials") * needs_log
            arguments = self.cells | {"a": a, "b": b}
            try:
                if self.sparse_type is None:
                    found = call(0, "transport", tuple(arguments.items()), wanted, None)
                else:
                    found = SparseTransport(arguments | {"balance": "exact"})._solve({}, wanted)
            except ValueError:
                # POT takes a negative mass for an infeasible problem.
                if a.min() >= 0 and b.min() >= 0:
                    raise

        is_optimal = "cost" in found
        if not is_optimal:
            warnings.warn(_INFEASIBLE, stacklevel=3)
        log: Fields = {}
        if needs_log:
            u = found.get("row_potentials", np.zeros(len(a)))
            v = found.get("column_potentials", np.zeros(len(b)))
            shift = (b @ v - a @ u) / (2 * self.total) if center_dual and is_optimal else 0
            log = {"u": (u + shift).astype(self.dtype), "v": (v - shift).astype(self.dtype)}
            log |= {"warning": None if is_optimal else _INFEASIBLE, "result_code": int(is_optimal)}
        return found.get("cost", 0.0), self._plan(found) if needs_plan else None, log

    def _plan(self, found: Fields) -> Any:
        flows, places = found.get("flows", []), (found.get("rows", []), found.get("columns", []))
        if self.sparse_type is not None:
            return self.sparse_type((flows, places), shape=self.shape, dtype=self.dtype)
        plan = np.zeros(self.shape, self.dtype)
        plan[places] = flows
        return plan


def _plain_plan(a: Any, b: Any, costs: Any) -> Array | None:
    """The plan, if the arguments need no conversion and no remark. At 35 × 35 that saves a fifth of the time."""
    if not (type(a) is type(b) is type(costs) is np.ndarray and a.dtype is b.dtype is costs.dtype is _DOUBLE):
        return None
    if costs.shape != (*a.shape, *b.shape) or not a.ndim == b.ndim == 1:
        return None
    total = np.add.reduce(a)
    if not (total > 0 and abs(total - np.add.reduce(b)) < _SIX_DECIMALS):
        return None
    try:
        found = call(0, "transport", (("a", a), ("b", b), ("costs", costs)), ("rows", "columns", "flows"), None)
    except ValueError:
        return None
    if not found:
        return None
    plan = np.zeros(costs.shape)
    plan[found["rows"], found["columns"]] = found["flows"]
    return plan


def emd(
    a: ArrayLike,
    b: ArrayLike,
    M: Any,
    numItermax: int = _USUAL_STEPS,
    log: bool = False,
    center_dual: bool = True,
    numThreads: int | str = 1,
    check_marginals: bool = True,
    potentials_init: object = None,
) -> Any:
    """The cheapest plan that moves `a` onto `b` at the costs `M`, and with `log` its cost and duals.

    An empty `a` or `b` means equal masses. The plan is always optimal, so `numItermax`, `numThreads` and
    `potentials_init` change nothing.
    """
    is_usual = not log and numItermax >= _USUAL_STEPS and numThreads == 1
    if is_usual and (plan := _plain_plan(a, b, M)) is not None:
        return plan
    problem = _Transport(a, b, M, numItermax, numThreads, check_marginals)
    if problem.b.ndim != 1:
        raise ValueError(f"b must have one dimension, not {problem.b.ndim}")
    cost, plan, facts = problem.solve(0, needs_plan=True, needs_log=bool(log), center_dual=center_dual)
    return (plan, {"cost": cost} | facts) if log else plan


def emd2(
    a: ArrayLike,
    b: ArrayLike,
    M: Any,
    processes: int = 1,
    numItermax: int = _USUAL_STEPS,
    log: bool = False,
    return_matrix: bool = False,
    center_dual: bool = True,
    numThreads: int | str = 1,
    check_marginals: bool = True,
    potentials_init: object = None,
) -> Any:
    """The cost of `emd`'s plan. If `b` is a matrix, a list with the cost for each of its columns."""
    problem = _Transport(a, b, M, numItermax, numThreads, check_marginals)
    needs_log = bool(log or return_matrix)
    results: list[Any] = []
    for column in range(len(problem.demands)):
        cost, plan, facts = problem.solve(column, bool(return_matrix), needs_log, center_dual)
        results.append([cost, ({"G": plan} if return_matrix else {}) | facts] if needs_log else cost)
    return results[0] if problem.b.ndim == 1 else results
