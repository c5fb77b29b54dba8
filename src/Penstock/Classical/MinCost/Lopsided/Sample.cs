using Penstock.Reductions;

namespace Penstock.Classical.MinCost.Lopsided;

/// <summary>
/// Some of the leaves, with their amounts scaled up to stand for all. Its supplies and its demands each add up to the
/// true totals, unless it happens to have none of one kind. The arcs between hubs are always in, as they are.
/// </summary>
internal sealed class Sample
{
    private readonly NormalForm problem;
    private readonly int ownLeaves;
    private readonly long capacityFactor;
    private readonly long mostFlow;

    public Sample(NormalForm problem, Sides sides, int[] leaves)
    {
        this.problem = problem;
        ownLeaves = sides.Leaves.Length;
        mostFlow = MostFlow(problem);
        Leaves = [.. leaves, .. Enumerable.Range(ownLeaves, sides.LeafCount - ownLeaves)];
        Supplies = Array.ConvertAll(Leaves, leaf => leaf < ownLeaves ? (long)problem.Supplies[sides.Leaves[leaf]] : 0);

        long supply = 0, demand = 0;
        foreach (int node in sides.Leaves)
        {
            long amount = (long)problem.Supplies[node];
            supply += Math.Max(0, amount);
            demand += Math.Max(0, -amount);
        }

        long leavesForOne = (ownLeaves + leaves.Length - 1) / Math.Max(1, leaves.Length);
        capacityFactor = Math.Max(leavesForOne, Math.Max(ScaleTo(supply, sign: 1), ScaleTo(demand, sign: -1)));
    }

    public int[] Leaves { get; }

    public long[] Supplies { get; }

    /// <summary>This stands in for any greater capacity, so that all flows together fit in 64 bits.</summary>
    public static long MostFlow(NormalForm problem) => (1L << 60) / (problem.ArcCount + 1);

    public long CapacityOf(int leaf, int arc)
    {
        long capacity = problem.CapacityUpTo(arc, mostFlow);
        return leaf < ownLeaves && capacityFactor > 1
            ? (long)Math.Min(mostFlow, (double)capacity * capacityFactor)
            : capacity;
    }

    /// <summary>Scales the amounts of one sign, carrying each remainder on. Returns the factor, rounded up.</summary>
    private long ScaleTo(long total, int sign)
    {
        long sampled = Supplies.Sum(amount => Math.Max(0, sign * amount));
        if (sampled == 0 || sampled == total)
            return 1;

        Int128 remainder = 0;
        foreach (ref long amount in Supplies.AsSpan())
        {
            if (sign * amount <= 0)
                continue;
            (var scaled, remainder) = Int128.DivRem(remainder + ((Int128)(sign * amount) * total), sampled);
            amount = sign * (long)scaled;
        }

        return (total + sampled - 1) / sampled;
    }
}
