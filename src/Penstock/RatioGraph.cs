using System.Runtime.InteropServices;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Paper.Distances;
using Penstock.Paper.MinRatio;

namespace Penstock;

/// <summary>
/// A changing undirected graph with lengths and gradients, which finds cycles of low gradient-to-length ratio and short
/// paths from a hierarchy of distance oracles. Crossing an edge from head to tail negates its gradient.
/// </summary>
/// <remarks>
/// Changes are passed up the hierarchy at the next query that needs them. Vertices and edges are numbered from 0, and
/// the number of a deleted edge is not used again. Sums keep about 30 digits, so the guarantees hold while the
/// gradients that are not 0 span at most 24 orders of magnitude, and likewise the lengths. A call made during another
/// thread's throws <see cref="InvalidOperationException"/>.
/// </remarks>
/// <example>
/// <code>
/// var graph = new RatioGraph(vertexCount: 2);
/// graph.InsertEdge(0, 1, length: 1, gradient: -3);
/// int back = graph.InsertEdge(1, 0, length: 1, gradient: 1);
/// Console.WriteLine(graph.FindCycle().Ratio);   // -1
/// graph.UpdateEdge(back, length: 3, gradient: 1);
/// Console.WriteLine(graph.FindCycle().Ratio);   // -0.5
/// </code>
/// </example>
public sealed class RatioGraph
{
    // Products and sums of such numbers, over any number of levels, stay well within a double's range.
    internal const double LeastMagnitude = 1e-100;
    internal const double MostMagnitude = 1e100;

    private const double Rounding = 1e-9;

    private readonly LevelGraph graph = new();
    private readonly Numbering numbers = new(0);
    private readonly CandidateCycles candidates;
    private readonly DistanceOracle distances;
    private readonly LengthDrift drift = new();
    private readonly LoopErasure loops;
    private List<Dart> walk = [];
    private Exclusive exclusive;

    /// <summary>Creates a graph with some vertices and no edges.</summary>
    /// <param name="vertexCount">How many vertices it starts with.</param>
    /// <param name="options">The shape of its hierarchy, or null for the defaults.</param>
    public RatioGraph(int vertexCount = 0, HierarchyOptions? options = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(vertexCount);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(vertexCount, FlowNetwork.MaxNodes);
        graph.CoverVertices(vertexCount);
        candidates = new CandidateCycles(graph, options ?? new HierarchyOptions(), new Scratch());
        distances = new DistanceOracle(candidates.Hierarchy);
        loops = new LoopErasure(graph);
    }

    /// <summary>How many vertices the graph has.</summary>
    public int VertexCount => graph.VertexCount;

    /// <summary>How many edges the graph has, not counting deleted ones.</summary>
    public int EdgeCount => graph.EdgeCount;

    internal Hierarchy Hierarchy => candidates.Hierarchy;

    /// <summary>Adds a vertex and returns its number.</summary>
    public int AddVertex()
    {
        using var use = exclusive.Enter();
        drift.NoteNewShape();
        return graph.AddVertex();
    }

    /// <summary>Adds an edge and returns its number. Loops and parallel edges are allowed.</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// An end is not a vertex, the length is negative, or a number is neither 0 nor from 1e-100 to 1e100 in size.
    /// </exception>
    public int InsertEdge(int tail, int head, double length, double gradient)
    {
        using var use = exclusive.Enter();
        var edge = Checked(Vertex(tail, nameof(tail)), Vertex(head, nameof(head)), length, gradient);
        drift.NoteNewShape();
        graph.Set(numbers.Add(), edge);
        return numbers.Next - 1;
    }

    /// <summary>Gives an edge a new length and gradient.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such edge, or a number is out of range.</exception>
    public void UpdateEdge(int edge, double length, double gradient)
    {
        using var use = exclusive.Enter();
        int place = PlaceOf(edge);
        var values = Checked(graph[place].Tail, graph[place].Head, length, gradient);
        drift.NoteLength(graph, place, values.Length);
        graph.Set(place, values);
    }

    /// <summary>Removes an edge.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such edge.</exception>
    public void DeleteEdge(int edge)
    {
        using var use = exclusive.Enter();
        int place = PlaceOf(edge);
        drift.NoteNewShape();
        graph.Remove(place);
        numbers.Remove(place);
    }

    /// <summary>
    /// Adds a vertex that takes over some edges of another, and returns it. A loop moves with both its ends.
    /// </summary>
    /// <exception cref="ArgumentException">An edge does not touch the vertex. Nothing is changed.</exception>
    public int SplitVertex(int vertex, ReadOnlySpan<int> movedEdges)
    {
        using var use = exclusive.Enter();
        Vertex(vertex, nameof(vertex));
        foreach (int edge in movedEdges)
        {
            if (graph[PlaceOf(edge)].Tail != vertex && graph[PlaceOf(edge)].Head != vertex)
                throw new ArgumentException($"Edge {edge} does not touch vertex {vertex}.", nameof(movedEdges));
        }

        drift.NoteNewShape();
        int twin = graph.AddVertex();
        foreach (int edge in movedEdges)
        {
            var (tail, head, length, gradient) = graph[PlaceOf(edge)];
            graph.Set(
                PlaceOf(edge), new Edge(tail == vertex ? twin : tail, head == vertex ? twin : head, length, gradient));
        }

        return twin;
    }

