using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Classical.Transport.Floating;

/// <summary>Finds out from a greatest flow why the masses of a matrix cannot be met.</summary>
internal static class Bottlenecks
{
    /// <summary>
    /// The row and the column whose unmet masses are greatest beside all that the plan connects them with, unless
    /// rounding explains them. Forbidden pairs often split a matrix into groups whose totals were meant to be equal.
    /// </summary>
    public static int[] UnmetNodes<T>(in MatrixTransport<T> problem, Draft draft)
        where T : unmanaged, INumber<T>
    {
        double[] leftovers = draft.Leftovers;
        if (!leftovers.AsSpan().ContainsAnyExcept(0))
            return [];

        var groups = new DisjointSets(leftovers.Length);
        foreach (var (from, to, _) in draft.Plan)
            groups.Join(from, problem.RowCount + to);
        var weights = new double[leftovers.Length];
        for (int node = 0; node < leftovers.Length; node++)
            weights[groups.LeaderOf(node)] += problem.Masses[node] / 2;

        double rounding = problem.AreCounts ? 0 : MatrixTransport<T>.Rounding;
        (int Node, double Share)[] worst = [(-1, rounding), (-1, rounding)];
        for (int node = 0; node < leftovers.Length; node++)
        {
            double share = leftovers[node] / weights[groups.LeaderOf(node)];
            ref var ofSide = ref worst[node < problem.RowCount ? 0 : 1];
            if (share > ofSide.Share && !problem.IsLimit(node))
                ofSide = (node, share);
        }

        return [.. worst.Select(side => side.Node).Where(node => node >= 0)];
    }

    /// <summary>The shorter of the explanations that one or two unmet nodes give.</summary>
    public static (int[] Rows, int[] Columns) Explain<T>(
        int[] unmet, in MatrixTransport<T> problem, Shipment[] plan, SolveMonitor monitor)
        where T : unmanaged, INumber<T>
    {
        var first = Around(unmet[0], problem, plan, monitor);
        var last = unmet.Length == 1 ? first : Around(unmet[1], problem, plan, monitor);
        return first.Rows.Length + first.Columns.Length <= last.Rows.Length + last.Columns.Length ? first : last;
    }

    /// <summary>
    /// The node, every partner that it may use, every node that takes up one of those, and so on. The partners are all
    /// used up by the others, which still lack something.
    /// </summary>
    private static (int[] Rows, int[] Columns) Around<T>(
        int node, in MatrixTransport<T> problem, Shipment[] plan, SolveMonitor monitor)
        where T : unmanaged, INumber<T>
    {
        bool rowsCompete = node < problem.RowCount;
        var rivalsAt = plan.ToLookup(
            move => rowsCompete ? move.To : move.From, move => rowsCompete ? move.From : move.To);
        List<int> rivals = [rowsCompete ? node : node - problem.RowCount], partners = [];
        HashSet<int> known = [.. rivals];
        var isPartner = new bool[rowsCompete ? problem.ColumnCount : problem.RowCount];
        for (int next = 0; next < rivals.Count; next++)
        {
            monitor.Poll(next << 4);
            for (int partner = 0; partner < isPartner.Length; partner++)
            {
                var (row, column) = rowsCompete ? (rivals[next], partner) : (partner, rivals[next]);
                if (isPartner[partner] || T.IsInfinity(problem.Costs[row, column]))
                    continue;
                isPartner[partner] = true;
                partners.Add(partner);
                rivals.AddRange(rivalsAt[partner].Where(known.Add));
            }
        }

        rivals.Sort();
        partners.Sort();
        return rowsCompete ? ([.. rivals], [.. partners]) : ([.. partners], [.. rivals]);
    }
}
