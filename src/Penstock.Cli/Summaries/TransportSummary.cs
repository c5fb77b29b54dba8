using Penstock.Formats.Distributions;
using Penstock.Model;
using static Penstock.Formats.Prose.Explanation;

namespace Penstock.Cli.Summaries;

/// <summary>A checked transport in a few lines, for a person.</summary>
internal static class TransportSummary
{
    private const int MostListed = 20;
    private const int MostCoordinatesShown = 3;

    public static void Write(Stream output, TransportAnswer answer, TimeSpan readTime)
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
        if (answer.Claim is not null)
            text.WriteLine("Proof    checked over all pairs; --format json gives it in full");

        string[] Row(Shipment move) =>
            [$"{(ExactNumber)move.Amount}", Label(problem.From, move.From), Label(problem.To, move.To)];
    }

    public static string Size(TransportProblem problem) =>
        $"{problem.From.Count:N0} to {problem.To.Count:N0}, by {TransportTerms.NameOf(problem.Metric)} distance";

    /// <summary>A point's number from 1, and its place if that is short.</summary>
    public static string Label(Distribution side, int point) => side.Dimensions > MostCoordinatesShown
        ? $"{point + 1}"
        : $"{point + 1} at ({string.Join(", ", side.PlaceOf(point).ToArray().Select(place => $"{place:G7}"))})";
}
