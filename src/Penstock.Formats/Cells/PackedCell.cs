using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Penstock.Formats.Text;

namespace Penstock.Formats.Cells;

/// <summary>
/// A cell in one word: nothing, a plain number of up to 17 digits, or the index of a text or a long number in its grid.
/// A number keeps its places, so it prints exactly as it was written and can serve as a name.
/// </summary>
internal readonly record struct PackedCell
{
    public const int MostPlaces = LongTag - 2;

    // The low five bits are 0 for an empty cell, 1 + the places for a number, or one of these.
    private const int LongTag = 29;
    private const int WordsTag = 30;
    private const int FormulaTag = 31;
    private const int TagMask = 31;
    private const int TypedBit = 32;
    private const int PayloadShift = 6;

    private readonly long bits;

    private PackedCell(long payload, int tag) => bits = (payload << PayloadShift) | (long)tag;

    public bool IsEmpty => bits == 0;

    /// <summary>Whether only its grid has its text.</summary>
    public bool IsWords => (bits & TagMask) >= LongTag;

    /// <summary>Whether it is one of its grid's <see cref="LongNumbers"/>.</summary>
    public bool IsLongNumber => (bits & TagMask) == LongTag;

    public bool IsPlainNumber => !IsEmpty && !IsWords;

    public bool IsWhole => (bits & TagMask) == 1;

    public CellType Type => (bits & TagMask) == FormulaTag ? CellType.UnsavedFormula
        : (bits & TypedBit) != 0 ? CellType.Number
        : CellType.Text;

    /// <summary>A plain number is this over 10 to the power of <see cref="Places"/>.</summary>
    public long Digits => bits >> PayloadShift;

    public int Places => (int)(bits & TagMask) - 1;

    public bool IsEmptyOrZero => !IsWords && Digits == 0;

    public int TextIndex => (int)Digits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PackedCell Number(long digits, int places, CellType type = CellType.Text) =>
        new(digits, (1 + places) | (type == CellType.Number ? TypedBit : 0));

    /// <summary>Whether some cells are all whole numbers, as most rows of a large matrix are.</summary>
    public static bool AreWhole(ReadOnlySpan<PackedCell> cells)
    {
        var words = MemoryMarshal.Cast<PackedCell, long>(cells);
        var vectors = MemoryMarshal.Cast<long, Vector<long>>(words);
        var misfits = Vector<long>.Zero;
        foreach (var vector in vectors)
            misfits |= vector ^ Vector<long>.One;
        foreach (long word in words[(vectors.Length * Vector<long>.Count)..])
            misfits |= new Vector<long>(word ^ 1);
        return (misfits & new Vector<long>(TagMask)) == Vector<long>.Zero;
    }

    /// <summary>Turns each <see cref="DigitWord"/> into the whole number that it spells, where it lies.</summary>
    public static void PackDigitWords(Span<PackedCell> cells)
    {
        var words = MemoryMarshal.Cast<PackedCell, ulong>(cells);
        var vectors = MemoryMarshal.Cast<ulong, Vector<ulong>>(words);
        foreach (ref var vector in vectors)
            vector = (DigitWord.Values(vector) << PayloadShift) | Vector<ulong>.One;
        for (int at = vectors.Length * Vector<ulong>.Count; at < cells.Length; at++)
            cells[at] = Number(DigitWord.Value(words[at]), places: 0);
    }

    public static PackedCell LongNumber(long key, CellType type) =>
        new(key, LongTag | (type == CellType.Number ? TypedBit : 0));

    public static PackedCell Words(int index, CellType type) =>
        new(index, type == CellType.UnsavedFormula ? FormulaTag : WordsTag | (type == CellType.Number ? TypedBit : 0));

    /// <summary>Packs an empty text, or one that <see cref="ToString"/> would give back letter for letter.</summary>
    public static bool TryPlain(ReadOnlySpan<char> text, CellType type, out PackedCell cell)
    {
        cell = default;
        bool isNegative = text is ['-', ..];
        var figures = isNegative ? text[1..] : text;
        if (figures is [] or ['.', ..] or [.., '.'] or ['0', not '.', ..])
            return text.IsEmpty;

        const long MostBeforeADigit = 9_999_999_999_999_999;
        long digits = 0;
        int point = -1;
        for (int at = 0; at < figures.Length; at++)
        {
            if (char.IsAsciiDigit(figures[at]) && digits <= MostBeforeADigit)
                digits = (digits * 10) + (figures[at] - '0');
            else if (figures[at] == '.' && point < 0)
                point = at;
            else
                return false;
        }

        int places = point < 0 ? 0 : figures.Length - point - 1;
        if (places > MostPlaces || (isNegative && digits == 0))
            return false;
        cell = Number(isNegative ? -digits : digits, places, type);
        return true;
    }

    /// <summary>A plain number as it was written. Only the grid has the text of any other cell.</summary>
    public override string ToString()
    {
        if (!IsPlainNumber)
            return "";
        if (IsWhole)
            return Digits.ToString(CultureInfo.InvariantCulture);
        string figures = Math.Abs(Digits).ToString(CultureInfo.InvariantCulture).PadLeft(Places + 1, '0');
        return $"{(Digits < 0 ? "-" : "")}{figures[..^Places]}.{figures[^Places..]}";
    }
}
