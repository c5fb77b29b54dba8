using System.Numerics;
using Penstock.Classical.MinCost.Pieces;
using Penstock.Classical.Turns;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Classical.MinCost.Simplex;

/// <summary>Runs the network simplex in the narrowest integers that give a proven answer.</summary>
internal sealed class SimplexEngine(
    NormalForm problem, SolveMonitor monitor, Hint? hint = null, Bundles? bundles = null)
    : PausableEngine(Engine.Simplex, new(problem.NodeCount, problem.ArcCount), monitor)
{
    private const int NarrowArtificialCost = 1 << 29;
    private const int LongestUsualPath = 1 << 13;

    // Neither its cost nor its count of violated arcs tells how far a simplex is from the end, but its age does.
    private const double ShareLeft = 0.5;

    private WarmBasis? warm;
    private ISimplex? simplex;
    private bool isGuess;

    /// <summary>If set, replaces <see cref="PivotMeter.UsualAllowance"/>. With 0, every pivot is dynamic.</summary>
    public long? Allowance { get; init; }

    public NormalForm Problem => problem;

    /// <summary>
    /// A limited arc carries at most its capacity. A pivot that added to two artificial arcs would raise the cost, so
    /// together they never carry more than at the start. From a cold start, that is the supply.
    /// </summary>
    private Int128 FlowBound => Problem.HasUnlimitedArcs
        ? Problem.BasicFlowBound + (warm?.LooseFlow ?? 0)
        : Int128.Max(warm?.ArtificialFlow ?? 0, Int128.Max(Problem.TotalSupply, Problem.LargestCapacity));

    private Int128 ArtificialCost => Problem.PathCostBound + 1;

    /// <summary>Pivots under costs that have wrapped round may never end. Few networks need so many.</summary>
    private long MostPivotsOnAGuess => (100L * Problem.NodeCount) + (2L * Problem.ArcCount) + 10_000;

    public static int BitsFor(Int128 bound) => bound <= int.MaxValue ? 32 : bound <= long.MaxValue ? 64 : 128;

    /// <summary>
    /// In a large network the bound on costs is for a path through every node, and real paths are far shorter. So 32
    /// bits, which are a third faster, are tried first. That is a guess, and its outcome counts only if exact
    /// arithmetic proves it.
    /// </summary>
    protected override Outcome? Advance()
    {
        if (simplex is null)
        {
            warm = hint is null ? null : new WarmBasis(Problem, hint, Monitor, bundles);
            Work.Count(Step.Warmed, hint is null ? 0 : Problem.NodeCount + (2L * bundles?.Count ?? Problem.ArcCount));
            isGuess = BitsFor(2 * ArtificialCost) == 64
                && Problem.LargestCost <= NarrowArtificialCost / LongestUsualPath;
            simplex = Start();
        }

        var outcome = simplex.Advance();
        WorkLeft = ShareLeft * Work.Total;
        if (!isGuess || (outcome is null ? Monitor.Statistics.Pivots <= MostPivotsOnAGuess : IsProven(outcome)))
            return outcome;

        (isGuess, Monitor.Statistics.Pivots) = (false, 0);
        simplex = Start();
        return null;
    }

    private bool IsProven(Outcome outcome) => outcome switch
    {
        Outcome.Optimal(var flows, var potentials) => Problem.DualBound(potentials) == Problem.CostOf(flows),
        Outcome.Cut(var nodes) => Problem.ShortfallOf(nodes) > 0,
        _ => outcome is Outcome.Interrupted,
    };

    /// <summary>Half the range is kept for telling unlimited room from finite.</summary>
    private ISimplex Start() => BitsFor((2 * FlowBound) + 2) switch
    {
        32 => Start<int>(),
        64 => Start<long>(),
        _ => Start<Int128>(),
    };

    /// <summary>
    /// A reduced cost is the cost of a simple cycle: a path of real arcs and at most one priced artificial arc.
    /// Potentials may wrap round, since only their differences are used.
    /// </summary>
    private ISimplex Start<TFlow>()
        where TFlow : unmanaged, IBinaryInteger<TFlow>, IMinMaxValue<TFlow> => BitsFor(2 * ArtificialCost) switch
        {
            32 => new NetworkSimplex<TFlow, int>(this, bundles, (int)ArtificialCost, warm),
            64 when isGuess => new NetworkSimplex<TFlow, int>(this, bundles, NarrowArtificialCost, warm),
            64 => new NetworkSimplex<TFlow, long>(this, bundles, (long)ArtificialCost, warm),
            _ => new NetworkSimplex<TFlow, Int128>(this, bundles, ArtificialCost, warm),
        };
}

/// <summary>A simplex at any width of number.</summary>
internal interface ISimplex
{
    /// <summary>Pivots until the turn is over, and returns null, or until the end.</summary>
    Outcome? Advance();
}
