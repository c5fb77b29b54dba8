using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Penstock.Formats.Distributions;

/// <summary>
/// Reads a NumPy array of booleans, integers or floats: a magic word, a version, a header that is a Python dictionary,
/// and the values. Nothing in it is ever unpickled.
/// </summary>
internal static partial class NpyReader
{
    private const int VersionAt = 6;
    private const int HeaderLengthAt = 8;

    public static bool IsOne(ReadOnlySpan<byte> bytes) => bytes is [0x93, .. var rest] && rest.StartsWith("NUMPY"u8);

    public static NumberArray Read(ReadOnlySpan<byte> bytes, string name)
    {
        InputException Damaged() => new($"{name}: the .npy file is damaged or cut short");
        if (bytes.Length < HeaderLengthAt + sizeof(uint))
            throw Damaged();
        var (start, length) = bytes[VersionAt] == 1
            ? (HeaderLengthAt + sizeof(ushort), BinaryPrimitives.ReadUInt16LittleEndian(bytes[HeaderLengthAt..]))
            : (HeaderLengthAt + sizeof(uint), BinaryPrimitives.ReadUInt32LittleEndian(bytes[HeaderLengthAt..]));
        if (length > bytes.Length - start)
            throw Damaged();

        string header = Encoding.UTF8.GetString(bytes.Slice(start, (int)length));
        if (ShapeField().Match(header) is not { Success: true } axes)
            throw Damaged();
        if (TypeField().Match(header) is not { Success: true, Groups: var type })
        {
            throw new InputException(
                $"{name}: the array does not hold plain real numbers; convert it with astype(float)");
        }

        long[] shape =
            [.. axes.Groups[1].Captures.Select(axis => long.Parse(axis.Value, CultureInfo.InvariantCulture))];
        int size = type[2].Value[1] - '0', count = NumberArray.CellCount(name, shape);
        var data = bytes[(start + (int)length)..];
        if (data.Length < (long)count * size)
            throw Damaged();
        if (data.Length > (long)count * size)
            throw new InputException($"{name}: more data follows the array; save one array in each file");

        int[] lengths = shape.Length == 0 ? [1] : Array.ConvertAll(shape, axis => (int)axis);
        bool isByColumn = ColumnOrder().IsMatch(header), isBigEndian = type[1].Value == ">";
        char kind = type[2].Value[0];
        var values = new double[count];
        for (int at = 0; at < count; at++)
            values[isByColumn ? RowOrderOf(at, lengths) : at] = ValueOf(data.Slice(at * size, size), kind, isBigEndian);
        return new NumberArray(name, lengths, values);
    }

    /// <summary>Where a value belongs, if the file has the first axis running fastest.</summary>
    private static int RowOrderOf(int at, int[] shape)
    {
        int place = 0;
        foreach (int length in shape)
            (place, at) = ((place * length) + (at % length), at / length);
        return place;
    }

    private static double ValueOf(ReadOnlySpan<byte> bytes, char kind, bool isBigEndian)
    {
        ulong bits = 0;
        for (int at = 0; at < bytes.Length; at++)
            bits = (bits << 8) | bytes[isBigEndian ? at : bytes.Length - 1 - at];
        int unused = 64 - (8 * bytes.Length);
        return (kind, bytes.Length) switch
        {
            ('f', 2) => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
            ('f', 4) => (double)BitConverter.UInt32BitsToSingle((uint)bits),
            ('f', _) => BitConverter.UInt64BitsToDouble(bits),
            ('i', _) => (long)(bits << unused) >> unused,
            _ => bits,
        };
    }

    [GeneratedRegex(@"['""]descr['""]\s*:\s*['""]([<>|=]?)(b1|[iu][1248]|f[248])['""]")]
    private static partial Regex TypeField();

    [GeneratedRegex(@"['""]shape['""]\s*:\s*\(\s*(?:((?>[0-9]{1,18}))L?\s*(?:,\s*|(?=\)))){0,64}\)")]
    private static partial Regex ShapeField();

    [GeneratedRegex(@"['""]fortran_order['""]\s*:\s*True")]
    private static partial Regex ColumnOrder();
}
