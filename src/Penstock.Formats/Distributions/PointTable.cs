using Penstock.Formats.Cells;
using Penstock.Model;

namespace Penstock.Formats.Distributions;

/// <summary>A table with a point in each row. Each column is a coordinate, but for masses and names.</summary>
internal sealed class PointTable(NumberTable table, string? weights)
{
    private static readonly string[] IdHeadings = ["id", "index", "name", "label", "#", "no.", "unnamed: 0"];
    private static readonly string[] MassHeadings = ["weight", "weights", "mass", "masses", "w"];

    private string Name => table.Cells.Name;

    public Side Read()
    {
        int? massColumn = MassColumn();
        int[] axes = [.. Enumerable.Range(table.Left, table.Width - table.Left)
            .Where(column => column != massColumn && IsAxis(column))];
        if (axes.Length == 0)
            throw new InputException($"{Name}: there is no column of coordinates");
        WarnOfDoubts(axes);

        int count = table.Rows.Length;
        double[] masses = new double[count], coordinates = new double[NumberArray.CellCount(Name, count, axes.Length)];
        for (int point = 0; point < count; point++)
        {
            int row = table.Rows[point];
            RefuseOtherWidth(row, axes[^1]);
            for (int axis = 0; axis < axes.Length; axis++)
                table.Read(row, axes[axis], isMass: false, coordinates, (point * axes.Length) + axis);
            if (massColumn is { } column)
                table.Read(row, column, isMass: true, masses, point);
            else
                masses[point] = 1;
        }

        table.Finish();
        return new Side(
            new Distribution(coordinates, axes.Length, masses),
            table.Headings is null ? null : Array.ConvertAll(axes, table.HeadingOf),
            massColumn is { } used ? table.NameOf(used) : null);
    }

    private static bool IsAmong(string[] headings, string heading) =>
        headings.Contains(heading, StringComparer.OrdinalIgnoreCase);

    private int? MassColumn()
    {
        if (weights is null)
            return null;
        string[] headings = table.Headings ?? [];
        int[] named = [.. Enumerable.Range(0, headings.Length).Where(column => IsAmong([weights], headings[column]))];
        if (named.Length > 1)
            named = [.. named.Where(column => headings[column] == weights)];
        return named switch
        {
            [] => TransportTerms.ColumnNamed(weights, table.Width),
            [var only] => only,
            _ => throw new InputException($"{Name}: two columns are called {CellText.Quote(weights)}; give its letter"),
        };
    }

    private bool IsAxis(int column)
    {
        var cells = table.Rows.Select(row => table.Cells[row, column]);
        if (cells.All(cell => cell.IsEmpty) && table.HeadingOf(column) == "")
            return false;
        bool isUnnamedIndex = table.Headings is not null && column == table.Left && table.HeadingOf(column) == "";
        if (!isUnnamedIndex && !IsAmong(IdHeadings, table.HeadingOf(column)) && !table.HoldsNames(column))
            return true;
        table.Reading.Warn($"{Name}: column {table.NameOf(column)} is taken for names, and is not a coordinate");
        return false;
    }

    private void WarnOfDoubts(int[] axes)
    {
        foreach (int column in axes.Where(column => weights is null && IsAmong(MassHeadings, table.HeadingOf(column))))
        {
            table.Reading.Warn($"{Name}: column {table.NameOf(column)} is read as a coordinate; "
                + "if it holds masses, name it with --weights");
        }

        var first = table.Cells.CellsOf(table.Rows[0]).ToArray();
        bool mayBeHeader = table.Headings is null && first is [{ Digits: 0 }, _, ..] && NumberTable.AreCounting(first)
            && table.Rows.Length > 1 && !PackedCell.AreWhole(table.Cells.CellsOf(table.Rows[1]));
        if (mayBeHeader)
            table.Reading.Warn($"{table.Cells.DescribeRow(table.Rows[0])}: it is read as a point, not as a header");
    }

    private void RefuseOtherWidth(int row, int lastAxis)
    {
        int width = table.Cells.CellsOf(row).Length, firstWidth = table.Cells.CellsOf(table.Rows[0]).Length;
        bool isCutShort = width <= lastAxis && table.CellsOnLine(table.Cells.NumberOf(row)) <= lastAxis;
        if (!isCutShort || table.IsSheet)
            return;

        // If the first row is the short one, it is more likely that some other row is too long.
        int odd = width == firstWidth ? table.Rows.First(other => table.Cells.CellsOf(other).Length > width) : row;
        throw table.Error(
            odd,
            column: -1,
            $"the dimensions differ: it has {CellText.Count(table.Cells.CellsOf(odd).Length, "cell")}, "
            + $"and the first point has {firstWidth}");
    }
}
