"""Stands in for `lap.lapjv`."""

import math
from typing import Any

import numpy as np

from penstock._arrays import Array
from penstock._native import partners

__all__ = ["lapjv"]


def lapjv(cost: Array, extend_cost: bool = False, cost_limit: float = math.inf, return_cost: bool = True) -> Any:
    """The total of a cheapest matching, each row's column and each column's row, with -1 for none.

    A matrix that is not square needs `extend_cost`. A row and a column stay unmatched rather than cost more than
    `cost_limit`. Without `return_cost`, the total is left out.
    """
    if not isinstance(cost, np.ndarray):
        raise TypeError(f"Argument 'cost' has incorrect type (expected numpy.ndarray, got {type(cost).__name__})")
    if cost.ndim != 2:
        raise ValueError("2-dimensional array expected")
    if not extend_cost and cost.shape[0] != cost.shape[1]:
        raise ValueError("Square cost array expected. If cost is intentionally non-square, pass extend_cost=True.")

    found = partners(cost, cost_limit)
    if found is None:
        found = partners(np.array(cost, np.float64, order="C"), cost_limit)
    if not found:
        # No full matching avoids the infinite cells. lap then gives some matching, whose total is infinite.
        fewest = partners(np.isinf(cost).astype(np.int32, order="C"), math.inf)
        assert fewest
        found = (math.inf, fewest[1], fewest[2])
    return found if return_cost else found[1:]
