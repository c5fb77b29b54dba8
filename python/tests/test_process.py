"""Penstock as a guest in someone's process. What could end or hang an interpreter runs in one of its own."""

import platform
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import TRUCK_AND_PLANE, random_network, run

import penstock

# The dynamic oracle would take days over this, and makes garbage all the while.
ENDLESS = "penstock.min_cost_flow(**random_network(1, 3000, 60000), engine='ipm', oracle='dynamic'{})"

# Its collections would wait for any thread that the fork left behind.
CHILD = """
def in_child(work=lambda: None):
    if (child := os.fork()) == 0:
        x, y = np.random.default_rng(1).random((2, 3000, 2))
        assert penstock.transport(None, None, points=(x, y), threads=2).status == "optimal"
        worker = threading.Thread(target=lambda: [penstock.min_cost_flow(**TRUCK_AND_PLANE) for _ in range(2000)])
        worker.start()
        worker.join()
        print(work(), flush=True)
        sys.exit()
    assert os.waitpid(child, 0)[1] == 0
"""


def test_threads_solve_side_by_side():
    networks = [random_network(seed, nodes=200, arcs=4000) for seed in range(16)]
    with ThreadPoolExecutor(4) as pool:
        costs = list(pool.map(lambda network: penstock.min_cost_flow(**network).cost, networks))
    assert costs == [penstock.min_cost_flow(**network).cost for network in networks]


def test_python_runs_during_a_solve():
    script = f"""
        threading.Thread(target=lambda: {ENDLESS.format("")}, daemon=True).start()
        time.sleep(0.5)
        print("running" if threading.active_count() == 2 else "over")
    """
    assert run(script) == "running"


def test_a_model_refuses_a_second_thread():
    live = penstock.LiveNetwork(**TRUCK_AND_PLANE)
    with live.batch(), ThreadPoolExecutor(1) as pool, pytest.raises(RuntimeError, match="another thread"):
        pool.submit(live.set_cost, 0, 1).result()


def test_progress_is_reported_on_the_solving_thread_and_can_stop_it():
    reports = []

    def progress(report):
        reports.append((threading.get_ident(), report))
        if len(reports) == 3:
            raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        penstock.min_cost_flow(**random_network(1, 3000, 60000), engine="ipm", oracle="dynamic", progress=progress)
    assert [thread for thread, _ in reports] == [threading.get_ident()] * 3
    assert reports[0][1].seconds < reports[2][1].seconds


def test_ctrl_c_ends_a_solve():
    script = f"""
        import signal
        signal.signal(signal.SIGINT, signal.default_int_handler)
        penstock.min_cost_flow(**TRUCK_AND_PLANE)
        threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
        try:
            {ENDLESS.format("")}
        except KeyboardInterrupt:
            print(penstock.min_cost_flow(**TRUCK_AND_PLANE).cost)
    """
    assert run(script) == "64"


def test_a_child_works_after_threaded_solves_and_keeps_its_models():
    script = """
x, y = np.random.default_rng(1).random((2, 3000, 2))
answer = penstock.transport(None, None, points=(x, y), threads=2)
live, graph = penstock.LiveNetwork(**TRUCK_AND_PLANE), penstock.GraphCut(1)
file = penstock.read(EXAMPLES / "deliveries.min")
live.set_cost(0, 4)
graph.set_terminals(2, 3)
graph.solve()

def use_all():
    in_child(lambda: "grandchild")
    live.set_cost(1, 10)
    return bool(answer.check()), live.cost, graph.solve().value, file.solve().cost

in_child(use_all)
print(live.cost)
"""
    assert run(CHILD + script).splitlines() == ["grandchild", "(True, 52, 2, 460)", "72"]


def test_a_child_works_though_another_thread_was_solving():
    script = f"""
began = threading.Event()
threading.Thread(target=lambda: {ENDLESS.format(", progress=lambda _: began.set()")}, daemon=True).start()
began.wait()
for _ in range(3):
    in_child(lambda: "solved")
"""
    assert run(CHILD + script).split() == ["solved"] * 3


def test_a_thread_may_fork_while_others_call():
    script = """
        def churn():
            while True:
                penstock.min_cost_flow(**random_network(1, 200, 4000))

        def fork_often():
            for round in range(12):
                penstock.assignment([[1]])
                if (child := os.fork()) == 0:
                    # The child ends with its only thread, of which the old runtime must not hear.
                    if round % 2:
                        os.write(1, b"%d " % penstock.min_cost_flow(**TRUCK_AND_PLANE).cost)
                        os._exit(0)
                    return
                assert os.waitpid(child, 0)[1] == 0

        penstock.min_cost_flow(**random_network(1))
        threading.Thread(target=churn, daemon=True).start()
        threading.Thread(target=fork_often).start()
    """
    assert run(script).split() == ["64"] * 6


def test_a_pool_of_forked_workers():
    script = """
        import multiprocessing
        def solve(_):
            return penstock.min_cost_flow(**TRUCK_AND_PLANE)
        solve(0)
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print([answer.cost for answer in pool.map(solve, range(4)) if answer.check()])
    """
    assert run(script) == "[64, 64, 64, 64]"


def test_a_lack_of_memory_is_an_exception():
    script = """
        import resource
        def leave(megabytes):
            used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
            resource.setrlimit(resource.RLIMIT_AS, (used + (megabytes << 20), resource.RLIM_INFINITY))
        solve = penstock.min_cost_flow
        for stage, megabytes, network in ("start", 100, {}), ("solve", 2000, {"node_count": 240_000_000}):
            leave(megabytes)
            try:
                solve([0], [1], **network)
            except MemoryError:
                print(stage)
        print(solve(**TRUCK_AND_PLANE).cost, flush=True)
        if os.fork() == 0:
            print(solve(**TRUCK_AND_PLANE).cost)
        else:
            os.wait()
    """
    assert run(script).split() == ["start", "solve", "64", "64"]


@pytest.mark.skipif(platform.machine() != "x86_64", reason="AVX2 is x64's")
def test_a_processor_without_avx2_gets_an_answer_or_the_remedy():
    script = """
        try:
            print(penstock.min_cost_flow(**TRUCK_AND_PLANE).cost)
        except RuntimeError as fault:
            print(fault)
    """
    with open("/proc/cpuinfo") as processor:
        expected = "IlcInstructionSet=x86-64-v2" if "avx2" in processor.read().split() else "64"
    assert expected in run(script, GLIBC_TUNABLES="glibc.cpu.hwcaps=-AVX2")


def test_a_model_is_freed_with_its_object(monkeypatch):
    freed = []
    monkeypatch.setattr("penstock._native.free", lambda handle, free=penstock._native.free: freed.append(free(handle)))
    penstock.LiveNetwork(**TRUCK_AND_PLANE)
    assert len(freed) == 1
