"""Seeded inputs, and a way to run a script in an interpreter of its own."""

import os
import subprocess
import sys
import textwrap
import warnings
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
TRUCK_AND_PLANE = {"tails": [0, 0], "heads": [1, 1], "costs": [3, 20], "capacities": [8, None], "supplies": [10, -10]}


def random_network(seed, nodes=12, arcs=50, largest=20):
    """Balanced, but not always feasible."""
    random = np.random.default_rng(seed)
    supplies = random.integers(-3, 4, nodes)
    supplies[0] -= supplies.sum()
    return {
        "tails": random.integers(0, nodes, arcs),
        "heads": random.integers(0, nodes, arcs),
        "costs": random.integers(-largest // 4, largest, arcs),
        "capacities": random.integers(0, largest, arcs),
        "supplies": supplies,
    }


def outcome(function, *args, **kwargs):
    """The result and the kinds of warning, or the kind of exception."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            return function(*args, **kwargs), {warning.category for warning in caught}
        except Exception as fault:
            return type(fault), None


def run(script, **environment):
    """What a script prints. The time limit only turns a hang into a failure."""
    prelude = "import os, sys, threading, time, numpy as np, penstock\nfrom support import *\n"
    paths = os.pathsep.join([str(Path(__file__).parent), *filter(None, [os.environ.get("PYTHONPATH")])])
    done = subprocess.run(
        [sys.executable, "-W", "ignore::DeprecationWarning", "-c", prelude + textwrap.dedent(script)],
        env=os.environ | {"PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "1"} | environment,
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()
