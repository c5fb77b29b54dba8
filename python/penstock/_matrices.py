"""Assignment and optimal transport."""

import re
from decimal import Decimal
from typing import Any, ClassVar, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from penstock._answers import Answer, Fields, Problem, Watcher
from penstock._arrays import Array, as_floats, indices, is_sparse, is_whole, numbers
from penstock._flows import Balance

Metric: TypeAlias = Literal["squared", "euclidean", "manhattan", "haversine"]

# The share by which the solver lets the totals of a dense transport differ.
_TOTALS_TOLERANCE = "2e-6"
_ROUNDING = 1e-12


class _MatrixAnswer(Answer):
    row_potentials: Array
    """No allowed cell costs less than the potentials of its row and its column together."""
    column_potentials: Array
    competing_rows: Array
    """If infeasible, rows that need more than the `competing_columns` can give them, or the other way round."""
    competing_columns: Array

    _results: ClassVar[tuple[str, ...]] = (
        "cost",
        "rows",
        "columns",
        "row_potentials",
        "column_potentials",
        "competing_rows",
        "competing_columns",
    )

    @property
    def potentials(self) -> Array:
        """As for a network from the rows to the columns: minus each row's potential, and then each column's."""
        return np.concatenate([-self.row_potentials, self.column_potentials])


class AssignmentAnswer(_MatrixAnswer):
    """A matching of rows to columns."""

    cost: int | float
    """The total of the matched cells, and of `unmatched_cost` for each row that is left."""
    columns: Array
    """For each row its column, or -1."""
    rows: Array
    """For each column its row, or -1."""

    @property
    def pairs(self) -> tuple[Array, Array]:
        """The matched rows and their columns, so that `costs[answer.pairs]` are the matched cells."""
        rows = np.flatnonzero(self.columns >= 0)
        return rows, self.columns[rows]


class TransportAnswer(_MatrixAnswer):
    """A plan: `flows[k]` goes from `a[rows[k]]` to `b[columns[k]]`. A grid's cells are numbered row by row."""

    cost: float
    rows: Array
    columns: Array
    flows: Array

    _results = (*_MatrixAnswer._results, "flows")

    def plan(self) -> Array:
        """The plan as a dense matrix."""
        plan = np.zeros((len(self.row_potentials), len(self.column_potentials)))
        plan[self.rows, self.columns] = self.flows
        return plan


def sparse_cells(matrix: Any) -> Fields:
    """The stored cells of a SciPy matrix. Duplicates add up, as they do in SciPy."""
    if matrix.ndim != 2:
        raise ValueError(f"costs must be a matrix, not of the shape {matrix.shape}.")
    if not getattr(matrix, "has_canonical_format", False):
        matrix = matrix.tocsr(copy=True)
        matrix.sum_duplicates()
    cells = matrix.tocoo(copy=False)
    costs = np.ascontiguousarray(numbers(cells.data, "costs"))
    return {"costs": costs, "rows": indices(cells.row, "rows"), "columns": indices(cells.col, "columns")}


