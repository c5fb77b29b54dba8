using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Collections;

namespace Penstock.Paper.MinRatio;

/// <summary>
/// A cycle solver's explicit books: its edges, their flows, the cost, and the drift since each was reported.
/// </summary>
internal sealed class FlowLedger<T> : IEdgeFlows<T>
    where T : struct, IBinaryInteger<T>
{
    public const int None = -1;

    private readonly SolverStart<T> start;
    private readonly FixedPoint<T> grid;
    private readonly double accuracy;
    private readonly CycleSlacks slacks = new();
    private readonly Stack<int> vacant = [];
    private readonly ChangeSet drifted = new();
    private EdgeFlow[] report = [];
    private Entry[] entries;
    private (int Tail, int Head)[] ends;
    private T[] capacities;
    private int parked = None;

    public FlowLedger(SolverStart<T> start, double accuracy)
    {
        this.start = start;
        this.accuracy = accuracy;
        grid = start.Grid;
        entries = new Entry[start.Edges.Length];
        ends = new (int, int)[start.Edges.Length];
        capacities = new T[start.Edges.Length];
        Cost = start.Cost;
        VertexCount = start.VertexCount;
        foreach (ref readonly var edge in start.Edges.AsSpan())
            Insert(edge);
    }

    public int VertexCount { get; private set; }

    /// <summary>Every edge number is below this.</summary>
    public int EdgeLimit { get; private set; }

    public int EdgeCount => EdgeLimit - vacant.Count;

    public double Cost { get; set; }

    /// <summary>Null lets a step park any edge.</summary>
    public Predicate<int>? MayPark { get; set; }

    /// <summary>The edges that the next <see cref="TakeDrifted"/> will list.</summary>
    public ChangeSet Drifted => drifted;

    public bool Has(int edge) => entries[edge].Values.Length < double.PositiveInfinity;

    public (int Tail, int Head) EndsOf(int edge) => ends[edge];

    /// <summary>A deleted edge is infinitely long.</summary>
    public EdgeValues ValuesOf(int edge) => entries[edge].Values;

    public PathSums SumsOf(int edge)
    {
        ref var entry = ref entries[edge];
        var (length, gradient, cost) = entry.Values;
        return new PathSums(length, gradient, cost, InverseSums.Of(entry.Slack[0]), InverseSums.Of(entry.Slack[1]));
    }

    public T FlowOf(int edge) => entries[edge].Flow;

    public void Update(int edge, double length, double gradient)
    {
        ref var values = ref entries[edge].Values;
        values = new EdgeValues(length, gradient, values.Cost);
    }

    public int Insert(in CycleEdge<T> edge)
    {
        int number = vacant.TryPop(out int free) ? free : EdgeLimit++;
        Arrays.Cover(ref entries, number);
        Arrays.Cover(ref ends, number);
        Arrays.Cover(ref capacities, number);
        VertexCount = Math.Max(VertexCount, Math.Max(edge.Tail, edge.Head) + 1);
        ends[number] = (edge.Tail, edge.Head);
        capacities[number] = edge.Capacity;
        entries[number] = new Entry { Values = edge.Values, Flow = edge.Flow };
        ResetDrift(number);
        return number;
    }

    public T Delete(int edge)
    {
        Update(edge, double.PositiveInfinity, 0);
        vacant.Push(edge);
        return entries[edge].Flow;
    }

    /// <summary>
    /// Sends what the step rule allows round a simple cycle, in its better direction. False if the ratio is not good
    /// enough, or the rule allows nothing. The darts may come in any order.
    /// </summary>
    public bool TryStep(ReadOnlySpan<Dart> cycle)
    {
        if (!TryPlan(cycle, default, out var plan))
            return false;
        Take(cycle, plan);
        return true;
    }

    /// <summary>Works out a step round a cycle of which some edges are known only by their sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryPlan(ReadOnlySpan<Dart> walked, in ContractedPart rest, out Plan plan)
    {
        plan = default;
        var sums = Gather(walked, rest.Values);
        if (!(Math.Abs(sums.Gradient) >= start.Quality * sums.Length))
            return false;

        bool isReversed = sums.Gradient > 0;
        slacks.Rest = rest.Barrier;
        if (isReversed)
            slacks.Reverse();
        double cycleCost = isReversed ? -sums.Cost : sums.Cost;
        var step = start.StepRule.StepFor(walked, slacks, cycleCost, Cost);
        var grains = grid.FromDouble(step.Amount);
        if (T.IsZero(grains))
            return false;

        int toPark = None;
        if (step.Parked >= 0 && MayPark?.Invoke(walked[step.Parked].Edge) != false)
        {
            toPark = walked[step.Parked].Edge;
            bool rises = walked[step.Parked].IsBackward == isReversed;
            grains = rises ? capacities[toPark] - entries[toPark].Flow : entries[toPark].Flow;
        }

        double amount = grid.ToDouble(grains);
        plan = new Plan(isReversed ? -grains : grains, isReversed ? -amount : amount, amount * cycleCost, toPark);
        return true;
    }

    /// <summary>Books a step's whole cost, and its flow on the edges that were walked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take(ReadOnlySpan<Dart> walked, in Plan plan)
    {
        parked = plan.Parked;
        if (parked != None)
            drifted.Add(parked);
        Cost += plan.Cost;
        Move(walked, plan.Grains, plan.Amount);
    }

    /// <summary>The sums of a path's values and of its present slacks, and the length of its longest edge.</summary>
    public EdgeValues Survey(ReadOnlySpan<Dart> path, out double longest, out Poles ahead, out Poles behind)
    {
        var sums = Gather(path, default);
        ahead = Poles.Of(slacks.Ahead, shift: 0);
        behind = Poles.Of(slacks.Behind, shift: 0);
        longest = 0;
        foreach (var dart in path)
            longest = double.MaxNative(longest, entries[dart.Edge].Values.Length);
        return sums;
    }

    public void Move(int edge, T grains) => Move([Dart.Forward(edge)], grains);

    public void Move(ReadOnlySpan<Dart> path, T grains) =>
        Move(path, grains, T.IsNegative(grains) ? -grid.ToDouble(-grains) : grid.ToDouble(grains));

    /// <summary>The edges that have drifted past the accuracy since the last call, with their flows.</summary>
    public ReadOnlySpan<EdgeFlow> TakeDrifted()
    {
        var edges = drifted.Items;
        Arrays.Cover(ref report, edges.Length);
        for (int i = 0; i < edges.Length; i++)
        {
            int edge = edges[i];
            ResetDrift(edge);
            report[i] = new EdgeFlow(edge, edge == parked, entries[edge].Slack[1], entries[edge].Slack[0]);
        }

        parked = None;
        drifted.Clear();
        return report.AsSpan(0, edges.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ResetDrift(int edge)
    {
        ref var entry = ref entries[edge];
        entry.Drift = 0;
        entry.Slack[0] = grid.ToDouble(capacities[edge] - entry.Flow) + grid.Grain;
        entry.Slack[1] = grid.ToDouble(entry.Flow) + grid.Grain;
    }

    // Directions are as good as random, so these two loops index by them and never branch on them.
    private EdgeValues Gather(ReadOnlySpan<Dart> cycle, EdgeValues rest)
    {
        slacks.Resize(cycle.Length);
        Span<double> ahead = slacks.Ahead[..cycle.Length], behind = slacks.Behind[..cycle.Length];
        Span<Entry> all = entries;
        ReadOnlySpan<double> signs = [1, -1];
        var (length, gradient, cost) = rest;
        for (int i = 0; i < cycle.Length; i++)
        {
            ref var entry = ref all[cycle[i].Edge];
            int side = cycle[i].Code & 1;
            double sign = signs[side], drift = sign * entry.Drift;
            length += entry.Values.Length;
            gradient += sign * entry.Values.Gradient;
            cost += sign * entry.Values.Cost;
            ahead[i] = entry.Slack[side] - drift;
            behind[i] = entry.Slack[side ^ 1] + drift;
        }

        return new EdgeValues(length, gradient, cost);
    }

    private void Move(ReadOnlySpan<Dart> darts, T grains, double amount)
    {
        Span<Entry> all = entries;
        ReadOnlySpan<T> exact = [grains, -grains];
        ReadOnlySpan<double> rounded = [amount, -amount];
        double mostDrift = accuracy;
        foreach (var dart in darts)
        {
            ref var entry = ref all[dart.Edge];
            entry.Flow += exact[dart.Code & 1];
            entry.Drift += rounded[dart.Code & 1];
            if (Math.Abs(entry.Drift) * entry.Values.Length > mostDrift)
                drifted.Add(dart.Edge);
        }
    }

    /// <summary>A step. Its flow is given exactly and as a double, and is negative if it goes backwards.</summary>
    internal readonly record struct Plan(T Grains, double Amount, double Cost, int Parked);

    /// <summary>All that a step needs of an edge, in 64 bytes.</summary>
    private struct Entry
    {
        public EdgeValues Values;
        public double Drift;

        /// <summary>Forwards and backwards, as they were before the drift.</summary>
        public SlackPair Slack;
        public T Flow;
    }
}

[InlineArray(2)]
internal struct SlackPair
{
    private double first;
}
