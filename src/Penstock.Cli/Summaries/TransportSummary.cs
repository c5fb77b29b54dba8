using Penstock.Formats.Distributions;
using Penstock.Model;
using static Penstock.Formats.Prose.Explanation;

namespace Penstock.Cli.Summaries;

/// <summary>A checked transport in a few lines, for a person.</summary>
internal static class TransportSummary
{
    private const int MostListed = 20;
    private const int MostCoordinatesShown = 3;

    public static void Write(Stream output, TransportInput input, TransportAnswer answer, TimeSpan readTime)
    {
        using var text = new StreamWriter(output, leaveOpen: true) { NewLine = "\n" };
        var problem = answer.Problem;
        text.WriteLine(answer);
        if (answer.Claim?.Plan is { Length: > MostListed } plan)
            text.WriteLine($"{plan.Length:N0} pairs carry mass; --format csv lists them.");
        else if (answer.Claim is { } claim)
            TextTable.Write(text, ["amount", "from", "to"], claim.Plan.Select(Row), isText: column => column > 0);

        text.WriteLine();
        text.WriteLine($"Points   {Size(problem)}, read in {Time(readTime)}");
        text.WriteLine($"Engine   {Work(answer.Statistics)}");
        if (problem.Limits != Balance.Exact)
            text.WriteLine($"Balance  {Leftover(problem)}");
        if (answer.Status == AnswerStatus.Optimal)
            text.WriteLine("Proof    checked over all pairs; --format json gives it in full");

        string[] Row(Shipment move) =>
            [$"{(ExactNumber)move.Amount}", Sender(input, move), Receiver(input, move)];
    }

    public static string Size(TransportProblem problem) =>
        $"{problem.From.Count:N0} to {problem.To.Count:N0}, by {TransportTerms.NameOf(problem.Metric)} distance";

    public static string Sender(TransportInput input, Shipment move) =>
        Label(input.Problem.From, input.FromNames, move.From);

    public static string Receiver(TransportInput input, Shipment move) =>
        Label(input.Problem.To, input.ToNames, move.To);

    private static string Leftover(TransportProblem problem) =>
        $"{problem.Total:G15} is moved, of {Math.Max(problem.From.Total, problem.To.Total):G15} "
        + (problem.Limits == Balance.Surplus ? "in supply" : "in demand");

    /// <summary>A point's name or else its number from 1, and its place if that is short.</summary>
    private static string Label(Distribution side, string[]? names, int point)
    {
        string name = names?[point] is { Length: > 0 } given ? Notation.Printable(given) : $"{point + 1}";
        return side.Dimensions > MostCoordinatesShown
            ? name
            : $"{name} at ({string.Join(", ", side.PlaceOf(point).ToArray().Select(place => $"{place:G7}"))})";
    }
}
