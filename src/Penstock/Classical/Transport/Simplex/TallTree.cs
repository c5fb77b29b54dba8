using System.Runtime.CompilerServices;
using Penstock.Collections;

namespace Penstock.Classical.Transport.Simplex;

/// <summary>
/// The basis of <see cref="TallSimplex"/>. Each node holds the arc to its parent, which points up from a row
/// and down to a column. The columns are numbered first, then the rows, then the root.
/// </summary>
/// <remarks>
/// Only the columns store a potential and a depth, and a row's follow from its parent's. A row with no children is in
/// no list of children. So a pivot takes time in the number of columns, however many rows there are.
/// </remarks>
internal sealed class TallTree
{
    private const int None = -1;

    private readonly Node[] nodes;
    private readonly (long Flow, long Cost)[] arcs;

    // The root's is 0, and the rows' entries are not used.
    private readonly long[] potentials;
    private readonly int[] pending;
    private readonly int columnCount;

    public TallTree(int rowCount, int columnCount, StartArc<long>[] start)
    {
        this.columnCount = columnCount;
        Root = rowCount + columnCount;
        arcs = new (long Flow, long Cost)[Root];
        potentials = new long[Root + 1];
        pending = new int[columnCount];
        nodes = Arrays.Filled(Root + 1, new Node { FirstChild = None });
        for (int at = start.Length - 1; at >= 0; at--)
        {
            var (row, column, flow, cost, isRowChild) = start[at];
            int node = isRowChild ? columnCount + row : column;
            int parent = row < 0 || column < 0 ? Root : isRowChild ? column : columnCount + row;
            nodes[node].Parent = parent;
            arcs[node] = (flow, cost);
            if (isRowChild)
                continue;
            potentials[node] = cost - Potential(parent);
            nodes[node].Depth = DepthOf(parent) + 1;
            if (IsLeafRow(parent))
                Link(parent);
            Link(node);
        }
    }

    public ReadOnlySpan<long> ColumnPotentials => potentials.AsSpan(0, columnCount);

    public int Root { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Potential(int node) =>
        IsRow(node) ? arcs[node].Cost - potentials[nodes[node].Parent] : potentials[node];

    public (int Parent, long Flow) ArcAbove(int node) => (nodes[node].Parent, arcs[node].Flow);

    /// <summary>Sends flow round the cycle that an arc closes, and swaps that arc for one that ran empty.</summary>
    /// <param name="sender">A row, or the root.</param>
    /// <param name="receiver">A column, or the root.</param>
    /// <param name="reducedCost">It is negative.</param>
    public void Pivot(int sender, int receiver, long reducedCost)
    {
        var (apex, leaving, isAboveSender) = FindLeavingArc(sender, receiver);
        long cost = reducedCost + Potential(sender) + Potential(receiver);
        var arc = (arcs[leaving].Flow, cost);
        if (arc.Flow > 0)
        {
            Push(sender, apex, -arc.Flow);
            Push(receiver, apex, arc.Flow);
        }

        // The path from the new arc to the leaving one turns upside down, so each arc moves to its other end.
        var (moved, parent) = isAboveSender ? (sender, receiver) : (receiver, sender);
        for (int node = moved; parent != leaving;)
        {
            int above = nodes[node].Parent;
            (arcs[node], arc) = (arc, arcs[node]);
            Move(node, parent);
            (parent, node) = (node, above);
        }

        ShiftColumns(moved, IsRow(moved) ? -reducedCost : reducedCost);
    }

    /// <summary>Adds to the potentials of the columns in a subtree, and renews their depths.</summary>
    private void ShiftColumns(int top, long change)
    {
        var (tree, queue) = (nodes, pending);
        int end = 0, depth = DepthOf(tree[top].Parent) + (IsRow(top) ? 2 : 1);
        if (IsRow(top))
            end = EnqueueChildren(top, end);
        else
            queue[end++] = top;
        for (int next = 0; next < end; depth += 2)
        {
            for (int levelEnd = end; next < levelEnd; next++)
            {
                int column = queue[next];
                potentials[column] += change;
                tree[column].Depth = depth;
                for (int row = tree[column].FirstChild; row != None; row = tree[row].NextSibling)
                    end = EnqueueChildren(row, end);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int EnqueueChildren(int row, int end)
    {
        for (int column = nodes[row].FirstChild; column != None; column = nodes[column].NextSibling)
            pending[end++] = column;
        return end;
    }

    private bool IsSender(int node) => node >= columnCount;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsRow(int node) => (uint)(node - columnCount) < (uint)(Root - columnCount);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsLeafRow(int node) => IsRow(node) && nodes[node].FirstChild == None;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int DepthOf(int node) => IsRow(node) ? nodes[nodes[node].Parent].Depth + 1 : nodes[node].Depth;

    /// <summary>Of the arcs that run empty first, the last on the way from the apex round the cycle.</summary>
    private (int Apex, int Leaving, bool IsAboveSender) FindLeavingArc(int sender, int receiver)
    {
        int aboveSender = None, aboveReceiver = None, left = sender, right = receiver;
        for (int deeperLeft = DepthOf(sender) - DepthOf(receiver); left != right;)
        {
            if (deeperLeft >= 0)
            {
                if (IsSender(left) && (aboveSender == None || arcs[left].Flow < arcs[aboveSender].Flow))
                    aboveSender = left;
                left = nodes[left].Parent;
                deeperLeft--;
            }
            else
            {
                if (!IsSender(right) && (aboveReceiver == None || arcs[right].Flow <= arcs[aboveReceiver].Flow))
                    aboveReceiver = right;
                right = nodes[right].Parent;
                deeperLeft++;
            }
        }

        bool isAboveSender = aboveReceiver == None
            || (aboveSender != None && arcs[aboveSender].Flow < arcs[aboveReceiver].Flow);
        return (left, isAboveSender ? aboveSender : aboveReceiver, isAboveSender);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Push(int from, int apex, long upwards)
    {
        for (int node = from; node != apex; node = nodes[node].Parent)
            arcs[node].Flow += IsSender(node) ? upwards : -upwards;
    }

    private void Move(int node, int parent)
    {
        int former = nodes[node].Parent;
        nodes[node].Parent = parent;
        if (IsLeafRow(node))
            return;

        Unlink(node, former);
        if (IsLeafRow(former))
            Unlink(former, nodes[former].Parent);
        if (IsLeafRow(parent))
            Link(parent);
        Link(node);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Link(int node)
    {
        int parent = nodes[node].Parent, next = nodes[parent].FirstChild;
        nodes[node].PreviousSibling = None;
        nodes[node].NextSibling = next;
        nodes[parent].FirstChild = node;
        if (next != None)
            nodes[next].PreviousSibling = node;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Unlink(int node, int parent)
    {
        var links = nodes[node];
        if (links.PreviousSibling == None)
            nodes[parent].FirstChild = links.NextSibling;
        else
            nodes[links.PreviousSibling].NextSibling = links.NextSibling;
        if (links.NextSibling != None)
            nodes[links.NextSibling].PreviousSibling = links.PreviousSibling;
    }

    private struct Node
    {
        public int Parent;
        public int Depth;
        public int FirstChild;
        public int NextSibling;
        public int PreviousSibling;
    }
}
