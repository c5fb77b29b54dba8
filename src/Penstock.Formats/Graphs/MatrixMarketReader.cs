using System.Globalization;
using Penstock.Formats.Cells;

namespace Penstock.Formats.Graphs;

/// <summary>
/// Reads a Matrix Market file: a banner, a line of sizes, and the entries. A sparse matrix is a list of arcs, and a
/// dense one is stored column by column. A symmetric matrix stores only its lower triangle.
/// </summary>
internal sealed class MatrixMarketReader(GraphSource source)
{
    private const string Banner = "%%MatrixMarket";

    private readonly Document document = new("Matrix Market", "matrix");
    private Symmetry symmetry;
    private long rowCount;
    private long columnCount;

    private enum Symmetry
    {
        General,
        Symmetric,
        Skew,
    }

    public static bool IsOne(string head) =>
        GraphSource.ContentOf(head, '\0').FirstOrDefault("").Contains(Banner[1..], StringComparison.OrdinalIgnoreCase);

    public static Document Read(GraphSource source) => new MatrixMarketReader(source).ReadFile();

    private static string[] Words(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static long? Whole(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;

    private static string Negated(string value) => value is ['-', .. var size] ? size : $"-{value.TrimStart('+')}";

    private static PackedCell Pack(Grid grid, string text) =>
        grid.Pack(text, Field.IsNumeral(text) ? CellType.Number : CellType.Text);

    private Document ReadFile()
    {
        var (isSparse, hasValues) = ReadBanner();
        using var lines = source.Lines().Skip(1).Where(line => line.Text[0] != '%').GetEnumerator();
        if (!lines.MoveNext())
            throw new InputException($"{source.Name}: there is no line of sizes, so the file was cut short");

        long[] sizes = [.. Words(lines.Current.Text).Select(word => Whole(word) ?? -1)];
        if (sizes.Length != (isSparse ? 3 : 2) || sizes.Contains(-1))
        {
            string counts = isSparse ? "rows, columns and entries" : "rows and columns";
            throw source.Error(lines.Current.Number, $"this line must give the numbers of {counts}");
        }

        (rowCount, columnCount) = (sizes[0], sizes[1]);
        if (symmetry != Symmetry.General && rowCount != columnCount)
            throw source.Error(lines.Current.Number, "a symmetric matrix must be square");
        document.Parts.Add(isSparse ? ReadSparse(lines, sizes[2], hasValues) : ReadDense(lines));
        return document;
    }

    private (bool IsSparse, bool HasValues) ReadBanner()
    {
        var (line, text) = source.Lines().First();
        if (Words(text.ToLowerInvariant())
            is not [_, "matrix", ("coordinate" or "array") and var layout, var kind, var shape, ..])
        {
            throw source.Error(line, $"the banner must be like '{Banner} matrix coordinate real general'");
        }

        if (kind is not ("real" or "double" or "integer" or "unsigned-integer" or "pattern"))
            throw source.Error(line, $"the entries must be real, integer or pattern, not {CellText.Quote(kind)}");
        symmetry = shape switch
        {
            "general" => Symmetry.General,
            "symmetric" or "hermitian" => Symmetry.Symmetric,
            "skew-symmetric" => Symmetry.Skew,
            _ => throw source.Error(
                line, $"a matrix is general, symmetric or skew-symmetric, not {CellText.Quote(shape)}"),
        };
        return (layout == "coordinate", kind != "pattern");
    }

    private Part ReadSparse(IEnumerator<(long Number, string Text)> lines, long declared, bool hasValues)
    {
        var grid = new Grid(source.Name, (line, _) => $"line {line}");
        Array.ForEach([Records.Source, Records.Target, "weight"], key => grid.AddKey(key));
        void Add(long line, long row, long column, string value)
        {
            grid.StartRow(line);
            grid.PutField(0, PackedCell.Number(row, places: 0));
            grid.PutField(1, PackedCell.Number(column, places: 0));
            grid.PutField(2, Pack(grid, value));
        }

        string parts = hasValues ? "a row, a column and a value" : "a row and a column";
        long count = 0;
        long? strayLine = null;
        for (; lines.MoveNext(); count++)
        {
            var (line, words) = (lines.Current.Number, Words(lines.Current.Text));
            if (words.Length != (hasValues ? 3 : 2) || (Whole(words[0]), Whole(words[1])) is not ({ } row, { } column))
                throw source.Error(line, $"an entry is {parts}");
            if (row < 1 || row > rowCount || column < 1 || column > columnCount)
                strayLine ??= line;
            string value = hasValues ? words[2] : "1";
            Add(line, row, column, value);
            if (symmetry == Symmetry.Skew)
                Add(line, column, row, Negated(value));
        }

        if (count < declared)
            throw CutShort(declared, count);
        document.IsUndirected = symmetry == Symmetry.Symmetric;
        Note(count > declared, $"it declares {declared:N0} entries but has {count:N0}; all are read");
        Note(strayLine is not null, $"line {strayLine}: this entry lies outside the matrix, and is read all the same");
        Note(!hasValues, "a pattern has no values, so each entry has the weight 1");
        Note(rowCount != columnCount, "it is not square, but a row and a column with one number are read as one node");
        return new Part("", grid, PartKind.Arcs) { HasFixedKeys = true };
    }

    /// <summary>The entries are counted before the declared size takes any memory.</summary>
    private Part ReadDense(IEnumerator<(long Number, string Text)> lines)
    {
        var grid = new Grid(
            source.Name, (row, column) => column < 0 ? $"row {row}" : $"row {row}, column {column + 1}");
        long side = symmetry == Symmetry.Skew ? rowCount - 1 : rowCount;
        long declared = symmetry == Symmetry.General ? rowCount * columnCount : side * (side + 1) / 2;
        List<PackedCell> entries = [];
        while (lines.MoveNext())
        {
            entries.AddRange(Words(lines.Current.Text).Select(word => Pack(grid, word)));
            if (entries.Count > declared)
                throw source.Error(lines.Current.Number, $"there are more than the {declared:N0} entries declared");
        }

        if (entries.Count < declared)
            throw CutShort(declared, entries.Count);
        if (declared == 0)
            throw new InputException($"{source.Name}: there are no numbers in it");

        PackedCell Below(long row, long column) =>
            entries[(int)((column * side) - (column * (column - 1) / 2) + row - column - (rowCount - side))];
        grid.Reserve(rowCount * columnCount);
        for (int row = 0; row < rowCount; row++)
        {
            grid.StartRow(row + 1);
            for (int column = 0; column < columnCount; column++)
            {
                grid.Put(column, symmetry switch
                {
                    Symmetry.General => entries[(int)(column * rowCount) + row],
                    Symmetry.Skew when row == column => Pack(grid, "0"),
                    Symmetry.Skew when row < column => Pack(grid, Negated(grid.TextOf(Below(column, row)))),
                    _ => Below(Math.Max(row, column), Math.Min(row, column)),
                });
            }
        }

        return new Part("", grid) { Axes = columnCount == 1 ? 1 : 2 };
    }

    private InputException CutShort(long declared, long count) =>
        new($"{source.Name}: it declares {declared:N0} entries but has {count:N0}, so it was cut short");

    private void Note(bool applies, string note)
    {
        if (applies)
            document.Notes.Add($"{source.Name}: {note}");
    }
}
