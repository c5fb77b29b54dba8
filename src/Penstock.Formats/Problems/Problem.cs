using System.Diagnostics;
using Penstock.Certificates;
using Penstock.Collections;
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

    public IRoundedCosts? RoundedCosts { get; init; }

    /// <summary>After <see cref="WithAllDigits"/>: the network that this one was made from.</summary>
    public FlowNetwork? Coarse { get; private init; }

    public FlowAnswer Solve(SolveOptions options, CancellationToken cancellation) =>
        FlowProblem.Solve(this, options, cancellation);

    /// <summary>
    /// Solves, and if costs were rounded too much for the objective, solves again with all their digits. Returns the
    /// answer with the problem in whose units it is.
    /// </summary>
    public (Problem Problem, FlowAnswer Answer) SolvePrecisely(SolveOptions options, CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();
        var answer = Solve(options, cancellation);
        if (answer is not OptimalFlow best || options.Threshold is not null
            || RoundedCosts?.AreTooCoarseFor(Notation.Total(best.Cost)) != true)
        {
            return (this, answer);
        }

        var finer = WithAllDigits();
        var timeLeft = options.TimeLimit - Stopwatch.GetElapsedTime(started);
        var rest = options with { Start = null, TimeLimit = timeLeft < TimeSpan.Zero ? TimeSpan.Zero : timeLeft };
        answer = finer.Solve(rest, cancellation);
        answer.Statistics.Elapsed = Stopwatch.GetElapsedTime(started);
        return (finer, answer);
    }

    /// <summary>The problem without the rounding that made a large matrix quick to read.</summary>
    public Problem WithAllDigits() => RoundedCosts is { } costs
        ? this with { Scaled = costs.WithAllDigits(Scaled), RoundedCosts = null, Coarse = Network }
        : this;

    public Verdict Check(FlowAnswer answer) => Claims.Check(this, answer);

    /// <summary>The arcs that have flow, with their costs in the file's units.</summary>
    public IEnumerable<(int From, int To, ExactNumber Cost)> PairsOf(FeasibleFlow flow)
    {
        var flows = flow.Flows as IntegerVector ?? IntegerVector.From(flow.Flows, Network.ArcCount);
        for (int arc = flows.NextNonZero(0); arc < flows.Count; arc = flows.NextNonZero(arc + 1))
            yield return (Network.Tail(arc), Network.Head(arc), Notation.Cost(Network.ExactCost(arc)));
    }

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
            RoundedCosts = null,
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
