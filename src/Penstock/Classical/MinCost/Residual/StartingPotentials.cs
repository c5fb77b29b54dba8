using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Classical.MinCost.Residual;

/// <summary>
/// The residual engines begin by filling every arc of negative reduced cost. Where those arcs would take far more from
/// a node than can reach it, nearly all must be emptied again. Such a node gets a potential under which none is
/// negative.
/// </summary>
internal static class StartingPotentials
{
    private const double Overdrawn = 3;

    /// <summary>
    /// No unlimited arc's reduced cost turns negative, since a node that has one on its far side stays.
    /// </summary>
    public static void Spare(NormalForm problem, IntegerVector potentials, SolveMonitor monitor)
    {
        if (problem.NegativeArcCount <= problem.NodeCount || potentials.NextNonZero(0) < potentials.Count
            || problem.LargestCost > long.MaxValue >> 3)
        {
            return;
        }

        var shifts = new long[problem.NodeCount];
        if (Shift(problem, shifts, sign: 1, monitor) > problem.NodeCount)
            Shift(problem, shifts, sign: -1, monitor);
        for (int node = 0; node < shifts.Length; node++)
            potentials.Set(node, shifts[node]);
    }

    /// <summary>
    /// Raises tails, or with a negative sign lowers heads. Returns how many negative arcs that missed.
    /// </summary>
    private static int Shift(NormalForm problem, long[] shifts, int sign, SolveMonitor monitor)
    {
        ReadOnlySpan<int> tails = problem.Tails, heads = problem.Heads;
        var costs = problem.NarrowCosts;
        var nodes = new (double Taken, double Reaching, long LeastCost, int Count)[shifts.Length];
        for (int arc = 0; arc < costs.Length; arc++)
        {
            monitor.PollSeldom(arc);
            int tail = tails[arc], head = heads[arc];
            double capacity =
                problem.IsUnlimited(arc) ? double.PositiveInfinity : problem.CapacityUpTo(arc, long.MaxValue);
            nodes[sign > 0 ? head : tail].Reaching += capacity;
            if (costs[arc] + shifts[tail] - shifts[head] is < 0 and long reducedCost)
            {
                ref var node = ref nodes[sign > 0 ? tail : head];
                (node.Taken, node.LeastCost) = (node.Taken + capacity, Math.Min(node.LeastCost, reducedCost));
                node.Count++;
            }
        }

        int missed = 0;
        for (int node = 0; node < shifts.Length; node++)
        {
            if (nodes[node].Taken > Overdrawn * (nodes[node].Reaching + (sign * Doubles.From(problem.Supplies[node]))))
                shifts[node] -= sign * nodes[node].LeastCost;
            else
                missed += nodes[node].Count;
        }

        return missed;
    }
}
