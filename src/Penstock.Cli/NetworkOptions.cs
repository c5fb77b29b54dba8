using System.CommandLine;
using System.CommandLine.Parsing;
using System.Diagnostics;
using Penstock.Formats;
using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using Penstock.Model;

namespace Penstock.Cli;

/// <summary>
/// The arguments that say where a network comes from and how to read it, which are the same in every command that
/// reads one.
/// </summary>
/// <param name="argumentName">What the help calls the files.</param>
/// <param name="last">If the command takes one more file after those: what it is, for the help.</param>
internal sealed class NetworkOptions(string argumentName = "FILE", (string Name, string Description)? last = null)
{
    private readonly Argument<string> file = new(argumentName)
    {
        Description = "A network: a list of arcs or a matrix in text or .xlsx, JSON, GraphML, GML, LGF, TNTP, "
            + "DIMACS, or an LP, MPS or Excel Solver model, gzipped or not. - is standard input. Several are joined by "
            + "their nodes' names.",
    };

    private readonly Argument<string[]> rest = new(last?.Name ?? "MORE")
    {
        Description = last?.Description ?? "Further stages of the same network.",
        Arity = last is null ? ArgumentArity.ZeroOrMore : ArgumentArity.OneOrMore,
    };

    private readonly Option<string[]> nodes =
        Repeated("--nodes", "FILE", "A table of nodes, with their amounts, limits or positions.");

    private readonly Option<string> supply = Amounts(
        "--supply", "Names and supplies, or supplies in a matrix's order. SHEET!A1:A9 is a range of the main file.");

    private readonly Option<string> demand = Amounts("--demand", "Demands, in the same forms as --supply.");

    private readonly Option<Dictionary<ColumnRole, string>> columns = new("--column")
    {
        Description = "Which column has a role: its heading, its letter, or none. It may be repeated. Roles: "
            + $"{string.Join(", ", Enum.GetValues<ColumnRole>().Select(Reading.NameOf))}.",
        HelpName = "ROLE=HEADING",
        Arity = ArgumentArity.OneOrMore,
        CustomParser = ParseColumns,
    };

    private readonly Option<string[]> sheet = Repeated(
        "--sheet", "NAME[!RANGE]", "Where the arcs or the matrix are. A range alone also works in a text file.");

    private readonly Option<TableLayout> layout = CommonOptions.Choice(
        "--layout", "Settles a file that could be both.", [("list", TableLayout.List), ("matrix", TableLayout.Matrix)]);

    private readonly Option<string[]> source = Repeated(
        "--source", "NAME", "With --sink, asks for the maximum flow: the cheapest one, if the arcs have costs.");

    private readonly Option<string[]> sink = Repeated("--sink", "NAME", "Where that flow ends.");

    private readonly Option<ExactNumber?> capacity =
        Number("--capacity", "X", "The capacity of each arc that states none.", isSigned: false);

    private readonly Option<ExactNumber?> forbidden = Number("--forbidden", "VALUE", "A cost that means no arc.");

    private readonly Option<ExactNumber?> unmatchedCost =
        Number("--unmatched-cost", "X", "A row of an assignment may stay unmatched at this price.");

    private readonly Option<bool> undirected = new("--undirected") { Description = "Edges may be used either way." };
    private readonly Option<bool> maximize = new("--maximize") { Description = "Costs are profits, to be maximized." };

    private readonly Option<ExactNumber> tolerance = new("--tolerance")
    {
        Description = "Supplies may miss balance by this share of their total, such as 1e-6.",
        HelpName = "X",
        CustomParser = result =>
            ExactNumber.TryParse(result.Tokens[0].Value, out var share) && share >= 0 && share < 1
                ? share
                : CommonOptions.Refuse<ExactNumber>(result, "--tolerance needs a number from 0 to below 1"),
    };

    private readonly Option<char> decimalMark = CommonOptions.DecimalMark();

    public void AddTo(Command command)
    {
        command.Add(file);
        command.Add(rest);
        Option[] options =
        [
            nodes, supply, demand, columns, sheet, layout, source, sink, capacity, forbidden, unmatchedCost, undirected,
            maximize, tolerance, decimalMark,
        ];
        Array.ForEach(options, command.Add);
    }

    public string Name(ParseResult given) => Terminal.NameOf(given.GetRequiredValue(file));

    /// <summary>The files of arcs.</summary>
    public string[] Files(ParseResult given) =>
        [given.GetRequiredValue(file), .. (given.GetValue(rest) ?? []).SkipLast(last is null ? 0 : 1)];

    /// <summary>The command's own file, which follows those.</summary>
    public string Last(ParseResult given) => given.GetRequiredValue(rest)[^1];

