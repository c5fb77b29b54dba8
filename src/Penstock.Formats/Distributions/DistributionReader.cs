using Penstock.Formats.Cells;
using Penstock.Formats.Cells.Workbooks;
using Penstock.Formats.Problems;
using Penstock.Formats.Text;
using Penstock.Model;

namespace Penstock.Formats.Distributions;

/// <summary>Reads one side of a transport from a table, a picture or a NumPy array, told by the content.</summary>
internal static class DistributionReader
{
    /// <exception cref="InputException">The file is not a valid grid or cloud.</exception>
    public static Side Read(Reading reading, TransportTerms terms)
    {
        string name = reading.File.Name;
        List<IDisposable> opened = [];
        try
        {
            var input = DecodedInput.From(reading.File.Open(opened));
            var head = input.Head();
            bool isPng = PngReader.IsOne(head);
            if (isPng || PgmReader.IsOne(head))
            {
                var picture = isPng
                    ? PngReader.Read(input, reading, terms.Inverts)
                    : PgmReader.Read(input, reading, terms.Inverts);
                return picture.AsGrid() with { IsPicture = true };
            }

            if (NpyReader.IsOne(head))
            {
                var (shape, length) = NpyReader.SizeOf(head, name);
                if (terms.IsGrid)
                    _ = Picture.CellCount(name, Array.ConvertAll(shape, axis => (long)axis));

                // One byte more shows whether anything follows.
                var array = NpyReader.Read(SizedInput.Read(input, name, most: length + 1, least: length), reading);
                return terms.IsGrid ? array.AsGrid() : array.AsCloud(terms);
            }

            if (IsOtherPicture(head))
                throw new InputException($"{name}: only PNG and PGM pictures are read; save it as one of those");
            if (NpyReader.IsArchive(head))
                throw new InputException($"{name}: an .npz archive is not read; save one array with numpy.save");
            return ReadTable(SizedInput.ReadAll(input, name), reading, terms);
        }
        catch (InvalidDataException)
        {
            throw new InputException($"{name}: {DecodedInput.DamagedGzip}");
        }
        finally
        {
            opened.ForEach(file => file.Dispose());
        }
    }

    /// <summary>JPEG, GIF, TIFF, WebP or BMP.</summary>
    private static bool IsOtherPicture(ReadOnlySpan<byte> bytes) =>
        bytes is [0xff, 0xd8, 0xff, ..] || bytes.StartsWith("GIF8"u8) || bytes.StartsWith("II*\0"u8)
        || bytes.StartsWith("MM\0*"u8) || (bytes.StartsWith("RIFF"u8) && bytes.IndexOf("WEBP"u8) == 8)
        || bytes is [(byte)'B', (byte)'M', _, _, _, _, 0, 0, ..];

    private static Side ReadTable(ArraySegment<byte> bytes, Reading reading, TransportTerms terms)
    {
        var list = NestedLists.BelowComments(bytes);
        bool isFlat = NestedLists.IsFlat(list);
        if (NestedLists.IsOne(list))
            bytes = NestedLists.AsLines(list, reading.File.Name);
        var table = CellsOf(bytes, reading);
        if (!terms.IsGrid)
            return new PointTable(table, terms).Read();
        var grid = new MassMatrix(table).Read();
        return isFlat ? new Side(Distribution.OfGrid(grid.Masses.Masses, [grid.Masses.Count])) : grid;
    }

    private static NumberTable CellsOf(ArraySegment<byte> bytes, Reading reading)
    {
        string name = reading.File.Name;
        var input = DecodedInput.From(new MemoryStream(bytes.Array ?? [], bytes.Offset, bytes.Count, writable: false));
        if (!WorkbookReader.IsOne(bytes))
        {
            using var text = new TextFile(input, name, bytes.Count, isHeader: _ => false, reading.Warn);
            var cells = text.ReadAll();
            return new NumberTable(cells, CellsOnEachLine(bytes, cells.Separator), reading);
        }

        Part[] sheets = [.. WorkbookReader.Read(input, name).Parts.Where(sheet => sheet.Cells.RowCount > 0)];
        var first = sheets.OrderBy(sheet => sheet.IsHidden).FirstOrDefault()
            ?? throw new InputException($"{name}: there are no numbers in it");
        if (sheets.Length > 1)
            reading.Warn($"{name}: of its {sheets.Length} sheets, only {CellText.Quote(first.Title)} is read");
        reading.Warnings.AddRange(first.Notes);
        return new NumberTable(first.Cells, cellsOnLine: null, reading);
    }

    /// <summary>Empty cells at the end of a row are not kept, but they count in a matrix of masses.</summary>
    private static List<int> CellsOnEachLine(ReadOnlySpan<byte> text, char separator)
    {
        List<int> counts = [];
        while (!text.IsEmpty)
        {
            int end = text.IndexOfAny("\r\n"u8) is >= 0 and int found ? found : text.Length;
            int separators = separator == ' ' ? 0 : text[..end].Count((byte)separator);
            counts.Add(separators == 0 ? 0 : separators + 1);
            text = text[Math.Min(text.Length, end + (text[end..].StartsWith("\r\n"u8) ? 2 : 1))..];
        }

        return counts;
    }
}
