using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Live;

/// <summary>How a live network reads its changes.</summary>
/// <param name="TakesDecimals">Whether they are in the units of the notation, or plain integers.</param>
/// <param name="CostPlaces">The decimal places to which the caller wants costs rounded.</param>
/// <param name="ReusesNumbers">Whether each node and arc is known by its place, so that numbers never run out.</param>
internal readonly record struct LiveRules(bool TakesDecimals, int? CostPlaces = null, bool ReusesNumbers = false);

/// <summary>
/// The caller's changing network, put in the solver's terms. The caller's numbers for nodes and arcs map to places that
/// are used again, so memory follows the network and not its history.
/// </summary>
internal sealed class LiveProblem
{
    private readonly bool takesDecimals;
    private readonly LiveScale scale;

    /// <param name="start">It is copied.</param>
    /// <param name="options">Only its warm start is read.</param>
    /// <param name="fresh">What the repair falls back on.</param>
    /// <param name="rules">How to read the changes.</param>
    /// <exception cref="ArgumentException">128 bits cannot hold the reward that max flow needs.</exception>
    public LiveProblem(ScaledNetwork start, SolveOptions options, FreshSolve fresh, LiveRules rules)
    {
        var given = start.Network;
        takesDecimals = rules.TakesDecimals;
        Notation = start.Notation;
        Nodes = new Numbering(given.NodeCount, rules.ReusesNumbers);
        Arcs = new Numbering(given.ArcCount, rules.ReusesNumbers);
        if (given.Balance == Model.Balance.Exact)
        {
            Solver = new LiveSolver(given.Copy(), options.Start, fresh);
        }
        else
        {
            var rebalancing = new Rebalancing(given, hasTwoReservoirs: given.Balance == Model.Balance.MaxFlow);
            Solver = new LiveSolver(rebalancing.Exact, rebalancing.Extend(options).Start, fresh);
        }

        Balance = new LiveBalance(given.Balance, Solver, Nodes, Arcs);
        Numbers = new LiveNumbers(Solver, Balance, Nodes, Arcs);
        scale = new LiveScale(Solver, Numbers, Arcs, given.Balance, rules.CostPlaces);
        if (takesDecimals)
            TakeDecimals(start);
        scale.MeasureCosts();
        MoveTo(scale.For(default) ?? throw new BatchFault(BatchFault.Causes.TooManyDigits).ToException("network"));
        Balance.Settle(scale.LargestCost);
    }

    public LiveSolver Solver { get; }

    public LiveBalance Balance { get; }

    public LiveNumbers Numbers { get; }

    public Numbering Nodes { get; }

    public Numbering Arcs { get; }

    /// <summary>The solver's network, whose nodes and arcs are places.</summary>
    public FlowNetwork Network => Solver.Network;

    /// <summary>What its integers stand for. It says nothing of what is rounded now.</summary>
    public Notation Notation { get; private set; }

    /// <summary>The most by which the true optimum can differ from the solver's.</summary>
    public ExactNumber ErrorBound => (Notation.ErrorBound ?? 0)
        + (Numbers.RoundsCosts || Numbers.RoundsAmounts ? Numbers.ErrorBound(scale.LargestCost) : 0);

    public int PlaceOfNode(int node) => Nodes.PlaceOf(node) is not Numbering.None and int place
        ? place
        : throw new BatchFault(BatchFault.Causes.NoSuchNode, node).ToException(nameof(node));

    public int PlaceOfArc(int arc) => Arcs.PlaceOf(arc) is not Numbering.None and int place
        ? place
        : throw new BatchFault(BatchFault.Causes.NoSuchArc, arc).ToException(nameof(arc));

    /// <summary>Null if all the changes can be made, in order.</summary>
    public BatchFault? FindFault(ReadOnlySpan<Change> changes) => FindFault(changes, BatchSize.Of(changes), out _);