    /// <summary>The files that will be read, or may be.</summary>
    public IEnumerable<string> Paths(ParseResult given)
    {
        string?[] named = [.. given.GetValue(nodes) ?? [], given.GetValue(supply), given.GetValue(demand)];
        string[] tables = [.. named.OfType<string>()];
        return Files(given).Concat(tables.Length > 0 ? tables : Files(given).Select(ProblemReader.CompanionOf));
    }

    /// <summary>Reads the network, and tells on standard error what was recognised and what was left out.</summary>
    /// <remarks>A command that settles the balance later also tells later what was done to the numbers.</remarks>
    public (Problem Problem, TimeSpan ReadTime) Read(
        ParseResult given, Terminal terminal, bool isBalanceKnown = true, bool keepsOtherColumns = false,
        int threads = 1)
    {
        long started = Stopwatch.GetTimestamp();
        InputFile Input(string path) =>
            path == Terminal.StandardStream ? new InputFile(terminal.Input, Terminal.NameOf(path)) : path;
        var options = new ReadOptions
        {
            Nodes = [.. (given.GetValue(nodes) ?? []).Select(Input)],
            Supply = given.GetValue(supply) is { } supplies ? Input(supplies) : null,
            Demand = given.GetValue(demand) is { } demands ? Input(demands) : null,
            Columns = given.GetValue(columns) ?? [],
            Sheets = given.GetValue(sheet) ?? [],
            Layout = given.GetResult(layout) is null ? null : given.GetValue(layout),
            Sources = given.GetValue(source) ?? [],
            Sinks = given.GetValue(sink) ?? [],
            Capacity = given.GetValue(capacity),
            Forbidden = given.GetValue(forbidden),
            UnmatchedCost = given.GetValue(unmatchedCost),
            Undirected = given.GetValue(undirected),
            Maximize = given.GetValue(maximize),
            Tolerance = given.GetValue(tolerance),
            DecimalMark = given.GetResult(decimalMark) is null ? null : given.GetValue(decimalMark),
        };

        var balance = given.CommandResult.Children.OfType<OptionResult>()
            .FirstOrDefault(result => result.Option.Name == "--balance");
        var reading = new Reading([.. Files(given).Select(Input)], options)
        {
            BalanceOnCommandLine = balance?.Tokens is [var word] ? Vocabulary.BalanceNamed(word.Value) : null,
            KeepsOtherColumns = keepsOtherColumns,
            Threads = threads,
        };
        var problem = ProblemReader.Read(reading);

        // What was done to the supplies depends on the balance.
        if (reading.BalanceOnCommandLine is { } mode && problem is { Terminals: null, IsAssignment: false })
            problem.Scaled.ChangeBalance(mode);
        var time = Stopwatch.GetElapsedTime(started);
        foreach (string line in reading.Recognised)
            terminal.Error.WriteLine($"penstock: read {line}");
        var notes = isBalanceKnown ? problem.Notation.Notes : [];
        foreach (string warning in reading.Warnings.Concat(notes.Select(note => $"{reading.File}: {note}")))
            terminal.Warn(warning);
        return (problem, time);
    }

    private static Option<string> Amounts(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "FILE",
        Arity = ArgumentArity.OneOrMore,
        CustomParser = given =>
        {
            if (given.Tokens.Count > 1)
                given.AddError($"{name} takes one table. For several, head their amounts and repeat --nodes.");
            return given.Tokens[0].Value;
        },
    };

    private static Option<string[]> Repeated(string name, string value, string description) => new(name)
    {
        Description = $"{description} It may be repeated.",
        HelpName = value,
        Arity = ArgumentArity.OneOrMore,
    };

    private static Option<ExactNumber?> Number(string name, string value, string description, bool isSigned = true) =>
        new(name)
        {
            Description = description,
            HelpName = value,
            CustomParser = result => ExactNumber.TryParse(result.Tokens[0].Value, out var number)
                && number.IsInRange && (isSigned || number >= 0)
                    ? number
                    : CommonOptions.Refuse<ExactNumber?>(
                        result, $"{name} needs a number {(isSigned ? "" : "from 0 ")}that fits in 64 bits"),
        };

    private static Dictionary<ColumnRole, string> ParseColumns(ArgumentResult result)
    {
        var roles = Enum.GetValues<ColumnRole>().ToDictionary(Reading.NameOf, StringComparer.OrdinalIgnoreCase);
        Dictionary<ColumnRole, string> given = [];
        foreach (string text in result.Tokens.Select(token => token.Value))
        {
            if (text.Split('=', 2) is not [var name, not "" and var heading] || !roles.TryGetValue(name, out var role))
                result.AddError($"--column needs ROLE=HEADING, not '{text}'. Roles: {CellText.List(roles.Keys)}.");
            else if (!given.TryAdd(role, heading))
                result.AddError($"--column names the {name} twice.");
        }

        return given;
    }
}
