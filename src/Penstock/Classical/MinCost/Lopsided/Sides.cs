using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Classical.MinCost.Lopsided;

/// <summary>
/// A lopsided network: a few hubs, and many leaves whose arcs all join them to hubs. An arc between hubs counts as a
/// further leaf with no supply, which has a spoke to either end. Those leaves come after the network's own.
/// </summary>
internal sealed class Sides
{
    private const int FewestLeavesAHub = 32;
    private const int MostHubs = 512;
    private const int FewestNodes = 2000;

    private readonly int[] first;

    /// <summary>Takes which nodes are hubs. No arc may join two others.</summary>
    public Sides(NormalForm problem, bool[] isHub, SolveMonitor monitor)
    {
        Hubs = [.. Enumerable.Range(0, isHub.Length).Where(node => isHub[node])];
        Leaves = [.. Enumerable.Range(0, isHub.Length).Where(node => !isHub[node])];
        var places = new int[problem.NodeCount];
        for (int hub = 0; hub < Hubs.Length; hub++)
            places[Hubs[hub]] = ~hub;
        for (int leaf = 0; leaf < Leaves.Length; leaf++)
            places[Leaves[leaf]] = leaf;

        first = CountSpokes(problem, places, Leaves.Length);
        Spokes = GC.AllocateUninitializedArray<Spoke>(first[^1]);
        ReadOnlySpan<int> tails = problem.Tails, heads = problem.Heads;
        for (int arc = 0, hubArcLeaf = Leaves.Length; arc < tails.Length; arc++)
        {
            monitor.Poll(arc);
            int tail = places[tails[arc]], head = places[heads[arc]];
            int leaf = tail >= 0 ? tail : head >= 0 ? head : hubArcLeaf++;
            long cost = problem.NarrowCosts[arc];
            if (head < 0)
                Spokes[first[leaf + 1]++] = new Spoke(Dart.Forward(arc), ~head, cost);
            if (tail < 0)
                Spokes[first[leaf + 1]++] = new Spoke(Dart.Forward(arc).Reversed, ~tail, head < 0 ? 0 : -cost);
        }
    }

    /// <summary>The node of each hub.</summary>
    public int[] Hubs { get; }

    /// <summary>The node of each leaf that has one.</summary>
    public int[] Leaves { get; }

    /// <summary>With those that stand for arcs between hubs.</summary>
    public int LeafCount => first.Length - 2;

    /// <summary>Leaf by leaf.</summary>
    public Spoke[] Spokes { get; }

    /// <summary>Null unless the network is large and lopsided.</summary>
    public static Sides? Of(NormalForm problem, SolveMonitor monitor)
    {
        int hubsLeft = Math.Min(MostHubs, problem.NodeCount / FewestLeavesAHub);
        if (problem.NodeCount < FewestNodes || problem.ArcCount < problem.NodeCount
            || !OftenShareEnds(problem, hubsLeft))
        {
            return null;
        }

        ReadOnlySpan<int> tails = problem.Tails, heads = problem.Heads;
        var degrees = new int[problem.NodeCount];
        for (int arc = 0; arc < tails.Length; arc++)
        {
            degrees[tails[arc]]++;
            degrees[heads[arc]]++;
        }

        // A node with much of the supply is no leaf: a sample could not stand for it.
        var isHub = new bool[problem.NodeCount];
        var much = problem.TotalSupply / FewestLeavesAHub;
        for (int node = 0; node < isHub.Length; node++)
        {
            isHub[node] = Int128.Abs(problem.Supplies[node]) > Int128.Max(much, 1);
            hubsLeft -= isHub[node] ? 1 : 0;
        }

        for (int arc = 0; arc < tails.Length && hubsLeft >= 0; arc++)
        {
            int tail = tails[arc], head = heads[arc];
            if (isHub[tail] | isHub[head])
                continue;
            isHub[degrees[tail] > degrees[head] ? tail : head] = true;
            hubsLeft--;
        }

        return hubsLeft >= 0 ? new Sides(problem, isHub, monitor) : null;
    }

    public (int First, int End) SpokesOf(int leaf) => (first[leaf], first[leaf + 1]);

    /// <summary>Spares other networks a pass over all arcs: arcs with no end in common need a hub each.</summary>
    private static bool OftenShareEnds(NormalForm problem, int mostHubs)
    {
        var isTaken = new bool[problem.NodeCount];
        var random = new SeededRandom(1);
        int apart = 0;
        for (int sample = 0; sample < 4 * mostHubs && apart <= mostHubs; sample++)
        {
            int arc = random.Below(problem.ArcCount), tail = problem.Tails[arc], head = problem.Heads[arc];
            if (isTaken[tail] | isTaken[head])
                continue;
            isTaken[tail] = isTaken[head] = true;
            apart++;
        }

        return apart <= mostHubs;
    }

    /// <summary>Each leaf's first spoke, one place late, so that filling the spokes in moves it to its own.</summary>
    private static int[] CountSpokes(NormalForm problem, int[] places, int leafCount)
    {
        var first = new int[leafCount + 2];
        ReadOnlySpan<int> tails = problem.Tails, heads = problem.Heads;
        int hubArcs = 0;
        for (int arc = 0; arc < tails.Length; arc++)
        {
            int leaf = Math.Max(places[tails[arc]], places[heads[arc]]);
            if (leaf >= 0)
                first[leaf + 2]++;
            else
                hubArcs++;
        }

        first = [.. first, .. Enumerable.Repeat(2, hubArcs)];
        for (int place = 2; place < first.Length; place++)
            first[place] += first[place - 1];
        return first;
    }
}

/// <summary>An arc as seen from its leaf, and what a unit costs on the way from there to the hub.</summary>
internal readonly record struct Spoke(Dart Dart, int Hub, long Cost);
