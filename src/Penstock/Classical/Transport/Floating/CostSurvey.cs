using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Penstock.Classical.Matrices.Scans;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Classical.Transport.Floating;

/// <summary>The least and the greatest of a matrix's allowed costs and 0, and whether it forbids a pair.</summary>
internal readonly record struct CostSurvey(double Least, double Most, bool HasForbidden)
{
    private const int SampleLength = 32;
    private const int FewestBelowGap = 4;
    private const double LeastGap = 1024;

    public double Largest => Math.Max(Most, -Least);

    /// <exception cref="ArgumentException">A cell is NaN or minus infinity.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static CostSurvey Of<T>(in MatrixView<T> costs, SolveMonitor monitor)
        where T : unmanaged, INumber<T>
    {
        var infinity = new Vector<T>(T.CreateTruncating(double.PositiveInfinity));
        Vector<T> least = default, most = default, allAllowed = Vector<T>.AllBitsSet;
        Span<T> tail = stackalloc T[Vector<T>.Count];
        tail.Clear();
        for (int row = 0; row < costs.RowCount && costs.ColumnCount > 0; row++)
        {
            monitor.Poll(row << 4);
            var cells = costs.Cells.Slice(row * costs.Stride, costs.ColumnCount);
            if (cells.Length < tail.Length)
                cells.CopyTo(tail);
            var vectors = MemoryMarshal.Cast<T, Vector<T>>(cells);
            var allValid = Vector<T>.AllBitsSet;
            var cost = cells.Length < tail.Length ? new Vector<T>(tail) : new Vector<T>(cells[^tail.Length..]);
            for (int at = 0; ; cost = vectors[at++])
            {
                var isAllowed = Vector.LessThan(cost, infinity);
                allAllowed &= isAllowed;
                allValid &= Vector.GreaterThan(cost, -infinity);
                (least, most) = (Extremes.Min(least, cost), Extremes.Max(most, cost & isAllowed));
                if (at >= vectors.Length)
                    break;
            }

            if (HasClearLane(allValid))
                throw new ArgumentException(DescribeInvalidCell(cells, row), nameof(costs));
        }

        T lowest = T.Zero, highest = T.Zero;
        for (int lane = 0; lane < Vector<T>.Count; lane++)
            (lowest, highest) = (T.Min(lowest, least[lane]), T.Max(highest, most[lane]));
        return new(double.CreateTruncating(lowest), double.CreateTruncating(highest), HasClearLane(allAllowed));
    }

    /// <summary>
    /// The greatest cost below a wide gap in a sample's sizes, which suggests that those above are prohibitive.
    /// </summary>
    public double? BelowGap<T>(in MatrixView<T> costs)
        where T : unmanaged, INumber<T>
    {
        Span<double> sample = stackalloc double[SampleLength + 1];
        var random = new SeededRandom(1);
        for (int at = 0; at < SampleLength; at++)
        {
            var cost = costs[random.Below(costs.RowCount), random.Below(costs.ColumnCount)];
            sample[at] = Math.Min(Math.Abs(double.CreateTruncating(cost)), Most);
        }

        sample[^1] = Most;
        if (RowScans.CountBelow<double>(sample, Most / LeastGap) < FewestBelowGap)
            return null;
        sample.Sort();
        for (int at = SampleLength - 1; at >= FewestBelowGap - 1; at--)
        {
            if (sample[at] > 0 && sample[at] * LeastGap < sample[at + 1])
                return sample[at];
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool HasClearLane<T>(Vector<T> mask) => Vector.AsVectorInt32(mask) != Vector<int>.AllBitsSet;

    private static string DescribeInvalidCell<T>(ReadOnlySpan<T> cells, int row)
        where T : unmanaged, INumber<T>
    {
        int column = 0;
        while (column < cells.Length - 1 && double.CreateTruncating(cells[column]) > double.NegativeInfinity)
            column++;
        return $"The cell in row {row}, column {column} is {(T.IsNaN(cells[column]) ? "NaN" : "minus infinity")}. "
            + "To forbid a pair, use infinity.";
    }
}
