using System.Numerics;
using Penstock.Model;

namespace Penstock.Classical.Transport.Multiscale;

/// <summary>
/// One side of a transport at every scale. Level 0 is a single point with all the mass. A point of one level is one or
/// two of the next, and the last level is the input. A cloud is halved at medians, and a coarse point lies at its
/// centre of mass. A grid is halved along one axis after another, so that every level is a grid too.
/// </summary>
internal sealed class Pyramid
{
    private readonly List<int[]> firstChildren = [];
    private readonly PointSet[] levels;

    /// <param name="points">The side.</param>
    /// <param name="members">Those of its points that have mass. The array becomes <see cref="Order"/>.</param>
    /// <param name="otherGrid">The other side's grid, if any. Two grids are halved in step.</param>
    /// <param name="otherCount">The other side's points with mass. Both sides get the same number of levels.</param>
    /// <param name="monitor">The way to stop.</param>
    public Pyramid(PointSet points, int[] members, Lattice? otherGrid, int otherCount, SolveMonitor monitor)
    {
        Order = members;
        var lattices = points.Lattice is { } own && otherGrid is not null ? Lattices(own, otherGrid) : null;
        int depth = lattices?.Count - 1 ?? BitsFor(Math.Max(members.Length, otherCount));
        int[] starts = [0, members.Length];
        for (int level = 0; level < depth; level++)
        {
            monitor.ThrowIfStopped();
            starts = Halve(points, starts, lattices is null ? null : CutBetween(lattices[level], lattices[level + 1]));
        }

        levels = new PointSet[depth + 1];
        levels[depth] = points.Subset(Order);
        for (int level = depth - 1; level >= 0; level--)
            levels[level] = Merge(levels[level + 1], firstChildren[level], lattices?[level]);
    }

    /// <summary>The input's number for each point of the last level.</summary>
    public int[] Order { get; }

    public int Depth => levels.Length - 1;

    public PointSet this[int level] => levels[level];

    /// <summary>Point p of a level becomes those from entry p up to entry p + 1, in the next level.</summary>
    public int[] FirstChildren(int level) => firstChildren[level];

    private static int BitsFor(int count) => count == 1 ? 0 : BitOperations.Log2((uint)count - 1) + 1;

    private static List<Lattice> Lattices(Lattice own, Lattice other)
    {
        int[] shifts = [.. own.Shape.Zip(other.Shape, (length, rival) => BitsFor(Math.Max(length, rival)))];
        List<Lattice> lattices = [];
        while (true)
        {
            int[] shape = [.. own.Shape.Zip(shifts, (length, shift) => ((length - 1) >> shift) + 1)];
            lattices.Add(new Lattice(shape, [.. shifts]));
            int coarsest = Array.IndexOf(shifts, shifts.Max());
            if (shifts[coarsest]-- == 0)
                return lattices;
        }
    }

    private static (int Axis, int Bit) CutBetween(Lattice coarse, Lattice fine)
    {
        int axis = coarse.Shifts.AsSpan().CommonPrefixLength(fine.Shifts);
        return (axis, 1 << fine.Shifts[axis]);
    }

    /// <summary>Moves the points whose coordinate lacks the bit to the front, and counts them.</summary>
    private static int SplitAtBit(PointSet points, Span<int> order, int axis, int bit)
    {
        int low = 0;
        for (int at = 0; at < order.Length; at++)
        {
            int point = order[at];
            if (((int)points.Coordinates[(point * points.Dimensions) + axis] & bit) != 0)
                continue;
            order[at] = order[low];
            order[low++] = point;
        }

        return low;
    }

    private static PointSet Merge(PointSet fine, int[] firstChild, Lattice? lattice)
    {
        int count = firstChild.Length - 1, dimensions = fine.Dimensions;
        if (count == fine.Count && lattice is null)
            return fine;
        var coarse = new PointSet(dimensions, new double[count * dimensions], new long[count], lattice);
        for (int point = 0; point < count; point++)
        {
            int first = firstChild[point], last = firstChild[point + 1] - 1;
            long added = last > first ? fine.Masses[last] : 0;
            coarse.Masses[point] = fine.Masses[first] + added;
            double share = (double)added / coarse.Masses[point];
            for (int axis = 0; axis < dimensions; axis++)
            {
                double place = fine[first][axis];
                coarse.Coordinates[(point * dimensions) + axis] = lattice is null
                    ? place + (share * (fine[last][axis] - place))
                    : (int)place >> lattice.Shifts[axis] << lattice.Shifts[axis];
            }
        }

        return coarse;
    }

    /// <summary>Takes where each point of a level starts in <see cref="Order"/>, and gives that for the next.</summary>
    private int[] Halve(PointSet points, int[] starts, (int Axis, int Bit)? cut)
    {
        var firstChild = new int[starts.Length];
        List<int> halves = new(Math.Min(2 * starts.Length, Order.Length + 1));
        for (int point = 0; point < starts.Length - 1; point++)
        {
            var members = Order.AsSpan(starts[point]..starts[point + 1]);
            int low = cut is var (axis, bit) ? SplitAtBit(points, members, axis, bit) : members.Length / 2;
            if (cut is null && members.Length > 2)
                MedianSplit.Apply(points, members, low);
            halves.Add(starts[point]);
            if (low > 0 && low < members.Length)
                halves.Add(starts[point] + low);
            firstChild[point + 1] = halves.Count;
        }

        halves.Add(Order.Length);
        firstChildren.Add(firstChild);
        return [.. halves];
    }
}