    /// <summary>Finds a simple cycle whose ratio is within a guaranteed factor of the least.</summary>
    /// <returns>The cycle with its ratio and that factor. It has no edges if no cycle is negative.</returns>
    public RatioCycle FindCycle()
    {
        using var use = exclusive.Enter();
        PassChangesUp();

        // The higher a level, the more it overstates lengths, so the first candidate of each is lifted.
        Dart[] cycle = [];
        double quality = 0, mostPromised = 0;
        for (int level = 0; level <= Hierarchy.Sparsifiers.Count; level++)
        {
            if (!TryLiftFirst(level, out double promised, out double lifted))
                continue;
            mostPromised = Math.Max(mostPromised, promised);
            if (lifted > quality)
                (cycle, quality) = (Numbered(loops.BestCycle), lifted);
        }

        // Whatever lifting gained, the true minimum is bounded through the candidates' own ratios.
        double factor = quality > 0 && double.IsFinite(quality)
            ? candidates.Factor() * (1 + Rounding) * mostPromised / quality
            : 1;
        return new RatioCycle(cycle, 0 - quality, Math.Max(1, factor));
    }

    /// <summary>Finds a simple cycle of least ratio, by Howard's policy iteration, afresh at each call.</summary>
    /// <returns>The cycle with its ratio. It has no edges if no cycle is negative.</returns>
    /// <exception cref="OperationCanceledException">The token was triggered.</exception>
    public RatioCycle FindExactCycle(CancellationToken cancellationToken = default)
    {
        using var use = exclusive.Enter();
        var cycle = new PolicyIteration(graph).Solve(cancellationToken);
        return new RatioCycle(Numbered(cycle), 0 - graph.MeasureOf(cycle).Quality, factor: 1);
    }

    /// <summary>Finds a simple path whose length is within a guaranteed factor of the distance.</summary>
    /// <returns>The path with its length and that factor, or null if no path joins the two vertices.</returns>
    /// <exception cref="ArgumentOutOfRangeException">There is no such vertex.</exception>
    public ApproximatePath? FindPath(int from, int to)
    {
        using var use = exclusive.Enter();
        if (double.IsInfinity(Distance(from, to)))
            return null;
        var path = distances.TraceWalk();
        loops.Erase(path);
        var darts = CollectionsMarshal.AsSpan(path);
        double length = graph.MeasureOf(darts).Length;
        double stretch = Measure.Stretch(length, distances.LowerBound);
        double factor = stretch < 1 + Rounding ? 1 : Math.Min(stretch, distances.Factor() * drift.Factor);
        return new ApproximatePath(Numbered(darts), length, factor);
    }

    /// <summary>Estimates the distance between two vertices, without listing a path.</summary>
    /// <returns>
    /// The length of a walk between them, so never less than the distance, or infinity if none joins them. It is within
    /// a factor of 2 for the ends of an edge. The path of <see cref="FindPath"/> is no longer.
    /// </returns>
    /// <exception cref="ArgumentOutOfRangeException">There is no such vertex.</exception>
    public double FindDistance(int from, int to)
    {
        using var use = exclusive.Enter();
        return Distance(from, to);
    }

    /// <summary>The sizes of the hierarchy's levels, from this graph up.</summary>
    public IReadOnlyList<LevelSize> GetLevels()
    {
        using var use = exclusive.Enter();
        PassChangesUp();
        return Hierarchy.Sizes();
    }

    /// <summary>The number of the edge that the hierarchy knows by a place.</summary>
    internal int NumberAt(int place) => numbers.NumberAt(place);

    internal static bool IsInRange(double value) =>
        value == 0 || Math.Abs(value) is >= LeastMagnitude and <= MostMagnitude;

    private static Edge Checked(int tail, int head, double length, double gradient)
    {
        const string Range = "0, or from 1e-100 to 1e100";
        if (length < 0 || !IsInRange(length))
            throw new ArgumentOutOfRangeException(nameof(length), length, $"A length must be {Range}.");
        if (!IsInRange(gradient))
            throw new ArgumentOutOfRangeException(nameof(gradient), gradient, $"A gradient must be {Range} in size.");
        return new Edge(tail, head, Math.Abs(length), gradient);
    }

    /// <summary>Leaves the cycle in <see cref="loops"/>, and gives its quality before and after.</summary>
    private bool TryLiftFirst(int level, out double promised, out double lifted)
    {
        while (candidates.TryPeek(level, out var first))
        {
            candidates.Spell(first, walk);
            Hierarchy.TryUnpack(level, ref walk);
            (promised, lifted) = (first.Quality, loops.Erase(walk));
            if (lifted >= promised * (1 - Rounding))
                return true;

            // Lifting never makes a ratio worse, so this one was a rounding error in a gradient near 0.
            candidates.Rate(first, lifted);
        }

        promised = lifted = 0;
        return false;
    }

    private double Distance(int from, int to)
    {
        Vertex(from, nameof(from));
        Vertex(to, nameof(to));
        if (!drift.MayWait)
            PassChangesUp();
        return distances.FindLength(from, to);
    }

    private void PassChangesUp()
    {
        candidates.Update();
        drift.Reset();
    }

    private int Vertex(int vertex, string name) => FlowNetwork.Existing(vertex, graph.VertexCount, name);

    private Dart[] Numbered(ReadOnlySpan<Dart> darts) =>
        Array.ConvertAll(darts.ToArray(), dart => dart.Along(numbers.NumberAt(dart.Edge)));

    private int PlaceOf(int edge)
    {
        int place = numbers.PlaceOf(edge);
        if (place == Numbering.None)
            throw new ArgumentOutOfRangeException(nameof(edge), edge, "There is no such edge.");
        return place;
    }
}
