using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using Penstock.Formats;
using Penstock.Formats.Dimacs;
using Penstock.Formats.Json;
using Penstock.Model;

namespace Penstock.Cli;

internal sealed class SolveCommand : Command
{
    private readonly Terminal terminal;
    private readonly Argument<string> file = CommonOptions.NetworkFile();
    private readonly Option<Engine> engine = CommonOptions.Engine(Enum.GetValues<Engine>());
    private readonly Option<CycleOracle> oracle = CommonOptions.Oracle();
    private readonly Option<BigInteger?> threshold = CommonOptions.Threshold("Only ask whether some flow costs at most F.");
    private readonly Option<string> output = CommonOptions.Output();

    private readonly Option<Format> format = CommonOptions.Choice(
        "--format",
        "A summary (the default), the answer with its proof, or DIMACS flows.",
        [("text", Format.Text), ("json", Format.Json), ("dimacs", Format.Dimacs)]);

    private readonly Option<int> threads = new("--threads")
    {
        Description = "The most threads to use. With 1, the same input always gives the same flows.",
        HelpName = "N",
        DefaultValueFactory = _ => Environment.ProcessorCount,
        CustomParser = result => int.TryParse(result.Tokens[0].Value, CultureInfo.InvariantCulture, out int count) && count >= 1
            ? count
            : CommonOptions.Refuse<int>(result, "--threads needs a whole number from 1"),
    };

    private readonly Option<TimeSpan?> timeLimit = new("--time-limit")
    {
        Description = "Stop solving after this long, and report the bounds reached.",
        HelpName = "SECONDS",
        CustomParser = result =>
            double.TryParse(result.Tokens[0].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds)
            && seconds >= 0
                ? TimeSpan.FromSeconds(Math.Min(seconds, int.MaxValue))
                : CommonOptions.Refuse<TimeSpan?>(result, "--time-limit needs 0 or more seconds"),
    };

    public SolveCommand(Terminal terminal)
        : base("solve", "Find the cheapest flow, or the greatest for a 'p max' file.")
    {
        this.terminal = terminal;
        Add(file);
        foreach (var option in (Option[])[engine, oracle, threshold, format, output, threads, timeLimit])
            Add(option);
        SetAction(Run);
    }

    private enum Format
    {
        Text,
        Json,
        Dimacs,
    }

    private int Run(ParseResult given)
    {
        string path = given.GetRequiredValue(file);
        if (given.GetResult(oracle) is not null && given.GetValue(engine) != Engine.InteriorPoint)
            throw new InputException("--oracle applies only to --engine ipm");
        if (given.GetValue(output) is { } target && File.Exists(path) && File.Exists(target)
            && Destination.Resolve(target) == Destination.Resolve(path))
        {
            throw new InputException($"{path}: the answer would overwrite the network; give -o another file");
        }

        using var destination = new Destination(given.GetValue(output), terminal);
        long started = Stopwatch.GetTimestamp();
        var problem = terminal.ReadProblem(path);
        var readTime = Stopwatch.GetElapsedTime(started);
        if (problem.Terminals is not null && given.GetValue(threshold) is not null)
            throw new InputException($"{Terminal.NameOf(path)}: --threshold applies only to a 'p min' problem");

        var answer = Solve(problem, given);
        if (answer is not Stopped && problem.Check(answer) is { IsAccepted: false, Reason: var reason })
            return terminal.Fail($"a bug in Penstock gave an answer that fails its check: {reason}", ExitCode.InternalFault);

        // An earlier result is worth more than the news that this solve did not finish.
        bool keepsEarlierResult = answer is Stopped && File.Exists(given.GetValue(output)) && destination.Replaces;
        Write(keepsEarlierResult ? terminal.Output : destination.Stream, given.GetValue(format), problem, answer, readTime);
        if (keepsEarlierResult)
            return terminal.Fail($"the solve stopped, so {given.GetValue(output)} is left as it was", ExitCode.Stopped);
        destination.Commit();
        return ExitCode.For(answer);
    }

    private FlowAnswer Solve(Problem problem, ParseResult given)
    {
        using var progress = ProgressLine.For(terminal);
        var options = new SolveOptions
        {
            Engine = given.GetValue(engine),
            Oracle = given.GetValue(oracle),
            Threshold = given.GetValue(threshold),
            TimeLimit = given.GetValue(timeLimit),
            Threads = given.GetValue(threads),
            Progress = progress,
        };
        return terminal.Interrupts.WhileSolving(cancellation => problem.Solve(options, cancellation));
    }

    private static void Write(Stream stream, Format format, Problem problem, FlowAnswer answer, TimeSpan readTime)
    {
        if (format == Format.Json)
            JsonAnswerWriter.Write(stream, answer, readTime);
        else if (format == Format.Dimacs)
            DimacsWriter.WriteAnswer(stream, problem.Network, answer);
        else
            Summary.Write(stream, problem.Network, answer, readTime);
    }
}
