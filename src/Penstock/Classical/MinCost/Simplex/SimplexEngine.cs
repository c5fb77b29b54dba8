using System.Numerics;
using Penstock.Classical.MinCost.Pieces;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Classical.MinCost.Simplex;

/// <summary>Runs the network simplex in the narrowest integers that give a proven answer.</summary>
internal sealed class SimplexEngine(
    NormalForm problem, SolveMonitor monitor, SimplexLimits limits, Hint? hint = null, Bundles? bundles = null)
{
    private const int NarrowArtificialCost = 1 << 29;
    private const int LongestUsualPath = 1 << 13;

    private readonly WarmBasis? warm = hint is null ? null : new WarmBasis(problem, hint, monitor, bundles);

    /// <summary>
    /// A limited arc carries at most its capacity. A pivot that added to two artificial arcs would raise the cost, so
    /// together they never carry more than at the start. From a cold start, that is the supply.
    /// </summary>
    private Int128 FlowBound => problem.HasUnlimitedArcs
        ? problem.BasicFlowBound + (warm?.LooseFlow ?? 0)
        : Int128.Max(warm?.ArtificialFlow ?? 0, Int128.Max(problem.TotalSupply, problem.LargestCapacity));

    private Int128 ArtificialCost => problem.PathCostBound + 1;

    /// <summary>Where it stood if it gave up, for another engine to go on from.</summary>
    public Hint? Progress { get; private set; }

    public static int BitsFor(Int128 bound) => bound <= int.MaxValue ? 32 : bound <= long.MaxValue ? 64 : 128;

    /// <summary>
    /// Null if it gave up. Half the range is kept for telling unlimited room from finite.
    /// </summary>
    public Outcome? Solve() => BitsFor((2 * FlowBound) + 2) switch
    {
        32 => Solve<int>(),
        64 => Solve<long>(),
        _ => Solve<Int128>(),
    };

    /// <summary>
    /// A reduced cost is the cost of a simple cycle: a path of real arcs and at most one priced artificial arc.
    /// Potentials may wrap round, since only their differences are used.
    /// </summary>
    private Outcome? Solve<TFlow>()
        where TFlow : unmanaged, IBinaryInteger<TFlow>, IMinMaxValue<TFlow> => BitsFor(2 * ArtificialCost) switch
        {
            32 => Solve<TFlow, int>(ArtificialCost, limits),
            64 when TryNarrowCosts<TFlow>(out var outcome) => outcome,
            64 => Solve<TFlow, long>(ArtificialCost, limits),
            _ => Solve<TFlow, Int128>(ArtificialCost, limits),
        };

    /// <summary>
    /// In a large network the bound is for a path through every node, and real paths are far shorter. So 32 bits, which
    /// are a third faster, are tried first. That is a guess, and its outcome counts only if exact arithmetic proves it.
    /// </summary>
    private bool TryNarrowCosts<TFlow>(out Outcome? outcome)
        where TFlow : unmanaged, IBinaryInteger<TFlow>, IMinMaxValue<TFlow>
    {
        outcome = null;
        if (problem.LargestCost > NarrowArtificialCost / LongestUsualPath)
            return false;

        long mostPivots = Math.Min(limits.MostPivots, SimplexLimits.UsualMostPivots(problem));
        outcome = Solve<TFlow, int>(NarrowArtificialCost, limits with { MostPivots = mostPivots });
        bool stands = outcome switch
        {
            Outcome.Optimal(var flows, var potentials) => problem.DualBound(potentials) == problem.CostOf(flows),
            Outcome.Cut(var nodes) => problem.ShortfallOf(nodes) > 0,
            null => monitor.Statistics.Pivots <= mostPivots || mostPivots == limits.MostPivots,
            _ => outcome is Outcome.Interrupted,
        };

        // Pivots under wrong costs do not count against the exact run.
        if (!stands)
            monitor.Statistics.Pivots = 0;
        return stands;
    }

    private Outcome? Solve<TFlow, TCost>(Int128 artificialCost, SimplexLimits runLimits)
        where TFlow : unmanaged, IBinaryInteger<TFlow>, IMinMaxValue<TFlow>
        where TCost : unmanaged, IBinaryInteger<TCost>, IMinMaxValue<TCost>
    {
        var simplex = new NetworkSimplex<TFlow, TCost>(
            problem, bundles, TCost.CreateChecked(artificialCost), monitor, runLimits, warm);
        var outcome = simplex.Solve();
        Progress = outcome is null ? simplex.Progress() : null;
        return outcome;
    }
}