    /// <summary>Makes all the changes, or none. The solver is then to be run.</summary>
    /// <returns>The place of the last change's node or arc.</returns>
    /// <exception cref="ArgumentException">The batch has a fault.</exception>
    public int Make(params ReadOnlySpan<Change> changes)
    {
        var size = BatchSize.Of(changes);
        if (FindFault(changes, size, out var places) is { } fault)
            throw fault.ToException(nameof(changes));

        Solver.ForgetStatus();
        MoveTo(places);
        scale.Include(size, changes.Length);
        int place = Numbering.None;
        foreach (ref readonly var change in changes)
            place = MakeOne(change);
        Balance.Settle(scale.LargestCost);
        return place;
    }

    private BatchFault? FindFault(ReadOnlySpan<Change> changes, in BatchSize size, out (int Costs, int Amounts) places)
    {
        places = default;
        var check = new BatchCheck(Network, Nodes, Arcs);
        foreach (ref readonly var change in changes)
        {
            if (check.Next(change) is { } fault)
                return fault;
        }

        if (!takesDecimals && size.CostPlaces + size.AmountPlaces > 0)
            return new BatchFault(BatchFault.Causes.NotWhole);
        if (scale.For(size) is not { } fitting)
            return new BatchFault(BatchFault.Causes.TooManyDigits);
        places = fitting;
        return null;
    }

    /// <summary>What was rounded on the way here gets its true value back, so that its error can be followed.</summary>
    private void TakeDecimals(ScaledNetwork start)
    {
        Numbers.StartAt(Notation);
        if (start.Rounding is not var (trueValues, note))
            return;

        Notation = Notation with
        {
            ErrorBound = start.AppliedMend?.ErrorBound,
            Notes = [.. Notation.Notes.Where(other => other != note)],
        };
        foreach (var (quantity, index, untrimmed) in trueValues)
        {
            var value = untrimmed.Trimmed();
            if (quantity != Quantity.Supply)
                SetTrueValue(index, quantity, value);
            else if (start.AppliedMend is null)
                Numbers.SetSupply(index, value);
        }

        void SetTrueValue(int arc, Quantity quantity, ExactNumber value)
        {
            var numbers = Numbers.OfArc(arc);
            numbers = quantity switch
            {
                Quantity.Cost => numbers with { Cost = value },
                Quantity.Capacity => numbers with { Capacity = value },
                _ => numbers with { Lower = value },
            };
            Numbers.SetArc(arc, Network.Tail(arc), Network.Head(arc), numbers, isNew: false);
        }
    }

    private void MoveTo((int Costs, int Amounts) places)
    {
        if (places == (Numbers.CostPlaces, Numbers.AmountPlaces))
            return;
        Balance.DropReward();
        Numbers.Rescale(places.Costs, places.Amounts);
        Notation = Notation with { CostPlaces = places.Costs, AmountPlaces = places.Amounts };
        scale.MeasureCosts();
    }

    private int MakeOne(in Change change)
    {
        int place = change.Kind switch
        {
            Change.Kinds.AddNode => Solver.AddNodeAt(Nodes.Add()),
            Change.Kinds.AddArc => Arcs.Add(),
            Change.Kinds.SetSupply or Change.Kinds.RemoveNode => PlaceOfNode(change.Subject),
            _ => PlaceOfArc(change.Subject),
        };
        switch (change.Kind)
        {
            case Change.Kinds.AddNode or Change.Kinds.SetSupply:
                Numbers.SetSupply(place, change.Value);
                break;
            case Change.Kinds.RemoveNode:
                RemoveNode(place);
                break;
            case Change.Kinds.RemoveArc:
                RemoveArc(place);
                break;
            case Change.Kinds.AddArc:
                var given = new ArcNumbers(change.Value, change.Capacity, change.Lower);
                Numbers.SetArc(place, PlaceOfNode(change.Subject), PlaceOfNode(change.Head), given, isNew: true);
                break;
            case Change.Kinds.SetCost:
                Numbers.SetCost(place, change.Value);
                break;
            default:
                var changed = Numbers.OfArc(place) with { Capacity = change.Capacity, Lower = change.Lower };
                Numbers.SetArc(place, Network.Tail(place), Network.Head(place), changed, isNew: false);
                break;
        }

        return place;
    }

    private void RemoveNode(int node)
    {
        Numbers.SetSupply(node, 0);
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
        Numbers.ClearArc(arc);
        Arcs.Remove(arc);
    }
}
