using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Model;

namespace Penstock.Classical.Matrices;

/// <summary>What the rows that have been surveyed hold.</summary>
internal struct CostRange<T>
    where T : unmanaged, INumber<T>
{
    /// <summary>The greatest size of a cost that is not forbidden.</summary>
    public T Largest { get; private set; }

    public bool HasForbidden { get; private set; }

    /// <summary>Whether some cost is NaN or minus infinity.</summary>
    public bool HasInvalid { get; private set; }

    public void Include(T cost)
    {
        if (cost >= Extremes.Far<T>())
            HasForbidden = true;
        else if (cost > -Extremes.Far<T>())
            Largest = Extremes.Max(Largest, T.Abs(cost));
        else
            HasInvalid = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Include(ReadOnlySpan<T> costs)
    {
        // Whatever is given in 128 bits is known to fit, so a pass would tell nothing.
        if (typeof(T) == typeof(Int128))
            return;
        if (!Lanes.Suit<T>(costs.Length))
        {
            foreach (var cost in costs)
                Include(cost);
            return;
        }

        var far = new Vector<T>(Extremes.Far<T>());
        Vector<T> largest = default, allAllowed = Vector<T>.AllBitsSet, allValid = allAllowed, minusFar = -far;
        fixed (T* first = costs)
        {
            for (nint at = 0, last = costs.Length - Vector<T>.Count; at < costs.Length; at += Vector<T>.Count)
            {
                if (at > last)
                    at = last;
                var cost = Vector.Load(first + at);
                var isAllowed = Vector.LessThan(cost, far);
                allAllowed &= isAllowed;
                allValid &= Vector.GreaterThan(cost, minusFar);
                largest = Extremes.Max(largest, Vector.Abs(cost) & isAllowed);
            }
        }

        Largest = Extremes.Max(Largest, -Lanes.Least(-largest));
        HasForbidden |= Lanes.Bits(~allAllowed) != 0;
        HasInvalid |= Lanes.Bits(~allValid) != 0;
    }

    /// <summary>
    /// A bound on the cost of an alternating path that a search needs. With no forbidden pair, every column is one step
    /// from every row.
    /// </summary>
    public readonly T PathBound(int rowCount) => typeof(T) == typeof(Int128)
        ? T.CreateTruncating(Int128.One << (WideNumbers.PathCostBits + 1))
        : Largest * T.CreateTruncating(HasForbidden ? 2L * rowCount : 2);
}
