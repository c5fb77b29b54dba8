using Penstock.Classical.Matrices;
using Penstock.Classical.MaxFlow;
using Penstock.Classical.MinCost;
using Penstock.Live;
using Penstock.Model;
using Penstock.Paper.InteriorPoint;
using Penstock.Paper.MinRatio;
using Penstock.Reductions;

namespace Penstock.Pipeline;

/// <summary>
/// Picks the family of engines for a network, and maps its outcome back. Each family picks its engine.
/// </summary>
internal static class EngineFamilies
{
    /// <summary>Null unless the network is a matrix that the matrix engines take as it stands.</summary>
    public static FlowAnswer? TrySolveOnMatrix(FlowNetwork network, SolveOptions options, SolveMonitor monitor) =>
        options is { Engine: Engine.Auto, Threshold: null, Start: null }
        && MatrixEngines.TrySolve(network, monitor) is { } outcome
            ? AnswerMapping.ToAnswer(network, outcome)
            : null;

    /// <summary>For a plain network, whose costs and supplies are not read. Null if it needs min-cost flow.</summary>
    public static FlowAnswer? TrySolveMaxFlow(
        FlowNetwork network, int source, int sink, SolveOptions options, SolveMonitor monitor) =>
        (options.Engine == Engine.Auto || options.Engine.IsForMaxFlow()) && !network.Lowers.ContainsAnyExcept(0)
            ? AnswerMapping.ToAnswer(network, MaxFlowEngines.Solve(network, source, sink, options, monitor))
            : null;

    /// <summary>For a plain network, whose supplies are met exactly whatever its balance says.</summary>
    public static FlowAnswer SolveMinCost(FlowNetwork network, SolveOptions options, SolveMonitor monitor)
    {
        var problem = new NormalForm(network);
        return AnswerMapping.ToAnswer(problem, Run(problem, options, monitor), options.Threshold);
    }

    /// <summary>Hands the problem to the paper's method, a repair or the classical engines.</summary>
    public static Outcome Run(NormalForm problem, SolveOptions options, SolveMonitor monitor, Func<Hint>? hint = null)
    {
        if (problem.Imbalance != 0)
            return new Outcome.Unbalanced();
        if (options.Engine == Engine.InteriorPoint)
        {
            return InteriorPointEngine.Solve(
                problem, new CycleSolvers(options), options.Threshold - problem.FixedCost, monitor);
        }

        if (options.Start is null && options.Engine != Engine.Repair)
            return MinCostEngines.Run(problem, options, monitor, hint);
        var live = new LiveSolver(problem.Network, options.Start, FreshSolveFor(options));
        live.Solve(monitor);
        return live.ToOutcome();
    }

    /// <summary>What a repair falls back on.</summary>
    public static FreshSolve FreshSolveFor(SolveOptions options)
    {
        bool mustRepair = options.Engine == Engine.Repair;
        var cold = options with { Start = null, Engine = mustRepair ? Engine.Auto : options.Engine };
        return new FreshSolve((problem, monitor, hint) => Run(problem, cold, monitor, hint), mustRepair);
    }
}
