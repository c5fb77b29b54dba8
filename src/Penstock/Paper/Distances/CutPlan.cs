// Every way in which a spanning tree may be cut up as vertices become roots, fixed in advance.
//
// Each heavy chain is a search tree, which hangs from the chain's parent in the tree, and a vertex's sponsor is the one
// above it there. A vertex becomes a root only after its sponsor, which keeps the roots closed under common ancestors.
// The first roots come first in each search tree, so they need no others, and both they and the rest are balanced.
// Between two neighbouring roots the least congested edge is cut, and it turns out that each vertex owns one fixed edge
// that goes when it becomes a root. So a vertex has only O(log² n) possible roots, and its stretch is bounded for good.

using Penstock.Collections;

namespace Penstock.Paper.Distances;

internal sealed class CutPlan
{
    public const int None = RootedForest.None;

    private readonly HeavyChains chains;
    private readonly double[] congestion;

    // For each vertex: the roots that bound its stretch of the chain, and the place just below their cut.
    private readonly (int Above, int Below, int Cut)[] stretches;

    public CutPlan(LevelGraph graph, HeavyChains chains, double[]? weights, bool[] isRoot)
    {
        this.chains = chains;
        int count = chains.Links.Length;
        congestion = Congestion(graph, chains, weights);
        SponsorOf = new int[count];
        OwnedBy = new int[count];
        stretches = new (int, int, int)[count];
        int[] rootPlaces = [.. Enumerable.Range(0, count).Where(place => isRoot[chains.VertexAt[place]])];
        for (int first = 0, end = 0, rootsEnd = 0; first < count; first = end)
        {
            int top = chains.VertexAt[first];
            int parent = chains.Links[top].Parent, firstRoot = rootsEnd;
            for (; end < count && chains.TopOf[chains.VertexAt[end]] == top; end++)
                rootsEnd += isRoot[chains.VertexAt[end]] ? 1 : 0;
            var roots = rootPlaces.AsSpan(firstRoot..rootsEnd);
            if (parent != None)
            {
                Divide(parent, new Bound(parent, first - 1), new Bound(None, end), roots);
                continue;
            }

            SponsorOf[top] = OwnedBy[top] = None;
            Divide(top, new Bound(top, first), new Bound(None, end), roots[1..]);
        }
    }

    public int[] SponsorOf { get; }

    /// <summary>For each vertex, the one whose edge to its parent is cut when the first becomes a root.</summary>
    public int[] OwnedBy { get; }

    /// <summary>
    /// The root of a vertex while <paramref name="next"/>, one of its sponsors or itself, is the first that is not a
    /// root.
    /// <paramref name="entry"/> is where the vertex's path up the tree enters the chain of that one.
    /// </summary>
    public int RootBefore(int next, int entry, out int commonAncestor)
    {
        var (above, below, cut) = stretches[next];
        bool looksDown = below != None && chains.PlaceOf[entry] >= cut;
        commonAncestor = looksDown ? entry : above;
        return looksDown ? below : above;
    }

    /// <summary>By place: Σ weight / length over the edges whose tree path crosses the edge above that place.</summary>
    private static double[] Congestion(LevelGraph graph, HeavyChains chains, double[]? weights)
    {
        var sums = new DoubleDouble[chains.Links.Length];
        for (int edge = 0; edge < graph.EdgeLimit; edge++)
        {
            var (tail, head, length, _) = graph[edge];
            double load = length == 0 ? 0 : (weights?[edge] ?? 1) / length;
            sums[tail] += load;
            sums[head] += load;
            sums[chains.CommonAncestor(tail, head)] -= 2 * load;
        }

        var byPlace = new double[sums.Length];
        for (int i = sums.Length - 1; i >= 0; i--)
        {
            int vertex = chains.TopDown[i];
            if (chains.Links[vertex] is not ( >= 0 and var parent, var up))
                continue;
            sums[parent] += sums[vertex];

            // An edge of length 0 is cut only where no other will do, so it is never stretched.
            byPlace[chains.PlaceOf[vertex]] = graph[up.Edge].Length == 0 ? double.PositiveInfinity : sums[vertex].Value;
        }

        return byPlace;
    }

    /// <summary>
    /// Plans the places strictly between two. Returns the place below the least congested edge between them.
    /// </summary>
    private int Divide(int sponsor, Bound above, Bound below, ReadOnlySpan<int> roots)
    {
        if (below.Place - above.Place == 1)
            return below.Place;

        int half = roots.Length / 2, place = roots.IsEmpty ? (above.Place + below.Place) / 2 : roots[half];
        var middle = new Bound(chains.VertexAt[place], place);
        int upper = Divide(middle.Vertex, above, middle, roots[..half]);
        int lower = Divide(middle.Vertex, middle, below, roots.IsEmpty ? [] : roots[(half + 1)..]);
        var (earlierCut, owned) = below.Vertex != None && congestion[upper] <= congestion[lower]
            ? (upper, lower)
            : (lower, upper);
        (SponsorOf[middle.Vertex], OwnedBy[middle.Vertex]) = (sponsor, chains.VertexAt[owned]);
        stretches[middle.Vertex] = (above.Vertex, below.Vertex, earlierCut);
        return earlierCut;
    }

    /// <summary>
    /// A root that bounds a stretch of a chain, if there is one. The chain's parent counts as above its top.
    /// </summary>
    private readonly record struct Bound(int Vertex, int Place);
}
