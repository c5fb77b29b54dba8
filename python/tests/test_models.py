import copy
import io
import itertools
import pickle
import shutil
import subprocess
import sys

import numpy as np
import pytest
from support import EXAMPLES, TRUCK_AND_PLANE, random_network

import penstock


def least_cut(from_source, to_sink, tails, heads, forward, back):
    sides = np.array(list(itertools.product([False, True], repeat=len(to_sink))))
    crossing = (sides[:, tails] & ~sides[:, heads]) @ forward + (~sides[:, tails] & sides[:, heads]) @ back
    return (~sides @ from_source + sides @ to_sink + crossing).min()


@pytest.mark.parametrize("unit", [1, np.pi])
def test_a_changing_graph_cut_agrees_with_trying_all_cuts(unit):
    random = np.random.default_rng(3)
    tails, heads = random.integers(0, 7, (2, 15))
    from_source, to_sink = random.integers(0, 20, (2, 7)) * unit
    forward, back = random.integers(0, 6, (2, 15)) * unit
    graph = penstock.GraphCut(7)
    graph.set_terminals(from_source, to_sink)
    assert graph.add_edges(tails, heads, forward, back) == range(15)
    cuts = []
    for step in range(30):
        cuts.append(graph.solve())
        assert cuts[-1].value == pytest.approx(least_cut(from_source, to_sink, tails, heads, forward, back))
        node, edge, first, second = step % 7, step % 15, *random.integers(0, 20, 2) * unit
        if step % 2:
            from_source[node], to_sink[node] = first, second
            graph.set_terminals(first, second, nodes=[node])
        else:
            forward[edge], back[edge] = first, second
            graph.set_edges(first, second, edges=[edge])
        if step % 10 == 9:
            graph = pickle.loads(pickle.dumps(graph))
    assert all(cut.check() for cut in pickle.loads(pickle.dumps(cuts)))
    cuts[0].on_source_side[0] ^= True
    assert not cuts[0].check()


def test_a_picture_is_cut_along_its_edge():
    picture = np.zeros((6, 8))
    picture[:, 5:] = 1
    graph = penstock.GraphCut.from_picture(np.zeros((6, 8), int), 0, picture=picture)
    graph.set_terminals(np.inf, 0, nodes=np.arange(48).reshape(6, 8) == 7)
    graph.set_terminals(0, np.inf, nodes=[40])
    cut = graph.solve()
    assert (cut.on_source_side == (picture == 1)).all()
    assert cut.check()


def test_a_cut_may_be_unlimited_and_a_graph_wrong():
    graph = penstock.GraphCut(2)
    graph.set_terminals([None, 0], [0, None])
    graph.add_edges(0, 1, np.inf)
    cut = graph.solve()
    assert (cut.status, cut.path.tolist(), bool(cut.check())) == ("unbounded", [0], True)
    for change in (
        lambda: graph.add_edges(0, 2, 1),
        lambda: graph.set_edges(-1),
        lambda: graph.set_terminals(np.nan, 0),
    ):
        with pytest.raises(ValueError, match="must be from|negative"):
            change()


@pytest.mark.parametrize("unit", [1, np.pi])
def test_a_live_network_agrees_with_fresh_solves(unit):
    random = np.random.default_rng(4)
    network = random_network(4, arcs=90)
    live = penstock.LiveNetwork(**network)
    network["costs"] = network["costs"].astype(type(unit))
    for step in range(60):
        arcs = random.choice(np.flatnonzero(network["capacities"]), 40, replace=False)
        network["costs"][arcs] = random.integers(0, 20, 40) * unit
        live.set_cost(arcs, network["costs"][arcs])
        if step % 3 == 0:
            network["capacities"][arcs[0]] = 0
            live.remove_arc(arcs[0])
        if step % 7 == 0:
            live = pickle.loads(pickle.dumps(live))
        assert live.cost == pytest.approx(penstock.min_cost_flow(**network).cost)
        assert live.flows @ network["costs"] == pytest.approx(live.cost)
        assert live.error_bound < 1e-9
        assert live.check()
    with pytest.raises(ValueError, match="(?i)arc"):
        live.set_cost(np.flatnonzero(network["capacities"] != random_network(4, arcs=90)["capacities"])[0], 1)


