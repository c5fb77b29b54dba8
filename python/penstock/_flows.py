"""Min-cost flow and max flow."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from operator import index
from typing import Literal, NamedTuple, TypeAlias

from numpy.typing import ArrayLike

from penstock._answers import Answer, Fields, NoResultError, Problem, Watcher, interruptibly
from penstock._arrays import Array, flags, indices, optional_vector, vector

Balance: TypeAlias = Literal["exact", "surplus", "shortage", "max-flow"]
Engine: TypeAlias = Literal[
    "auto", "simplex", "cost-scaling", "primal-dual", "repair", "ipm", "ibfs", "pseudoflow", "push-relabel"
]
Oracle: TypeAlias = Literal["auto", "tree", "hierarchy", "dynamic"]
SourceSide: TypeAlias = Literal["largest", "smallest"]
Limits: TypeAlias = ArrayLike | list[float | None]
Steps: TypeAlias = Mapping[int, Sequence[tuple[float, float]]]


class Sensitivity(NamedTuple):
    """How the optimum depends on each number of the problem, with all others as they are."""

    shadow_prices: Array
    """The change for each unit more of a node's supply, or else of its demand. NaN if no flow could meet it."""
    capacity_shadow_prices: Array
    """The change for each unit more of an arc's capacity."""
    node_capacity_shadow_prices: Array
    lowest_costs: Array
    """The flow stays optimal while one arc's cost lies between this and its `highest_costs`."""
    highest_costs: Array
    inexact_arcs: Array
    """In a very large network, the arcs whose range may be wider, and whose capacity may gain less."""
    inexact_nodes: Array


class FlowAnswer(Answer):
    """The answer for a network. Its numbers are integers if those that they come from were."""

    cost: int | float
    exact_cost: Decimal
    flows: Array
    """One for each arc. It is negative where an undirected edge is used backwards."""
    potentials: Array
    """One for each node. An arc's reduced cost is its cost + potentials[tail] - potentials[head]."""
    marginal_costs: Array
    """With convex costs, what a little more flow on each arc would cost for each unit, in the direction used."""
    value: int | float
    """The amount of a maximum flow."""
    cut: Array
    """The nodes on the source's side of a minimum cut. If infeasible, nodes that cannot send out all they must."""
    shortfall: int | float
    """If infeasible, how much the cut cannot send out."""
    imbalance: int | float
    """If infeasible and not 0, the sum of the supplies, which is then the cause."""
    cycle: Array
    """If the cost is unbounded, the arcs of an unlimited negative cycle."""
    path: Array
    """If a max flow is unbounded, the arcs of an unlimited path."""
    notes: tuple[str, ...]
    """What was mended or rounded."""

    _results = (
        *("cost", "exact_cost", "flows", "potentials", "marginal_costs", "value"),
        *("cut", "shortfall", "imbalance", "cycle", "path", "notes"),
    )

    def sensitivity(self) -> Sensitivity:
        """Works out the shadow prices and cost ranges of a cheapest flow. The problem's arrays must be unchanged."""
        found = interruptibly(lambda: self._problem._solve({"proof": self._proof}, Sensitivity._fields))
        if "shadow_prices" not in found:
            raise NoResultError(f"The answer has no shadow prices. {self.explanation}")
        return Sensitivity(**found)

    @classmethod
    def _present(cls, fields: Fields) -> Fields:
        if "exact_cost" in fields:
            fields["exact_cost"] = Decimal(fields["exact_cost"])
        return super()._present(fields) | {"notes": tuple(fields["notes"].splitlines())}


def network(
    tails: ArrayLike,
    heads: ArrayLike,
    costs: ArrayLike | None = None,
    capacities: Limits | None = None,
    lowers: ArrayLike | None = None,
    supplies: ArrayLike | None = None,
    node_count: int | None = None,
    undirected: ArrayLike = False,
    node_capacities: Limits | None = None,
    node_costs: ArrayLike | None = None,
) -> Fields:
    """A network's arguments. Unless something says how many nodes there are, the last is the highest one named."""
    tails = indices(tails, "tails")
    arc_count = len(tails)
    heads = indices(heads, "heads", arc_count)
    supplies = optional_vector(supplies, "supplies", node_count)
    if node_count is None and supplies is not None:
        node_count = len(supplies)
    if node_count is None and (node_capacities is not None or node_costs is not None):
        raise ValueError("Limits and costs at nodes need supplies or node_count, to say how many nodes there are.")
    return {
        "tails": tails,
        "heads": heads,
        "costs": optional_vector(costs, "costs", arc_count),
        "capacities": optional_vector(capacities, "capacities", arc_count, are_limits=True),
        "lowers": optional_vector(lowers, "lowers", arc_count),
        "supplies": supplies,
        "node_count": None if node_count is None else index(node_count),
        "undirected": None if undirected is False else flags(undirected, "undirected", arc_count),
        "node_capacities": optional_vector(node_capacities, "node_capacities", node_count, are_limits=True),
        "node_costs": optional_vector(node_costs, "node_costs", node_count),
    }


