"""Whatever NumPy takes, as the few kinds of array that the C interface reads."""

import math
import sys
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, Final, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[Any]

UNLIMITED: Final = -(2**63)
"""No limit, in an array of int64 capacities. Elsewhere, infinity or None says the same."""

_EXACT_IN_FLOAT = 2**53
_READ_IN_PLACE = tuple(map(np.dtype, (np.int32, np.int64, np.float32, np.float64)))


def is_sparse(matrix: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(matrix))


def is_whole(array: Array) -> bool:
    return array.dtype.kind == "i"


def numbers(values: object, name: str, *, are_limits: bool = False) -> Array:
    """An array of any shape and order, in 32 or 64 bits. Whole numbers stay whole."""
    masked = sys.modules.get("numpy.ma")
    if masked and isinstance(values, masked.MaskedArray) and masked.is_masked(values):
        raise ValueError(f"{name} has masked entries. Fill them first.")

    array = np.asarray(values)
    if array.dtype.kind == "f" and not hasattr(values, "dtype"):
        # NumPy makes floats of an empty list, and of whole numbers beside an infinity.
        if array.size == 0:
            return array.astype(np.int64)
        if are_limits and np.isinf(array).any():
            array = np.asarray(values, dtype=object)

    kind = array.dtype.kind
    if array.dtype in _READ_IN_PLACE:
        return array if array.flags.aligned else array.copy()
    if kind == "O":
        return _from_objects(array, name, are_limits)
    if kind not in "biuf":
        raise TypeError(f"{name} must hold real numbers, not {array.dtype}.")
    if kind == "u" and array.size and int(array.max()) >= 2**63:
        raise OverflowError(f"{name} has a number beyond 64 bits: {array.max()}.")
    return array.astype(np.float64 if kind == "f" else np.int64)


def _from_objects(array: Array, name: str, are_limits: bool) -> Array:
    items = array.ravel().tolist()
    unlimited = [are_limits and (item is None or item == math.inf) for item in items]
    finite = [0 if is_unlimited else item for item, is_unlimited in zip(items, unlimited, strict=True)]
    kinds = set(map(type, finite))
    for kind in kinds:
        if not issubclass(kind, Real | Decimal):
            raise TypeError(f"{name} must hold real numbers, not {kind.__name__}.")

    whole = all(issubclass(kind, Integral) for kind in kinds)
    try:
        converted = np.array(finite, np.int64 if whole else np.float64)
    except OverflowError:
        raise OverflowError(f"{name} has a number beyond 64 bits.") from None
    converted[np.array(unlimited, bool)] = UNLIMITED if whole else math.inf
    return converted.reshape(array.shape)


def _as_vector(array: Array, name: str, count: int | None) -> Array:
    if array.ndim == 0:
        return np.full(1 if count is None else count, array)
    if array.ndim != 1:
        raise ValueError(f"{name} must have one dimension, not the shape {array.shape}.")
    if count is not None and len(array) != count:
        raise ValueError(f"{name} must have {count} entries, not {len(array)}.")
    return np.ascontiguousarray(array)


def vector(values: object, name: str, count: int | None = None, *, are_limits: bool = False) -> Array:
    """A packed vector of int64 or float64. A single number stands for all the entries."""
    array = _as_vector(numbers(values, name, are_limits=are_limits), name, count)
    return array.astype(np.int64 if is_whole(array) else np.float64, copy=False)


def optional_vector(values: object, name: str, count: int | None = None, *, are_limits: bool = False) -> Array | None:
    return None if values is None else vector(values, name, count, are_limits=are_limits)


def indices(values: ArrayLike, name: str, count: int | None = None) -> Array:
    """A packed vector of int32 or int64. Floats will do if they are whole, as the columns of one table often are."""
    array = _as_vector(numbers(values, name), name, count)
    if is_whole(array):
        return array
    if not (np.abs(array) < _EXACT_IN_FLOAT).all() or (array != np.floor(array)).any():
        raise ValueError(f"{name} must hold whole numbers.")
    return array.astype(np.int64)


def flags(values: ArrayLike, name: str, count: int) -> Array:
    return _as_vector(numbers(values, name), name, count).astype(np.bool_)


def as_floats(array: Array, name: str) -> Array:
    """Capacities or other numbers in float64, with infinity for no limit."""
    if not is_whole(array):
        return array.astype(np.float64, copy=False)
    floats = np.where(array == np.int64(UNLIMITED), math.inf, array)
    large = np.isfinite(floats) & (np.abs(floats) >= _EXACT_IN_FLOAT)
    if large.any() and array[large].tolist() != floats[large].tolist():
        raise OverflowError(f"{name} has a whole number that a float cannot hold, and floats beside it.")
    return floats
