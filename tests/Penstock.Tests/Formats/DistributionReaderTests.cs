using System.IO.Compression;
using System.Text;
using Penstock.Formats;
using Penstock.Formats.Distributions;
using Penstock.Formats.Problems;

namespace Penstock.Tests.Formats;

public sealed class DistributionReaderTests
{
    // Pictures of 3 × 1 pixels: greys of 0, 7 and 255; of 1, 258 and 65535; and white, red and transparent white.
    private const string GreyPng =
        "iVBORw0KGgoAAAANSUhEUgAAAAMAAAABCAAAAAA+i0toAAAADElEQVR4nGNgYP8PAAERAQdM6B7fAAAAAElFTkSuQmCC";
    private const string DeepPng =
        "iVBORw0KGgoAAAANSUhEUgAAAAMAAAABEAAAAABuG5crAAAAD0lEQVR4nGNgYGRk+v8fAAMTAgODxCohAAAAAElFTkSuQmCC";
    private const string ColourPng =
        "iVBORw0KGgoAAAANSUhEUgAAAAMAAAABCAYAAAAb4BS0AAAAFUlEQVR4nAXBAQEAAACAkP6fFoGCBj/NCPgso4JUAAAAAElFTkSuQmCC";

    // One pixel of 7, and then one of 9.
    private const string AnimatedPng =
        "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACGFjVEwAAAACAAAAAPONk3AAAAAaZmNUTAAAAAAAAAABAAAAAQAA"
        + "AAAAAAAAAAAD6AAA38yyQAAAAApJREFUeJxjYAcAAAkACCAjw4wAAAAaZmNUTAAAAAEAAAABAAAAAQAAAAAAAAAAAAAD6AAARL9Y"
        + "lAAAAA5mZEFUAAAAAnicY+AEAAALAAqxNKVCAAAAAElFTkSuQmCC";

    [Theory]
    [InlineData("1,2\n3.5,-4", null, "1 2 3.5 -4 | 1 1", "")]
    [InlineData("x;y;kg\n1,5;2;3\n4;5;1.000,5", "KG", "1.5 2 4 5 | 3 1000.5", "")]
    [InlineData("# x y w\n1.0e+00 2.0e+00 5.0e-01\n", "w", "1 2 | 0.5", "")]
    [InlineData("5\t1\t2\n6\t3\t4", "1", "1 2 3 4 | 5 6", "")]
    [InlineData("[(1, 2), (3, 4.5)]", null, "1 2 3 4.5 | 1 1", "")]
    [InlineData("[[7], [8]]", null, "7 8 | 1 1", "")]
    [InlineData("[('New York', 1), ('Hull', 2)]", null, "1 2 | 1 1", "column A is taken for names")]
    [InlineData("[1.5, -2,\n 7e3,]\n", null, "1.5 -2 7000 | 1 1 1", "")]
    [InlineData("// made\n[\"1.5\", \"2\"]", null, "1.5 2 | 1 1", "")]
    [InlineData("[1. 2.]", null, "1 2 | 1 1", "")]
    [InlineData("(1, 2)", null, "1 2 | 1 1", "")]
    [InlineData("[1, 2]\n[3, 4]\n", null, "1 2 3 4 | 1 1", "")]
    [InlineData("1,2,3,4", null, "1 2 3 4 | 1", "its one row is one point")]
    [InlineData("when,x\n2024-01-05,1\n2024-01-06 10:00,2", null, "1 2 | 1 1", "'when' is taken for dates")]
    [InlineData("05.01.2024;1,5\n06.01.2024;2", null, "1.5 2 | 1 1", "column A is taken for dates")]
    [InlineData("x,Order date\n1,20240105\n2,20240106", null, "1 2 | 1 1", "is taken for dates")]
    [InlineData("x,t\n1,5/1/24\n2,6/1/24", null, "1 2 | 1 1", "is taken for dates")]
    [InlineData("7\n8", null, "7 8 | 1 1", "")]
    [InlineData("Depots\n\nx,y\n1,2", null, "1 2 | 1", "'Depots' is taken for a title")]
    [InlineData("Leeds,1,2\nYork,3,4", null, "1 2 3 4 | 1 1", "column A is taken for names")]
    [InlineData(",0,1\n0,5,6\n1,7,8", null, "5 6 7 8 | 1 1", "column A is taken for names")]
    [InlineData("Leeds,1,2\nYork,3,4\nTotal,4,6", null, "1 2 3 4 | 1 1", "line 3: it is taken for a row of totals")]
    [InlineData("id,x\n1,5\n2,6", null, "5 6 | 1 1", "column 'id' is taken for names")]
    [InlineData("x,mass\n1,5", null, "1 5 | 1", "name it with --weights")]
    [InlineData("9007199254740993", null, "9007199254740992 | 1", "is rounded")]
    public void ReadsTablesOfPoints(string text, string? weights, string expected, string warning)
    {
        var (cloud, warnings) = Read(Bytes(text), isGrid: false, weights);
        Assert.Equal(expected, $"{Show(cloud.Coordinates)} | {Show(cloud.Masses)}");
        AssertWarned(warning, warnings);
    }

