using Penstock.Collections;

namespace Penstock.Formats.Generators;

/// <summary>Random real numbers, and points in the plane.</summary>
internal static class Distributions
{
    /// <summary>Uniform, and strictly between 0 and 1.</summary>
    public static double Fraction(this SeededRandom random) => (random.Below(int.MaxValue) + 0.5) / int.MaxValue;

    /// <summary>Normal, by the Box–Muller transform.</summary>
    public static double Normal(this SeededRandom random, double mean, double deviation) =>
        mean + (deviation * Math.Sqrt(-2 * Math.Log(random.Fraction())) * Math.Cos(Math.Tau * random.Fraction()));

    /// <summary>At least 1, with a tail that is heavier for a smaller index.</summary>
    public static double Pareto(this SeededRandom random, double index) => Math.Pow(random.Fraction(), -1 / index);

    public static Point[] Points(int count, Func<double> x, Func<double> y) =>
        [.. Enumerable.Range(0, count).Select(_ => new Point(x(), y()))];
}

internal readonly record struct Point(double X, double Y)
{
    public double SquaredDistanceTo(Point other) => ((X - other.X) * (X - other.X)) + ((Y - other.Y) * (Y - other.Y));
}
