using Penstock.Collections;
using Penstock.Live;
using Penstock.Model;

namespace Penstock.Keyed;

/// <summary>
/// Keeps a numbered live network in step with a keyed one. It notes what the caller changes, and passes that on before
/// the next solve, with the usual reductions: profits are negated, a way back is an arc of its own, and a node with a
/// capacity or a cost is an entry and an exit with an arc between them.
/// </summary>
internal sealed class Mirror<TNode>
    where TNode : notnull
{
    private const int None = Numbering.None;

    private readonly List<MirroredNode<TNode>> changedNodes = [];
    private readonly List<MirroredArc<TNode>> changedArcs = [];

    // Arcs that had flow in the last optimum, and have lost a numbered arc since.
    private readonly HashSet<MirroredArc<TNode>> emptied = [];
    private MirroredArc<TNode>?[] ownerOf = [];
    private Exclusive exclusive;
    private long additions;

    public bool Maximize { get; set; }

    public bool IsUpToDate => changedNodes.Count + changedArcs.Count == 0;

    /// <summary>Set before the first <see cref="PassOnChanges"/>. Its numbers are its places.</summary>
    public LiveProblem Problem { get; set; } = null!;

    public Exclusive.Use Enter() => exclusive.Enter();

    /// <summary>Rises with each node or arc, to list them in the order of their addition.</summary>
    public long NextOrder() => additions++;

    /// <summary>Null for the arc between a node's entry and its exit.</summary>
    public MirroredArc<TNode>? OwnerOf(int arc) => arc < ownerOf.Length ? ownerOf[arc] : null;

    /// <summary>Turns a profit into a cost, or back.</summary>
    public ExactNumber Signed(ExactNumber value) => Maximize ? -value : value;

    public void Note(MirroredNode<TNode> node)
    {
        if (!node.IsNoted)
            changedNodes.Add(node);
        node.IsNoted = true;
    }

    public void Note(MirroredArc<TNode> arc)
    {
        if (!arc.IsNoted)
            changedArcs.Add(arc);
        arc.IsNoted = true;
    }

    /// <summary>If it throws, the changes stay noted. Passing one on twice does no harm.</summary>
    /// <exception cref="InvalidOperationException">The network is no min-cost flow problem.</exception>
    public void PassOnChanges()
    {
        foreach (var arc in changedArcs)
            RefuseFault(arc);
        foreach (var node in changedNodes)
        {
            if (!node.IsRemoved && node.Limits != node.PassedLimits)
                node.Arcs.ToList().ForEach(RefuseFault);
        }

        // What is removed goes first, so that its places can be used again.
        foreach (var arc in changedArcs)
        {
            if (arc.IsRemoved)
                Withdraw(arc);
        }

        foreach (var node in changedNodes)
        {
            if (node.IsRemoved)
                Withdraw(node);
        }

        foreach (var node in changedNodes)
        {
            if (!node.IsRemoved)
                PassOn(node);
        }

        foreach (var arc in changedArcs)
        {
            if (!arc.IsRemoved)
                PassOn(arc);
        }

        changedNodes.ForEach(node => node.IsNoted = false);
        changedArcs.ForEach(arc => arc.IsNoted = false);
        changedNodes.Clear();
        changedArcs.Clear();
    }

    /// <summary>Brings each arc's flow up to date with a new optimum, and lists those that differ.</summary>
    public List<FlowChange<TNode>> TakeFlows()
    {
        List<MirroredArc<TNode>> moved = [.. emptied];
        emptied.Clear();
        foreach (int number in Problem.Solver.ChangedArcs)
        {
            if (OwnerOf(number) is { } arc)
                moved.Add(arc);
        }

        moved.Sort((one, other) => one.Order.CompareTo(other.Order));
        List<FlowChange<TNode>> changes = [];
        foreach (var arc in moved)
        {
            var flow = Problem.Notation.Amount(FlowOn(arc.Forward) - FlowOn(arc.Back));
            if (flow != arc.Flow)
                changes.Add(new FlowChange<TNode>(arc.Handle, arc.Flow, flow));
            arc.Flow = flow;
        }

        return changes;
    }

    public Int128 FlowOn(int arc) => arc == None ? 0 : Problem.Solver.State.FlowOf(arc);

    private void RefuseFault(MirroredArc<TNode> arc)
    {
        var given = arc.Handle;
        string? fault = arc.IsRemoved ? null
            : given.WayBack is not null && given.Lower != 0 ? "may be used either way, so it can have no lower bound"
            : given.Lower < 0 && (arc.Tail.HasLimits || arc.Head.HasLimits)
                ? "has a negative lower bound at a node with a capacity or a cost; give it a way back instead"
            : Signed(given.Cost) < arc.LeastCost
                ? "pays to cross and come straight back; make it one-way, or give each direction as an arc"
            : null;
        if (fault is not null)
            throw new InvalidOperationException($"The network cannot be solved: {arc.Label} {fault}.");
    }

    private void PassOn(MirroredNode<TNode> node)
    {
        var supply = node.Handle.Supply;
        if (node.Entry == None)
            node.Entry = node.Exit = Problem.Make(Change.AddNode(supply));
        else if (supply != Problem.Numbers.SupplyOf(node.Entry))
            Problem.Make(Change.SetSupply(node.Entry, supply));
        if (node.Limits == node.PassedLimits)
            return;

        if (node.HasLimits != (node.Exit != node.Entry))
        {
            // Its arcs must leave from elsewhere.
            foreach (var arc in node.Arcs.Where(arc => arc.Tail == node || arc.Back != None))
            {
                Withdraw(arc);
                Note(arc);
            }

            WithdrawExit(node);
            node.Exit = node.HasLimits ? Problem.Make(Change.AddNode()) : node.Entry;
        }

        var (capacity, cost) = node.Limits;
        if (node.HasLimits)
            node.Passage = Place(node.Passage, node.Entry, node.Exit, new(Signed(cost), capacity, 0), owner: null);
        node.PassedLimits = node.Limits;
    }

    private void PassOn(MirroredArc<TNode> arc)
    {
        var (given, tail, head) = (arc.Handle, arc.Tail, arc.Head);
        var numbers = new ArcNumbers(Signed(given.Cost), given.Capacity, given.Lower);
        arc.Forward = Place(arc.Forward, tail.Exit, head.Entry, numbers, arc);
        arc.Back = given.WayBack is var (cost, capacity)
            ? Place(arc.Back, head.Exit, tail.Entry, new(Signed(cost), capacity, 0), arc)
            : Remove(arc.Back);
    }

    /// <summary>Changes a numbered arc, or adds one, and returns its number.</summary>
    private int Place(int arc, int tail, int head, in ArcNumbers numbers, MirroredArc<TNode>? owner)
    {
        if (arc == None)
        {
            arc = Problem.Make(Change.AddArc(tail, head, numbers.Cost, numbers.Capacity, numbers.Lower));
            Arrays.Cover(ref ownerOf, arc);
            ownerOf[arc] = owner;
            return arc;
        }

        var present = Problem.Numbers.OfArc(arc);
        if (present.Cost != numbers.Cost)
            Problem.Make(Change.SetCost(arc, numbers.Cost));
        if (present.Capacity != numbers.Capacity || present.Lower != numbers.Lower)
            Problem.Make(Change.SetBounds(arc, numbers.Capacity, numbers.Lower));
        return arc;
    }

    /// <summary>Removes a numbered arc if there is one, and returns what stands for none.</summary>
    private int Remove(int arc)
    {
        if (arc == None)
            return None;
        Problem.Make(Change.RemoveArc(arc));
        if (ownerOf[arc] is { Flow.Digits.IsZero: false } owner)
            emptied.Add(owner);
        ownerOf[arc] = null;
        return None;
    }

    private void Withdraw(MirroredArc<TNode> arc) => (arc.Forward, arc.Back) = (Remove(arc.Forward), Remove(arc.Back));

    private void Withdraw(MirroredNode<TNode> node)
    {
        WithdrawExit(node);
        if (node.Entry != None)
            Problem.Make(Change.RemoveNode(node.Entry));
        node.Entry = node.Exit = None;
    }

    private void WithdrawExit(MirroredNode<TNode> node)
    {
        if (node.Exit != node.Entry)
            Problem.Make(Change.RemoveNode(node.Exit));
        (node.Exit, node.Passage) = (node.Entry, None);
    }
}