class SparseTransport(NamedTuple):
    """A transport along the stored cells of a matrix, posed as a network from its rows to its columns."""

    arguments: Fields

    def _solve(self, options: Fields, wanted: tuple[str, ...], progress: Watcher | None = None) -> Fields:
        a, b, costs, balance = (self.arguments[name] for name in ("a", "b", "costs", "balance"))
        if not ((a >= 0).all() and (b >= 0).all()):
            raise ValueError("A mass cannot be negative or NaN.")
        is_allowed = costs != np.inf
        rows, columns = self.arguments["rows"][is_allowed], self.arguments["columns"][is_allowed]
        network = {"tails": rows, "heads": len(a) + columns, "costs": costs[is_allowed], "balance": balance}
        network |= {"supplies": np.concatenate([a, -b]), "tolerance": _TOTALS_TOLERANCE if balance == "exact" else None}
        wanted = (*wanted, "potentials", "cut", "shortfall", "value")
        fields = Problem("min_cost_flow", network)._solve(options, wanted, progress)
        if 0 < fields.pop("shortfall", 0) <= _ROUNDING * a.sum() and "proof" not in options:
            # Three masses of 1/150 are a hair more than two of 1/100. Such hairs may stay where they are.
            most = Problem("min_cost_flow", network | {"balance": "max-flow", "tolerance": None})
            relaxed = most._solve(options, wanted, progress)
            if "value" not in relaxed or relaxed["value"] >= (1 - _ROUNDING) * min(a.sum(), b.sum()):
                fields, self.arguments["balance"] = relaxed, "max-flow"
        fields.pop("value", None)
        if "flows" in fields:
            used = np.flatnonzero(fields["flows"])
            fields |= {"rows": rows[used], "columns": columns[used], "flows": fields["flows"][used]}
        if (potentials := fields.pop("potentials", None)) is not None:
            fields |= {"row_potentials": -potentials[: len(a)], "column_potentials": potentials[len(a) :]}
        if (cut := fields.pop("cut", None)) is not None and "cost" not in fields:
            fields |= {"competing_rows": cut[cut < len(a)], "competing_columns": cut[cut >= len(a)] - len(a)}
        if "explanation" in fields and "competing_rows" in fields:
            fields["explanation"] += f" Column j is node {len(a)} + j."
        return fields


def _dense(costs: object) -> Array:
    matrix = numbers(costs, "costs")
    if matrix.ndim != 2:
        raise ValueError(f"costs must be a matrix, not of the shape {matrix.shape}.")
    return matrix


def _holding(cells: Array, value: float | None) -> Array:
    """The cells in a type that holds the value too."""
    if value is None:
        return cells
    if not is_whole(cells):
        return cells if float(cells.dtype.type(value)) == value else cells.astype(np.float64)
    if not float(value).is_integer():
        return as_floats(cells, "costs")
    return cells if abs(value) < 2**31 else cells.astype(np.int64, copy=False)


def assignment(
    costs: ArrayLike | Any,
    *,
    maximize: bool = False,
    forbidden: float | None = None,
    unmatched_cost: float | None = None,
    time_limit: float | None = None,
    progress: Watcher | None = None,
) -> AssignmentAnswer:
    """Matches rows to columns, one to one, at the least total. The smaller side is matched in full.

    `costs` is a dense matrix, or a SciPy sparse one whose stored cells are the allowed pairs, zeros included. Infinity
    forbids a pair, or with `maximize` minus infinity, and so does the value `forbidden`. With `unmatched_cost`, any
    row may stay unmatched at that price.
    """
    if is_sparse(costs):
        arguments, shape = sparse_cells(costs), costs.shape  # type: ignore[union-attr]
    else:
        matrix = _dense(costs)
        by_columns = np.isfortran(matrix) and unmatched_cost is None
        arguments = {"costs": np.ascontiguousarray(matrix.T if by_columns else matrix), "by_columns": by_columns}
        shape = matrix.shape

    if forbidden is not None and not is_whole(arguments["costs"]):
        forbidden = float(arguments["costs"].dtype.type(forbidden))
    for name, value in (("forbidden", forbidden), ("unmatched_cost", unmatched_cost)):
        arguments["costs"] = _holding(arguments["costs"], value)
        arguments[name] = float(value) if isinstance(value, Decimal) else value
    arguments |= {"row_count": shape[0], "column_count": shape[1], "maximize": bool(maximize)}
    try:
        return AssignmentAnswer._of(Problem("assignment", arguments), {"time_limit": time_limit}, progress)
    except ValueError:
        if not arguments.get("by_columns") or np.isfinite(matrix).all():
            raise
    # The message named a cell with its row and its column exchanged.
    return assignment(np.ascontiguousarray(matrix), maximize=maximize, forbidden=forbidden, time_limit=time_limit)


def _floats(values: object, name: str) -> Array:
    return np.ascontiguousarray(numbers(values, name), np.float64)


