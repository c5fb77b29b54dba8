using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Reductions;

/// <summary>
/// Takes one feature out of a network, and turns answers for the simpler network into answers for the given one.
/// Invariant: the given nodes and arcs keep their numbers, and new ones come after them.
/// </summary>
internal abstract class Reduction(FlowNetwork given, int spareArcs)
{
    public FlowNetwork Reduced { get; } = given.Copy(spareArcs);

    protected FlowNetwork Given => given;

    /// <summary>Reduces a network until it is plain, solves that, and maps the answer back.</summary>
    public static FlowAnswer Solve(
        FlowNetwork network, SolveOptions options, Func<FlowNetwork, SolveOptions, FlowAnswer> solvePlain)
    {
        // Ways back come before node limits, so that they too leave a node through its capacity.
        Reduction? next = network.Maximizes ? new Profits(network)
            : network.HasWaysBack ? new TwoWayArcs(network)
            : network.HasNodeLimits ? new NodeLimits(network)
            : null;
        return next is null
            ? solvePlain(network, options)
            : next.Solve(options, (reduced, rest) => Solve(reduced, rest, solvePlain));
    }

    /// <summary>Solves the reduced network, and maps the answer back.</summary>
    public FlowAnswer Solve(SolveOptions options, Func<FlowNetwork, SolveOptions, FlowAnswer> solveReduced) =>
        MapBack(solveReduced(Reduced, Restate(options)));

    /// <summary>The threshold and the warm start, in the terms of the reduced network.</summary>
    protected virtual SolveOptions Restate(SolveOptions options) => options.Start is { } start
        ? options with
        {
            Start = Restate(
                IntegerVector.From(start.Flows, given.ArcCount), IntegerVector.From(start.Potentials, given.NodeCount)),
        }
        : options;

    protected abstract WarmStart Restate(IntegerVector flows, IntegerVector potentials);

    protected virtual IntegerVector OwnFlows(IReadOnlyList<Int128> flows) => IntegerVector.From(flows, given.ArcCount);

    protected virtual IntegerVector OwnPotentials(IReadOnlyList<Int128> potentials) =>
        IntegerVector.From(potentials, given.NodeCount);

    protected virtual int[] OwnArcs(IReadOnlyList<int> walk) => [.. walk.Where(arc => arc < given.ArcCount)];

    protected virtual BigInteger OwnCost(WithinThreshold within) => within.Cost;

    protected virtual BigInteger OwnShortfall(Infeasible none) => none.Shortfall;

    protected virtual FlowAnswer MapBack(FlowAnswer answer)
    {
        var mapped = answer switch
        {
            OptimalFlow best => new OptimalFlow(best.Cost, OwnFlows(best.Flows), OwnPotentials(best.Potentials)),
            MaximumFlow most => new MaximumFlow(most.Value, OwnFlows(most.Flows), OwnNodes(most.Cut)),
            MinimumCut least => new MinimumCut(least.Value, new NodeSet(OwnNodes(least.Cut))),
            WithinThreshold within => new WithinThreshold(within.Threshold, OwnCost(within), OwnFlows(within.Flows)),
            AboveThreshold above => new AboveThreshold(above.Threshold, OwnPotentials(above.Potentials)),
            Infeasible { Imbalance.IsZero: true } none => new Infeasible(OwnNodes(none.Cut), OwnShortfall(none)),
            Unbounded { FeasibleFlows: { } flows } endless => new Unbounded(OwnArcs(endless.Cycle), OwnFlows(flows)),
            UnlimitedPath open =>
                new UnlimitedPath(OwnArcs(open.Path), open.FeasibleFlows is { } flows ? OwnFlows(flows) : null),
            _ => answer,
        };
        if (answer.Throughput is { } sent)
        {
            mapped.Throughput = new Throughput(
                sent.Amount, OwnNodes(sent.Cut), sent.Price, answer is AboveThreshold ? OwnFlows(sent.Witness) : []);
        }

        return mapped;
    }

    private int[] OwnNodes(IReadOnlyList<int> cut) => [.. cut.Where(node => node < given.NodeCount)];
}
