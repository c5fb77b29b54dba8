using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Classical.MinCost;

/// <summary>
/// Picks the first engine for a problem, from what its amounts say about the work that each would do. It reads the
/// supplies, the negative arcs and a sample of the capacities.
/// </summary>
internal static class EngineChoice
{
    private const int Samples = 255;

    // Below this, any engine takes about a millisecond, and the simplex has the least to set up.
    private const int FewestArcs = 2000;

    /// <summary>The likeliest to be fastest. The <see cref="Relay"/> recovers if it is not.</summary>
    public static Engine For(NormalForm problem)
    {
        if (problem.ArcCount < FewestArcs)
            return Engine.Simplex;

        var (terminals, total, least, largest, transitArcs) = SurveyAmounts(problem);
        double capacity = UsualCapacity(problem), most = Math.Abs(Doubles.From(problem.Supplies[largest]));

        // One node that must fill very many arcs, or very many arcs that pay to be full: each would take a pivot. Those
        // pivots are few for each node, though, where most nodes have amounts, and cheap where the arcs are its own.
        bool hasUnitAmounts = total <= 2 * least * terminals;
        bool isMostlyTransit = 4L * terminals < problem.NodeCount;
        bool fillsManyArcs = most > 48 * capacity && (isMostlyTransit || hasUnitAmounts)
            && most > capacity * (problem.Tails.Count(largest) + problem.Heads.Count(largest));
        if (fillsManyArcs || transitArcs > 3L * problem.NodeCount)
            return Engine.CostScaling;

        // A search serves every terminal once, so few are needed if all flow takes few paths, or if each terminal has
        // one unit and no single node is their other end.
        bool needsFewSearches = (hasUnitAmounts && 4 * most < total) || terminals + (total / 2 / capacity) < 64;
        return needsFewSearches && problem.ArcCount < 32L * problem.NodeCount ? Engine.PrimalDual : Engine.Simplex;
    }

    /// <summary>
    /// The nonzero excesses and deficits once the negative arcs are full, the node with the largest supply or demand,
    /// and the count of negative arcs that join two nodes with no supply.
    /// </summary>
    private static (int Count, double Total, double Least, int Largest, int TransitArcs) SurveyAmounts(
        NormalForm problem)
    {
        var amounts = new double[problem.NodeCount];
        int largest = 0;
        for (int node = 0; node < amounts.Length; node++)
        {
            amounts[node] = Doubles.From(problem.Supplies[node]);
            if (Math.Abs(amounts[node]) > Math.Abs(amounts[largest]))
                largest = node;
        }

        int transitArcs = 0;
        var costs = problem.NarrowCosts;
        for (int arc = 0; problem.NegativeArcCount > 0 && arc < costs.Length; arc++)
        {
            if (costs[arc] >= 0 || problem.IsUnlimited(arc))
                continue;
            int tail = problem.Tails[arc], head = problem.Heads[arc];
            double capacity = problem.CapacityUpTo(arc, long.MaxValue);
            amounts[tail] -= capacity;
            amounts[head] += capacity;
            transitArcs += problem.Supplies[tail] == 0 && problem.Supplies[head] == 0 ? 1 : 0;
        }

        var (count, total, least) = (0, 0.0, double.MaxValue);
        foreach (double amount in amounts)
        {
            if (amount != 0)
            {
                count++;
                total += Math.Abs(amount);
                least = Math.Min(least, Math.Abs(amount));
            }
        }

        return (count, total, least, largest, transitArcs);
    }

    /// <summary>
    /// The lower tercile of a sample, spread by the golden ratio so that no period in the file can bias it. The median
    /// would be a toss-up in the many networks that have a narrow arc for each wide one.
    /// </summary>
    private static double UsualCapacity(NormalForm problem)
    {
        var sample = new long[Samples];
        for (int i = 0; i < Samples; i++)
        {
            sample[i] =
                Math.Max(1, problem.CapacityUpTo((int)(i * 0.6180339887 % 1 * problem.ArcCount), long.MaxValue));
        }

        Array.Sort(sample);
        return sample[Samples / 3];
    }
}
