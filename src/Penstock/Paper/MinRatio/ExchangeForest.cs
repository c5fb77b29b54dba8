using System.Numerics;
using Penstock.Collections;

namespace Penstock.Paper.MinRatio;

/// <summary>
/// A spanning forest in which a chord can take the place of an edge on its cycle, in one walk of that cycle.
/// </summary>
internal sealed class ExchangeForest
{
    private const double ExchangeRatio = 1.1;

    private Node[] nodes = [];
    private int[] treeOf = [];
    private int[] trail = [];
    private Dart[] descent = [];
    private Dart[] cycle = [];
    private int ascentLength;
    private int descentLength;
    private int chordTail;
    private int chordHead;
    private int apex;

    /// <summary>The cycle last traced, with its chord first and crossed forwards.</summary>
    public ReadOnlySpan<Dart> Cycle => cycle.AsSpan(0, 1 + ascentLength + descentLength);

    /// <summary>How many darts after the chord are in walking order. The others are in the opposite order.</summary>
    public int AscentLength => ascentLength;

    public int VertexCount { get; private set; }

    public static bool IsWorthExchanging(double length, double chordLength) => length > ExchangeRatio * chordLength;

    public void Adopt(RootedForest forest)
    {
        var links = forest.Links;
        VertexCount = links.Length;
        Arrays.Cover(ref treeOf, links.Length);
        foreach (int vertex in forest.TopDown)
            treeOf[vertex] = links[vertex].Parent < 0 ? vertex : treeOf[links[vertex].Parent];
        Arrays.Cover(ref nodes, links.Length);
        Arrays.Cover(ref trail, links.Length);
        Arrays.Cover(ref descent, links.Length);
        Arrays.Cover(ref cycle, links.Length);
        for (int vertex = 0; vertex < links.Length; vertex++)
            nodes[vertex] = new Node { Parent = links[vertex].Parent, Size = 1, Up = links[vertex].Up };
        for (int place = links.Length - 1; place >= 0; place--)
        {
            if (nodes[forest.TopDown[place]] is { Parent: >= 0 } child)
                nodes[child.Parent].Size += child.Size;
        }
    }

    public bool Connects(int tail, int head) => Math.Max(tail, head) < VertexCount && treeOf[tail] == treeOf[head];

    public RootedForest.Link LinkOf(int vertex) => new(nodes[vertex].Parent, nodes[vertex].Up);

    /// <summary>How many vertices its subtree has.</summary>
    public int SizeOf(int vertex) => nodes[vertex].Size;

    /// <summary>
    /// Traces the cycle of a chord: up from its head, and then the way down to its tail, from below. False if the path
    /// has more than so many edges.
    /// </summary>
    public bool TryTrace(int chord, int tail, int head, int mostHops = int.MaxValue)
    {
        chordTail = tail;
        chordHead = head;
        Span<Node> all = nodes;
        Span<Dart> darts = cycle, down = descent;
        int upEnd = 1, downCount = 0;
        darts[0] = Dart.Forward(chord);
        Node atTail = all[tail], atHead = all[head];
        while (tail != head && upEnd + downCount <= mostHops)
        {
            // The vertex with the smaller subtree cannot be the other's ancestor.
            if (atTail.Size < atHead.Size)
            {
                down[downCount++] = atTail.Up.Reversed;
                tail = atTail.Parent;
                atTail = all[tail];
            }
            else
            {
                darts[upEnd++] = atHead.Up;
                head = atHead.Parent;
                atHead = all[head];
            }
        }

        down[..downCount].CopyTo(darts[upEnd..]);
        ascentLength = upEnd - 1;
        descentLength = downCount;
        apex = tail;
        return tail == head;
    }

    /// <summary>Sets each vertex's height to the gradient of the path down to it from its root.</summary>
    public void MeasureHeights<T>(FlowLedger<T> ledger, Span<double> heights)
        where T : struct, IBinaryInteger<T>
    {
        Span<Node> all = nodes;
        heights.Fill(double.NaN);
        for (int first = 0; first < heights.Length; first++)
        {
            int vertex = first, count = 0;
            for (; double.IsNaN(heights[vertex]) && all[vertex].Parent >= 0; vertex = all[vertex].Parent)
                trail[count++] = vertex;
            double height = all[vertex].Parent < 0 ? heights[vertex] = 0 : heights[vertex];
            while (count > 0)
            {
                vertex = trail[--count];
                height -= all[vertex].Up.Sign * ledger.ValuesOf(all[vertex].Up.Edge).Gradient;
                heights[vertex] = height;
            }
        }
    }

    /// <summary>Puts the chord in the forest in place of an edge, if that edge is on its <see cref="Cycle"/>.</summary>
    public void Exchange(int edge)
    {
        int index = 1;
        while (index < Cycle.Length && cycle[index].Edge != edge)
            index++;
        if (index == Cycle.Length)
            return;

        if (index <= ascentLength)
            Exchange(edge, cycle[0].Reversed, chordHead, chordTail, apex);
        else
            Exchange(edge, cycle[0], chordTail, chordHead, apex);
    }

    /// <summary>Puts a chord in the forest in place of an edge.</summary>
    /// <param name="edge">It is on the way up from the bottom to the common ancestor.</param>
    /// <param name="chord">It leads from the bottom to the anchor.</param>
    /// <param name="bottom">The end whose subtree moves.</param>
    /// <param name="anchor">The other end.</param>
    /// <param name="commonAncestor">The lowest vertex above both ends.</param>
    public void Exchange(int edge, Dart chord, int bottom, int anchor, int commonAncestor)
    {
        Span<Node> all = nodes;
        int top = bottom;
        while (all[top].Up.Edge != edge)
            top = all[top].Parent;

        int size = all[top].Size;
        AddToSizes(all[top].Parent, commonAncestor, -size);
        AddToSizes(anchor, commonAncestor, size);

        var incoming = new Node { Parent = anchor, Size = size, Up = chord };
        for (int vertex = bottom; incoming.Parent != top;)
        {
            var old = all[vertex];
            all[vertex] = incoming;
            incoming = new Node { Parent = vertex, Size = size - old.Size, Up = old.Up.Reversed };
            vertex = old.Parent;
        }
    }

    private void AddToSizes(int vertex, int end, int change)
    {
        for (Span<Node> all = nodes; vertex != end; vertex = all[vertex].Parent)
            all[vertex].Size += change;
    }

    private struct Node
    {
        public int Parent;
        public int Size;
        public Dart Up;
    }
}
