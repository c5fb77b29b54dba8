using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Live;

/// <summary>
/// The way to solve the whole network, perhaps from a hint, and whether to keep it for when a repair cannot go on at
/// all.
/// </summary>
internal sealed record FreshSolve(Func<NormalForm, SolveMonitor, Func<Hint>?, Outcome> Run, bool OnlyIfNeeded);

/// <summary>
/// A network with its answer. All changes to the network go through it. It keeps a cut or a negative cycle for as long
/// as that stands, repairs the flow otherwise, and solves afresh when that is the faster way.
/// </summary>
internal sealed class LiveSolver
{
    // A fresh solve takes about as long as scanning every arc twice this often.
    private const long ScansPerArc = 14;
    private const long LeastBudget = 5000;

    // With more to put right than this, the old flow is no better a start than none.
    private const int ArcsPerTaskWhenNear = 8;

    private readonly FlowNetwork network;
    private readonly FreshSolve fresh;
    private readonly List<int> changedArcs = [];
    private IRepair repair;
    private Int128 imbalance;
    private Int128 largestCost;
    private Int128 totalAmount;
    private (Int128 Flow, Int128 Cost)[] booked = [];
    private ExactSum cost;
    private StandingCut? cut;
    private (int[] Arcs, HashSet<int> Members)? cycle;
    private bool startsFresh;
    private bool isSolvingFresh;
    private bool isFreshTooSlow;
    private StopReason stopReason;

    public LiveSolver(FlowNetwork network, WarmStart? start, FreshSolve fresh)
    {
        this.network = network;
        this.fresh = fresh;
        startsFresh = start is null && !fresh.OnlyIfNeeded;
        StartFrom(start?.Flows ?? [], start?.Potentials ?? []);
    }

    public FlowNetwork Network => network;

    /// <summary>The sum of all supplies and bounds, in absolute value.</summary>
    public Int128 TotalAmount => totalAmount;

    public LiveStatus Status { get; private set; }

    /// <summary>As of the last optimum.</summary>
    public BigInteger Cost => cost.Value;

    /// <summary>The arcs whose flow in the last optimum differs from that in the one before.</summary>
    public IReadOnlyList<int> ChangedArcs => changedArcs;

    public IRepair State => repair;

    /// <summary>Call before the first change of a step, so that no fault on the way leaves the old status.</summary>
    public void ForgetStatus() => Status = LiveStatus.Stopped;

    /// <summary>Adds a node if its place is the next one, and returns the place.</summary>
    public int AddNodeAt(int place)
    {
        if (place < network.NodeCount)
            return place;
        Widen(network.NodeCount + 1, 0, 0);
        network.AddNode();
        repair.AddNode();
        return place;
    }

    public void SetSupply(int node, Int128 supply)
    {
        Int128 old = network.ExactSupply(node), change = supply - old;
        Widen(network.NodeCount, 0, Int128.Abs(supply));
        network.SetExactSupply(node, supply);
        imbalance += change;
        totalAmount += Int128.Abs(supply) - Int128.Abs(old);
        repair.AddSupply(node, change);
        cut?.AddSupply(node, change);
    }

    /// <summary>
    /// Sets an arc, or adds one if the number is the next. A new arc in an old place starts from no flow.
    /// </summary>
    public void SetArc(int arc, int tail, int head, Int128 arcCost, Int128? capacity, Int128 lower, bool isNew)
    {
        Widen(network.NodeCount, Int128.Abs(arcCost), Int128.Abs(capacity ?? 0) + Int128.Abs(lower));
        Int128 flow = 0;
        if (arc == network.ArcCount)
        {
            network.AddArc(tail, head);
        }
        else
        {
            Count(arc, -1);
            flow = repair.Detach(arc);
        }

        network.SetEnds(arc, tail, head);
        network.SetExact(arc, arcCost, capacity, lower);
        Count(arc, 1);
        repair.Attach(arc, isNew ? 0 : flow);
        if (isNew)
            Book(arc, 0);
        if (cycle?.Members.Contains(arc) == true)
            cycle = null;
    }

    /// <summary>Leaves an arc in its place with no capacity, until the place is needed again.</summary>
    public void ClearArc(int arc) => SetArc(arc, network.Tail(arc), network.Head(arc), 0, 0, 0, isNew: true);

    /// <summary>Call for each arc of a cycle that costs nothing, so that the optimum stays one.</summary>
    public void LowerFlow(int arc, Int128 amount)
    {
        repair.Attach(arc, repair.Detach(arc) - amount);
        Book(arc, repair.FlowOf(arc));
    }

