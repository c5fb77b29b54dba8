using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Penstock.Paper.MinRatio;

/// <summary>Σ 1/s, Σ 1/s² and max 1/s over some slacks s.</summary>
internal readonly record struct Poles(double Total, double Squares, double Greatest)
{
    /// <summary>For slacks that fill whole vectors, each shifted by the same amount.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Poles Of(ReadOnlySpan<double> slacks, double shift)
    {
        Vector256<double> total = default, squares = default, greatest = default;
        foreach (var lanes in MemoryMarshal.Cast<double, Vector256<double>>(slacks))
        {
            var inverse = Vector256<double>.One / (lanes + Vector256.Create(shift));
            total += inverse;
            squares += inverse * inverse;
            greatest = Vector256.MaxNative(greatest, inverse);
        }

        double most =
            double.MaxNative(double.MaxNative(greatest[0], greatest[1]), double.MaxNative(greatest[2], greatest[3]));
        return new Poles(Sum(total), Sum(squares), most);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Sum(Vector256<double> lanes) => lanes[0] + lanes[1] + (lanes[2] + lanes[3]);
}
