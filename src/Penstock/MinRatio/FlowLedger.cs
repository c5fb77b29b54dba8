using System.Numerics;
using System.Runtime.InteropServices;
using Penstock.Collections;

namespace Penstock.MinRatio;

/// <summary>A cycle solver's explicit books: its edges, their flows, the cost, and the drift since each was reported.</summary>
internal sealed class FlowLedger<T>(SolverStart<T> start)
    where T : struct, IBinaryInteger<T>
{
    private readonly FixedPoint<T> grid = start.Grid;
    private readonly List<EdgeFlow<T>> drifted = [];
    private CycleEdge[] edges = start.Edges;
    private T[] flows = start.Flows;
    private double[] drift = new double[start.Edges.Length];
    private int count = start.Edges.Length;

    public int VertexCount { get; private set; } = start.VertexCount;

    public double Cost { get; private set; } = start.Cost;

    public ReadOnlySpan<CycleEdge> Edges => edges.AsSpan(0, count);

    public ReadOnlySpan<T> Flows => flows.AsSpan(0, count);

    /// <summary>The edges that the last step pushed past the accuracy.</summary>
    public ReadOnlySpan<EdgeFlow<T>> Drifted => CollectionsMarshal.AsSpan(drifted);

    public void Update(int edge, double length, double gradient) =>
        edges[edge] = edges[edge] with { Length = length, Gradient = gradient };

    public int Insert(CycleEdge edge)
    {
        Arrays.Cover(ref edges, count);
        Arrays.Cover(ref flows, count);
        Arrays.Cover(ref drift, count);
        VertexCount = Math.Max(VertexCount, Math.Max(edge.Tail, edge.Head) + 1);
        edges[count] = edge;
        return count++;
    }

    /// <summary>Sends what the step rule allows round a circulation. False if that is nothing.</summary>
    public bool TryStep(ReadOnlySpan<Crossing> cycle)
    {
        double cycleCost = 0;
        foreach (var (edge, times) in cycle)
            cycleCost += times * edges[edge].Cost;

        var grains = grid.FromDouble(start.StepRule.AmountFor(cycle, flows, cycleCost, Cost));
        if (T.IsZero(grains))
            return false;

        double amount = grid.ToDouble(grains), accuracy = start.Accuracy;
        Cost += amount * cycleCost;
        drifted.Clear();
        foreach (var (edge, times) in cycle)
        {
            flows[edge] += grains * T.CreateTruncating(times);
            drift[edge] += amount * times;
            if (Math.Abs(drift[edge]) * edges[edge].Length > accuracy)
            {
                drifted.Add(new EdgeFlow<T>(edge, flows[edge]));
                drift[edge] = 0;
            }
        }

        return true;
    }
}
