using System.Globalization;
using System.Numerics;

namespace Penstock.Tests.Support;

/// <summary>
/// The optimum of a small transport in rational numbers, by successive shortest paths. Every number stands for its
/// double. A square root is cut off far below the least double.
/// </summary>
internal static class ExactTransport
{
    private const int Shift = 1100;

    /// <summary>The optimum lies within the bound of the cost, compared with nothing rounded.</summary>
    public static void AssertWithinBound(TransportAnswer answer, (BigInteger Numerator, BigInteger Denominator) optimum)
    {
        ExactNumber bound = answer.ErrorBound;
        int Order(ExactNumber value) =>
            (value.Digits * optimum.Denominator).CompareTo(optimum.Numerator * BigInteger.Pow(10, value.Places));
        double roughly = Math.Exp(BigInteger.Log(optimum.Numerator) - BigInteger.Log(optimum.Denominator));
        Assert.True(
            Order(answer.Cost - bound) <= 0 && Order(answer.Cost + bound) >= 0,
            string.Create(
                CultureInfo.InvariantCulture, $"{answer.Cost.ToDouble()} ± {answer.ErrorBound} is not {roughly}"));
    }

    /// <summary>With both totals scaled to 1, or else moving the smaller total.</summary>
    public static (BigInteger Numerator, BigInteger Denominator) Optimum(
        Distribution from, Distribution to, Metric metric, bool normalize)
    {
        BigInteger[] supplies = [.. from.Masses.Select(Whole)], demands = [.. to.Masses.Select(Whole)];
        var perMass = BigInteger.One << Shift;
        if (normalize)
        {
            BigInteger given = supplies.Aggregate(BigInteger.Add), taken = demands.Aggregate(BigInteger.Add);
            supplies = [.. supplies.Select(mass => mass * taken)];
            demands = [.. demands.Select(mass => mass * given)];
            perMass = given * taken;
        }

        var costs = new BigInteger[from.Count, to.Count];
        for (int pair = 0; pair < costs.Length; pair++)
        {
            var (source, sink) = Math.DivRem(pair, to.Count);
            costs[source, sink] = Distance(from.PlaceOf(source).ToArray(), to.PlaceOf(sink).ToArray(), metric);
        }

        return (Cheapest(supplies, demands, costs), perMass << (metric == Metric.Squared ? 2 * Shift : Shift));
    }

    private static BigInteger Whole(double value)
    {
        int exponent = value == 0 ? 0 : Math.ILogB(value) - 52;
        return new BigInteger(Math.ScaleB(value, -exponent)) << (exponent + Shift);
    }

    private static BigInteger Distance(double[] from, double[] to, Metric metric)
    {
        var offsets = from.Zip(to, (start, end) => BigInteger.Abs(Whole(end) - Whole(start)));
        var sum =
            offsets.Select(offset => metric == Metric.Manhattan ? offset : offset * offset).Aggregate(BigInteger.Add);
        if (metric != Metric.Euclidean || sum.IsZero)
            return sum;
        var root = BigInteger.One << (((int)sum.GetBitLength() + 1) / 2);
        while ((root + (sum / root)) / 2 is var next && next < root)
            root = next;
        return root;
    }

    private static BigInteger Cheapest(BigInteger[] supplies, BigInteger[] demands, BigInteger[,] costs)
    {
        var flows = new BigInteger[supplies.Length, demands.Length];
        BigInteger total = 0;
        while (supplies.Any(mass => mass > 0) && demands.Any(mass => mass > 0))
        {
            var (toSink, senders, receivers) = ShortestPaths(supplies, costs, flows);
            int last = Enumerable.Range(0, demands.Length).Where(sink => demands[sink] > 0).MinBy(sink => toSink[sink]);
            List<(int Source, int Sink)> path = [];
            for (int sink = last; sink >= 0; sink = receivers[senders[sink]])
                path.Add((senders[sink], sink));
            var amount = path.SkipLast(1).Select(step => flows[step.Source, receivers[step.Source]])
                .Append(demands[last]).Append(supplies[path[^1].Source]).Min();
            foreach (var (source, sink) in path)
            {
                flows[source, sink] += amount;
                if (receivers[source] >= 0)
                    flows[source, receivers[source]] -= amount;
            }

            supplies[path[^1].Source] -= amount;
            demands[last] -= amount;
            total += amount * toSink[last]!.Value;
        }

        return total;
    }

    /// <summary>By Bellman and Ford, from all sources with mass left, with the step before each point.</summary>
    private static (BigInteger?[] ToSink, int[] Senders, int[] Receivers) ShortestPaths(
        BigInteger[] supplies, BigInteger[,] costs, BigInteger[,] flows)
    {
        BigInteger?[] toSource = [.. supplies.Select(mass => mass > 0 ? BigInteger.Zero : (BigInteger?)null)];
        var toSink = new BigInteger?[costs.GetLength(1)];
        int[] senders = new int[toSink.Length], receivers = [.. supplies.Select(_ => -1)];
        for (bool hasChanged = true; hasChanged;)
        {
            hasChanged = false;
            for (int pair = 0; pair < costs.Length; pair++)
            {
                var (source, sink) = Math.DivRem(pair, toSink.Length);
                if (toSource[source] + costs[source, sink] is { } ahead && !(ahead >= toSink[sink]))
                    (toSink[sink], senders[sink], hasChanged) = (ahead, source, true);
                var back = flows[source, sink] > 0 ? toSink[sink] - costs[source, sink] : null;
                if (back is not null && !(back >= toSource[source]))
                    (toSource[source], receivers[source], hasChanged) = (back, sink, true);
            }
        }

        return (toSink, senders, receivers);
    }
}
