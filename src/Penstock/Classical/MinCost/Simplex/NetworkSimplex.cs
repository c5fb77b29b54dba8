using System.Numerics;
using Penstock.Classical.MinCost.Pieces;
using Penstock.Classical.MinCost.Simplex.Dynamic;
using Penstock.Classical.Turns;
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

internal sealed class NetworkSimplex<TFlow, TCost> : ISimplex
    where TFlow : unmanaged, IBinaryInteger<TFlow>, IMinMaxValue<TFlow>
    where TCost : unmanaged, IBinaryInteger<TCost>, IMinMaxValue<TCost>
{
    private const int PivotsBetweenClockChecks = 64;
    private const long FullArcsANode = 6;

    private readonly NormalForm problem;
    private readonly SolveMonitor monitor;
    private readonly WorkMeter work;
    private readonly ArcTable<TFlow, TCost> arcs;
    private readonly BasisTree<TFlow> tree;
    private readonly Potentials<TCost> potentials;
    private readonly Shortlist<TCost>? shortlist;
    private PivotMeter meter;
    private long scatteredUpdates;
    private BlockPricing<TCost>? blocks;
    private (DynamicBasis<TFlow, TCost> Basis, TourPricing<TCost> Pricing)? dynamic;
    private bool mustStayPlain;
    private int[]? negativeCycle;

    public NetworkSimplex(SimplexEngine engine, Bundles? bundles, TCost artificialCost, WarmBasis? warm)
    {
        (problem, monitor, work) = (engine.Problem, engine.Monitor, engine.Work);
        meter = new PivotMeter(engine.Allowance ?? PivotMeter.UsualAllowance(problem.NodeCount));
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

        work.Count(Step.Admitted, arcs.PaddedCount + tree.Count);
        work.Count(Step.Listed, shortlist is null ? 0 : problem.ArcCount);
        potentials = new Potentials<TCost>(tree.Count);
        potentials.Derive(tree, arcs, artificialCost);
        for (int settled = 0; settled < loose.Count; settled++)
        {
            if (settled % PivotsBetweenClockChecks == 0)
                monitor.ThrowIfStopped();
            Settle(loose[settled].Position, loose[settled].Flow);
        }
    }

    public Outcome? Advance()
    {
        while (true)
        {
            var ending = dynamic is var (basis, pricing) ? PivotDynamically(basis, pricing) : PivotPlainly();
            switch (ending)
            {
                case Ending.Paused:
                    return null;

                case Ending.TurnedDear:
                    Renumber(tree.Renumber());
                    basis = new DynamicBasis<TFlow, TCost>(tree, arcs, potentials.Values);
                    dynamic = (basis, new TourPricing<TCost>(Priced(), basis.Potentials, work));
                    break;

                // Only the plain tree can list a cycle of unlimited room.
                case Ending.UnlimitedCycle:
                    mustStayPlain = true;
                    break;

                // The cycle proves unboundedness only if a flow exists, and for that question costs do not matter.
                case Ending.NegativeCycle:
                    negativeCycle = [.. tree.Cycle.Positions(tree.Links).Select(arcs.ArcAt)];
                    arcs.IgnoreCosts();
                    potentials.Derive(tree, arcs, TCost.One);
                    mustStayPlain = false;
                    break;

                case Ending.Optimal when MoreArcs() is { Length: > 0 } more:
                    arcs.Admit(more, tree.Places());
                    work.Count(Step.Admitted, more.Length);
                    if (monitor.ShouldStop())
                        return Conclude(Ending.Stopped);
                    break;

                default:
                    return Conclude(ending);
            }

            blocks = null;
        }
    }

    private Outcome Conclude(Ending ending)
    {
        bool isFeasible = !tree.HasArtificialFlow();
        if (ending == Ending.Stopped)
        {
            if (problem.ArcCount > Outcome.Interrupted.MostArcsToBound)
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

    /// <summary>A flow that fills many arcs would take very many passes to find them a few at a time.</summary>
    private int[]? MoreArcs()
    {
        if (shortlist is null)
            return null;
        work.Count(Step.Listed, problem.ArcCount);
        return arcs.CountFull() > FullArcsANode * tree.Count
            ? shortlist.Rest()
            : shortlist.Violated(potentials.ByLabel(tree.Labels), arcs.IgnoresCosts);
    }

    private PricedArcs<TCost> Priced() => new(arcs.Tails, arcs.Heads, arcs.Costs, arcs.PaddedCount, potentials.Values);

    private Ending PivotPlainly()
    {
        var cycle = tree.Cycle;
        var pricing = blocks ??= new BlockPricing<TCost>(Priced());
        while (!work.IsTurnOver)
        {
            if (!pricing.TryFindEnteringArc(out int entering, out var reducedCost))
                return Ending.Optimal;
            if (meter.IsDear && !mustStayPlain)
                return Ending.TurnedDear;
            if (ShouldStopAtPivot())
                return Ending.Stopped;

            tree.Trace(entering, arcs.Tails[entering], arcs.Heads[entering], arcs.CapacityAt(entering));
            if (cycle.IsUnlimited)
                return Ending.NegativeCycle;

            meter.CountCycle(cycle.Length, pricing.PricedInVain);
            work.Count(Step.Pivot, 1);
            work.Count(Step.Priced, pricing.Priced);
            work.Count(Step.CycleStep, cycle.Length);
            if (Exchange(reducedCost, TFlow.Zero) is { } jumps)
                pricing.Observe(jumps);
        }

        return Ending.Paused;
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
        int shifted = Math.Min(tree[moved].Size, tree.Count - tree[moved].Size);
        meter.CountShift(shifted, jumps);
        work.Count(Step.Shifted, shifted);
        work.Count(Step.Jump, jumps);
        scatteredUpdates += jumps;
        if (scatteredUpdates > (arcs.PaddedCount / 8) + tree.Count + 64)
            Renumber(tree.Renumber());
        return jumps;
    }

    /// <summary>Unless it pauses, the plain tree is brought up to date at the end.</summary>
    private Ending PivotDynamically(DynamicBasis<TFlow, TCost> basis, TourPricing<TCost> pricing)
    {
        var ending = Ending.Paused;
        while (ending == Ending.Paused)
        {
            if (work.IsTurnOver)
                return ending;
            work.Count(Step.DynamicPivot, 1);
            if (!pricing.TryFindEnteringArc(basis.LastEnds, out int entering, out var reducedCost))
                ending = Ending.Optimal;
            else if (ShouldStopAtPivot())
                ending = Ending.Stopped;
            else if (!basis.TryPivot(entering, reducedCost))
                ending = Ending.UnlimitedCycle;
        }

        Renumber(tree.Renumber(basis.CopyTo(tree, potentials.Values)));
        (dynamic, meter) = (null, meter.Restarted());
        return ending;
    }

    private bool ShouldStopAtPivot() =>
        monitor.Statistics.Pivots++ % PivotsBetweenClockChecks == 0 && monitor.ShouldStop();

    /// <summary>Follows the tree, which has numbered its nodes in thread order so that subtrees are runs.</summary>
    private void Renumber(int[] placeOf)
    {
        scatteredUpdates = 0;
        work.Count(Step.Renumbered, tree.Count + (arcs.PaddedCount / 8));
        arcs.Renumber(placeOf);
        potentials.Renumber(placeOf);
    }

    private IntegerVector ReadFlows() => arcs.ReadFlows(tree);

    private IntegerVector ReadPotentials() => IntegerVector.Of<TCost>(potentials.ByLabel(tree.Labels));

    private enum Ending
    {
        Optimal,
        NegativeCycle,
        UnlimitedCycle,
        TurnedDear,
        Paused,
        Stopped,
    }
}
