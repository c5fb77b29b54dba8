using Penstock.Classical.MinCost.Pieces;
using Penstock.Reductions;

namespace Penstock.Classical.MinCost.Residual;

/// <summary>
/// How a problem lies in a residual graph: where each node's slots start, and how wide the numbers must be.
/// </summary>
internal sealed class ResidualShape
{
    public ResidualShape(NormalForm problem, Bundles? bundles = null)
    {
        (Problem, Bundles) = (problem, bundles);
        var first = First = new int[problem.NodeCount + 1];
        ReadOnlySpan<int> tails = problem.Tails, heads = problem.Heads;
        for (int arc = 0; arc < tails.Length; arc++)
        {
            first[tails[arc] + 1]++;
            first[heads[arc] + 1]++;
        }

        MostDegree = first.Max();
        if (bundles is not null)
        {
            Array.Clear(first);
            for (int bundle = 0; bundle < bundles.Count; bundle++)
            {
                first[tails[bundles.LeadOf(bundle)] + 1]++;
                first[heads[bundles.LeadOf(bundle)] + 1]++;
            }
        }

        for (int node = 1; node < first.Length; node++)
            first[node] += first[node - 1];

        // Some optimum stays below this on every arc, so optimal potentials never ask for more. With no negative cost,
        // that is an optimum with no cycle.
        MostFlow = 1 + (problem.NegativeArcCount == 0 ? problem.TotalSupply : problem.BasicFlowBound);
    }

    public NormalForm Problem { get; }

    /// <summary>If there are any, each has the slots of one arc.</summary>
    public Bundles? Bundles { get; }

    public int[] First { get; }

    /// <summary>The most arcs at a node, bundled or not.</summary>
    public int MostDegree { get; }

    /// <summary>The capacity that stands in for any greater one.</summary>
    public Int128 MostFlow { get; }

    public Int128 LargestCapacity =>
        Problem.HasUnlimitedArcs ? MostFlow : Int128.Min(MostFlow, Problem.LargestCapacity);

    /// <summary>No node ever has a greater excess or deficit. Below 2^127.</summary>
    public Int128 MostExcess => Problem.TotalSupply + (Math.Max(1, MostDegree) * LargestCapacity);
}