    /// <summary>Takes the network, the flow and the potentials to other decimal places, which must fit.</summary>
    public void Rescale(DecimalShift costs, DecimalShift amounts)
    {
        Int128[] flows = [.. Flows().Select(amounts.Apply)], potentials = [.. Potentials().Select(costs.Apply)];
        for (int node = 0; node < network.NodeCount; node++)
            network.SetExactSupply(node, amounts.Apply(network.ExactSupply(node)));
        for (int arc = 0; arc < network.ArcCount; arc++)
        {
            Int128? capacity = network.ExactCapacity(arc) is { } limit ? amounts.Apply(limit) : null;
            var lower = amounts.Apply(network.ExactLower(arc));
            network.SetExact(arc, costs.Apply(network.ExactCost(arc)), capacity, lower);
        }

        cost = default;
        foreach (ref var entry in booked.AsSpan())
        {
            // A flow that the new scale cannot hold will differ from any new one.
            entry = entry.Flow == Int128.MaxValue || amounts.LosesDigitsOf(entry.Flow)
                ? (Int128.MaxValue, 0)
                : (amounts.Apply(entry.Flow), costs.Apply(entry.Cost));
            cost.AddProduct(entry.Flow, entry.Cost);
        }

        (cut, cycle) = (null, null);
        StartFrom(flows, potentials);
    }

    /// <exception cref="SolveStoppedException">Call <see cref="Stop"/> before the next solve.</exception>
    public void Solve(SolveMonitor monitor)
    {
        monitor.Statistics.Engine = Engine.Repair;
        changedArcs.Clear();
        Status = imbalance != 0 ? LiveStatus.Unbalanced
            : cut?.Holds == true ? LiveStatus.Infeasible
            : (startsFresh ? null : TryRepair(monitor)) ?? SolveFresh(monitor);
        isFreshTooSlow = false;
        if (Status != LiveStatus.Optimal)
            return;
        foreach (int arc in repair.Touched.Items)
        {
            if (Book(arc, repair.FlowOf(arc)))
                changedArcs.Add(arc);
        }

        repair.Touched.Clear();
    }

    /// <summary>Readies a solve that was stopped for the next one.</summary>
    public void Stop(StopReason reason)
    {
        Status = LiveStatus.Stopped;
        stopReason = reason;
        if (!isSolvingFresh)
            return;

        // A fresh solve keeps nothing, so under the same limit it would never end. A repair keeps its progress.
        isFreshTooSlow = reason == StopReason.TimeLimit;
        startsFresh = !isFreshTooSlow;
        isSolvingFresh = false;
    }

    /// <summary>The certificate, in a pass over the network.</summary>
    public Outcome ToOutcome() => Status switch
    {
        LiveStatus.Optimal => new Outcome.Optimal(repair.FlowsAboveLower(), Potentials()),
        LiveStatus.Unbalanced => new Outcome.Unbalanced(),
        LiveStatus.Infeasible when cut is not null => new Outcome.Cut(cut.Nodes()),
        LiveStatus.Unbounded when cycle is var (arcs, _) =>
            new Outcome.NegativeCycle([.. arcs], repair.FlowsAboveLower()),
        _ => new Outcome.Interrupted(stopReason, null, null),
    };

    /// <summary>The present flow, with the lower bounds.</summary>
    public IntegerVector Flows()
    {
        var flows = new IntegerVector(network.ArcCount);
        for (int arc = 0; arc < flows.Count; arc++)
            flows[arc] = repair.FlowOf(arc);
        return flows;
    }

    [MemberNotNull(nameof(repair))]
    private void StartFrom(IReadOnlyList<Int128> flows, IReadOnlyList<Int128> potentials)
    {
        imbalance = totalAmount = largestCost = 0;
        for (int node = 0; node < network.NodeCount; node++)
        {
            imbalance += network.ExactSupply(node);
            totalAmount += Int128.Abs(network.ExactSupply(node));
        }

        for (int arc = 0; arc < network.ArcCount; arc++)
            Count(arc, 1);

        repair = Repair<long>.CanHold(network.NodeCount, network.ArcCount, largestCost, totalAmount)
            ? new Repair<long>(network)
            : new Repair<Int128>(network);
        var clamped = new IntegerVector(Math.Min(flows.Count, network.ArcCount));
        for (int arc = 0; arc < clamped.Count; arc++)
            clamped[arc] = Int128.Clamp(flows[arc], -totalAmount, totalAmount);
        repair.Adopt(clamped, potentials);
    }

