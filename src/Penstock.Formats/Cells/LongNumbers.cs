using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.CompilerServices;
using Penstock.Formats.Text;
using Penstock.Model;

namespace Penstock.Formats.Cells;

/// <summary>
/// A grid's numbers of full precision, at 8 more bytes each: doubles, and decimals of up to 19 digits that may have an
/// exponent. A decimal's cell says how it was written, so that it prints letter for letter.
/// </summary>
internal sealed class LongNumbers
{
    private const int MostDigits = 19;
    private const int MostPlaces = 31;
    private const int MostExponent = 330;
    private const int BlockBits = 14;
    private const ulong EachByte = 0x0101010101010101;

    // A cell's key is the number's index, and above that these fields.
    private const int PlacesShift = 31;
    private const int ExponentShift = 36;
    private const int ExponentMask = 511;
    private const long IsNegative = 1L << 45;
    private const long HasExponent = 1L << 46;
    private const long HasCapital = 1L << 47;
    private const long HasNegativeExponent = 1L << 48;
    private const long IsDouble = 1L << 49;

    private static readonly double[] Scales =
    [
        .. Enumerable.Range(-MostExponent - MostPlaces, (2 * MostExponent) + MostPlaces + 1)
            .Select(power => Math.Pow(10, power)),
    ];

    // In blocks, so that growing copies nothing.
    private readonly List<ulong[]> blocks = [];
    private ulong[] lastBlock = [];

    public int Count { get; private set; }

    /// <summary>Whether a number such as 1.250e+03 could as well have its thousands marked.</summary>
    public bool IsAmbiguous(PackedCell cell) =>
        cell.Type == CellType.Text && PlacesWritten(cell) == 3 && this[cell] is >= 1000 and < 1_000_000;

    public static bool HasPoint(PackedCell cell) => cell.Type == CellType.Text && PlacesWritten(cell) > 0;

    public PackedCell Pack(double value) => Add(BitConverter.DoubleToUInt64Bits(value), IsDouble, CellType.Number);

    /// <summary>Packs a number such as 0.123456789012345678 or -1.5e-07, with no 0 or plus in front.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryPack(ReadOnlySpan<byte> text, CellType type, out PackedCell cell)
    {
        cell = default;
        long key = text is [(byte)'-', ..] ? IsNegative : 0;
        text = text[(key == 0 ? 0 : 1)..];
        if (!TryTakeExponent(ref text, ref key))
            return false;

        int point = 0;
        ulong digits = 0;
        for (; point < text.Length && char.IsAsciiDigit((char)text[point]); point++)
            digits = (digits * 10) + (uint)(text[point] - '0');
        var fraction = text[Math.Min(point + 1, text.Length)..];
        bool isWellFormed = point > 0 && (point == 1 || text[0] != '0')
            && (point == text.Length || (text[point] == '.' && fraction.Length is > 0 and <= MostPlaces));
        if (!isWellFormed)
            return false;

        key |= (long)fraction.Length << PlacesShift;
        if (text[0] == '0')
            fraction = fraction.TrimStart((byte)'0');
        if (fraction.Length + (text[0] == '0' ? 0 : point) > MostDigits || !TryAppend(fraction, ref digits))
            return false;
        cell = Add(digits, key, type);
        return true;
    }

    public string TextOf(PackedCell cell)
    {
        if (AsDouble(cell) is { } value)
            return value.ToString("R", CultureInfo.InvariantCulture);
        int places = PlacesWritten(cell);
        string figures = this[cell].ToString(CultureInfo.InvariantCulture).PadLeft(places + 1, '0');
        string exponent = !Has(cell, HasExponent) ? ""
            : $"{(Has(cell, HasCapital) ? 'E' : 'e')}{(Has(cell, HasNegativeExponent) ? '-' : '+')}"
                + ((cell.Digits >> ExponentShift) & ExponentMask).ToString("00", CultureInfo.InvariantCulture);
        string size = places > 0 ? figures.Insert(figures.Length - places, ".") : figures;
        return $"{(Has(cell, IsNegative) ? "-" : "")}{size}{exponent}";
    }

