using System.CommandLine;
using System.Diagnostics;
using System.Numerics;
using Penstock.Certificates;
using Penstock.Formats;
using Penstock.Formats.Dimacs;
using Penstock.Formats.Json;
using Penstock.Model;

namespace Penstock.Cli;

internal sealed class WatchCommand : Command
{
    private readonly Terminal terminal;
    private readonly Argument<string> file = CommonOptions.NetworkFile();
    private readonly Option<Engine> engine = CommonOptions.Engine(Engine.Auto, Engine.InteriorPoint);
    private readonly Option<CycleOracle> oracle = CommonOptions.Oracle();
    private readonly Option<BigInteger?> threshold = CommonOptions.Threshold("Ask whether some flow costs at most F.");
    private readonly Option<bool> certificates = new("--certificates") { Description = "Add the proof to each line." };

    private readonly Option<string> changes = new("--changes")
    {
        Description = "Read the changes from this file instead of standard input.",
        HelpName = "FILE",
    };

    public WatchCommand(Terminal terminal)
        : base("watch", "Answer again after each change to a network, one JSON line a step.")
    {
        this.terminal = terminal;
        Add(file);
        foreach (var option in (Option[])[changes, threshold, engine, oracle, certificates])
            Add(option);
        SetAction(Run);
    }

    private int Run(ParseResult given)
    {
        string path = given.GetRequiredValue(file), changesPath = given.GetValue(changes) ?? Terminal.StandardStream;
        if (path == Terminal.StandardStream && changesPath == Terminal.StandardStream)
            throw new InputException("the network and the changes cannot both come from standard input; use --changes");
        var limit = given.GetValue(threshold) ?? throw new InputException("watch needs --threshold F");

        using var input = terminal.OpenInput(changesPath);
        long started = Stopwatch.GetTimestamp();
        var (network, terminals) = terminal.ReadProblem(path);
        var readTime = Stopwatch.GetElapsedTime(started);
        if (terminals is not null)
            throw new InputException($"{Terminal.NameOf(path)}: watch needs a 'p min' problem");

        var reader = new ChangeReader(input, Terminal.NameOf(changesPath));
        var follower = new IncrementalThreshold(network, limit, new SolveOptions { Oracle = given.GetValue(oracle) });
        for (long step = 0; ; step++, readTime = default)
        {
            var status = terminal.Interrupts.WhileSolving(follower.Update);
            var answer = status == ThresholdStatus.Stopped || given.GetValue(certificates) ? follower.GetAnswer() : null;
            if (answer is not (null or Stopped) && Checker.Check(network, answer) is { IsAccepted: false } verdict)
                return terminal.Fail($"a bug in Penstock gave an answer that fails its check: {verdict.Reason}", ExitCode.InternalFault);

            JsonAnswerWriter.WriteStep(
                terminal.Output, step, status == ThresholdStatus.Within ? "within" : "above", follower.Statistics, readTime, answer);
            if (status == ThresholdStatus.Stopped)
                return ExitCode.Stopped;
            if (reader.ReadStep(network.ArcCount) is not { } arcs)
                return ExitCode.Yes;
            foreach (var arc in arcs)
            {
                network.AddEmptyNodes(Math.Max(0, Math.Max(arc.Tail, arc.Head) + 1 - network.NodeCount));
                network.AddArc(arc.Tail, arc.Head, arc.Cost, arc.Capacity, arc.Lower);
            }
        }
    }
}
