using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Penstock.Collections;
using Penstock.Formats.Problems;

namespace Penstock.Formats.Cells;

/// <summary>How a file stores a cell.</summary>
internal enum CellType
{
    /// <summary>As people type it, so a number in it may be in any locale's form.</summary>
    Text,

    /// <summary>As a number, so its text has a decimal point and no grouping.</summary>
    Number,

    /// <summary>As a formula that has no saved value. The text is the formula.</summary>
    UnsavedFormula,
}

/// <summary>
/// The cells of one table, sheet or list of records, whatever file they came from. It takes 8 bytes a cell, 16 for
/// a long number, and a string for any other. Empty rows take nothing, so a row's index is not its number.
/// </summary>
/// <param name="name">The file, and the part of it if it has several.</param>
/// <param name="placeOf">Words the place of a row, by its number, and a column. Column −1 is the whole row.</param>
/// <param name="separator">What stood between the cells of a text file, or 0.</param>
internal sealed class Grid(string name, Func<long, int, string> placeOf, char separator = '\0')
{
    public const int MostKeys = 1000;

    // Growing copies the cells, and the network is built while they are still held.
    private const int BytesPerCell = 32;
    private const int BytesPerText = 40;
    private const int LongestNumber = 48;

    private readonly long availableMemory = SizeLimits.AvailableMemory;
    private readonly List<string> texts = [];
    private readonly List<(long Number, int Start)> rows = [];
    private readonly HashSet<long> openEnded = [];
    private readonly List<string> keys = [];
    private readonly List<int> keyCounts = [];
    private readonly Dictionary<string, int> columnOfKey = new(StringComparer.OrdinalIgnoreCase);

    // The cells, as words, so that a matrix can take the array over for its costs.
    private long[] words = new long[64];
    private int count;
    private long textBytes;

    public string Name => name;

    public char Separator => separator;

    /// <summary>The name of its sheet, if the file has sheets.</summary>
    public string Title { get; set; } = "";

    /// <summary>The headings, if the format names each cell by a key. Otherwise a header is a row like any.</summary>
    public IReadOnlyList<string> Keys => keys;

    public int RowCount => rows.Count > 0 && rows[^1].Start == count && keys.Count == 0 ? rows.Count - 1 : rows.Count;

    public int CellCount => count;

    public int TextCount => texts.Count;

    public LongNumbers LongNumbers { get; } = new();

    /// <summary>Whether any cell is more than a plain or a long number.</summary>
    public bool HasWords => texts.Count > 0;

    /// <summary>The width of the widest row.</summary>
    public int Width { get; private set; }

    private Span<PackedCell> Cells => MemoryMarshal.Cast<long, PackedCell>(words.AsSpan());

    public PackedCell this[int row, int column] =>
        CellsOf(row) is var all && (uint)column < (uint)all.Length ? all[column] : default;

    public string PlaceOf(long rowNumber, int column) => placeOf(rowNumber, column);

    /// <summary>A place with the grid's name before it, as a message starts.</summary>
    public string Describe(long rowNumber, int column) => $"{name}: {placeOf(rowNumber, column)}";

    /// <summary>A whole row, by its index, as a message starts.</summary>
    public string DescribeRow(int row) => Describe(NumberOf(row), -1);

    /// <summary>A range of it as an option names it.</summary>
    public string Reference(CellRange range) => Title.Length > 0 ? $"{Title}!{range}" : $"{range}";

    /// <summary>The row's number as its user counts it.</summary>
    public long NumberOf(int row) => rows[row].Number;

    /// <summary>A row up to its last cell that is not empty.</summary>
    public ReadOnlySpan<PackedCell> CellsOf(int row) =>
        Cells[rows[row].Start..(row + 1 < rows.Count ? rows[row + 1].Start : count)];

    /// <summary>A cell as it was written, without the blanks around it.</summary>
    public string TextOf(int row, int column) => TextOf(this[row, column]);

    public string TextOf(PackedCell cell) =>
        cell.IsLongNumber ? LongNumbers.TextOf(cell) : cell.IsWords ? texts[cell.TextIndex] : cell.ToString();

    /// <summary>How many records gave the key of a column, even with an empty value.</summary>
    public int CountOfKey(int column) => keyCounts.ElementAtOrDefault(column);

    /// <summary>
    /// Whether a row near the top of a text file ended in a separator, so that its last cell is empty.
    /// </summary>
    public bool EndsInEmptyCell(int row) => openEnded.Contains(NumberOf(row));

    public void MarkEmptyEnd()
    {
        if (rows.Count <= 2 * Dialect.MostRowsAboveHeader)
            openEnded.Add(rows[^1].Number);
    }

    /// <summary>Starts a row. The row before it is dropped if it stayed empty, unless it is a record.</summary>
    public void StartRow(long number)
    {
        if (rows.Count > 0 && rows[^1].Start == count && keys.Count == 0)
            rows[^1] = (number, count);
        else
            rows.Add((number, count));
    }

    /// <summary>The column of a key, which is added if it is new. Letter case does not matter.</summary>
    /// <exception cref="InputException">There are too many different keys.</exception>
    public int AddKey(string key)
    {
        if (columnOfKey.TryGetValue(key, out int column))
            return column;
        if (keys.Count == MostKeys)
            throw new InputException($"{name}: there are more than the limit of {MostKeys} different keys");
        keys.Add(key);
        keyCounts.Add(0);
        return columnOfKey[key] = keys.Count - 1;
    }

