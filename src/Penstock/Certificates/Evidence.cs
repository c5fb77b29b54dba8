using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Certificates;

/// <summary>The parts that certificates are made of. Each Fault method describes the first fault, or is null.</summary>
internal sealed class Evidence(Question question)
{
    private readonly FlowNetwork network = question.Network;
    private readonly Notation notation = question.Notation;
    private readonly (int Source, int Sink)? terminals = question.Terminals;

    /// <summary>The least and the most that a node may send out beyond what it takes in.</summary>
    public static (Int128 Least, Int128 Most) NetOutflowRange(FlowNetwork network, int node)
    {
        var supply = network.ExactSupply(node);
        bool isLimit =
            network.Balance == Balance.MaxFlow || network.Balance == (supply > 0 ? Balance.Surplus : Balance.Shortage);
        return isLimit ? (Int128.Min(supply, 0), Int128.Max(supply, 0)) : (supply, supply);
    }

    /// <summary>
    /// Checks the bounds and the supplies, and the total sent if one is claimed. With terminals, the amount sent takes
    /// the place of the supplies; if none is claimed, it may be any that is not negative.
    /// </summary>
    public string? FlowFault(IReadOnlyList<Int128> flows, BigInteger? claimed = null)
    {
        ArgumentNullException.ThrowIfNull(flows);
        if (flows.Count != network.ArcCount)
            return $"there are {flows.Count} flows for {network.ArcCount} arcs";
        if (StatementFaults.OfBounds(question.Scaled) is { } statementFault)
            return statementFault;
        if (PlainSums.NetOutflows(network, flows) is { } plain)
            return MeetsExactly(plain, claimed) ? null : SupplyFault(node => plain[node], claimed);

        var netOutflow = new ExactSum[network.NodeCount];
        for (int arc = 0; arc < network.ArcCount; arc++)
        {
            var flow = flows[arc];
            if ((flow < network.ExactLower(arc) || flow > network.ExactCapacity(arc))
                && BoundFault(arc, flow) is { } fault)
            {
                return fault;
            }

            if (flow == 0)
                continue;
            netOutflow[network.Tail(arc)].AddProduct(flow, 1);
            netOutflow[network.Head(arc)].AddProduct(flow, -1);
        }

        return NodeCapacityFault(flows) ?? SupplyFault(node => netOutflow[node].Value, claimed);
    }

    /// <summary>
    /// Checks that no flow sends more: each unit starts outside the cut, ends inside it, or leaves it.
    /// </summary>
    public string? ThroughputFault(Throughput? claimed)
    {
        if (terminals is null && network.Balance != Balance.MaxFlow)
            return claimed is null ? null : "an amount sent is claimed, but the balance is not max-flow";
        if (claimed is null)
            return "the answer does not show that it sends the most";
        if (terminals is var (source, sink))
            return MinimumCutFault(claimed.Cut, source, sink, claimed.Amount);
        if (CutFault(claimed.Cut, out var boundary, out var most) is { } fault)
            return fault;

        for (int node = 0; node < network.NodeCount; node++)
        {
            var range = NetOutflowRange(network, node);
            most += boundary.Contains(node) ? -range.Least : range.Most;
        }

        return most == claimed.Amount
            ? null
            : $"the cut limits the amount sent to {notation.Amount(most)}, "
                + $"not {notation.Amount(claimed.Amount)}";
    }

    public string? MinimumCutFault(IReadOnlyList<int> cut, int source, int sink, BigInteger value)
    {
        if (CutFault(cut, out var boundary, out var capacity) is { } fault)
            return fault;
        if (!boundary.Contains(source) || boundary.Contains(sink))
            return "the cut must hold the source and not the sink";
        return capacity == value
            ? null
            : $"the cut's capacity is {notation.Amount(capacity)}, not {notation.Amount(value)}";
    }

    public static BigInteger CostOf(FlowNetwork network, IReadOnlyList<Int128> flows)
    {
        if (PlainSums.Cost(network, flows) is { } plain)
            return plain;

        var total = default(ExactSum);
        for (int arc = 0; arc < network.ArcCount; arc++)
        {
            var flow = flows[arc];
            if (flow != 0)
                total.AddProduct(network.CostOf(arc).RateAt(flow), flow);
        }

        return total.Value;
    }

