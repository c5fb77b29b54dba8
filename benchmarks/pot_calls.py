"""Times POT on a file of transports: raw doubles, each its supplies, its demands, and then its costs or its points.

Usage: pot_calls.py matrix|squared|euclidean|manhattan FILE COUNT ROWS COLUMNS RUNS

Prints the median seconds for one transport, and the optimum of the last. For points, the distances are timed too.
"""
import os
import statistics
import sys
import time

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np  # noqa: E402
import ot  # noqa: E402

METRICS = {"squared": "sqeuclidean", "euclidean": "euclidean", "manhattan": "cityblock"}
NO_LIMIT = 2**31 - 1

call, path = sys.argv[1:3]
count, rows, columns, runs = map(int, sys.argv[3:])


def arguments(numbers):
    supplies, demands, rest = np.split(numbers, [rows, rows + columns])
    if call == "matrix":
        return supplies, demands, rest.reshape(rows, columns)
    return supplies, demands, *np.split(rest.reshape(rows + columns, -1), [rows])


def on_matrix(supplies, demands, costs):
    return ot.emd(supplies, demands, costs, numItermax=NO_LIMIT)


def on_points(supplies, demands, sources, sinks):
    if sources.shape[1] == 1:
        return ot.emd2_1d(sources, sinks, supplies, demands, metric=METRICS[call])
    return ot.emd2(supplies, demands, ot.dist(sources, sinks, METRICS[call]), numItermax=NO_LIMIT)


solve = on_matrix if call == "matrix" else on_points
problems = [arguments(numbers) for numbers in np.fromfile(path).reshape(count, -1)]
times = []
while len(times) < runs and sum(times) < 1:
    started = time.perf_counter()
    for problem in problems:
        result = solve(*problem)
    times.append(time.perf_counter() - started)
print(statistics.median(times) / count, float(np.vdot(result, problems[-1][2]) if call == "matrix" else result))
