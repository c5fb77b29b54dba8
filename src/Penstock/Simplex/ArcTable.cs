using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Simplex;

/// <summary>
/// The arcs in pricing order. A full arc is stored reversed, with its cost negated, so every arc outside the tree is
/// empty as stored. Pricing then needs no state and no flow: an arc may enter exactly if its reduced cost is negative.
/// </summary>
internal sealed class ArcTable<TFlow, TCost>
    where TFlow : unmanaged, IBinaryInteger<TFlow>, IMinMaxValue<TFlow>
    where TCost : unmanaged, IBinaryInteger<TCost>
{
    private readonly NormalForm problem;
    private readonly ArcShuffle shuffle;
    private readonly ulong[] reversed;

    public ArcTable(NormalForm problem, int[] placeOf)
    {
        this.problem = problem;
        shuffle = new ArcShuffle(problem.ArcCount);
        int length = shuffle.PaddedCount;
        Tails = GC.AllocateUninitializedArray<int>(length);
        Heads = GC.AllocateUninitializedArray<int>(length);
        Costs = GC.AllocateUninitializedArray<TCost>(length);
        reversed = new ulong[(length + 63) / 64];

        int[] tails = Tails, heads = Heads;
        var costs = Costs;
        ReadOnlySpan<int> givenTails = problem.Tails, givenHeads = problem.Heads;
        var givenCosts = problem.Costs;
        for (int position = 0; position < length; position++)
        {
            // Padding is a free loop at the root, which never enters.
            int arc = shuffle.ArcAt(position);
            bool isReal = arc < givenCosts.Length;
            tails[position] = isReal ? placeOf[givenTails[arc]] : 0;
            heads[position] = isReal ? placeOf[givenHeads[arc]] : 0;
            costs[position] = isReal ? TCost.CreateTruncating(givenCosts[arc]) : TCost.Zero;
        }
    }

    public int[] Tails { get; }

    public int[] Heads { get; }

    public TCost[] Costs { get; }

    public int ArcAt(int position) => shuffle.ArcAt(position);

    public TFlow CapacityAt(int position) => StartingBasis<TFlow>.CapacityOf(problem, ArcAt(position));

    /// <summary>Marks the arcs that start full, and turns links from arc numbers into positions.</summary>
    public void Adopt(List<int> fullArcs, int[] links)
    {
        foreach (int arc in fullArcs)
            Reverse(shuffle.PositionOf(arc));
        foreach (ref int link in links.AsSpan())
            link = link < 0 ? link : shuffle.PositionOf(link);
    }

    public void Reverse(int position)
    {
        (Tails[position], Heads[position]) = (Heads[position], Tails[position]);
        Costs[position] = -Costs[position];
        reversed[position >> 6] ^= 1UL << position;
    }

    /// <summary>Stores a link that leaves the tree in the direction in which it has room.</summary>
    public void Retire(int link, int node, bool pointAtNode)
    {
        if (link >= 0 && (Heads[link] == node) != pointAtNode)
            Reverse(link);
    }

    public void ClearCosts() => Array.Clear(Costs);

    public void Renumber(int[] placeOf)
    {
        foreach (ref int tail in Tails.AsSpan())
            tail = placeOf[tail];
        foreach (ref int head in Heads.AsSpan())
            head = placeOf[head];
    }

    public IntegerVector ReadFlows(BasisTree<TFlow> tree)
    {
        var flows = new IntegerVector(problem.ArcCount);
        for (int word = 0; word < reversed.Length; word++)
        {
            for (ulong bits = reversed[word]; bits != 0; bits &= bits - 1)
            {
                int arc = ArcAt((word << 6) + BitOperations.TrailingZeroCount(bits));
                flows[arc] = problem.Capacity(arc);
            }
        }

        for (int node = 1; node < tree.Count; node++)
        {
            int link = tree.Links[node];
            if (link < 0)
                continue;
            bool pointsUp = (Tails[link] == node) != ((reversed[link >> 6] >> link & 1) != 0);
            flows[ArcAt(link)] = Int128.CreateTruncating(pointsUp ? tree[node].RoomDown : tree[node].RoomUp);
        }

        return flows;
    }
}
