using System.Net;
using Penstock.Cli.Streams;
using Penstock.Formats.Problems;
using Penstock.Formats.Prose;
using Penstock.Formats.Writing;
using Penstock.Model;

namespace Penstock.Cli.Report;

/// <summary>
/// An answer as one web page that needs nothing else. Every name is encoded, and shortened if it is long.
/// </summary>
internal static class ReportPage
{
    public static string Encode(object? text) => WebUtility.HtmlEncode($"{text}");

    public static string CostHeading(Problem problem) => problem.Network.Maximizes ? "#Profit" : "#Cost";

    public static void Write(Stream output, string title, Problem problem, FlowAnswer answer)
    {
        var highlights = new Highlights(problem, answer);
        using var page = new StreamWriter(output, leaveOpen: true) { NewLine = "\n" };
        WriteStart(
            page,
            title,
            Vocabulary.StatusOf(answer),
            Verdict(problem, answer),
            $"{Explanation.Count(problem.OwnNodeCount, "node")} · "
            + $"{Explanation.Count(problem.OwnArcCount, "arc")} · "
            + $"{Explanation.Work(answer.Statistics)}{(answer is Stopped or MinimumCut ? "" : " · proof checked")}");
        new Overview(page, highlights.Facts).Write();
        WriteNotes(page, [.. problem.ReadingNotes.Union(problem.Notes)]);
        if (FlowMatrix.Of(problem, answer) is { } matrix)
            MatrixTable.Write(page, problem, matrix);
        if (!MapDrawing.TryWrite(page, problem, highlights))
            NetworkDrawing.Write(page, problem, highlights);
        if (answer.Statistics.Engine == Engine.InteriorPoint)
            MethodCharts.Write(page, answer.Statistics);
        NetworkTables.WriteArcs(page, problem, highlights);
        NetworkTables.WriteNodes(page, problem, highlights);
        WriteEnd(page);
    }

    /// <summary>The head and the header. The facts are HTML, and hold no text of the user's.</summary>
    public static void WriteStart(TextWriter page, string title, string status, string verdict, string facts) =>
        page.WriteLine($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy"
              content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
            <title>{Encode(title)} · Penstock</title>
            <style>{Resource("report.css")}</style>
            </head>
            <body>
            <header class="{status}">
            <p class="file">{Encode(title)}</p>
            <h1>{Encode(verdict)}</h1>
            <p>{facts}</p>
            </header>
            """);

    public static void WriteEnd(TextWriter page) =>
        page.WriteLine($"<script>{Resource("drawing.js")}{Resource("report.js")}</script>\n</body>\n</html>");

    public static void WriteNotes(TextWriter page, string[] notes)
    {
        if (notes.Length == 0)
            return;
        page.WriteLine("<ul class=\"notes\" aria-label=\"Notes\">");
        foreach (string note in notes)
            page.WriteLine($"<li>{Encode(Screen.Harmless(note))}</li>");
        page.WriteLine("</ul>");
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(
            typeof(ReportPage).Assembly.GetManifestResourceStream(name) ?? throw new FileNotFoundException(name));
        return reader.ReadToEnd();
    }

    /// <summary>The sentence, with its totals in a readable form.</summary>
    private static string Verdict(Problem problem, FlowAnswer answer)
    {
        string sentence = Explanation.Of(problem, answer);
        int end = sentence.LastIndexOf(", to within ", StringComparison.Ordinal);
        sentence = problem.HasCurves && answer is OptimalFlow && end >= 0 ? $"{sentence[..end]}." : sentence;
        if (answer.Throughput is { } most && problem.Notation.Amount(most.Amount) is var sent)
            sentence = sentence.Replace($"most, {sent},", $"most, {Readable.Of(sent)},", StringComparison.Ordinal);
        if (problem.Objective(Vocabulary.ObjectiveOf(answer)) is not { } total
            || !sentence.EndsWith($" {total}.", StringComparison.Ordinal))
        {
            return sentence;
        }

        return $"{sentence[..^$"{total}.".Length]}{(Readable.IsExact(total) ? "" : "about ")}{Readable.Of(total)}.";
    }
}
