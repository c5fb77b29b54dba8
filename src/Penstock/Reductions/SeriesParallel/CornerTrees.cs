using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Collections;

namespace Penstock.Reductions.SeriesParallel;

/// <summary>
/// Splay trees of the corners of curves, in order along the curve. That is the order of both coordinates, so a tree can
/// be searched by either. A corner is stored relative to its parent, so a whole subtree moves in constant time.
/// </summary>
internal sealed class CornerTrees<T>(int capacity)
    where T : unmanaged, IBinaryInteger<T>
{
    /// <summary>Its entry is a dummy, which may be moved like any tree.</summary>
    public const int Empty = 0;

    // Pages that are never written take no memory, and freed entries are used first.
    private Node[] nodes = GC.AllocateUninitializedArray<Node>(capacity + 1);
    private int used = 1;
    private int firstFree = Empty;
    private Corner<T>[] drained = new Corner<T>[16];

    /// <summary>A tree with this corner between two others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Join(int left, Corner<T> corner, int right)
    {
        int root = firstFree;
        if (root != Empty)
            firstFree = nodes[root].Right;
        else if ((root = used++) == nodes.Length)
            Arrays.Grow(ref nodes, root, (int)Math.Min(Array.MaxLength, 2L * root));

        Move(left, -corner);
        Move(right, -corner);
        nodes[root] = new Node { Offset = corner, Left = left, Right = right };
        return root;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Move(int tree, Corner<T> by) => nodes[tree].Offset += by;

    /// <summary>
    /// Splits a tree, by splaying from the top down, into the corners whose shared coordinate is at most a key and the
    /// rest. Returns the last corner of the left tree, if that is not empty.
    /// </summary>
    public Corner<T> Split<TJoin>(int tree, T key, out int left, out int right)
        where TJoin : struct, IJoin<T>
    {
        var nodes = this.nodes;
        left = right = Empty;
        ref int leftHook = ref left, rightHook = ref right;
        Corner<T> lastLeft = default, firstRight = default, at = default;
        while (tree != Empty)
        {
            ref var node = ref nodes[tree];
            at += node.Offset;
            if (TJoin.Shared(at) <= key)
            {
                ref var child = ref nodes[node.Right];
                if (node.Right != Empty && TJoin.Shared(at) + TJoin.Shared(child.Offset) <= key)
                {
                    nodes[child.Left].Offset += child.Offset;
                    node.Offset = -child.Offset;
                    at += child.Offset;
                    (tree, node.Right, child.Left) = (node.Right, child.Left, tree);
                    node = ref child;
                }

                node.Offset = at - lastLeft;
                lastLeft = at;
                leftHook = tree;
                leftHook = ref node.Right;
                tree = node.Right;
            }
            else
            {
                ref var child = ref nodes[node.Left];
                if (node.Left != Empty && TJoin.Shared(at) + TJoin.Shared(child.Offset) > key)
                {
                    nodes[child.Right].Offset += child.Offset;
                    node.Offset = -child.Offset;
                    at += child.Offset;
                    (tree, node.Left, child.Right) = (node.Left, child.Right, tree);
                    node = ref child;
                }

                node.Offset = at - firstRight;
                firstRight = at;
                rightHook = tree;
                rightHook = ref node.Left;
                tree = node.Left;
            }
        }

        leftHook = rightHook = Empty;
        return lastLeft;
    }

    /// <summary>Frees a curve's tree and lists its corners in order. The list lasts until the next call.</summary>
    public Span<Corner<T>> Drain(in Curve<T> curve)
    {
        if (curve.Root == Empty)
        {
            drained[0] = curve.First;
            drained[1] = curve.Last;
        }
        else
        {
            Arrays.Cover(ref drained, curve.CornerCount);
            Free(curve.Root, drained);
        }

        return drained.AsSpan(0, curve.CornerCount);
    }

    /// <summary>
    /// Frees a tree and counts its corners, which go in the list unless that is empty. The way back up is kept in the
    /// left links, so no stack is needed however deep the tree is.
    /// </summary>
    public int Free(int tree, Span<Corner<T>> list = default)
    {
        var nodes = this.nodes;
        int count = 0, above = Empty;
        Corner<T> at = default;
        while (true)
        {
            while (tree != Empty)
            {
                ref var passed = ref nodes[tree];
                passed.Offset = at += passed.Offset;
                (tree, passed.Left, above) = (passed.Left, above, tree);
            }

            if (above == Empty)
                return count;

            ref var node = ref nodes[above];
            at = node.Offset;
            if (!list.IsEmpty)
                list[count] = at;
            count++;
            tree = node.Right;
            (node.Right, firstFree, above) = (firstFree, above, node.Left);
        }
    }

    private struct Node
    {
        public Corner<T> Offset;
        public int Left;
        public int Right;
    }
}