    [Theory]
    [InlineData("1,2,3\n4,5,6", "2 3 | 1 2 3 4 5 6", "")]
    [InlineData("1 2\r\n\r\n3 4\r\n", "2 2 | 1 2 3 4", "")]
    [InlineData(",2,\n,,\n4,,6\n,,", "4 3 | 0 2 0 0 0 0 4 0 6 0 0 0", "")]
    [InlineData(",a,b\nr,1,2\ns,3,4", "2 2 | 1 2 3 4", "its labels are not used")]
    [InlineData(",a,b,Sum\nr,1,2,3\ns,3,4,7\nSum,4,6,10", "2 2 | 1 2 3 4", "column 'Sum' is taken for totals")]
    [InlineData("[[1,200,3],[4,5,6]]", "2 3 | 1 200 3 4 5 6", "")]
    [InlineData("[\n [\n  1,\n  2\n ]\n]\n", "1 2 | 1 2", "")]
    [InlineData("[[1. 2.\n  3. 4.]\n [5. 6.\n  7. 8.]]", "2 4 | 1 2 3 4 5 6 7 8", "")]
    [InlineData("P2 # made\n3 2\n9\n1 2 3\n4 5 6", "2 3 | 1 2 3 4 5 6", "")]
    [InlineData("P5\n2 1\n255\n\n\u00ff", "1 2 | 10 255", "")]
    [InlineData("P5 2 1 255#made\n\n\u0001", "1 2 | 10 1", "")]
    [InlineData("P5 2 1 255#made\n\n#\u0001", "1 2 | 35 1", "")]
    [InlineData("P2 3 1 9 9 9 0", "1 3 | 9 9 0", "pass --invert")]
    [InlineData("[4, 0, 1]", "3 | 4 0 1", "")]
    [InlineData("P5 1 1 999 \u0001\u0002more", "1 1 | 258", "is not read")]
    public void ReadsGrids(string text, string expected, string warning) => AssertGrid(Bytes(text), expected, warning);

    [Theory]
    [InlineData(GreyPng, "1 3 | 0 7 255", "")]
    [InlineData(DeepPng, "1 3 | 1 258 65535", "")]
    [InlineData(AnimatedPng, "1 1 | 7", "only its first picture")]
    [InlineData(ColourPng, "1 3 | 255 76.245 0", "0.299 red")]
    public void ReadsPngAndNoticesAnyDamage(string picture, string expected, string warning)
    {
        byte[] bytes = Convert.FromBase64String(picture);
        AssertGrid(bytes, expected, warning);
        for (int at = 4; at < bytes.Length; at += 3)
        {
            AssertRefused(bytes[..at], isGrid: true, "damaged or cut short");
            AssertRefused([.. bytes[..at], (byte)~bytes[at], .. bytes[(at + 1)..]], isGrid: true, "damaged");
        }
    }

