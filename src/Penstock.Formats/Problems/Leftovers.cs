using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Formats.Problems;

/// <summary>The demand that a flow leaves unmet at each node, and the supply that it leaves spare.</summary>
internal sealed class Leftovers
{
    // Spare supply is positive, and unmet demand negative.
    private readonly Int128[] amounts;
    private readonly PricedAmounts? priced;
    private readonly IReadOnlyList<Int128> allFlows;

    private Leftovers(Problem problem, FeasibleFlow flow)
    {
        var network = problem.Network;
        (priced, allFlows) = (problem.Priced, flow.Flows);
        amounts = [.. Enumerable.Range(0, network.NodeCount).Select(network.ExactSupply)];
        var flows = flow.Flows as IntegerVector ?? IntegerVector.From(flow.Flows, network.ArcCount);
        for (int arc = flows.NextNonZero(0); arc < flows.Count; arc = flows.NextNonZero(arc + 1))
        {
            amounts[network.Tail(arc)] -= flows[arc];
            amounts[network.Head(arc)] += flows[arc];
        }

        if (priced is not null)
            amounts[priced.Outside] = 0;
    }

    /// <summary>The nodes with unmet demand, in order.</summary>
    public IEnumerable<(int Node, Int128 Amount)> Unmet => Listed(UnmetAt);

    public IEnumerable<(int Node, Int128 Amount)> Spare => Listed(SpareAt);

    /// <summary>Null unless the answer is a flow, and the problem lets it leave something over.</summary>
    public static Leftovers? Of(Problem problem, FlowAnswer answer) =>
        answer is FeasibleFlow flow && problem.Terminals is null
            && (problem.Network.Balance != Balance.Exact || problem.Priced is not null)
            ? new Leftovers(problem, flow)
            : null;

    public static Int128 Total(IEnumerable<(int Node, Int128 Amount)> listed) =>
        listed.Aggregate(Int128.Zero, (sum, each) => sum + each.Amount);

    public Int128 UnmetAt(int node) => Int128.Max(0, -amounts[node]) + PaidFor(priced?.UnmetArcs, node);

    public Int128 SpareAt(int node) => Int128.Max(0, amounts[node]) + PaidFor(priced?.SpareArcs, node);

    private Int128 PaidFor(Dictionary<int, int>? arcs, int node) =>
        arcs is not null && arcs.TryGetValue(node, out int arc) ? allFlows[arc] : 0;

    private IEnumerable<(int Node, Int128 Amount)> Listed(Func<int, Int128> amountAt) =>
        Enumerable.Range(0, amounts.Length).Where(node => amountAt(node) > 0).Select(node => (node, amountAt(node)));
}
