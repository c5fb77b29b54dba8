using System.ComponentModel;
using System.Numerics;
using Penstock.Collections;
using Penstock.Live;
using Penstock.Model;
using Penstock.Pipeline;

namespace Penstock;

/// <summary>
/// A network that keeps its optimum while it changes. Each change is repaired from the last flow and potentials, with
/// work in proportion to the region affected. If a fresh solve would be faster, it does that instead.
/// </summary>
/// <remarks>
/// Its nodes are numbered and its numbers are whole; for keys and decimals, use <see cref="LiveNetwork{TNode}"/>. The
/// number of a removed node or arc is never used again, but its memory is. One thread may use it at a time.
/// </remarks>
/// <example>
/// <code>
/// var cluster = new FlowNetwork { Balance = Balance.Shortage };   // a machine's slots may stay empty
/// int machine = cluster.AddNode(supply: -4);
/// var live = new LiveNetwork(cluster);
///
/// int task = live.NodeCount;
/// live.Apply(Change.AddNode(supply: 1), Change.AddArc(task, machine, cost: 7));
/// Console.WriteLine(live.Cost);   // 7
/// live.Apply(Change.RemoveNode(task));
/// </code>
/// </example>
public sealed class LiveNetwork : IProblem<LiveStatus>
{
    private readonly SolveOptions options;
    private Exclusive exclusive;

    /// <summary>Copies a network and solves it. Its <see cref="FlowNetwork.Balance"/> holds for every step.</summary>
    /// <param name="network">The network to start from. It may be empty.</param>
    /// <param name="options">
    /// The engine for fresh solves, a warm start, and a time limit for each step. A threshold applies to
    /// <see cref="GetAnswer()"/>.
    /// </param>
    /// <param name="cancellationToken">If it is triggered, the status is <see cref="AnswerStatus.Stopped"/>.</param>
    /// <exception cref="ArgumentException">
    /// The options are for max flow, or the balance is max flow and the largest cost times the square of the node
    /// count is beyond about 2^90.
    /// </exception>
    public LiveNetwork(FlowNetwork network, SolveOptions? options = null, CancellationToken cancellationToken = default)
        : this(ScaledNetwork.Of(network), new LiveRules(TakesDecimals: false), options, cancellationToken)
    {
    }

    internal LiveNetwork(ScaledNetwork network, LiveRules rules, SolveOptions? options, CancellationToken cancellation)
        : this(network, rules, options, cancellation, out var monitor) => SolvePath.Run(this, monitor);

    /// <summary>Leaves it unsolved.</summary>
    private LiveNetwork(
        ScaledNetwork network, LiveRules rules, SolveOptions? given, CancellationToken token, out SolveMonitor monitor)
    {
        network.Network.RefuseFeatures("A live network", nameof(network));
        monitor = SolvePath.Start(rules.TakesDecimals ? OptionRules.LiveDecimals : OptionRules.Live, given, token);
        options = monitor.Options with { Start = null };
        Problem = new LiveProblem(
            network, monitor.Options, EngineFamilies.FreshSolveFor(options with { Threshold = null }), rules);
        Statistics = monitor.Statistics;
    }

    /// <summary>What the last step found.</summary>
    public AnswerStatus AnswerStatus => Status switch
    {
        LiveStatus.Optimal => AnswerStatus.Optimal,
        LiveStatus.Infeasible or LiveStatus.Unbalanced => AnswerStatus.Infeasible,
        LiveStatus.Unbounded => AnswerStatus.Unbounded,
        _ => AnswerStatus.Stopped,
    };

    /// <summary>The older form of <see cref="AnswerStatus"/>, which tells unbalanced from infeasible.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public LiveStatus Status => Problem.Solver.Status;

    /// <summary>The work of the last step.</summary>
    public SolveStatistics Statistics { get; private set; }

    /// <summary>Which supplies and demands must be met in full, as the network that it started from had it.</summary>
    public Balance Balance => Problem.Balance.Mode;

    /// <summary>The number that the next new node will get: how many were ever added, removed ones included.</summary>
    public int NodeCount => Problem.Nodes.Next;

    /// <summary>The number that the next new arc will get.</summary>
    public int NextArc => Problem.Arcs.Next;

