using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Reductions.Curves;

/// <summary>The proofs that a curved problem has no optimum, in which its curves play no part.</summary>
internal static class LinearPart
{
    /// <summary>A negative cycle of unlimited arcs with no curve, or null.</summary>
    public static int[]? FindNegativeCycle(RealForm form, SolveMonitor monitor)
    {
        List<int> open = [];
        for (int arc = 0; arc < form.ArcCount; arc++)
        {
            if (double.IsInfinity(form.Uppers[arc]) && form.Curves[arc].IsNone)
                open.Add(arc);
        }

        if (!open.Exists(arc => form.Costs[arc] < 0))
            return null;
        var alone = new FlowNetwork();
        alone.AddEmptyNodes(form.NodeCount);
        foreach (int arc in open)
            alone.AddExact(form.Tails[arc], form.Heads[arc], form.Problem.Network.ExactCost(arc), null, lower: 0);
        var cycle = UnlimitedArcs.RelaxOrFindCycle(
            new NormalForm(alone), new IntegerVector(form.NodeCount), monitor.ThrowIfStopped);
        return cycle is null ? null : Array.ConvertAll(cycle, arc => open[arc]);
    }

    /// <summary>Solves the problem with no costs, for any flow or a cut.</summary>
    public static Outcome FindFlow(RealForm form, Func<NormalForm, Outcome> solveLinear)
    {
        var free = form.Problem.Network.Copy();
        for (int arc = 0; arc < free.ArcCount; arc++)
            free.SetExact(arc, cost: 0, free.ExactCapacity(arc), free.ExactLower(arc));
        var outcome = solveLinear(new NormalForm(free));
        return outcome is Outcome.Interrupted stop ? stop with { LowerBound = null, UpperBound = null } : outcome;
    }
}
