using Penstock.Model;

namespace Penstock.Classical.Transport.Multiscale;

/// <summary>
/// Finds, for every cell x of one grid, the cell y of another with the least cost(x, y) − price(y), in time linear in
/// the cells. Both costs are sums over the axes, so the minimum is taken along one axis at a time: by the lower
/// envelope of parabolas for squared distances, and by a sweep each way for Manhattan ones. All arithmetic is exact.
/// See Felzenszwalb and Huttenlocher, "Distance Transforms of Sampled Functions".
/// </summary>
internal sealed class DistanceTransform : IPartnerSearch
{
    private const long Empty = long.MaxValue;

    private readonly Lattice from;
    private readonly Lattice to;
    private readonly int[] seekerCells;
    private readonly int[] partnerCells;
    private readonly int[] found;
    private readonly Metric metric;
    private readonly int[] axes;
    private readonly Parabola[] envelope;
    private Offer[] offers;
    private Offer[] spare;

    /// <summary>The room is for the larger grid. It holds nothing between calls, so transforms may share it.</summary>
    public DistanceTransform(PointSet seekers, Lattice to, PointSet partners, Lattice from, Metric metric, Room room)
    {
        this.from = from;
        this.to = to;
        this.metric = metric;
        seekerCells = to.CellsOf(seekers);
        partnerCells = from.CellsOf(partners);
        found = new int[seekers.Count];

        // With the axes that shrink first, no step has more cells than the larger grid.
        axes = [.. Enumerable.Range(0, from.Shape.Length).OrderBy(axis => to.Shape[axis] > from.Shape[axis])];
        (offers, spare) = (room.Offers, room.Spare);
        envelope = new Parabola[from.Shape.Max()];
    }

    public int Width => 1;

    public int PassesPerSearch => 4;

    public int[] Find(long[] seekerPrices, long[] partnerPrices)
    {
        offers.AsSpan(0, from.CellCount).Fill(new Offer(Empty, -1));
        for (int partner = 0; partner < partnerCells.Length; partner++)
            offers[partnerCells[partner]] = new Offer(-partnerPrices[partner], partner);

        int[] shape = [.. from.Shape];
        foreach (int axis in axes)
        {
            Sweep(shape, axis);
            shape[axis] = to.Shape[axis];
            (offers, spare) = (spare, offers);
        }

        for (int seeker = 0; seeker < seekerCells.Length; seeker++)
        {
            var best = offers[seekerCells[seeker]];
            found[seeker] = best.Value < seekerPrices[seeker] ? best.Partner : -1;
        }

        return found;
    }

    private static void SpreadCones(Line input, Line output, long step)
    {
        var best = new Offer(Empty, -1);
        for (int at = 0; at < output.Length; at++)
            output[at] = best = Lesser(at < input.Length ? input[at] : new Offer(Empty, -1), best, step);
        best = new Offer(Empty, -1);
        for (int at = input.Length - 1; at >= 0; at--)
        {
            best = Lesser(input[at], best, step);
            if (at < output.Length && best.Value < output[at].Value)
                output[at] = best;
        }
    }

    private static Offer Lesser(Offer here, Offer neighbour, long step) =>
        neighbour.Value < here.Value - step ? neighbour with { Value = neighbour.Value + step } : here;

    private void Sweep(int[] shape, int axis)
    {
        int outer = 1, stride = 1, length = shape[axis], newLength = to.Shape[axis];
        for (int other = 0; other < axis; other++)
            outer *= shape[other];
        for (int other = axis + 1; other < shape.Length; other++)
            stride *= shape[other];

        for (int slab = 0; slab < outer; slab++)
        {
            for (int offset = 0; offset < stride; offset++)
            {
                var input = new Line(offers.AsSpan((slab * length * stride) + offset), stride, length);
                var output = new Line(spare.AsSpan((slab * newLength * stride) + offset), stride, newLength);
                if (metric == Metric.Squared)
                    SpreadParabolas(input, output, 2 * from.Shifts[axis]);
                else
                    SpreadCones(input, output, 1L << from.Shifts[axis]);
            }
        }
    }

    /// <summary>The parabola of cell q is value(q) + (x − q)² × 2^shift.</summary>
    private void SpreadParabolas(Line input, Line output, int shift)
    {
        var lowest = envelope.AsSpan();
        int top = -1;
        for (int cell = 0; cell < input.Length; cell++)
        {
            if (input[cell].Value == Empty)
                continue;
            long atOrigin = input[cell].Value + ((long)cell * cell << shift), start = 0;
            for (; top >= 0; top--)
            {
                // The new parabola is at most the old one wherever x × slope ≥ rise.
                long rise = atOrigin - lowest[top].AtOrigin, slope = 2L * (cell - lowest[top].Cell) << shift;
                if (rise > lowest[top].Start * slope)
                {
                    start = (rise + slope - 1) / slope;
                    break;
                }
            }

            if (start < output.Length)
                lowest[++top] = new Parabola(cell, (int)start, atOrigin);
        }

        int end = output.Length;
        for (; top >= 0; top--)
        {
            var (cell, start, _) = lowest[top];
            var offer = input[cell];
            for (; end > start; end--)
            {
                long offset = end - 1 - cell;
                output[end - 1] = offer with { Value = offer.Value + (offset * offset << shift) };
            }
        }

        for (; end > 0; end--)
            output[end - 1] = new Offer(Empty, -1);
    }

    internal readonly record struct Offer(long Value, int Partner);

    internal sealed class Room(int cellCount)
    {
        public Offer[] Offers { get; } = new Offer[cellCount];

        public Offer[] Spare { get; } = new Offer[cellCount];
    }

    private readonly record struct Parabola(int Cell, int Start, long AtOrigin);

    private readonly ref struct Line(Span<Offer> cells, int stride, int length)
    {
        private readonly Span<Offer> cells = cells;

        public int Length => length;

        public ref Offer this[int at] => ref cells[at * stride];
    }
}
