using System.ComponentModel;
using Penstock.Live;
using Penstock.Model;

namespace Penstock;

/// <summary>
/// A <see cref="LiveNetwork"/> whose numbers may be <see cref="decimal"/>, <see cref="double"/> or whole, and are read
/// back in the caller's own units. An exact balance must hold to the last digit.
/// </summary>
/// <remarks>
/// Numbers are exact while 128 bits hold them all. After that they are rounded, and <see cref="ErrorBound"/> says what
/// that can cost. A change of decimal places takes a pass over the network. One thread may use it at a time.
/// </remarks>
/// <example>
/// <code>
/// var network = new DecimalNetwork();
/// int pipe = network.AddArc(network.AddNode(2.5), network.AddNode(-2.5), cost: 1.2);
/// var live = new LiveDecimalNetwork(network);
/// live.Apply(Change.SetCost(pipe, 1.15));
/// Console.WriteLine(live.Cost);   // 2.875
/// </code>
/// </example>
public sealed class LiveDecimalNetwork
{
    /// <summary>Copies a network and solves it. Its balance holds for every step.</summary>
    /// <param name="network">The network to start from. It may be empty.</param>
    /// <param name="options">The engine for fresh solves, and a time limit for each step.</param>
    /// <param name="cancellationToken">If it is triggered, the status is <see cref="AnswerStatus.Stopped"/>.</param>
    /// <exception cref="ArgumentException">
    /// The options have a threshold, a warm start or an engine for max flow.
    /// </exception>
    public LiveDecimalNetwork(
        DecimalNetwork network, SolveOptions? options = null, CancellationToken cancellationToken = default)
        : this(network, costPlaces: null, options, cancellationToken)
    {
    }

    private LiveDecimalNetwork(DecimalNetwork network, int? costPlaces, SolveOptions? options, CancellationToken token)
    {
        ArgumentNullException.ThrowIfNull(network);
        var integers = network.ToScaled();

        // Later steps could not keep up a mended balance, so the first has none either.
        integers.ReplaceMend(null);
        Scaled = new LiveNetwork(integers, new LiveRules(TakesDecimals: true, costPlaces), options, token);
    }

    /// <inheritdoc cref="LiveNetwork.AnswerStatus"/>
    public AnswerStatus AnswerStatus => Scaled.AnswerStatus;

    /// <inheritdoc cref="LiveNetwork.Status"/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public LiveStatus Status => Scaled.Status;

    /// <inheritdoc cref="LiveNetwork.Statistics"/>
    public SolveStatistics Statistics => Scaled.Statistics;

    /// <inheritdoc cref="LiveNetwork.Balance"/>
    public Balance Balance => Scaled.Balance;

    /// <inheritdoc cref="LiveNetwork.NodeCount"/>
    public int NodeCount => Scaled.NodeCount;

    /// <inheritdoc cref="LiveNetwork.NextArc"/>
    public int NextArc => Scaled.NextArc;

    /// <inheritdoc cref="LiveNetwork.Cost"/>
    public ExactNumber Cost => Notation.Total(Scaled.Cost);

    /// <summary>0, unless numbers were rounded. Then the true optimum is within this of the cost.</summary>
    public ExactNumber ErrorBound => Scaled.ErrorBound;

    private LiveNetwork Scaled { get; }

    private Notation Notation => Scaled.Problem.Notation;

    /// <summary>Like the constructor, but rounds each cost, now and later, to a number of decimal places.</summary>
    /// <exception cref="ArgumentException">The places are negative, or the options do not suit it.</exception>
    public static LiveDecimalNetwork Rounded(
        DecimalNetwork network,
        int costPlaces,
        SolveOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(costPlaces);
        return new LiveDecimalNetwork(network, costPlaces, options, cancellationToken);
    }

