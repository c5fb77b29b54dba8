using System.Globalization;
using System.Numerics;
using System.Text.Json;
using Penstock.Model;

namespace Penstock.Formats.Json;

/// <summary>Writes an answer as one line of JSON. Nodes and arcs count from 1, and every number is plain decimal.</summary>
internal static class JsonAnswerWriter
{
    private const int FlushSize = 1 << 16;

    public static void Write(Stream output, FlowAnswer answer, TimeSpan readTime) => WriteLine(output, json =>
    {
        WriteClaim(json, answer);
        json.WriteStartObject("stats");
        WriteDecimal(json, "readSeconds", readTime.TotalSeconds);
        WriteStatistics(json, answer.Statistics);
        json.WriteEndObject();
        WriteCertificate(json, answer);
    });

    /// <summary>A line of <c>watch</c>. Without <paramref name="certified"/>, only the status is known.</summary>
    public static void WriteStep(
        Stream output, long step, string status, SolveStatistics statistics, TimeSpan readTime, FlowAnswer? certified) =>
        WriteLine(output, json =>
        {
            json.WriteNumber("step", step);
            if (certified is null)
                WriteStatus(json, status, statistics);
            else
                WriteClaim(json, certified);
            WriteDecimal(json, "solveSeconds", statistics.Elapsed.TotalSeconds);
            json.WriteStartObject("stats");
            WriteDecimal(json, "readSeconds", readTime.TotalSeconds);
            WriteStatistics(json, statistics);
            json.WriteEndObject();
            if (certified is not null)
                WriteCertificate(json, certified);
        });

    public static void WriteLine(Stream output, Action<Utf8JsonWriter> writeFields)
    {
        using (var json = new Utf8JsonWriter(output, new JsonWriterOptions { SkipValidation = true }))
        {
            json.WriteStartObject();
            writeFields(json);
            json.WriteEndObject();
        }

        output.WriteByte((byte)'\n');
        output.Flush();
    }

    private static void WriteStatus(Utf8JsonWriter json, string status, SolveStatistics statistics)
    {
        json.WriteString("status", status);
        json.WriteString("engine", Vocabulary.NameOf(statistics.Engine));
    }

    private static void WriteClaim(Utf8JsonWriter json, FlowAnswer answer)
    {
        WriteStatus(json, Vocabulary.StatusOf(answer), answer.Statistics);
        WriteInteger(json, "objective", Vocabulary.ObjectiveOf(answer));
        switch (answer)
        {
            case WithinThreshold within:
                WriteInteger(json, "threshold", within.Threshold);
                WriteInteger(json, "cost", within.Cost);
                break;
            case AboveThreshold above:
                WriteInteger(json, "threshold", above.Threshold);
                break;
            case Stopped stopped:
                json.WriteString("reason", Vocabulary.NameOf(stopped.Reason));
                WriteInteger(json, "lowerBound", stopped.LowerBound);
                WriteInteger(json, "upperBound", stopped.UpperBound);
                break;
        }
    }

    private static void WriteStatistics(Utf8JsonWriter json, SolveStatistics statistics)
    {
        WriteDecimal(json, "solveSeconds", statistics.Elapsed.TotalSeconds);
        if (statistics.Engine != Engine.InteriorPoint)
        {
            json.WriteNumber("pivots", statistics.Pivots);
            json.WriteNumber("phases", statistics.Phases);
            return;
        }

        json.WriteNumber("cycleSteps", statistics.CycleSteps);
        json.WriteNumber("edgeUpdates", statistics.EdgeUpdates);
        json.WriteNumber("rebuilds", statistics.Rebuilds);
        if (statistics.FinalGap is { } gap)
            WriteDecimal(json, "finalGap", gap);
        else
            json.WriteNull("finalGap");
        if (!statistics.UsesHierarchy)
            return;

        WriteLevels(json, statistics.Levels);
        json.WriteStartObject("stepsBySource");
        foreach (var source in Enum.GetValues<CycleSource>())
            json.WriteNumber(source.ToString().ToLowerInvariant(), statistics.StepsFrom(source));
        json.WriteEndObject();
    }

    public static void WriteLevels(Utf8JsonWriter json, IReadOnlyList<LevelSize> levels)
    {
        json.WriteStartArray("levels");
        foreach (var level in levels)
        {
            json.WriteStartObject();
            json.WriteNumber("vertices", level.Vertices);
            json.WriteNumber("edges", level.Edges);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteCertificate(Utf8JsonWriter json, FlowAnswer answer)
    {
        if (answer is FeasibleFlow feasible)
            WriteArray(json, "flows", feasible.Flows);

        switch (answer)
        {
            case OptimalFlow best:
                WriteArray(json, "potentials", best.Potentials);
                break;
            case AboveThreshold above:
                WriteArray(json, "potentials", above.Potentials);
                break;
            case MaximumFlow most:
                WriteArray(json, "cut", FromOne(most.Cut));
                break;
            case Infeasible { Imbalance.IsZero: false } unbalanced:
                WriteInteger(json, "imbalance", unbalanced.Imbalance);
                break;
            case Infeasible blocked:
                WriteInteger(json, "shortfall", blocked.Shortfall);
                WriteArray(json, "cut", FromOne(blocked.Cut));
                break;
            case Unbounded { FeasibleFlows: { } flows } endless:
                WriteArray(json, "cycle", FromOne(endless.Cycle));
                WriteArray(json, "feasibleFlows", flows);
                break;
            case UnlimitedPath open:
                WriteArray(json, "path", FromOne(open.Path));
                break;
        }
    }

    private static IEnumerable<Int128> FromOne(IReadOnlyList<int> indices) => indices.Select(index => (Int128)index + 1);

    private static void WriteArray(Utf8JsonWriter json, string name, IEnumerable<Int128> values)
    {
        json.WriteStartArray(name);
        foreach (var value in values)
        {
            if (value == (long)value)
                json.WriteNumberValue((long)value);
            else
                json.WriteRawValue(value.ToString(CultureInfo.InvariantCulture));
            if (json.BytesPending > FlushSize)
                json.Flush();
        }

        json.WriteEndArray();
    }

    private static void WriteInteger(Utf8JsonWriter json, string name, BigInteger? value)
    {
        if (value is not { } number)
            return;
        json.WritePropertyName(name);
        json.WriteRawValue(number.ToString(CultureInfo.InvariantCulture));
    }

    public static void WriteDecimal(Utf8JsonWriter json, string name, double value)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(value.ToString("0.#########", CultureInfo.InvariantCulture));
    }
}
