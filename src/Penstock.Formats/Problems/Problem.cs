using Penstock.Certificates;
using Penstock.Model;
using Penstock.Pipeline;

namespace Penstock.Formats.Problems;

/// <summary>What a file asks: a min-cost flow, or a max flow if it has terminals.</summary>
internal sealed record Problem(ScaledNetwork Scaled, (int Source, int Sink)? Terminals = null)
    : Question(Scaled, Terminals)
{
    private readonly (int Nodes, int Arcs) sizeAsRead = (Scaled.Network.NodeCount, Scaled.Network.ArcCount);

    /// <summary>For whole numbers and no names. Files count nodes and arcs from 1, and so do its messages.</summary>
    public Problem(FlowNetwork network, (int Source, int Sink)? terminals = null)
        : this(new ScaledNetwork(network, Notation.Plain), terminals)
    {
    }

    /// <summary>Set if it came from a matrix.</summary>
    public MatrixShape? Matrix { get; init; }

    /// <summary>Where each node is, if the file says so for any. Y grows upwards, as latitude does.</summary>
    public IReadOnlyList<(double X, double Y)?>? Positions { get; init; }

    /// <summary>Whether the positions are degrees of longitude and latitude.</summary>
    public bool IsOnGlobe { get; init; }

    /// <summary>What was recognised in the file, and then whatever was unused or doubtful.</summary>
    public IReadOnlyList<string> ReadingNotes { get; init; } = [];

    /// <summary>Whether the user chose the balance, so that an answer must state it even if it is exact.</summary>
    public bool IsBalanceChosen { get; init; }

    public FlowAnswer Solve(SolveOptions options, CancellationToken cancellation) =>
        FlowProblem.Solve(this, options, cancellation);

    public Verdict Check(FlowAnswer answer) => Claims.Check(this, answer);

    /// <summary>In the file's units. Null if the answer has no potentials.</summary>
    public ExactNumber? ReducedCost(FlowAnswer answer, int arc) =>
        ReducedCosts.Of(Network, answer, arc) is { } scaled ? Notation.Cost(scaled) : null;

    /// <summary>
    /// The problem with the nodes and arcs that were added to its network after reading. They fit no matrix, and each
    /// new node is given a name that no other has.
    /// </summary>
    public Problem WithAdditions()
    {
        Scaled.Settle();
        if (sizeAsRead == (Network.NodeCount, Network.ArcCount))
            return this;
        if (Notation.Names is { } names && names.Count < Network.NodeCount)
            Scaled.Notation = Notation with { Names = Extended(names) };
        var unplaced = new (double, double)?[Network.NodeCount - sizeAsRead.Nodes];
        return this with
        {
            Matrix = null,
            IsAssignment = IsAssignment && unplaced.Length == 0,
            HasCosts = HasCosts || Network.Costs[sizeAsRead.Arcs..].ContainsAnyExcept(0),
            Positions = Positions is null ? null : [.. Positions, .. unplaced],
        };
    }

    private NodeNames Extended(IReadOnlyList<string> names)
    {
        var extended = new NodeNames(names);
        while (extended.Count < Network.NodeCount)
        {
            string name = $"{Notation.Number(extended.Count)}";
            while (extended.Find(name) >= 0)
                name += " (added)";
            extended.Add(name);
        }

        return extended;
    }
}
