using System.Runtime.CompilerServices;

namespace Penstock.Model;

/// <summary>
/// What an arc costs beyond its linear cost, as a convex function of its flow, both in the user's units. It is
/// coefficient × |flow|^power, or a caller's function. The default is no curve.
/// </summary>
/// <param name="Coefficient">Not negative. It stands for the shortest decimal that prints it.</param>
/// <param name="Power">Above 1, where the coefficient is not 0.</param>
/// <param name="Function">If set, it is the whole curve.</param>
internal readonly record struct ArcCurve(double Coefficient, double Power, CurveFunction? Function = null)
{
    public bool IsNone => Coefficient == 0 && Function is null;

    /// <summary>Whether it is coefficient × flow², as no curve also is.</summary>
    public bool IsParabola => Function is null && (Power == 2 || Coefficient == 0);

    public static ArcCurve Quadratic(double coefficient) => new(coefficient, 2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ValueAt(double flow) => Function is not null ? Function.Value(flow)
        : Coefficient == 0 ? 0
        : Coefficient * Raise(Math.Abs(flow), Power);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SlopeAt(double flow) => Function is not null ? Function.Slope(flow)
        : Coefficient == 0 ? 0
        : Coefficient * Power * Math.CopySign(Raise(Math.Abs(flow), Power - 1), flow);

    /// <summary>Small whole powers are the usual ones, and several times quicker by multiplying.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Raise(double size, double power) => power switch
    {
        1 => size,
        2 => size * size,
        3 => size * size * size,
        4 => size * size * (size * size),
        5 => size * size * (size * size) * size,
        _ => Math.Pow(size, power),
    };
}

/// <summary>
/// A caller's convex function and its derivative. Both are called only within the arc's bounds. At a corner the
/// derivative may be any slope between the two sides', and at a bound it may be infinite.
/// </summary>
internal sealed record CurveFunction(Func<double, double> Value, Func<double, double> Slope);