def test_a_batch_is_made_whole_or_not_at_all():
    live = penstock.LiveNetwork(supplies=[-4], balance="shortage")
    with live.batch():
        task = live.add_node(supply=1)
        arc = live.add_arc(task, 0, cost=7)
    assert (task, arc, live.cost, live.flow(arc), live.changed_arcs.tolist()) == (1, 0, 7, 1, [0])

    def make_a_bad_batch():
        with live.batch():
            live.set_cost(arc, 9)
            live.add_arc(task, 5)

    with pytest.raises(ValueError, match="5"):
        make_a_bad_batch()
    twin = copy.copy(live)
    twin.remove_node(task)
    assert (live.cost, live.next_arc, twin.cost, twin.add_node()) == (7, 1, 0, 2)


def test_a_live_network_explains_itself():
    live = penstock.LiveNetwork(**TRUCK_AND_PLANE)
    assert (live.cost_range(0), live.capacity_value(0), repr(live)) == (
        (-np.inf, 20),
        17,
        "<LiveNetwork optimal, cost 64>",
    )
    live.set_bounds(1, 1)
    assert (live.status, bool(live.check())) == ("infeasible", True)
    with pytest.raises(penstock.NoResultError, match="Infeasible"):
        _ = live.cost


def test_an_interrupted_change_has_been_made():
    faults = []

    def progress(_):
        if faults:
            raise faults.pop()

    network = random_network(5, nodes=300, arcs=6000)
    live = penstock.LiveNetwork(**network, progress=progress)
    faults.append(ValueError("enough"))
    with pytest.raises(ValueError, match="enough"):
        live.set_cost(np.arange(1000), -5)
    network["costs"][:1000] = -5
    assert (live.status, live.resume()) == ("stopped", "optimal")
    assert live.cost == copy.copy(live).cost == penstock.min_cost_flow(**network).cost


def test_a_file_is_solved_in_its_own_units(tmp_path):
    file = penstock.read(EXAMPLES / "routes.csv", EXAMPLES / "places.csv")
    answer = pickle.loads(pickle.dumps(file.solve()))
    assert answer.cost == 487.75 == answer.flows @ file.costs
    assert answer.check()
    assert file.names[file.tails[0]] == "Liverpool"
    assert (
        penstock.min_cost_flow(file.tails, file.heads, file.costs, file.capacities, file.lowers, file.supplies).cost
        == 487.75
    )
    file.save(tmp_path / "routes.json")
    with pytest.warns(penstock.ReadWarning, match="capacity"):
        assert penstock.read(tmp_path / "routes.json").solve().cost == 487.75


def test_an_open_file_and_its_options():
    table = "from,to,size,colour\nBrünn,b,3,red\nb,c,2,blue\n"
    with pytest.warns(penstock.ReadWarning, match="colour"):
        file = penstock.read(io.StringIO(table), columns={"capacity": "size"}, source="Brünn", sink="c")
    assert (file.names, file.source, file.sink, file.solve().value) == (("Brünn", "b", "c"), 0, 2, 2)


@pytest.mark.filterwarnings("ignore::penstock.ReadWarning")
def test_stages_terminals_and_prices():
    def stages():
        return [io.StringIO(",D,E\nP,1,2\nQ,3,1"), io.StringIO(",x,y\nD,1,4\nE,3,1")]

    nodes = io.StringIO("node,supply\nP,10\nQ,10\nx,-10\ny,-10")
    assert penstock.read(stages(), nodes, capacity=8).solve().cost == 56
    assert penstock.read(stages(), source=["P", "Q"], sink=["x", "y"]).solve().value == 7
    gated = penstock.read(io.StringIO("1,-1\n6.5,50"), forbidden=-1, unmatched_cost=7).solve()
    assert gated.cost == 8
    assert gated.check()


def test_a_file_that_is_missing_wrong_or_changed(tmp_path):
    with pytest.raises(FileNotFoundError):
        penstock.read(tmp_path / "absent.min")
    with pytest.raises(penstock.InputError, match="line 2"):
        penstock.read(io.BytesIO(b"p min 2 1\na 1 9 0 1 1\n"))
    path = shutil.copy(EXAMPLES / "deliveries.min", tmp_path)
    packed = pickle.dumps(penstock.read(path))
    with open(path, "a") as file:
        file.write("c more\n")
    with pytest.raises(RuntimeError, match="has changed"):
        pickle.loads(packed).solve()


def test_the_command():
    def penstock_command(*arguments):
        return subprocess.run([sys.executable, "-m", "penstock", *arguments], capture_output=True, text=True)

    assert "costs 285" in penstock_command("solve", EXAMPLES / "tableau.csv").stdout
    assert penstock_command("solve", "absent.csv").returncode == 2
    assert penstock_command("--version").stdout.strip() == penstock.__version__
