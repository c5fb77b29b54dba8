using System.Diagnostics;
using System.Numerics;
using Penstock.Classical.MinCost.Pieces;
using Penstock.Classical.MinCost.Simplex.Dynamic;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

// The primal network simplex.
//
// A basis is a spanning tree on the nodes and an artificial root. Arcs outside the tree are empty or full, and the
// potentials give every tree arc a reduced cost of 0. A pivot sends flow round the cycle that an arc of negative
// reduced cost closes, and swaps that arc for one that blocked the flow.
//
// Artificial arcs into the root are free. Those out of it cost more than any path, so they stay in use only if the
// problem is infeasible. One that leaves the tree is gone for good.
//
// Invariant: the tree is strongly feasible, meaning that every node can send some flow to the root. That rules out
// cycling.


namespace Penstock.Classical.MinCost.Simplex;

internal sealed class NetworkSimplex<TFlow, TCost>
    where TFlow : unmanaged, IBinaryInteger<TFlow>, IMinMaxValue<TFlow>
    where TCost : unmanaged, IBinaryInteger<TCost>, IMinMaxValue<TCost>
{
    private const int PivotsBetweenClockChecks = 64;
    private const int MostArcsToBound = 2_000_000;
    private const int FullArcsANode = 2;

    private readonly NormalForm problem;
    private readonly SolveMonitor monitor;
    private readonly SimplexLimits limits;
    private readonly ArcTable<TFlow, TCost> arcs;
    private readonly BasisTree<TFlow> tree;
    private readonly Potentials<TCost> potentials;
    private readonly Shortlist<TCost>? shortlist;
    private PivotMeter meter;
    private long scatteredUpdates;
    private bool hasTurnedDear;
    private bool hasStalled;

    public NetworkSimplex(
        NormalForm problem, Bundles? bundles, TCost artificialCost, SolveMonitor monitor, SimplexLimits limits,
        WarmBasis? warm)
    {
        this.problem = problem;
        this.monitor = monitor;
        this.limits = limits;
        meter = NewMeter();
        tree = new BasisTree<TFlow>(problem.Supplies);
        shortlist = bundles is null && Shortlist<TCost>.Suits(problem) ? new Shortlist<TCost>(problem) : null;
        arcs = new ArcTable<TFlow, TCost>(problem, bundles);
        if (warm is not null)
            tree.Adopt(warm, arc => problem.CapacityUpTo(arc, TFlow.MaxValue));
        if (bundles is null)
            arcs.Admit(warm is null ? shortlist?.Cheapest() : shortlist?.UsedBy(warm), tree.Places());
        else
            arcs.AdmitPieces(bundles, warm, tree.Places());
        var loose = warm is null ? [] : arcs.Adopt(warm, tree);

        potentials = new Potentials<TCost>(tree.Count);
        potentials.Derive(tree, arcs, artificialCost);
        for (int settled = 0; settled < loose.Count; settled++)
        {
            if (settled % PivotsBetweenClockChecks == 0)
                monitor.ThrowIfStopped();
            Settle(loose[settled].Position, loose[settled].Flow);
        }
    }

    /// <summary>Null if it gave up, as its limits allow.</summary>
    public Outcome? Solve()
    {
        var ending = Optimise();
        int[]? negativeCycle = null;
        if (ending == Ending.NegativeCycle)
        {
            // The cycle proves unboundedness only if a flow exists, and for that question costs do not matter.
            negativeCycle = [.. tree.Cycle.Positions(tree.Links).Select(arcs.ArcAt)];
            arcs.IgnoreCosts();
            potentials.Derive(tree, arcs, TCost.One);
            ending = Optimise();
        }

        if (ending == Ending.GaveUp)
            return null;

        bool isFeasible = !tree.HasArtificialFlow();
        if (ending == Ending.Stopped)
        {
            // The bounds take passes over the arcs, which must not hold up the stop.
            if (problem.ArcCount > MostArcsToBound)
                return new Outcome.Interrupted(monitor.StopReason, null, null);
            return new Outcome.Interrupted(
                monitor.StopReason, problem.DualBound(ReadPotentials()),
                isFeasible ? problem.CostOf(ReadFlows()) : null);
        }

        if (!isFeasible)
            return new Outcome.Cut(tree.NodesBelowFreeArtificialArcs());
        return negativeCycle is null
            ? new Outcome.Optimal(ReadFlows(), ReadPotentials())
            : new Outcome.NegativeCycle(negativeCycle, ReadFlows());
    }

    /// <summary>
    /// Where it stood when it gave up. Null without a feasible flow, or after a stall: the potentials are then so far
    /// from the optimum's that they would mislead.
    /// </summary>
    public Hint? Progress() => hasStalled || tree.HasArtificialFlow() ? null : new Hint(ReadFlows(), ReadPotentials());

    private Ending Optimise()
    {
        var ending = Pivot();
        while (ending == Ending.Optimal && MoreArcs() is { Length: > 0 } more)
        {
            arcs.Admit(more, tree.Places());
            ending = monitor.ShouldStop() ? Ending.Stopped : Pivot();
        }

        return ending;
    }

    /// <summary>A flow that fills many arcs would take very many passes to find them a few at a time.</summary>
    private int[]? MoreArcs() => shortlist is not null && arcs.CountFull() > (long)FullArcsANode * tree.Count
        ? shortlist.Rest()
        : shortlist?.Violated(potentials.ByLabel(tree.Labels), arcs.IgnoresCosts);

    private PricedArcs<TCost> Priced() => new(arcs.Tails, arcs.Heads, arcs.Costs, arcs.PaddedCount, potentials.Values);

    private PivotMeter NewMeter() => new(limits.Allowance ?? PivotMeter.UsualAllowance(problem.NodeCount));

    /// <summary>Pivots until no arc in the table can enter.</summary>
    private Ending Pivot()
    {
        if (!meter.IsDear && PivotPlainly(mayTurnDear: true) is { } ending)
            return ending;

        // It is judged once: after a pass has added a few arcs, degenerate pivots are a sign of the end.
        hasStalled = limits.GivesUpIfStalled && !hasTurnedDear && meter.IsStalled;
        hasTurnedDear = true;
        if (hasStalled)
            return Ending.GaveUp;

        // Only the plain tree can list a cycle of unlimited room.
        meter = NewMeter();
        return PivotDynamically() ?? PivotPlainly(mayTurnDear: false) ?? throw new UnreachableException();
    }

    /// <summary>Null if the pivots have turned dear.</summary>
    private Ending? PivotPlainly(bool mayTurnDear)
    {
        var cycle = tree.Cycle;
        var pricing = new BlockPricing<TCost>(Priced());
        while (pricing.TryFindEnteringArc(out int entering, out var reducedCost))
        {
            if (mayTurnDear && meter.IsDear)
                return null;
            if (CountPivot(limits.MostPivots) is { } ending)
                return ending;

            tree.Trace(entering, arcs.Tails[entering], arcs.Heads[entering], arcs.CapacityAt(entering));
            if (cycle.IsUnlimited)
                return Ending.NegativeCycle;

            meter.CountCycle(cycle.Length, TFlow.IsZero(cycle.Amount), pricing.PricedInVain);
            if (Exchange(reducedCost, TFlow.Zero) is { } jumps)
                pricing.Observe(jumps);
        }

        return Ending.Optimal;
    }

    /// <summary>Moves a loose arc's flow the way that pays, until the arc is at a bound or in the tree.</summary>
    private void Settle(int position, TFlow flow)
    {
        monitor.Statistics.Pivots++;
        if (TCost.IsNegative(Priced().ReducedCost(position)))
        {
            tree.Trace(position, arcs.Tails[position], arcs.Heads[position], arcs.CapacityAt(position) - flow);
            if (!tree.Cycle.IsUnlimited)
            {
                Exchange(Priced().ReducedCost(position), flow);
                return;
            }
        }

        arcs.Reverse(position);
        tree.Trace(position, arcs.Tails[position], arcs.Heads[position], flow);
        Exchange(Priced().ReducedCost(position), arcs.CapacityAt(position) - flow);
    }

    /// <summary>Completes the pivot that was traced. Returns its jumps in memory, or null if the tree stays.</summary>
    private int? Exchange(TCost reducedCost, TFlow earlierFlow)
    {
        var cycle = tree.Cycle;
        tree.Augment();
        if (cycle.EnteringArcBlocks)
        {
            arcs.Reverse(cycle.Entering);
            return null;
        }

        arcs.Retire(tree.Links[cycle.LeavingNode], cycle.LeavingNode, pointAtNode: cycle.BlockedOnAscent);
        int moved = tree.Exchange(earlierFlow);
        int jumps = potentials.ShiftSubtree(tree, moved, cycle.BlockedOnAscent ? reducedCost : -reducedCost);
        meter.CountShift(Math.Min(tree[moved].Size, tree.Count - tree[moved].Size), jumps);
        scatteredUpdates += jumps;
        if (scatteredUpdates > (arcs.PaddedCount / 8) + tree.Count + 64)
            Renumber(tree.Renumber());
        return jumps;
    }

    /// <summary>Null if a cycle has unlimited room. The plain tree is brought up to date at the end.</summary>
    private Ending? PivotDynamically()
    {
        Renumber(tree.Renumber());
        var basis = new DynamicBasis<TFlow, TCost>(tree, arcs, potentials.Values);
        var pricing = new TourPricing<TCost>(Priced(), basis.Potentials);
        long mostPivots = Math.Min(limits.MostPivots, limits.MostPivotsIfDear);
        Ending? ending;
        do
        {
            if (!pricing.TryFindEnteringArc(basis.LastEnds, out int entering, out var reducedCost))
                ending = Ending.Optimal;
            else if ((ending = CountPivot(mostPivots)) is null && !basis.TryPivot(entering, reducedCost))
                break;
        }
        while (ending is null);

        Renumber(tree.Renumber(basis.CopyTo(tree, potentials.Values)));
        return ending;
    }

    /// <summary>Null if the pivot may go ahead.</summary>
    private Ending? CountPivot(long mostPivots)
    {
        long earlier = monitor.Statistics.Pivots++;
        if (earlier % PivotsBetweenClockChecks == 0 && monitor.ShouldStop())
            return Ending.Stopped;
        return earlier < mostPivots ? null : Ending.GaveUp;
    }

    /// <summary>Follows the tree, which has numbered its nodes in thread order so that subtrees are runs.</summary>
    private void Renumber(int[] placeOf)
    {
        scatteredUpdates = 0;
        arcs.Renumber(placeOf);
        potentials.Renumber(placeOf);
    }

    private IntegerVector ReadFlows() => arcs.ReadFlows(tree);

    private IntegerVector ReadPotentials() => IntegerVector.Of<TCost>(potentials.ByLabel(tree.Labels));

    private enum Ending
    {
        Optimal,
        NegativeCycle,
        Stopped,
        GaveUp,
    }
}
