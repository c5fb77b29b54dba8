using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using Penstock.Model;

namespace Penstock.Formats.Distributions;

/// <summary>The numbers of a picture or a NumPy array, with the last axis running fastest.</summary>
internal sealed record NumberArray(string Name, int[] Shape, double[] Values)
{
    // What reading and solving take at the least.
    private const long BytesPerCell = 64;

    /// <summary>The number of cells, if there are some and memory can hold them.</summary>
    /// <exception cref="InputException">There are none, or too many.</exception>
    public static int CellCount(string name, params long[] shape)
    {
        double cells = shape.Aggregate(1.0, (product, length) => product * length);
        double most = Math.Min(Array.MaxLength / Math.Max(4, shape.Length), SizeLimits.AvailableMemory / BytesPerCell);
        if (cells == 0)
            throw new InputException($"{name}: there are no numbers in it");
        return cells <= most
            ? (int)cells
            : throw new InputException($"{name}: {string.Join(" × ", shape)} cells are more than memory can hold");
    }

    public Side AsGrid()
    {
        var grid = Distribution.OfGrid(Values, Shape);
        return Distribution.FirstFault(Values, areMasses: true) is var (cell, fault)
            ? throw new InputException($"{Name}: at [{string.Join(", ", grid.PlaceOf(cell).ToArray())}]: {fault}")
            : new Side(grid);
    }

    /// <summary>A point for each row. An array of one axis is points on a line.</summary>
    public Side AsCloud(TransportTerms terms)
    {
        if (Shape.Length > 2)
            throw new InputException($"{Name}: an array of {Shape.Length} axes is not a list of points; pass --grid");
        int count = Shape[0], width = Values.Length / count;
        int? massColumn = terms.Weights is null || width == 1 ? null : TransportTerms.ColumnNamed(terms.Weights, width);
        int[] axes = terms.ChosenAxes(Name, name => TransportTerms.ColumnNamed(name, width), massColumn)
            ?? [.. Enumerable.Range(0, width).Where(column => column != massColumn)];
        double ValueAt(int point, int column) =>
            Distribution.FaultOf(Values[(point * width) + column], isMass: column == massColumn) is { } fault
                ? throw new InputException($"{Name}: at [{point}{(Shape.Length == 1 ? "" : $", {column}")}]: {fault}")
                : Values[(point * width) + column];

        int dimensions = axes.Length;
        double[] coordinates = new double[count * dimensions], masses = new double[count];
        for (int point = 0; point < count; point++)
        {
            for (int axis = 0; axis < dimensions; axis++)
                coordinates[(point * dimensions) + axis] = ValueAt(point, axes[axis]);
            masses[point] = massColumn is { } column ? ValueAt(point, column) : 1;
        }

        string? letter = massColumn is { } found ? CellText.Letters(found) : null;
        return new Side(new Distribution(coordinates, dimensions, masses), Axes: null, letter);
    }
}
