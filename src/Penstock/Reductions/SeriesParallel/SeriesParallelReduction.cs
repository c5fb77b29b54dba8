using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Reductions.SeriesParallel;

/// <summary>
/// Removes every node with at most two neighbours, for as long as there is one. That solves a tree, a ring or a chain
/// with a hub outright, and leaves a smaller core of other networks for an engine.
/// </summary>
/// <remarks>
/// An edge has a convex, piecewise-linear cost, kept as the <see cref="Curve{T}"/> of its flow against its marginal
/// cost. Edges in parallel have one tension and add their flows. Edges in series have one flow, but for the supply
/// between them, and add their tensions. A node with one edge fixes that edge's flow. The smaller curve always goes
/// into the larger, so a corner moves O(log m) times, and only once along a chain. Each point of a sum splits into a
/// point on each of its parts, so optimal flows and potentials of the core give optimal ones of the whole.
/// </remarks>
internal sealed class SeriesParallelReduction(NormalForm problem, EliminationOrder order, SolveMonitor monitor)
{
    // Below this many nodes and arcs, any engine takes about a millisecond.
    private const int LeastSize = 4096;

    // Each node and arc may need two entries in one array.
    private const int MostSize = 1_000_000_000;

    // A corner's flow is a sum of distinct supplies and capacities, and its tension is the cost of a path. Sums and
    // differences of a few such numbers must fit.
    private const long NarrowBound = long.MaxValue >> 4;

    // A chain costs an engine about the square of its length, and each arc costs the reduction about this much.
    private const long SquaredLengthPerArc = 100;

    /// <summary>Null unless two thirds of the nodes can go, or chains so long that they would slow an engine.</summary>
    public static SeriesParallelReduction? IfItPays(NormalForm problem, SolveMonitor monitor)
    {
        long leastSquares = SquaredLengthPerArc * problem.ArcCount;
        int fewestRemoved = Math.Min(problem.NodeCount / 2, (int)Math.Sqrt(leastSquares));
        if (problem.NodeCount + problem.ArcCount is < LeastSize or > MostSize
            || FewNeighbours.IfCommon(problem, fewestRemoved, monitor) is not { } few)
        {
            return null;
        }

        var order = new EliminationOrder(problem, few, monitor);
        int kept = problem.NodeCount - order.Removals.Length;
        return order.Removals.Length - order.LoneCount >= 2 * kept || order.SquaredRunLengths >= leastSquares
            ? new SeriesParallelReduction(problem, order, monitor)
            : null;
    }

    /// <summary>The reduction of any network, however little it gains.</summary>
    public static SeriesParallelReduction Forced(NormalForm problem, SolveMonitor monitor) =>
        new(problem, new EliminationOrder(problem, FewNeighbours.Of(problem, monitor), monitor), monitor);

    /// <summary>Reduces the network, has an engine solve the core if there is one, and maps its outcome back.</summary>
    /// <exception cref="SolveStoppedException">The solve was stopped before the engine began.</exception>
    public Outcome Complete(Func<NormalForm, Outcome> engine)
    {
        // An engine that runs puts its own name here.
        monitor.Statistics.Credit(Engine.SeriesParallel, pivots: 0, phases: 0);
        return problem.BasicFlowBound <= NarrowBound && problem.PathCostBound <= NarrowBound
            ? Solve<long>(engine, ignoresCosts: false)
            : Solve<Int128>(engine, ignoresCosts: false);
    }

    private Outcome Solve<T>(Func<NormalForm, Outcome> engine, bool ignoresCosts)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        var contraction = new Contraction<T>(problem, order, monitor, ignoresCosts);
        contraction.RemoveNodes();
        if (contraction.Stranded is var (stranded, hasExcess))
        {
            var inside = Arrays.Filled(problem.NodeCount, !hasExcess);
            inside[stranded] = hasExcess;
            return CutOf(contraction, inside);
        }

        bool needsCore = contraction.NegativeCycle is null && order.Removals.Length < problem.NodeCount;
        var core = needsCore ? new Core<T>(problem, order, contraction, monitor) : null;
        if (contraction.NegativeCycle is { } cycle)
        {
            // The cycle proves unboundedness only if a flow exists, and for that question costs do not matter.
            return Solve<T>(engine, ignoresCosts: true) switch
            {
                Outcome.Optimal(var flows, _) => new Outcome.NegativeCycle(cycle, flows),
                Outcome.Interrupted(var reason, _, _) => new Outcome.Interrupted(reason, null, null),
                var other => other,
            };
        }

        if (core is null)
            return OptimumOf(contraction, new IntegerVector(problem.NodeCount));

        // Costs add up along a chain, and can pass the limit that the engines rely on.
        return core.Problem.PathCostBound >> WideNumbers.PathCostBits == 0
            ? MapBack(contraction, core, engine(core.Problem))
            : engine(problem);
    }

    private Outcome MapBack<T>(Contraction<T> contraction, Core<T> core, Outcome outcome)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        switch (outcome)
        {
            case Outcome.Optimal(var coreFlows, var corePotentials):
                core.Settle(coreFlows);
                var potentials = new IntegerVector(problem.NodeCount);
                for (int node = 0; node < core.Problem.NodeCount; node++)
                    potentials[core.OriginalOf(node)] = corePotentials[node];
                return OptimumOf(contraction, potentials);

            case Outcome.NegativeCycle(var cycle, var coreFlows):
                core.Settle(coreFlows);
                contraction.WayBack.SpreadFlows(contraction.Flows);
                return new Outcome.NegativeCycle([.. cycle.SelectMany(core.PathOf)], contraction.Flows);

            case Outcome.Cut(var nodes):
                var inside = new bool[problem.NodeCount];
                foreach (int node in nodes)
                    inside[core.OriginalOf(node)] = true;
                return CutOf(contraction, inside);

            case Outcome.Interrupted(var reason, var lower, var upper) when (lower ?? upper) is not null:
                // The core counts its costs from the flow that its edges start with.
                contraction.WayBack.SpreadFlows(contraction.Flows);
                var settled = problem.CostOf(contraction.Flows);
                return new Outcome.Interrupted(reason, lower + settled, upper + settled);

            default:
                return outcome;
        }
    }

    private static Outcome.Optimal OptimumOf<T>(Contraction<T> contraction, IntegerVector potentials)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        contraction.WayBack.SpreadFlows(contraction.Flows);
        contraction.WayBack.SpreadPotentials(potentials);
        return new Outcome.Optimal(contraction.Flows, potentials);
    }

    private static Outcome.Cut CutOf<T>(Contraction<T> contraction, bool[] inside)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        contraction.WayBack.SpreadCut(inside);
        return new Outcome.Cut([.. Enumerable.Range(0, inside.Length).Where(node => inside[node])]);
    }
}
