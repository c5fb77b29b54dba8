using System.Runtime.InteropServices;
using Penstock.Collections;

namespace Penstock.Classical.Transport.Multiscale;

/// <summary>
/// Turns a basis into one for the next level of one side. When a point splits in two, its arcs are sorted by how much
/// cheaper they are for the first half, which takes them in that order until it is full. One arc is shared, so there is
/// one more point and one more arc, and the basis is still a spanning tree. If the first half is filled exactly, the
/// shared arc is chosen so that its empty copy points to the root. So the tree also stays strongly feasible.
/// </summary>
internal sealed class BasisRefinement(PointSet halves, PointSet others, GroundCost cost, bool splitsSources)
{
    private BasicArc[] refined = [];
    private int count;
    private double[] savings = new double[16];

    /// <summary>Point p of the basis becomes the halves from entry p of the children up to entry p + 1.</summary>
    public BasicArc[] Split(BasicArc[] basis, int[] firstChild)
    {
        var degrees = new int[firstChild.Length - 1];
        foreach (var arc in basis)
            degrees[splitsSources ? arc.Source : arc.Sink]++;
        var arcsOf = new Groups<BasicArc>(degrees);
        foreach (var arc in basis)
            arcsOf.Add(splitsSources ? arc.Source : arc.Sink, arc);

        refined = new BasicArc[halves.Count + others.Count - 1];
        List<BasicArc> arcs = [];
        for (int point = 0; point < degrees.Length; point++)
        {
            arcs.Clear();
            arcs.AddRange(arcsOf[point]);
            if (firstChild[point + 1] - firstChild[point] == 2)
                Divide(CollectionsMarshal.AsSpan(arcs), firstChild[point]);
            else
                Give(arcsOf[point], firstChild[point]);
        }

        return refined;
    }

    private void Divide(Span<BasicArc> arcs, int first)
    {
        SortBySaving(arcs, first);
        long room = halves.Masses[first];
        int shared = 0;
        for (; arcs[shared].Flow < room; shared++)
            room -= arcs[shared].Flow;

        int parent = arcs.Length - 1;
        while (parent >= 0 && arcs[parent].IsSourceChild != splitsSources)
            parent--;

        // An empty copy must hang below a source that has lost its parent, or above a sink that has.
        bool firstHasParent = parent <= shared;
        if (arcs[shared].Flow == room && firstHasParent != splitsSources)
        {
            room = 0;
            shared++;
            while (arcs[shared].Flow == 0 && !splitsSources)
                shared++;
        }

        var arc = arcs[shared];
        Give(arcs[..shared], first);
        Give(arc with { Flow = room, IsSourceChild = parent >= shared ? splitsSources : !splitsSources }, first);
        Give(
            arc with { Flow = arc.Flow - room, IsSourceChild = parent <= shared ? splitsSources : !splitsSources },
            first + 1);
        Give(arcs[(shared + 1)..], first + 1);
    }

    private void SortBySaving(Span<BasicArc> arcs, int first)
    {
        Arrays.Cover(ref savings, arcs.Length);
        for (int at = 0; at < arcs.Length; at++)
        {
            var other = others[splitsSources ? arcs[at].Sink : arcs[at].Source];
            savings[at] = cost.Distance(halves[first], other) - cost.Distance(halves[first + 1], other);
        }

        savings.AsSpan(0, arcs.Length).Sort(arcs);
    }

    private void Give(ReadOnlySpan<BasicArc> arcs, int half)
    {
        foreach (var arc in arcs)
            Give(arc, half);
    }

    private void Give(BasicArc arc, int half) =>
        refined[count++] = splitsSources ? arc with { Source = half } : arc with { Sink = half };
}
