using Penstock.Cli.Summaries;
using Penstock.Formats.Answers;
using Penstock.Formats.Distributions;
using Penstock.Formats.Prose;
using Penstock.Model;
using static Penstock.Cli.Report.ReportPage;

namespace Penstock.Cli.Report;

/// <summary>A transport as one web page: both distributions, where the mass goes, and the largest shipments.</summary>
internal static class TransportPage
{
    private const int MostRows = 1500;

    public static void Write(Stream output, string[] names, TransportInput input, TransportAnswer answer)
    {
        var problem = input.Problem;
        using var page = new StreamWriter(output, leaveOpen: true) { NewLine = "\n" };
        WriteStart(
            page,
            $"{names[0]} to {names[1]}",
            TransportAnswerWriter.StatusOf(answer),
            $"{answer}",
            $"Points {TransportSummary.Size(problem)} · {Explanation.Work(answer.Statistics)}"
            + (answer.Status == AnswerStatus.Optimal ? " · proof checked over all pairs" : ""));

        var drawing = new TransportDrawing(page, problem, input.Globe);
        page.WriteLine("<section id=\"transport\"><div class=\"panels\">");
        drawing.WriteSide(problem.From, "source", $"From {names[0]}");
        drawing.WriteSide(problem.To, "target", $"To {names[1]}");
        if (answer.Claim is { } drawn)
            drawing.WritePlan(drawn.Plan);
        page.WriteLine($"</div><p>{Encode(drawing.Remark)}</p></section>");

        WriteNotes(page, [.. input.Recognised, .. input.Warnings]);
        if (answer.Claim is { Plan: var plan })
        {
            HtmlTable.WriteList(
                page,
                "Plan",
                plan.Length,
                "the largest shipments",
                ["From", "To", "#Amount"],
                plan.OrderByDescending(move => move.Amount).Take(MostRows).Select(move => (object?[])
                [
                    TransportSummary.Sender(input, move), TransportSummary.Receiver(input, move),
                    (ExactNumber)move.Amount,
                ]));
        }

        WriteEnd(page);
    }
}
