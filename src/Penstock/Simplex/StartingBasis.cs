using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Simplex;

/// <summary>
/// A strongly feasible first tree. Nodes hang along shortest paths to the nearest demand, and supply runs up those
/// paths as far as capacities allow. Whatever is left over goes by artificial arcs.
/// </summary>
internal sealed class StartingBasis<TFlow>
    where TFlow : unmanaged, IBinaryInteger<TFlow>, IMinMaxValue<TFlow>
{
    public StartingBasis(NormalForm problem)
    {
        int root = problem.NodeCount;
        Nodes = new TreeNode<TFlow>[root + 1];
        Links = new int[root + 1];
        Array.Fill(Links, ArtificialLink.ToRoot);
        Nodes[root].Parent = root;

        var excess = new TFlow[root];
        for (int node = 0; node < root; node++)
            excess[node] = TFlow.CreateChecked(problem.Supplies[node]);

        int mode = (int)Tune.Get("IB", 2);
        var order = mode == 0 ? [] : GrowPaths(problem, mode);
        for (int i = order.Count - 1; i >= 0; i--)
        {
            int node = order[i], arc = Links[node];
            if (arc < 0)
                continue;

            var capacity = CapacityOf(problem, arc);
            var flow = TFlow.Min(excess[node], capacity);
            excess[node] -= flow;
            excess[problem.Heads[arc]] += flow;
            Nodes[node] = new TreeNode<TFlow> { Parent = problem.Heads[arc], RoomUp = capacity - flow, RoomDown = flow };
            if (flow == capacity)
            {
                FullArcs.Add(arc);
                Links[node] = ArtificialLink.ToRoot;
            }
        }

        for (int node = 0; node < root; node++)
        {
            if (Links[node] < 0)
                HangFromRoot(node, root, excess[node]);
        }
    }

    /// <summary>By the network's node numbers, with the root last.</summary>
    public TreeNode<TFlow>[] Nodes { get; }

    /// <summary>For each node, the number of the arc to its parent, or an artificial link.</summary>
    public int[] Links { get; }

    public List<int> FullArcs { get; } = [];

    public static TFlow CapacityOf(NormalForm problem, int arc) =>
        problem.IsUnlimited(arc) ? TFlow.MaxValue : TFlow.CreateTruncating(problem.Capacity(arc));

    private void HangFromRoot(int node, int root, TFlow excess)
    {
        bool isShort = TFlow.IsNegative(excess);
        Links[node] = isShort ? ArtificialLink.FromRoot : ArtificialLink.ToRoot;
        Nodes[node] = new TreeNode<TFlow>
        {
            Parent = root,
            RoomUp = isShort ? -excess : TFlow.MaxValue - excess,
            RoomDown = isShort ? TFlow.MaxValue + excess : excess,
        };
    }

    private List<int> GrowPaths(NormalForm problem, int mode)
    {
        int n = problem.NodeCount;
        var entering = new Adjacency(n, problem.Heads);
        var distance = new double[n];
        var settled = new bool[n];
        Array.Fill(distance, double.PositiveInfinity);
        var queue = new PriorityQueue<int, double>();
        for (int node = 0; node < n; node++)
        {
            if (problem.Supplies[node] < 0)
                queue.Enqueue(node, distance[node] = 0);
            else if (mode == 1 && problem.Supplies[node] > 0)
                distance[node] = -1;
        }

        List<int> order = new(n);
        var tails = problem.Tails;
        var costs = problem.Costs;
        while (queue.TryDequeue(out int node, out double d))
        {
            if (settled[node])
                continue;
            settled[node] = true;
            order.Add(node);
            foreach (int arc in entering[node])
            {
                int tail = tails[arc];
                double via = d + Math.Max(costs[arc], 0);
                if (via < distance[tail] && (problem.IsUnlimited(arc) || problem.Capacity(arc) > 0))
                {
                    Links[tail] = arc;
                    queue.Enqueue(tail, distance[tail] = via);
                }
            }
        }

        return order;
    }
}
