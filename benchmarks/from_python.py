"""Times the drop-ins beside their peers, with all conversions, and prints a Markdown table.

    python benchmarks/from_python.py [SUITE...]

The suites are scipy, lap, pot, ortools, networkx and process. Penstock and the peers must be installed. If
PENSTOCK_INSTANCES names a folder, ortools also takes the DIMACS files in it.
"""

import os
import resource
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import numpy as np

import penstock

ROUNDS = 5
MOST_ARCS = 150_000
LEAST_SECONDS = 0.05


def compare(name, ours, theirs, inputs, objective=lambda result, *given: result, rounds=ROUNDS):
    """The best of several rounds, in turns. Each round goes through all the inputs, and the objectives must agree."""
    best, repeats = {}, {}
    objectives = []
    for solve in (ours, theirs):
        started = time.perf_counter()
        results = [solve(*given) for given in inputs]
        best[solve] = time.perf_counter() - started
        repeats[solve] = max(1, int(LEAST_SECONDS / best[solve]))
        objectives.append([objective(result, *given) for result, given in zip(results, inputs, strict=True)])
    np.testing.assert_allclose(*objectives, rtol=1e-9)

    for _ in range(rounds):
        for solve in (ours, theirs):
            calls = inputs * repeats[solve]
            started = time.perf_counter()
            for given in calls:
                solve(*given)
            best[solve] = min(best[solve], (time.perf_counter() - started) / repeats[solve])
    own, other = (1000 * best[solve] / len(inputs) for solve in (ours, theirs))
    print(f"| {name} | {own:.3g} | {other:.3g} | {own / other:.2f} |", flush=True)


def distances(random, rows, columns):
    return np.linalg.norm(random.random((rows, 1, 2)) - random.random((1, columns, 2)), axis=2)


def suite_scipy(random):
    from scipy.optimize import linear_sum_assignment

    from penstock.compat import scipy

    for size, count in ((5, 200), (20, 200), (100, 20), (1000, 2)):
        for kind, make in (("uniform", lambda *shape: random.random(shape)), ("distances", partial(distances, random))):
            inputs = [(make(size, size),) for _ in range(count)]
            name = f"`linear_sum_assignment`, {size}² {kind}"
            compare(name, scipy.linear_sum_assignment, linear_sum_assignment, inputs, lambda at, costs: costs[at].sum())


