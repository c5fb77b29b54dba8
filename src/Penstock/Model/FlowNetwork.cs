using System.Runtime.CompilerServices;
using Penstock.Collections;

namespace Penstock.Model;

/// <summary>
/// A min-cost flow problem: minimise Σ cost·flow subject to lower ≤ flow ≤ capacity on each arc and
/// outflow − inflow = supply at each node. Nodes and arcs are numbered from 0 in the order they are added.
/// </summary>
/// <remarks>Any number of solves may read a network at once, as long as nothing is added meanwhile.</remarks>
public sealed partial class FlowNetwork
{
    /// <summary>The capacity of an arc with no upper limit. <see cref="long.MaxValue"/> is an ordinary limit.</summary>
    public const long Unlimited = long.MinValue;

    // Nodes and arcs together must stay indexable by an int, with room for the engines' own.
    internal const int MaxNodes = 250_000_000;
    internal const int MaxArcs = 1_000_000_000;

    private long[] supplies = [];
    private long[]? costs; // Made on first use, which a max flow never comes to.
    private long[]? lowers; // Most networks have none, and save 8 bytes an arc.
    private Exclusive exclusive;

    /// <summary>Whether supplies and demands must be met exactly, which is the default, or are limits.</summary>
    public Balance Balance
    {
        get;
        set => field = Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(value));
    }

    /// <summary>How many nodes there are: at most 250 million.</summary>
    public int NodeCount { get; private set; }

    /// <summary>How many arcs there are: at most a billion.</summary>
    public int ArcCount => Arcs.Count;

    internal ArcList Arcs { get; private init; } = new();

    /// <summary>
    /// The few numbers that need more than 64 bits, as scaled decimals can. The arrays hold
    /// ±<see cref="long.MaxValue"/> in their place, and the Exact methods give the truth.
    /// </summary>
    internal WideNumbers? Wide { get; private set; }

    internal ReadOnlySpan<long> Supplies => supplies.AsSpan(0, NodeCount);

    internal ReadOnlySpan<int> Tails => Arcs.Tails;

    internal ReadOnlySpan<int> Heads => Arcs.Heads;

    internal ReadOnlySpan<long> Costs => CostArray.AsSpan(0, ArcCount);

    internal ReadOnlySpan<long> Capacities => Arcs.Capacities;

    /// <summary>Empty when every lower bound is 0.</summary>
    internal ReadOnlySpan<long> Lowers
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => lowers is null ? [] : lowers.AsSpan(0, ArcCount);
    }

    private long[] CostArray
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => costs ??= CopyOfCosts(Arcs.Room);
    }

    /// <summary>Adds a node and returns its number. A negative supply is a demand.</summary>
    /// <exception cref="InvalidOperationException">The network is at its size limit.</exception>
    public int AddNode(long supply = 0) => AddNodes([supply]);

    /// <summary>Adds one node for each supply and returns the number of the first.</summary>
    /// <exception cref="InvalidOperationException">The network would pass its size limit.</exception>
    public int AddNodes(ReadOnlySpan<long> supplies)
    {
        using var use = exclusive.Enter();
        int first = AddEmptyNodes(supplies.Length);
        supplies.CopyTo(this.supplies.AsSpan(first));
        return first;
    }

    /// <summary>Adds an arc and returns its number. Loops, parallel arcs and negative numbers are allowed.</summary>
    /// <exception cref="ArgumentException">An end is not a node, or the capacity is below the lower bound.</exception>
    /// <exception cref="InvalidOperationException">The network is at its size limit.</exception>
    public int AddArc(int tail, int head, long cost = 0, long capacity = Unlimited, long lower = 0)
    {
        using var use = exclusive.Enter();
        ValidateArc(tail, head, capacity, lower);
        MakeRoomForArcs(1);
        return Append(tail, head, cost, capacity, lower);
    }

    /// <summary>Adds one arc for each index of the spans, or none if any is wrong. Returns the first number.</summary>
    /// <param name="tails">The nodes that the arcs leave.</param>
    /// <param name="heads">The nodes that the arcs enter.</param>
    /// <param name="costs">The cost of a unit of flow on each arc.</param>
    /// <param name="capacities">The upper limits; empty if all are <see cref="Unlimited"/>.</param>
    /// <param name="lowers">The lower limits; empty if all are 0.</param>
    /// <exception cref="ArgumentException">The lengths differ, or <see cref="AddArc"/> would refuse an arc.</exception>
    /// <exception cref="InvalidOperationException">The network would pass its size limit.</exception>
    public int AddArcs(
        ReadOnlySpan<int> tails,
        ReadOnlySpan<int> heads,
        ReadOnlySpan<long> costs,
        ReadOnlySpan<long> capacities = default,
        ReadOnlySpan<long> lowers = default)
    {
        using var use = exclusive.Enter();
        Guard.OneForEach(tails.Length, "tails", [costs.Length]);
        return AppendAll(tails, heads, costs, capacities, lowers);
    }

    /// <summary>What a node must send out beyond what it takes in.</summary>
    public long Supply(int node) => supplies[Existing(node, NodeCount, nameof(node))];

    /// <summary>The node that an arc leaves.</summary>
    public int Tail(int arc) => Arcs.Tail(Existing(arc, ArcCount, nameof(arc)));

    /// <summary>The node that an arc enters.</summary>
    public int Head(int arc) => Arcs.Head(Existing(arc, ArcCount, nameof(arc)));

    /// <summary>The cost of one unit of flow on an arc.</summary>
    public long Cost(int arc)
    {
        Existing(arc, ArcCount, nameof(arc));
        return costs is null ? 0 : costs[arc];
    }

    /// <summary>The most that an arc may carry, or <see cref="Unlimited"/>.</summary>
    public long Capacity(int arc) => Arcs.Capacity(Existing(arc, ArcCount, nameof(arc)));

    /// <summary>The least that an arc must carry.</summary>
    public long Lower(int arc)
    {
        Existing(arc, ArcCount, nameof(arc));
        return lowers is null ? 0 : lowers[arc];
    }

    /// <summary>The size of the network.</summary>
    public override string ToString() => $"{NodeCount} nodes, {ArcCount} arcs";

    /// <summary>Adds an arc that is known to be valid, and for which room is reserved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal int Append(int tail, int head, long cost, long capacity, long lower)
    {
        int arc = ArcCount;
        if (costs is not null || cost != 0)
            CostArray[arc] = cost;
        if (lower != 0)
            (lowers ??= new long[Arcs.Room])[arc] = lower;
        Arcs.Append(tail, head, capacity);
        return arc;
    }

    internal int AddEmptyNodes(int count)
    {
        int first = NodeCount;
        if (count > supplies.Length - first)
            Array.Resize(ref supplies, GrownSize(first, count, MaxNodes, "nodes"));
        NodeCount += count;
        return first;
    }

    internal void ReserveNodes(int total) => Arrays.Cover(ref supplies, total - 1);

    internal void SetSupply(int node, long supply) => supplies[Existing(node, NodeCount, nameof(node))] = supply;

    internal Int128 ExactSupply(int node) => Exact(Quantity.Supply, node, supplies[node]);

    internal Int128 ExactCost(int arc) => costs is null ? 0 : Exact(Quantity.Cost, arc, costs[arc]);

    internal Int128 ExactLower(int arc) => lowers is null ? 0 : Exact(Quantity.Lower, arc, lowers[arc]);

    /// <summary>Null if the arc is unlimited.</summary>
    internal Int128? ExactCapacity(int arc) =>
        Arcs.Capacity(arc) is not Unlimited and long stored ? Exact(Quantity.Capacity, arc, stored) : null;

    internal void SetExactSupply(int node, Int128 supply) => SetSupply(node, Store(Quantity.Supply, node, supply));

    /// <summary>Sets an arc's numbers, which the caller has checked.</summary>
    internal void SetExact(int arc, Int128 cost, Int128? capacity, Int128 lower)
    {
        if (costs is not null || cost != 0)
            CostArray[arc] = Store(Quantity.Cost, arc, cost);
        if (Arcs.Matrix is not null && capacity == ExactCapacity(arc) && lower == 0)
            return;
        Arcs.CapacitiesToChange()[arc] = capacity is { } limit ? Store(Quantity.Capacity, arc, limit) : Unlimited;
        if (lower != 0 || lowers is not null)
            (lowers ??= new long[Arcs.Room])[arc] = Store(Quantity.Lower, arc, lower);
    }

    internal void SetEnds(int arc, int tail, int head) => Arcs.SetEnds(arc, tail, head);

    /// <summary>Takes over an array that has room for the costs of all arcs to come.</summary>
    internal void AdoptCosts(long[] room) => costs = room;

    internal int AddExact(int tail, int head, Int128 cost, Int128? capacity, Int128 lower)
    {
        MakeRoomForArcs(1);
        int arc = Append(Existing(tail, NodeCount, nameof(tail)), Existing(head, NodeCount, nameof(head)), 0, 0, 0);
        SetExact(arc, cost, capacity, lower);
        return arc;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void MakeRoomForArcs(int more)
    {
        if (more > Arcs.Room - ArcCount)
            ReserveArcs(GrownSize(ArcCount, more, MaxArcs, "arcs"));
    }

    /// <summary>Makes room for this many arcs in all. Pages that are never written take no memory.</summary>
    internal void ReserveArcs(int total)
    {
        if (total <= Arcs.EndMatrix().Room)
            return;
        if (lowers is not null)
            Array.Resize(ref lowers, total);
        if (costs is not null)
            costs = CopyOfCosts(total);
        Arcs.Grow(total);
    }

    /// <summary>Gets the pages for arcs to come. Another thread may be adding arcs meanwhile.</summary>
    internal void TouchRoom(int firstArc, int count)
    {
        Arcs.TouchRoom(firstArc, count);
        Arrays.Touch(costs, firstArc, count);
        Arrays.Touch(lowers, firstArc, count);
    }

    internal FlowNetwork Copy(int spareArcs = 0)
    {
        var copy = new FlowNetwork { Balance = Balance, Wide = Wide?.Copy(), Arcs = Arcs.Copy(ArcCount + spareArcs) };
        copy.AddNodes(Supplies);
        copy.costs = costs is null ? null : CopyOfCosts(ArcCount + spareArcs);
        if (lowers is not null)
            Lowers.CopyTo(copy.lowers = new long[ArcCount + spareArcs]);
        CopyFeaturesTo(copy);
        return copy;
    }

    internal static int Existing(int index, int count, string name) =>
        (uint)index < (uint)count ? index : throw Missing(index, count, name);

    private static ArgumentOutOfRangeException Missing(int index, int count, string name) =>
        new(name, index, $"The {name} must be at least 0 and less than {count}.");

    private static int GrownSize(int size, int extra, int limit, string what) =>
        extra <= limit - size
            ? (int)Math.Min(limit, Math.Max((long)size + extra, Math.Max(4, 2L * size)))
            : throw new InvalidOperationException($"A network holds at most {limit} {what}.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Int128 Exact(Quantity quantity, int index, long stored) =>
        Wide is not null && (stored is long.MaxValue or -long.MaxValue) && Wide[quantity, index] is { } wide
            ? wide
            : stored;

    /// <summary>Checks and adds arcs. With no costs, all are 0.</summary>
    internal int AppendAll(
        ReadOnlySpan<int> tails,
        ReadOnlySpan<int> heads,
        ReadOnlySpan<long> newCosts,
        ReadOnlySpan<long> capacities,
        ReadOnlySpan<long> newLowers)
    {
        int count = tails.Length, first = ArcCount;
        Guard.OneForEach(count, "tails", [heads.Length], [capacities.Length, newLowers.Length]);
        Guard.Nodes(tails, NodeCount, "tail");
        Guard.Nodes(heads, NodeCount, "head");
        bool mayCross = !newLowers.IsEmpty || capacities.ContainsAnyInRange(Unlimited + 1, -1);
        for (int index = 0; mayCross && index < capacities.Length; index++)
            ValidateArc(tails[index], heads[index], capacities[index], newLowers.IsEmpty ? 0 : newLowers[index]);

        MakeRoomForArcs(count);
        AppendValid(tails, heads, newCosts, capacities, newLowers);
        return first;
    }

    /// <summary>Adds arcs that are known to be valid, and for which room is reserved.</summary>
    internal void AppendValid(
        ReadOnlySpan<int> tails,
        ReadOnlySpan<int> heads,
        ReadOnlySpan<long> newCosts,
        ReadOnlySpan<long> capacities,
        ReadOnlySpan<long> newLowers)
    {
        int count = tails.Length, first = ArcCount;
        if (newCosts.ContainsAnyExcept(0))
            newCosts.CopyTo(CostArray.AsSpan(first));
        else
            costs?.AsSpan(first, count).Clear();
        if (newLowers.ContainsAnyExcept(0))
            newLowers.CopyTo((lowers ??= new long[Arcs.Room]).AsSpan(first));
        Arcs.Append(tails, heads, capacities);
    }

    private long[] CopyOfCosts(int length)
    {
        var copy = GC.AllocateUninitializedArray<long>(length);
        if (costs is null)
            copy.AsSpan(0, ArcCount).Clear();
        else
            Costs.CopyTo(copy);
        return copy;
    }

    private long Store(Quantity quantity, int index, Int128 value)
    {
        bool fits = value == (long)value && (value != Unlimited || !quantity.IsCapacity());
        if (!fits || Wide is not null)
            (Wide ??= new WideNumbers())[quantity, index] = fits ? null : value;
        return fits ? (long)value : Int128.Sign(value) * long.MaxValue;
    }

    internal void ValidateArc(int tail, int head, long capacity, long lower)
    {
        Existing(tail, NodeCount, nameof(tail));
        Existing(head, NodeCount, nameof(head));
        if (capacity < lower && capacity != Unlimited)
            throw CapacityTooLow(capacity, lower);
    }

    private static ArgumentException CapacityTooLow(long capacity, long lower) =>
        new($"Capacity {capacity} is below the lower bound {lower}. For no limit, pass FlowNetwork.Unlimited.",
            nameof(capacity));
}
