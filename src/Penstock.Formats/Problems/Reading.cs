using Penstock.Model;

namespace Penstock.Formats.Problems;

/// <summary>One reading of a network: what the user asked for, and what they are to be told.</summary>
internal sealed class Reading(IReadOnlyList<InputFile> files, ReadOptions given)
{
    public const string NoColumn = "none";

    public Reading(InputFile file, ReadOptions options)
        : this([file], options)
    {
    }

    public IReadOnlyList<InputFile> Files => files;

    /// <summary>The file that is being read, or else the first.</summary>
    public InputFile File { get; set; } = files[0];

    /// <summary>Of several sheets, the one that is being read.</summary>
    public string? Sheet { get; set; }

    public ReadOptions Options { get; } = given.Normalized();

    /// <summary>Whether several lists or matrices are to be joined by their names.</summary>
    public bool HasStages => files.Count > 1 || Options.Sheets.Count > 0;

    /// <summary>A line for each table that was used: its layout, its size and its columns' roles.</summary>
    public List<string> Recognised { get; } = [];

    /// <summary>Whatever was unused or doubtful, and did not stop the reading.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Whether a layout or a role was worked out, and not read off the usual headings.</summary>
    public bool HasInferred { get; set; }

    /// <summary>The first source, from the options or else from the file.</summary>
    public string? Source { get; set; } = given.Normalized().Source;

    public string? Sink { get; set; } = given.Normalized().Sink;

    public bool Maximizes { get; set; } = given.Maximize;

    public bool IsUndirected { get; set; } = given.Undirected;

    public Balance? Balance { get; set; } = given.Balance;

    /// <summary>A balance that the program sets after reading. A suggested command repeats it.</summary>
    public Balance? BalanceOnCommandLine { get; init; }

    public Balance? ChosenBalance => Options.Balance ?? BalanceOnCommandLine;

    /// <summary>Whether the answer will show the columns that have no role. That takes time and memory.</summary>
    public bool KeepsOtherColumns { get; init; }

    /// <summary>The most threads to use. What is read, and what is said of it, is the same for any number.</summary>
    public int Threads { get; init; } = 1;

    public bool HasTerminals => Source is not null || Sink is not null;

    /// <summary>The roles of <see cref="ReadOptions.Columns"/> that some table has taken up.</summary>
    public HashSet<ColumnRole> ColumnsFound { get; } = [];

    public Hints? Hints { get; set; }

    /// <summary>How many hints were followed to make this reading.</summary>
    public int Depth { get; private init; }

    public bool IsTrial => Depth > 0;

    /// <summary>In a trial: whether a problem is the one that its hints promise.</summary>
    public Func<Problem, bool> Fits { get; private init; } = _ => true;

    /// <summary>A warning so grave that no hint may lead to this reading.</summary>
    public string? Suspicion { get; private set; }

    /// <summary>What a refusal must say first: why a model in the file could not be used.</summary>
    public string? Preamble { get; set; }

    /// <summary>The commands that its refusal shows.</summary>
    public List<(string Condition, ReadOptions Options)> Offered { get; } = [];

    /// <summary>The readings that lost a contest. They are offered if the winner fails.</summary>
    public List<Hint> Rivals { get; } = [];

    public Hint AsList =>
        new("If this is a list of arcs", Options with { Layout = TableLayout.List }) { IsAside = true };

    public Hint AsAssignment => new("If it is an assignment", Options.With(ColumnRole.Supply, NoColumn))
    {
        Fits = problem => problem.IsAssignment
            && !Options.Columns.Keys.Any(role => role is ColumnRole.Supply or ColumnRole.Demand),
        IsAside = true,
    };

    /// <summary>A role as the command line spells it, such as node-capacity.</summary>
    public static string NameOf(ColumnRole role) => string.Concat(role.ToString().Select(
        (letter, at) => $"{(at > 0 && char.IsUpper(letter) ? "-" : "")}{char.ToLowerInvariant(letter)}"));

    /// <summary>An option with its value, quoted for a shell if it needs to be.</summary>
    public static string Argument(string option, string value) =>
        $"{option}{(value is ['-', _, ..] ? '=' : ' ')}{ForShell(value)}";

    public static string ColumnArgument(ColumnRole role, string heading) =>
        Argument("--column", $"{NameOf(role)}={heading}");

    public void Warn(string warning) => Warnings.Add(warning);

    public void Suspect(string warning)
    {
        Suspicion ??= warning;
        Warn(warning);
    }

    /// <summary>A fault, with a command for each hint that reads the files.</summary>
    public InputException Refusal(string cause, params IEnumerable<Hint> hints) =>
        new(cause + AfterStop(Hints?.Show(this, hints, followsUp: true)));

