"""Times POT's exact solver on the files of a transport, and prints an answer in Penstock's form.

Only the call of ot.emd is timed. Reading the files and filling the matrix of costs are not.
"""
import argparse
import json
import time

import numpy as np
import ot
from scipy.spatial.distance import cdist

METRICS = {"squared": "sqeuclidean", "euclidean": "euclidean", "manhattan": "cityblock"}

parser = argparse.ArgumentParser()
parser.add_argument("files", nargs=2)
parser.add_argument("--grid", action="store_true")
parser.add_argument("--normalize", action="store_true")
parser.add_argument("--metric", choices=METRICS, default="squared")
parser.add_argument("--weights", type=int, help="the column of masses, from 1")
given = parser.parse_args()


def read(path):
    table = np.loadtxt(path, delimiter=",", ndmin=2)
    if given.grid:
        return np.indices(table.shape).reshape(2, -1).T, table.ravel()
    if given.weights:
        return np.delete(table, given.weights - 1, axis=1), table[:, given.weights - 1]
    return table, np.ones(len(table))


started = time.perf_counter()
(sources, supplies), (sinks, demands) = map(read, given.files)
costs = cdist(sources, sinks, METRICS[given.metric])
total = 1 if given.normalize else supplies.sum()
supplies, demands = supplies / supplies.sum(), demands / demands.sum()
ready = time.perf_counter()
plan = ot.emd(supplies, demands, costs, numItermax=2**31 - 1)
solved = time.perf_counter()
print(json.dumps({
    "status": "optimal",
    "objective": total * np.vdot(plan, costs),
    "stats": {"readSeconds": ready - started, "solveSeconds": solved - ready},
}))
