// The flow of a growing network, and the one potential that it lowers from the first arc to the last:
//
//     Φ(f) = 20·m · ln(cost(f) − threshold) − Σ ln(f + δ) − Σ ln(capacity − f + δ) + Σ parkings · ln(capacity/δ + 1)
//
// The sums are over all m edges, parked ones too, and δ is one grain. The last sum pays in advance for the few times
// that a step may park each edge. An edge enters with no flow, and so adds O(log) to Φ. Nothing else raises Φ, apart
// from new supplies, wider number ranges and a higher root cost.

using System.Numerics;
using System.Runtime.InteropServices;
using Penstock.Collections;
using Penstock.Paper.MinRatio;

namespace Penstock.Paper.InteriorPoint;

/// <summary>What has changed a stream's flow or its costs, besides an insertion.</summary>
internal enum StreamEvent
{
    Step,
    RootCostRaised,
}

internal sealed class StreamFlow<T>(Extension graph)
    where T : struct, IBinaryInteger<T>
{
    private const int WeightPerEdge = 20;
    private const int MostParkings = 16;

    // A cycle of negative weight has a ratio below −1. This leaves room for rounding.
    private const double LeastRatio = 0.5;

    // The root is too cheap once the flow through it costs this many heights: the height would soon be gone, and the
    // flow still infeasible.
    private const double HeightsThroughACheapRoot = 8;

    private readonly List<T> flows = [];
    private readonly List<bool> isParked = [];
    private readonly List<int> parkingsLeft = [];
    private readonly CycleSlacks slacks = new();

    // Both are in grains.
    private BigInteger cost;
    private BigInteger rootFlow;

    public delegate void FlowObserver(StreamEvent change, ReadOnlySpan<T> flows);

    public Extension Graph => graph;

    public FixedPoint<T> Grid { get; } = new(graph.Scale.FractionBits);

    public int EdgeCount => flows.Count;

    /// <summary>By edge, in grains.</summary>
    public ReadOnlySpan<T> Flows => CollectionsMarshal.AsSpan(flows);

    public IReadOnlyList<int> ParkingsLeft => parkingsLeft;

    public BigInteger Threshold { get; set; }

    /// <summary>The cost less the threshold.</summary>
    public double Height => ToUnits(cost - (Threshold << Grid.Bits));

    /// <summary>The rate μ at which Φ trades cost against the barrier.</summary>
    public double Price => Height / ((double)WeightPerEdge * EdgeCount);

    /// <summary>Whether rounding gives a cost of at most the threshold.</summary>
    public bool IsLowEnough => Height < OutcomeBuilder<T>.RoundedAway;

    /// <summary>The total on the edges that have the <see cref="Extension.RootCost"/>.</summary>
    public double RootFlow => ToUnits(rootFlow);

    public bool IsRootTooCheap => graph.RootCost < graph.Scale.ArtificialCost && RootFlow >= 1
        && HeightsThroughACheapRoot * Height < RootFlow * Doubles.From(graph.RootCost);

    /// <summary>For tests of the invariants.</summary>
    public FlowObserver? Observer { get; set; }

    /// <summary>Some feasible flow costs no more. With the root at its full cost, rounding would find it.</summary>
    public BigInteger? UpperBound() => OutcomeBuilder<T>.RoundsToFeasible(graph, Grid, Flows)
        ? (cost + (rootFlow * (graph.Scale.ArtificialCost - graph.RootCost))) >> Grid.Bits
        : null;

    public bool IsParked(int edge) => isParked[edge];

    public bool MayPark(int edge) => parkingsLeft[edge] > 0;

    public void CountParking(int edge) => parkingsLeft[edge]--;

    /// <summary>Takes in the graph's next edge. Anchors start awake, so that the awake edges are connected.</summary>
    public void Add(T flow)
    {
        Count(EdgeCount, flow);
        isParked.Add(T.IsZero(flow) && graph.Edges[EdgeCount].Arc != Extension.Artificial);
        parkingsLeft.Add(MostParkings);
        flows.Add(flow);
    }

    public void Replace(ReadOnlySpan<T> newFlows, ReadOnlySpan<bool> newIsParked)
    {
        newFlows.CopyTo(CollectionsMarshal.AsSpan(flows));
        newIsParked.CopyTo(CollectionsMarshal.AsSpan(isParked));
        Recount();
    }

    /// <summary>Sums the cost afresh.</summary>
    public void Recount()
    {
        cost = rootFlow = 0;
        for (int edge = 0; edge < EdgeCount; edge++)
            Count(edge, flows[edge]);
    }

    public (double Down, double Up) SlacksOf(int edge) => (
        Grid.ToDouble(flows[edge]) + Grid.Grain,
        Grid.ToDouble(Grid.FromWhole(graph.Edges[edge].Capacity) - flows[edge]) + Grid.Grain);

    /// <summary>Sends flow round a simple cycle as far as Φ falls. False if its ratio is not good enough.</summary>
    public bool TryStep(ReadOnlySpan<Dart> cycle, double price)
    {
        Int128 cycleCost = 0;
        int rootCrossings = 0;
        slacks.Resize(cycle.Length);
        for (int i = 0; i < cycle.Length; i++)
        {
            var dart = cycle[i];
            var (down, up) = SlacksOf(dart.Edge);
            (slacks.Behind[i], slacks.Ahead[i]) = dart.IsBackward ? (up, down) : (down, up);
            cycleCost += dart.IsBackward ? -graph.Edges[dart.Edge].Cost : graph.Edges[dart.Edge].Cost;
            rootCrossings += graph.HasRootCost(dart.Edge) ? dart.Sign : 0;
        }

        var grains = Grid.FromDouble(LineSearch.Minimise(slacks, Doubles.From(cycleCost) / price, LeastRatio, out _));
        if (T.IsZero(grains))
            return false;

        foreach (var dart in cycle)
        {
            flows[dart.Edge] += dart.IsBackward ? -grains : grains;
            isParked[dart.Edge] = false;
        }

        cost += BigInteger.CreateChecked(grains) * cycleCost;
        rootFlow += BigInteger.CreateChecked(grains) * rootCrossings;
        Observer?.Invoke(StreamEvent.Step, Flows);
        return true;
    }

    private double ToUnits(BigInteger grains) => Math.ScaleB((double)grains, -Grid.Bits);

    private void Count(int edge, T flow)
    {
        if (T.IsZero(flow))
            return;
        var grains = BigInteger.CreateChecked(flow);
        cost += grains * graph.Edges[edge].Cost;
        if (graph.HasRootCost(edge))
            rootFlow += grains;
    }
}
