using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Classical.MaxFlow.Folded;
using Penstock.Collections;
using Penstock.Model;

// Excesses incremental breadth-first search, after Goldberg, Hed, Kaplan, Kohli, Tarjan and Werneck.
//
// One forest grows from the excesses along arcs with room, and another from the deficits against them, a level in each
// pass. Where an arc with room joins the two, as much as its tail can get from its root crosses it. That flows on to
// the other root as far as it can, and what is left behind becomes a new excess. The forests are then mended.
//
// Invariants, outside mending: the roots are exactly the nodes with an excess or a deficit. A child is deeper than its
// parent, and the arc between them has room. Only a node that waits in the frontier has room to a node outside its
// forest. So a forest with an empty frontier is one side of a minimum cut.
//
// The paper keeps depths exact, so a node that sinks takes its whole subtree along. Here the levels are spaced apart,
// and a node sinks by a fraction of one, which its grandchildren do not notice. Where that does not settle soon, the
// rest of the subtree is set free, for either forest to take.
//
// A label is the depth in the forest of the excesses, minus the depth in that of the deficits, or 0 for a free node.

namespace Penstock.Classical.MaxFlow.Ibfs;

internal sealed class ExcessesIbfs<TFlow> : ICutEngine
    where TFlow : unmanaged, IBinaryInteger<TFlow>
{
    private const int None = CutGraph<TFlow>.None;
    private const int Spacing = Frontier.Spacing;
    private const int GreatestReach = int.MaxValue - (4 * Spacing);

    private const int NodesBetweenChecks = 1024;
    private const int HubDegree = 64;
    private const int PushesPerNodeBeforeStranding = 2;
    private const int StrandingWorkPerSlot = 100;

    private readonly CutGraph<TFlow> graph;
    private readonly Forest<FromExcess, TFlow> sources;
    private readonly Forest<FromDeficit, TFlow> sinks;
    private readonly ChangeSet scannedHubs = new();
    private long scanningWork;
    private long visits;
    private long lastStrandingStep;
    private long workLimit;
    private (long Work, long Pushes) begun;
    private Pace? pace;

    // The pass under way, if any: its nodes, whose forest it is, and the node and slot at which it goes on.
    private NodeList? level;
    private bool isSourcesPass;
    private int nextIndex;
    private int nextSlot = None;

    public ExcessesIbfs(CutGraph<TFlow> graph, SolveMonitor monitor)
    {
        this.graph = graph;
        Monitor = monitor;
        Frontier ofSources = new(graph.NodeCount), ofSinks = new(graph.NodeCount);
        sources = new(graph, ofSources, ofSinks);
        sinks = new(graph, ofSinks, ofSources);
    }

    /// <summary>The solve that is running. The forests can outlast one.</summary>
    public SolveMonitor Monitor { get; set; }

    public long Work =>
        (CutStep.Slot * (scanningWork + sources.MendingWork + sinks.MendingWork)) + (CutStep.Visit * visits)
        + (CutStep.Orphan * (sources.Adoptions + sinks.Adoptions)) + (CutStep.Walk * Pushes);

    private long Pushes => sources.Pushes + sinks.Pushes;

    private long Steps => scanningWork + sources.MendingWork + sinks.MendingWork + Pushes;

    /// <summary>
    /// Whether more may cross than can reach the other root. That saves walks along the trees, but a full flow then
    /// needs a pass to send the rest back, so it waits until the walks have cost as much. It ends if a run takes very
    /// long: each step then shrinks the total excess, so the run is sure to finish.
    /// </summary>
    private bool MayStrand =>
        Pushes > (long)PushesPerNodeBeforeStranding * graph.NodeCount && Steps <= lastStrandingStep;

    public void Start()
    {
        BeginRun();
        PushToNeighbours();
        Plant();
        visits += graph.NodeCount;
    }

    /// <summary>
    /// Each path costs a walk of its length, which the other engines share among many paths. So the work left is taken
    /// to be as much walking again while flow arrives at a steady pace, and less as that dies down.
    /// </summary>
    public double Forecast()
    {
        double done = Work - begun.Work, walked = CutStep.Walk * (Pushes - begun.Pushes);
        return walked * (pace ??= new()).Mark(done, sinks.Arrived);
    }

    public bool Run(long workLimit)
    {
        this.workLimit = workLimit;
        while (level is not null || (!sources.Frontier.IsEmpty && !sinks.Frontier.IsEmpty))
        {
            if (level is null)
            {
                // A forest that is cheap to keep should cover the more ground.
                long lead = sources.MendingWork - sinks.MendingWork;
                isSourcesPass = lead == 0 ? sources.Frontier.Reach <= sinks.Frontier.Reach : lead < 0;
            }

            if (!(isSourcesPass ? Grow(sources) : Grow(sinks)))
                return false;
        }

        return true;
    }

    /// <summary>
    /// After a run, grows the forest that marks out a source side to its end, and reads that side off.
    /// </summary>
    public bool[] SourceSideOf(SourceSide side)
    {
        workLimit = long.MaxValue;
        while (side == SourceSide.Smallest && !sources.Frontier.IsEmpty)
            Grow(sources);
        while (side == SourceSide.Largest && !sinks.Frontier.IsEmpty)
            Grow(sinks);

        int least = side == SourceSide.Smallest ? 1 : 0;
        int[] labels = graph.Labels;
        var isInside = GC.AllocateUninitializedArray<bool>(labels.Length);
        for (int node = 0; node < labels.Length; node++)
            isInside[node] = labels[node] >= least;
        return isInside;
    }

    /// <summary>Mends the forests after changes between two runs.</summary>
    /// <param name="changed">Each node, once, whose excess or edges have changed.</param>
    public void Mend(ReadOnlySpan<int> changed)
    {
        sources.Frontier.DropRepeatsIfMany();
        sinks.Frontier.DropRepeatsIfMany();
        foreach (int node in changed)
        {
            int sign = TFlow.Sign(graph.Nodes[node].Excess);
            if (graph.Labels[node] == 0 && sign != 0)
                graph.Labels[node] = sign * ((sign > 0 ? sources.Frontier : sinks.Frontier).Reach + Spacing);
            if (graph.Labels[node] > 0)
                sources.Reconcile(node);
            else if (graph.Labels[node] < 0)
                sinks.Reconcile(node);
        }

        sources.Mend(Monitor);
        sinks.Mend(Monitor);
        BeginRun();
    }

    private void BeginRun()
    {
        lastStrandingStep = Steps + (StrandingWorkPerSlot * (long)graph.SlotCount);
        begun = (Work, Pushes);
        pace = null;
        sinks.Arrived = 0;
    }

    /// <summary>Paths of one arc need no forests.</summary>
    private void PushToNeighbours()
    {
        var (nodes, slots, mask) = (graph.Nodes, graph.Slots, graph.HeadMask);
        for (int node = 0; node < graph.NodeCount; node++)
        {
            Monitor.Poll(node);
            var excess = nodes[node].Excess;
            for (int slot = nodes[node].First, end = nodes[node + 1].First; excess > TFlow.Zero && slot < end; slot++)
            {
                ref var other = ref nodes[slots[slot].Link & mask].Excess;
                var amount = Branchless.Min(Branchless.Min(excess, slots[slot].Room), Branchless.PositivePart(-other));
                if (amount == TFlow.Zero)
                    continue;
                graph.Push(slot, graph.MateOf(slot), amount);
                other += amount;
                excess -= amount;
            }

            nodes[node].Excess = excess;
        }
    }

    private void Plant()
    {
        sources.Frontier.Reset();
        sinks.Frontier.Reset();
        var (nodes, labels) = (graph.Nodes, graph.Labels);
        NodeList excesses = sources.Frontier.Waiting, deficits = sinks.Frontier.Waiting;
        for (int node = 0; node < graph.NodeCount; node++)
        {
            bool hasExcess = nodes[node].Excess > TFlow.Zero, hasDeficit = nodes[node].Excess < TFlow.Zero;
            nodes[node].Parent = None;
            labels[node] = ((hasExcess ? 1 : 0) - (hasDeficit ? 1 : 0)) * Spacing;
            excesses.AddIf(hasExcess, node);
            deficits.AddIf(hasDeficit, node);
        }

        // Nodes that seem to be in the forest of the deficits already are never scanned.
        graph.LabelOutsideRegion(-1);
    }

    /// <summary>One pass, or the rest of it. False if it paused.</summary>
    private bool Grow<TWay>(Forest<TWay, TFlow> forest)
        where TWay : struct, IDirection
    {
        var pass = level ??= BeginPass(forest.Frontier);
        var (nodes, slots) = (graph.Nodes, graph.Slots);
        if (nextSlot != None && !Scan(forest, pass[nextIndex - 1], nextSlot))
            return false;
        nextSlot = None;
        for (int index = nextIndex; index < pass.Count; index++)
        {
            if (index % NodesBetweenChecks == 0)
            {
                Monitor.Poll(index);
                nextIndex = index;
                if (Work > workLimit)
                    return false;
            }

            if (index + 16 < pass.Count)
            {
                Prefetch.Entry(nodes, pass[index + 16]);
                Prefetch.Entry(slots, nodes[pass[index + 8]].First);
            }

            // A hub is listed once for each child that it has lost.
            int node = pass[index], first = nodes[node].First, degree = nodes[node + 1].First - first;
            if (degree > HubDegree && !scannedHubs.Add(node))
                continue;
            scanningWork += degree;
            if (Scan(forest, node, first))
                continue;
            nextIndex = index + 1;
            return false;
        }

        visits += pass.Count;
        level = null;
        return true;
    }

    private NodeList BeginPass(Frontier frontier)
    {
        Monitor.Statistics.Phases++;
        if (frontier.Reach > GreatestReach)
            Plant();
        scannedHubs.Clear();
        nextIndex = 0;
        return frontier.Advance();
    }

    /// <summary>
    /// Takes in a node's free neighbours, and fills its arcs to the other forest, for as long as the node is within its
    /// forest's reach. False if it paused.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Scan<TWay>(Forest<TWay, TFlow> forest, int node, int slot)
        where TWay : struct, IDirection
    {
        var (nodes, slots, labels, mask) = (graph.Nodes, graph.Slots, graph.Labels, graph.HeadMask);
        int reach = forest.Frontier.Reach, depth = forest.DepthOf(node);
        if (depth <= 0 || depth > reach)
            return true;
        for (int end = nodes[node + 1].First; slot < end; slot++)
        {
            int head = slots[slot].Link & mask;
            while ((Direction<TWay, TFlow>.Signed(labels[head]) <= 0) & Direction<TWay, TFlow>.LeadsOut(slots[slot]))
            {
                int mate = graph.MateOf(slot);
                if (labels[head] == 0)
                {
                    labels[head] = Direction<TWay, TFlow>.Signed(Math.Max(depth + Spacing, reach + 1));
                    nodes[head].Parent = node;
                    nodes[head].ParentSlot = mate;
                    forest.Frontier.Waiting.Add(head);
                    break;
                }

                if (!(TWay.IsForward ? Augment(node, slot, head, mate) : Augment(head, mate, node, slot)))
                {
                    nextSlot = slot;
                    return false;
                }

                depth = forest.DepthOf(node);
                if (depth <= 0 || depth > reach)
                    return true;
            }
        }

        return true;
    }

    /// <summary>Sends flow over an arc between the forests. False if it is time to pause.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool Augment(int tail, int slot, int head, int mate)
    {
        var amount = sources.Bottleneck(tail, graph.Slots[slot].Room);
        if (!MayStrand)
            amount = sinks.Bottleneck(head, amount);
        graph.Push(slot, mate, amount);
        sources.Draw(tail, amount);
        sinks.Draw(head, amount);
        sources.Mend(Monitor);
        sinks.Mend(Monitor);
        return Work <= workLimit;
    }
}
