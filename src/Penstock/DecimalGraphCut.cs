using System.Numerics;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Pipeline;

namespace Penstock;

/// <summary>
/// A <see cref="GraphCut"/> whose capacities are doubles or floats. Infinity is no limit. If all are short decimals,
/// the cut is exact. Otherwise they are rounded down to integers, finely enough for the answer's
/// <see cref="DecimalAnswer.ErrorBound"/> to be a hundred-millionth of its value or less.
/// </summary>
/// <remarks>The whole part of a capacity must fit in 64 bits. A call from a second thread at once throws.</remarks>
/// <example>
/// <code>
/// var graph = new DecimalGraphCut(nodeCount: 2);
/// graph.SetTerminals(0, fromSource: 0.9, toSink: 0.1);
/// graph.SetTerminals(1, fromSource: 0.2, toSink: 0.6);
/// graph.AddEdge(0, 1, capacity: 0.3, capacityBack: 0.3);
/// Console.WriteLine(graph.Solve().Value);   // 0.6
/// </code>
/// </example>
/// <param name="nodeCount">Nodes are numbered from 0, and start with terminal capacities of 0.</param>
public sealed class DecimalGraphCut(int nodeCount) : IProblem<DecimalAnswer>
{
    // A cut's value stays below this, which leaves the engines room for their sums in 64 bits.
    private const double ScaledLimit = 1L << 54;

    private readonly GraphCut graph = new(nodeCount);

    // By the arcs of the graph's network.
    private double[] capacities = new double[2 * nodeCount];

    // Null while the graph's capacities are out of date.
    private DoubleScale? scale;
    private Exclusive exclusive;

    /// <inheritdoc cref="GraphCut.NodeCount"/>
    public int NodeCount => graph.NodeCount;

    /// <inheritdoc cref="GraphCut.EdgeCount"/>
    public int EdgeCount => graph.EdgeCount;

    private ReadOnlySpan<double> Capacities => capacities.AsSpan(0, graph.Network.ArcCount);

    /// <inheritdoc cref="GraphCut.SetTerminals(int, long, long)"/>
    public void SetTerminals(int node, double fromSource, double toSink) =>
        SetPairs<double>(FlowNetwork.Existing(node, NodeCount, nameof(node)), 1, [fromSource], [toSink]);

    /// <inheritdoc cref="GraphCut.SetTerminals(ReadOnlySpan{long}, ReadOnlySpan{long})"/>
    public void SetTerminals(ReadOnlySpan<double> fromSource, ReadOnlySpan<double> toSink) =>
        SetPairs(0, NodeCount, fromSource, toSink);

    /// <inheritdoc cref="GraphCut.SetTerminals(ReadOnlySpan{long}, ReadOnlySpan{long})"/>
    public void SetTerminals(ReadOnlySpan<float> fromSource, ReadOnlySpan<float> toSink) =>
        SetPairs(0, NodeCount, fromSource, toSink);

    /// <inheritdoc cref="GraphCut.AddEdge"/>
    public int AddEdge(int from, int to, double capacity, double capacityBack) =>
        Add<double>([from], [to], [capacity], [capacityBack]);

    /// <inheritdoc cref="GraphCut.AddEdges"/>
    public int AddEdges(
        ReadOnlySpan<int> from,
        ReadOnlySpan<int> to,
        ReadOnlySpan<double> capacity,
        ReadOnlySpan<double> capacityBack) => Add(from, to, capacity, capacityBack);

    /// <inheritdoc cref="GraphCut.AddEdges"/>
    public int AddEdges(
        ReadOnlySpan<int> from, ReadOnlySpan<int> to, ReadOnlySpan<float> capacity, ReadOnlySpan<float> capacityBack) =>
        Add(from, to, capacity, capacityBack);

    /// <inheritdoc cref="GraphCut.SetEdge"/>
    public void SetEdge(int edge, double capacity, double capacityBack) => SetPairs<double>(
        NodeCount + FlowNetwork.Existing(edge, EdgeCount, nameof(edge)), 1, [capacity], [capacityBack]);

    /// <summary>Finds a minimum cut, as <see cref="GraphCut.Solve"/> does.</summary>
    /// <exception cref="ArgumentException">
    /// The options have a threshold, a warm start or an engine for min-cost flow.
    /// </exception>
    public DecimalAnswer Solve(SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        using var use = exclusive.Enter();
        return SolvePath.Run(this, SolvePath.Start(OptionRules.GraphCut, options, cancellationToken));
    }

    /// <inheritdoc cref="GraphCut.ToString"/>
    public override string ToString() => graph.ToString();

    DecimalAnswer IProblem<DecimalAnswer>.Solve(SolveMonitor monitor)
    {
        var current = scale ?? Rescale(FirstScale());
        while (true)
        {
            var answer = ((IProblem<FlowAnswer>)graph).Solve(monitor);
            if (answer is not MinimumCut cut || current.IsExact)
                return Answering(answer, monitor, bound: 0);

            // No cut is truly less than this one's value, and this one is truly no more than that and the error.
            double value = DecimalPlaces.Value((Int128)cut.Value, current.Places), error = ErrorAcross(cut, current);
            var finer = Rounded(ceiling: 2 * (value + error));
            bool isTooLow = value >= current.Ceiling / 2 && finer.Ceiling > current.Ceiling;
            if (error <= DecimalProblem.WantedError * value || (finer.Places <= current.Places && !isTooLow))
            {
                bool isPrecise = error <= DecimalProblem.MostError * value;
                return Answering(isPrecise ? cut : new Stopped(StopReason.Precision, cut.Value, null), monitor, error);
            }

            current = Rescale(finer);
        }
    }