def curves(
    arc_count: int,
    quadratic: ArrayLike | None,
    coefficients: ArrayLike | None,
    powers: ArrayLike | None,
    steps: Steps | None,
) -> Fields:
    """The arguments for convex costs."""
    arguments: Fields = {
        "quadratic": optional_vector(quadratic, "quadratic", arc_count),
        "coefficients": optional_vector(coefficients, "coefficients", arc_count),
        "powers": optional_vector(powers, "powers", arc_count),
    }
    if steps is not None and not isinstance(steps, Mapping):
        raise TypeError("steps must map an arc's number to its pairs of flow and cost.")
    if listed := [(index(arc), flow, cost) for arc, own in (steps or {}).items() for flow, cost in own]:
        arcs, flows, costs = map(list, zip(*listed, strict=True))
        arguments |= {"step_arcs": indices(arcs, "steps")}
        arguments |= {"step_flows": vector(flows, "steps"), "step_costs": vector(costs, "steps")}
    return arguments


def exact_text(number: float | Decimal | None) -> str | None:
    return None if number is None else str(number)


def min_cost_flow(
    tails: ArrayLike,
    heads: ArrayLike,
    costs: ArrayLike | None = None,
    capacities: Limits | None = None,
    lowers: ArrayLike | None = None,
    supplies: ArrayLike | None = None,
    threads: int = 1,
    time_limit: float | None = None,
    *,
    node_count: int | None = None,
    undirected: ArrayLike = False,
    node_capacities: Limits | None = None,
    node_costs: ArrayLike | None = None,
    quadratic: ArrayLike | None = None,
    coefficients: ArrayLike | None = None,
    powers: ArrayLike | None = None,
    steps: Steps | None = None,
    whole: bool = False,
    gap: float | None = None,
    balance: Balance = "exact",
    maximize: bool = False,
    tolerance: float = 0,
    threshold: float | Decimal | None = None,
    engine: Engine = "auto",
    oracle: Oracle = "auto",
    progress: Watcher | None = None,
) -> FlowAnswer:
    """Finds the cheapest flow that meets the supplies and keeps within the bounds.

    Arc i goes from node `tails[i]` to node `heads[i]`. `costs`, `capacities` and `lowers` have an entry for each arc,
    or are one number for all. Costs and lower bounds are 0 and capacities unlimited unless given. `supplies` has an
    entry for each node, which is negative for a demand.

    `undirected` marks all arcs, or each, as usable both ways. `node_capacities` and `node_costs` apply to the flow
    that leaves a node. `balance` takes supplies or demands as limits, `maximize` takes costs as profits, and
    `tolerance` is the share by which the supplies may miss balance. With a `threshold`, the question is only whether
    some flow costs at most that. `engine="ipm"` is the interior point method, which gets its cycles from `oracle`.

    An arc's cost may be convex. It adds `quadratic * flow ** 2`, or `coefficients * abs(flow) ** powers`. Or
    `steps={arc: [(100, 7), (250, 9)]}` makes its units cost 7 from a flow of 100 on, and 9 from 250. On a curve the
    flow is any real number, and `error_bound` is at most `gap` of the cost, or 1e-8. With `whole`, flows are whole.
    """
    arguments = network(
        tails, heads, costs, capacities, lowers, supplies, node_count, undirected, node_capacities, node_costs
    )
    arguments |= {"balance": balance, "maximize": bool(maximize), "tolerance": exact_text(tolerance or None)}
    arguments |= curves(len(arguments["tails"]), quadratic, coefficients, powers, steps)
    options: Fields = {"engine": engine, "oracle": oracle, "threads": threads, "time_limit": time_limit}
    options |= {"threshold": exact_text(threshold), "whole": bool(whole), "gap": gap}
    return FlowAnswer._of(Problem("min_cost_flow", arguments), options, progress)


def max_flow(
    tails: ArrayLike,
    heads: ArrayLike,
    capacities: Limits | None,
    source: int,
    sink: int,
    *,
    costs: ArrayLike | None = None,
    lowers: ArrayLike | None = None,
    node_count: int | None = None,
    undirected: ArrayLike = False,
    node_capacities: Limits | None = None,
    node_costs: ArrayLike | None = None,
    quadratic: ArrayLike | None = None,
    coefficients: ArrayLike | None = None,
    powers: ArrayLike | None = None,
    steps: Steps | None = None,
    whole: bool = False,
    gap: float | None = None,
    cut_only: bool = False,
    source_side: SourceSide = "largest",
    engine: Engine = "auto",
    oracle: Oracle = "auto",
    threads: int = 1,
    time_limit: float | None = None,
    progress: Watcher | None = None,
) -> FlowAnswer:
    """Sends as much as possible from the source to the sink, and finds a minimum cut.

    The network is given as for `min_cost_flow`. With costs, the flow is the cheapest of the greatest ones. `cut_only`
    saves the time and memory of the flows, and `source_side` chooses among several minimum cuts.
    """
    arguments = network(
        tails, heads, costs, capacities, lowers, None, node_count, undirected, node_capacities, node_costs
    )
    arguments |= {"source": index(source), "sink": index(sink)}
    arguments |= curves(len(arguments["tails"]), quadratic, coefficients, powers, steps)
    options: Fields = {"engine": engine, "oracle": oracle, "threads": threads, "time_limit": time_limit}
    options |= {"cut_only": bool(cut_only), "source_side": source_side, "whole": bool(whole), "gap": gap}
    return FlowAnswer._of(Problem("max_flow", arguments), options, progress)
