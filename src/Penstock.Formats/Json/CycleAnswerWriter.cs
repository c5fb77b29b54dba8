using System.Globalization;
using Penstock.Model;

namespace Penstock.Formats.Json;

/// <summary>Writes a min-ratio cycle as one line of JSON.</summary>
internal static class CycleAnswerWriter
{
    /// <summary>Edges count from 1, and are negative when crossed backwards.</summary>
    public static int NumberOf(EdgeCrossing crossing) => crossing.IsBackward ? -crossing.Edge - 1 : crossing.Edge + 1;

    /// <summary>No levels means that the exact solver ran.</summary>
    public static void Write(Stream output, RatioCycle cycle, IReadOnlyList<LevelSize>? levels, TimeSpan readTime, TimeSpan solveTime) =>
        JsonAnswerWriter.WriteLine(output, json =>
        {
            json.WritePropertyName("ratio");
            json.WriteRawValue(double.IsFinite(cycle.Ratio) ? Plain(cycle.Ratio) : "null");
            json.WritePropertyName("factor");
            json.WriteRawValue(double.IsFinite(cycle.Factor) ? Plain(cycle.Factor) : "null");
            json.WriteString("engine", levels is null ? "howard" : "hierarchy");
            json.WriteStartObject("stats");
            JsonAnswerWriter.WriteDecimal(json, "readSeconds", readTime.TotalSeconds);
            JsonAnswerWriter.WriteDecimal(json, "solveSeconds", solveTime.TotalSeconds);
            if (levels is not null)
                JsonAnswerWriter.WriteLevels(json, levels);
            json.WriteEndObject();
            json.WriteStartArray("cycle");
            foreach (var crossing in cycle.Edges)
                json.WriteNumberValue(NumberOf(crossing));
            json.WriteEndArray();
        });

    /// <summary>The shortest digits that read back as the same double, with no exponent.</summary>
    private static string Plain(double value) => ExactNumber.Parse(value.ToString("R", CultureInfo.InvariantCulture)).ToString();
}