    /// <summary>Sets a field of the current record, by the column that <see cref="AddKey"/> gave.</summary>
    public void PutField(int column, PackedCell cell)
    {
        keyCounts[column]++;
        Put(column, cell);
    }

    /// <summary>Sets a cell of the current row. Columns may come in any order.</summary>
    public void Put(int column, ReadOnlySpan<char> text, CellType type = CellType.Text) =>
        Put(column, Pack(text, type));

    /// <summary>Sets a cell to one that this grid has packed, so that a repeated text is stored once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Put(int column, PackedCell cell)
    {
        long at = (long)rows[^1].Start + column;
        if (at >= count)
        {
            if (cell.IsEmpty)
                return;
            if (at >= words.Length)
                Reserve(Math.Max(at + 1, words.Length + (long)(words.Length / 2)));
            if (at > count)
                words.AsSpan(count..(int)at).Clear();
            count = (int)at + 1;
            Width = Math.Max(Width, column + 1);
        }

        Cells[(int)at] = cell;
    }

    /// <summary>Empties a cell that is not empty.</summary>
    public void Clear(int row, int column) => Cells[rows[row].Start + column] = default;

    public PackedCell Pack(ReadOnlySpan<char> text, CellType type = CellType.Text)
    {
        text = CellText.Trim(text);
        if (type != CellType.UnsavedFormula
            && (PackedCell.TryPlain(text, type, out var cell) || TryLong(text, type, out cell)))
        {
            return cell;
        }

        // A matrix may have millions of one word, such as inf.
        if (texts is [.., var last] && text.SequenceEqual(last))
            return PackedCell.Words(texts.Count - 1, type);
        textBytes += BytesPerText + (2L * text.Length);
        if (textBytes > availableMemory / 2)
            throw new InputException($"{name}: there is more text in its cells than memory can hold");
        texts.Add(text.ToString());
        return PackedCell.Words(texts.Count - 1, type);
    }

    /// <summary>Room for the first cells of the current row, which <see cref="Keep"/> then takes in.</summary>
    public Span<PackedCell> Room(int width)
    {
        if (count + (long)width > words.Length)
            Reserve(Math.Max(count + (long)width, words.Length + (long)(words.Length / 2)));
        return Cells.Slice(count, width);
    }

    public void Keep(ReadOnlySpan<PackedCell> row)
    {
        while (row is [.., { IsEmpty: true }])
            row = row[..^1];
        count += row.Length;
        Width = Math.Max(Width, row.Length);
    }

    /// <summary>
    /// Gives up its array, and keeps a copy in which some rows are cut short. Returns the array, and where each of
    /// those rows starts in it.
    /// </summary>
    /// <param name="shortened">The indices of the rows, in order.</param>
    /// <param name="width">How many cells each of them keeps. It must have that many.</param>
    public (long[] Words, int[] Starts) GiveUpCells(List<int> shortened, int width)
    {
        var given = (Words: words, Starts: shortened.Select(row => rows[row].Start).ToArray());
        int[] lengths = [.. Enumerable.Range(0, rows.Count).Select(row => CellsOf(row).Length)];
        shortened.ForEach(row => lengths[row] = width);
        words = new long[lengths.Sum()];
        count = 0;
        for (int row = 0; row < rows.Count; row++)
        {
            given.Words.AsSpan(rows[row].Start, lengths[row]).CopyTo(words.AsSpan(count));
            rows[row] = (rows[row].Number, count);
            count += lengths[row];
        }

        return given;
    }

    /// <summary>The cells within a range, in their places.</summary>
    public Grid Cropped(CellRange range)
    {
        var cropped = new Grid(name, placeOf, separator) { Title = Title };
        for (int row = 0; row < RowCount && NumberOf(row) <= range.Bottom; row++)
        {
            if (NumberOf(row) < range.Top)
                continue;
            cropped.StartRow(NumberOf(row));
            for (int column = range.Left; column <= range.Right && column < CellsOf(row).Length; column++)
                cropped.Copy(column, this, this[row, column]);
        }

        return cropped;
    }

    /// <summary>Sets a cell of the current row to one of another grid.</summary>
    public void Copy(int column, Grid other, PackedCell cell) =>
        Put(column, cell.IsWords ? Pack(other.TextOf(cell), cell.Type) : cell);

    /// <summary>Makes room for this many cells in all.</summary>
    /// <exception cref="InputException">Memory could not hold them.</exception>
    public void Reserve(long total)
    {
        if (total <= words.Length)
            return;
        long most = Math.Min(Array.MaxLength, availableMemory / BytesPerCell);
        if (total > most)
            throw new InputException($"{name}: there are more cells than the {most:N0} that memory can hold");
        Arrays.Grow(ref words, count, (int)total);
    }

    private bool TryLong(ReadOnlySpan<char> text, CellType type, out PackedCell cell)
    {
        Span<byte> letters = stackalloc byte[LongestNumber];
        cell = default;
        return text is [(>= '0' and <= '9') or '-', ..]
            && Ascii.FromUtf16(text, letters, out int length) == OperationStatus.Done
            && LongNumbers.TryPack(letters[..length], type, out cell);
    }
}