    [Theory]
    [InlineData("|u1", "False", "2, 1, 2", "01020304", "2 1 2 | 1 2 3 4")]
    [InlineData(">i2", "True", "2, 3", "000100020003000400050106", "2 3 | 1 3 5 2 4 262")]
    [InlineData("<f4", "False", "2,", "0000003f00000040", "2 | 0.5 2")]
    [InlineData("<f2", "False", "1,", "003e", "1 | 1.5")]
    public void ReadsNumPyArrays(string type, string byColumn, string shape, string data, string expected) =>
        AssertGrid(Npy(type, byColumn, shape, data), expected, "");

    [Theory]
    [InlineData(">i8", "0020000000000000", "")]
    [InlineData(">i8", "0020000000000001", "are rounded")]
    [InlineData(">u8", "0020000000000001", "are rounded")]
    public void WarnsOfIntegersThatADoubleCannotHold(string type, string data, string warning) =>
        AssertGrid(Npy(type, "False", "1,", data), "1 | 9007199254740992", warning);

    [Fact]
    public void ReadsANumPyArrayAsPoints()
    {
        var (cloud, _) = Read(Npy("|i1", "False", "2, 3", "ff0203040506"), isGrid: false, weights: "C");
        Assert.Equal(("-1 2 4 5", "3 6"), (Show(cloud.Coordinates), Show(cloud.Masses)));
    }

    [Theory]
    [InlineData("|O", "1,", "00", "does not hold plain real numbers")]
    [InlineData("<f8", "2,", "00", "cut short")]
    [InlineData("<f8", "99999999999, 99999999999", "", "more than memory can hold")]
    [InlineData("<f8", "0, 2", "", "no numbers")]
    [InlineData("<f4", "1, 2", "000000000000c07f", "at [0, 1]: the mass is NaN")]
    public void RefusesBadArrays(string type, string shape, string data, string message) =>
        AssertRefused(Npy(type, "False", shape, data), isGrid: true, message);

    [Theory]
    [InlineData("1,2\n3,-4", true, "line 2, column B: the mass -4 is negative")]
    [InlineData("nan,2\n3,4", true, "line 1, column A: the mass is 'nan', not a number")]
    [InlineData("1,2,3\n4,5", true, "line 2: it has 2 cells, and another row has 3")]
    [InlineData("P2 2 2 9 1 2 3 10", true, "row 2, column 2")]
    [InlineData("[[1], [], [2]]", true, "its row 2 is empty")]
    [InlineData("[[[1]]]", true, "more than two deep")]
    [InlineData("[[1, 2], [3", true, "cut short")]
    [InlineData("[[1 2]\n ...\n [3 4]]", true, "what follows its row 1 is not a row")]
    [InlineData("[[1, 2], [3]]", true, "line 2: it has 1 cell")]
    [InlineData("II*\0", true, "only PNG and PGM")]
    [InlineData("PK\u0003\u0004......................\u0005\0\0\0a.npy", true, "numpy.save")]
    [InlineData("P6 1 1 255 abc", true, "only PGM is read")]
    [InlineData("1,2\n3,4,5\n6,7", false, "line 2: the dimensions differ: it has 3 cells, and the first point has 2")]
    [InlineData("1,2,3\n4,5", false, "line 2: the dimensions differ")]
    [InlineData("1,2\n,4", false, "line 2, column A: the coordinate is missing")]
    [InlineData("1,inf", false, "the coordinate is infinite")]
    [InlineData("1,2o\n3,4", false, "line 1, column B: '2o' is not a number")]
    [InlineData("x,y", false, "no numbers")]
    [InlineData("", false, "no numbers")]
    public void RefusesBadFiles(string text, bool isGrid, string message) =>
        AssertRefused(Bytes(text), isGrid, message);

