using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Model;

namespace Penstock.Classical.Transport.Multiscale;

/// <summary>
/// Prices all pairs of two clouds with a k-d tree of the partners. Each box has a plane that lies above the prices of
/// its points, price(y) ≤ height + slope · (y − corner). The least of cost(x, y) minus that plane, over the box, has a
/// closed form, and most boxes are passed over because of it. A level plane would do only where mass moves little:
/// prices climb at the rate of the cost, so they are steep wherever mass moves far.
/// <para>
/// Where pairs nearly tie, few boxes are passed over, and all seekers have the same few best partners, so a search is
/// slow and brings few pivots. Then searches scatter: each seeker takes the boxes in an order of its own, and stops at
/// the first partners that are good enough.
/// </para>
/// </summary>
internal sealed class PartnerTree : IPartnerSearch
{
    private const int LeafSize = 32;
    private const int ManyDimensions = 6;
    private const double SlopeNoise = 1.0 / (1L << 50);
    private const int SeekersPerTask = 16;

    // Searches scatter once they scan more than one leaf in this many, in a tree with enough leaves to tell.
    private const int ScannedShare = 8;
    private const int FewestLeavesToScatter = 32;
    private const int LeavesWhenScattered = 2;

    // 2^32 ÷ the golden ratio, whose multiples spread evenly.
    private const uint GoldenShare = 2654435761;

    // In radii. An arc's slope against its chord grows without limit at the antipode.
    private const double LongestTangentChord = 1.9;

    // The clock is read once for each batch of seekers, which reads at most about this many coordinates.
    private const long MostWorkInABatch = 1 << 28;

    private readonly PointSet seekers;
    private readonly PointSet partnerPoints;
    private readonly GroundCost cost;
    private readonly int threads;
    private readonly SolveMonitor monitor;
    private readonly int dimensions;
    private readonly int[] order;
    private readonly int[] found;

    // Box 1 holds all points, and box b is boxes 2b and 2b + 1. The second half of the boxes are the leaves.
    private readonly int leafCount;
    private readonly Extent[] extents;
    private readonly double[] heights;

    // The coordinates by axis, and the prices, in the tree's order. Each has two vectors' worth of padding.
    private readonly double[] columns;
    private readonly double[] prices;

    private long leavesScanned;
    private uint round;
    private bool scatters;

    public PartnerTree(PointSet seekers, PointSet partners, GroundCost cost, int threads, SolveMonitor monitor)
    {
        this.seekers = seekers;
        partnerPoints = partners;
        this.cost = cost;
        this.threads = threads;
        this.monitor = monitor;
        dimensions = partners.Dimensions;
        found = new int[seekers.Count * Width];

        // In many dimensions a box is seldom passed over, and its bound costs as much as several of its points.
        int leafSize = dimensions < ManyDimensions ? LeafSize : 8 * LeafSize;
        leafCount = (int)BitOperations.RoundUpToPowerOf2((uint)((partners.Count + leafSize - 1) / leafSize));
        order = [.. Enumerable.Range(0, partners.Count)];
        for (int box = 1; box < leafCount; box++)
        {
            monitor.Poll(box);
            var (start, end) = RangeOf(box);
            MedianSplit.Apply(partners, order.AsSpan(start..end), RangeOf(2 * box).End - start);
        }

        prices = new double[order.Length + (2 * Vector<double>.Count)];
        columns = new double[prices.Length * dimensions];
        extents = new Extent[2 * leafCount * dimensions];
        heights = new double[2 * leafCount];
        MeasureBoxes(partners);
    }

    /// <summary>In more dimensions a search prunes less, so it should bring back more.</summary>
    public int Width => dimensions <= 2 ? 2 : dimensions < ManyDimensions ? 4 : 24;

    public int PassesPerSearch => 100;

    public int[] Find(long[] seekerPrices, long[] partnerPrices)
    {
        for (int at = 0; at < order.Length; at++)
            prices[at] = partnerPrices[order[at]];
        FitPlanes();
        round++;
        leavesScanned = 0;

        int tasks = (seekers.Count + SeekersPerTask - 1) / SeekersPerTask;
        int batch = (int)Math.Clamp(MostWorkInABatch / SeekersPerTask / columns.Length, 1, tasks);
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = threads };
        for (int first = 0; first < tasks; first += batch)
        {
            monitor.ThrowIfStopped();
            int end = Math.Min(tasks, first + batch);
            if (threads > 1 && tasks >= SeekersPerTask)
                Parallel.For(first, end, parallel, task => Serve(task, task + 1, seekerPrices));
            else
                Serve(first, end, seekerPrices);
        }

