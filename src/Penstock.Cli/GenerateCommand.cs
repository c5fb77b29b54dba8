using System.CommandLine;
using Penstock.Formats;
using Penstock.Formats.Dimacs;
using Penstock.Formats.Generators;
using Penstock.Formats.Problems;
using Penstock.Model;

namespace Penstock.Cli;

internal sealed class GenerateCommand : Command
{
    private static readonly string[] Names =
    [
        .. Family.All.Concat(Family.ForMaxFlow).Select(family => family.Name),
        .. Shape.All.Select(shape => shape.Name),
    ];

    private readonly Terminal terminal;
    private readonly Option<long?> nodes = new("--nodes")
    {
        Description = "The node count. A shape gets the greatest size that has no more.",
        HelpName = "N",
    };

    private readonly Option<long?> size = new("--size")
    {
        Description = "The size of an application's shape, such as its hours or points. Each has a default.",
        HelpName = "N",
    };

    private readonly Option<bool> shuffle =
        new("--shuffle") { Description = "Renumber the nodes and reorder the arcs at random." };
    private readonly Option<string> output = CommonOptions.Output();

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
        : base("generate", "Write a random feasible network as DIMACS.")
    {
        this.terminal = terminal;
        Add(family);
        Add(nodes);
        Add(size);
        Add(seed);
        Add(shuffle);
        Add(output);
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
}