    DecimalAnswer IProblem<DecimalAnswer>.Stop(SolveMonitor monitor) =>
        Answering(((IProblem<FlowAnswer>)graph).Stop(monitor), monitor, bound: 0);

    private static DoubleScale Rounded(double ceiling) =>
        new(DoubleScale.PlacesWithin(ceiling, ScaledLimit), ceiling, isExact: false);

    private static long Scaled(double capacity, DoubleScale scale) =>
        double.IsFinite(capacity) ? (long)scale.RoundDown(capacity) : FlowNetwork.Unlimited;

    private int Add<T>(
        ReadOnlySpan<int> from, ReadOnlySpan<int> to, ReadOnlySpan<T> capacity, ReadOnlySpan<T> capacityBack)
        where T : IBinaryFloatingPointIeee754<T>
    {
        using var use = exclusive.Enter();
        Validate(from.Length, capacity, capacityBack);
        long[] later = new long[from.Length];
        int first = graph.AddEdges(from, to, later, later);
        if (!from.IsEmpty)
            Arrays.Cover(ref capacities, graph.Network.ArcCount - 1);
        scale = from.IsEmpty ? scale : null;
        Store(NodeCount + first, capacity, capacityBack);
        return first;
    }

    private void SetPairs<T>(int firstPair, int count, ReadOnlySpan<T> capacity, ReadOnlySpan<T> capacityBack)
        where T : IBinaryFloatingPointIeee754<T>
    {
        using var use = exclusive.Enter();
        Validate(count, capacity, capacityBack);
        Store(firstPair, capacity, capacityBack);
    }

    private static void Validate<T>(int count, ReadOnlySpan<T> capacity, ReadOnlySpan<T> capacityBack)
        where T : IBinaryFloatingPointIeee754<T>
    {
        Guard.OneForEach(count, "nodes or edges", [capacity.Length, capacityBack.Length]);
        Guard.Limits(capacity, nameof(capacity));
        Guard.Limits(capacityBack, nameof(capacityBack));
    }

    private void Store<T>(int firstPair, ReadOnlySpan<T> capacity, ReadOnlySpan<T> capacityBack)
        where T : IBinaryFloatingPointIeee754<T>
    {
        graph.NoteChange();
        for (int index = 0; index < capacity.Length; index++)
        {
            Store(2 * (firstPair + index), double.CreateTruncating(capacity[index]));
            Store((2 * (firstPair + index)) + 1, double.CreateTruncating(capacityBack[index]));
        }
    }

    /// <summary>A rounding scale takes any capacity, so the next solve goes on from the last flow.</summary>
    private void Store(int arc, double capacity)
    {
        capacities[arc] = capacity;
        if (scale is { IsExact: true } exact && double.IsFinite(capacity)
            && (capacity > exact.Ceiling || !(DoubleScale.ShortPlaces(capacity, exact.Places) <= exact.Places)))
        {
            scale = null;
        }

        if (scale is not null)
            graph.Set(arc, Scaled(capacity, scale));
    }

    private DoubleScale FirstScale()
    {
        int? places = 0;
        double largest = 0, total = 0, fromSource = 0, toSink = 0;
        foreach (double capacity in Capacities)
        {
            if (!double.IsFinite(capacity))
                continue;
            largest = double.MaxNative(largest, capacity);
            total += capacity;
            if (places is { } some)
                places = DoubleScale.ShortPlaces(capacity, some) is { } own ? Math.Max(own, some) : null;
        }

        if (places is { } few && (few == 0 || few <= DoubleScale.PlacesWithin(largest, ScaledLimit)))
        {
            double roomToGrow = DecimalPlaces.TooLong / DecimalPlaces.PowerOfTen(few + 1);
            return new DoubleScale(few, Math.Max(largest, roomToGrow), isExact: true);
        }

        // Any cut bounds the least one, and these two are at hand.
        for (int node = 0; node < NodeCount; node++)
            (fromSource, toSink) = (fromSource + capacities[2 * node], toSink + capacities[(2 * node) + 1]);
        double bound = Math.Min(fromSource, toSink);
        return Rounded(ceiling: 2 * (bound > 0 ? Math.Min(bound, total) : total));
    }

    private DoubleScale Rescale(DoubleScale fresh)
    {
        graph.ForgetFlow();
        var scaled = graph.Network.Stored(Quantity.Capacity);
        for (int arc = 0; arc < scaled.Length; arc++)
            scaled[arc] = Scaled(capacities[arc], fresh);
        return scale = fresh;
    }

    private double ErrorAcross(MinimumCut cut, DoubleScale current)
    {
        bool[] isInside = new bool[NodeCount + 2];
        cut.CopySourceSideTo(isInside);
        isInside[graph.Source] = true;
        ReadOnlySpan<int> tails = graph.Network.Tails, heads = graph.Network.Heads;
        double error = 0;
        for (int arc = 0; arc < tails.Length; arc++)
        {
            if (isInside[tails[arc]] & !isInside[heads[arc]])
                error += current.ErrorOf(capacities[arc]);
        }

        return error;
    }

    private DecimalAnswer Answering(FlowAnswer answer, SolveMonitor monitor, double bound)
    {
        var units = Notation.ForCallers with { AmountPlaces = scale?.Places ?? 0 };
        var notation = DecimalProblem.WithRounding(units, DecimalProblem.Margin * bound);
        var question = new Question(new ScaledNetwork(graph.Network, notation), (graph.Source, graph.Sink));
        return DecimalAnswer.For(
            question, graph.Answering(answer, monitor, notation), answer is UnlimitedPath ? $"{answer}." : null);
    }
}
