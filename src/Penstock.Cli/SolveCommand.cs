using System.CommandLine;
using Penstock.Cli.Report;
using Penstock.Cli.Summaries;
using Penstock.Formats;
using Penstock.Formats.Answers;
using Penstock.Formats.Dimacs;
using Penstock.Formats.Problems;
using Penstock.Formats.Prose;
using Penstock.Formats.Writing;
using Penstock.Model;
using Penstock.Ranging;

namespace Penstock.Cli;

internal sealed class SolveCommand : Command
{
    private const int ArcsWorthACollection = 1_000_000;

    private readonly Terminal terminal;
    private readonly NetworkOptions network = new();
    private readonly CurveOptions curves = new();
    private readonly Option<CycleOracle> oracle = CommonOptions.Oracle();
    private readonly Option<ExactNumber?> threshold =
        CommonOptions.Threshold("Only ask whether some flow costs at most F.");
    private readonly Option<Balance> balance =
        CommonOptions.Balance("Take supplies, demands or both as limits. The default is exact.");
    private readonly Option<string> output =
        CommonOptions.Output(" A name that ends in .xlsx gets a workbook, unless --format is given.");
    private readonly Option<string> report = CommonOptions.File("--report", "Also write the answer as a web page.");
    private readonly Option<string> start =
        CommonOptions.File("--start", "Repair this saved JSON answer instead of starting afresh.");
    private readonly Option<bool> paths = new("--paths") { Description = "Split the flow into routes and cycles." };

    private readonly Option<Engine> engine = CommonOptions.Engine(
        Engine.Auto, Engine.Simplex, Engine.CostScaling, Engine.PrimalDual, Engine.InteriorPoint, Engine.Ibfs,
        Engine.Pseudoflow, Engine.PushRelabel);

    private readonly Option<bool> sensitivity =
        new("--sensitivity") { Description = "Add shadow prices and cost ranges to the answer." };

    private readonly Option<bool> cutOnly =
        new("--cut-only") { Description = "For max flow, find only the minimum cut, and not the flow that proves it." };

    private readonly Option<SourceSide> sourceSide = CommonOptions.Choice(
        "--source-side",
        "For max flow, which minimum cut to give. The default is largest.",
        [("largest", SourceSide.Largest), ("smallest", SourceSide.Smallest)]);

    private readonly Option<Format> format = CommonOptions.Choice(
        "--format",
        "A summary (the default), the answer with its proof, DIMACS flows, or a table of the flows.",
        [("text", Format.Text), ("json", Format.Json), ("dimacs", Format.Dimacs), ("csv", Format.Csv)]);

    private readonly Option<int> threads = CommonOptions.Threads("The answer is the same for any number.");
    private readonly Option<TimeSpan?> timeLimit =
        CommonOptions.TimeLimit("Stop solving after this long, and report the bounds reached.");

    public SolveCommand(Terminal terminal)
        : base("solve", "Find the cheapest flow, or the greatest for a 'p max' file.")
    {
        this.terminal = terminal;
        network.AddTo(this);
        foreach (var option in
            (Option[])[engine, oracle, threshold, balance, start, format, paths, output, report, threads, timeLimit])
        {
            Add(option);
        }

        Add(sensitivity);
        Add(curves.Whole);
        Add(curves.Gap);
        Add(cutOnly);
        Add(sourceSide);
        SetAction(Run);
    }

    private enum Format
    {
        Text,
        Json,
        Dimacs,
        Csv,
        Workbook,
    }

    private int Run(ParseResult given)
    {
        Terminal.RefuseSharedInput([.. network.Paths(given), given.GetValue(start)]);
        CommonOptions.RefuseStrayOracle(given, engine, oracle);
        string[] inputs = Destination.FilesOf(network.Paths(given));
        using var destination = new Destination(given.GetValue(output), terminal, inputs);
        using var page = given.GetValue(report) is { } pagePath
            ? new Destination(pagePath, terminal, [.. inputs, given.GetValue(output), given.GetValue(start)])
            : null;
        bool showsRows = page is not null || FormatOfOutput(given) is Format.Csv or Format.Workbook;
        int usable = Math.Min(given.GetValue(threads), Environment.ProcessorCount);
        var (problem, readTime) = network.Read(given, terminal, keepsOtherColumns: showsRows, threads: usable);
        problem = problem with { IsBalanceChosen = given.GetResult(balance) is not null };

        (problem, var answer) = Solve(problem, given);
        problem = problem with { Threads = usable };
        if (problem.Coarse is not null)
            terminal.Warn($"{network.Name(given)}: that rounding was too coarse, so it was solved with more digits");

        // The check would otherwise take its memory on top of the engine's.
        if (problem.IsPlainMaxFlow && problem.Network.ArcCount > ArcsWorthACollection)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        if (terminal.Distrusts(problem, answer))
            return ExitCode.InternalFault;
        if (given.GetValue(sensitivity) && answer is OptimalFlow best)
            problem = WithSensitivity(problem, best);

        // An earlier result is worth more than the news that this solve did not finish.
        bool keepsEarlierResult = answer is Stopped && destination.ReplacesAFile;
        bool withPaths = given.GetValue(paths);
        if (keepsEarlierResult)
        {
            Write(terminal.Output, given.GetValue(format), withPaths, problem, answer, readTime);
            return terminal.Fail($"the solve stopped, so {given.GetValue(output)} is left as it was", ExitCode.Stopped);
        }

        Write(destination.Stream, FormatOfOutput(given), withPaths, problem, answer, readTime);
        Destination.Commit(destination);
        if (answer is Stopped && page is { ReplacesAFile: true })
            return terminal.Fail($"the solve stopped, so {given.GetValue(report)} is left as it was", ExitCode.Stopped);
        if (page is not null)
        {
            ReportPage.Write(page.Stream, Path.GetFileName(network.Name(given)), problem, answer);
            Destination.Commit(page);
        }

        return ExitCode.For(answer);
    }

