using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

// The primal-dual method over the small side of a lopsided network, after Tokuyama and Nakano, "Efficient Algorithms
// for the Hitchcock Transportation Problem".
//
// At given prices of the hubs, each leaf has its own optimal flows. What is left is an excess or a deficit at each hub.
// Flow goes from hub to hub through a leaf, and a heap for each pair of hubs knows the cheapest such way, so a shortest
// path takes time in the hubs alone. The prices come from a sample of the leaves, and those from a smaller sample, so
// little is left to move.
//
// Invariant: every leaf's flows meet its supply, and are optimal at the present prices.


namespace Penstock.Classical.MinCost.Lopsided;

internal sealed class LopsidedEngine(NormalForm problem, Sides sides, SolveMonitor monitor)
{
    private const int Growth = 4;
    private const int LeavesAHubInTheFirstSample = 2;

    // The simplex takes about as long as looking at so many pairs of spokes for each spoke.
    private const int MostWorkASpoke = 64;

    private readonly long[] prices = new long[sides.Hubs.Length];

    /// <summary>Where it stood if it gave up, for another engine to go on from.</summary>
    public Hint? Progress { get; private set; }

    /// <summary>Whether amounts and prices stay well inside 64 bits.</summary>
    public static bool Fits(NormalForm problem) =>
        problem.Network.Wide is null && problem.TotalSupply < Sample.MostFlow(problem)
        && problem.PathCostBound < 1L << 50;

    /// <summary>Null if there is no optimum, which other engines prove, or if it takes too long.</summary>
    public Outcome? Solve()
    {
        long[] hubSupplies = Array.ConvertAll(sides.Hubs, hub => (long)problem.Supplies[hub]);
        HubPaths? paths = null;
        bool isBalanced = false;
        foreach (int[] leaves in Samples())
        {
            long spokes = (long)sides.Spokes.Length * (leaves.Length + 1) / (sides.Leaves.Length + 1);
            paths = new HubPaths(sides, new Sample(problem, sides, leaves), hubSupplies, prices, monitor);
            isBalanced = paths.TryBalance(MostWorkASpoke * (spokes + (prices.Length * prices.Length) + 16));
        }

        if (paths is not { AreLeavesServed: true } || ReadFlows(paths.Flows) is not { } flows)
            return null;
        var potentials = ReadPotentials(paths.Flows);
        Progress = new Hint(flows, potentials);
        return isBalanced ? new Outcome.Optimal(flows, potentials) : null;
    }

    /// <summary>Ever larger, each holding the one before. The last is all leaves.</summary>
    private IEnumerable<int[]> Samples()
    {
        int[] ranks = new SeededRandom(1).Permutation(sides.Leaves.Length);
        Stack<int> sizes = [];
        for (sizes.Push(ranks.Length); sizes.Peek() / Growth > LeavesAHubInTheFirstSample * prices.Length;)
            sizes.Push(sizes.Peek() / Growth);
        return sizes.Select(size => Enumerable.Range(0, ranks.Length).Where(leaf => ranks[leaf] < size).ToArray());
    }

    /// <summary>Null if an arc has filled the capacity that stood in for its own.</summary>
    private IntegerVector? ReadFlows(LeafFlows leafFlows)
    {
        var flows = new IntegerVector(problem.ArcCount);
        long mostFlow = Sample.MostFlow(problem);
        for (int spoke = 0; spoke < sides.Spokes.Length; spoke++)
        {
            long flow = leafFlows.FlowOn(spoke);
            if (flow == mostFlow)
                return null;
            if (flow != 0)
                flows.Set(sides.Spokes[spoke].Dart.Edge, flow);
        }

        return flows;
    }

    private IntegerVector ReadPotentials(LeafFlows leafFlows)
    {
        var potentials = new IntegerVector(problem.NodeCount);
        for (int hub = 0; hub < prices.Length; hub++)
            potentials.Set(sides.Hubs[hub], prices[hub]);
        for (int leaf = 0; leaf < sides.Leaves.Length; leaf++)
            potentials.Set(sides.Leaves[leaf], leafFlows.PotentialOf(leaf));
        return potentials;
    }
}
