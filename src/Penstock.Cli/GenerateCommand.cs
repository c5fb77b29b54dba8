using System.CommandLine;
using Penstock.Formats;
using Penstock.Formats.Dimacs;
using Penstock.Formats.Generators;
using Penstock.Formats.Problems;
using Penstock.Formats.Text;
using Penstock.Model;

namespace Penstock.Cli;

internal sealed class GenerateCommand : Command
{
    private static readonly string[] Names =
    [
        .. Family.All.Concat(Family.ForMaxFlow).Select(family => family.Name),
        .. Shape.All.Select(shape => shape.Name),
        .. ArcStream.Names,
    ];

    private readonly Terminal terminal;
    private readonly Option<long?> nodes = new("--nodes")
    {
        Description = "The node count. A shape gets the greatest size that has no more.",
        HelpName = "N",
    };

    private readonly Option<long?> size = new("--size")
    {
        Description = "The size of a shape, such as its hours or points, or a stream's arcs. Each has a default.",
        HelpName = "N",
    };

    private readonly Option<bool> shuffle =
        new("--shuffle") { Description = "Renumber the nodes and reorder the arcs at random." };
    private readonly Option<string> output = CommonOptions.Output();
    private readonly Option<string> changes =
        CommonOptions.File("--changes", "Write the arcs of a stream to this file, for watch.");

    private readonly Argument<string> family = new("FAMILY")
    {
        Description = $"One of {string.Join(", ", Names)}.",
        CustomParser = result => Names.Contains(result.Tokens[0].Value)
            ? result.Tokens[0].Value
            : CommonOptions.Refuse<string>(result, $"The family must be one of {string.Join(", ", Names)}"),
    };

    private readonly Option<long> seed = new("--seed")
    {
        Description = "The same seed always gives the same network.",
        HelpName = "S",
        DefaultValueFactory = _ => 1,
    };

    public GenerateCommand(Terminal terminal)
        : base("generate", "Write a random feasible network as DIMACS, or a stream of arcs.")
    {
        this.terminal = terminal;
        Add(family);
        Add(nodes);
        Add(size);
        Add(seed);
        Add(shuffle);
        Add(output);
        Add(changes);
        SetAction(Run);
    }

    private static (Func<long, Problem> Pose, string Size) Choose(Family family, long? nodes, long? size)
    {
        if (size is not null || nodes is not { } count)
            throw new InputException($"{family.Name} needs --nodes" + (size is null ? "" : ", and takes no --size"));
        if (count < Family.FewestNodes)
            throw new InputException($"--nodes must be at least {Family.FewestNodes}");
        RefuseIfTooLarge(count, family.MostArcs(Math.Min(count, int.MaxValue)));
        return (seed => family.Pose((int)count, seed), $"--nodes {count}");
    }

    private static (Func<long, Problem> Pose, string Size) Choose(Shape shape, long? nodes, long? size)
    {
        if (nodes is { } count)
        {
            if (size is not null)
                throw new InputException("give --nodes or --size, and not both");
            if (count < shape.Nodes(Shape.LeastSize))
                throw new InputException($"--nodes must be at least {shape.Nodes(Shape.LeastSize)} for {shape.Name}");
            RefuseIfTooLarge(count, arcs: 0);
            size = shape.SizeWithin((int)count);
        }

        long chosen = size ?? shape.UsualSize;
        if (chosen is < Shape.LeastSize or > FlowNetwork.MaxNodes)
            throw new InputException($"--size must be from {Shape.LeastSize} to {FlowNetwork.MaxNodes}");
        RefuseIfTooLarge(shape.Nodes(chosen), shape.MostArcs(chosen));
        return (seed => new Problem(shape.Generate((int)chosen, seed)), $"--size {chosen}");
    }

    private static void RefuseIfTooLarge(long nodes, long arcs)
    {
        if (SizeLimits.Fault(nodes, arcs, SizeLimits.AvailableMemory) is { } fault)
            throw new InputException(fault);
    }

    private int Run(ParseResult given)
    {
        string name = given.GetRequiredValue(family);
        if (ArcStream.Names.Contains(name))
            return WriteStream(name, given);
        if (given.GetValue(changes) is not null)
            throw new InputException($"--changes is only for a stream: {string.Join(", ", ArcStream.Names)}");

        var (pose, extent) = Shape.Named(name) is { } shape
            ? Choose(shape, given.GetValue(nodes), given.GetValue(size))
            : Choose(Family.Named(name), given.GetValue(nodes), given.GetValue(size));
        long start = given.GetValue(seed);
        bool shuffles = given.GetValue(shuffle);

        using var destination = new Destination(given.GetValue(output), terminal);
        DimacsWriter.WriteProblem(
            destination.Stream,
            shuffles ? Shuffling.Shuffled(pose(start), start) : pose(start),
            $"penstock generate {name} {extent} --seed {start}" + (shuffles ? " --shuffle" : ""));
        Destination.Commit(destination);
        return ExitCode.Yes;
    }

    private int WriteStream(string name, ParseResult given)
    {
        if (given.GetValue(nodes) is not null || given.GetValue(shuffle))
            throw new InputException($"{name} takes its count of arcs as --size, and no --nodes or --shuffle");
        string? startPath = given.GetValue(output);
        string changesPath = given.GetValue(changes)
            ?? throw new InputException($"{name} is a stream, and needs --changes FILE for the arcs that arrive");
        if (changesPath == Terminal.StandardStream && startPath is null or Terminal.StandardStream)
            throw new InputException("the network and its changes cannot both go to standard output");
        long arcs = given.GetValue(size) ?? ArcStream.UsualArcs, start = given.GetValue(seed);
        if (arcs is < ArcStream.FewestArcs or > FlowNetwork.MaxNodes)
            throw new InputException($"--size must be from {ArcStream.FewestArcs} to {FlowNetwork.MaxNodes}");
        RefuseIfTooLarge(nodes: arcs, 2 * arcs);

        using var first = new Destination(startPath, terminal);
        using var later = new Destination(changesPath, terminal, [startPath]);
        var stream = ArcStream.Generate(name, (int)arcs, start);
        DimacsWriter.WriteProblem(
            first.Stream,
            new Problem(stream.Start),
            $"penstock generate {name} --size {arcs} --seed {start}; watch it with --threshold={stream.Threshold}");
        var writer = new AsciiWriter(later.Stream);
        foreach (var (tail, head, cost, capacity) in stream.Arrivals)
            writer.Start('a').Field(tail + 1).Field(head + 1).Field(0).Field(capacity).Field(cost).End();
        writer.Flush();
        Destination.Commit(first, later);
        return ExitCode.Yes;
    }
}
