"""Objects whose state lies in the solver."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from copy import deepcopy
from os import getpid
from typing import Self

from penstock import _native
from penstock._answers import Fields, Watcher, call


class Handle:
    """A model in the solver, which ends with this object. It means nothing in another process."""

    def __init__(self, number: int) -> None:
        self.number = number
        self._free = _native.free

    def __del__(self) -> None:
        self._free(self.number)


class Model:
    """Keeps enough in Python to build its model again, after a fork or from a pickle."""

    def __init__(self) -> None:
        self._handle: Handle | None = None
        self._process = getpid()
        self._lock = threading.RLock()

    def _build(self) -> Handle:
        raise NotImplementedError

    @contextmanager
    def _exclusively(self) -> Iterator[None]:
        if not self._lock.acquire(blocking=False):
            when = "is in use by another thread" if self._process == getpid() else "was in use at the fork"
            raise RuntimeError(f"This {type(self).__name__} {when}. Give each thread its own, or hold a lock.")
        try:
            yield
        finally:
            self._lock.release()

    def _call(
        self, operation: str, arguments: Fields, wanted: tuple[str, ...], progress: Watcher | None = None
    ) -> Fields:
        with self._exclusively():
            fields: Fields
            if self._handle is not None:
                try:
                    fields = call(self._handle.number, operation, arguments, wanted, progress)
                except _native.StaleHandleError:
                    self._handle = None
            if self._handle is None:
                self._handle, self._process = self._build(), getpid()
                fields = call(self._handle.number, operation, arguments, wanted, progress)
            return fields

    def __getstate__(self) -> Fields:
        with self._exclusively():
            return {name: value for name, value in vars(self).items() if name not in ("_handle", "_process", "_lock")}

    def __setstate__(self, state: Fields) -> None:
        Model.__init__(self)
        vars(self).update(state)

    def __copy__(self) -> Self:
        return deepcopy(self)
