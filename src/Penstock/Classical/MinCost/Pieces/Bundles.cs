using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

// The arcs between two nodes, seen as one arc with a convex, piecewise-linear cost.
//
// As the net flow from a bundle's tail to its head rises, it first empties the arcs that point back, dearest first, and
// then fills those that point forward, cheapest first. These are the bundle's pieces, in order of rising slope. Some
// optimum uses them in that order, and if neither piece beside the flow has a negative reduced cost, no other has. So
// an engine needs to see only those two.


namespace Penstock.Classical.MinCost.Pieces;

internal sealed class Bundles
{
    /// <summary>Stands before and after each bundle's pieces.</summary>
    public const int End = int.MinValue;

    private const int ManyPieces = 5;

    private readonly NormalForm problem;
    private readonly int[] pieces;
    private readonly List<int> homes = [];
    private int length;

    /// <summary>Leaves out the arcs with no room.</summary>
    public Bundles(NormalForm problem, SolveMonitor monitor)
    {
        this.problem = problem;
        Span<int> rest = ArcsByEnds(monitor);
        pieces = GC.AllocateUninitializedArray<int>((2 * rest.Length) + 1);
        pieces[length++] = End;
        while (!rest.IsEmpty)
        {
            monitor.Poll(homes.Count);
            Span<int> forward = CheapestFirst(rest), backward = [];
            rest = rest[forward.Length..];
            if (!rest.IsEmpty && problem.Tails[rest[0]] == problem.Heads[forward[0]]
                && problem.Heads[rest[0]] == problem.Tails[forward[0]])
            {
                // Opposite arcs that make a negative cycle would not be convex together.
                var opposite = CheapestFirst(rest);
                backward = problem.Cost(forward[0]) + problem.Cost(opposite[0]) >= 0 ? opposite : [];
                rest = rest[backward.Length..];
            }

            Add(forward, backward);
        }
    }

    public int Count => homes.Count;

    /// <summary>Whether cost scaling is likely to beat the simplex, which needs a pivot to fill each piece.</summary>
    public bool HasManyPieces => Count <= problem.ArcCount / ManyPieces;

    /// <summary>Each is an arc, or its complement if it points back, or <see cref="End"/>.</summary>
    public ReadOnlySpan<int> Pieces => pieces.AsSpan(0, length);

    /// <summary>What an engine sees as arcs: the bundles, if there are any.</summary>
    public static int Edges(NormalForm problem, Bundles? bundles) => bundles?.Count ?? problem.ArcCount;

    public static int ArcOf(int piece) => piece ^ (piece >> 31);

    /// <summary>The place of a bundle's first forward piece. An empty bundle is at the start of it.</summary>
    public int HomeOf(int bundle) => homes[bundle];

    /// <summary>An arc with the bundle's tail and head.</summary>
    public int LeadOf(int bundle) => pieces[homes[bundle]];

    /// <summary>What a bundle's arcs carry from its tail to its head, less what they carry back.</summary>
    private Int128 NetFlow(int bundle, IntegerVector flows)
    {
        Int128 net = 0;
        for (int place = homes[bundle]; pieces[place] != End; place++)
            net += flows[pieces[place]];
        for (int place = homes[bundle] - 1; pieces[place] != End; place--)
            net -= flows[~pieces[place]];
        return net;
    }

    /// <summary>
    /// Lays each bundle's net flow on its cheapest pieces. Returns those flows, and the arcs on which they can change.
    /// </summary>
    public (IntegerVector Flows, List<int>? Open) InOrder(IntegerVector given)
    {
        var flows = new IntegerVector(problem.ArcCount);
        List<int> open = new(2 * Count);
        for (int bundle = 0; bundle < Count; bundle++)
        {
            var net = NetFlow(bundle, given);
            var left = Int128.Abs(net);
            int step = net < 0 ? -1 : 1, place = homes[bundle] + Math.Min(step, 0);
            for (; left > 0 && pieces[place] != End; place += step)
            {
                int arc = ArcOf(pieces[place]);
                var capacity = problem.CapacityUpTo(arc, Int128.MaxValue);
                flows[arc] = Int128.Min(left, capacity);
                if (left < capacity)
                    break;
                left -= capacity;
            }

            if (pieces[place] != End)
                open.Add(ArcOf(pieces[place]));
            if (pieces[place - step] != End && (left == 0 || pieces[place] == End))
                open.Add(ArcOf(pieces[place - step]));
        }

        return (flows, open);
    }

    /// <summary>The arcs between two nodes lie together, and those from the lower node come first.</summary>
    private int[] ArcsByEnds(SolveMonitor monitor)
    {
        ReadOnlySpan<int> tails = problem.Tails, heads = problem.Heads;
        int[] byLow = new int[problem.NodeCount + 1], byHigh = new int[(2 * problem.NodeCount) + 1];
        var hasRoom = new bool[tails.Length];
        for (int arc = 0; arc < tails.Length; arc++)
        {
            monitor.Poll(arc);
            if (!(hasRoom[arc] = problem.CapacityUpTo(arc, 1L) != 0))
                continue;
            byLow[Math.Min(tails[arc], heads[arc]) + 1]++;
            byHigh[HighKey(tails[arc], heads[arc]) + 1]++;
        }

        foreach (int[] starts in (int[][])[byLow, byHigh])
        {
            for (int key = 1; key < starts.Length; key++)
                starts[key] += starts[key - 1];
        }

        int[] halfSorted = GC.AllocateUninitializedArray<int>(byLow[^1]), sorted = new int[byLow[^1]];
        for (int arc = 0; arc < tails.Length; arc++)
        {
            monitor.Poll(arc);
            if (hasRoom[arc])
                halfSorted[byHigh[HighKey(tails[arc], heads[arc])]++] = arc;
        }

        foreach (int arc in halfSorted)
        {
            monitor.Poll(arc);
            sorted[byLow[Math.Min(tails[arc], heads[arc])]++] = arc;
        }

        return sorted;

        static int HighKey(int tail, int head) => (2 * Math.Max(tail, head)) + (tail > head ? 1 : 0);
    }

    /// <summary>The first arc and those parallel to it, sorted in place.</summary>
    private Span<int> CheapestFirst(Span<int> arcs)
    {
        ReadOnlySpan<int> tails = problem.Tails, heads = problem.Heads;
        int tail = tails[arcs[0]], head = heads[arcs[0]], count = 1;
        bool isSorted = true;
        for (; count < arcs.Length && tails[arcs[count]] == tail && heads[arcs[count]] == head; count++)
            isSorted &= problem.Cost(arcs[count - 1]) <= problem.Cost(arcs[count]);
        if (!isSorted)
            arcs[..count].Sort((one, other) => (problem.Cost(one), one).CompareTo((problem.Cost(other), other)));
        return arcs[..count];
    }

    private void Add(ReadOnlySpan<int> forward, ReadOnlySpan<int> backward)
    {
        for (int rank = backward.Length - 1; rank >= 0; rank--)
            pieces[length++] = ~backward[rank];
        homes.Add(length);
        forward.CopyTo(pieces.AsSpan(length));
        length += forward.Length;
        pieces[length++] = End;
    }
}
