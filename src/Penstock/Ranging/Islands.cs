using Penstock.Collections;

namespace Penstock.Ranging;

/// <summary>
/// The parts that free pieces hold together, each with a spanning tree of them. Within an island, flow moves at no
/// reduced cost. Nodes get places in preorder, so each subtree is a run of places, and an island goes by its first.
/// </summary>
internal sealed class Islands
{
    public const int None = RootedForest.None;

    public Islands(ResidualPieces residual)
    {
        int count = residual.NodeCount;
        var forest = SpanningForest(residual);
        var links = forest.Links;
        int[] sizes = new int[count];
        for (int at = count - 1; at >= 0; at--)
        {
            int node = forest.TopDown[at];
            sizes[node]++;
            if (links[node].Parent != None)
                sizes[links[node].Parent] += sizes[node];
        }

        (PlaceOf, EndOf, IslandOf) = (new int[count], new int[count], new int[count]);
        (ParentOf, PieceAbove) = (new int[count], new int[count]);
        int[] nextChild = new int[count];
        int nextRoot = 0;
        foreach (int node in forest.TopDown)
        {
            int parent = links[node].Parent;
            ref int next = ref parent == None ? ref nextRoot : ref nextChild[parent];
            int place = PlaceOf[node] = next;
            next += sizes[node];
            nextChild[node] = place + 1;
            EndOf[place] = next;
            ParentOf[place] = parent == None ? None : PlaceOf[parent];
            IslandOf[place] = parent == None ? place : IslandOf[PlaceOf[parent]];
            PieceAbove[place] = parent == None ? None : links[node].Up.Edge;
        }
    }

    /// <summary>By node. The other arrays go by place.</summary>
    public int[] PlaceOf { get; }

    /// <summary>The place after a subtree's last.</summary>
    public int[] EndOf { get; }

    public int[] IslandOf { get; }

    public int[] ParentOf { get; }

    public int[] PieceAbove { get; }

    public int Count => PlaceOf.Length;

    public int IslandOfNode(int node) => IslandOf[PlaceOf[node]];

    public bool IsBelow(int place, int top) => place >= top && place < EndOf[top];

    public bool IsInTree(int index, Piece piece) =>
        piece.IsFree && (PieceAbove[PlaceOf[piece.Tail]] == index || PieceAbove[PlaceOf[piece.Head]] == index);

    private static RootedForest SpanningForest(ResidualPieces residual)
    {
        var (forest, joined) = (new RootedForest(), new DisjointSets(residual.NodeCount));
        forest.Reset(residual.NodeCount);
        foreach (var (index, piece) in residual.Pieces.Index())
        {
            if (!piece.IsFree || joined.LeaderOf(piece.Tail) == joined.LeaderOf(piece.Head))
                continue;
            joined.Join(piece.Tail, piece.Head);
            forest.Add(index, piece.Tail, piece.Head);
        }

        forest.Orient();
        return forest;
    }
}
