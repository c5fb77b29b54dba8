using System.Runtime.CompilerServices;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Classical.MaxFlow.Folded;

/// <summary>
/// Pairs opposite arcs that are not in a row, as in a file that lists each node's arcs together. An arc that is left
/// single costs only memory and time.
/// </summary>
internal static class DistantTwins
{
    public const int Single = -1;

    private const int SampledOneIn = 251;
    private const int LongestSearch = 32;

    /// <summary>Picks the same few pairs of nodes whichever way the arc runs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsSampled(int tail, int head) => (uint)(tail + head) * 0x9E3779B1 < uint.MaxValue / SampledOneIn;

    /// <summary>Whether a sample of the single arcs suggests that a quarter of all arcs have a distant twin.</summary>
    public static bool AreCommon(FlowNetwork network, int[] sample)
    {
        int needed = Math.Max(1, network.ArcCount / (8 * SampledOneIn));
        bool Rises(int arc) => network.Tail(arc) < network.Head(arc);
        if (sample.Length - sample.Count(Rises) < needed)
            return false;
        HashSet<long> rising = [.. sample.Where(Rises).Select(arc => Key(network.Tail(arc), network.Head(arc)))];
        return sample.Count(arc => rising.Contains(Key(network.Head(arc), network.Tail(arc)))) >= needed;
    }

    /// <summary>Finds the twins, and takes the slots that they save off the survey's degrees.</summary>
    /// <returns>
    /// For the first of two twins, the complement of the second's number, which is below <see cref="Single"/>. For the
    /// second, 0.
    /// </returns>
    public static int[] Find(ArcSurvey survey, SolveMonitor monitor)
    {
        ReadOnlySpan<int> tails = survey.Network.Tails, heads = survey.Network.Heads;
        var twins = GC.AllocateUninitializedArray<int>(tails.Length);

        // The arcs that wait for a twin are chained from their lower end, through their own entries.
        var firstWaiting = Arrays.Filled(survey.Network.NodeCount, Single);
        for (int arc = 0, turn = 0; arc < tails.Length; arc++)
        {
            monitor.Poll(turn++);
            int tail = tails[arc], head = heads[arc];
            if (!ArcSurvey.IsInner(tail, head, survey.Source, survey.Sink))
                continue;
            if (ArcSurvey.IsTwinNext(tails, heads, arc))
            {
                twins[arc] = ~(arc + 1);
                twins[++arc] = 0;
                continue;
            }

            ref int first = ref firstWaiting[Math.Min(tail, head)];
            ref int link = ref first;
            for (int step = 0; step < LongestSearch && link != Single && !IsOpposite(tails, heads, link, arc); step++)
                link = ref twins[link];
            if (link == Single || !IsOpposite(tails, heads, link, arc))
            {
                twins[arc] = first;
                first = arc;
                continue;
            }

            int earlier = link;
            link = twins[earlier];
            twins[earlier] = ~arc;
            twins[arc] = 0;
            survey.Degrees[tail]--;
            survey.Degrees[head]--;
        }

        foreach (int first in firstWaiting)
        {
            for (int arc = first, next; arc != Single; arc = next)
            {
                next = twins[arc];
                twins[arc] = Single;
            }
        }

        return twins;
    }

    private static long Key(int tail, int head) => ((long)tail * FlowNetwork.MaxNodes) + head;

    private static bool IsOpposite(ReadOnlySpan<int> tails, ReadOnlySpan<int> heads, int one, int other) =>
        tails[one] == heads[other] && heads[one] == tails[other];
}
