// An order of elimination that keeps a Cholesky factor sparse: approximate minimum degree, after Amestoy, Davis and
// Duff.
//
// An eliminated node becomes a clique, which is stored as the list of its members, so the graph never grows. A node
// lists its cliques and then its other neighbours. Its degree is bounded by the sizes of those cliques outside the
// newest one. Nodes with the same lists are merged, and go together.

using System.Numerics;
using Penstock.Collections;

namespace Penstock.Classical.Curves.Laplacians;

internal sealed class MinimumDegree
{
    private const int None = -1;

    // A node with more neighbours than this times the root of the node count goes last. It would be scanned too often.
    private const int HubDegreePerRoot = 10;

    private readonly Node[] nodes;
    private readonly int[] firstOfDegree;
    private readonly int[] firstOfHash;
    private readonly List<int> order;
    private int[] lists;
    private int listsEnd;
    private int leastDegree;
    private int stamp;
    private int waiting;
    private double work;

    private MinimumDegree(Groups<int> neighbours, int nodeCount, int edgeCount)
    {
        nodes = new Node[nodeCount];
        firstOfDegree = Arrays.Filled(nodeCount + 1, None);
        firstOfHash = Arrays.Filled((int)BitOperations.RoundUpToPowerOf2((uint)nodeCount + 1), None);
        order = new List<int>(nodeCount);
        lists = GC.AllocateUninitializedArray<int>((2 * edgeCount) + (8 * nodeCount));
        double hubDegree = HubDegreePerRoot * Math.Sqrt(nodeCount);
        for (int node = 0; node < nodeCount; node++)
        {
            int weight = neighbours[node].Length > hubDegree ? 0 : 1;
            nodes[node] = new Node { Weight = weight, NextMerged = None, LastMerged = node };
        }

        for (int node = nodeCount - 1; node >= 0; node--)
        {
            ref var own = ref nodes[node];
            if (own.Weight == 0)
                continue;
            own.Start = listsEnd;
            foreach (int other in neighbours[node])
            {
                if (nodes[other].Weight > 0)
                    lists[listsEnd++] = other;
            }

            own.Degree = own.Length = listsEnd - own.Start;
            Enqueue(node);
            waiting++;
        }
    }

    /// <summary>
    /// Each node's place in the order. Once the factor would take more than so many multiplications, the nodes that
    /// are left follow by their degrees.
    /// </summary>
    public static int[] Places(EdgeLists graph, double mostWork, Action heartbeat)
    {
        var neighbours = graph.Neighbours();
        var search = new MinimumDegree(neighbours, graph.NodeCount, graph.EdgeCount);
        for (int turn = 0; search.waiting > 0 && search.work <= mostWork; turn++)
        {
            if ((turn & 0xff) == 0)
                heartbeat();
            search.Eliminate(search.TakeLeast());
        }

        bool isWhole = search.waiting == 0;
        var order = isWhole ? Postordered(search.WithTheRest(neighbours), neighbours) : search.WithTheRest(neighbours);
        var places = new int[order.Length];
        for (int place = 0; place < order.Length; place++)
            places[order[place]] = place;
        return places;
    }

    /// <summary>
    /// An order with the same fill in which each subtree of the elimination tree is one run, for the cache.
    /// </summary>
    private static int[] Postordered(int[] order, Groups<int> neighbours)
    {
        int count = order.Length;
        int[] parents = Arrays.Filled(count, None), ancestors = Arrays.Filled(count, None), sizes = new int[count];
        foreach (int node in order)
        {
            foreach (int other in neighbours[node])
            {
                for (int step = other, next; sizes[step] > 0 && ancestors[step] != node; step = next)
                {
                    next = ancestors[step];
                    ancestors[step] = node;
                    if (next != None)
                        continue;
                    parents[step] = node;
                    sizes[node] -= sizes[step];
                    break;
                }
            }

            // A size is negative while it is summed, which tells the nodes that are done from this one.
            sizes[node] = 1 - sizes[node];
        }

        int[] result = new int[count], ends = ancestors;
        for (int place = count - 1, rootEnd = count; place >= 0; place--)
        {
            int node = order[place];
            ref int end = ref parents[node] == None ? ref rootEnd : ref ends[parents[node]];
            result[ends[node] = end - 1] = node;
            end -= sizes[node];
        }

        return result;
    }

    private int[] WithTheRest(Groups<int> neighbours)
    {
        var isPlaced = new bool[nodes.Length];
        foreach (int node in order)
            isPlaced[node] = true;
        int[] rest = [.. new SeededRandom(1).Permutation(nodes.Length).Where(node => !isPlaced[node])];
        return [.. order, .. rest.OrderBy(node => neighbours[node].Length)];
    }

    private int TakeLeast()
    {
        while (firstOfDegree[leastDegree] == None)
            leastDegree++;
        int node = firstOfDegree[leastDegree];
        Dequeue(node);
        return node;
    }

    private void Eliminate(int pivot)
    {
        int before = waiting;
        Emit(pivot);
        var members = FormClique(pivot);
        MeasureOutsides(members);
        foreach (int member in members)
            Prune(member, pivot);
        foreach (int member in members)
            MergeAlike(member);

        int size = 0, kept = 0;
        foreach (int member in members)
        {
            size += nodes[member].Weight;
            if (nodes[member].Weight > 0)
                members[kept++] = member;
        }

        foreach (int member in members[..kept])
        {
            ref var node = ref nodes[member];
            node.Degree = Math.Min(node.Degree + size, waiting) - node.Weight;
            Enqueue(member);
        }

        (nodes[pivot].Length, nodes[pivot].Degree) = (kept, size);
        listsEnd = nodes[pivot].Start + kept;
        double height = size + ((before - waiting) / 2.0);
        work += (before - waiting) * height * height / 2;
    }

