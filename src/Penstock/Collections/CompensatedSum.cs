using System.Runtime.CompilerServices;

namespace Penstock.Collections;

/// <summary>
/// A sum of doubles that keeps aside what each addition loses. It is nearly as quick as a plain sum, and after n terms
/// is off by at most n² × 2^−106 of the greatest partial sum.
/// </summary>
internal readonly record struct CompensatedSum(double Rough, double Lost)
{
    public double Value => Rough + Lost;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static CompensatedSum operator -(CompensatedSum sum) => new(-sum.Rough, -sum.Lost);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static CompensatedSum operator +(CompensatedSum left, double right)
    {
        double sum = left.Rough + right, share = sum - left.Rough;
        return new CompensatedSum(sum, left.Lost + (left.Rough - (sum - share) + (right - share)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static CompensatedSum operator +(CompensatedSum left, CompensatedSum right) =>
        new CompensatedSum(left.Rough, left.Lost + right.Lost) + right.Rough;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static CompensatedSum operator -(CompensatedSum left, CompensatedSum right) => left + -right;
}
