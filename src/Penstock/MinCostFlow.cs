using Penstock.Classical.Matrices;
using Penstock.Classical.MinCost;
using Penstock.Live;
using Penstock.Model;
using Penstock.Paper.InteriorPoint;
using Penstock.Paper.MinRatio;
using Penstock.Reductions;

namespace Penstock;

/// <summary>Finds cheapest flows.</summary>
/// <example>
/// <code>
/// var network = new FlowNetwork();
/// int plant = network.AddNode(supply: 10), store = network.AddNode(supply: -10);
/// network.AddArc(plant, store, cost: 3);
/// if (MinCostFlow.Solve(network) is OptimalFlow best)
///     Console.WriteLine(best.Cost);
/// </code>
/// </example>
public static class MinCostFlow
{
    /// <summary>Finds the cheapest flow that meets a network's supplies and bounds, without changing it.</summary>
    /// <returns>
    /// <see cref="OptimalFlow"/>, <see cref="Infeasible"/> or <see cref="Unbounded"/>; with a threshold,
    /// <see cref="WithinThreshold"/> or <see cref="AboveThreshold"/>. A time limit or cancellation gives
    /// <see cref="Stopped"/> rather than an exception.
    /// </returns>
    /// <remarks>
    /// With a threshold, a network that has no flow but has a negative cycle of unlimited arcs is still answered
    /// <see cref="Infeasible"/>, since no potentials bound its cost.
    /// </remarks>
    /// <exception cref="OverflowException">The proof for the threshold needs numbers beyond 128 bits.</exception>
    public static FlowAnswer Solve(
        FlowNetwork network, SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(network);
        options ??= new SolveOptions();
        options.RefuseMaxFlowChoices(nameof(options));
        new Question(network).ThrowIfFaulty();
        var monitor = StartMonitor(options, cancellationToken);
        if (MatrixEngines.TrySolve(network, options, monitor) is { } onMatrix)
            return monitor.Finish(onMatrix);
        return monitor.Finish(Reduction.Solve(network, options, (plain, rest) => plain.Balance switch
        {
            Balance.Exact => SolveExact(plain, rest, monitor),
            Balance.MaxFlow => SolveForMostFlow(plain, rest, monitor),
            _ => SolveWithLimits(plain, rest, monitor),
        }));
    }

    internal static SolveMonitor StartMonitor(SolveOptions options, CancellationToken cancellationToken)
    {
        if (!Enum.IsDefined(options.Engine) || !Enum.IsDefined(options.Oracle))
            throw new ArgumentOutOfRangeException(nameof(options), "There is no such engine or oracle.");
        if (options.Engine == Engine.SeriesParallel)
            throw new ArgumentException("Series-parallel reduction runs by itself where it can.", nameof(options));
        if (options.Engine == Engine.Matrix)
            throw new ArgumentException("The matrix engine runs by itself where it can.", nameof(options));
        if (options.Start is not null && options.Engine is not (Engine.Auto or Engine.Repair))
            throw new ArgumentException("Only the automatic engine takes a warm start.", nameof(options));
        var engine = options.Engine == Engine.Auto ? Engine.Simplex : options.Engine;
        return new SolveMonitor(options, engine, cancellationToken);
    }

    /// <summary>Hands the problem to the paper's method, a repair or the classical engines.</summary>
    internal static Outcome RunEngine(
        NormalForm problem, SolveOptions options, SolveMonitor monitor, Func<Hint>? hint = null)
    {
        if (problem.Imbalance != 0)
            return new Outcome.Unbalanced();
        if (options.Engine == Engine.InteriorPoint)
        {
            return new InteriorPointEngine(problem, new CycleSolvers(options), expectsGrowth: false)
                .Run(options.Threshold - problem.FixedCost, monitor);
        }

        if (options.Start is null && options.Engine != Engine.Repair)
            return ClassicalEngines.Run(problem, options, monitor, hint);
        var live = new LiveSolver(problem.Network, options.Start, FreshSolveFor(options));
        live.Solve(monitor);
        return live.ToOutcome();
    }

    /// <summary>What a repair falls back on.</summary>
    internal static FreshSolve FreshSolveFor(SolveOptions options)
    {
        bool mustRepair = options.Engine == Engine.Repair;
        var cold = options with { Start = null, Engine = mustRepair ? Engine.Auto : options.Engine };
        return new FreshSolve((problem, monitor, hint) => RunEngine(problem, cold, monitor, hint), mustRepair);
    }

    /// <summary>For a plain network, whose supplies are met exactly whatever its balance says.</summary>
    internal static FlowAnswer SolveExact(FlowNetwork network, SolveOptions options, SolveMonitor monitor)
    {
        var problem = new NormalForm(network);
        return AnswerMapping.ToAnswer(problem, RunEngine(problem, options, monitor), options.Threshold);
    }

    private static FlowAnswer SolveWithLimits(FlowNetwork network, SolveOptions options, SolveMonitor monitor)
    {
        var rebalancing = new Rebalancing(network, hasTwoReservoirs: false);
        return rebalancing.MapBack(
            SolveExact(rebalancing.Exact, rebalancing.Extend(options), monitor), throughput: null);
    }

    /// <summary>Two solves: one for the greatest amount, and one for the least cost of it.</summary>
    private static FlowAnswer SolveForMostFlow(FlowNetwork network, SolveOptions options, SolveMonitor monitor)
    {
        var most = options.Engine == Engine.Auto && !network.Lowers.ContainsAnyExcept(0)
            ? MaxFlow.FromSuppliesToDemands(network, needsFlow: options.Threshold is not null, monitor)
            : RewardThroughput(network, options, monitor);
        if (most.Throughput is not { } throughput)
        {
            return most is Stopped stopped
                ? new Stopped(stopped.Reason, null, null)
                : SolveWithLimits(network, options, monitor);
        }

        var constrained = new Rebalancing(network, hasTwoReservoirs: true);
        constrained.Fix(throughput);
        return constrained.MapBack(SolveExact(constrained.Exact, constrained.Extend(options), monitor), throughput);
    }

    /// <summary>The greatest amount by a min-cost solve, for lower bounds or an engine that was asked for.</summary>
    private static FlowAnswer RewardThroughput(FlowNetwork network, SolveOptions options, SolveMonitor monitor)
    {
        var rewarded = new Rebalancing(network, hasTwoReservoirs: true);
        rewarded.RewardThroughput();
        var answer = SolveExact(rewarded.Exact, options with { Threshold = null, Start = null }, monitor);
        if (answer is OptimalFlow most)
            answer.Throughput = rewarded.ThroughputOf(most);
        return answer;
    }
}
