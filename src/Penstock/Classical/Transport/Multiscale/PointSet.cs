namespace Penstock.Classical.Transport.Multiscale;

/// <summary>One side of a transport at one scale, in the engine's units.</summary>
/// <param name="Dimensions">The coordinates that each point has.</param>
/// <param name="Coordinates">Point after point.</param>
/// <param name="Masses">A whole number for each point.</param>
/// <param name="Lattice">The grid that the points lie on, if distance transforms are to price them.</param>
internal sealed record PointSet(int Dimensions, double[] Coordinates, long[] Masses, Lattice? Lattice)
{
    public int Count => Masses.Length;

    public ReadOnlySpan<double> this[int point] => Coordinates.AsSpan(point * Dimensions, Dimensions);

    /// <summary>The points that have mass, or those that have none.</summary>
    public int[] Where(bool hasMass) =>
        [.. Enumerable.Range(0, Count).Where(point => hasMass ? Masses[point] > 0 : Masses[point] == 0)];

    /// <summary>The same points and then a spare, which lies nowhere, if it has any mass.</summary>
    public PointSet WithSpare(long mass) => mass == 0
        ? this
        : new(Dimensions, [.. Coordinates, .. Enumerable.Repeat(double.NaN, Dimensions)], [.. Masses, mass], Lattice);

    /// <summary>Some of the points, in the given order.</summary>
    public PointSet Subset(ReadOnlySpan<int> points)
    {
        var coordinates = new double[points.Length * Dimensions];
        var masses = new long[points.Length];
        for (int at = 0; at < points.Length; at++)
        {
            this[points[at]].CopyTo(coordinates.AsSpan(at * Dimensions));
            masses[at] = Masses[points[at]];
        }

        return new PointSet(Dimensions, coordinates, masses, Lattice);
    }
}

/// <summary>A grid whose cells lie 2^shift apart along each axis, from 0. The last axis runs fastest.</summary>
internal sealed record Lattice(int[] Shape, int[] Shifts)
{
    public int CellCount => Shape.Aggregate(1, (cells, length) => cells * length);

    /// <summary>The cell that each point lies in.</summary>
    public int[] CellsOf(PointSet points)
    {
        var cells = new int[points.Count];
        for (int point = 0; point < cells.Length; point++)
        {
            var place = points[point];
            for (int axis = 0; axis < place.Length; axis++)
                cells[point] = (cells[point] * Shape[axis]) + ((int)place[axis] >> Shifts[axis]);
        }

        return cells;
    }
}

/// <summary>An arc of a basis, which is a spanning tree of sources and sinks.</summary>
/// <param name="Source">The point that sends.</param>
/// <param name="Sink">The point that receives, counted among the sinks.</param>
/// <param name="Flow">The mass moved. It may be 0 only if the source is the child.</param>
/// <param name="IsSourceChild">Whether the sink is the end nearer the root.</param>
internal readonly record struct BasicArc(int Source, int Sink, long Flow, bool IsSourceChild);
