using System.Numerics;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Live;

/// <summary>
/// The caller's changing network, put in the solver's terms. The caller's numbers for nodes and arcs are never used
/// again, and map to places that are, so memory follows the network and not its history. Decimals are scaled to
/// integers, and the scale is refined when a change brings more places.
/// </summary>
internal sealed class LiveProblem
{
    private readonly bool takesDecimals;

    // Of the caller's arcs. It may be that of an arc which has since changed.
    private Int128 largestCost;

    /// <param name="start">It is copied.</param>
    /// <param name="options">Only its warm start is read.</param>
    /// <param name="fresh">What the repair falls back on.</param>
    /// <param name="takesDecimals">Whether changes are in the units of the notation, or plain integers.</param>
    /// <exception cref="ArgumentException">128 bits cannot hold the reward that max flow needs.</exception>
    public LiveProblem(ScaledNetwork start, SolveOptions options, FreshSolve fresh, bool takesDecimals)
    {
        var given = start.Network;
        this.takesDecimals = takesDecimals;
        Nodes = new Numbering(given.NodeCount);
        Arcs = new Numbering(given.ArcCount);
        if (given.Balance == Model.Balance.Exact)
        {
            Solver = new LiveSolver(given.Copy(), options.Start, fresh);
        }
        else
        {
            var rebalancing = new Rebalancing(given, hasTwoReservoirs: given.Balance == Model.Balance.MaxFlow);
            Solver = new LiveSolver(rebalancing.Exact, rebalancing.Extend(options).Start, fresh);
        }

        Scaled = new ScaledNetwork(Solver.Network, start.Notation);
        Balance = new LiveBalance(given.Balance, Solver, Nodes, Arcs);
        MeasureCosts();
        if (Balance.Mode == Model.Balance.MaxFlow && !Holds(default))
            throw new BatchFault(BatchFault.Causes.TooManyDigits).ToException("network");
        Balance.Settle(largestCost);
    }

    public LiveSolver Solver { get; }

    public LiveBalance Balance { get; }

    public Numbering Nodes { get; }

    public Numbering Arcs { get; }

    /// <summary>The solver's network, whose nodes and arcs are places.</summary>
    public FlowNetwork Network => Solver.Network;

    /// <summary>The solver's network, with the caller's units and names.</summary>
    public ScaledNetwork Scaled { get; }

    private int CostPlaces => takesDecimals ? Scaled.Notation.CostPlaces : 0;

    private int AmountPlaces => takesDecimals ? Scaled.Notation.AmountPlaces : 0;

    public int PlaceOfNode(int node) => Nodes.PlaceOf(node) is not Numbering.None and int place
        ? place
        : throw new BatchFault(BatchFault.Causes.NoSuchNode, node).ToException(nameof(node));

    public int PlaceOfArc(int arc) => Arcs.PlaceOf(arc) is not Numbering.None and int place
        ? place
        : throw new BatchFault(BatchFault.Causes.NoSuchArc, arc).ToException(nameof(arc));

    /// <summary>Null if all the changes can be made, in order.</summary>
    public BatchFault? FindFault(ReadOnlySpan<Change> changes) => FindFault(changes, BatchSize.Of(changes));

    /// <summary>Makes all the changes, or none. The solver is then to be run.</summary>
    /// <exception cref="ArgumentException">The batch has a fault.</exception>
    public void Make(ReadOnlySpan<Change> changes)
    {
        var size = BatchSize.Of(changes);
        if (FindFault(changes, size) is { } fault)
            throw fault.ToException(nameof(changes));

        Solver.ForgetStatus();
        if (size.CostPlaces > CostPlaces || size.AmountPlaces > AmountPlaces)
            Refine(Math.Max(size.CostPlaces, CostPlaces), Math.Max(size.AmountPlaces, AmountPlaces));
        largestCost = Int128.Max(largestCost, ScaledCost(size.LargestCost));
        foreach (ref readonly var change in changes)
            Make(change);
        Balance.Settle(largestCost);
    }

    private BatchFault? FindFault(ReadOnlySpan<Change> changes, BatchSize size)
    {
        var check = new BatchCheck(Network, Nodes, Arcs);
        foreach (ref readonly var change in changes)
        {
            if (check.Next(change) is { } fault)
                return fault;
        }

        if (!takesDecimals && size.CostPlaces + size.AmountPlaces > 0)
            return new BatchFault(BatchFault.Causes.NotWhole);

        // Whole 64-bit numbers always fit, unless they are scaled or a reward must outweigh them.
        bool isPlain = CostPlaces + AmountPlaces + size.CostPlaces + size.AmountPlaces == 0;
        if ((isPlain && Balance.Mode != Model.Balance.MaxFlow) || Holds(size))
            return null;
        MeasureCosts();
        return Holds(size) ? null : new BatchFault(BatchFault.Causes.TooManyDigits);
    }

