using System.Numerics;
using Penstock.Classical.MinCost.Pieces;
using Penstock.Collections;
using Penstock.Reductions;

namespace Penstock.Classical.MinCost.Simplex;

/// <summary>
/// The arcs that are priced, in pricing order. A full arc is stored reversed, with its cost negated, so every arc
/// outside the tree is empty as stored. Pricing then needs no state and no flow: an arc may enter exactly if its
/// reduced cost is negative.
/// </summary>
internal sealed partial class ArcTable<TFlow, TCost>(NormalForm problem, Bundles? bundles)
    where TFlow : unmanaged, IBinaryInteger<TFlow>, IMinMaxValue<TFlow>
    where TCost : unmanaged, IBinaryInteger<TCost>
{
    private int[] tails = [];
    private int[] heads = [];
    private TCost[] costs = [];
    private Entry[] entries = [];
    private int count;

    public int[] Tails => tails;

    public int[] Heads => heads;

    public TCost[] Costs => costs;

    /// <summary>The count in whole vectors. The padding is free loops at the root, which never enter.</summary>
    public int PaddedCount => Padded(count);

    /// <summary>Once set, all arcs are free, and only feasibility is at stake.</summary>
    public bool IgnoresCosts { get; private set; }

    public int ArcAt(int position) => entries[position].Arc;

    public TFlow CapacityAt(int position) => entries[position].Capacity;

    /// <summary>About how many arcs are full: tree arcs may be stored either way round.</summary>
    public int CountFull()
    {
        int full = 0;
        foreach (var entry in entries.AsSpan(0, count))
            full += entry.IsReversed ? 1 : 0;
        return full;
    }

    /// <summary>Appends the listed arcs, or all if there is no list, but none without room. They start empty.</summary>
    public void Admit(int[]? listed, int[] placeOf)
    {
        int total = listed?.Length ?? problem.ArcCount;
        Reserve(Padded(count + total));

        ReadOnlySpan<int> givenTails = problem.Tails, givenHeads = problem.Heads;
        foreach (var (first, end) in ArcShuffle.Runs(total))
        {
            for (int i = first; i < end; i++)
            {
                int arc = listed is null ? i : listed[i];
                var capacity = problem.CapacityUpTo(arc, TFlow.MaxValue);
                if (TFlow.IsZero(capacity))
                    continue;
                tails[count] = placeOf[givenTails[arc]];
                heads[count] = placeOf[givenHeads[arc]];
                costs[count] = IgnoresCosts ? TCost.Zero : problem.CostAs<TCost>(arc);
                entries[count++] = new Entry { Arc = arc, Capacity = capacity };
            }
        }

        Pad();
    }

    /// <summary>
    /// Fills the arcs that a warm basis has full, and tells its tree where their links are. Returns the loose arcs.
    /// </summary>
    public List<(int Position, TFlow Flow)> Adopt(WarmBasis basis, BasisTree<TFlow> tree)
    {
        List<(int, TFlow)> loose = [];
        for (int position = 0; position < count; position++)
        {
            int arc = ArcAt(position), tail = tails[position], head = heads[position];

            // The piece behind a bundle's flow is stored already, or is none.
            if (entries[position].IsReversed || TFlow.IsZero(CapacityAt(position)))
                continue;
            if (basis.IsFull(arc))
                Reverse(position);
            else if (basis.IsInTree(arc))
                tree.Links[tree[tail].Parent == head ? tail : head] = position;
            else if (basis.IsLoose(arc))
                loose.Add((position, TFlow.CreateChecked(basis.FlowOnLoose(arc))));
        }

        return loose;
    }

    public void Reverse(int position)
    {
        (tails[position], heads[position]) = (heads[position], tails[position]);
        costs[position] = -costs[position];
        entries[position].Reverse();
        if (bundles is not null)
            OfferNextPiece(bundles, position);
    }

    /// <summary>Stores a link that leaves the tree in the direction in which it has room.</summary>
    public void Retire(int link, int node, bool pointAtNode)
    {
        if (link >= 0 && (heads[link] == node) != pointAtNode)
            Reverse(link);
    }

    public void IgnoreCosts()
    {
        IgnoresCosts = true;
        Array.Clear(costs);
    }

    public void Renumber(int[] placeOf)
    {
        Renumber(tails.AsSpan(0, PaddedCount), placeOf);
        Renumber(heads.AsSpan(0, PaddedCount), placeOf);
    }

    public IntegerVector ReadFlows(BasisTree<TFlow> tree)
    {
        var flows = new IntegerVector(problem.ArcCount);
        if (bundles is not null)
            FillPassedPieces(bundles, flows);
        foreach (var entry in entries.AsSpan(0, count))
        {
            if (entry.IsReversed)
                flows[entry.Arc] = Int128.CreateTruncating(entry.Capacity);
        }

        for (int node = 1; node < tree.Count; node++)
        {
            int link = tree.Links[node];
            if (link < 0)
                continue;
            bool pointsUp = (tails[link] == node) != entries[link].IsReversed;
            flows[ArcAt(link)] = Int128.CreateTruncating(pointsUp ? tree[node].RoomDown : tree[node].RoomUp);
        }

        return flows;
    }

    /// <summary>Four at a time, so that no load waits for a store. Every end must index the places.</summary>
    private static unsafe void Renumber(Span<int> ends, int[] placeOf)
    {
        fixed (int* first = ends, place = placeOf)
        {
            for (int* end = first, limit = first + ends.Length; end < limit; end += 4)
                (end[0], end[1], end[2], end[3]) = (place[end[0]], place[end[1]], place[end[2]], place[end[3]]);
        }
    }

    private static int Padded(int length) => (length + PricingKernel.Lanes - 1) & -PricingKernel.Lanes;

    private void Pad()
    {
        for (int position = count; position < PaddedCount; position++)
        {
            tails[position] = 0;
            heads[position] = 0;
            costs[position] = TCost.Zero;
        }
    }

    private void Reserve(int length)
    {
        if (length <= tails.Length)
            return;
        length = bundles is null ? Math.Min(3 * (length / 2) + 1, Padded(problem.ArcCount)) : length;
        Arrays.Grow(ref tails, count, length);
        Arrays.Grow(ref heads, count, length);
        Arrays.Grow(ref costs, count, length);
        Arrays.Grow(ref entries, count, length);
    }

    /// <summary>What a pivot reads about an arc and pricing does not.</summary>
    private struct Entry
    {
        public TFlow Capacity;
        private int signedArc;

        public int Arc
        {
            readonly get => IsReversed ? ~signedArc : signedArc;
            init => signedArc = value;
        }

        public readonly bool IsReversed => signedArc < 0;

        public void Reverse() => signedArc = ~signedArc;
    }
}
