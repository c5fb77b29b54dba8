using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Certificates;

/// <summary>
/// bound = Σ reduced cost × (lower if it is ≥ 0, else capacity) − Σ potential × supply − Σ node price × node capacity,
/// over every way that an arc may be used. Where a supply is a limit, its term is the least that it can be. A fixed
/// amount adds price × amount, and takes the price off the potentials of the demands. For profits each choice goes the
/// other way, and the bound is an upper one.
/// </summary>
internal static class DualBound
{
    /// <summary>Why the potentials bound nothing, or null.</summary>
    public static string? Fault(
        Question question, IReadOnlyList<Int128> potentials, Throughput? fixedAmount, out BigInteger bound)
    {
        var network = question.Network;
        ArgumentNullException.ThrowIfNull(potentials);
        bound = default;
        if (potentials.Count != network.NodeCount)
            return $"there are {potentials.Count} potentials for {network.NodeCount} nodes";
        if (StatementFaults.OfBounds(question.Scaled) is { } fault)
            return fault;

        var prices = network.HasNodeLimits ? NodePrices.For(network, potentials) : null;
        var cells = CellsThatGain(network, potentials);
        var plain = cells is null ? PlainSums.DualTerms(network, potentials) : null;
        var total = plain.GetValueOrDefault();
        for (int at = 0; plain is null && at < (cells?.Count ?? network.ArcCount); at++)
        {
            int arc = cells?[at] ?? at;
            if (!TryAddArc(ref total, network, arc, potentials, prices))
            {
                return $"arc {question.Notation.Number(arc)} is unlimited and has a "
                    + $"{(network.Maximizes ? "positive reduced profit" : "negative reduced cost")}, "
                    + "so the potentials bound nothing";
            }
        }

        AddNodes(ref total, question, potentials, prices, fixedAmount);
        bound = total.Value;
        return null;
    }

    /// <summary>Adds the terms of the supplies, the nodes' capacities and the fixed amount.</summary>
    public static void AddNodes(
        ref ExactSum total, Question question, IReadOnlyList<Int128> potentials, Int128[]? prices,
            Throughput? fixedAmount)
    {
        var (network, terminals) = (question.Network, question.Terminals);
        for (int node = 0; node < network.NodeCount; node++)
        {
            var (least, most) = Evidence.NetOutflowRange(network, node);
            if (terminals is var (source, sink))
                least = most = (fixedAmount?.Amount ?? 0) * (node == source ? 1 : node == sink ? -1 : 0);
            var price = least < 0 ? fixedAmount?.Price ?? 0 : 0;
            var net = network.Sense * potentials[node].CompareTo(price) > 0 ? most : least;
            total.AddProduct(potentials[node], -net);
            total.AddProduct(price, net);
            if (prices is not null)
                total.AddProduct(prices[node], -network.ExactNodeCapacity(node).GetValueOrDefault());
        }

        total.AddProduct(fixedAmount?.Price ?? 0, fixedAmount?.Amount ?? 0);
    }

    /// <summary>
    /// In a plain matrix, only a cell that gains adds a term, and nearly none does. Null for any other network, or if
    /// the potentials are too large for a quick pass.
    /// </summary>
    private static List<int>? CellsThatGain(FlowNetwork network, IReadOnlyList<Int128> potentials)
    {
        const long MostPotential = long.MaxValue / 2;
        if (network is not { Arcs.Matrix: { } matrix, HasWaysBack: false, HasNodeLimits: false, Wide: null }
            || network.Lowers.ContainsAnyExcept(0)
            || potentials.Any(potential => potential > MostPotential || potential < -MostPotential))
        {
            return null;
        }

        // A cell breaks even at the potential of its head less that of its tail.
        long[] signed = [.. potentials.Select(potential => (long)(matrix.IsTransposed ? -potential : potential))];
        bool maximizes = network.Maximizes;
        List<int> gaining = [];
        for (int run = 0; run < matrix.Cells.RunCount; run++)
        {
            var (firstArc, row, firstColumn, length) = matrix.Cells[run];
            var costs = network.Costs.Slice(firstArc, length);
            var ofColumns = signed.AsSpan(matrix.RowCount + firstColumn, length);
            for (int at = 0; at < costs.Length; at++)
            {
                long breakEven = ofColumns[at] - signed[row];
                if (maximizes ? costs[at] > breakEven : costs[at] < breakEven)
                    gaining.Add(firstArc + at);
            }
        }

        return gaining;
    }

    private static bool TryAddArc(
        ref ExactSum total, FlowNetwork network, int arc, IReadOnlyList<Int128> potentials, Int128[]? prices)
    {
        foreach (var way in network.CostOf(arc))
        {
            Int128 from = potentials[way.From], to = potentials[way.To];
            var cost = prices is null ? way.OwnCost : way.Cost + prices[way.From];
            if (!TryAddTerm(ref total, cost, from, to, Gains(network, cost, from, to) ? way.Capacity : way.Lower))
                return false;
        }

        return true;
    }

    private static bool Gains(FlowNetwork network, Int128 cost, Int128 from, Int128 to)
    {
        int reducedCostSign = from == (long)from && to == (long)to
            ? (cost + from).CompareTo(to)
            : ((BigInteger)cost + from).CompareTo(to);
        return network.Sense * reducedCostSign < 0;
    }

    // Term by term, because the reduced cost itself might not fit in 128 bits.
    private static bool TryAddTerm(ref ExactSum total, Int128 cost, Int128 from, Int128 to, Int128? limit)
    {
        if (limit is { } amount && amount != 0)
        {
            total.AddProduct(cost, amount);
            total.AddProduct(from, amount);
            total.AddProduct(to, -amount);
        }

        return limit is not null;
    }
}
