using System.Numerics;
using Penstock.Model;

namespace Penstock.Classical.Transport.Simplex;

/// <summary>
/// The transportation simplex on a short list of pairs. Its caller searches all pairs for negative reduced costs, and
/// lists some. The basis does not depend on the list, so pairs come and go freely.
/// </summary>
internal sealed class ListSimplex<T>(TransportBasis<T> basis, PairList<T> pairs, SolveMonitor monitor)
    where T : struct, IBinaryInteger<T>
{
    private const int SampleLength = 63;

    /// <summary>Takes the best pair of one block after another, until none is left or the budget is used up.</summary>
    /// <param name="at">The place in the list to start from.</param>
    /// <param name="budget">How many pairs to price.</param>
    /// <param name="blockLength">How many of them compete for a pivot.</param>
    /// <returns>The place that it has come to.</returns>
    public int Pivot(int at, long budget, int blockLength)
    {
        var (sources, sinks, costs, count) = (pairs.Sources, pairs.Sinks, pairs.Costs, pairs.Count);
        for (int sincePivot = 0; sincePivot < count && budget > 0;)
        {
            int first = at < count ? at : 0, length = Math.Min(blockLength, count - first);
            at = first + length;
            budget -= length;
            sincePivot += length;
            int best = basis.Potentials.FindMostNegative(
                sinks.AsSpan(first, length), sources.AsSpan(first, length), costs.AsSpan(first, length), out var least);
            if (best < 0)
                continue;

            basis.Pivot(sources[first + best], sinks[first + best], least);
            sincePivot = 0;
            if ((++monitor.Statistics.Pivots & 0xff) == 0)
                monitor.ThrowIfStopped();
        }

        return at;
    }

    /// <summary>Cuts the list to about a length. The pairs of greatest reduced cost go, and then the oldest.</summary>
    public void Shorten(long wanted)
    {
        int count = pairs.Count;
        if (count <= wanted)
            return;

        var sample = new T[SampleLength];
        for (int at = 0; at < SampleLength; at++)
            sample[at] = ReducedCost((int)((long)at * count / SampleLength));
        Array.Sort(sample);
        var limit = T.Max(T.Zero, sample[(int)(SampleLength * wanted / count)]);

        var (sources, sinks, costs) = (pairs.Sources, pairs.Sinks, pairs.Costs);
        var potentials = basis.Potentials;
        int kept = 0;
        for (int at = 0; at < count; at++)
        {
            var (source, sink, cost) = (sources[at], sinks[at], costs[at]);
            (sources[kept], sinks[kept], costs[kept]) = (source, sink, cost);
            kept += cost - potentials[source] + potentials[sink] <= limit ? 1 : 0;
        }

        pairs.Keep((int)Math.Max(0, kept - (2 * wanted)), kept);
    }

    private T ReducedCost(int at) =>
        pairs.Costs[at] - basis.Potentials[pairs.Sources[at]] + basis.Potentials[pairs.Sinks[at]];
}
