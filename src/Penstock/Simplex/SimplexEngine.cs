using System.Numerics;
using Penstock.Model;

namespace Penstock.Simplex;

/// <summary>Runs the network simplex in the narrowest integers that provably cannot overflow.</summary>
internal sealed class SimplexEngine(NormalForm problem, SolveMonitor monitor, long mostPivots, Hint? hint = null)
{
    /// <summary>
    /// A limited arc carries at most its capacity. A pivot that added to two artificial arcs would raise the cost, so
    /// together they never carry more than at the start. From a cold start, that is the supply.
    /// </summary>
    private Int128 FlowBound => problem.HasUnlimitedArcs || hint is not null
        ? problem.BasicFlowBound
        : Int128.Max(problem.TotalSupply, problem.LargestCapacity);

    private Int128 ArtificialCost => problem.PathCostBound + 1;

    public static int BitsFor(Int128 bound) => bound <= int.MaxValue ? 32 : bound <= long.MaxValue ? 64 : 128;

    /// <summary>
    /// Null if it needs too many pivots. Half the range is kept for telling unlimited room from finite.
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
            32 => Solve<TFlow, int>(),
            64 => Solve<TFlow, long>(),
            _ => Solve<TFlow, Int128>(),
        };

    private Outcome? Solve<TFlow, TCost>()
        where TFlow : unmanaged, IBinaryInteger<TFlow>, IMinMaxValue<TFlow>
        where TCost : unmanaged, IBinaryInteger<TCost>, IMinMaxValue<TCost>
    {
        var warm = hint is null ? null : new WarmBasis(problem, hint, monitor);
        return new NetworkSimplex<TFlow, TCost>(problem, TCost.CreateChecked(ArtificialCost), monitor, mostPivots, warm)
            .Solve();
    }
}
