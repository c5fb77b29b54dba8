using System.Runtime.CompilerServices;
using Penstock.Collections;

namespace Penstock.Paper.Distances;

/// <summary>
/// A dynamic undirected graph with lengths and gradients. It lists the edges that have changed, for the one stage that
/// reads it. A vertex split is a change of ends for the edges that move.
/// </summary>
internal sealed class LevelGraph(int vertexCount = 0)
{
    private Edge[] edges = [];
    private bool[] isPresent = [];
    private Neighbours? neighbours;

    public int VertexCount { get; private set; } = vertexCount;

    public int EdgeCount { get; private set; }

    /// <summary>Every edge number ever used is below this.</summary>
    public int EdgeLimit { get; private set; }

    public ChangeSet Changed { get; } = new();

    /// <summary>Made when first asked for, and kept up to date from then on.</summary>
    public Neighbours Neighbours => neighbours ??= new Neighbours(this);

    /// <summary>A removed edge keeps its last values.</summary>
    public ref readonly Edge this[int edge] => ref edges[edge];

    public bool Has(int edge) => (uint)edge < (uint)EdgeLimit && isPresent[edge];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int From(Dart dart)
    {
        ref readonly var edge = ref edges[dart.Edge];
        return edge.Tail ^ ((edge.Tail ^ edge.Head) & -(dart.Code & 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int To(Dart dart) => From(dart.Reversed);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DoubleDouble Gradient(Dart dart)
    {
        var (value, rest) = edges[dart.Edge].Gradient;
        return new DoubleDouble(dart.Sign * value, dart.Sign * rest);
    }

    /// <summary>Asks for an edge to be cached. Any number will do.</summary>
    public void Fetch(int edge) => Prefetch.Entry(edges, edge);

    public int AddVertex() => VertexCount++;

    public void CoverVertices(int count) => VertexCount = Math.Max(VertexCount, count);

    public int Add(in Edge edge)
    {
        Set(EdgeLimit, edge);
        return EdgeLimit - 1;
    }

    public void Set(int number, in Edge edge)
    {
        Arrays.Cover(ref edges, number);
        Arrays.Cover(ref isPresent, number);
        if (isPresent[number] && edges[number] == edge)
            return;

        if (isPresent[number])
            neighbours?.Remove(number, edges[number]);
        neighbours?.Add(number, edge);
        EdgeCount += isPresent[number] ? 0 : 1;
        EdgeLimit = Math.Max(EdgeLimit, number + 1);
        CoverVertices(Math.Max(edge.Tail, edge.Head) + 1);
        (edges[number], isPresent[number]) = (edge, true);
        Changed.Add(number);
    }

    public void Remove(int edge)
    {
        if (!Has(edge))
            return;
        neighbours?.Remove(edge, edges[edge]);
        isPresent[edge] = false;
        EdgeCount--;
        Changed.Add(edge);
    }

    public int[] PresentEdges()
    {
        var present = new int[EdgeCount];
        for (int edge = 0, count = 0; count < present.Length; edge++)
        {
            if (isPresent[edge])
                present[count++] = edge;
        }

        return present;
    }

    /// <summary>A copy with only the vertices that have edges. It gives their new numbers. Edges keep theirs.</summary>
    public LevelGraph WithoutIsolatedVertices(out Dictionary<int, int> numbers)
    {
        var known = numbers = [];
        int NumberOf(int vertex) => known.TryAdd(vertex, known.Count) ? known.Count - 1 : known[vertex];
        var copy = new LevelGraph();
        foreach (int edge in PresentEdges())
            copy.Set(edge, edges[edge] with { Tail = NumberOf(edges[edge].Tail), Head = NumberOf(edges[edge].Head) });
        return copy;
    }

    /// <summary>The darts that leave each vertex now.</summary>
    public Groups<Dart> Incidence()
    {
        int[] present = PresentEdges();
        var leaving = new Groups<Dart>(Degrees(present));
        foreach (int edge in present)
        {
            leaving.Add(edges[edge].Tail, Dart.Forward(edge));
            leaving.Add(edges[edge].Head, Dart.Forward(edge).Reversed);
        }

        return leaving;
    }

    public int[] Degrees(int[] among)
    {
        var degrees = new int[VertexCount];
        foreach (int edge in among)
        {
            degrees[edges[edge].Tail]++;
            degrees[edges[edge].Head]++;
        }

        return degrees;
    }

    /// <summary>An edge counts each time that it is crossed.</summary>
    public Measure MeasureOf(ReadOnlySpan<Dart> walk)
    {
        double length = 0;
        DoubleDouble gradient = default;
        foreach (var dart in walk)
        {
            length += edges[dart.Edge].Length;
            gradient += Gradient(dart);
        }

        return new Measure(length, gradient.Value);
    }
}

internal readonly record struct Edge(int Tail, int Head, double Length, DoubleDouble Gradient);

/// <summary>The length and gradient of a walk.</summary>
internal readonly record struct Measure(double Length, double Gradient)
{
    /// <summary>
    /// Minus the ratio of a closed walk in its better direction. Infinite if it has a gradient and no length.
    /// </summary>
    public double Quality => Gradient == 0 ? 0 : Math.Abs(Gradient) / Length;

    /// <summary>How many times longer something is than its original, with 0 for 0 counting as no stretch.</summary>
    public static double Stretch(double length, double original) => length <= original ? 1 : length / original;
}
