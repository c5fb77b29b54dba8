using System.Text;
using Penstock.Model;

namespace Penstock.Formats.Problems;

/// <summary>One reading of a network: what the user asked for, and what they are to be told.</summary>
internal sealed class Reading(InputFile file, ReadOptions options)
{
    public const string NoColumn = "none";

    public InputFile File => file;

    public ReadOptions Options => options;

    /// <summary>A line for each table that was used: its layout, its size and its columns' roles.</summary>
    public List<string> Recognised { get; } = [];

    /// <summary>Whatever was unused or doubtful, and did not stop the reading.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Whether a layout or a role was worked out, and not read off the usual headings.</summary>
    public bool HasInferred { get; set; }

    /// <summary>The source, from the options or else from the file.</summary>
    public string? Source { get; set; } = options.Source;

    public string? Sink { get; set; } = options.Sink;

    public bool Maximizes { get; set; } = options.Maximize;

    public bool IsUndirected { get; set; } = options.Undirected;

    public Balance? Balance { get; set; } = options.Balance;

    /// <summary>A balance that the program sets after reading. A suggested command repeats it.</summary>
    public string? BalanceOnCommandLine { get; init; }

    public bool HasTerminals => Source is not null || Sink is not null;

    /// <summary>The roles of <see cref="ReadOptions.Columns"/> that some table has taken up.</summary>
    public HashSet<ColumnRole> ColumnsFound { get; } = [];

    /// <summary>A role as the command line spells it, such as node-capacity.</summary>
    public static string NameOf(ColumnRole role) => string.Concat(role.ToString().Select(
        (letter, at) => $"{(at > 0 && char.IsUpper(letter) ? "-" : "")}{char.ToLowerInvariant(letter)}"));

    /// <summary>An option with its value, quoted for a shell if it needs to be.</summary>
    public static string Argument(string option, string value) => $"{option} {ForShell(value)}";

    public static string ColumnArgument(ColumnRole role, string heading) =>
        Argument("--column", $"{NameOf(role)}={heading}");

    public void Warn(string warning) => Warnings.Add(warning);

    /// <summary>Sets what a network must know before it is scaled.</summary>
    /// <param name="scaled">The network.</param>
    /// <param name="usual">Its balance, unless the user or the file gave another.</param>
    public void Prepare(ScaledNetwork scaled, Balance usual)
    {
        scaled.ChangeBalance(HasTerminals ? Model.Balance.Exact : Balance ?? usual);
        scaled.Tolerance = options.Tolerance;
        scaled.Network.Maximizes = Maximizes;
    }

    /// <summary>The command that was given, as far as it concerns reading, with further arguments.</summary>
    public string Command(params string[] further)
    {
        var command = new StringBuilder($"penstock solve {ForShell(PathOf(file))}");
        void Add(string option, string? value)
        {
            bool isReplaced = further.Any(argument => argument.StartsWith($"{option} ", StringComparison.Ordinal));
            if (value is not null && !isReplaced)
                command.Append(' ').Append(Argument(option, value));
        }

        foreach (var table in options.Nodes)
            Add("--nodes", PathOf(table));
        Add("--supply", options.Supply is null ? null : PathOf(options.Supply));
        Add("--demand", options.Demand is null ? null : PathOf(options.Demand));
        Add("--sheet", options.Sheet);
        Add("--layout", options.Layout?.ToString().ToLowerInvariant());
        Add("--source", options.Source);
        Add("--sink", options.Sink);
        Add("--balance", options.Balance is { } balance ? Vocabulary.NameOf(balance) : BalanceOnCommandLine);
        foreach (var (role, heading) in options.Columns)
        {
            if (!further.Any(argument => argument.Contains($"{NameOf(role)}=", StringComparison.Ordinal)))
                command.Append(' ').Append(ColumnArgument(role, heading));
        }

        command.Append(options.Undirected ? " --undirected" : "").Append(options.Maximize ? " --maximize" : "");
        return string.Join(' ', further.Prepend(command.ToString()));
    }

    private static string PathOf(InputFile input) => input.IsPath ? input.Name : "-";

    private static string ForShell(string word)
    {
        string shown = string.Concat(word.Select(letter => Notation.Printable($"{letter}")));
        bool isPlain = shown.Length > 0
            && shown.All(letter => char.IsLetterOrDigit(letter) || "-_./=:,+@".Contains(letter));
        return isPlain ? shown : $"'{shown.Replace("'", @"'\''", StringComparison.Ordinal)}'";
    }
}