        scatters |=
            leafCount >= FewestLeavesToScatter && leavesScanned * ScannedShare > (long)seekers.Count * leafCount;
        return found;
    }

    /// <summary>The first terms of the series of asin(x) ÷ x, which are all positive.</summary>
    private static Vector<double> LeastArcPerChord(Vector<double> square) =>
        Vector<double>.One + (square * (new Vector<double>(1.0 / 6)
            + (square * (new Vector<double>(3.0 / 40) + (square * (15.0 / 336))))));

    private void Serve(int firstTask, int endTask, long[] seekerPrices)
    {
        Span<double> values = stackalloc double[Width];
        long scanned = 0;
        int end = Math.Min(seekers.Count, endTask * SeekersPerTask);
        for (int seeker = firstTask * SeekersPerTask; seeker < end; seeker++)
        {
            var partners = found.AsSpan(seeker * Width, Width);
            partners.Fill(-1);
            values.Fill(seekerPrices[seeker] - cost.Tolerance);
            scanned +=
                Search(seekers[seeker], values, partners, ((uint)seeker + (round * round * GoldenShare)) * GoldenShare);
        }

        Interlocked.Add(ref leavesScanned, scanned);
    }

    private (int Start, int End) RangeOf(int box)
    {
        int depth = BitOperations.Log2((uint)box);
        long place = box - (1 << depth);
        return ((int)(place * order.Length >> depth), (int)((place + 1) * order.Length >> depth));
    }

    private Span<Extent> ExtentsOf(int box) => extents.AsSpan(box * dimensions, dimensions);

    private void MeasureBoxes(PointSet partners)
    {
        for (int axis = 0; axis < dimensions; axis++)
        {
            var column = columns.AsSpan(axis * prices.Length, order.Length);
            for (int at = 0; at < column.Length; at++)
                column[at] = partners[order[at]][axis];
            for (int box = 1; box < 2 * leafCount; box++)
            {
                var (start, end) = RangeOf(box);
                double low = column[start], high = low;
                foreach (double place in column[start..end])
                    (low, high) = (double.MinNative(low, place), double.MaxNative(high, place));
                ExtentsOf(box)[axis] = new Extent(low, high, 0);
            }
        }
    }

    /// <summary>A box starts from its parent's slopes, and corrects one after another by least squares.</summary>
    private void FitPlanes()
    {
        double[] residuals = [.. prices];
        for (int box = 1; box < 2 * leafCount; box++)
        {
            var (start, end) = RangeOf(box);
            var rest = residuals.AsSpan(start..end);
            var own = ExtentsOf(box);
            for (int axis = 0; axis < dimensions; axis++)
            {
                var column = columns.AsSpan((axis * prices.Length) + start, rest.Length);
                double low = own[axis].Low, sum = 0, squares = 0, restSum = 0, products = 0;
                for (int at = 0; at < rest.Length; at++)
                {
                    double offset = column[at] - low, value = rest[at] - rest[0];
                    sum += offset;
                    squares += offset * offset;
                    restSum += value;
                    products += offset * value;
                }

                double spread = squares - (sum * sum / rest.Length), inherited = ExtentsOf(box / 2)[axis].Slope;
                double change = spread > 0 ? (products - (sum * restSum / rest.Length)) / spread : 0;
                own[axis] = own[axis] with { Slope = inherited + change };
                for (int at = 0; at < rest.Length; at++)
                    rest[at] -= change * (column[at] - low);
            }

            double height = double.NegativeInfinity;
            for (int at = start; at < end; at++)
            {
                double value = prices[at];
                for (int axis = 0; axis < own.Length; axis++)
                    value -= own[axis].Slope * (columns[(axis * prices.Length) + at] - own[axis].Low);
                height = double.MaxNative(height, value);
            }

            // A steep plane brings rounding errors of its own.
            foreach (var (low, high, slope) in own)
                height += SlopeNoise * Math.Abs(slope) * (high - low);
            heights[box] = height + cost.Noise;
        }
    }

    /// <summary>Gives the leaves that it scanned. If it scatters, the bits of the turns choose its way.</summary>
    private int Search(ReadOnlySpan<double> seeker, Span<double> values, Span<int> partners, uint turns)
    {
        int scanned = 0;
        Span<(int Box, double Bound)> waiting = stackalloc (int, double)[32];
        waiting[0] = (1, double.NegativeInfinity);
        for (int count = 1; count > 0;)
        {
            var (box, bound) = waiting[--count];
            if (bound >= values[^1])
                continue;
            if (box >= leafCount)
            {
                Scan(box, seeker, values, partners);
                if (++scanned >= LeavesWhenScattered && scatters && partners[^1] >= 0)
                    break;
                continue;
            }

            double left = Bound(2 * box, seeker), right = Bound((2 * box) + 1, seeker);
            int first = scatters ? (int)(turns << BitOperations.Log2((uint)box) >> 31) : left <= right ? 0 : 1;
            waiting[count++] = ((2 * box) + 1 - first, first == 0 ? right : left);
            waiting[count++] = ((2 * box) + first, first == 0 ? left : right);
        }

        return scanned;
    }

    /// <summary>No point of the box has a lower cost minus price.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Bound(int box, ReadOnlySpan<double> seeker)
    {
        var own = ExtentsOf(box);
        double sum = -heights[box];
        if (cost.Metric == Metric.Squared)
        {
            for (int axis = 0; axis < own.Length; axis++)
            {
                var (low, high, slope) = own[axis];
                double toLow = low - seeker[axis];
                double best = double.MinNative(double.MaxNative(0.5 * slope, toLow), high - seeker[axis]);
                sum += (best * best) - (slope * (best - toLow));
            }
        }
        else if (cost.Metric == Metric.Manhattan)
        {
            for (int axis = 0; axis < own.Length; axis++)
            {
                var (low, high, slope) = own[axis];
                double nearest = double.MinNative(double.MaxNative(seeker[axis], low), high);
                double best = slope > 1 ? high : slope < -1 ? low : nearest;
                sum += Math.Abs(best - seeker[axis]) - (slope * (best - low));
            }
        }
        else
        {
            // A distance is at least its projection on any direction, and that to the box's centre is used.
            double squares = 0;
            for (int axis = 0; axis < own.Length; axis++)
            {
                double offset = (0.5 * (own[axis].Low + own[axis].High)) - seeker[axis];
                squares += offset * offset;
            }

            double scale = squares > 0 ? 1 / Math.Sqrt(squares) : 0;
            if (cost.Metric == Metric.Haversine)
            {
                // An arc is convex in its chord, so it lies above a tangent.
                double sine = Math.Min(squares * scale / cost.Radius, LongestTangentChord) / 2;
                double steepness = 1 / Math.Sqrt(1 - (sine * sine));
                sum += 2 * cost.Radius * (Math.Asin(sine) - (steepness * sine));
                scale *= steepness;
            }

            for (int axis = 0; axis < own.Length; axis++)
            {
                var (low, high, slope) = own[axis];
                double direction = scale * ((0.5 * (low + high)) - seeker[axis]);
                sum += (direction * (low - seeker[axis])) + double.MinNative(0, (direction - slope) * (high - low));
            }
        }

        return sum;
    }

    /// <summary>Two vectors of points at a time, so that one sum need not wait for the other.</summary>
    private unsafe void Scan(int leaf, ReadOnlySpan<double> seeker, Span<double> values, Span<int> partners)
    {
        var (start, end) = RangeOf(leaf);
        bool isManhattan = cost.Metric == Metric.Manhattan;
        fixed (double* firstColumn = columns)
        {
            for (int at = start; at < end; at += 2 * Vector<double>.Count)
            {
                Vector<double> low = default, high = default;
                double* places = firstColumn + at;
                for (nint axis = 0, stride = prices.Length; axis < seeker.Length; axis++, places += stride)
                {
                    var own = new Vector<double>(seeker[(int)axis]);
                    var near = Vector.Load(places) - own;
                    var far = Vector.Load(places + Vector<double>.Count) - own;
                    low += isManhattan ? Vector.Abs(near) : near * near;
                    high += isManhattan ? Vector.Abs(far) : far * far;
                }

                Consider(low, seeker, at, end, values, partners);
                Consider(high, seeker, at + Vector<double>.Count, end, values, partners);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Consider(
        Vector<double> sums, ReadOnlySpan<double> seeker, int at, int end, Span<double> values, Span<int> partners)
    {
        bool isArc = cost.Metric == Metric.Haversine;
        var distances = isArc || cost.Metric == Metric.Euclidean ? Vector.SquareRoot(sums) : sums;
        if (isArc)
            distances *= LeastArcPerChord(sums * (0.25 / (cost.Radius * cost.Radius)));
        var offers = distances - new Vector<double>(prices, at);
        if (!Vector.LessThanAny(offers, new Vector<double>(values[^1])))
            return;
        for (int lane = 0; lane < Math.Min(Vector<double>.Count, end - at); lane++)
        {
            double offer = offers[lane];
            if (isArc && offer < values[^1])
                offer = cost.Distance(seeker, partnerPoints[order[at + lane]]) - prices[at + lane];
            if (offer >= values[^1])
                continue;
            int rank = values.Length - 1;
            for (; rank > 0 && offer < values[rank - 1]; rank--)
                (values[rank], partners[rank]) = (values[rank - 1], partners[rank - 1]);
            (values[rank], partners[rank]) = (offer, order[at + lane]);
        }
    }

    private readonly record struct Extent(double Low, double High, double Slope);
}
