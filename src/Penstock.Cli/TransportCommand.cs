using System.CommandLine;
using System.Diagnostics;
using Penstock.Certificates;
using Penstock.Cli.Report;
using Penstock.Cli.Summaries;
using Penstock.Formats.Answers;
using Penstock.Formats.Distributions;
using Penstock.Model;

namespace Penstock.Cli;

internal sealed class TransportCommand : Command
{
    private readonly Terminal terminal;
    private readonly Argument<string> from = new("A")
    {
        Description = "The masses to move: a table, a NumPy .npy array, or a PNG or PGM picture. - is standard input.",
    };

    private readonly Argument<string> to = new("B") { Description = "The masses to fill, in any of those forms." };
    private readonly Option<Balance> balance =
        CommonOptions.Balance(
            "Which masses are only limits, with A the supplies and B the demands. The default is exact.");

    private readonly TransportOptions terms;
    private readonly Option<string> output = CommonOptions.Output();
    private readonly Option<string> report =
        CommonOptions.File("--report", "Also draw both distributions and the plan, as a web page.");

    private readonly Option<Format> format = CommonOptions.Choice(
        "--format",
        "A summary (the default), the plan with its proof, or the plan as a table.",
        [("text", Format.Text), ("json", Format.Json), ("csv", Format.Csv)]);

    private readonly Option<int> threads = CommonOptions.Threads("The plan is the same with any number.");
    private readonly Option<TimeSpan?> timeLimit =
        CommonOptions.TimeLimit("Stop solving and checking after this long.");

    public TransportCommand(Terminal terminal)
        : base("transport", "Find the cheapest way to move one grid or cloud of masses onto another.")
    {
        this.terminal = terminal;
        terms = new TransportOptions(balance);
        Add(from);
        Add(to);
        Array.ForEach([.. terms.All, balance], Add);
        Array.ForEach<Option>([CommonOptions.DecimalMark(), format, output, report, threads, timeLimit], Add);
        SetAction(Run);
    }

    private enum Format
    {
        Text,
        Json,
        Csv,
    }

    private int Run(ParseResult given)
    {
        string[] paths = [given.GetRequiredValue(from), given.GetRequiredValue(to)];
        Terminal.RefuseSharedInput(paths);
        string[] inputs = Destination.FilesOf(paths);
        using var destination = new Destination(given.GetValue(output), terminal, inputs);
        using var page = given.GetValue(report) is { } pagePath
            ? new Destination(pagePath, terminal, [.. inputs, given.GetValue(output)])
            : null;
        long started = Stopwatch.GetTimestamp();
        var input = TransportOptions.Read(paths[0], paths[1], terms.Terms(given), given, terminal);
        var readTime = Stopwatch.GetElapsedTime(started);

        var (answer, verdict) = SolveAndCheck(input.Problem, given);
        bool isStopped = answer.Status == AnswerStatus.Stopped;
        if (verdict is { IsAccepted: false, Reason: var reason })
        {
            return terminal.Fail(
                $"a bug in Penstock gave an answer that fails its check: {reason}", ExitCode.InternalFault);
        }

        // An earlier result is worth more than the news that this solve did not finish.
        if (isStopped && destination.ReplacesAFile)
        {
            Write(terminal.Output, given.GetValue(format), input, answer, readTime);
            return terminal.Fail($"the solve stopped, so {given.GetValue(output)} is left as it was", ExitCode.Stopped);
        }

        Write(destination.Stream, given.GetValue(format), input, answer, readTime);
        Destination.Commit(destination);
        if (isStopped && page is { ReplacesAFile: true })
            return terminal.Fail($"the solve stopped, so {given.GetValue(report)} is left as it was", ExitCode.Stopped);
        if (page is not null)
        {
            string[] names = [.. paths.Select(path => Path.GetFileName(Terminal.NameOf(path)))];
            TransportPage.Write(page.Stream, names, input, answer);
            Destination.Commit(page);
        }

        return isStopped ? ExitCode.Stopped : ExitCode.Yes;
    }

    private (TransportAnswer, Verdict?) SolveAndCheck(TransportProblem problem, ParseResult given)
    {
        using var progress = ProgressLine.For(terminal);
        var options = new SolveOptions
        {
            TimeLimit = given.GetValue(timeLimit),
            Threads = given.GetValue(threads),
            Progress = progress,
        };
        return terminal.Interrupts.WhileSolving(cancellation =>
            Transport.Check(Transport.Run(problem, options, cancellation), options, cancellation));
    }

    private void Write(Stream stream, Format chosen, TransportInput input, TransportAnswer answer, TimeSpan readTime)
    {
        switch (chosen)
        {
            case Format.Json:
                TransportAnswerWriter.WriteJson(stream, input, answer, readTime);
                break;
            case Format.Csv:
                // Rows have no place for the verdict.
                if (answer.Status == AnswerStatus.Stopped)
                    terminal.Error.WriteLine(answer);
                TransportAnswerWriter.WriteCsv(stream, input, answer);
                break;
            default:
                TransportSummary.Write(stream, input, answer, readTime);
                break;
        }
    }
}
