using System.CommandLine;
using Penstock.Formats;
using Penstock.Formats.Distributions;
using Penstock.Model;

namespace Penstock.Cli;

/// <summary>The options that make a transport of two files, which transport and verify share.</summary>
internal sealed class TransportOptions
{
    private readonly Option<bool> grid = new("--grid")
    {
        Description = "The files of a transport are matrices of masses. The cell in row i and column j lies at (i, j).",
    };

    private readonly Option<Metric> metric = CommonOptions.Choice(
        "--metric",
        "What a transport pays to move a unit of mass. The default is squared.",
        [.. Enum.GetValues<Metric>().Select(metric => (TransportTerms.NameOf(metric), metric))]);

    private readonly Option<bool> normalize =
        new("--normalize") { Description = "Scale both totals of a transport to 1." };

    private readonly Option<string> weights = new("--weights")
    {
        Description = "The column of a transport's masses: its heading, letter or number. By default each is 1.",
        HelpName = "HEADING",
    };

    public Option[] All => [grid, metric, normalize, weights];

    /// <summary>Reads both files, and tells on standard error what was recognised and what was left out.</summary>
    public static TransportInput Read(
        string from, string to, TransportTerms terms, ParseResult given, Terminal terminal)
    {
        InputFile Input(string path) =>
            path == Terminal.StandardStream ? new InputFile(terminal.Input, Terminal.NameOf(path)) : path;
        char? mark = given.GetResult("--decimal") is null ? null : given.GetValue<char>("--decimal");
        var input = TransportInput.Read(Input(from), Input(to), terms, mark);
        foreach (string line in input.Recognised)
            terminal.Error.WriteLine($"penstock: read {line}");
        Array.ForEach(input.Warnings, terminal.Warn);
        return input;
    }

    /// <summary>The terms that were given, and for the rest those that an answer states, or the defaults.</summary>
    public TransportTerms Terms(ParseResult given, TransportTerms? stated = null)
    {
        T? Chosen<T>(Option<T> option, T? otherwise) =>
            given.GetResult(option) is { Implicit: false } ? given.GetValue(option) : otherwise;
        stated ??= new TransportTerms(Metric.Squared, IsGrid: false, Normalizes: false, Weights: null);
        var terms = new TransportTerms(
            Chosen(metric, stated.Metric),
            Chosen(grid, stated.IsGrid),
            Chosen(normalize, stated.Normalizes),
            Chosen(weights, stated.Weights));
        return terms is { IsGrid: true, Weights: not null }
            ? throw new InputException("--weights does not apply with --grid, whose cells are the masses")
            : terms;
    }
}
