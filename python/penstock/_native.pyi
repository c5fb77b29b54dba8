from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Indices: TypeAlias = NDArray[np.int64]
_Partners: TypeAlias = NDArray[np.int32]

version: str

class InputError(ValueError): ...
class StaleHandleError(RuntimeError): ...

def call(
    model: int,
    operation: str,
    arguments: tuple[tuple[str, object], ...],
    wanted: tuple[str, ...] | None,
    progress: Callable[[float, int, float], object] | None,
    /,
) -> Any:
    """Gives those of the wanted fields that the result has, by name. If none are wanted, it gives the handle."""

def free(handle: int, /) -> None: ...
def pairs(costs: object, maximize: object, /) -> tuple[_Indices, _Indices] | tuple[()] | None:
    """The matched rows and their columns; () if there is no full matching; None if the matrix must be converted."""

def partners(costs: object, limit: float, /) -> tuple[float, _Partners, _Partners] | tuple[()] | None:
    """Likewise the total, each row's column and each column's row. No pair that costs over the limit is matched."""

def main(*arguments: bytes) -> int: ...
