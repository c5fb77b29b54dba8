using System.CommandLine;
using System.Diagnostics;
using Penstock.Formats;
using Penstock.Formats.Answers;
using Penstock.Formats.Dimacs;
using Penstock.Formats.Problems;
using Penstock.Formats.Writing;
using Penstock.Model;

namespace Penstock.Cli.Watching;

internal sealed class WatchCommand : Command
{
    private readonly Terminal terminal;
    private readonly NetworkOptions network = new();
    private readonly Option<Engine> engine = CommonOptions.Engine(Engine.Auto, Engine.InteriorPoint);
    private readonly Option<CycleOracle> oracle = CommonOptions.Oracle();
    private readonly Option<ExactNumber?> threshold =
        CommonOptions.Threshold("Only ask whether some flow costs at most F.");
    private readonly Option<Balance> balance =
        CommonOptions.Balance("Take supplies, demands or both as limits. The default is exact.");
    private readonly Option<bool> certificates = new("--certificates") { Description = "Add the proof to each line." };
    private readonly Option<bool> changedFlows =
        new("--changed-flows") { Description = "Add the arcs whose flow changed to each line." };
    private readonly Option<bool> everyLine =
        new("--every-line") { Description = "Reply to blank lines and comments too." };
    private readonly Option<string> changes =
        CommonOptions.File("--changes", "Read the changes from this file instead of standard input.");

    public WatchCommand(Terminal terminal)
        : base("watch", "Answer again after each change to a network, one JSON line a step.")
    {
        this.terminal = terminal;
        network.AddTo(this);
        foreach (var option in (Option[])[changes, balance, threshold, engine, oracle])
            Add(option);
        foreach (var addition in (Option[])[certificates, changedFlows, everyLine])
            Add(addition);
        SetAction(Run);
    }

    private int Run(ParseResult given)
    {
        string changesPath = given.GetValue(changes) ?? Terminal.StandardStream;
        Terminal.RefuseSharedInput([.. network.Paths(given), changesPath]);
        CommonOptions.RefuseStrayOracle(given, engine, oracle);
        using var input = terminal.OpenInput(changesPath);
        var (problem, readTime) = network.Read(given, terminal);
        if (Conflict(problem, given) is { } conflict)
            throw new InputException($"{network.Name(given)}: {conflict}");
        if (given.GetResult(balance) is not null)
            problem.Scaled.ChangeBalance(given.GetValue(balance));

        var names = problem.Notation.Names is { } known ? new LiveNames(known) : null;
        problem.Scaled.Notation = problem.Notation with { Names = names };
        var follower = StartFollower(problem.Scaled, given);
        var lines = new ChangeLines(input, Terminal.NameOf(changesPath), names is null ? null : names.Add)
        {
            IsNode = names is null ? null : names.Has,
            StepsOnEveryLine = given.GetValue(everyLine),
        };
        var planner = new StepPlanner(follower, lines);

        int exitCode = Answer(follower, 0, () => [], readTime, given);
        for (long step = 1; exitCode is ExitCode.Yes or ExitCode.BadInput && lines.TryRead(out var line);)
        {
            try
            {
                if (lines.Parse(line) is not { } parsed)
                    continue;
                exitCode = Math.Max(exitCode, Answer(follower, step, () => Plan(parsed), default, given));
            }
            catch (InputException fault)
            {
                names?.Truncate(follower.NextNode);
                exitCode = Refuse(step, fault.Message);
            }

            if (terminal.IsOutputAbandoned)
                break;
            step++;
        }

        return exitCode;

        Change[] Plan(List<ChangeLine> parsed)
        {
            var planned = planner.Plan(parsed);
            foreach (var removal in parsed.Where(change => change.Kind == 'r'))
                names?.Remove(removal.Subject);
            return planned;
        }
    }

    private string? Conflict(Problem problem, ParseResult given)
    {
        bool hasBalance = given.GetResult(balance) is not null;
        if (problem.Terminals is not null)
            return "watch needs a min-cost flow problem with supplies, not a source and a sink";
        if (problem.Added is not null)
            return "watch cannot follow prices for unmet demand or spare supply; convert makes arcs of them";
        if (problem.Network.Feature is { } feature)
            return $"watch cannot take {feature}; use solve";
        if (problem.IsAssignment && hasBalance)
            return "--balance does not apply to an assignment problem";
        if (given.GetValue(engine) == Engine.InteriorPoint && given.GetValue(changedFlows))
            return "watch --engine ipm keeps no optimum, so it has no --changed-flows";
        bool isExact = (hasBalance ? given.GetValue(balance) : problem.Network.Balance) == Balance.Exact;
        return given.GetValue(engine) == Engine.InteriorPoint && !isExact
            ? "watch --engine ipm needs supplies that must be met exactly"
            : null;
    }

    private IFollower StartFollower(ScaledNetwork start, ParseResult given) =>
        given.GetValue(engine) == Engine.InteriorPoint
            ? new InteriorPointFollower(
                start,
                new SolveOptions { Oracle = given.GetValue(oracle) },
                given.GetValue(threshold) ?? throw new InputException("watch --engine ipm needs --threshold F"))
            : new LiveFollower(start, given.GetValue(threshold));

    private int Answer(IFollower follower, long step, Func<Change[]> plan, TimeSpan readTime, ParseResult given)
    {
        long started = Stopwatch.GetTimestamp();
        var result = terminal.Interrupts.WhileSolving(token => follower.Apply(plan(), token));
        result.Statistics.Elapsed = Stopwatch.GetElapsedTime(started);
        bool isStopped = result.Status == "stopped";
        (Problem Problem, FlowAnswer Answer)? certified =
            given.GetValue(certificates) && !isStopped ? follower.Certify() : null;
        if (certified is var (checkedProblem, checkedAnswer) && terminal.Distrusts(checkedProblem, checkedAnswer))
            return ExitCode.InternalFault;

        JsonLine.Write(terminal.Output, follower.Notation, json =>
        {
            json.Number("step", step);
            if (certified is var (problem, answer))
            {
                JsonAnswerWriter.WriteClaim(json, problem, answer);
            }
            else
            {
                json.Text("status", result.Status);
                json.Text("engine", Vocabulary.NameOf(result.Statistics.Engine));
                json.Number("objective", result.Objective);
                json.Number("errorBound", result.ErrorBound);
            }

            json.Seconds("solveSeconds", result.Statistics.Elapsed);
            JsonAnswerWriter.WriteStatistics(json, result.Statistics, readTime);
            if (given.GetValue(changedFlows))
                ((LiveFollower)follower).WriteChangedFlows(json);
            if (certified is { } proof)
                JsonAnswerWriter.WriteCertificate(json, proof.Problem, proof.Answer);
        });
        return isStopped ? ExitCode.Stopped : ExitCode.Yes;
    }

    private int Refuse(long step, string message)
    {
        JsonLine.Write(terminal.Output, Notation.Plain, json =>
        {
            json.Number("step", step);
            json.Text("status", "error");
            json.Text("error", message);
            json.Seconds("solveSeconds", TimeSpan.Zero);
        });
        return terminal.Fail(message);
    }
}
