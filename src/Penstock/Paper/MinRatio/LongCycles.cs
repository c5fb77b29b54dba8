// Steps round the long fundamental cycles of a forest.
//
// Such cycles mostly share their paths, and a step changes few edges of its path by much. So after a step, the edges
// that had room to spare are contracted into segments, which the next cycle crosses whole. A segment is opened when
// something happens inside it: a cycle enters it there, or it runs out of room. So a cycle, and an exchange along it,
// takes a segment whole or not at all, and a segment stays a path towards the root.

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Penstock.Collections;

namespace Penstock.Paper.MinRatio;

internal sealed class LongCycles<T>(FlowLedger<T> ledger, ExchangeForest forest, double accuracy)
    where T : struct, IBinaryInteger<T>
{
    private const int None = Segments<T>.None;
    private const int FewestEdges = 4;

    // An edge is contracted if it has room for this many recent steps.
    private const double StepsOfRoom = 2;

    private readonly Segments<T> segments = new(ledger, accuracy);
    private readonly List<Hop> aboveTail = [];
    private readonly List<Hop> aboveHead = [];
    private readonly List<Dart> walked = [];
    private readonly List<Dart> crossed = [];
    private readonly List<Dart> run = [];
    private (int Tail, int Head) runEnds;
    private int chord = None;
    private int apex;
    private double recentAmount;
    private (int Edge, double Length) longest;

    /// <summary>The edges and segments visited since the last call.</summary>
    public long TakeWork()
    {
        long work = segments.Work;
        segments.Work = 0;
        return work;
    }

    /// <summary>False if the chord's cycle is not good enough.</summary>
    public bool TryStep(int newChord)
    {
        Tidy();
        chord = newChord;
        while (true)
        {
            Trace();
            var over = CollectionsMarshal.AsSpan(crossed);
            if (!ledger.TryPlan(CollectionsMarshal.AsSpan(walked), segments.Sum(over), out var plan))
                return false;
            if (segments.TryOpenFull(over, plan.Amount))
                continue;

            ledger.Take(CollectionsMarshal.AsSpan(walked), plan);
            segments.Move(over, plan.Grains, plan.Amount);
            recentAmount = Math.Max(Math.Abs(plan.Amount), recentAmount / 2);
            return true;
        }
    }

    /// <summary>For each edge that the last step changed. A deleted edge is infinitely long.</summary>
    public void NoteLength(int edge, double length)
    {
        if (length > longest.Length)
            longest = (edge, length);
    }

    /// <summary>Brings an edge's flow in the ledger up to date.</summary>
    public void Settle(int edge)
    {
        if (segments.SegmentOf(edge) == None)
            return;
        ShortenForest();
        segments.Open(segments.SegmentOf(edge));
        chord = None;
    }

    /// <summary>Leaves the forest and the ledger ready for other steps.</summary>
    public void Finish()
    {
        ShortenForest();
        segments.OpenAll();
        chord = None;
    }

    /// <summary>Mends the forest after the last cycle, and contracts what it can of that cycle.</summary>
    public void Tidy()
    {
        int leaving = ShortenForest();
        if (chord == None)
            return;
        Contract(aboveTail, leaving);
        Contract(aboveHead, leaving);
        chord = None;
    }

    /// <summary>
    /// Climbs from both ends, each time by the hop that ends at the smaller subtree, which cannot pass their common
    /// ancestor. One side may open the segment that the other was about to cross.
    /// </summary>
    private void Trace()
    {
        aboveTail.Clear();
        aboveHead.Clear();
        walked.Clear();
        crossed.Clear();
        walked.Add(Dart.Forward(chord));
        var (tail, head) = ledger.EndsOf(chord);
        Hop fromTail = HopFrom(tail), fromHead = HopFrom(head);
        while (fromTail.From != fromHead.From)
        {
            if (fromTail.IsSegment && !segments.Has(fromTail.Dart.Edge))
                fromTail = HopFrom(fromTail.From);
            if (fromHead.IsSegment && !segments.Has(fromHead.Dart.Edge))
                fromHead = HopFrom(fromHead.From);

            if (fromTail.Size < fromHead.Size)
            {
                aboveTail.Add(fromTail);
                (fromTail.IsSegment ? crossed : walked).Add(fromTail.Dart.Reversed);
                fromTail = HopFrom(fromTail.To);
            }
            else
            {
                aboveHead.Add(fromHead);
                (fromHead.IsSegment ? crossed : walked).Add(fromHead.Dart);
                fromHead = HopFrom(fromHead.To);
            }
        }

        apex = fromTail.From;
        segments.Work += walked.Count + crossed.Count;
    }

    /// <summary>The segment or edge above a vertex. A segment that has the vertex inside it is opened.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Hop HopFrom(int vertex)
    {
        var (parent, up) = forest.LinkOf(vertex);
        if (parent < 0)
            return new Hop(vertex, vertex, default, IsSegment: false, int.MaxValue);

        int segment = segments.SegmentOf(up.Edge);
        if (segment != None)
        {
            var (tail, head) = segments.EndsOf(segment);
            if (vertex == tail)
                return new Hop(vertex, head, Dart.Forward(segment), IsSegment: true, forest.SizeOf(head));
            if (vertex == head)
                return new Hop(vertex, tail, Dart.Forward(segment).Reversed, IsSegment: true, forest.SizeOf(tail));
            segments.Open(segment);
        }

        return new Hop(vertex, parent, up, IsSegment: false, forest.SizeOf(parent));
    }

    /// <summary>Returns the edge that the chord has replaced, if any.</summary>
    private int ShortenForest()
    {
        var (edge, length) = longest;
        longest = default;
        if (length == 0 || !ExchangeForest.IsWorthExchanging(length, ledger.ValuesOf(chord).Length))
            return None;

        var (tail, head) = ledger.EndsOf(chord);
        if (Crosses(aboveHead, edge))
            forest.Exchange(edge, Dart.Forward(chord).Reversed, head, tail, apex);
        else if (Crosses(aboveTail, edge))
            forest.Exchange(edge, Dart.Forward(chord), tail, head, apex);
        else
            return None;
        return edge;
    }

    private static bool Crosses(List<Hop> hops, int edge)
    {
        foreach (ref readonly var hop in CollectionsMarshal.AsSpan(hops))
        {
            if (!hop.IsSegment && hop.Dart.Edge == edge)
                return true;
        }

        return false;
    }

    private void Contract(List<Hop> hops, int leaving)
    {
        foreach (var hop in CollectionsMarshal.AsSpan(hops))
        {
            bool isAdded = hop.IsSegment ? TryAddSegment(hop) : hop.Dart.Edge != leaving && TryAddEdge(hop);
            if (isAdded)
                runEnds.Head = hop.To;
            if (!isAdded || run.Count == Segments<T>.MostEdges)
                CloseRun();
        }

        CloseRun();
    }

    private bool TryAddEdge(in Hop hop)
    {
        if (!segments.HasRoom(hop.Dart.Edge, StepsOfRoom * recentAmount))
            return false;
        if (run.Count == 0)
            runEnds.Tail = hop.From;
        run.Add(hop.Dart);
        return true;
    }

    /// <summary>Cycles keep splitting segments, so a short one is merged with the edges before it.</summary>
    private bool TryAddSegment(in Hop hop)
    {
        var path = segments.PathOf(hop.Dart.Edge);
        bool isShort = 2 * path.Length < Segments<T>.MostEdges;
        if (!isShort || run.Count == 0 || run.Count + path.Length > Segments<T>.MostEdges)
            return false;

        segments.Open(hop.Dart.Edge);
        foreach (var dart in path)
        {
            if (!segments.HasRoom(dart.Edge, StepsOfRoom * recentAmount))
                return false;
        }

        foreach (var dart in path)
            run.Add(hop.Dart.IsBackward ? dart.Reversed : dart);
        return true;
    }

    private void CloseRun()
    {
        if (run.Count >= FewestEdges)
            segments.Contract(CollectionsMarshal.AsSpan(run), runEnds.Tail, runEnds.Head);
        run.Clear();
    }

    /// <summary>An edge or a segment, crossed upwards, with the size of the subtree at which it ends.</summary>
    private readonly record struct Hop(int From, int To, Dart Dart, bool IsSegment, int Size);
}