    /// <summary>mostOutflow = capacities leaving the cut − lower bounds entering it.</summary>
    public string? CutFault(IReadOnlyList<int> cut, out CutBoundary boundary, out Int128 mostOutflow)
    {
        ArgumentNullException.ThrowIfNull(cut);
        string? fault = MembersFault(cut) ?? StatementFaults.OfBounds(question.Scaled);
        boundary = new CutBoundary(network, fault is null ? cut : []);
        var most = boundary.MostOutflow();
        mostOutflow = most.GetValueOrDefault();
        if (most is not null)
            return fault;
        int open = boundary.Leaving().First(way => way.Capacity is null).Arc;
        return $"arc {notation.Number(open)} leaves the cut and is unlimited";
    }

    private string? MembersFault(IReadOnlyList<int> cut)
    {
        var isNamed = new bool[network.NodeCount];
        foreach (int node in cut)
        {
            if ((uint)node >= (uint)isNamed.Length)
                return $"the cut names node {notation.Number(node)}, which does not exist";
            if (isNamed[node])
                return $"the cut names node {notation.Label(node)} twice";
            isNamed[node] = true;
        }

        return null;
    }

    /// <summary>For a flow outside its arc's own bounds, which only a way back can excuse.</summary>
    private string? BoundFault(int arc, Int128 flow)
    {
        string Carries(BigInteger amount) => $"arc {notation.Number(arc)} carries {notation.Amount(amount)}";
        if (network.ExactCapacity(arc) is { } capacity && flow > capacity)
            return $"{Carries(flow)}, above its capacity {notation.Amount(capacity)}";
        if (network.CostOf(arc).Back is not { } back)
            return $"{Carries(flow)}, below its lower bound {notation.Amount(network.ExactLower(arc))}";
        return back.Capacity is { } limit && flow < -limit
            ? $"{Carries(-(BigInteger)flow)} backwards, above its capacity {notation.Amount(limit)} that way"
            : null;
    }

    private string? NodeCapacityFault(IReadOnlyList<Int128> flows)
    {
        if (!network.HasNodeLimits)
            return null;

        var outflow = new ExactSum[network.NodeCount];
        for (int arc = 0; arc < network.ArcCount; arc++)
        {
            var flow = flows[arc];
            outflow[flow < 0 ? network.Head(arc) : network.Tail(arc)].AddProduct(flow, Int128.Sign(flow));
        }

        for (int node = 0; node < network.NodeCount; node++)
        {
            if (network.ExactNodeCapacity(node) is { } capacity && outflow[node].Value > capacity)
            {
                return $"{notation.Amount(outflow[node].Value)} leaves node {notation.Label(node)}, "
                    + $"above its capacity {notation.Amount(capacity)}";
            }
        }

        return null;
    }

    /// <summary>A quick way to accept the usual case, in which no amount is left open.</summary>
    private bool MeetsExactly(ReadOnlySpan<long> netOutflow, BigInteger? claimed)
    {
        if (terminals is not var (source, sink))
            return claimed is null && netOutflow.SequenceEqual(network.Supplies);
        return claimed is { IsZero: false } amount && netOutflow[source] == amount && netOutflow[sink] == -amount
            && netOutflow.Count(0) == netOutflow.Length - 2;
    }

    private string? SupplyFault(Func<int, BigInteger> netOutflow, BigInteger? claimed)
    {
        BigInteger sent = 0;
        for (int node = 0; node < network.NodeCount; node++)
        {
            (BigInteger least, BigInteger most) = NetOutflowRange(network, node);
            if (terminals is var (source, sink))
            {
                var value = claimed ?? BigInteger.Max(netOutflow(source), 0);
                least = most = node == source ? value : node == sink ? -value : 0;
            }

            var net = netOutflow(node);
            if (net < least || net > most)
            {
                string upTo = least == most ? "" : $" to {notation.Amount(most)}";
                return $"node {notation.Label(node)} has a net outflow of {notation.Amount(net)} "
                    + $"instead of {notation.Amount(least)}{upTo}";
            }

            sent += claimed is null ? 0 : BigInteger.Max(net, 0);
        }

        return terminals is null && claimed is { } amount && sent != amount
            ? $"the flow sends {notation.Amount(sent)}, not {notation.Amount(amount)}"
            : null;
    }
}
