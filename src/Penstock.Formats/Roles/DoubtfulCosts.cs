using Penstock.Formats.Problems;

namespace Penstock.Formats.Roles;

/// <summary>Warns of costs in a table that may mean something else than a price for each unit.</summary>
internal static class DoubtfulCosts
{
    // Past this size only the arc just before is compared, which takes no memory.
    private const int MostArcsMatched = 100_000;

    public static void Report(Problem problem, Reading reading)
    {
        if (problem.IsPlainMaxFlow)
            return;
        ReportMinusOnes(problem, reading);
        if (problem.Matrix is null && !problem.HasCurves)
            ReportDiscounts(problem, reading);
    }

    private static void ReportMinusOnes(Problem problem, Reading reading)
    {
        var costs = problem.Network.Costs;
        int first = costs.IndexOfAnyInRange(long.MinValue, -1);
        if (first < 0 || reading.Options.Forbidden is not null || problem.Notation.Cost(costs[first]) != -1)
            return;
        int count = costs.Count(costs[first]);
        bool hasOthers = costs.ContainsAnyInRange(long.MinValue, costs[first] - 1)
            || (costs[first] < -1 && costs.ContainsAnyInRange(costs[first] + 1, -1));
        if (count > 1 && !hasOthers)
        {
            reading.Warn($"{reading.File}: the only negative cost is -1, and {count:N0} arcs have it"
                + reading.Aside(new Hint("If it means no arc", reading.Options with { Forbidden = -1 })));
        }
    }

    /// <summary>Tiers of a price come in order, or have lower bounds that show it.</summary>
    private static void ReportDiscounts(Problem problem, Reading reading)
    {
        var network = problem.Network;
        bool Undercuts(int tier, int below) => network.Sense * (network.ExactCost(tier) - network.ExactCost(below)) < 0
            && network.ExactCapacity(below) > 0 && network.ExactCapacity(tier) != 0;
        Dictionary<(int, int), int>? latest = network.ArcCount <= MostArcsMatched ? [] : null;
        ReadOnlySpan<int> tails = network.Tails, heads = network.Heads;
        for (int arc = 0; arc < tails.Length; arc++)
        {
            if (latest is null && arc > 0 && heads[arc] != heads[arc - 1])
                continue;
            var ends = (tails[arc], heads[arc]);
            int earlier = latest?.GetValueOrDefault(ends, -1) ?? arc - 1;
            latest?[ends] = arc;
            if (earlier < 0 || (tails[earlier], heads[earlier]) != ends)
                continue;
            bool isDescending = network.ExactLower(earlier) > network.ExactLower(arc);
            if (!(isDescending ? Undercuts(earlier, arc) : Undercuts(arc, earlier)))
                continue;
            reading.Warn($"{reading.File}: the parallel arcs from '{problem.Notation.Label(ends.Item1)}' to "
                + $"'{problem.Notation.Label(ends.Item2)}' get better as they go on. If that is a volume discount, it "
                + "is not solved as one: each is an arc of its own, and the best fills first. A discount needs an "
                + "integer program");
            return;
        }
    }
}