    private LiveStatus? TryRepair(SolveMonitor monitor)
    {
        cut = null;
        monitor.ThrowIfStopped();
        var budget = new RepairBudget(
            fresh.OnlyIfNeeded || isFreshTooSlow ? long.MaxValue : LeastBudget + (ScansPerArc * 2 * network.ArcCount),
            monitor);
        var result = repair.Balance(budget, out var side, out var shortfall);
        if (side is not null)
        {
            cut = new StandingCut(network, side, shortfall);
            return LiveStatus.Infeasible;
        }

        if (result == RepairResult.Done && cycle is null
            && (result = repair.Optimise(budget, out int[]? arcs)) == RepairResult.Refuted)
        {
            cycle = (arcs!, [.. arcs!]);
        }

        return result == RepairResult.GaveUp ? null : cycle is null ? LiveStatus.Optimal : LiveStatus.Unbounded;
    }

    private LiveStatus SolveFresh(SolveMonitor monitor)
    {
        // Until a fresh solve has given a flow, the repair has nothing to go on from.
        bool isNear = !startsFresh && repair.TasksLeft < network.ArcCount / ArcsPerTaskWhenNear;
        startsFresh = true;
        cut = null;
        cycle = null;
        var problem = new NormalForm(network);
        Hint? hint = null;
        Hint MakeHint() => hint = new Hint(repair.FlowsAboveLower(), Potentials());
        isSolvingFresh = true;
        var outcome = fresh.Run(problem, monitor, isNear ? MakeHint : null);
        isSolvingFresh = outcome is Outcome.Interrupted;
        switch (outcome)
        {
            case Outcome.Optimal(var flows, var potentials):
                if (hint is null)
                    repair.Adopt(problem.RestoreLowerBounds(flows), potentials);
                else
                    repair.MoveToOptimum(hint.Flows, flows, potentials);
                startsFresh = false;

                // Potentials that were out of range have been clamped, and what that upset is put right here.
                return TryRepair(monitor)
                    ?? throw new OverflowException("The potentials need more than 128 bits. Scale down the costs.");
            case Outcome.NegativeCycle(var arcs, var flows):
                repair.Adopt(problem.RestoreLowerBounds(flows), []);
                startsFresh = false;
                cycle = (arcs, [.. arcs]);
                return LiveStatus.Unbounded;
            case Outcome.Cut(var nodes):
                repair.Adopt(Flows(), Potentials());
                startsFresh = false;
                cut = new StandingCut(network, new CutSide(nodes, AreInside: true), problem.ShortfallOf(nodes));
                return LiveStatus.Infeasible;
            default:
                throw new SolveStoppedException();
        }
    }

    /// <summary>True if the flow differs from the one booked before.</summary>
    private bool Book(int arc, Int128 flow)
    {
        Arrays.Cover(ref booked, arc);
        var old = booked[arc];
        if (flow == 0 && old.Flow == 0)
            return false;
        booked[arc] = (flow, network.ExactCost(arc));
        cost.AddProduct(-old.Flow, old.Cost);
        cost.AddProduct(flow, booked[arc].Cost);
        return flow != old.Flow;
    }

    private void Count(int arc, int sign)
    {
        largestCost = Int128.Max(largestCost, Int128.Abs(network.ExactCost(arc)));
        var amount = Int128.Abs(network.ExactCapacity(arc) ?? 0) + Int128.Abs(network.ExactLower(arc));
        totalAmount += sign > 0 ? amount : -amount;
        cut?.Count(arc, sign);
    }

    /// <summary>Moves to 128 bits before a change that 64 would not hold. That happens at most once.</summary>
    private void Widen(int nodeCount, Int128 newCost, Int128 newAmount)
    {
        if (repair.Holds(nodeCount, network.ArcCount + 1, Int128.Max(largestCost, newCost), totalAmount + newAmount))
            return;
        var (flows, potentials) = (Flows(), Potentials());
        repair = new Repair<Int128>(network);
        repair.Adopt(flows, potentials);
    }

    private IntegerVector Potentials()
    {
        var potentials = new IntegerVector(network.NodeCount);
        for (int node = 0; node < potentials.Count; node++)
            potentials[node] = repair.PotentialOf(node);
        return potentials;
    }
}
