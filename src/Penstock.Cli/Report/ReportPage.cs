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
    // With names of the greatest length shown, and each letter encoded, the page stays under 5 MB.
    private const int MostRows = 1500;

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
            Explanation.Of(problem, answer),
            $"{Explanation.Count(problem.Network.NodeCount, "node")} · "
            + $"{Explanation.Count(problem.Network.ArcCount, "arc")} · "
            + $"{Explanation.Work(answer.Statistics)}{(answer is Stopped or MinimumCut ? "" : " · proof checked")}");
        WriteNotes(page, [.. problem.ReadingNotes.Union(problem.Notes)]);
        if (FlowMatrix.Of(problem, answer) is { } matrix)
            MatrixTable.Write(page, problem, matrix);
        if (!MapDrawing.TryWrite(page, problem, highlights))
            NetworkDrawing.Write(page, problem, highlights);
        if (answer.Statistics.Engine == Engine.InteriorPoint)
            MethodCharts.Write(page, answer.Statistics);
        WriteArcs(page, problem, highlights);
        WriteNodes(page, problem, highlights);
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
        page.WriteLine($"<script>{Resource("report.js")}</script>\n</body>\n</html>");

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

    /// <summary>An edge that is used backwards is turned round, with the numbers of that way.</summary>
    private static void WriteArcs(TextWriter page, Problem problem, Highlights highlights)
    {
        var (network, notation, facts) = (problem.Network, problem.Notation, highlights.Facts);
        string cost = AnswerRows.CostWord(problem);
        HtmlTable.WriteList(
            page,
            "Arcs",
            network.ArcCount,
            "the bottlenecks and the busiest",
            [
                "#Arc", "From", "To", "#Flow", "#Lower", "#Capacity", CostHeading(problem), $"#Reduced {cost}",
                "Direction", "State",
            ],
            highlights.LeadingArcs(MostRows).Order().Select(facts.WayOf).Select(way => (object?[])
            [
                way.Arc + 1, notation.Label(way.From), notation.Label(way.To),
                facts.HasFlow ? notation.Amount(facts.FlowAlong(way.Arc)) : null,
                way.Lower == 0 ? null : notation.Amount(way.Lower),
                way.Capacity is { } capacity ? notation.Amount(capacity) : "∞",
                problem.IsPlainMaxFlow ? null : notation.Cost(way.Cost - network.ExactNodeCost(way.From)),
                problem.ReducedCost(facts.Answer, way.Arc),
                way.IsBack ? "two-way, reversed" : network.IsTwoWay(way.Arc) ? "two-way" : null,
                highlights.StateOf(way.Arc),
            ]));
    }

    private static void WriteNodes(TextWriter page, Problem problem, Highlights highlights)
    {
        var (network, notation, facts) = (problem.Network, problem.Notation, highlights.Facts);
        HtmlTable.WriteList(
            page,
            "Nodes",
            network.NodeCount,
            "the bottlenecks, and those with the most supply or demand",
            ["Node", "#Supply", "#Demand", "#Outflow", "#Capacity", CostHeading(problem), "#Potential", "State"],
            highlights.LeadingNodes().Take(MostRows).Order().Select(node => (object?[])
            [
                notation.Label(node),
                network.ExactSupply(node) > 0 ? notation.Amount(network.ExactSupply(node)) : null,
                network.ExactSupply(node) < 0 ? notation.Amount(-network.ExactSupply(node)) : null,
                network.HasNodeLimits && facts.HasFlow ? notation.Amount(facts.Outflow(node)) : null,
                network.ExactNodeCapacity(node) is { } capacity ? notation.Amount(capacity) : null,
                network.ExactNodeCost(node) == 0 || problem.IsPlainMaxFlow
                    ? null
                    : notation.Cost(network.ExactNodeCost(node)),
                facts.PotentialOf(node),
                facts.StateOfNode(node),
            ]));
    }
}
