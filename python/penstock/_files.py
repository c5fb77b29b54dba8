"""Networks in files."""

import os
import stat
import warnings
from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import cached_property
from itertools import accumulate, pairwise
from typing import IO, Any, Literal, TypeAlias

from penstock._answers import Fields, Watcher, call, interruptibly
from penstock._arrays import Array
from penstock._flows import Balance, Engine, FlowAnswer, Oracle, SourceSide, exact_text
from penstock._models import Handle, Model

Source: TypeAlias = str | os.PathLike[str] | IO[Any]

_FILES = ("file", "nodes", "supply", "demand")


class ReadWarning(UserWarning):
    """Something in a file was unused or doubtful, or its layout had to be worked out."""


def _load(source: Source) -> str | bytes:
    """A path, or the content of what can be read only once."""
    if isinstance(source, str | os.PathLike):
        mode = os.stat(source).st_mode
        if stat.S_ISREG(mode) or stat.S_ISDIR(mode):
            return os.fsdecode(source)
        with open(source, "rb") as pipe:
            return pipe.read()
    if not hasattr(source, "read"):
        raise TypeError(f"Expected a path or an open file, not {type(source).__name__}.")
    content = source.read()
    return content.encode() if isinstance(content, str) else bytes(content)


def _each(value: object) -> list[Any]:
    """The items of an argument that may be one thing or several."""
    if isinstance(value, Sequence) and not isinstance(value, str | bytes):
        return list(value)
    return [] if value is None else [value]


def _version(path: str) -> tuple[int, int]:
    status = os.stat(path)
    return status.st_size, status.st_mtime_ns


