"""Exact min-cost flow, max flow, assignment and optimal transport, with a proof for every answer."""

from importlib import import_module
from typing import TYPE_CHECKING

from penstock._native import InputError, version

if TYPE_CHECKING:
    from penstock._answers import Answer, NoResultError, Progress, Status, Verdict
    from penstock._arrays import UNLIMITED
    from penstock._cuts import Cut, GraphCut
    from penstock._files import NetworkFile, ReadWarning, read
    from penstock._flows import FlowAnswer, Sensitivity, max_flow, min_cost_flow
    from penstock._live import LiveNetwork
    from penstock._matrices import AssignmentAnswer, TransportAnswer, assignment, transport

__version__ = version
__all__ = [
    "UNLIMITED",
    "Answer",
    "AssignmentAnswer",
    "Cut",
    "FlowAnswer",
    "GraphCut",
    "InputError",
    "LiveNetwork",
    "NetworkFile",
    "NoResultError",
    "Progress",
    "ReadWarning",
    "Sensitivity",
    "Status",
    "TransportAnswer",
    "Verdict",
    "assignment",
    "max_flow",
    "min_cost_flow",
    "read",
    "transport",
]

if not TYPE_CHECKING:
    # The command needs none of these, and would take several times as long to start with NumPy.
    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module 'penstock' has no attribute {name!r}")
        for part in ("_answers", "_arrays", "_cuts", "_files", "_flows", "_live", "_matrices"):
            members = vars(import_module(f"penstock.{part}"))
            globals().update({public: members[public] for public in __all__ if public in members})
        return globals()[name]

    def __dir__():
        return [*__all__, "__version__"]