def _masses(values: ArrayLike | None, name: str, count: int) -> Array:
    masses = np.full(count, 1 / max(count, 1)) if values is None else _floats(values, name)
    if masses.shape != (count,):
        raise ValueError(f"{name} must have {count} masses, not the shape {masses.shape}.")
    return masses


def _cloud(points: ArrayLike, name: str) -> Array:
    cloud = _floats(points, name)
    if cloud.ndim > 2:
        raise ValueError(f"{name} must have a row for each point, not the shape {cloud.shape}.")
    return cloud[:, None] if cloud.ndim == 1 else cloud


def _latitude_first(points: Any) -> Any:
    """Orders the two columns of a table by their headings, if it has such headings."""
    words = [set(re.findall("[a-z]+", str(heading).lower())) for heading in getattr(points, "columns", ())]
    if len(words) == 2 and words[1] & {"lat", "latitude"} and not words[0] & {"lat", "latitude"}:
        return np.asarray(points)[:, ::-1]
    return points


def transport(
    a: ArrayLike | None,
    b: ArrayLike | None,
    costs: ArrayLike | Any | None = None,
    *,
    points: tuple[ArrayLike, ArrayLike] | None = None,
    metric: Metric | None = None,
    normalize: bool = False,
    balance: Balance = "exact",
    threads: int = 1,
    time_limit: float | None = None,
    progress: Watcher | None = None,
) -> TransportAnswer:
    """Finds the cheapest way to move the masses `a` onto the masses `b`.

    What a unit costs comes from one of three things:

    - `costs`: a matrix with a row for each of `a` and a column for each of `b`. Infinity forbids a pair, and so does a
      cell that a sparse matrix does not store.
    - `points`: two arrays, with a row of coordinates for each mass. Memory is linear in the points.
    - Neither: `a` and `b` are grids, such as pictures or histograms, whose cells lie one unit apart.

    For points and grids, `metric` is "squared" unless given. None for `a` or `b` means equal masses that add up to 1.
    The totals must agree, unless `normalize` scales both to 1, or `balance` takes them as limits.
    """
    arguments: Fields
    if costs is not None:
        if points is not None or metric is not None:
            raise ValueError("Give either costs, or points and a metric.")
        if is_sparse(costs):
            arguments, shape = sparse_cells(costs), costs.shape  # type: ignore[union-attr]
        else:
            arguments = {"costs": _dense(costs)}
            shape = arguments["costs"].shape
        arguments |= {"costs": _floats(arguments["costs"], "costs")}
        arguments |= {"a": _masses(a, "a", shape[0]), "b": _masses(b, "b", shape[1])}
        for name in ("a", "b") if normalize else ():
            if not arguments[name].sum() > 0:
                raise ValueError(f"{name} cannot be normalized, since its total is {arguments[name].sum()}.")
            arguments[name] = arguments[name] / arguments[name].sum()
    elif points is not None:
        if len(points) != 2:
            raise ValueError("points must be a pair: the points of a, and those of b.")
        if metric == "haversine":
            points = _latitude_first(points[0]), _latitude_first(points[1])
        first, second = _cloud(points[0], "points[0]"), _cloud(points[1], "points[1]")
        if first.shape[1] != second.shape[1]:
            raise ValueError(f"The points have {first.shape[1]} and {second.shape[1]} coordinates.")
        arguments = {"points_a": first, "points_b": second, "dimensions": first.shape[1]}
        arguments |= {"a": _masses(a, "a", len(first)), "b": _masses(b, "b", len(second))}
    elif a is None or b is None:
        raise ValueError("Without costs or points, a and b must be grids of masses.")
    else:
        arguments = {"a": _floats(a, "a"), "b": _floats(b, "b")}
        arguments |= {f"shape_{name}": np.array(grid.shape) for name, grid in arguments.items()}

    arguments |= {"balance": balance} | ({"metric": metric, "normalize": bool(normalize)} if costs is None else {})
    problem = SparseTransport(arguments) if is_sparse(costs) else Problem("transport", arguments)
    return TransportAnswer._of(problem, {"threads": threads, "time_limit": time_limit}, progress)
