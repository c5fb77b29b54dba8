using System.Numerics;

namespace Penstock.Classical.MinCost.Simplex;

/// <summary>Node potentials, by place in the tree. They may wrap round: only their differences mean anything.</summary>
internal sealed class Potentials<TCost>(int count)
    where TCost : unmanaged, IBinaryInteger<TCost>
{
    private readonly TCost[] spare = GC.AllocateUninitializedArray<TCost>(count);

    public TCost[] Values { get; } = new TCost[count + SubtreeKernel.Padding];

    /// <summary>Gives every tree arc a reduced cost of 0.</summary>
    public void Derive<TFlow>(BasisTree<TFlow> tree, ArcTable<TFlow, TCost> arcs, TCost artificialCost)
        where TFlow : unmanaged, IBinaryInteger<TFlow>, IMinMaxValue<TFlow>
    {
        for (int node = tree.Next[0]; node != 0; node = tree.Next[node])
        {
            Values[node] = Values[tree[node].Parent] + tree.Links[node] switch
            {
                ArtificialLink.ToRoot => TCost.Zero,
                ArtificialLink.FromRoot => artificialCost,
                var link => arcs.Heads[link] == node ? arcs.Costs[link] : -arcs.Costs[link],
            };
        }
    }

    /// <summary>Shifts a subtree, or all the rest the other way if that is less. Returns the jumps in memory.</summary>
    public int ShiftSubtree<TFlow>(BasisTree<TFlow> tree, int top, TCost change)
        where TFlow : unmanaged, IBinaryInteger<TFlow>, IMinMaxValue<TFlow>
    {
        int size = tree[top].Size;
        return size <= count / 2
            ? SubtreeKernel.Shift<TCost>(Values, tree.Next, top, size, change)
            : SubtreeKernel.Shift<TCost>(Values, tree.Next, tree.Next[tree.LastOf(top)], count - size, -change);
    }

    public void Renumber(int[] placeOf)
    {
        for (int node = 0; node < placeOf.Length; node++)
            spare[placeOf[node]] = Values[node];
        spare.CopyTo(Values, 0);
    }

    /// <summary>The potentials by the network's numbers, measured from the root's.</summary>
    public TCost[] ByLabel(int[] labels)
    {
        var potentials = new TCost[count - 1];
        for (int node = 1; node < count; node++)
            potentials[labels[node]] = Values[node] - Values[0];
        return potentials;
    }
}
