using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Reductions.Curves;

/// <summary>
/// The slopes of the chords of curves, on a grid's scale of costs. Between whole flows on whole powers they are worked
/// out in integers, from each coefficient's decimal digits.
/// </summary>
internal sealed class PieceRates
{
    // On a shorter piece, relative to the flow, the difference of two values is noisier than the slope in the middle.
    private const double ShortestChord = 1e-6;

    private const int MostExactPower = 64;

    private readonly GridFlow grid;
    private readonly ArcCurve[] curves;
    private readonly (Int128 Digits, int Places)?[] coefficients = [];

    public PieceRates(GridFlow grid, bool isWhole)
    {
        this.grid = grid;
        curves = grid.Form.Curves;
        if (!isWhole)
            return;

        coefficients = new (Int128, int)?[curves.Length];
        IsExact = true;
        for (int arc = 0; arc < curves.Length; arc++)
        {
            var (coefficient, power, function) = curves[arc];
            if (curves[arc].IsNone)
                continue;
            if (function is null && double.IsInteger(power) && power <= MostExactPower && coefficient < 1e30)
                Places = Math.Max(Places, (coefficients[arc] = DigitsOf(coefficient)).Value.Places);
            else
                IsExact = false;
        }
    }

    /// <summary>Whether the rate of every single unit is exact, on a grid of at least <see cref="Places"/>.</summary>
    public bool IsExact { get; }

    public int Places { get; }

    /// <summary>What a unit pays to the curve on the way from one flow to another, rounded up.</summary>
    public Int128 Between(int arc, Int128 from, Int128 to)
    {
        if (curves[arc].IsNone)
            return 0;
        if (coefficients.Length > 0 && coefficients[arc] is var (digits, places))
            return Exactly(digits, grid.CostPlaces - places, (int)curves[arc].Power, from, to);

        var curve = curves[arc];
        double start = grid.RealFlow(arc, from), end = grid.RealFlow(arc, to), width = Math.Abs(end - start);
        double rate = (curve.ValueAt(end) - curve.ValueAt(start)) / width;
        bool isNoisy = width <= ShortestChord * Math.Max(Math.Abs(start), Math.Abs(end)) && rate < double.MaxValue;
        if (isNoisy || !(rate > double.MinValue))
            rate = (to > from ? 1 : -1) * curve.SlopeAt((start + end) / 2);
        return GridFlow.ToWhole(Math.Ceiling(rate * grid.CostScale));
    }

    private (Int128 Digits, int Places) DigitsOf(double coefficient)
    {
        if (DoubleScale.ShortPlaces(coefficient, Math.Min(Places, DecimalPlaces.Most)) is { } places)
            return ((Int128)DecimalPlaces.Digits(coefficient, places), places);
        ExactNumber exact = coefficient;
        return ((Int128)exact.Digits, exact.Places);
    }

    private static Int128 Exactly(Int128 digits, int shift, int power, Int128 from, Int128 to)
    {
        var sum = to > from ? from + to : -(from + to);
        double size = Doubles.From(digits) * (Math.Abs(Doubles.From(sum)) + 1);
        if (power == 2 && shift is >= 0 and <= 18 && size * DecimalPlaces.PowerOfTen(shift) < GridFlow.Largest)
            return digits * sum * (long)DecimalPlaces.PowerOfTen(shift);

        var rise = digits * (BigInteger.Pow(Int128.Abs(to), power) - BigInteger.Pow(Int128.Abs(from), power));
        var (rate, rest) = BigInteger.DivRem(
            rise * ExactNumber.PowerOfTen(Math.Max(0, shift)),
            Int128.Abs(to - from) * ExactNumber.PowerOfTen(Math.Max(0, -shift)));
        return (Int128)BigInteger.Clamp(rest > 0 ? rate + 1 : rate, -GridFlow.Far, GridFlow.Far);
    }
}
