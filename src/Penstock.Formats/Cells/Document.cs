namespace Penstock.Formats.Cells;

/// <summary>What a file's own format says that a part of it holds.</summary>
internal enum PartKind
{
    /// <summary>Only its layout can tell, as with a sheet.</summary>
    Unknown,
    Nodes,
    Arcs,
}

/// <summary>One table of a file: a sheet, a member of a JSON object, or the nodes or edges of a graph.</summary>
/// <param name="Title">The sheet's name or the member's key. Empty if the file is one table.</param>
/// <param name="Cells">Its cells.</param>
/// <param name="Kind">What the format says that they are.</param>
internal sealed record Part(string Title, Grid Cells, PartKind Kind = PartKind.Unknown)
{
    public bool IsHidden { get; init; }

    /// <summary>How many axes an array has. With two, all of it is one matrix, with no labels or totals.</summary>
    public int? Axes { get; init; }

    /// <summary>
    /// Whether the format itself fixes the first column of nodes as their key, and the first two of arcs as their ends,
    /// whatever the other columns are called.
    /// </summary>
    public bool HasFixedKeys { get; init; }

    /// <summary>What the user should know if this part is used, such as its merged cells and hidden rows.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}

/// <summary>A file as cells, with what it says about itself. No column has a role yet.</summary>
/// <param name="Format">Its name for people, such as "GraphML".</param>
/// <param name="PartNoun">What a part is called, such as "sheet" or "key".</param>
internal sealed record Document(string Format, string PartNoun)
{
    public List<Part> Parts { get; } = [];

    /// <summary>
    /// Whatever the file holds that is in no part and no setting, or is doubtful. Each names the file.
    /// </summary>
    public List<string> Notes { get; } = [];

    public bool IsUndirected { get; set; }

    public bool Maximizes { get; set; }

    public string? Source { get; set; }

    public string? Sink { get; set; }

    /// <summary>What the file wants sent from its source to its sink, and the key that says so.</summary>
    public (string Key, string Text)? Amount { get; set; }

    /// <summary>As the file spells it.</summary>
    public string? Balance { get; set; }

    /// <summary>Whether an edge that lacks the cost key is free, as in NetworkX, and not a mistake.</summary>
    public bool MissingCostIsZero { get; set; }

    /// <summary>Whether a source and a sink ask for plain max flow, though some column looks like a cost.</summary>
    public bool HasNoCosts { get; set; }

    /// <summary>
    /// Nodes whose names are numbers below this may start and end routes, but nothing passes through.
    /// </summary>
    public long FirstThroughNode { get; set; }
}