    /// <summary>The least cost.</summary>
    /// <exception cref="InvalidOperationException">The status is not optimal.</exception>
    public BigInteger Cost => Optimum.Cost + ((BigInteger)Problem.Balance.Reward * Problem.Balance.Sent);

    internal LiveProblem Problem { get; }

    internal ExactNumber ErrorBound
    {
        get
        {
            using var use = exclusive.Enter();
            return Problem.ErrorBound;
        }
    }

    private FlowNetwork Stored => Problem.Network;

    private LiveSolver Optimum =>
        Status == LiveStatus.Optimal
            ? Problem.Solver
            : throw new InvalidOperationException($"There is no optimum: the status is {Status}.");

    /// <summary>
    /// Makes changes, in order, and finds the new answer. With none, it resumes a repair that was stopped.
    /// </summary>
    /// <returns>The new <see cref="Status"/>.</returns>
    /// <exception cref="ArgumentException">
    /// A change names no node or arc, has bad bounds, or has a fraction. None is then made.
    /// </exception>
    public LiveStatus Apply(params ReadOnlySpan<Change> changes) => Apply(changes, CancellationToken.None);

    /// <summary>
    /// Makes changes, in order, and finds the new answer unless it is cancelled first. The changes are made either way,
    /// and also if <see cref="SolveOptions.Progress"/> throws.
    /// </summary>
    /// <returns>The new <see cref="Status"/>. If it is <see cref="LiveStatus.Stopped"/>, any call resumes.</returns>
    /// <exception cref="ArgumentException">
    /// A change names no node or arc, has bad bounds, or has a fraction. None is then made.
    /// </exception>
    /// <exception cref="InvalidOperationException">Another thread, or its own progress report, called it.</exception>
    public LiveStatus Apply(ReadOnlySpan<Change> changes, CancellationToken cancellationToken)
    {
        using var use = exclusive.Enter();
        var monitor = SolvePath.Start(OptionRules.Live, options, cancellationToken);
        Problem.Make(changes);
        Statistics = monitor.Statistics;
        return SolvePath.Run(this, monitor);
    }

    /// <summary>Whether a node with this number exists now.</summary>
    public bool HasNode(int node) => Problem.Nodes.PlaceOf(node) != Numbering.None;

    /// <summary>Whether an arc with this number exists now.</summary>
    public bool HasArc(int arc) => Problem.Arcs.PlaceOf(arc) != Numbering.None;

    /// <summary>The numbers of the nodes that exist now, in rising order.</summary>
    public IReadOnlyList<int> GetNodes() => Problem.Nodes.Numbers();

    /// <summary>The numbers of the arcs that exist now, in rising order.</summary>
    public IReadOnlyList<int> GetArcs() => Problem.Arcs.Numbers();

    /// <summary>The supply that a node was given. A demand is negative.</summary>
    public long Supply(int node) => checked((long)Problem.Balance.SupplyOf(Problem.PlaceOfNode(node)));

    /// <summary>The node that an arc leaves.</summary>
    public int Tail(int arc) => Problem.Nodes.NumberAt(Stored.Tail(Problem.PlaceOfArc(arc)));

    /// <summary>The node that an arc enters.</summary>
    public int Head(int arc) => Problem.Nodes.NumberAt(Stored.Head(Problem.PlaceOfArc(arc)));

    /// <summary>The cost of one unit of flow on an arc.</summary>
    public long UnitCost(int arc) => Stored.Cost(Problem.PlaceOfArc(arc));

    /// <summary>The most that an arc may carry, or <see cref="FlowNetwork.Unlimited"/>.</summary>
    public long Capacity(int arc) => Stored.Capacity(Problem.PlaceOfArc(arc));

    /// <summary>The least that an arc must carry.</summary>
    public long Lower(int arc) => Stored.Lower(Problem.PlaceOfArc(arc));

    /// <summary>The flow on an arc in the optimum.</summary>
    /// <exception cref="InvalidOperationException">The status is not optimal.</exception>
    /// <exception cref="OverflowException">It exceeds 64 bits: read it from <see cref="GetAnswer()"/>.</exception>
    public long Flow(int arc) => checked((long)WideFlow(arc));

    /// <summary>
    /// The arcs whose flow the last step changed, measured from the optimum before it. Removed arcs are left out.
    /// </summary>
    /// <exception cref="InvalidOperationException">The status is not optimal.</exception>
    public IReadOnlyList<int> GetChangedArcs() => Problem.Arcs.NumbersAt(Optimum.ChangedArcs);

