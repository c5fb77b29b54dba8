using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Classical.MinCost.Residual;
using Penstock.Collections;

namespace Penstock.Classical.MinCost.CostScaling;

/// <summary>
/// Reads a node's slots a vector at a time, with the same result at any width. The heads and costs must be padded, and
/// every head must index the prices.
/// </summary>
internal readonly unsafe ref struct SlotKernel(int* heads, int* costs, int* prices)
{
    public const int NoLevel = int.MinValue;

    /// <summary>So many slots take no longer than one.</summary>
    public const int FewSlots = 8;

    /// <summary>Lists slots with room and a negative cost until the list is nearly full. Returns how many.</summary>
    public static int ListNegative(int[] heads, int[] costs, ref int from, int end, Span<int> list)
    {
        int count = 0, slot = from;
        for (; slot < end && count <= list.Length - Vector<int>.Count; slot += Vector<int>.Count)
        {
            var signs = Vector.AndNot(new Vector<int>(costs, slot), new Vector<int>(heads, slot));
            for (uint found = VectorLanes.SignBits(signs); found != 0; found &= found - 1)
                list[count++] = slot + BitOperations.TrailingZeroCount(found);
        }

        from = slot;
        return count;
    }

    /// <summary>
    /// The first slot whose level is above a price, or the end. A slot's level is the price below which it is
    /// admissible. The highest levels that were passed go into <paramref name="highest"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FindAbove(int price, int from, int end, ref Vector<int> highest)
    {
        for (int slot = from; slot < end; slot += Vector<int>.Count)
        {
            var marked = Vector.Load(heads + slot);
            var isOpen = Vector.AndNot(Before(end - slot), marked >> 31);
            var levels = Vector.ConditionalSelect(
                isOpen, PricesOf(marked & isOpen) - Vector.Load(costs + slot), new Vector<int>(NoLevel));
            if (VectorLanes.SignBits(Vector.GreaterThan(levels, new Vector<int>(price))) is not 0 and uint above)
                return slot + BitOperations.TrailingZeroCount(above);
            highest = Vector.Max(highest, levels);
        }

        return end;
    }

    /// <summary>
    /// A bit for each slot of one vector that has room back, from a head priced below a floor + its cost.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint HeadsBelow(int floor, int slot, int end)
    {
        var marked = Vector.Load(heads + slot);
        var isOpen = Vector.AndNot(Before(end - slot), marked << 1 >> 31);
        var floors = new Vector<int>(floor) + Vector.Load(costs + slot);
        return VectorLanes.SignBits(isOpen & Vector.GreaterThan(floors, PricesOf(marked & isOpen)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Before(int lane) =>
        Vector.GreaterThan(new Vector<int>(lane), VectorLanes.Indices<int>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<int> PricesOf(Vector<int> marked) =>
        VectorLanes.Gather(prices, marked & new Vector<int>(MarkedHead.NodeMask));
}
