using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Certificates;

/// <summary>The parts that certificates are made of. Each Fault method describes the first fault, or is null.</summary>
internal static class Evidence
{
    public static string? FlowFault(
        FlowNetwork network, IReadOnlyList<Int128> flows, Func<int, BigInteger>? supplyOf = null)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(flows);
        if (flows.Count != network.ArcCount)
            return $"there are {flows.Count} flows for {network.ArcCount} arcs";

        var netOutflow = new ExactSum[network.NodeCount];
        for (int arc = 0; arc < network.ArcCount; arc++)
        {
            var flow = flows[arc];
            long capacity = network.Capacity(arc);
            if (flow < network.Lower(arc))
                return $"arc {arc + 1} carries {flow}, below its lower bound {network.Lower(arc)}";
            if (capacity != FlowNetwork.Unlimited && flow > capacity)
                return $"arc {arc + 1} carries {flow}, above its capacity {capacity}";
            if (flow == 0)
                continue;
            netOutflow[network.Tail(arc)].AddProduct(flow, 1);
            netOutflow[network.Head(arc)].AddProduct(flow, -1);
        }

        for (int node = 0; node < network.NodeCount; node++)
        {
            var supply = supplyOf?.Invoke(node) ?? network.Supply(node);
            if (netOutflow[node].Value != supply)
                return $"node {node + 1} has a net outflow of {netOutflow[node].Value} instead of {supply}";
        }

        return null;
    }

    public static BigInteger CostOf(FlowNetwork network, IReadOnlyList<Int128> flows)
    {
        var total = default(ExactSum);
        for (int arc = 0; arc < network.ArcCount; arc++)
            total.AddProduct(network.Cost(arc), flows[arc]);
        return total.Value;
    }

    public static string? CostFault(FlowNetwork network, IReadOnlyList<Int128> flows, BigInteger claimed) =>
        CostOf(network, flows) is var cost && cost != claimed ? $"the flow costs {cost}, not {claimed}" : null;

    /// <summary>bound = Σ reduced cost × (lower if it is ≥ 0, else capacity) − Σ potential × supply.</summary>
    public static string? DualFault(FlowNetwork network, IReadOnlyList<Int128> potentials, out BigInteger bound)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(potentials);
        bound = default;
        if (potentials.Count != network.NodeCount)
            return $"there are {potentials.Count} potentials for {network.NodeCount} nodes";

        var total = default(ExactSum);
        for (int arc = 0; arc < network.ArcCount; arc++)
        {
            Int128 cost = network.Cost(arc), from = potentials[network.Tail(arc)], to = potentials[network.Head(arc)];
            bool isNegative = from == (long)from && to == (long)to ? cost + from < to : (BigInteger)cost + from < to;
            if (isNegative && network.Capacity(arc) == FlowNetwork.Unlimited)
                return $"arc {arc + 1} is unlimited and has a negative reduced cost, so the potentials bound nothing";

            // Term by term, because the reduced cost itself might not fit in 128 bits.
            Int128 amount = isNegative ? network.Capacity(arc) : network.Lower(arc);
            if (amount == 0)
                continue;
            total.AddProduct(cost, amount);
            total.AddProduct(from, amount);
            total.AddProduct(to, -amount);
        }

        for (int node = 0; node < network.NodeCount; node++)
            total.AddProduct(potentials[node], -(Int128)network.Supply(node));
        bound = total.Value;
        return null;
    }

    /// <summary>mostOutflow = capacities leaving the cut − lower bounds entering it.</summary>
    public static string? CutFault(FlowNetwork network, IReadOnlyList<int> cut, out bool[] inside, out Int128 mostOutflow)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(cut);
        inside = new bool[network.NodeCount];
        mostOutflow = 0;
        foreach (int node in cut)
        {
            if ((uint)node >= (uint)inside.Length)
                return $"the cut names node {node + 1L}, which does not exist";
            if (inside[node])
                return $"the cut names node {node + 1} twice";
            inside[node] = true;
        }

        for (int arc = 0; arc < network.ArcCount; arc++)
        {
            bool leaves = inside[network.Tail(arc)];
            if (leaves == inside[network.Head(arc)])
                continue;
            if (leaves && network.Capacity(arc) == FlowNetwork.Unlimited)
                return $"arc {arc + 1} leaves the cut and is unlimited";
            mostOutflow += leaves ? network.Capacity(arc) : -(Int128)network.Lower(arc);
        }

        return null;
    }

    public static string? UnlimitedPathFault(FlowNetwork network, IReadOnlyList<int> arcs)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(arcs);
        for (int i = 0; i < arcs.Count; i++)
        {
            int arc = arcs[i];
            if ((uint)arc >= (uint)network.ArcCount)
                return $"arc {arc + 1L} does not exist";
            if (network.Capacity(arc) != FlowNetwork.Unlimited)
                return $"arc {arc + 1} is not unlimited";
            if (i > 0 && network.Tail(arc) != network.Head(arcs[i - 1]))
                return $"arc {arc + 1} does not start where arc {arcs[i - 1] + 1} ends";
        }

        return arcs.Count == 0 ? "no arcs are listed" : null;
    }
}
