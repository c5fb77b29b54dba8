using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Penstock.Collections;

namespace Penstock.Model;

/// <summary>
/// Masses at points, as one side of a transport: a grid such as a picture, or a cloud. It copies its input as doubles,
/// and never changes. Masses may be 0, and points may coincide.
/// </summary>
public sealed class Distribution
{
    /// <summary>The greatest mass or coordinate. With it, every total fits in a double.</summary>
    internal const double Largest = 1e100;

    /// <summary>Takes over arrays whose values are known to be valid.</summary>
    internal Distribution(double[] coordinates, int dimensions, double[] masses, int[]? shape = null)
    {
        Coordinates = coordinates;
        Dimensions = dimensions;
        Masses = masses;
        Shape = shape;
        CompensatedSum total = default;
        foreach (double mass in masses)
            total += mass;
        Total = total.Value;
    }

    /// <summary>The number of points. Those of a grid are its cells, row after row.</summary>
    public int Count => Masses.Length;

    /// <summary>The coordinates that each point has.</summary>
    public int Dimensions { get; }

    /// <summary>The sum of the masses.</summary>
    public double Total { get; }

    /// <summary>Point after point.</summary>
    internal double[] Coordinates { get; }

    internal double[] Masses { get; }

    /// <summary>The length of each axis of a grid. Null for a cloud.</summary>
    internal int[]? Shape { get; }

    /// <summary>A matrix of masses, whose cell in row i and column j lies at (i, j).</summary>
    /// <exception cref="ArgumentException">It has no cells, or a mass is negative, NaN or beyond 1e100.</exception>
    public static Distribution Grid<T>(T[,] masses)
        where T : struct, INumberBase<T>
    {
        ArgumentNullException.ThrowIfNull(masses);
        return CheckedGrid(AsDoubles(CellsOf(masses)), [masses.GetLength(0), masses.GetLength(1)]);
    }

    /// <summary>A grid in any number of dimensions, whose cells lie at whole coordinates from 0.</summary>
    /// <param name="masses">The cells, with the last axis running fastest.</param>
    /// <param name="shape">The length of each axis.</param>
    /// <exception cref="ArgumentException">
    /// The shape does not fit the masses, or a mass is negative, NaN or beyond 1e100.
    /// </exception>
    public static Distribution Grid<T>(T[] masses, params int[] shape)
        where T : struct, INumberBase<T>
    {
        ArgumentNullException.ThrowIfNull(masses);
        return Grid(new ReadOnlySpan<T>(masses), shape);
    }

    /// <inheritdoc cref="Grid{T}(T[], int[])"/>
    public static Distribution Grid<T>(ReadOnlySpan<T> masses, params int[] shape)
        where T : struct, INumberBase<T>
    {
        ArgumentNullException.ThrowIfNull(shape);
        return CheckedGrid(AsDoubles(masses), shape.Length == 0 ? [masses.Length] : [.. shape]);
    }

    /// <summary>A point for each row, with a mass of 1.</summary>
    /// <exception cref="ArgumentException">There are no points, or a coordinate is NaN or beyond ±1e100.</exception>
    public static Distribution Cloud<T>(T[,] points)
        where T : struct, INumberBase<T>
    {
        ArgumentNullException.ThrowIfNull(points);
        return Cloud(points, Arrays.Filled(points.GetLength(0), 1.0));
    }

    /// <summary>A point for each row, with its mass.</summary>
    /// <exception cref="ArgumentException">
    /// There are no points, the counts differ, a mass is negative, or a number is NaN or beyond ±1e100.
    /// </exception>
    public static Distribution Cloud<T, TMass>(T[,] points, TMass[] masses)
        where T : struct, INumberBase<T>
        where TMass : struct, INumberBase<TMass>
    {
        ArgumentNullException.ThrowIfNull(points);
        ArgumentNullException.ThrowIfNull(masses);
        return Cloud<T, TMass>(CellsOf(points), points.GetLength(1), masses);
    }

    /// <summary>Points from a flat list, each with a mass of 1.</summary>
    /// <param name="points">The coordinates, point after point.</param>
    /// <param name="dimensions">The coordinates that each point has. With 1, they lie on a line.</param>
    /// <exception cref="ArgumentException">
    /// There are no points, the last is cut short, or a coordinate is NaN or beyond ±1e100.
    /// </exception>
    public static Distribution Cloud<T>(ReadOnlySpan<T> points, int dimensions)
        where T : struct, INumberBase<T> =>
        Cloud<T, double>(points, dimensions, Arrays.Filled(points.Length / Math.Max(1, dimensions), 1.0));