    [Theory]
    [InlineData("P5 46000 46000 255 ", "more than memory can hold")]
    [InlineData("P5 2 2 255 ", "far more than the 2 × 2 pixels")]
    [InlineData("P2 2 2 255 ", "far more than the 2 × 2 pixels")]
    [InlineData("2, 2", "more data follows")]
    [InlineData("90000, 90000", "more than memory can hold")]
    public void LooksAtAHeaderBeforeItUnpacks(string header, string message)
    {
        const int Members = 1000;
        byte[] zeros = Gzip(new byte[1 << 20]);
        byte[] first = Gzip(header[0] == 'P' ? Bytes(header) : Npy("<f8", "False", header, ""));
        using var file =
            new MemoryStream([.. first, .. Enumerable.Repeat(zeros, Members).SelectMany(member => member)]);
        var reading = new Reading(new InputFile(file, "bomb"), new ReadOptions());
        var terms = new TransportTerms(Metric.Squared, IsGrid: true, Normalizes: false, Weights: null);
        long before = GC.GetAllocatedBytesForCurrentThread();
        var refusal = Assert.Throws<InputException>(() => DistributionReader.Read(reading, terms));
        Assert.Contains(message, refusal.Message, StringComparison.Ordinal);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 8 << 20);
    }

    [Fact]
    public void RefusesAPngWithFarMoreDataThanPixels()
    {
        using var packed = new MemoryStream();
        packed.Write("IDAT"u8);
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest, leaveOpen: true))
            zlib.Write(new byte[4 << 20]);

        // Gzip ends with the same checksum as a chunk does, with its bytes in the other order.
        byte[] grey = Convert.FromBase64String(GreyPng), chunk = packed.ToArray();
        byte[] length = BitConverter.GetBytes(chunk.Length - 4), checksum = Gzip(chunk)[^8..^4];
        Array.Reverse(length);
        Array.Reverse(checksum);
        AssertRefused([.. grey[..33], .. length, .. chunk, .. checksum, .. grey[^12..]], true, "the 3 × 1 pixels");
    }

    [Theory]
    [InlineData(GreyPng, "255 248 0")]
    [InlineData(DeepPng, "65534 65277 0")]
    [InlineData(ColourPng, "0 178.755 0")]
    public void InvertedPicturesAreHeavyWhereDarkAndOpaque(string picture, string expected)
    {
        var reading = new Reading(new MemoryStream(Convert.FromBase64String(picture)), new ReadOptions());
        var terms = new TransportTerms(Metric.Squared, false, false, null) { Inverts = true };
        Assert.Equal(expected, Show(DistributionReader.Read(reading, terms).Masses.Masses));
    }

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal, leaveOpen: true))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    private static byte[] Bytes(string text) => Encoding.Latin1.GetBytes(text);

    private static string Show<T>(T[] values) => string.Join(' ', values);

    private static byte[] Npy(string type, string byColumn, string shape, string data)
    {
        string header = $"{{'descr': '{type}', 'fortran_order': {byColumn}, 'shape': ({shape}), }}\n";
        return [.. Bytes($"\u0093NUMPY\u0001\0{(char)header.Length}\0{header}"), .. Convert.FromHexString(data)];
    }

    private static (Distribution, string Warnings) Read(byte[] bytes, bool isGrid, string? weights = null)
    {
        var reading = new Reading(new MemoryStream(bytes), new ReadOptions());
        var side = DistributionReader.Read(reading, new TransportTerms(Metric.Squared, isGrid, false, weights));
        return (side.Masses, string.Join('\n', reading.Warnings));
    }

    private static void AssertGrid(byte[] bytes, string expected, string warning)
    {
        var (grid, warnings) = Read(bytes, isGrid: true);
        Assert.Equal(expected, $"{Show(grid.Shape ?? [])} | {Show(grid.Masses)}");
        AssertWarned(warning, warnings);
    }

    private static void AssertWarned(string expected, string warnings)
    {
        Assert.Equal(expected == "", warnings == "");
        Assert.Contains(expected, warnings, StringComparison.Ordinal);
    }

    private static void AssertRefused(byte[] bytes, bool isGrid, string message) => Assert.Contains(
        message, Assert.Throws<InputException>(() => Read(bytes, isGrid)).Message, StringComparison.Ordinal);
}