def tracking_frame(random, objects):
    """One minus the overlap of boxes, of which a tenth have left and as many have come since the last frame."""
    corners, sizes = random.random((objects, 2)) * (1920, 1080), random.uniform(30, 120, (objects, 2))
    moved = corners + random.normal(0, 6, corners.shape)
    is_new = random.random(objects) < 0.1
    moved[is_new] = random.random((is_new.sum(), 2)) * (1920, 1080)
    seen = random.permutation(objects)[: objects - objects // 20]
    ends = np.minimum((corners + sizes)[:, None], (moved + sizes)[seen])
    shared = np.maximum(ends - np.maximum(corners[:, None], moved[seen]), 0).prod(axis=2)
    return 1 - shared / (sizes.prod(axis=1)[:, None] + sizes.prod(axis=1)[seen] - shared)


def suite_lap(random):
    from lap import lapjv

    from penstock.compat import lap

    for objects in (5, 20, 100, 300):
        inputs = [(tracking_frame(random, objects), True, 0.8) for _ in range(30)]
        compare(f"`lapjv`, frames of {objects} boxes", lap.lapjv, lapjv, inputs, lambda result, *given: result[0])


def suite_pot(random):
    from ot import emd

    from penstock.compat import pot

    for size, count in ((35, 50), (500, 3), (2000, 1)):
        masses = partial(random.dirichlet, np.full(size, 4))
        inputs = [(masses(), masses(), distances(random, size, size) ** 2, 10**9) for _ in range(count)]
        compare(f"`emd`, {size}²", pot.emd, emd, inputs, lambda plan, a, b, costs, _: np.vdot(plan, costs))


def random_network(random, arcs):
    """Eight arcs for each node, one of them on a ring that keeps it feasible."""
    nodes = arcs // 8
    ring = np.arange(nodes)
    tails = np.concatenate([ring, random.integers(0, nodes, arcs - nodes)])
    heads = np.concatenate([np.roll(ring, -1), random.integers(0, nodes, arcs - nodes)])
    capacities, costs = random.integers(1, 1000, arcs), random.integers(1, 10000, arcs)
    capacities[:nodes], costs[:nodes] = 1000 * nodes, 10000
    supplies = np.zeros(nodes, np.int64)
    ends = random.choice(nodes, (2, int(nodes**0.5)), replace=False)
    supplies[ends[0]], supplies[ends[1]] = 1000, -1000
    return tails, heads, capacities, costs, supplies


def bipartite_network(random, arcs):
    """Tasks that each have ten machines to choose from, and one dear one with room for all."""
    tasks, machines = arcs // 11, arcs // 110
    tails = np.repeat(np.arange(tasks), 11)
    heads = tasks + np.column_stack([random.integers(1, machines, (tasks, 10)), np.zeros(tasks, int)]).ravel()
    supplies = np.concatenate([np.ones(tasks, int), [0], np.full(machines - 1, -9)])
    supplies[tasks] = -supplies.sum()
    return tails, heads, np.ones(len(tails), int), random.integers(1, 1000, len(tails)), supplies


def suite_ortools(random):
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    from penstock.compat import ortools

    def solve(kind, tails, heads, capacities, costs, supplies):
        solver = kind()
        arcs = solver.add_arcs_with_capacity_and_unit_cost(tails, heads, capacities, costs)
        solver.set_nodes_supplies(np.arange(len(supplies)), supplies)
        assert solver.solve() == solver.OPTIMAL
        return solver.flows(arcs) @ costs

    ours, theirs = partial(solve, ortools.SimpleMinCostFlow), partial(solve, SimpleMinCostFlow)
    for kind, make in (("random", random_network), ("bipartite", bipartite_network)):
        for arcs in (1000, 30_000, 200_000):
            compare(f"`SimpleMinCostFlow`, {arcs:,} arcs, {kind}", ours, theirs, [make(random, arcs)], rounds=3)

    folder = os.environ.get("PENSTOCK_INSTANCES")
    for path in sorted(Path(folder).rglob("*.min*")) if folder else ():
        file = penstock.read(path)
        network = (file.tails, file.heads, file.capacities, file.costs, file.supplies)
        is_whole = all(values.dtype.kind == "i" for values in network)
        suits_the_peer = is_whole and not file.lowers.any() and penstock.UNLIMITED not in file.capacities
        if suits_the_peer and len(file.tails) <= MOST_ARCS and file.solve().status == "optimal":
            compare(f"`SimpleMinCostFlow`, {path.name}", ours, theirs, [network], rounds=2)


def suite_networkx(random):
    import networkx as nx

    tails, heads, capacities, costs, supplies = (values.tolist() for values in random_network(random, 30_000))
    graph = nx.DiGraph()
    graph.add_nodes_from((node, {"demand": -supply}) for node, supply in enumerate(supplies))
    for tail, head, capacity, cost in reversed(list(zip(tails, heads, capacities, costs, strict=True))):
        graph.add_edge(tail, head, capacity=capacity, weight=cost)
    pipes = nx.DiGraph()
    pipes.add_edges_from(
        (*edge, {"capacity": int(random.integers(1, 1000)), "weight": cost})
        for *edge, cost in graph.edges(data="weight")
    )

    for function, given, objective in (
        (nx.network_simplex, (graph,), lambda result, *given: result[0]),
        (nx.max_flow_min_cost, (pipes, 0, 1000), lambda flows, *given: sum(flows[0].values())),
        (nx.maximum_flow, (pipes, 0, 1000), lambda result, *given: result[0]),
        (nx.minimum_cut, (pipes, 0, 1000), lambda result, *given: result[0]),
    ):
        ours, theirs = (partial(function, backend=backend) for backend in ("penstock", "networkx"))
        compare(f"NetworkX's `{function.__name__}`, 30,000 arcs", ours, theirs, [given], objective, rounds=2)


def suite_process(random):
    from penstock.compat.scipy import linear_sum_assignment

    def seconds(statement):
        script = f"import numpy, time; t = time.perf_counter(); {statement}; print(time.perf_counter() - t)"
        return min(float(subprocess.check_output([sys.executable, "-c", script])) for _ in range(ROUNDS))

    def megabytes():
        with open("/proc/self/statm") as memory:
            return int(memory.read().split()[1]) * resource.getpagesize() / 2**20

    print(f"\n`import penstock` adds {1000 * seconds('import penstock'):.1f} ms to NumPy's import,", end=" ")
    print(f"and {1000 * seconds('import penstock; penstock.assignment([[1]])'):.0f} ms with the first solve.")
    costs = random.random((5, 5))
    for name, solve, count in (
        ("linear_sum_assignment", lambda: linear_sum_assignment(costs), 1_000_000),
        ("min_cost_flow", lambda: penstock.min_cost_flow([0, 0], [1, 1], [3, 20], [8, 9], None, [10, -10]), 1_000_000),
    ):
        sizes = []
        for _ in range(10):
            for _ in range(count // 10):
                solve()
            sizes.append(megabytes())
        print(
            f"{count:,} calls of `{name}`: {sizes[0]:.1f} MB after a tenth of them, and {sizes[-1]:.1f} MB at the end."
        )


if __name__ == "__main__":
    print("| call | Penstock, ms | peer, ms | ratio |\n| --- | --: | --: | --: |")
    for suite in sys.argv[1:] or ("scipy", "lap", "pot", "ortools", "networkx", "process"):
        globals()[f"suite_{suite}"](np.random.default_rng(1))