    private bool Holds(BatchSize size)
    {
        int costPlaces = Math.Max(size.CostPlaces, CostPlaces);
        int amountPlaces = Math.Max(size.AmountPlaces, AmountPlaces);
        int nodeCount = Network.NodeCount + size.NewNodes;
        var costFactor = ExactNumber.PowerOfTen(costPlaces - CostPlaces);
        var cost = BigInteger.Max(largestCost * costFactor, size.LargestCost.Floor(costPlaces));
        if (Balance.Mode == Model.Balance.MaxFlow)
            cost = BigInteger.Max(Balance.Reward * costFactor, LiveBalance.RewardFor(cost, nodeCount));

        // A new supply may show up once more, in a reservoir.
        var amount = (Solver.TotalAmount * ExactNumber.PowerOfTen(amountPlaces - AmountPlaces))
            + (2 * size.TotalAmount.Floor(amountPlaces));
        bool addsAmounts = costPlaces > CostPlaces || amountPlaces > AmountPlaces || size.TotalAmount != 0;
        return DecimalScaling.HoldsCost(cost, nodeCount) && (!addsAmounts || DecimalScaling.HoldsAmount(amount));
    }

    private void MeasureCosts()
    {
        largestCost = 0;
        for (int place = 0; place < Network.ArcCount; place++)
        {
            if (Arcs.NumberAt(place) != Numbering.None)
                largestCost = Int128.Max(largestCost, Int128.Abs(Network.ExactCost(place)));
        }
    }

    private void Refine(int costPlaces, int amountPlaces)
    {
        Balance.MultiplyAmounts(Int128.CreateSaturating(ExactNumber.PowerOfTen(amountPlaces - AmountPlaces)));
        Solver.Refine(Scaled, costPlaces, amountPlaces);
        MeasureCosts();
    }

    private Int128 ScaledCost(ExactNumber cost) => (Int128)cost.Floor(CostPlaces);

    private Int128 ScaledAmount(ExactNumber amount) => (Int128)amount.Floor(AmountPlaces);

    private void Make(in Change change)
    {
        switch (change.Kind)
        {
            case Change.Kinds.AddNode:
                int node = Nodes.Add();
                if (node == Network.NodeCount)
                    Solver.AddNode();
                Balance.SetSupply(node, ScaledAmount(change.Value));
                break;
            case Change.Kinds.SetSupply:
                Balance.SetSupply(PlaceOfNode(change.Subject), ScaledAmount(change.Value));
                break;
            case Change.Kinds.RemoveNode:
                RemoveNode(PlaceOfNode(change.Subject));
                break;
            case Change.Kinds.RemoveArc:
                RemoveArc(PlaceOfArc(change.Subject));
                break;
            default:
                SetArc(change);
                break;
        }
    }

    private void SetArc(in Change change)
    {
        bool isNew = change.Kind == Change.Kinds.AddArc;
        int arc = isNew ? Arcs.Add() : PlaceOfArc(change.Subject);
        var (tail, head) =
            isNew ? (PlaceOfNode(change.Subject), PlaceOfNode(change.Head)) : (Network.Tail(arc), Network.Head(arc));
        var cost = change.Kind == Change.Kinds.SetBounds ? Network.ExactCost(arc) : ScaledCost(change.Value);
        var (capacity, lower) = change.Kind == Change.Kinds.SetCost
            ? (Network.ExactCapacity(arc), Network.ExactLower(arc))
            : (change.Capacity is { } limit ? ScaledAmount(limit) : null, ScaledAmount(change.Lower));
        Solver.SetArc(arc, tail, head, cost, capacity, lower, isNew);
    }

    private void RemoveNode(int node)
    {
        Balance.SetSupply(node, 0);
        foreach (int arc in Solver.State.ArcsAt(node))
        {
            // Vacant places stay attached, with no capacity, and a loop is listed twice.
            if (Arcs.NumberAt(arc) != Numbering.None)
                RemoveArc(arc);
        }

        Nodes.Remove(node);
    }

    private void RemoveArc(int arc)
    {
        Solver.ClearArc(arc);
        Arcs.Remove(arc);
    }
}
