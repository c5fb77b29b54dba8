using System.IO.Compression;
using System.Text;
using Penstock.Formats;
using Penstock.Formats.Dimacs;
using Penstock.Formats.Text;

namespace Penstock.Tests.Formats;

/// <summary>A file means the same, with the same warnings and faults, in any blocks and on any threads.</summary>
[Trait("Category", "Vectors")]
public sealed class DimacsBlockTests
{
    private const string Damage = "0123456789-- \t\r\n.+xc\0";

    /// <summary>A capital letter keeps a line off the fast path, so the reference is the full reader.</summary>
    [Fact]
    public void AnyBlocksAndThreadsAgreeWithTheFullReader()
    {
        int refused = 0, warned = 0;
        for (int seed = 0; seed < 900; seed++)
        {
            var random = new Random(seed);
            char[] letters = [.. RandomFile(random)];
            for (int faults = seed % 5 - 2; faults > 0; faults--)
                letters[random.Next(letters.Length)] = Damage[random.Next(Damage.Length)];
            string text = new(letters);

            string expected = Outcome(Encoding.UTF8.GetBytes(text.Replace('a', 'A')), threads: 1);
            foreach (int threads in (int[])[1, 2 + (seed % 3)])
            {
                string actual = Outcome(Encoding.UTF8.GetBytes(text), threads, blockLength: random.Next(1, 400));
                Assert.Equal(expected, actual, ignoreCase: true);
            }

            refused += expected.StartsWith("f: line", StringComparison.Ordinal) ? 1 : 0;
            warned += expected.Contains("node 0, so", StringComparison.Ordinal) ? 1 : 0;
        }

        Assert.InRange(refused, 100, 600);
        Assert.InRange(warned, 20, 400);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void NamesTheFirstOfTwoFaults(int threads)
    {
        string[] lines = ["p max 9 5000", "n 1 s", "n 2 t", .. Enumerable.Repeat("a 1 2 3", 5000)];
        (lines[3210], lines[3300]) = ("a 1 10 3", "x");
        Assert.Equal(
            "f: line 3211: node 10 is outside 1 to 9",
            Outcome(Encoding.UTF8.GetBytes(string.Join("\r\n", lines)), threads, blockLength: 512));
    }

    [Theory]
    [InlineData(LineReader.MaxLineLength, "p min 1 0")]
    [InlineData(LineReader.MaxLineLength + 1, "f: line 2: the line is longer")]
    [InlineData(2 * LineReader.MaxLineLength, "f: line 2: the line is longer")]
    public void ALineMayBeLongerThanABlockUpToTheLimit(int length, string outcome) => Assert.Contains(
        outcome,
        Outcome(Encoding.UTF8.GetBytes($"c\r\n{"c".PadRight(length)}\r\np min 1 0\r\n"), threads: 2),
        StringComparison.Ordinal);

    [Fact]
    public void GzipThatIsCutShortFailsAtOneLineForAnyThreads()
    {
        using var packed = new MemoryStream();
        using (var text = new StreamWriter(new GZipStream(packed, CompressionLevel.Fastest)))
        {
            text.Write("p min 50000 50000\n");
            for (int node = 1; node <= 50_000; node++)
                text.Write($"a {node} 1 0 {node} 1\n");
        }

        byte[] bytes = packed.ToArray()[..^5000];
        Assert.EndsWith(DecodedInput.DamagedGzip, Outcome(bytes, threads: 1), StringComparison.Ordinal);
        Assert.Equal(Outcome(bytes, threads: 1), Outcome(bytes, threads: 3));
    }

    [Fact]
    public void OneThreadIsTheCallersOwn()
    {
        byte[] bytes = Encoding.UTF8.GetBytes("p min 2 900\n" + string.Concat(Enumerable.Repeat("a 1 2 0 1 1\n", 900)));
        using var input = new WatchedStream(bytes);
        DimacsReader.Read(input, "f", _ => { }, threads: 1, blockLength: 64);
        Assert.Equal([Environment.CurrentManagedThreadId], input.Readers);
    }

    private static string RandomFile(Random random)
    {
        string kind = ((string[])["min", "max", "asn"])[random.Next(3)];
        int nodes = 2 * random.Next(1, 600), arcs = random.Next(1, 60), first = random.Next(4) == 0 ? 0 : 1;
        int zeroAt = random.Next(arcs);
        string Blank() => random.Next(9) switch { 0 => "\t", 1 => new(' ', random.Next(1, 20)), _ => " " };
        long Size() => random.NextInt64((long)Math.Pow(10, random.Next(4) == 0 ? random.Next(19) : random.Next(9)));
        long Signed() => random.Next(3) == 0 ? -Size() : Size();

        List<string> lines = ["c a file", $"p {kind} {nodes} {(random.Next(9) == 0 ? random.Next(60) : arcs)}"];
        lines.AddRange(kind switch { "min" => ["n 1 0"], "max" => ["n 1 s", $"n {2 * first} t"], _ => ["n 1"] });
        for (int arc = 0; arc < arcs; arc++)
        {
            long lower = random.Next(4) == 0 ? Signed() : 0;
            int other = first == 0 && arc == zeroAt ? 0 : random.Next(2, Math.Max(2, nodes + first));
            long[] numbers = kind switch
            {
                "min" => [other, random.Next(1, nodes), lower, random.Next(20) == 0 ? -1 : lower + Size(), Signed()],
                "max" => [random.Next(1, nodes), other, random.Next(20) == 0 ? -1 : Size()],
                _ => [1, other, Signed()],
            };
            lines.Add("a" + string.Concat(numbers.Select(number => Blank() + number)) + (arc % 9 == 0 ? " " : ""));
            if (random.Next(12) == 0)
                lines.Add(random.Next(2) == 0 ? "" : "c a 1 2 3");
        }

        string ending = ((string[])["\n", "\r\n", "\r"])[random.Next(3)];
        return string.Join(ending, lines) + (random.Next(2) == 0 ? ending : "");
    }

    private static string Outcome(byte[] bytes, int threads, int blockLength = LineBlocks.UsualLength)
    {
        List<string> warnings = [];
        try
        {
            var problem = DimacsReader.Read(new MemoryStream(bytes), "f", warnings.Add, null, threads, blockLength);
            using var output = new MemoryStream();
            DimacsWriter.WriteProblem(output, problem, string.Join('|', warnings));
            return Encoding.UTF8.GetString(output.ToArray());
        }
        catch (InputException refusal)
        {
            return string.Join('|', warnings.Prepend(refusal.Message));
        }
    }

    private sealed class WatchedStream(byte[] bytes) : MemoryStream(bytes)
    {
        public HashSet<int> Readers { get; } = [];

        public override int Read(Span<byte> buffer)
        {
            Readers.Add(Environment.CurrentManagedThreadId);
            return base.Read(buffer);
        }
    }
}
