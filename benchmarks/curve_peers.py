"""Times Clarabel or OSQP on a table of arcs with curved costs, and prints an answer in Penstock's form.

The solver's set-up and solve are timed, on one thread. Reading the files and building the matrices are not.
"""
import argparse
import json
import time
from pathlib import Path

import numpy as np
from scipy import sparse

parser = argparse.ArgumentParser()
parser.add_argument("solver", choices=["clarabel", "osqp"])
parser.add_argument("file", type=Path)
given = parser.parse_args()

started = time.perf_counter()
rows = [line.split(",") for line in given.file.read_text().splitlines()[1:]]
tails, heads, lowers, capacities, costs, coefficients, *rest = np.array(
    [[float(cell or "inf") for cell in row] for row in rows]).T
powers = rest[0] if rest else np.full(len(rows), 2.0)
supplies = np.loadtxt(given.file.with_suffix(".nodes.csv"), delimiter=",", skiprows=1)[:, 1]
arcs = np.arange(len(rows))
incidence = sparse.csc_matrix(
    (np.repeat([1.0, -1.0], len(arcs)), (np.r_[tails, heads].astype(int) - 1, np.r_[arcs, arcs])),
    shape=(len(supplies), len(arcs)))
each = sparse.identity(len(arcs), format="csr")
squares = np.where(powers == 2, 2 * coefficients, 0)


def clarabel_call():
    """A power other than 2 gets a variable t ≥ |scale × flow|^power, in a power cone."""
    import clarabel

    limited, steep = np.isfinite(capacities), np.flatnonzero((powers != 2) & (coefficients > 0))
    count = len(steep)
    linear = sparse.vstack([incidence, -each, each[limited]])
    cones = 3 * np.arange(count)
    curved = sparse.csc_matrix(
        (-np.r_[np.ones(count), coefficients[steep] ** (1 / powers[steep])],
         (np.r_[cones, cones + 2], np.r_[len(arcs) + np.arange(count), steep])),
        shape=(3 * count, len(arcs) + count))
    matrix = sparse.vstack([sparse.hstack([linear, sparse.csc_matrix((linear.shape[0], count))]), curved], "csc")
    sides = np.r_[supplies, -lowers, capacities[limited], np.tile([0.0, 1.0, 0.0], count)]
    kinds = [clarabel.ZeroConeT(len(supplies)), clarabel.NonnegativeConeT(len(arcs) + int(limited.sum()))]
    kinds += [clarabel.PowerConeT(1 / power) for power in powers[steep]]
    hessian, prices = sparse.diags(np.r_[squares, np.zeros(count)], format="csc"), np.r_[costs, np.ones(count)]
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads = False, 1

    def call():
        answer = clarabel.DefaultSolver(hessian, prices, matrix, sides, kinds, settings).solve()
        return str(answer.status) == "Solved", answer.obj_val

    return call


def osqp_call():
    import osqp

    hessian, matrix = sparse.diags(squares, format="csc"), sparse.vstack([incidence, each], "csc")

    def call():
        solver = osqp.OSQP()
        solver.setup(hessian, costs, matrix, np.r_[supplies, lowers], np.r_[supplies, capacities],
                     eps_abs=1e-7, eps_rel=1e-7, max_iter=10**8, verbose=False)
        info = solver.solve().info
        return info.status == "solved", info.obj_val

    return call


solve = clarabel_call() if given.solver == "clarabel" else osqp_call()
ready = time.perf_counter()
is_solved, objective = solve()
solved = time.perf_counter()
print(json.dumps({
    "status": "optimal" if is_solved else "failed",
    "objective": objective,
    "stats": {"readSeconds": ready - started, "solveSeconds": solved - ready},
}))