    /// <summary>A sentence to end a warning, with a hint's command. Empty if that does not read the files.</summary>
    public string Aside(Hint hint) => IsTrial ? "" : AfterStop(Hints?.Show(this, [hint], followsUp: false));

    public Reading Trial(ReadOptions options, Func<Problem, bool> fits, int depth) => new(files, options)
    {
        BalanceOnCommandLine = BalanceOnCommandLine,
        Hints = Hints,
        Depth = depth,
        Fits = problem => Fits(problem) && fits(problem),
    };

    /// <summary>The options with other sheets or ranges of the current file, in place of the current one.</summary>
    public ReadOptions WithSheets(params IEnumerable<string> references)
    {
        string InFile(string reference) => files.Count > 1 && !reference.Contains('!', StringComparison.Ordinal)
            && reference.Contains(':', StringComparison.Ordinal) ? $"{File}!{reference}" : reference;
        var others = Options.AllSheets.Where(sheet => sheet != Sheet);
        return Options with { Sheet = null, Sheets = [.. others, .. references.Select(InFile)] };
    }

    /// <summary>The hint to join further sheets. It holds only if flow can pass through some node.</summary>
    public Hint AsStages(IEnumerable<string> sheets) => new("If they are stages of one network", WithSheets(sheets))
    {
        Fits = problem => problem.Network.Heads.ToArray().Intersect(problem.Network.Tails.ToArray()).Any(),
        IsAside = true,
    };

    /// <summary>Sets what a network must know before it is scaled.</summary>
    /// <param name="scaled">The network.</param>
    /// <param name="usual">Its balance, unless the user or the file gave another.</param>
    public void Prepare(ScaledNetwork scaled, Balance usual)
    {
        scaled.ChangeBalance(HasTerminals ? Model.Balance.Exact : Balance ?? usual);
        scaled.Tolerance = Options.Tolerance;
        scaled.Network.Maximizes = Maximizes;
    }

    /// <summary>The command that solves the same files with other options.</summary>
    public string Command(ReadOptions options) => string.Join(
        ' ', files.Select(file => ForShell(PathOf(file))).Concat(ArgumentsOf(options)).Prepend("penstock solve"));

    /// <summary>The arguments that other options have, and these lack.</summary>
    public IEnumerable<string> ChangesIn(ReadOptions options) => ArgumentsOf(options).Except(ArgumentsOf(Options));

    private static string AfterStop(string? sentences) => string.IsNullOrEmpty(sentences) ? "" : $". {sentences}";

    private static string PathOf(InputFile input) => input.IsPath ? input.Name : "-";

    private static string ForShell(string word)
    {
        string shown = string.Concat(word.Select(letter => Notation.Printable($"{letter}")));
        bool isPlain = shown.Length > 0
            && shown.All(letter => char.IsLetterOrDigit(letter) || "-_./=:,+@".Contains(letter));
        return isPlain ? shown : $"'{shown.Replace("'", @"'\''", StringComparison.Ordinal)}'";
    }

    private IEnumerable<string> ArgumentsOf(ReadOptions options)
    {
        static IEnumerable<string> Each(string option, params IEnumerable<string?> values) =>
            values.OfType<string>().Select(value => Argument(option, value));
        var balance = options.AllSources.Any() ? null : options.Balance ?? BalanceOnCommandLine;
        return
        [
            .. Each("--nodes", options.Nodes.Select(PathOf)),
            .. Each("--supply", options.Supply is null ? null : PathOf(options.Supply)),
            .. Each("--demand", options.Demand is null ? null : PathOf(options.Demand)),
            .. Each("--sheet", options.AllSheets),
            .. Each("--layout", options.Layout?.ToString().ToLowerInvariant()),
            .. Each("--source", options.AllSources),
            .. Each("--sink", options.AllSinks),
            .. Each("--balance", balance is { } mode ? Vocabulary.NameOf(mode) : null),
            .. options.Columns.Select(column => ColumnArgument(column.Key, column.Value)),
            .. Each("--capacity", options.Capacity?.ToString()),
            .. Each("--forbidden", options.Forbidden?.ToString()),
            .. Each("--unmatched-cost", options.UnmatchedCost?.ToString()),
            .. Each("--tolerance", options.Tolerance > 0 ? options.Tolerance.ToString() : null),
            .. Each("--decimal", options.DecimalMark switch { '.' => "point", ',' => "comma", _ => null }),
            .. options.Undirected ? (string[])["--undirected"] : [],
            .. options.Maximize ? (string[])["--maximize"] : [],
        ];
    }
}
