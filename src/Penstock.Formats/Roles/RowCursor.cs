using Penstock.Formats.Cells;

namespace Penstock.Formats.Roles;

/// <summary>
/// Walks the rows of a list. It passes over those that are not items of it, such as comments and totals, and remarks
/// on any that held something.
/// </summary>
internal sealed class RowCursor
{
    private readonly Columns columns;
    private readonly Table table;
    private readonly int[] nameColumns;
    private readonly int[] numberColumns;
    private readonly Func<string, bool> isName;
    private readonly bool hashStartsMostRows;
    private long lastItem;

    /// <summary>Stands before the first row.</summary>
    /// <param name="columns">The list.</param>
    /// <param name="numbers">Its numbers, which gather the remarks.</param>
    /// <param name="isName">Whether a first cell that starts with # is a node's name, and not a comment.</param>
    public RowCursor(Columns columns, TableNumbers numbers, Func<string, bool> isName)
    {
        this.columns = columns;
        this.isName = isName;
        table = columns.Table;
        Numbers = numbers;
        Rows = table.Open();

        var used = Enum.GetValues<ColumnRole>().Where(role => !role.IsPlace() && columns.Has(role))
            .ToLookup(role => role is ColumnRole.From or ColumnRole.To or ColumnRole.Node, role => columns[role]);
        nameColumns = [.. used[true]];
        numberColumns = [.. used[false]];
        int[] full = [.. Enumerable.Range(table.FirstRow, Math.Min(1000, table.EndRow - table.FirstRow))
            .Where(row => table.Cells.CellsOf(row).Length > nameColumns.Length)];
        hashStartsMostRows = full.All(row => table.Cells.TextOf(row, 0).StartsWith('#'));

        // A stream starts at the header or above it.
        long above = table.File is not null && table.FirstRow > 0 ? table.Cells.NumberOf(table.FirstRow - 1) : 0;
        for (long at = table.File?.LinesAbove ?? 0; at < above && Rows.MoveNext();)
            at = Rows.Row;
    }

    public ITable Rows { get; }

    public TableNumbers Numbers { get; }

    public bool MoveNext()
    {
        while (Rows.MoveNext())
        {
            if (IsItem())
                return true;
        }

        return false;
    }

    /// <summary>Whether the current row is an arc or a node.</summary>
    public bool IsItem()
    {
        bool isPlain = Rows.Width == table.End && Rows[0] is [> '%' and < '\u0080' and not '/', ..];
        if (!isPlain && (IsEmpty() || IsComment()))
            return false;
        foreach (int column in nameColumns)
        {
            if (Cell(column).IsEmpty && IsAside())
                return false;
        }

        if (!isPlain)
            CheckWidth();
        lastItem = Rows.Row;
        return true;
    }

    public ReadOnlySpan<char> Cell(ColumnRole role) => Cell(columns[role]);

    public ReadOnlySpan<char> NameIn(ColumnRole role)
    {
        if (Rows.TypeOf(columns[role]) == CellType.UnsavedFormula)
            Numbers.ValueOf(NumberIn(role), decimalMark: null);
        var name = Cell(role);
        return name.IsEmpty
            ? throw Numbers.Error(NumberIn(role), "the name is empty")
            : CellText.AsName(name, table.Cells.Separator);
    }

    public NumberCell NumberIn(ColumnRole role) => At(columns[role]);

    private ReadOnlySpan<char> Cell(int column) => column == Columns.None ? [] : CellText.Trim(Rows[column]);

    private NumberCell At(int column) =>
        new(Cell(column).ToString(), Rows.Row, column, column == Columns.None ? default : Rows.TypeOf(column));

    private int FirstFilled(int from)
    {
        while (from < Rows.Width && Cell(from).IsEmpty)
            from++;
        return from;
    }

    private bool IsEmpty() => FirstFilled(0) == Rows.Width;

    private bool IsComment()
    {
        if (!CellText.StartsComment(Cell(0)) || (table.Cells.Keys.Count > 0 && FirstFilled(1) < Rows.Width))
            return false;
        Look[] numbers = [.. numberColumns.Where(column => column > 0).Select(column => CellLook.Of(At(column).Text))];
        bool readsAsItem = nameColumns.All(column => !Cell(column).IsEmpty) && FirstFilled(1) < Rows.Width
            && numbers.DefaultIfEmpty(Look.Value).Max() == Look.Value;
        if (!readsAsItem)
            return true;

        bool isMarkedName = nameColumns.Contains(0) && isName(Cell(0).ToString());
        if (isMarkedName || hashStartsMostRows || Cell(0)[0] != '#')
            return false;
        Numbers.Remark(At(0), "starts a row that is commented out, so the row is not used");
        return true;
    }

    /// <summary>Whether a row that lacks a name is a total, a caption or a footnote, and not a faulty item.</summary>
    private bool IsAside()
    {
        if (table.Cells.Keys.Count > 0)
            return false;
        var first = At(FirstFilled(0));
        bool hasName = nameColumns.Any(column => !Cell(column).IsEmpty);
        bool hasNumber = numberColumns.Any(column => CellLook.Of(Cell(column).ToString()) == Look.Value);
        bool followsGap = lastItem > 0 && Rows.Row > lastItem + 1;
        bool isTotal = Enumerable.Range(0, Rows.Width).Any(column => new Heading(At(column).Text).Has(Synonyms.Totals));
        if (!isTotal && (hasNumber || hasName) && (hasNumber || !followsGap))
            return false;
        Numbers.Remark(first, "starts a row that is not an item of the list, so the row is not used");
        return true;
    }

    private void CheckWidth()
    {
        if (Rows.Width < table.End && !table.HasHeader && table.Cells.Separator == ' ')
            throw Numbers.Error(At(Rows.Width), $"this row has {Rows.Width} cells, and the others have {table.End}");
        int extra = FirstFilled(table.End);
        if (extra >= Rows.Width)
            return;
        if (extra == table.End && table.Cells.Separator is ',' or ' ')
        {
            string blank = table.Cells.Separator == ',' ? "a comma" : "a space";
            throw Numbers.Error(
                At(extra), $"this cell has no heading; a number or name with {blank} in it needs quotes");
        }

        Numbers.Remark(At(extra), "has no heading, and is not used");
    }
}
