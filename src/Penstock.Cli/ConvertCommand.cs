using System.CommandLine;
using Penstock.Formats;
using Penstock.Model;

namespace Penstock.Cli;

internal sealed class ConvertCommand : Command
{
    private readonly Terminal terminal;
    private readonly NetworkOptions network = new(
        "IN",
        ("OUT", $"The last file ends in {ProblemWriter.Extensions}, and perhaps .gz. - is DIMACS on standard output."));

    private readonly Option<string> nodesOutput =
        CommonOptions.File("--nodes-out", "For CSV, where the nodes go. The default is NAME.nodes.csv.");

    private readonly Option<Balance> balance =
        CommonOptions.Balance("Write supplies, demands or both as limits, in a format that can say so.");

    public ConvertCommand(Terminal terminal)
        : base("convert", "Write a network in another format.")
    {
        this.terminal = terminal;
        network.AddTo(this);
        Add(nodesOutput);
        Add(balance);
        SetAction(Run);
    }

    private int Run(ParseResult given)
    {
        Terminal.RefuseSharedInput([.. network.Paths(given)]);
        var (problem, _) = network.Read(given, terminal);
        if (given.GetResult(balance) is not null && problem.Terminals is not null)
            throw new InputException($"{network.Name(given)}: --balance does not apply to a max-flow problem");
        if (given.GetResult(balance) is not null)
            problem.Scaled.ChangeBalance(given.GetValue(balance));
        List<Destination> files = [];
        List<string> taken = [.. Destination.FilesOf(network.Paths(given))];
        try
        {
            ProblemWriter.Write(problem, network.Last(given), given.GetValue(nodesOutput), path =>
            {
                files.Add(new Destination(path, terminal, taken));
                taken.Add(path);
                return files[^1].Stream;
            });
            Destination.Commit(files);
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }

        if (files.Count > 1 && given.GetValue(nodesOutput) is null)
            terminal.Error.WriteLine($"penstock: the nodes are in {taken[^1]}");
        if (files.Count == 1 && given.GetValue(nodesOutput) is { } unused)
            terminal.Warn($"{unused} is not written, since only CSV puts its nodes in a second file");
        return ExitCode.Yes;
    }
}
