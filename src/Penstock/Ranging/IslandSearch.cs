using Penstock.Collections;

namespace Penstock.Ranging;

/// <summary>A residual arc between two places.</summary>
internal readonly record struct Step(int From, int To);

/// <summary>
/// Shortest paths by reduced cost, with each island as one node, along the residual arcs or against them all.
/// </summary>
internal sealed class IslandSearch
{
    // What taking an island from the heap costs, beside looking at one arc.
    private const int WorkOfAnIsland = 100;
    private const int FewTargets = 8;

    private readonly Islands islands;
    private readonly Groups<(Int128 Cost, int To, int Island)> exits;
    private readonly Int128[] leastExit;
    private readonly Int128[] leastWithin;
    private readonly Int128[] distances;
    private readonly bool[] isWanted;
    private readonly List<int> reached = [];
    private readonly MinHeap<Int128> heap = new();

    /// <summary>The steps are the residual arcs outside the trees, by rising cost.</summary>
    public IslandSearch(Islands islands, Int128[] costs, Step[] steps, bool isBackwards)
    {
        this.islands = islands;
        (leastExit, leastWithin, distances) = (Unreached(), Unreached(), Unreached());
        isWanted = new bool[islands.Count];
        int[] sizes = new int[islands.Count];
        foreach (var (from, to) in steps)
            sizes[isBackwards ? to : from] += islands.IslandOf[from] == islands.IslandOf[to] ? 0 : 1;
        exits = new(sizes);

        // The first step that leaves a subtree is its cheapest. Subtrees that have one are merged into their parents.
        var settled = new DisjointSets(islands.Count);
        for (int at = 0; at < steps.Length; at++)
        {
            var (from, to) = isBackwards ? new Step(steps[at].To, steps[at].From) : steps[at];
            if (islands.IslandOf[from] != islands.IslandOf[to])
            {
                exits.Add(from, (costs[at], to, islands.IslandOf[to]));
                leastExit[from] = Int128.Min(leastExit[from], costs[at]);
                continue;
            }

            for (int top = settled.LeaderOf(from); !islands.IsBelow(to, top); top = settled.LeaderOf(top))
            {
                leastWithin[top] = costs[at];
                settled.Join(top, islands.ParentOf[top]);
            }
        }

        for (int place = islands.Count - 1; place >= 0; place--)
        {
            if (islands.ParentOf[place] is not Islands.None and int parent)
                leastExit[parent] = Int128.Min(leastExit[parent], leastExit[place]);
        }
    }

    public static Int128 NoPath => Int128.MaxValue;

    /// <summary>Roughly how many arcs the searches have looked at.</summary>
    public long Work { get; private set; }

    /// <summary>The cheapest step from a subtree to another island.</summary>
    public Int128 LeastExit(int top) => leastExit[top];

    /// <summary>The cheapest step from a subtree to the rest of its own island.</summary>
    public Int128 LeastWithin(int top) => leastWithin[top];

    public Int128 DistanceOf(int island) => distances[island];

    /// <summary>The shortest path from a subtree to the rest of its island, without the piece above it.</summary>
    public Int128 Around(int top)
    {
        Reset();
        var best = Scan(top, 0, top, leastWithin[top]);
        while (heap.TryTakeBelow(best, out int island))
            best = Scan(island, distances[island], top, best);
        return best;
    }

    /// <summary>Finds the distances to some islands, from others that each start at a distance of their own.</summary>
    public void Spread(IEnumerable<(int Island, Int128 Distance)> starts, IReadOnlyCollection<int> targets)
    {
        Reset();
        foreach (var (island, distance) in starts)
            Reach(island, distance);
        int left = 0;
        foreach (int target in targets)
        {
            left += isWanted[target] ? 0 : 1;
            isWanted[target] = true;
        }

        // No path matters that is longer than those already found to all targets.
        while (heap.TryTake(out int island, out var distance) && (left -= isWanted[island] ? 1 : 0) > 0)
            Scan(island, distance, Islands.None, targets.Count <= FewTargets ? targets.Max(DistanceOf) : NoPath);
        foreach (int target in targets)
            isWanted[target] = false;
    }

    /// <summary>Follows the exits of a subtree. Returns the best way yet from the origin to its own island.</summary>
    private Int128 Scan(int top, Int128 distance, int origin, Int128 best)
    {
        int home = origin == Islands.None ? Islands.None : islands.IslandOf[origin];
        long work = WorkOfAnIsland;
        for (int place = top, end = islands.EndOf[top]; place < end; place++, work++)
        {
            foreach (var (cost, to, island) in exits[place])
            {
                var further = distance + cost;
                if (further >= best)
                    break;
                work++;
                if (island != home)
                    Reach(island, further);
                else if (!islands.IsBelow(to, origin))
                    best = further;
            }
        }

        Work += work;
        return best;
    }

    private void Reach(int island, Int128 distance)
    {
        if (distance >= distances[island])
            return;
        if (distances[island] == NoPath)
            reached.Add(island);
        distances[island] = distance;
        heap.Add(island, distance);
    }

    private void Reset()
    {
        reached.ForEach(island => distances[island] = NoPath);
        reached.Clear();
        heap.Clear();
    }

    private Int128[] Unreached() => [.. Enumerable.Repeat(NoPath, islands.Count)];
}
