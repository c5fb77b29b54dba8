using Penstock.Classical.MinCost.Pieces;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Classical.MinCost;

/// <summary>
/// Guesses the fastest engine for a problem, from what its amounts say about the work that each would do. It reads the
/// supplies, the negative arcs and a sample of the capacities. The portfolio bounds the harm of a wrong guess.
/// </summary>
internal static class EngineChoice
{
    private const int Samples = 255;

    // Below this, any engine takes about a millisecond, and the simplex has the least to set up.
    private const int FewestArcs = 2000;

    // Each arc that must be filled takes the simplex a pivot, and the pivots round one source and sink are long.
    private const int ArcsFilledToPreferScaling = 48;
    private const int MostMainSources = 8;
    private const int NegativeArcsANodeToPreferScaling = 3;

    // A search of primal-dual reads every arc, and serves each terminal at most once.
    private const int MostPathsForSearches = 64;
    private const int MostArcsANodeForSearches = 10;

    // A round of scaling reads every arc. The simplex prices a shortlist, and its work grows about as nodes^1.5.
    private const double DenseArcsANode = 32;
    private const double DenseShareOfRoot = 0.5;

    public static bool IsSmall(NormalForm problem) => problem.ArcCount < FewestArcs;

    public static Engine For(NormalForm problem)
    {
        if (IsSmall(problem))
            return Engine.Simplex;

        var (amounts, transitArcs) = AmountsOnceNegativeArcsAreFull(problem);
        double capacity = UsualCapacity(problem);
        Side sending = Side.Of(problem, amounts, sign: 1), taking = Side.Of(problem, amounts, sign: -1);
        if (transitArcs > (long)NegativeArcsANodeToPreferScaling * problem.NodeCount
            || FillsManyArcs(problem, sending.Largest, taking.Largest, capacity))
        {
            return Engine.CostScaling;
        }

        double unit = Math.Min(sending.Least, taking.Least);
        bool needsFewSearches = (sending.IsMostly(unit) && taking.IsMostly(unit))
            || sending.Count + taking.Count + (sending.Total / capacity) < MostPathsForSearches;
        return needsFewSearches && problem.ArcCount < (long)MostArcsANodeForSearches * problem.NodeCount
            ? Engine.PrimalDual
            : Engine.Simplex;
    }

    /// <summary>The engine that takes the first turn. A round of scaling usually shortens the simplex's way.</summary>
    public static Engine Leader(Engine guess, NormalForm problem, Bundles? bundles)
    {
        double arcsANode = (double)Bundles.Edges(problem, bundles) / problem.NodeCount;
        bool isDense = arcsANode >= Math.Max(DenseArcsANode, DenseShareOfRoot * Math.Sqrt(problem.NodeCount));
        bool scalesFirst = guess == Engine.Simplex && !IsSmall(problem) && !isDense;
        return scalesFirst || bundles?.HasManyPieces == true ? Engine.CostScaling : guess;
    }

    /// <summary>Whether one source and one sink must fill very many arcs. Pivots on their own arcs are cheap.</summary>
    private static bool FillsManyArcs(NormalForm problem, int source, int sink, double capacity)
    {
        double arcs = Doubles.From(Int128.Min(problem.Supplies[source], -problem.Supplies[sink])) / capacity;
        return arcs > ArcsFilledToPreferScaling
            && arcs * capacity * MostMainSources > Doubles.From(problem.TotalSupply)
            && arcs > Math.Min(problem.Tails.Count(source), problem.Heads.Count(sink));
    }

    /// <summary>Also counts the negative arcs that join two nodes with no supply.</summary>
    private static (double[] Amounts, int TransitArcs) AmountsOnceNegativeArcsAreFull(NormalForm problem)
    {
        var amounts = new double[problem.NodeCount];
        for (int node = 0; node < amounts.Length; node++)
            amounts[node] = Doubles.From(problem.Supplies[node]);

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

        return (amounts, transitArcs);
    }

    /// <summary>
    /// The lower tercile of a sample. The median would be a toss-up in the many networks that have a narrow arc for
    /// each wide one.
    /// </summary>
    private static double UsualCapacity(NormalForm problem)
    {
        long[] sample =
            Array.ConvertAll(ArcSample.Of(problem.ArcCount, Samples), arc => problem.CapacityUpTo(arc, long.MaxValue));
        Array.Sort(sample);
        return Math.Max(1, sample[Samples / 3]);
    }

    /// <summary>The nodes with an excess, or with a deficit. The largest has the most supply, or demand.</summary>
    private readonly record struct Side(int Count, double Total, double Least, double Most, int Largest)
    {
        public static Side Of(NormalForm problem, double[] amounts, int sign)
        {
            var (count, total, least, most, largest) = (0, 0.0, double.MaxValue, 0.0, 0);
            var supplies = problem.Supplies;
            for (int node = 0; node < amounts.Length; node++)
            {
                if (sign > 0 ? supplies[node] > supplies[largest] : supplies[node] < supplies[largest])
                    largest = node;
                double amount = sign * amounts[node];
                if (amount <= 0)
                    continue;
                (count, total) = (count + 1, total + amount);
                (least, most) = (Math.Min(least, amount), Math.Max(most, amount));
            }

            return new Side(count, total, least, most, largest);
        }

        /// <summary>Whether many hold about a unit each, as in a matching. One may hold as much as the rest.</summary>
        public bool IsMostly(double unit) =>
            Count > MostMainSources && Total - Most <= 2 * unit * Count && Most <= 2 * unit * Count;
    }
}
