using System.Text;
using System.Text.Json;
using Penstock.Collections;
using Penstock.Formats.Answers;
using Penstock.Formats.Dimacs;
using Penstock.Formats.Problems;
using Penstock.Formats.Text;
using Penstock.Formats.Writing;

namespace Penstock.Tests.Formats;

/// <summary>An answer of several parts is written as the framework would print its numbers, on any threads.</summary>
public sealed class LongAnswerTests
{
    private const int Arcs = (2 * AsciiWriter.ItemsInAPart) + 1500;

    private readonly FlowNetwork network = new();
    private readonly long[] flows = new long[Arcs];

    public LongAnswerTests()
    {
        var random = new Random(5);
        network.AddEmptyNodes(20_000);
        for (int arc = 0; arc < Arcs; arc++)
        {
            network.AddArc(random.Next(20_000), random.Next(20_000), cost: arc, lower: long.MinValue);
            long power = (long)Math.Pow(10, random.Next(19));
            long size = random.Next(2) == 0 ? power - random.Next(2) : random.NextInt64(power);
            flows[arc] = random.Next(3) > 0 ? 0 : random.Next(5) == 0 ? -size : size;
        }

        (flows[7], flows[8]) = (long.MinValue, long.MaxValue);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void EveryFormatListsTheFlowsInOrder(int threads)
    {
        var problem = new Problem(network) { Threads = threads };
        var answer = new OptimalFlow(0, IntegerVector.Of<long>(flows), new IntegerVector(network.NodeCount));
        IEnumerable<string> Each(Func<int, int, int, FormattableString> line) => Enumerable.Range(0, Arcs)
            .Select(arc => FormattableString.Invariant(line(arc, network.Tail(arc) + 1, network.Head(arc) + 1)));

        using var json = JsonDocument.Parse(Written(to => JsonAnswerWriter.Write(to, problem, answer, TimeSpan.Zero)));
        Assert.Equal(JsonSerializer.Serialize(flows), json.RootElement.GetProperty("flows").GetRawText());
        Assert.Equal(
            Each((arc, tail, head) => $"f {tail} {head} {flows[arc]}").Append(""),
            Written(to => DimacsWriter.WriteAnswer(to, problem, answer, withPaths: false)).Split('\n').Skip(3));
        Assert.Equal(
            Each((arc, tail, head) => $"{tail},{head},{arc},,{long.MinValue},{flows[arc]},{arc}"),
            Written(to => CsvWriter.Write(to, problem, AnswerRows.Main(problem, answer, withPaths: false)))
                .Split('\n')[1..^1].Select(line => string.Join(',', line.Split(',')[..7])));
    }

    [Fact]
    public void AFullDiskStopsEveryThreadAndReachesTheCaller()
    {
        int parts = 0;
        void Consume(ReadOnlySpan<byte> text) => _ = ++parts < 3 ? 0 : throw new IOException("full");
        Assert.Throws<IOException>(() => AsciiWriter.InParts(20 * Arcs, 3, (part, _, _) => part.End(), Consume));
        Assert.Equal(3, parts);
    }

    private static string Written(Action<Stream> write)
    {
        using var output = new MemoryStream();
        write(output);
        return Encoding.UTF8.GetString(output.ToArray());
    }
}