    /// <summary>Null if it is a decimal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double? AsDouble(PackedCell cell) =>
        Has(cell, IsDouble) ? BitConverter.UInt64BitsToDouble(this[cell]) : null;

    /// <summary>A plain number, or a long one that is no double, is its digits over 10 to the places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (ulong Digits, int Places, bool IsNegative) AsDecimal(PackedCell cell)
    {
        if (!cell.IsLongNumber)
            return ((ulong)Math.Abs(cell.Digits), cell.Places, cell.Digits < 0);
        int exponent = (int)(cell.Digits >> ExponentShift) & ExponentMask;
        int places = PlacesWritten(cell) + (Has(cell, HasNegativeExponent) ? exponent : -exponent);
        return (this[cell], places, Has(cell, IsNegative));
    }

    /// <summary>A plain or a long number, to within a few of a double's last places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Roughly(PackedCell cell)
    {
        if (cell.IsLongNumber && AsDouble(cell) is { } value)
            return value;
        var (digits, places, isNegative) = AsDecimal(cell);
        double size = digits == 0 ? 0 : digits * Scales[MostExponent + MostPlaces - places];
        return isNegative ? -size : size;
    }

    /// <summary>A plain or a long number. A double is the shortest decimal that prints it.</summary>
    public ExactNumber Exactly(PackedCell cell)
    {
        if (cell.IsLongNumber && AsDouble(cell) is { } value)
            return value;
        var (digits, places, isNegative) = AsDecimal(cell);
        var size = new ExactNumber(digits * ExactNumber.PowerOfTen(Math.Max(0, -places)), Math.Max(0, places));
        return isNegative ? -size : size;
    }

    private ulong this[PackedCell cell]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => blocks[(int)(cell.Digits & int.MaxValue) >> BlockBits][cell.Digits & ((1 << BlockBits) - 1)];
    }

    private static bool Has(PackedCell cell, long flag) => (cell.Digits & flag) != 0;

    private static int PlacesWritten(PackedCell cell) => (int)(cell.Digits >> PlacesShift) & MostPlaces;

    /// <summary>Takes off an exponent as C writes it: a sign and two digits, or three. False if too large.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryTakeExponent(ref ReadOnlySpan<byte> text, ref long key)
    {
        int length = text is [.., (byte)'e' or (byte)'E', (byte)'+' or (byte)'-', _, _] ? 4
            : text is [.., (byte)'e' or (byte)'E', (byte)'+' or (byte)'-', not (byte)'0', _, _] ? 5
            : 0;
        if (length == 0)
            return true;

        ulong size = 0;
        if (!TryAppend(text[^(length - 2)..], ref size) || size > MostExponent)
            return false;
        key |= HasExponent | (text[^length] == 'E' ? HasCapital : 0)
            | (text[^(length - 1)] == '-' ? HasNegativeExponent : 0) | ((long)size << ExponentShift);
        text = text[..^length];
        return true;
    }

    /// <summary>Appends some digits to a number, eight at a time. False if they are not all digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryAppend(ReadOnlySpan<byte> letters, ref ulong number)
    {
        for (; letters.Length >= 8; letters = letters[8..])
        {
            ulong word = BinaryPrimitives.ReadUInt64LittleEndian(letters) ^ ('0' * EachByte);
            if (DigitWord.NonDigits(word) != 0)
                return false;
            number = (number * 100_000_000) + (ulong)DigitWord.Value(word);
        }

        foreach (byte letter in letters)
        {
            if (!char.IsAsciiDigit((char)letter))
                return false;
            number = (number * 10) + (uint)(letter - '0');
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PackedCell Add(ulong word, long key, CellType type)
    {
        int place = Count & ((1 << BlockBits) - 1);
        if (place == 0)
            blocks.Add(lastBlock = GC.AllocateUninitializedArray<ulong>(1 << BlockBits));
        lastBlock[place] = word;
        return PackedCell.LongNumber(key | (uint)Count++, type);
    }
}
