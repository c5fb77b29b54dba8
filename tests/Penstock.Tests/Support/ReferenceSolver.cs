using System.Numerics;

namespace Penstock.Tests.Support;

/// <summary>
/// Successive shortest paths by Bellman–Ford, in unbounded integers. Slow, short, and unlike any engine.
/// </summary>
internal static class ReferenceSolver
{
    private static readonly BigInteger Endless = BigInteger.One << 200;

    public static (string Status, BigInteger? Cost) Solve(FlowNetwork network)
    {
        var excess = Enumerable.Range(0, network.NodeCount).Select(node => (BigInteger)network.Supply(node)).ToArray();
        var arcs = Enumerable.Range(0, network.ArcCount).Select(arc => new Arc(network, arc)).ToArray();
        foreach (var arc in arcs)
        {
            excess[arc.Tail] -= arc.Flow;
            excess[arc.Head] += arc.Flow;
        }

        while (excess.Any(left => !left.IsZero))
        {
            if (!Augment(arcs, excess))
                return ("infeasible", null);
        }

        // Only a negative cycle of unlimited arcs can earn on the scale of the stand-in for no limit.
        var cost = arcs.Aggregate(BigInteger.Zero, (sum, arc) => sum + (arc.Cost * arc.Flow));
        return cost < -Endless / 2 ? ("unbounded", null) : ("optimal", cost);
    }

    private static bool Augment(Arc[] arcs, BigInteger[] excess)
    {
        var distance = Array.ConvertAll(excess, left => left > 0 ? BigInteger.Zero : (BigInteger?)null);
        var reachedBy = new (Arc Arc, int Sign)?[excess.Length];
        for (bool changed = true; changed;)
        {
            changed = false;
            foreach (var (arc, sign) in arcs.SelectMany(arc => ((Arc, int)[])[(arc, 1), (arc, -1)]))
            {
                var (from, to) = sign > 0 ? (arc.Tail, arc.Head) : (arc.Head, arc.Tail);
                if (arc.Room(sign) > 0 && distance[from] + (sign * arc.Cost) is { } via && !(distance[to] <= via))
                    (distance[to], reachedBy[to], changed) = (via, (arc, sign), true);
            }
        }

        int end = Enumerable.Range(0, excess.Length)
            .FirstOrDefault(node => excess[node] < 0 && distance[node] is not null, -1);
        if (end < 0)
            return false;

        List<(Arc Arc, int Sign)> path = [];
        int start = end;
        for (; reachedBy[start] is var (arc, sign); start = sign > 0 ? arc.Tail : arc.Head)
            path.Add((arc, sign));

        var amount = path.Select(step => step.Arc.Room(step.Sign)).Append(excess[start]).Append(-excess[end]).Min();
        path.ForEach(step => step.Arc.Flow += step.Sign * amount);
        excess[start] -= amount;
        excess[end] += amount;
        return true;
    }

    private sealed class Arc
    {
        private readonly BigInteger lower;
        private readonly BigInteger upper;

        public Arc(FlowNetwork network, int arc)
        {
            (Tail, Head, Cost, lower) = (network.Tail(arc), network.Head(arc), network.Cost(arc), network.Lower(arc));
            upper = network.Capacity(arc) == FlowNetwork.Unlimited ? Endless : network.Capacity(arc);
            Flow = Cost < 0 ? upper : lower;
        }

        public int Tail { get; }

        public int Head { get; }

        public BigInteger Cost { get; }

        public BigInteger Flow { get; set; }

        public BigInteger Room(int sign) => sign > 0 ? upper - Flow : Flow - lower;
    }
}
