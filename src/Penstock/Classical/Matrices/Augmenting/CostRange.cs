using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Classical.Matrices.Scans;
using Penstock.Model;

namespace Penstock.Classical.Matrices.Augmenting;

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

    /// <summary>Returns the least of the costs, or <see cref="Extremes.Far"/> if none is allowed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe T Include(ReadOnlySpan<T> costs)
    {
        if (!Lanes.Suit<T>(costs.Length))
        {
            var lowest = Extremes.Far<T>();
            foreach (var cost in costs)
            {
                // Whatever is given in 128 bits is known to fit.
                if (typeof(T) != typeof(Int128))
                    Include(cost);
                if (cost < lowest)
                    lowest = cost;
            }

            return lowest;
        }

        var far = new Vector<T>(Extremes.Far<T>());
        Vector<T> least = far, most = default, minusFar = -far;
        Vector<T> allAllowed = Vector<T>.AllBitsSet, allValid = allAllowed;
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
                most = Extremes.Max(most, cost & isAllowed);
                least = Extremes.Min(least, cost);
            }
        }

        Largest = Extremes.Max(Largest, -Lanes.Least(Extremes.Min(least, -most)));
        HasForbidden |= Lanes.Bits(~allAllowed) != 0;
        HasInvalid |= Lanes.Bits(~allValid) != 0;
        return Lanes.Least(least);
    }

    /// <summary>
    /// A bound on the cost of an alternating path that a search needs. With no forbidden pair, every column is one step
    /// from every row.
    /// </summary>
    public readonly T PathBound(int rowCount) => typeof(T) == typeof(Int128)
        ? T.CreateTruncating(Int128.One << (WideNumbers.PathCostBits + 1))
        : Largest * T.CreateTruncating(HasForbidden ? 2L * rowCount : 2);
}
