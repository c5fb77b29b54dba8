using System.CommandLine;
using Penstock.Formats;
using Penstock.Formats.Distributions;
using Penstock.Model;

namespace Penstock.Cli;

/// <summary>The options that make a transport of two files, which transport and verify share.</summary>
/// <param name="balance">The command's own option, which verify has for networks too.</param>
internal sealed class TransportOptions(Option<Balance> balance)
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

    private readonly Option<string[]> weights = new("--weights")
    {
        Description = "The column of a transport's masses: its heading, letter or number. By default each is 1. "
            + "Give it twice for one column in A and another in B.",
        HelpName = "HEADING",
    };

    private readonly Option<string[]> coordinates = new("--coordinates")
    {
        Description = "The columns that are a transport's coordinates. Give it twice if those of B differ.",
        HelpName = "HEADING,...",
    };

    private readonly Option<bool> invert =
        new("--invert") { Description = "In the pictures of a transport, dark is heavy." };

    /// <summary>Those that only a transport has.</summary>
    public Option[] All => [grid, metric, normalize, weights, coordinates, invert];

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
        var terms = stated with
        {
            Metric = Chosen(metric, stated.Metric),
            IsGrid = Chosen(grid, stated.IsGrid),
            Normalizes = Chosen(normalize, stated.Normalizes),
            Balance = Chosen(balance, stated.Balance),
            Inverts = Chosen(invert, stated.Inverts),
        };
        if (OneOrTwo(given, weights) is var (masses, toMasses))
            terms = terms with { Weights = masses, ToWeights = toMasses };
        if (OneOrTwo(given, coordinates) is var (axes, toAxes))
            terms = terms with { Coordinates = Columns(axes), ToCoordinates = toAxes is null ? null : Columns(toAxes) };
        var columns = terms.Weights is null ? coordinates : weights;
        return terms.IsGrid && (terms.Weights is not null || terms.Coordinates is not null)
            ? throw new InputException($"{columns.Name} does not apply with --grid, whose cells are the masses")
            : terms;
    }

    private static (string First, string? Second)? OneOrTwo(ParseResult given, Option<string[]> option) =>
        given.GetValue(option) switch
        {
            null or [] => null,
            [var both] => (both, null),
            [var first, var second] => (first, second),
            _ => throw new InputException($"{option.Name} is given once for both files, or twice: for A and for B"),
        };

    private static string[] Columns(string list) =>
        list.Split(',', StringSplitOptions.TrimEntries) is var columns && !columns.Contains("")
            ? columns
            : throw new InputException("--coordinates takes headings, letters or numbers, with commas between them");
}
