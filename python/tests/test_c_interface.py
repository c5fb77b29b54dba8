"""The mistakes that a caller in C can make, and the package never does."""

import ctypes
from ctypes import byref, c_int32, c_int64, c_uint64
from pathlib import Path

import numpy as np
import pytest

import penstock

OK, BAD_ARGUMENT, BAD_HANDLE = 0, 1, 2
INT64, FLOAT64, TEXT, BYTES = 3, 5, 6, 7

library = ctypes.CDLL(str(Path(penstock.__file__).with_name("libpenstock.so")))
library.penstock_message.restype = ctypes.c_char_p


class Argument(ctypes.Structure):
    _fields_ = [("name", ctypes.c_char_p), ("type", c_int32), ("data", ctypes.c_void_p), ("count", c_int64)]


ZERO, ONE = np.array([0]), np.array([1])
ARC = [(b"tails", INT64, ZERO.ctypes.data, 1), (b"heads", INT64, ONE.ctypes.data, 1)]


def call(operation, arguments, model=0):
    result = c_uint64(7)
    packed = (Argument * len(arguments))(*arguments)
    return library.penstock_call(c_uint64(model), operation, packed, len(arguments), byref(result)), result


@pytest.mark.parametrize(
    ("operation", "arguments", "message"),
    [
        (b"solve_all", ARC, b"no operation solve_all"),
        (None, ARC, b"null"),
        (b"min_cost_flow", ARC[:1], b"heads is missing"),
        (b"min_cost_flow", [*ARC, (b"cost", INT64, ONE.ctypes.data, 1)], b"does not take the argument cost"),
        (b"min_cost_flow", [*ARC, ARC[0]], b"twice"),
        (b"min_cost_flow", [*ARC, (b"costs", INT64, None, 1)], b"costs is null"),
        (b"min_cost_flow", [*ARC, (b"costs", INT64, ONE.ctypes.data, -5)], b"not -5"),
        (b"min_cost_flow", [*ARC, (b"costs", 99, ONE.ctypes.data, 1)], b"no type"),
        (b"min_cost_flow", [*ARC, (b"costs", TEXT, ONE.ctypes.data, 1)], b"cannot be of type"),
        (b"min_cost_flow", [*ARC, (b"proof", BYTES, ONE.ctypes.data, 8)], b"damaged"),
    ],
)
def test_a_wrong_call_has_a_message_and_no_handle(operation, arguments, message):
    status, result = call(operation, arguments)
    assert (status, result.value) == (BAD_ARGUMENT, 0)
    assert message in library.penstock_message()


def test_a_wrong_buffer_or_handle_is_refused():
    status, result = call(b"min_cost_flow", ARC)
    buffer = (c_int64 * 2)(-1, -1)

    def get(name, kind, capacity):
        return library.penstock_get(result, name, kind, buffer, c_int64(capacity))

    assert status == OK
    assert [get(b"potentials", INT64, 1), get(b"flows", FLOAT64, 2), get(b"cycle", INT64, 2)] == [BAD_ARGUMENT] * 3
    assert call(b"solve", [], model=result.value)[0] == BAD_ARGUMENT
    assert (get(b"flows", INT64, 2), list(buffer)) == (OK, [0, -1])
    assert [library.penstock_free(result), library.penstock_free(result)] == [OK, BAD_HANDLE]
    assert get(b"flows", INT64, 2) == BAD_HANDLE