    private (Problem Problem, FlowAnswer Answer) Solve(Problem problem, ParseResult given)
    {
        if ((problem.Fault() ?? Conflict(problem, given)) is { } conflict)
            throw new InputException($"{network.Name(given)}: {conflict}");
        if (given.GetResult(balance) is not null)
            problem.Scaled.ChangeBalance(given.GetValue(balance));
        if (curves.Conflict(problem, given, threshold, start, sensitivity) is { } fault)
            throw new InputException($"{network.Name(given)}: {fault}");
        if (problem.IdleTolerance is { } idle)
            terminal.Warn($"{network.Name(given)}: {idle}");

        using var saved = given.GetValue(start) is { } path ? terminal.OpenInput(path) : null;
        using var progress = ProgressLine.For(terminal);
        var options = new SolveOptions
        {
            Engine = given.GetValue(engine),
            Oracle = given.GetValue(oracle),
            Threshold = CommonOptions.Scale(given.GetValue(threshold), problem.Notation, problem.Network.Maximizes),
            Start = saved is null
                ? null
                : SavedAnswer.ReadStart(problem, saved, Terminal.NameOf(given.GetRequiredValue(start))),
            CutOnly = given.GetValue(cutOnly),
            SourceSide = given.GetValue(sourceSide),
            TimeLimit = given.GetValue(timeLimit),
            Threads = given.GetValue(threads),
            Progress = progress,
        };
        options = curves.ApplyTo(options, given);
        return terminal.Interrupts.WhileSolving(cancellation => problem.SolvePrecisely(options, cancellation));
    }

    private Problem WithSensitivity(Problem problem, OptimalFlow best)
    {
        var found = new Sensitivity(problem, best);
        problem = problem.Model is { } model
            ? problem with { ModelSensitivity = model.Restate(found) }
            : problem with { Sensitivity = found };
        if (found.IsExact)
            return problem;

        const string Note = "the network is too large to work out every cost range in full. Where a row is not marked "
            + "exact, its range holds but may be wider, and more capacity may gain less than its shadow price";
        terminal.Warn(Note);
        return problem with { ReadingNotes = [.. problem.ReadingNotes, Note] };
    }

    private string? Conflict(Problem problem, ParseResult given)
    {
        Option[] strays = problem.IsPlainMaxFlow ? [threshold, balance, start]
            : problem.Terminals is not null ? [balance]
            : [];
        if (Array.Find(strays, option => given.GetResult(option) is not null) is { } stray)
            return $"{stray.Name} does not apply to a max-flow problem";
        if (given.GetValue(engine).IsForMaxFlow() && !problem.SuitsMaxFlowEngines)
        {
            return $"--engine {Vocabulary.NameOf(given.GetValue(engine))} solves only max-flow problems, "
                + "with no costs or lower bounds";
        }

        if (given.GetValue(cutOnly) && !problem.IsPlainMaxFlow)
            return "--cut-only applies only to a max-flow problem with no costs";
        if (given.GetValue(cutOnly) && given.GetValue(paths))
            return "--paths needs the flow, which --cut-only leaves out";
        if (given.GetValue(sensitivity) && problem.IsPlainMaxFlow)
            return "--sensitivity does not apply to a max-flow problem with no costs; its cut shows what limits it";
        if (given.GetValue(sensitivity) && problem.Model?.SensitivityFault is { } obstacle)
            return $"--sensitivity does not apply to this model, since {obstacle}";
        if (given.GetValue(sensitivity) && given.GetResult(threshold) is not null)
            return "--sensitivity needs the optimum, which --threshold does not look for";
        if (given.GetValue(sensitivity) && given.GetValue(paths) && given.GetValue(format) == Format.Csv)
            return "one table cannot hold both --paths and --sensitivity; -o FILE.xlsx gives each a sheet";
        if (given.GetResult(sourceSide) is not null && problem.Terminals is null)
            return "--source-side applies only to a max-flow problem";
        return given.GetValue(start) is not null && given.GetValue(engine) != Engine.Auto
            ? "--start works only with --engine auto"
            : null;
    }

    private Format FormatOfOutput(ParseResult given) =>
        given.GetResult(format) is null
            && given.GetValue(output)?.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase) == true
            ? Format.Workbook
            : given.GetValue(format);

    private void Write(
        Stream stream, Format chosen, bool withPaths, Problem problem, FlowAnswer answer, TimeSpan readTime)
    {
        switch (chosen)
        {
            case Format.Json:
                JsonAnswerWriter.Write(stream, problem, answer, readTime, withPaths);
                break;
            case Format.Dimacs:
                DimacsWriter.WriteAnswer(stream, problem, answer, withPaths);
                break;
            case Format.Csv:
                // Rows have no place for the verdict.
                if (answer is not FeasibleFlow)
                    terminal.Error.WriteLine(Explanation.Of(problem, answer));
                CsvWriter.Write(stream, problem, AnswerRows.Main(problem, answer, withPaths));
                break;
            case Format.Workbook:
                new AnswerWorkbook(problem, answer).Write(stream, withPaths);
                break;
            default:
                Summary.Write(stream, problem, answer, readTime, withPaths);
                break;
        }
    }
}
