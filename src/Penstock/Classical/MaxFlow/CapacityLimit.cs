using Penstock.Classical.MaxFlow.Folded;

// Capacities are lowered to a limit, so that rooms and excesses fit in as few bits as possible.
//
// That changes no cut of less than the limit, and makes no other cut that small. So the answer is true if its value is
// below the limit, or if no capacity was lowered. A room is at most two capacities. An excess is at most the capacities
// at its node, each way. While capacities stay as they are, it is also at most what leaves the source.

namespace Penstock.Classical.MaxFlow;

/// <param name="Bits">32, 64 or 128.</param>
/// <param name="Value">The greatest capacity that is safe with so many bits.</param>
internal readonly record struct CapacityLimit(int Bits, Int128 Value)
{
    /// <summary>The first limit of at least so many bits that is sure or likely to give the true answer.</summary>
    public static CapacityLimit For(ArcSurvey survey, int leastBits, bool mayChange)
    {
        long terminalArcs = Math.Max(2, survey.MostTerminalArcs);
        for (int bits = leastBits; ; bits *= 2)
        {
            var greatest = Int128.MaxValue >> (128 - bits);
            var limit = greatest / terminalArcs;
            if (mayChange || !(survey.SourceTotal < limit))
                limit = greatest / ((2L * survey.LargestDegree) + terminalArcs);

            // No search rules out unlimited paths before such a solve, so a limit at every node must fit in the value.
            if (mayChange)
                limit = Int128.Min(limit, Int128.MaxValue / survey.Network.NodeCount);

            // Where unlimited arcs are the seeds, nothing bounds the value, but it is rarely large.
            bool fits = survey.CapacityBound < limit && (!survey.HasUnlimitedArcs || survey.ValueBound is null);
            if (bits == 128 || fits || survey.ValueBound < limit)
                return new CapacityLimit(bits, limit);
        }
    }

    public bool Lowers(ArcSurvey survey) => survey.HasUnlimitedArcs || survey.CapacityBound > Value;
}
