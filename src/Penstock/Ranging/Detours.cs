using Penstock.Collections;

namespace Penstock.Ranging;

/// <summary>
/// For each piece, the shortest residual path between its ends that does not use the piece. A flow stays best until
/// such a path closes a negative cycle, so these give exact ranges whatever basis or potentials the engine found.
/// </summary>
/// <remarks>
/// With one island, which is the case without degeneracy, one sort finds them all. Otherwise it can take a search from
/// each island and two for each piece of a tree, as all-pairs shortest paths would. So the searches have a limit of
/// work. A path that is not searched for keeps a lower bound: the cheapest step that could start or end it.
/// </remarks>
internal sealed class Detours
{
    private readonly ResidualPieces residual;
    private readonly Islands islands;
    private readonly IslandSearch forwards;
    private readonly IslandSearch backwards;

    // Piece p has the path from its tail to its head at 2p, and the path from its head to its tail at 2p + 1.
    private readonly Int128[] lengths;
    private readonly bool[] isBound;

    /// <summary>The arcs in use come first. Each of the three rounds starts no search past the given work.</summary>
    public Detours(ResidualPieces residual, long mostWork)
    {
        this.residual = residual;
        islands = new Islands(residual);
        var (costs, steps) = SortedSteps();
        forwards = new IslandSearch(islands, costs, steps, isBackwards: false);
        backwards = new IslandSearch(islands, costs, steps, isBackwards: true);
        lengths = new Int128[2 * residual.CapacityCount];
        isBound = new bool[lengths.Length];

        FindAroundTrees(mostWork);
        BoundBetweenIslands();
        FindBetweenIslands(piece => piece.CanFall || piece.Binds, mostWork);
        FindBetweenIslands(_ => true, mostWork);
    }

    /// <summary>From the tail to the head. It is known for an arc that can fall.</summary>
    public Int128? Along(int piece) => Finite(lengths[2 * piece]);

    /// <summary>From the head to the tail. It is known for an arc that can rise, and for a piece that binds.</summary>
    public Int128? Against(int piece) => Finite(lengths[(2 * piece) + 1]);

    public bool IsExact(int piece) => !isBound[2 * piece] && !isBound[(2 * piece) + 1];

    /// <summary>For each node, the least true cost of a residual path from any of some nodes, or to any.</summary>
    public Int128?[] Distances(IEnumerable<int> ends, bool areTargets)
    {
        var (search, sign) = areTargets ? (backwards, -1) : (forwards, 1);
        var potentials = residual.Potentials;
        search.Spread(ends.Select(end => (islands.IslandOfNode(end), -sign * potentials[end])), islands.IslandOf);
        Int128? Reduced(int node) => Finite(search.DistanceOf(islands.IslandOfNode(node)));
        return [.. potentials.Select((own, node) => Reduced(node) + (sign * own))];
    }

    private static Int128? Finite(Int128 length) => length == IslandSearch.NoPath ? null : length;

    private (Int128[] Costs, Step[] Steps) SortedSteps()
    {
        int count = residual.Pieces.Index().Where(each => !islands.IsInTree(each.Index, each.Item))
            .Sum(each => (each.Item.CanRise ? 1 : 0) + (each.Item.CanFall ? 1 : 0));
        var (costs, steps) = (new Int128[count], new Step[count]);
        foreach (var (index, piece) in residual.Pieces.Index())
        {
            if (islands.IsInTree(index, piece))
                continue;
            int tail = islands.PlaceOf[piece.Tail], head = islands.PlaceOf[piece.Head];
            if (piece.CanRise)
                (costs[--count], steps[count]) = (piece.ReducedCost, new Step(tail, head));
            if (piece.CanFall)
                (costs[--count], steps[count]) = (-piece.ReducedCost, new Step(head, tail));
        }

        Array.Sort(costs, steps);
        return (costs, steps);
    }

    private void FindAroundTrees(long mostWork)
    {
        void Find(int path, IslandSearch search, int top)
        {
            bool mayLeave = search.LeastExit(top) < search.LeastWithin(top);
            isBound[path] = mayLeave && forwards.Work + backwards.Work >= mostWork;
            lengths[path] = !mayLeave ? search.LeastWithin(top)
                : isBound[path] ? search.LeastExit(top)
                : search.Around(top);
        }

        for (int top = 0; top < islands.Count; top++)
        {
            int piece = islands.PieceAbove[top];
            if (piece == Islands.None || piece >= residual.WayCount)
                continue;
            bool leadsUp = islands.PlaceOf[residual.Pieces[piece].Tail] == top;
            Find(2 * piece, leadsUp ? forwards : backwards, top);
            Find((2 * piece) + 1, leadsUp ? backwards : forwards, top);
        }
    }

    private void BoundBetweenIslands()
    {
        for (int path = 0; path < lengths.Length; path++)
        {
            var (from, to) = EndsOf(path);
            if (from == to || !IsWanted(path))
                continue;
            lengths[path] = Int128.Max(forwards.LeastExit(from), backwards.LeastExit(to));
            isBound[path] = lengths[path] != IslandSearch.NoPath;
        }
    }

    /// <summary>One search from an island finds all the paths that start there, of some pieces.</summary>
    private void FindBetweenIslands(Func<Piece, bool> include, long mostWork)
    {
        int[] starts = [.. Enumerable.Range(0, lengths.Length).Select(path => EndsOf(path).From)];
        var paths = new Adjacency(
            islands.Count,
            starts,
            path => isBound[path] && EndsOf(path).To != starts[path] && include(residual.Pieces[path / 2]));
        long lastWork = forwards.Work + mostWork;
        List<int> targets = [];
        for (int island = 0; island < islands.Count && forwards.Work < lastWork; island++)
        {
            targets.Clear();
            foreach (int path in paths[island])
                targets.Add(EndsOf(path).To);
            if (targets.Count > 0)
                forwards.Spread([(island, 0)], targets);
            for (int at = 0; at < targets.Count; at++)
                (lengths[paths[island][at]], isBound[paths[island][at]]) = (forwards.DistanceOf(targets[at]), false);
        }
    }

    private bool IsWanted(int path)
    {
        var piece = residual.Pieces[path / 2];
        bool isWay = path / 2 < residual.WayCount;
        return path % 2 == 0 ? isWay && piece.CanFall : piece.Binds || (isWay && piece.CanRise);
    }

    private (int From, int To) EndsOf(int path)
    {
        var piece = residual.Pieces[path / 2];
        int tail = islands.IslandOfNode(piece.Tail), head = islands.IslandOfNode(piece.Head);
        return path % 2 == 0 ? (tail, head) : (head, tail);
    }
}
