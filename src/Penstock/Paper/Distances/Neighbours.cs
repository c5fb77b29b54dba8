using System.Runtime.CompilerServices;
using Penstock.Collections;

namespace Penstock.Paper.Distances;

/// <summary>The steps that leave each vertex of a changing graph. Those of one vertex are adjacent in memory.</summary>
internal sealed class Neighbours
{
    private const int LeastRoom = 4;

    private (int First, int Count, int Room)[] vertices = [];
    private Step[] steps = [];
    private int[] placeOfDart = [];
    private int used;

    public Neighbours(LevelGraph graph)
    {
        int[] present = graph.PresentEdges(), degrees = graph.Degrees(present);
        vertices = new (int, int, int)[degrees.Length];
        steps = new Step[2 * present.Length];
        for (int vertex = 0; vertex < degrees.Length; used += degrees[vertex++])
            vertices[vertex] = (used, 0, degrees[vertex]);
        foreach (int edge in present)
            Add(edge, graph[edge]);
    }

    public ReadOnlySpan<Step> this[int vertex]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => vertex < vertices.Length ? steps.AsSpan(vertices[vertex].First, vertices[vertex].Count) : [];
    }

    /// <summary>Asks for the first steps of a vertex that has some to be cached.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fetch(int vertex)
    {
        int first = vertices[vertex].First;
        Prefetch.Entry(steps, first);
        Prefetch.Entry(steps, first + LeastRoom - 1);
    }

    public void Add(int number, in Edge edge)
    {
        Append(edge.Tail, new Step(edge.Head, Dart.Forward(number), edge.Length));
        Append(edge.Head, new Step(edge.Tail, Dart.Forward(number).Reversed, edge.Length));
    }

    public void Remove(int number, in Edge edge)
    {
        Drop(edge.Tail, Dart.Forward(number));
        Drop(edge.Head, Dart.Forward(number).Reversed);
    }

    private void Append(int from, Step step)
    {
        Arrays.Cover(ref vertices, from);
        Arrays.Cover(ref placeOfDart, step.Dart.Code);
        ref var vertex = ref vertices[from];
        if (vertex.Count == vertex.Room)
        {
            vertex.Room = Math.Max(LeastRoom, 2 * vertex.Room);
            Arrays.Cover(ref steps, used + vertex.Room);
            Array.Copy(steps, vertex.First, steps, used, vertex.Count);
            vertex.First = used;
            used += vertex.Room;
        }

        placeOfDart[step.Dart.Code] = vertex.Count;
        steps[vertex.First + vertex.Count++] = step;
    }

    private void Drop(int from, Dart dart)
    {
        ref var vertex = ref vertices[from];
        var last = steps[vertex.First + --vertex.Count];
        steps[vertex.First + placeOfDart[dart.Code]] = last;
        placeOfDart[last.Dart.Code] = placeOfDart[dart.Code];
    }

    internal readonly record struct Step(int To, Dart Dart, double Length);
}
