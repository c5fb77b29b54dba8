using Penstock.Model;

namespace Penstock.Formats;

/// <summary>
/// What a file does not say about itself. Each property is the command line's option of the same name, which is how
/// messages refer to it.
/// </summary>
/// <example>
/// <code>
/// var options = new ReadOptions { Supply = "plants.csv", Demand = "stores.csv", Balance = Balance.Surplus };
/// var file = NetworkFile.Read("costs.csv", options);
/// </code>
/// </example>
public sealed record ReadOptions
{
    /// <summary>Tables of nodes, with their supplies, demands, capacities, costs or positions.</summary>
    public IReadOnlyList<InputFile> Nodes { get; init; } = [];

    /// <summary>
    /// A table of names and supplies, or a bare list in the order of a matrix. In place of a path,
    /// <c>SHEET!A1:A9</c> names a range of the main file.
    /// </summary>
    public InputFile? Supply { get; init; }

    /// <summary>
    /// A table, list or range of demands, in the same forms as <see cref="Supply"/>. Demands that are all negative or 0
    /// count by their size.
    /// </summary>
    public InputFile? Demand { get; init; }

    /// <summary>Which column has a role: its heading, its letter, or <c>none</c> for no column.</summary>
    public IReadOnlyDictionary<ColumnRole, string> Columns { get; init; } = new Dictionary<ColumnRole, string>();

    /// <summary>Where the arcs or the matrix are: <c>SHEET</c>, <c>SHEET!A6:E11</c>, or a range alone.</summary>
    public string? Sheet { get; init; }

    /// <summary>More sheets or ranges, beside <see cref="Sheet"/>. All are joined by their nodes' names.</summary>
    public IReadOnlyList<string> Sheets { get; init; } = [];

    /// <summary>Settles a file that could be a list or a matrix.</summary>
    public TableLayout? Layout { get; init; }

    /// <summary>
    /// With <see cref="Sink"/>, asks for the maximum flow from this node: the cheapest one, if the arcs have costs.
    /// </summary>
    public string? Source { get; init; }

    /// <summary>The node where the maximum flow from <see cref="Source"/> ends.</summary>
    public string? Sink { get; init; }

    /// <summary>More sources, beside <see cref="Source"/>.</summary>
    public IReadOnlyList<string> Sources { get; init; } = [];

    /// <summary>More sinks, beside <see cref="Sink"/>.</summary>
    public IReadOnlyList<string> Sinks { get; init; } = [];

    /// <summary>The capacity of each arc that states none.</summary>
    public ExactNumber? Capacity { get; init; }

    /// <summary>A cost that means no arc, such as -1 or 9999.</summary>
    public ExactNumber? Forbidden { get; init; }

    /// <summary>The price at which a row of an assignment may stay unmatched. A column then may for nothing.</summary>
    public ExactNumber? UnmatchedCost { get; init; }

    /// <summary>Whether each edge may be used either way.</summary>
    public bool Undirected { get; init; }

    /// <summary>Whether the costs are profits, whose total is to be as great as possible.</summary>
    public bool Maximize { get; init; }

    /// <summary>The share of their total by which supplies may miss balance, as single-precision data does.</summary>
    public ExactNumber Tolerance { get; init; }

    /// <summary>Whether supplies and demands are limits. Null leaves it to the file.</summary>
    public Balance? Balance { get; init; }

    /// <summary>The decimal mark, a point or a comma, for a table whose numbers do not show it.</summary>
    public char? DecimalMark { get; init; }

    internal bool HasAmountFiles => Nodes.Count > 0 || Supply is not null || Demand is not null;

    internal IEnumerable<string> AllSheets => All(Sheet, Sheets);

    internal IEnumerable<string> AllSources => All(Source, Sources);

    internal IEnumerable<string> AllSinks => All(Sink, Sinks);

    /// <summary>The same choices, with the first source and sink apart, and the sheet apart if it is alone.</summary>
    internal ReadOptions Normalized() => this with
    {
        Sheet = AllSheets.Count() == 1 ? AllSheets.First() : null,
        Sheets = AllSheets.Count() == 1 ? [] : [.. AllSheets],
        Source = AllSources.FirstOrDefault(),
        Sources = [.. AllSources.Skip(1)],
        Sink = AllSinks.FirstOrDefault(),
        Sinks = [.. AllSinks.Skip(1)],
    };

    internal ReadOptions With(ColumnRole role, string heading) =>
        this with { Columns = new Dictionary<ColumnRole, string>(Columns) { [role] = heading } };

    internal void Validate()
    {
        if (((IReadOnlyList<string>?[])[Sheets, Sources, Sinks]).Any(names => names?.Contains(null) != false))
            throw new ArgumentException("Sheets, Sources and Sinks may not be null, nor hold a null.");
        if (Capacity < 0 || Capacity?.IsInRange == false || UnmatchedCost?.IsInRange == false)
            throw new ArgumentException("Capacity and UnmatchedCost must fit in 64 bits, and Capacity be at least 0.");
        if (Nodes is null || Nodes.Contains(null) || Columns is null || Columns.Values.Any(string.IsNullOrEmpty))
            throw new ArgumentException("Nodes and Columns may not be null, nor hold a null or empty entry.");
        if (DecimalMark is not (null or '.' or ','))
            throw new ArgumentException("DecimalMark must be a point or a comma.");
        if (Tolerance < 0 || Tolerance >= 1)
            throw new ArgumentException("Tolerance must be at least 0 and below 1.");
    }

    private static IEnumerable<string> All(string? first, IEnumerable<string> others) =>
        others.Prepend(first).OfType<string>().Distinct();
}

/// <summary>How a table holds a network.</summary>
public enum TableLayout
{
    /// <summary>A row for each arc.</summary>
    List,

    /// <summary>A row for each origin, and a column for each destination.</summary>
    Matrix,
}