    /// <summary>The pivot's neighbours, directly or through its cliques, which the new one absorbs.</summary>
    private Span<int> FormClique(int pivot)
    {
        Arrays.Cover(ref lists, listsEnd + waiting);
        ref var own = ref nodes[pivot];
        int start = listsEnd;
        stamp++;
        foreach (int clique in lists.AsSpan(own.Start, own.CliqueCount))
        {
            Gather(lists.AsSpan(nodes[clique].Start, nodes[clique].Length));
            nodes[clique].Length = 0;
        }

        Gather(lists.AsSpan(own.Start + own.CliqueCount, own.Length - own.CliqueCount));
        own.Start = start;
        return lists.AsSpan(start, listsEnd - start);
    }

    private void Gather(ReadOnlySpan<int> candidates)
    {
        foreach (int candidate in candidates)
        {
            ref var node = ref nodes[candidate];
            if (node.Weight == 0 || node.Stamp == stamp)
                continue;
            node.Stamp = stamp;
            lists[listsEnd++] = candidate;
            Dequeue(candidate);
        }
    }

    private void MeasureOutsides(ReadOnlySpan<int> members)
    {
        foreach (int member in members)
        {
            int weight = nodes[member].Weight;
            foreach (int number in lists.AsSpan(nodes[member].Start, nodes[member].CliqueCount))
            {
                ref var clique = ref nodes[number];
                clique.Outside = (clique.Stamp == stamp ? clique.Outside : clique.Degree) - weight;
                clique.Stamp = stamp;
            }
        }
    }

    /// <summary>
    /// Drops what the new clique covers from a member's list, and bounds its degree outside that clique.
    /// </summary>
    private void Prune(int member, int pivot)
    {
        ref var own = ref nodes[member];
        var list = lists.AsSpan(own.Start, own.Length);
        int kept = 0, hash = 0;
        long degree = 0;
        foreach (int number in list[..own.CliqueCount])
        {
            ref var clique = ref nodes[number];
            if (clique.Length > 0 && clique.Outside > 0)
                (list[kept++], degree, hash) = (number, degree + clique.Outside, hash + number);
            else
                clique.Length = 0;
        }

        int cliques = kept;
        foreach (int other in list[own.CliqueCount..])
        {
            if (nodes[other].Weight > 0 && nodes[other].Stamp != stamp)
                (list[kept++], degree, hash) = (other, degree + nodes[other].Weight, hash + other);
        }

        work += list.Length;
        if (kept == 0)
        {
            Emit(member);
            return;
        }

        // The pivot or one of its cliques was in the list, so there is room.
        list[kept] = list[cliques];
        list[cliques] = pivot;
        (own.CliqueCount, own.Length, own.Degree) = (cliques + 1, kept + 1, (int)Math.Min(own.Degree, degree));
        own.Previous = hash & (firstOfHash.Length - 1);
        (own.Next, firstOfHash[own.Previous]) = (firstOfHash[own.Previous], member);
    }

    /// <summary>Merges the nodes that have the same lists, among those with a member's hash.</summary>
    private void MergeAlike(int member)
    {
        if (nodes[member].Weight == 0)
            return;
        int first = firstOfHash[nodes[member].Previous];
        firstOfHash[nodes[member].Previous] = None;
        for (int keeper = first; keeper != None && nodes[keeper].Next != None; keeper = nodes[keeper].Next)
        {
            ref var own = ref nodes[keeper];
            if (own.Weight == 0)
                continue;
            stamp++;
            foreach (int entry in lists.AsSpan(own.Start, own.Length))
                nodes[entry].Stamp = stamp;
            for (int other = own.Next; other != None; other = nodes[other].Next)
            {
                ref var twin = ref nodes[other];
                if (twin.Weight == 0 || twin.Length != own.Length || !IsAllStamped(twin))
                    continue;
                (own.Weight, twin.Weight) = (own.Weight + twin.Weight, 0);
                nodes[own.LastMerged].NextMerged = other;
                own.LastMerged = twin.LastMerged;
            }
        }
    }

    private bool IsAllStamped(in Node node)
    {
        foreach (int entry in lists.AsSpan(node.Start, node.Length))
        {
            if (nodes[entry].Stamp != stamp)
                return false;
        }

        return true;
    }

    private void Emit(int node)
    {
        for (int merged = node; merged != None; merged = nodes[merged].NextMerged)
            order.Add(merged);
        waiting -= nodes[node].Weight;
        nodes[node].Weight = 0;
    }

    private void Enqueue(int number)
    {
        ref var node = ref nodes[number];
        (node.Previous, node.Next) = (None, firstOfDegree[node.Degree]);
        if (node.Next != None)
            nodes[node.Next].Previous = number;
        firstOfDegree[node.Degree] = number;
        leastDegree = Math.Min(leastDegree, node.Degree);
    }

    private void Dequeue(int number)
    {
        ref var node = ref nodes[number];
        if (node.Next != None)
            nodes[node.Next].Previous = node.Previous;
        (node.Previous == None ? ref firstOfDegree[node.Degree] : ref nodes[node.Previous].Next) = node.Next;
    }

    /// <summary>A node, or the clique that it left. An absorbed clique has no length.</summary>
    private struct Node
    {
        public int Start;
        public int Length;
        public int CliqueCount;

        /// <summary>How many nodes it stands for: 0 once it is merged or eliminated.</summary>
        public int Weight;

        /// <summary>For a clique, the weight of its members.</summary>
        public int Degree;
        public int Outside;
        public int Stamp;

        /// <summary>
        /// In the queue of its degree. While it is out of that, the next of the same hash, and the hash.
        /// </summary>
        public int Next;
        public int Previous;
        public int NextMerged;
        public int LastMerged;
    }
}
