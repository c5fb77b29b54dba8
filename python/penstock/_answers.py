"""What all answers have in common, and the way to the solver."""

import math
import threading
from collections.abc import Callable, Mapping
from enum import StrEnum
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Protocol, Self, TypeAlias, TypeVar

import numpy as np

from penstock import _native

Fields: TypeAlias = dict[str, Any]
T = TypeVar("T")


class Status(StrEnum):
    """What a solve found. Each equals its name in lower case."""

    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    WITHIN = "within"
    ABOVE = "above"
    STOPPED = "stopped"

    def __repr__(self) -> str:
        return repr(self.value)


STATUSES = tuple(Status)


class Progress(NamedTuple):
    """How a solve is going. Not every engine has a duality gap."""

    seconds: float
    steps: int
    gap: float | None


Watcher: TypeAlias = Callable[[Progress], object]


class Verdict(NamedTuple):
    """The checker's judgement, which is true if it accepts the proof."""

    accepted: bool
    reason: str

    def __bool__(self) -> bool:
        return self.accepted

    def __str__(self) -> str:
        return f"{'Accepted' if self.accepted else 'Rejected'}: {self.reason}."


class NoResultError(AttributeError):
    """An answer lacks what was asked of it, such as the flows of an infeasible network. The message says why."""


def call(
    model: int,
    operation: str,
    arguments: Mapping[str, object],
    wanted: tuple[str, ...] | None,
    progress: Watcher | None = None,
) -> Any:
    """Arguments that are None are left out, and a list repeats its argument."""
    pairs: list[tuple[str, object]] = []
    for name, value in arguments.items():
        if isinstance(value, list):
            pairs += [(name, item) for item in value]
        elif value is not None:
            pairs.append((name, value.item() if isinstance(value, np.generic) else value))

    def report(seconds: float, steps: int, gap: float) -> None:
        assert progress is not None
        progress(Progress(seconds, steps, None if math.isnan(gap) else gap))

    return _native.call(model, operation, tuple(pairs), wanted, None if progress is None else report)


def interruptibly(work: Callable[[], T]) -> T:
    """For work that cannot be stopped. After Ctrl+C it runs to its end on another thread, and is thrown away."""
    if threading.current_thread() is not threading.main_thread():
        return work()
    results: list[T] = []
    faults: list[BaseException] = []

    def run() -> None:
        try:
            results.append(work())
        except BaseException as fault:
            faults.append(fault)

    worker = threading.Thread(target=run, name="penstock", daemon=True)
    worker.start()
    while worker.is_alive():
        worker.join(0.1)
    if faults:
        raise faults.pop()
    return results[0]


class Solvable(Protocol):
    def _solve(self, options: Fields, wanted: tuple[str, ...], progress: Watcher | None = None) -> Fields: ...


class Problem(NamedTuple):
    """An operation and its arguments. The arrays are the caller's own, where they needed no copy."""

    operation: str
    arguments: Fields

    def _solve(self, options: Fields, wanted: tuple[str, ...], progress: Watcher | None = None) -> Fields:
        fields: Fields = call(0, self.operation, self.arguments | options, wanted, progress)
        return fields


class Answer:
    """What a solve found. Asking it for a result that it lacks raises `NoResultError`, with the explanation."""

    status: Status
    explanation: str
    """The answer in a sentence. If there is no solution, it says why."""
    error_bound: float
    """The true optimum lies within this of the one given. It is 0 if nothing was rounded."""
    engine: str
    seconds: float

    _results: ClassVar[tuple[str, ...]] = ()
    _problem: Solvable
    _proof: bytes

    @classmethod
    def _of(cls, problem: Solvable, options: Fields, progress: Watcher | None) -> Self:
        fields = problem._solve(options, (*cls._claims(), "explanation", "engine", "seconds", "proof"), progress)
        answer = cls()
        answer._problem, answer._proof = problem, fields.pop("proof")
        vars(answer).update(cls._present(fields))
        return answer

    @classmethod
    def _claims(cls) -> tuple[str, ...]:
        return ("status", "error_bound", *cls._results)

    @classmethod
    def _present(cls, fields: Fields) -> Fields:
        return fields | {"status": STATUSES[fields["status"]]}

    def check(self) -> Verdict:
        """Checks the proof with code that the solver does not use, against the problem's arrays as they are now."""
        wanted = (*self._claims(), "accepted", "reason")
        proven = self._present(interruptibly(lambda: self._problem._solve({"proof": self._proof}, wanted)))
        if proven["accepted"]:
            for name in self._claims():
                if not np.array_equal(proven.get(name, ()), vars(self).get(name, ())):
                    return Verdict(False, f"'{name}' is not what the proof is about")
        return Verdict(proven["accepted"], proven["reason"])

    def __str__(self) -> str:
        return self.explanation

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.explanation}>"

    if not TYPE_CHECKING:  # So that type checkers still find a misspelt attribute.

        def __getattr__(self, name):
            if name in self._claims() or isinstance(getattr(type(self), name, None), property):
                raise NoResultError(f"The answer has no {name}. {self.explanation}")
            raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
