using System.Text.RegularExpressions;
using Penstock.Formats.Cells;
using Penstock.Formats.Roles;
using Penstock.Model;

namespace Penstock.Formats.Distributions;

/// <summary>
/// A table with a point in each row. Unless the coordinates are named, each column is one, but for masses, names and
/// dates.
/// </summary>
internal sealed partial class PointTable(NumberTable table, TransportTerms terms)
{
    private const int MostUsualDimensions = 3;

    private static readonly string[] IdHeadings = ["id", "index", "name", "label", "#", "no.", "unnamed: 0"];
    private static readonly string[] MassHeadings = ["weight", "weights", "mass", "masses", "w"];
    private static readonly string[] DateWords = ["date", "datetime"];

    private string Name => table.Cells.Name;

    public Side Read()
    {
        int? massColumn = terms.Weights is { } weights ? ColumnNamed(weights) : null;
        int[] others =
            [.. Enumerable.Range(table.Left, table.Width - table.Left).Where(column => column != massColumn)];
        int[] axes = terms.ChosenAxes(Name, ColumnNamed, massColumn) ?? Array.FindAll(others, IsAxis);
        if (axes.Length == 0)
            throw new InputException($"{Name}: there is no column of coordinates");
        axes = terms.Metric == Metric.Haversine ? OnGlobe(axes) : axes;
        WarnOfDoubts(axes);

        int count = table.Rows.Length, lastAxis = axes.Max();
        double[] masses = new double[count], coordinates = new double[NumberArray.CellCount(Name, count, axes.Length)];
        for (int point = 0; point < count; point++)
        {
            int row = table.Rows[point];
            RefuseOtherWidth(row, lastAxis);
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
            massColumn is { } used ? table.NameOf(used) : null)
        {
            Names = NamesAmong(others.Except(axes)),
        };
    }

    private static bool IsAmong(string[] headings, string heading) =>
        headings.Contains(heading, StringComparer.OrdinalIgnoreCase);

    /// <summary>Day, month and year in any order, with or without a time after them.</summary>
    [GeneratedRegex(@"^(?:\d{4}([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2(?:\d\d){1,2})(?:$|[T ])")]
    private static partial Regex Date();

    private int? ColumnNamed(string name)
    {
        string[] headings = table.Headings ?? [];
        int[] named = [.. Enumerable.Range(0, headings.Length).Where(column => IsAmong([name], headings[column]))];
        if (named.Length > 1)
            named = [.. named.Where(column => headings[column] == name)];

        // Under a header, a small letter is a heading that is missing: column X of a wide table is not what x means.
        bool mayBeLetter = table.Headings is null || terms.Weights == name || !name.Any(char.IsLower);
        return named switch
        {
            [] => mayBeLetter ? TransportTerms.ColumnNamed(name, table.Width) : null,
            [var only] => only,
            _ => throw new InputException($"{Name}: two columns are called {CellText.Quote(name)}; give its letter"),
        };
    }

    private bool IsAxis(int column)
    {
        if (table.HeadingOf(column) == "" && table.Rows.All(row => table.Cells[row, column].IsEmpty))
            return false;
        string? content = HoldsDates(column) ? "dates"
            : HoldsNames(column) ? "names"
            : terms.ToWeights is { } other && IsAmong([other], table.HeadingOf(column)) ? "the other side's masses"
            : null;
        if (content is not null)
        {
            table.Reading.Warn(
                $"{Name}: column {table.NameOf(column)} is taken for {content}, and is not a coordinate");
        }

        return content is null;
    }

    private bool IsUnnamedIndex(int column) =>
        table.Headings is not null && column == table.Left && table.HeadingOf(column) == "";

    private bool HoldsNames(int column) =>
        IsUnnamedIndex(column) || IsAmong(IdHeadings, table.HeadingOf(column)) || table.HoldsNames(column);

    private bool HoldsDates(int column)
    {
        var filled = table.Rows.Where(row => !table.Cells[row, column].IsEmpty);
        return new Heading(table.HeadingOf(column)).Words is [.., var last] && DateWords.Contains(last)
            || (filled.Any() && filled.All(row => Date().IsMatch(table.Cells.TextOf(row, column))));
    }

    /// <summary>
    /// The column that tells most points apart, and words before numbers. A mere count of rows is none.
    /// </summary>
    private string[]? NamesAmong(IEnumerable<int> columns) => columns
        .Where(column => HoldsNames(column) && !HoldsDates(column))
        .Where(column => !IsUnnamedIndex(column)
            || !NumberTable.AreCounting(table.Rows.Select(row => table.Cells[row, column])))
        .Select(column => Array.ConvertAll(
            table.Rows, row => CellText.AsName(table.Cells.TextOf(row, column), table.Cells.Separator).ToString()))
        .MaxBy(names => (names.Any(name => name.Any(char.IsLetter)), names.Distinct().Count()));

    /// <summary>The latitude and then the longitude, wherever their headings stand.</summary>
    private int[] OnGlobe(int[] axes)
    {
        if (GlobeAxes.Of(Array.ConvertAll(axes, table.HeadingOf)) is not var (latitude, longitude))
        {
            if (axes.Length == 2 && table.Headings is not null && terms.Coordinates is null)
            {
                table.Reading.Warn($"{Name}: column {table.NameOf(axes[0])} is taken for the latitude; "
                    + "if it is the longitude, put it last in --coordinates");
            }

            return axes;
        }

        int[] globe = [axes[latitude], axes[longitude]];
        foreach (int column in axes.Except(globe))
            table.Reading.Warn($"{Name}: column {table.NameOf(column)} is no latitude or longitude, and is left out");
        return globe;
    }

    private void WarnOfDoubts(int[] axes)
    {
        if (terms.Coordinates is not null)
            return;
        if (table is { Rows.Length: 1, Headings: null } && axes.Length > MostUsualDimensions)
            table.Reading.Warn($"{Name}: its one row is one point; for points on a line, give each a row of its own");
        bool MayHoldMasses(int column) => terms.Weights is null && IsAmong(MassHeadings, table.HeadingOf(column));
        foreach (int column in axes.Where(MayHoldMasses))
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
