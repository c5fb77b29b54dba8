"""Times SciPy or lap on assignment problems, and prints the median seconds for one and the optimum of the last.

Usage: assignment_peers.py dense PEER FILE ROWS COLUMNS RUNS     matrices of raw doubles, row by row
       assignment_peers.py sparse PEER FILE ROWS COLUMNS RUNS    raw costs, then rows, then columns, sorted by both
       assignment_peers.py text FILE                             what a user would do with a file from savetxt

PEER is scipy or lap. Only the solve calls are timed. For text, it prints the optimum alone.
"""

import statistics
import sys
import time

import numpy


def dense(peer, path, rows, columns):
    matrices = list(numpy.fromfile(path).reshape(-1, rows, columns))
    if peer == "scipy":
        from scipy.optimize import linear_sum_assignment

        return matrices, linear_sum_assignment, lambda pairs: matrices[-1][pairs].sum()
    from lap import lapjv

    return matrices, lambda matrix: lapjv(matrix, return_cost=False), lambda mates: total(matrices[-1], mates[0])


def sparse(peer, path, rows, columns):
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import min_weight_full_bipartite_matching

    data = numpy.fromfile(path, numpy.uint8)
    costs, ends = data[: len(data) // 2].view(float), data[len(data) // 2 :].view(numpy.int32).reshape(2, -1)
    matrix = csr_array((costs, tuple(ends)), shape=(rows, columns))
    if peer == "scipy":
        return [matrix], min_weight_full_bipartite_matching, lambda pairs: matrix[pairs].sum()
    from lap import lapmod

    def solve(given):
        return lapmod(rows, given.data, given.indptr, given.indices, return_cost=False)

    return [matrix], solve, lambda mates: total(matrix, mates[0])


def total(matrix, columns):
    return matrix[numpy.arange(len(columns)), columns].sum()


def main(kind, *arguments):
    if kind == "text":
        from scipy.optimize import linear_sum_assignment

        matrix = numpy.loadtxt(arguments[0])
        print(float(matrix[linear_sum_assignment(matrix)].sum()))
        return

    peer, path, rows, columns, runs = *arguments[:2], *map(int, arguments[2:])
    problems, solve, optimum = (dense if kind == "dense" else sparse)(peer, path, rows, columns)
    times = []
    while len(times) < runs and sum(times) < 1:
        started = time.perf_counter()
        for problem in problems:
            answer = solve(problem)
        times.append(time.perf_counter() - started)
    print(statistics.median(times) / len(problems), float(optimum(answer)))


main(*sys.argv[1:])