    /// <summary>
    /// The costs of an arc, ends included, for which the present flow stays optimal. Null is no limit.
    /// </summary>
    /// <exception cref="InvalidOperationException">The status is not optimal.</exception>
    public (Int128? Least, Int128? Most) GetCostRange(int arc)
    {
        using var use = exclusive.Enter();
        int place = Problem.PlaceOfArc(arc);
        var flow = WideFlow(arc);
        var forward = Dart.Forward(place);
        return (
            flow == Stored.ExactCapacity(place) ? null : -Detour(forward.Reversed),
            flow == Stored.ExactLower(place) ? null : Detour(forward));

        Int128? Detour(Dart around) =>
            Optimum.State.Detour(around) is { } cost && !Problem.Balance.ChangesAmountSent(cost) ? cost : null;
    }

    /// <summary>
    /// How much the least cost would fall if an arc had one more unit of capacity. With <see cref="Balance.MaxFlow"/>
    /// this can be negative, since that unit may let more be sent.
    /// </summary>
    /// <exception cref="InvalidOperationException">The status is not optimal.</exception>
    public Int128 GetCapacityValue(int arc)
    {
        using var use = exclusive.Enter();
        int place = Problem.PlaceOfArc(arc);
        if (WideFlow(arc) != Stored.ExactCapacity(place)
            || Optimum.State.Detour(Dart.Forward(place).Reversed) is not { } back)
        {
            return 0;
        }

        var gain = Int128.Max(0, -(Stored.ExactCost(place) + back));
        return Problem.Balance.ChangesAmountSent(gain) ? gain - Problem.Balance.Reward : gain;
    }

    /// <summary>
    /// A copy of the network as it is, with the same numbers. So it holds every node and arc that was ever added: a
    /// removed node with no supply, and a removed arc as a loop with no capacity.
    /// </summary>
    public FlowNetwork ToNetwork() => ToScaled().Lend();

    /// <summary>
    /// The answer for <see cref="ToNetwork"/>, with its certificate, in any status. Making it takes a pass over that
    /// network. With a threshold, a balance that is not exact and no optimum, it takes a solve.
    /// </summary>
    public FlowAnswer GetAnswer() => GetAnswer(ToScaled(), options.Threshold);

    /// <summary>The status, and the cost if there is an optimum.</summary>
    public override string ToString() => Status == LiveStatus.Optimal ? $"Optimal: cost {Cost}" : $"{Status}";

    /// <summary>An empty network that is not solved yet, so that its first solve is a fresh one.</summary>
    internal static LiveNetwork ForKeys(Balance balance, int? costPlaces, SolveOptions? options) => new(
        new ScaledNetwork(new FlowNetwork { Balance = balance }, Notation.ForCallers),
        new LiveRules(TakesDecimals: true, costPlaces, ReusesNumbers: true),
        options,
        CancellationToken.None,
        out _);

    internal (ExactNumber? Least, ExactNumber? Most) GetDecimalCostRange(int arc)
    {
        var ((least, most), notation) = (GetCostRange(arc), Problem.Notation);
        return (least is { } low ? notation.Cost(low) : null, most is { } high ? notation.Cost(high) : null);
    }

    internal ScaledNetwork ToScaled()
    {
        using var use = exclusive.Enter();
        return new LiveCertificate(Problem).ToNetwork();
    }

    internal FlowAnswer GetAnswer(ScaledNetwork copy, BigInteger? threshold)
    {
        using var use = exclusive.Enter();
        var answer = new LiveCertificate(Problem).ToAnswer(copy.Network, threshold)
            ?? MinCostFlow.Solve(copy.Network, new SolveOptions { Threshold = threshold });
        return FlowProblem.Answering(new Question(copy), answer, Statistics);
    }

    LiveStatus IProblem<LiveStatus>.Solve(SolveMonitor monitor)
    {
        Problem.Solver.Solve(monitor);
        return Status;
    }

    LiveStatus IProblem<LiveStatus>.Stop(SolveMonitor monitor)
    {
        Problem.Solver.Stop(monitor.StopReason);
        return Status;
    }

    internal Int128 WideFlow(int arc) => Optimum.State.FlowOf(Problem.PlaceOfArc(arc));
}
