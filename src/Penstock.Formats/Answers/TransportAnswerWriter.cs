using System.Text;
using Penstock.Formats.Distributions;
using Penstock.Formats.Problems;
using Penstock.Formats.Writing;
using Penstock.Model;

namespace Penstock.Formats.Answers;

/// <summary>Writes a transport, with its points counted from 1 and its numbers in plain decimals.</summary>
internal static class TransportAnswerWriter
{
    public static string StatusOf(TransportAnswer answer) => answer.StopReason is null ? "optimal" : "stopped";

    /// <summary>One line: the claim and its terms, then the statistics, and last the plan and its proof.</summary>
    public static void WriteJson(Stream output, TransportInput input, TransportAnswer answer, TimeSpan readTime) =>
        JsonLine.Write(output, Notation.Plain, json =>
        {
            json.Text("status", StatusOf(answer));
            json.Text("engine", Vocabulary.NameOf(answer.Statistics.Engine));
            json.Number("objective", answer.Claim?.Cost);
            if (answer.Claim is { ErrorBound: > 0 and var bound })
                json.Number("errorBound", bound);
            if (answer.StopReason is { } reason)
                json.Text("reason", Vocabulary.NameOf(reason));
            WriteTerms(json, input.Terms);
            json.Texts("notes", input.Recognised.Concat(input.Warnings));
            JsonAnswerWriter.WriteStatistics(json, answer.Statistics, readTime);
            if (answer.Claim is not { } claim)
                return;
            json.Rows("plan", claim.Plan.Select(RowOf));
            json.Reals("potentials", claim.Potentials);
            if (input.FromNames is { } senders)
                json.Texts("fromNames", senders);
            if (input.ToNames is { } receivers)
                json.Texts("toNames", receivers);
        });

    /// <summary>If either side names its points, two more columns have the names.</summary>
    public static void WriteCsv(Stream output, TransportInput input, TransportAnswer answer)
    {
        string[] names = [.. input.FromNames ?? [], .. input.ToNames ?? []];
        if (!names.All(name => Ascii.IsValid(name)))
            output.Write(Encoding.UTF8.Preamble);
        using var text = new StreamWriter(output, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
        text.WriteLine(names.Length > 0 ? "from,to,amount,from_name,to_name" : "from,to,amount");
        foreach (var move in answer.Claim?.Plan ?? [])
        {
            text.Write(string.Join(',', RowOf(move).Select(number => number.ToString())));
            if (names.Length > 0)
                text.Write($",{NameOf(input.FromNames, move.From)},{NameOf(input.ToNames, move.To)}");
            text.WriteLine();
        }

        static string NameOf(string[]? side, int point) => CsvWriter.Escape(side?[point] ?? "");
    }

    private static ExactNumber[] RowOf(Shipment move) => [move.From + 1L, move.To + 1L, move.Amount];

    private static void WriteTerms(JsonLine json, TransportTerms terms)
    {
        json.Text("metric", TransportTerms.NameOf(terms.Metric));
        if (terms.IsGrid)
            json.Flag("grid");
        if (terms.Normalizes)
            json.Flag("normalize");
        if (terms.Weights is { } weights)
            json.Text("weights", weights);
        if (terms.ToWeights is { } toWeights)
            json.Text("toWeights", toWeights);
        if (terms.Coordinates is { } coordinates)
            json.Texts("coordinates", coordinates);
        if (terms.ToCoordinates is { } toCoordinates)
            json.Texts("toCoordinates", toCoordinates);
        if (terms.Balance != Balance.Exact)
            json.Text("balance", Vocabulary.NameOf(terms.Balance));
        if (terms.Inverts)
            json.Flag("invert");
    }
}
