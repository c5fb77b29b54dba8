using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Penstock.Formats.Problems;

namespace Penstock.Formats.Distributions;

/// <summary>
/// Reads a NumPy array of booleans, integers or floats: a magic word, a version, a header that is a Python dictionary,
/// and the values. Nothing in it is ever unpickled.
/// </summary>
internal static partial class NpyReader
{
    private const int VersionAt = 6;
    private const int HeaderLengthAt = 8;
    private const int ZipNameLengthAt = 26;
    private const int ZipNameAt = 30;

    public static bool IsOne(ReadOnlySpan<byte> bytes) => bytes is [0x93, .. var rest] && rest.StartsWith("NUMPY"u8);

    /// <summary>Whether it is a zip archive whose first file is an array.</summary>
    public static bool IsArchive(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith("PK\u0003\u0004"u8) && bytes.Length > ZipNameAt
        && ZipNameAt + BinaryPrimitives.ReadUInt16LittleEndian(bytes[ZipNameLengthAt..]) is var end
        && end <= bytes.Length && bytes[..end].EndsWith(".npy"u8);

    public static bool HoldsNumbers(ReadOnlySpan<byte> head) =>
        TypeField().IsMatch(Encoding.Latin1.GetString(head));

    /// <summary>The shape of an array and the bytes of its file, by the header in its first bytes.</summary>
    /// <exception cref="InputException">The header is not valid, or the array is too large.</exception>
    public static (int[] Shape, long Length) SizeOf(ReadOnlySpan<byte> head, string name)
    {
        var header = ReadHeader(head, name);
        return (header.Shape, header.FileLength);
    }

    public static NumberArray Read(ReadOnlySpan<byte> bytes, Reading reading)
    {
        string name = reading.File.Name;
        var header = ReadHeader(bytes, name);
        if (bytes.Length < header.FileLength)
            throw Damaged(name);
        if (bytes.Length > header.FileLength)
            throw Overlong(name);

        var (start, lengths, count, kind, size, isBigEndian, isByColumn) = header;
        var data = bytes[start..];
        var values = new double[count];
        bool rounds = false;
        for (int at = 0; at < count; at++)
        {
            var (value, isExact) = ValueOf(data.Slice(at * size, size), kind, isBigEndian);
            values[isByColumn ? RowOrderOf(at, lengths) : at] = value;
            rounds |= !isExact;
        }

        if (rounds)
            reading.Warn($"{name}: some of its integers have more digits than a double, and are rounded");
        return new NumberArray(name, lengths, values);
    }

    public static InputException Damaged(string name) => new($"{name}: the .npy file is damaged or cut short");

    public static InputException Overlong(string name) =>
        new($"{name}: more data follows the array; save one array in each file");

    public static Header ReadHeader(ReadOnlySpan<byte> bytes, string name)
    {
        if (bytes.Length < HeaderLengthAt + sizeof(uint))
            throw Damaged(name);
        var (start, length) = bytes[VersionAt] == 1
            ? (HeaderLengthAt + sizeof(ushort), BinaryPrimitives.ReadUInt16LittleEndian(bytes[HeaderLengthAt..]))
            : (HeaderLengthAt + sizeof(uint), BinaryPrimitives.ReadUInt32LittleEndian(bytes[HeaderLengthAt..]));
        if (length > bytes.Length - start)
            throw Damaged(name);

        string text = Encoding.UTF8.GetString(bytes.Slice(start, (int)length));
        if (ShapeField().Match(text) is not { Success: true } axes)
            throw Damaged(name);
        if (TypeField().Match(text) is not { Success: true, Groups: var type })
        {
            throw new InputException(
                $"{name}: the array does not hold plain real numbers; convert it with astype(float)");
        }

        long[] shape =
            [.. axes.Groups[1].Captures.Select(axis => long.Parse(axis.Value, CultureInfo.InvariantCulture))];
        int count = NumberArray.CellCount(name, shape);
        return new Header(
            start + (int)length, shape.Length == 0 ? [1] : Array.ConvertAll(shape, axis => (int)axis), count,
            type[2].Value[0], type[2].Value[1] - '0', type[1].Value == ">", ColumnOrder().IsMatch(text));
    }

    /// <summary>Where a value belongs, if the file has the first axis running fastest.</summary>
    private static int RowOrderOf(int at, int[] shape)
    {
        int place = 0;
        foreach (int length in shape)
            (place, at) = ((place * length) + (at % length), at / length);
        return place;
    }

    public static (double Value, bool IsExact) ValueOf(ReadOnlySpan<byte> bytes, char kind, bool isBigEndian)
    {
        ulong bits = BitsOf(bytes, isBigEndian);
        int unused = 64 - (8 * bytes.Length);
        long signed = (long)(bits << unused) >> unused;
        return (kind, bytes.Length) switch
        {
            ('f', 2) => ((double)BitConverter.UInt16BitsToHalf((ushort)bits), true),
            ('f', 4) => (BitConverter.UInt32BitsToSingle((uint)bits), true),
            ('f', _) => (BitConverter.UInt64BitsToDouble(bits), true),
            ('i', _) => (signed, (Int128)(double)signed == signed),
            _ => (bits, (Int128)(double)bits == bits),
        };
    }

    public static ulong BitsOf(ReadOnlySpan<byte> bytes, bool isBigEndian)
    {
        ulong bits = bytes.Length switch
        {
            8 => BinaryPrimitives.ReadUInt64LittleEndian(bytes),
            4 => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            2 => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            _ => bytes[0],
        };
        return isBigEndian ? BinaryPrimitives.ReverseEndianness(bits) >> (64 - (8 * bytes.Length)) : bits;
    }

    [GeneratedRegex(@"['""]descr['""]\s*:\s*['""]([<>|=]?)(b1|[iu][1248]|f[248])['""]")]
    private static partial Regex TypeField();

    [GeneratedRegex(@"['""]shape['""]\s*:\s*\(\s*(?:((?>[0-9]{1,18}))L?\s*(?:,\s*|(?=\)))){0,64}\)")]
    private static partial Regex ShapeField();

    [GeneratedRegex(@"['""]fortran_order['""]\s*:\s*True")]
    private static partial Regex ColumnOrder();

    public sealed record Header(
        int DataAt, int[] Shape, int Count, char Kind, int ValueSize, bool IsBigEndian, bool IsByColumn)
    {
        public long FileLength => DataAt + ((long)Count * ValueSize);
    }
}
