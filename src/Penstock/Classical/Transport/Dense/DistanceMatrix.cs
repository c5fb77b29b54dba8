using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Classical.Matrices.Scans;
using Penstock.Classical.Transport.Multiscale;
using Penstock.Classical.Transport.Simplex;
using Penstock.Model;

namespace Penstock.Classical.Transport.Dense;

/// <summary>
/// The costs of all pairs of two clouds, blocked as a matrix product is: a tile of sums stays in registers, and a band
/// of columns in the cache. It adds up differences, where |x|² + |y|² − 2xy would lose the digits of near points. So
/// its rounding is within <see cref="GroundCost.Noise"/>, and whole coordinates give exact costs.
/// </summary>
internal sealed unsafe class DistanceMatrix(PointSet rows, PointSet columns, GroundCost cost)
{
    private const int TileRows = 4;
    private const int BandBytes = 1 << 18;

    // What one thread does between two looks at the clock, in pairs × dimensions.
    private const int WorkInAStep = 1 << 22;

    private readonly long[] costs = GC.AllocateUninitializedArray<long>(rows.Count * columns.Count);
    private readonly int dimensions = rows.Dimensions;

    // For each tile's columns, their coordinates axis by axis.
    private double[] band = [];
    private int bandStart;
    private int bandEnd;

    private interface ITerm
    {
        static abstract Vector<double> Add(Vector<double> sum, Vector<double> difference);
    }

    private static int TileColumns => 2 * Vector<double>.Count;

    /// <summary>Row by row.</summary>
    public long[] Compute(int threads, SolveMonitor monitor)
    {
        int allTiles = ((columns.Count - 1) / TileColumns) + 1;
        int tiles = Math.Clamp(BandBytes / sizeof(double) / TileColumns / dimensions, 1, allTiles);
        int width = tiles * TileColumns, height = TileRows * Math.Max(1, WorkInAStep / TileRows / width / dimensions);
        int steps = ((rows.Count - 1) / height) + 1;
        threads = Math.Min(threads, Environment.ProcessorCount);
        band = ArrayPool<double>.Shared.Rent(width * dimensions);
        for (bandStart = 0; bandStart < columns.Count; bandStart = bandEnd)
        {
            bandEnd = Math.Min(bandStart + width, columns.Count);
            PackBand();
            for (int step = 0, count; step < steps; step += count)
            {
                monitor.ThrowIfStopped();
                count = Math.Min(threads, steps - step);
                if (count == 1)
                    FillRows(step * height, height);
                else
                    Parallel.For(step, step + count, part => FillRows(part * height, height));
            }
        }

        ArrayPool<double>.Shared.Return(band);
        return costs;
    }

    /// <summary>The last column stands in for those that its tile lacks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PackBand()
    {
        for (int first = bandStart; first < bandEnd; first += TileColumns)
        {
            fixed (double* tile = band.AsSpan((first - bandStart) * dimensions, TileColumns * dimensions))
            {
                for (int lane = 0; lane < TileColumns; lane++)
                {
                    var place = columns[Math.Min(first + lane, bandEnd - 1)];
                    for (int axis = 0; axis < place.Length; axis++)
                        tile[(axis * TileColumns) + lane] = place[axis];
                }
            }
        }
    }

    private void FillRows(int first, int count)
    {
        for (int row = first; row < Math.Min(first + count, rows.Count); row += TileRows)
        {
            if (cost.Metric == Metric.Manhattan)
                FillTiles<Absolute>(row);
            else
                FillTiles<Square>(row);
        }
    }

    /// <summary>The last row stands in for those that its tile lacks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillTiles<TTerm>(int row)
        where TTerm : struct, ITerm
    {
        int last = rows.Count - 1;
        var (second, third, fourth) = (Math.Min(row + 1, last), Math.Min(row + 2, last), Math.Min(row + 3, last));
        var sums = stackalloc Vector<double>[2 * TileRows];
        fixed (double* a = rows[row], b = rows[second], c = rows[third], d = rows[fourth], packed = band)
        {
            for (int column = bandStart; column < bandEnd; column += TileColumns)
            {
                Sum<TTerm>(a, b, c, d, packed + ((column - bandStart) * dimensions), dimensions, sums);
                for (int at = 0; at < TileRows && row + at <= last; at++)
                    Store(row + at, column, sums[2 * at], sums[(2 * at) + 1]);
            }
        }
    }

    /// <summary>Eight sums hide the latency of an addition. It calls nothing, so they all stay in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Sum<TTerm>(
        double* a, double* b, double* c, double* d, double* tile, nint dimensions, Vector<double>* sums)
        where TTerm : struct, ITerm
    {
        Vector<double> a0 = default, a1 = default, b0 = default, b1 = default;
        Vector<double> c0 = default, c1 = default, d0 = default, d1 = default;
        for (nint axis = 0; axis < dimensions; axis++, tile += TileColumns)
        {
            Vector<double> left = Vector.Load(tile), right = Vector.Load(tile + Vector<double>.Count);
            var place = new Vector<double>(a[axis]);
            a0 = TTerm.Add(a0, place - left);
            a1 = TTerm.Add(a1, place - right);
            place = new Vector<double>(b[axis]);
            b0 = TTerm.Add(b0, place - left);
            b1 = TTerm.Add(b1, place - right);
            place = new Vector<double>(c[axis]);
            c0 = TTerm.Add(c0, place - left);
            c1 = TTerm.Add(c1, place - right);
            place = new Vector<double>(d[axis]);
            d0 = TTerm.Add(d0, place - left);
            d1 = TTerm.Add(d1, place - right);
        }

        (sums[0], sums[1], sums[2], sums[3], sums[4], sums[5], sums[6], sums[7]) = (a0, a1, b0, b1, c0, c1, d0, d1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(int row, int column, Vector<double> leftSums, Vector<double> rightSums)
    {
        Vector<long> left = Whole(leftSums), right = Whole(rightSums);
        int width = Vector<long>.Count;
        var cells = costs.AsSpan((row * columns.Count) + column, Math.Min(TileColumns, bandEnd - column));
        if (cells.Length == TileColumns)
        {
            left.CopyTo(cells);
            right.CopyTo(cells[width..]);
            return;
        }

        for (int lane = 0; lane < cells.Length; lane++)
            cells[lane] = lane < width ? left[lane] : right[lane - width];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<long> Whole(Vector<double> sums)
    {
        var distances = cost.Metric == Metric.Euclidean ? Vector.SquareRoot(sums) : sums;
        return WholeMatrix.Nearest(Extremes.Min(distances, new Vector<double>(cost.Ceiling)));
    }

    private readonly struct Square : ITerm
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<double> Add(Vector<double> sum, Vector<double> difference) =>
#if NET9_0_OR_GREATER
            Vector.MultiplyAddEstimate(difference, difference, sum);
#else
            sum + (difference * difference);
#endif
    }

    private readonly struct Absolute : ITerm
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<double> Add(Vector<double> sum, Vector<double> difference) => sum + Vector.Abs(difference);
    }
}