    /// <summary>
    /// Makes changes, in order, and finds the new answer. With none, it resumes a repair that was stopped.
    /// </summary>
    /// <returns>The new <see cref="Status"/>.</returns>
    /// <exception cref="ArgumentException">A change has no such node or arc, or bad numbers. None is made.</exception>
    public LiveStatus Apply(params ReadOnlySpan<Change> changes) => Scaled.Apply(changes);

    /// <summary>
    /// Makes changes, in order, and finds the new answer unless it is cancelled first. The changes are made either way.
    /// </summary>
    /// <returns>The new <see cref="Status"/>. If it is <see cref="LiveStatus.Stopped"/>, any call resumes.</returns>
    /// <exception cref="ArgumentException">A change has no such node or arc, or bad numbers. None is made.</exception>
    public LiveStatus Apply(ReadOnlySpan<Change> changes, CancellationToken cancellationToken) =>
        Scaled.Apply(changes, cancellationToken);

    /// <inheritdoc cref="LiveNetwork.HasNode"/>
    public bool HasNode(int node) => Scaled.HasNode(node);

    /// <inheritdoc cref="LiveNetwork.HasArc"/>
    public bool HasArc(int arc) => Scaled.HasArc(arc);

    /// <inheritdoc cref="LiveNetwork.GetNodes"/>
    public IReadOnlyList<int> GetNodes() => Scaled.GetNodes();

    /// <inheritdoc cref="LiveNetwork.GetArcs"/>
    public IReadOnlyList<int> GetArcs() => Scaled.GetArcs();

    /// <inheritdoc cref="LiveNetwork.Supply"/>
    public ExactNumber Supply(int node) => Scaled.Problem.Numbers.SupplyOf(Scaled.Problem.PlaceOfNode(node));

    /// <inheritdoc cref="LiveNetwork.Tail"/>
    public int Tail(int arc) => Scaled.Tail(arc);

    /// <inheritdoc cref="LiveNetwork.Head"/>
    public int Head(int arc) => Scaled.Head(arc);

    /// <inheritdoc cref="LiveNetwork.UnitCost"/>
    public ExactNumber UnitCost(int arc) => NumbersOf(arc).Cost;

    /// <summary>The most that an arc may carry, or null if it has no limit.</summary>
    public ExactNumber? Capacity(int arc) => NumbersOf(arc).Capacity;

    /// <inheritdoc cref="LiveNetwork.Lower"/>
    public ExactNumber Lower(int arc) => NumbersOf(arc).Lower;

    /// <summary>The flow on an arc in the optimum.</summary>
    /// <exception cref="InvalidOperationException">The status is not optimal.</exception>
    public ExactNumber Flow(int arc) => Notation.Amount(Scaled.WideFlow(arc));

    /// <inheritdoc cref="LiveNetwork.GetChangedArcs"/>
    public IReadOnlyList<int> GetChangedArcs() => Scaled.GetChangedArcs();

    /// <inheritdoc cref="LiveNetwork.GetCostRange"/>
    public (ExactNumber? Least, ExactNumber? Most) GetCostRange(int arc) => Scaled.GetDecimalCostRange(arc);

    /// <summary>How much the least cost would fall, per unit, if an arc had a little more capacity.</summary>
    /// <exception cref="InvalidOperationException">The status is not optimal.</exception>
    public ExactNumber GetCapacityValue(int arc) => Notation.Cost(Scaled.GetCapacityValue(arc));

    /// <summary>
    /// The answer with its certificate, in any status. Making it takes a pass over every node and arc ever added.
    /// </summary>
    public DecimalAnswer GetAnswer()
    {
        var network = Scaled.ToScaled();
        return DecimalAnswer.For(new Question(network), Scaled.GetAnswer(network, threshold: null));
    }

    /// <inheritdoc cref="LiveNetwork.ToString"/>
    public override string ToString() => Status == LiveStatus.Optimal ? $"Optimal: cost {Cost}" : $"{Status}";

    private ArcNumbers NumbersOf(int arc) => Scaled.Problem.Numbers.OfArc(Scaled.Problem.PlaceOfArc(arc));
}
