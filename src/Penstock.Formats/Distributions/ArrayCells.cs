using System.Globalization;
using System.IO.Compression;
using Penstock.Formats.Cells;
using Penstock.Formats.Cells.Workbooks;
using Penstock.Formats.Text;
using Penstock.Model;

namespace Penstock.Formats.Distributions;

/// <summary>
/// Reads a NumPy array, or an archive of them, as cells: a matrix for two axes, and a column for one. Every header is
/// checked before any value is unpacked.
/// </summary>
internal static class ArrayCells
{
    private const int MostArrays = 1000;
    private const int LongestHeader = 1 << 12;
    private const double MostPlainWhole = 1L << 53;

    public static bool IsOne(ReadOnlySpan<byte> head) => NpyReader.IsOne(head) || NpyReader.IsArchive(head);

    /// <exception cref="InputException">It is damaged or too large, or holds no such array.</exception>
    public static Document Read(DecodedInput input, string name)
    {
        var document = new Document("NumPy", "array");
        if (NpyReader.IsOne(input.Head()))
        {
            var header = NpyReader.ReadHeader(input.Head(), name);
            if (header.Shape.Length > 2)
                throw new InputException($"{name}: an array of {header.Shape.Length} axes is not a matrix");
            if (input is { IsVerbatim: true, Origin: var (raw, start) })
                CheckLength(header, raw.Length - start, name);
            document.Parts.Add(ReadPart(input, header, name, title: ""));
            return document;
        }

        try
        {
            // What cannot be read where it lies is copied first.
            long limit = input is { IsVerbatim: true, Origin.Position: 0 } ? long.MaxValue : WorkbookReader.MostBytes;
            using var bytes = Text.BoundedInput.SeekableWithin(input, limit)
                ?? throw new InputException($"{name}: an archive of over {limit >> 20} MiB must be a plain file");
            Package.CheckEntryCount(bytes.Rewind(), name);
            using var archive = new ZipArchive(bytes.Rewind(), ZipArchiveMode.Read, leaveOpen: true);
            ReadArchive(archive, document, name);
            return document;
        }
        catch (Exception fault) when (fault
            is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw new InputException($"{name}: the .npz archive is damaged: {Notation.Printable(fault.Message)}");
        }
    }

    private static void ReadArchive(ZipArchive archive, Document document, string name)
    {
        if (archive.Entries.Count > MostArrays)
            throw new InputException($"{name}: there are more than the limit of {MostArrays:N0} arrays in it");
        if (archive.GetEntry("format.npy") is not null && archive.GetEntry("shape.npy") is not null)
        {
            throw new InputException($"{name}: a sparse matrix of SciPy's is not read; "
                + "save its pairs as CSV, with the columns from, to and cost");
        }

        List<(ZipArchiveEntry Entry, NpyReader.Header Header, string Title, string Name)> arrays = [];
        foreach (var entry in archive.Entries)
        {
            string title = Path.GetFileNameWithoutExtension(entry.FullName);
            string own = $"{name}, array {CellText.Quote(title)}";
            if (HeaderOf(entry, own, document, mustBeRead: archive.Entries.Count == 1) is { } header)
                arrays.Add((entry, header, title, own));
        }

        NumberArray.CellCount(name, arrays.Sum(array => (long)array.Header.Count));
        foreach (var (entry, header, title, own) in arrays)
        {
            using var values = entry.Open();
            document.Parts.Add(ReadPart(values, header, own, title));
        }
    }

    /// <summary>Null, with a note, for what is neither a matrix nor a list of numbers.</summary>
    private static NpyReader.Header? HeaderOf(ZipArchiveEntry entry, string name, Document document, bool mustBeRead)
    {
        using var stream = entry.Open();
        byte[] room = new byte[LongestHeader];
        var head = room.AsSpan(0, stream.ReadAtLeast(room, room.Length, throwOnEndOfStream: false));
        if (NpyReader.IsOne(head) && (mustBeRead || NpyReader.HoldsNumbers(head)))
        {
            var header = NpyReader.ReadHeader(head, name);
            CheckLength(header, entry.Length, name);
            if (header.Shape.Length <= 2)
                return header;
            if (mustBeRead)
                throw new InputException($"{name}: an array of {header.Shape.Length} axes is not a matrix");
        }

        document.Notes.Add($"{name} is not used, since it is no matrix or list of numbers");
        return null;
    }

    private static void CheckLength(NpyReader.Header header, long length, string name)
    {
        if (length != header.FileLength)
            throw length < header.FileLength ? NpyReader.Damaged(name) : NpyReader.Overlong(name);
    }

    private static Part ReadPart(Stream input, NpyReader.Header header, string name, string title)
    {
        if (header.FileLength > Array.MaxLength)
            throw new InputException($"{name}: the array is larger than the limit of {Array.MaxLength >> 20} MiB");
        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)header.FileLength);
        int length = input.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        CheckLength(header, length + (input.ReadByte() < 0 ? 0 : 1), name);

        int rowCount = header.Shape[0], width = header.Count / rowCount, size = header.ValueSize;
        bool isMatrix = header.Shape.Length == 2;
        var grid = new Grid(
            name, (row, column) => $"at [{row - 1}{(isMatrix && column >= 0 ? $", {column}" : "")}]");
        grid.Reserve(header.Count);
        for (int row = 0; row < rowCount; row++)
        {
            grid.StartRow(row + 1);
            var cells = grid.Room(width);
            for (int column = 0; column < width; column++)
            {
                int at = header.IsByColumn ? (column * rowCount) + row : (row * width) + column;
                cells[column] = CellOf(bytes.AsSpan(header.DataAt + (at * size), size), header, grid);
            }

            grid.Keep(cells);
        }

        return new Part(title, grid) { Axes = header.Shape.Length };
    }

    private static PackedCell CellOf(ReadOnlySpan<byte> bytes, NpyReader.Header header, Grid grid)
    {
        double value = NpyReader.ValueOf(bytes, header.Kind, header.IsBigEndian).Value;
        if (Math.Abs(value) < MostPlainWhole && double.IsInteger(value))
            return PackedCell.Number((long)value, places: 0, CellType.Number);
        if (!double.IsFinite(value))
            return grid.Pack(double.IsNaN(value) ? "nan" : value > 0 ? "inf" : "-inf");
        if (header.Kind == 'f')
            return grid.LongNumbers.Pack(value);

        ulong bits = NpyReader.BitsOf(bytes, header.IsBigEndian);
        var whole = header.Kind == 'i' ? (Int128)(long)bits : bits;
        return grid.Pack(whole.ToString(CultureInfo.InvariantCulture), CellType.Number);
    }
}