class NetworkFile(Model):
    """A network that `read` has read. After a fork or from a pickle it reads its files again, if they are unchanged."""

    description: str
    """What was recognised: each table's layout, and which column took which role."""
    warnings: tuple[str, ...]
    source: int | None
    """If the problem is a max flow, the source's node."""
    sink: int | None

    def __init__(self, arguments: Fields) -> None:
        super().__init__()
        self._arguments = arguments
        self._folder = os.getcwd()
        paths = [path for name in _FILES for path in arguments[name] if isinstance(path, str)]
        self._versions = {os.path.join(self._folder, path): _version(path) for path in paths}
        facts = self._call("describe", {}, ("description", "warnings", "source", "sink"))
        self.description, self.warnings = facts["description"], tuple(facts["warnings"].splitlines())
        self.source, self.sink = facts.get("source"), facts.get("sink")

    def _build(self) -> Handle:
        for path, version in self._versions.items():
            if _version(path) != version:
                raise RuntimeError(f"{path} has changed since it was read. Read it again.")
        arguments = dict(self._arguments)
        if os.getcwd() != self._folder:
            for name in _FILES:
                arguments[name] = [
                    os.path.join(self._folder, item) if isinstance(item, str) else item for item in arguments[name]
                ]
        return interruptibly(lambda: Handle(call(0, "read", arguments, None)))

    def _solve(self, options: Fields, wanted: tuple[str, ...], progress: Watcher | None = None) -> Fields:
        return self._call("solve", options, wanted, progress)

    def _array(self, name: str) -> Array:
        array: Array = self._call("describe", {}, (name,))[name]
        array.flags.writeable = False
        return array

    @cached_property
    def names(self) -> tuple[str, ...]:
        """Each node's name."""
        packed = self._call("describe", {}, ("names", "name_lengths"))
        ends = accumulate(packed["name_lengths"].tolist(), initial=0)
        return tuple(packed["names"][start:end].decode() for start, end in pairwise(ends))

    @cached_property
    def tails(self) -> Array:
        return self._array("tails")

    @cached_property
    def heads(self) -> Array:
        return self._array("heads")

    @cached_property
    def costs(self) -> Array:
        return self._array("costs")

    @cached_property
    def capacities(self) -> Array:
        """No limit is `UNLIMITED` among integers, and infinity among floats."""
        return self._array("capacities")

    @cached_property
    def lowers(self) -> Array:
        return self._array("lowers")

    @cached_property
    def supplies(self) -> Array:
        return self._array("supplies")

    @cached_property
    def coefficients(self) -> Array:
        """Of each arc's curve, or 0. A quadratic has the power 2."""
        return self._array("coefficients")

    @cached_property
    def powers(self) -> Array:
        return self._array("powers")

    @cached_property
    def steps(self) -> dict[int, list[tuple[float, float]]]:
        """For each arc whose cost has steps, the flows at which they start and their costs."""
        steps: dict[int, list[tuple[float, float]]] = {}
        columns = (self._array(name).tolist() for name in ("step_arcs", "step_flows", "step_costs"))
        for arc, flow, cost in zip(*columns, strict=True):
            steps.setdefault(arc, []).append((flow, cost))
        return steps

    def solve(
        self,
        *,
        threshold: float | Decimal | None = None,
        whole: bool = False,
        gap: float | None = None,
        cut_only: bool = False,
        source_side: SourceSide = "largest",
        engine: Engine = "auto",
        oracle: Oracle = "auto",
        threads: int = 1,
        time_limit: float | None = None,
        progress: Watcher | None = None,
    ) -> FlowAnswer:
        """Solves the problem that the file poses. The explanation uses the file's names."""
        options: Fields = {"engine": engine, "oracle": oracle, "threads": threads, "time_limit": time_limit}
        options |= {"threshold": exact_text(threshold), "cut_only": bool(cut_only), "source_side": source_side}
        options |= {"whole": bool(whole), "gap": gap}
        return FlowAnswer._of(self, options, progress)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the network in the format that the extension asks for."""
        self._call("save", {"file": os.fsdecode(path)}, ())

    def __repr__(self) -> str:
        size = self._call("describe", {}, ("node_count", "arc_count"))
        return f"<NetworkFile of {size['node_count']} nodes and {size['arc_count']} arcs>"


def read(
    path: Source | Sequence[Source],
    nodes: Source | Sequence[Source] = (),
    *,
    supply: Source | None = None,
    demand: Source | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | Sequence[str] | None = None,
    layout: Literal["list", "matrix"] | None = None,
    source: str | int | Sequence[str | int] | None = None,
    sink: str | int | Sequence[str | int] | None = None,
    capacity: float | Decimal | None = None,
    forbidden: float | Decimal | None = None,
    unmatched_cost: float | Decimal | None = None,
    undirected: bool = False,
    maximize: bool = False,
    tolerance: float = 0,
    balance: Balance | None = None,
    decimal_mark: Literal[".", ","] | None = None,
) -> NetworkFile:
    """Reads a network from a path or an open file, in any format that the penstock command reads.

    The options are the command's, with a list where it repeats one. Several files or sheets are joined by their nodes'
    names. `columns` gives headings for roles, as in `{"cost": "Price"}`. Whatever was unused or doubtful comes as a
    `ReadWarning`, and a file that holds no valid network raises `InputError`.
    """
    files: tuple[Sequence[Source | None], ...] = (_each(path), _each(nodes), [supply], [demand])
    arguments: Fields = {
        name: [_load(item) for item in items if item is not None] for name, items in zip(_FILES, files, strict=True)
    }
    arguments |= {
        "column": [f"{role}={heading}" for role, heading in (columns or {}).items()],
        "sheet": _each(sheet),
        "layout": layout,
        "source": [str(name) for name in _each(source)],
        "sink": [str(name) for name in _each(sink)],
        "capacity": exact_text(capacity),
        "forbidden": exact_text(forbidden),
        "unmatched_cost": exact_text(unmatched_cost),
        "undirected": bool(undirected),
        "maximize": bool(maximize),
        "tolerance": exact_text(tolerance or None),
        "balance": balance,
        "decimal_mark": decimal_mark,
    }
    file = NetworkFile(arguments)
    if file.warnings:
        warnings.warn("\n".join(file.warnings), ReadWarning, stacklevel=2)
    return file