    /// <summary>Points from a flat list, with their masses.</summary>
    /// <param name="points">The coordinates, point after point.</param>
    /// <param name="dimensions">The coordinates that each point has. With 1, they lie on a line.</param>
    /// <param name="masses">One for each point.</param>
    /// <exception cref="ArgumentException">
    /// There are no points, the counts differ, a mass is negative, or a number is NaN or beyond ±1e100.
    /// </exception>
    public static Distribution Cloud<T, TMass>(ReadOnlySpan<T> points, int dimensions, ReadOnlySpan<TMass> masses)
        where T : struct, INumberBase<T>
        where TMass : struct, INumberBase<TMass>
    {
        if (points.IsEmpty || dimensions < 1)
            throw new ArgumentException("A cloud needs at least one point with one coordinate.", nameof(points));
        var (count, extra) = Math.DivRem(points.Length, dimensions);
        if (extra > 0)
            throw new ArgumentException($"The last point has {extra} of {dimensions} coordinates.", nameof(points));
        if (masses.Length != count)
            throw new ArgumentException($"There are {masses.Length} masses for {count} points.", nameof(masses));

        double[] coordinates = AsDoubles(points), amounts = AsDoubles(masses);
        if (FirstFault(coordinates, areMasses: false) is var (at, fault))
            throw new ArgumentException($"Point {at / dimensions}: {fault}.", nameof(points));
        if (FirstFault(amounts, areMasses: true) is var (point, flaw))
            throw new ArgumentException($"Point {point}: {flaw}.", nameof(masses));
        return new Distribution(coordinates, dimensions, amounts);
    }

    /// <summary>
    /// The same points, each with <paramref name="white"/> less its mass. In a picture, dark is then heavy.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">It is less than some mass, NaN, or beyond 1e100.</exception>
    public Distribution Inverted(double white)
    {
        if (!(white >= Masses.Max() && white <= Largest))
            throw new ArgumentOutOfRangeException(nameof(white), white, "It must be from the greatest mass to 1e100.");

        // Short decimals stay so: 1 less 0.9 is 0.1.
        double[] masses = DecimalPlaces.Of(Masses, [white]) is { } places
            ? Array.ConvertAll(
                Masses, mass => DecimalPlaces.Digits(white - mass, places) / DecimalPlaces.PowerOfTen(places))
            : Array.ConvertAll(Masses, mass => white - mass);
        return new Distribution(Coordinates, Dimensions, masses, Shape);
    }

    /// <summary>Takes over masses that are known to be valid.</summary>
    internal static Distribution OfGrid(double[] masses, int[] shape)
    {
        var coordinates = new double[checked(masses.Length * shape.Length)];
        for (int cell = 0; cell < masses.Length; cell++)
        {
            for (int axis = shape.Length - 1, rest = cell; axis >= 0; rest /= shape[axis--])
                coordinates[(cell * shape.Length) + axis] = rest % shape[axis];
        }

        return new Distribution(coordinates, shape.Length, masses, shape);
    }

    /// <summary>Why a number cannot be a mass, or a coordinate. Null if it can.</summary>
    internal static string? FaultOf(double value, bool isMass)
    {
        if (Math.Abs(value) <= Largest && (value >= 0 || !isMass))
            return null;
        string noun = isMass ? "mass" : "coordinate";
        return double.IsNaN(value) ? $"the {noun} is NaN"
            : isMass && value < 0 ? FormattableString.Invariant($"the mass {value} is negative")
            : double.IsInfinity(value) ? $"the {noun} is infinite"
            : FormattableString.Invariant($"the {noun} {value} is beyond the limit of 1e100");
    }

    internal static (int At, string Fault)? FirstFault(double[] values, bool areMasses)
    {
        int at = 0;
        Vector<double> least = new(areMasses ? 0 : -Largest), most = new(Largest);
        while (at <= values.Length - Vector<double>.Count && new Vector<double>(values, at) is var some
            && Vector.GreaterThanOrEqualAll(some, least) && Vector.LessThanOrEqualAll(some, most))
        {
            at += Vector<double>.Count;
        }

        for (; at < values.Length; at++)
        {
            if (FaultOf(values[at], areMasses) is { } fault)
                return (at, fault);
        }

        return null;
    }

    internal ReadOnlySpan<double> PlaceOf(int point) => Coordinates.AsSpan(point * Dimensions, Dimensions);

    private static Distribution CheckedGrid(double[] masses, int[] shape)
    {
        if (shape.Any(length => length < 1))
            throw new ArgumentException("A grid needs at least one cell along each axis.", nameof(masses));
        if (shape.Aggregate(1.0, (cells, length) => cells * length) != masses.Length)
        {
            throw new ArgumentException(
                $"There are {masses.Length} masses for a grid of {string.Join(" × ", shape)}.", nameof(shape));
        }

        var grid = OfGrid(masses, shape);
        return FirstFault(masses, areMasses: true) is var (cell, fault)
            ? throw new ArgumentException(
                $"Cell [{string.Join(", ", grid.PlaceOf(cell).ToArray())}]: {fault}.", nameof(masses))
            : grid;
    }

    private static ReadOnlySpan<T> CellsOf<T>(T[,] matrix) => MemoryMarshal.CreateReadOnlySpan(
        ref Unsafe.As<byte, T>(ref MemoryMarshal.GetArrayDataReference(matrix)), matrix.Length);

    private static double[] AsDoubles<T>(ReadOnlySpan<T> values)
        where T : struct, INumberBase<T>
    {
        if (typeof(T) == typeof(double))
            return MemoryMarshal.Cast<T, double>(values).ToArray();
        var doubles = new double[values.Length];
        for (int at = 0; at < values.Length; at++)
            doubles[at] = double.CreateChecked(values[at]);
        return doubles;
    }
}
