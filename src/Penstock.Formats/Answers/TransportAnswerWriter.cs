using Penstock.Formats.Distributions;
using Penstock.Formats.Problems;
using Penstock.Formats.Writing;
using Penstock.Model;

namespace Penstock.Formats.Answers;

/// <summary>Writes a transport, with its points counted from 1 and its numbers in plain decimals.</summary>
internal static class TransportAnswerWriter
{
    public static string StatusOf(TransportAnswer answer) => answer.Claim is null ? "stopped" : "optimal";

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
        });

    public static void WriteCsv(Stream output, TransportAnswer answer)
    {
        using var text = new StreamWriter(output, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
        text.WriteLine("from,to,amount");
        foreach (var move in answer.Claim?.Plan ?? [])
            text.WriteLine(string.Join(',', RowOf(move).Select(number => number.ToString())));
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
    }
}
