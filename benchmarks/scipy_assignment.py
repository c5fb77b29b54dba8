"""Times SciPy's linear_sum_assignment on a file of matrices: raw doubles, row by row.

Usage: scipy_assignment.py FILE ROWS COLUMNS RUNS

Prints the median seconds for one matrix, and the optimum of the last. Only the solve calls are timed.
"""
import statistics
import sys
import time

import numpy
from scipy.optimize import linear_sum_assignment

path, rows, columns, runs = sys.argv[1], *map(int, sys.argv[2:])
matrices = list(numpy.fromfile(path).reshape(-1, rows, columns))
times = []
while len(times) < runs and sum(times) < 1:
    started = time.perf_counter()
    for matrix in matrices:
        pairs = linear_sum_assignment(matrix)
    times.append(time.perf_counter() - started)
print(statistics.median(times) / len(matrices), float(matrices[-1][pairs].sum()))
