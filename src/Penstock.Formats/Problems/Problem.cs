using System.Diagnostics;
using Penstock.Certificates;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Pipeline;
using Penstock.Ranging;

namespace Penstock.Formats.Problems;

/// <summary>What a file asks: a min-cost flow, or a max flow if it has terminals.</summary>
internal sealed record Problem(ScaledNetwork Scaled, (int Source, int Sink)? Terminals = null)
    : Question(Scaled, Terminals)
{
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

    /// <summary>How many of the nodes the file itself has. They come first.</summary>
    public int OwnNodeCount => Added?.FirstNode ?? Network.NodeCount;

    public int OwnArcCount => Added?.FirstArc ?? Network.ArcCount;

    /// <summary>The columns of the arcs that have no role, if the reading kept them.</summary>
    public OtherColumns? OtherOfArcs { get; init; }

    public OtherColumns? OtherOfNodes { get; init; }

    /// <summary>The shadow prices and cost ranges to write with the answer, if the user asked for them.</summary>
    public Sensitivity? Sensitivity { get; init; }

    /// <summary>What was recognised in the file, and then whatever was unused or doubtful.</summary>
    public IReadOnlyList<string> ReadingNotes { get; init; } = [];

    /// <summary>Whether the user chose the balance, so that an answer must state it even if it is exact.</summary>
    public bool IsBalanceChosen { get; init; }

    public IRoundedCosts? RoundedCosts { get; init; }

    /// <summary>Set if it came from an LP file, an MPS file or a saved Solver model.</summary>
    public IStatedModel? Model { get; init; }

    /// <summary>What a model has in place of <see cref="Sensitivity"/>.</summary>
    public ModelSensitivity? ModelSensitivity { get; init; }

    /// <summary>All the sources and sinks that were named.</summary>
    public (int[] Sources, int[] Sinks)? NamedTerminals { get; init; }

    /// <summary>Where demand may go unmet, or supply unsent.</summary>
    public IReadOnlyList<Price> Prices { get; init; } = [];

    /// <summary>Set if nodes and arcs follow the file's own, for its prices or its several terminals.</summary>
    public Additions? Added { get; init; }

    /// <summary>Set if another balance needs another network, as it does with prices.</summary>
    public Func<Balance, Problem>? Restate { get; init; }

    /// <summary>After <see cref="WithAllDigits"/>: the network that this one was made from.</summary>
    public FlowNetwork? Coarse { get; private init; }

    private (int Nodes, int Arcs) SizeAsRead { get; init; } = (Scaled.Network.NodeCount, Scaled.Network.ArcCount);

    /// <summary>Changes the balance, and returns the problem that this poses.</summary>
    public Problem Under(Balance balance)
    {
        bool isSame = balance == Network.Balance;
        Scaled.ChangeBalance(balance);
        return isSame ? this : Restate?.Invoke(balance) ?? this;
    }

    /// <summary>The same for every copy of this problem in other units.</summary>
    public object Identity { get; } = new();

    /// <summary>
    /// With curves or whole flows the answer may be in other units. See <see cref="SolvePrecisely"/>.
    /// </summary>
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
        var solved = answer.Restated as Problem ?? this;
        if (answer is not OptimalFlow best || options.Threshold is not null
            || RoundedCosts?.AreTooCoarseFor(solved.Notation.Total(best.Cost)) != true)
        {
            return (solved, answer);
        }

        var finer = WithAllDigits();
        var timeLeft = options.TimeLimit - Stopwatch.GetElapsedTime(started);
        var rest = options with { Start = null, TimeLimit = timeLeft < TimeSpan.Zero ? TimeSpan.Zero : timeLeft };
        answer = finer.Solve(rest, cancellation);
        answer.Statistics.Elapsed = Stopwatch.GetElapsedTime(started);
        return (answer.Restated as Problem ?? finer, answer);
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
        HasCurves && answer is OptimalFlow best ? CurvedReducedCosts.Of(this, best, arc)
        : ReducedCosts.Of(Network, answer, arc) is { } scaled ? Notation.Cost(scaled)
        : null;

    /// <summary>The problem with the nodes and arcs that a caller added to its network after reading.</summary>
    public Problem WithAdditions() =>
        SizeAsRead == (Scaled.Settle().Network.NodeCount, Network.ArcCount) ? this : Grown(Scaled, []);

    /// <summary>
    /// The problem on a network that has further nodes and arcs. They fit no matrix, and each new node is given a name
    /// that no other has: the one proposed, or else its number.
    /// </summary>
    public Problem Grown(ScaledNetwork grown, IReadOnlyList<string> proposed)
    {
        var network = grown.Network;
        if (grown.Notation.Names is { } names && names.Count < network.NodeCount)
            grown.Notation = grown.Notation with { Names = Extended(new(names), network.NodeCount, proposed) };
        var unplaced = new (double, double)?[network.NodeCount - SizeAsRead.Nodes];
        return this with
        {
            Scaled = grown,
            SizeAsRead = (network.NodeCount, network.ArcCount),
            Matrix = null,
            Model = null,
            RoundedCosts = null,
            IsAssignment = IsAssignment && unplaced.Length == 0,
            HasCosts = HasCosts || (Terminals is not null && network.Costs[SizeAsRead.Arcs..].ContainsAnyExcept(0)),
            Positions = Positions is null ? null : [.. Positions, .. unplaced],
        };
    }

    private NodeNames Extended(NodeNames names, int count, IReadOnlyList<string> proposed)
    {
        while (names.Count < count)
        {
            string name = proposed.ElementAtOrDefault(names.Count - SizeAsRead.Nodes)
                ?? $"{Notation.Number(names.Count)}";
            while (names.Find(name) >= 0)
                name += " (added)";
            names.Add(name);
        }

        return names;
    }
}
