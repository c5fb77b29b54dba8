using System.Numerics;
using Penstock.Model;

namespace Penstock.Simplex;

/// <summary>Runs the network simplex in the narrowest integers that provably cannot overflow.</summary>
internal static class SimplexEngine
{
    /// <summary>Null if it needs more than so many pivots.</summary>
    public static Outcome? Solve(NormalForm problem, SolveMonitor monitor, long mostPivots)
    {
        // Half the range is kept for telling an unlimited residual from any finite one.
        return BitsFor(2 * FlowBound(problem) + 2) switch
        {
            32 => Solve<int>(problem, monitor, mostPivots),
            64 => Solve<long>(problem, monitor, mostPivots),
            _ => Solve<Int128>(problem, monitor, mostPivots),
        };
    }

    internal static int BitsFor(Int128 bound) => bound <= int.MaxValue ? 32 : bound <= long.MaxValue ? 64 : 128;

    /// <summary>
    /// A limited arc carries at most its capacity. A pivot that added to two artificial arcs would raise the cost, so
    /// together they never carry more than at the start.
    /// </summary>
    private static Int128 FlowBound(NormalForm problem) => problem.HasUnlimitedArcs
        ? problem.BasicFlowBound
        : Int128.Max(problem.TotalSupply, problem.LargestCapacity);

    /// <summary>
    /// A reduced cost is the cost of a simple cycle: a path of real arcs and at most one priced artificial arc.
    /// Potentials may wrap round, since only their differences are used.
    /// </summary>
    private static Outcome? Solve<TFlow>(NormalForm problem, SolveMonitor monitor, long mostPivots)
        where TFlow : unmanaged, IBinaryInteger<TFlow>, IMinMaxValue<TFlow>
    {
        var artificialCost = problem.PathCostBound + 1;
        return BitsFor(2 * artificialCost) switch
        {
            32 => Solve<TFlow, int>(problem, artificialCost, monitor, mostPivots),
            64 => Solve<TFlow, long>(problem, artificialCost, monitor, mostPivots),
            _ => Solve<TFlow, Int128>(problem, artificialCost, monitor, mostPivots),
        };
    }

    private static Outcome? Solve<TFlow, TCost>(NormalForm problem, Int128 artificialCost, SolveMonitor monitor, long mostPivots)
        where TFlow : unmanaged, IBinaryInteger<TFlow>, IMinMaxValue<TFlow>
        where TCost : unmanaged, IBinaryInteger<TCost>, IMinMaxValue<TCost> =>
        new NetworkSimplex<TFlow, TCost>(problem, TCost.CreateChecked(artificialCost), monitor, mostPivots).Solve();
}
