using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Reductions;

/// <summary>
/// Splits a network into parts that no arc joins. A part is one connected component, or a batch of small ones. Engines
/// take more than linear time, so solving the parts apart pays even on one thread.
/// </summary>
internal sealed class Components
{
    // A part this large repays the setting up of an engine.
    private const int FewestArcsInAPart = 1024;

    // If one component has more of the network than this, copying it costs about as much as the split saves.
    private const double LargestShare = 0.75;

    private const int SampledArcsPerNode = 3;

    private readonly NormalForm problem;
    private readonly SolveMonitor monitor;
    private readonly Adjacency nodesOf;
    private readonly Adjacency arcsOf;
    private readonly int[] placeInPart;

    // The largest first, so that threads finish at about the same time.
    private readonly int[] parts;

    private Components(NormalForm problem, SolveMonitor monitor, int[] partOfNode, int partCount)
    {
        this.problem = problem;
        this.monitor = monitor;
        var tails = problem.Tails;
        var partOfArc = GC.AllocateUninitializedArray<int>(tails.Length);
        for (int arc = 0; arc < tails.Length; arc++)
            partOfArc[arc] = partOfNode[tails[arc]];
        nodesOf = new Adjacency(partCount, partOfNode);
        arcsOf = new Adjacency(partCount, partOfArc);
        parts = [.. Enumerable.Range(0, partCount).OrderByDescending(part => arcsOf[part].Length)];

        var sizes = new int[partCount];
        placeInPart = GC.AllocateUninitializedArray<int>(partOfNode.Length);
        for (int node = 0; node < partOfNode.Length; node++)
            placeInPart[node] = sizes[partOfNode[node]]++;
    }

    /// <summary>Null if one component is most of the network, or if one has supplies that do not balance.</summary>
    public static Components? IfItPays(NormalForm problem, SolveMonitor monitor) =>
        problem.ArcCount < 4 * FewestArcsInAPart ? null : Find(problem, monitor, FewestArcsInAPart, LargestShare);

    /// <summary>Null unless the components balance and fill two parts, and none has more than a given share.</summary>
    public static Components? Find(NormalForm problem, SolveMonitor monitor, int fewestArcsInAPart, double largestShare)
    {
        // In a dense network a sample of the arcs usually joins most nodes, and the others are never read.
        var sets = new SizedSets(problem.NodeCount);
        int stride = (int)(problem.ArcCount / ((long)SampledArcsPerNode * problem.NodeCount)) | 1;
        int mostNodes = (int)(largestShare * problem.NodeCount);
        if ((stride > 1 && !TryJoin(problem, sets, stride, mostNodes, monitor))
            || !TryJoin(problem, sets, stride: 1, mostNodes, monitor))
        {
            return null;
        }

        var leaders = new int[problem.NodeCount];
        var imbalances = new Int128[problem.NodeCount];
        var arcCounts = new int[problem.NodeCount];
        for (int node = 0; node < leaders.Length; node++)
            imbalances[leaders[node] = sets.LeaderOf(node)] += problem.Supplies[node];
        foreach (int tail in problem.Tails)
            arcCounts[leaders[tail]]++;
        if (imbalances.AsSpan().ContainsAnyExcept(Int128.Zero) || arcCounts.Max() > largestShare * problem.ArcCount)
            return null;

        var (partOfLeader, partCount) = Batch(arcCounts, leaders, fewestArcsInAPart);
        return partCount < 2
            ? null
            : new Components(problem, monitor, Array.ConvertAll(leaders, leader => partOfLeader[leader]), partCount);
    }

    /// <summary>
    /// Has an engine solve each part, with a monitor of its own, and puts the outcomes together. The result does not
    /// depend on the number of threads.
    /// </summary>
    public Outcome Complete(int threads, Func<NormalForm, SolveMonitor, Outcome> engine)
    {
        var outcomes = new PartRunner(monitor, parts.Length, (rank, own) => engine(ProblemOf(parts[rank], own), own))
            .Run(threads);
        if (Array.FindIndex(outcomes, outcome => outcome is Outcome.Cut) is >= 0 and int infeasible)
        {
            var cut = (Outcome.Cut)outcomes[infeasible]!;
            return new Outcome.Cut(Array.ConvertAll(cut.Nodes, node => nodesOf[parts[infeasible]][node]));
        }

        var flows = new IntegerVector(problem.ArcCount);
        var potentials = new IntegerVector(problem.NodeCount);
        int[]? cycle = null;
        foreach (var (part, outcome) in parts.Zip(outcomes))
        {
            switch (outcome)
            {
                case Outcome.Optimal(var ownFlows, var ownPotentials):
                    Scatter(ownFlows, arcsOf[part], flows);
                    Scatter(ownPotentials, nodesOf[part], potentials);
                    break;
                case Outcome.NegativeCycle(var arcs, var ownFlows):
                    Scatter(ownFlows, arcsOf[part], flows);
                    cycle ??= Array.ConvertAll(arcs, arc => arcsOf[part][arc]);
                    break;
                default:
                    // Asking sets the reason.
                    monitor.ShouldStop();
                    return new Outcome.Interrupted(monitor.StopReason, null, null);
            }
        }

        return cycle is null ? new Outcome.Optimal(flows, potentials) : new Outcome.NegativeCycle(cycle, flows);
    }

    /// <summary>Joins the ends of arcs, and gives up as soon as a set has too many nodes.</summary>
    private static bool TryJoin(NormalForm problem, SizedSets sets, int stride, int mostNodes, SolveMonitor monitor)
    {
        ReadOnlySpan<int> tails = problem.Tails, heads = problem.Heads;
        for (int arc = 0; arc < tails.Length; arc += stride)
        {
            monitor.PollSeldom(arc);
            if (sets.Join(tails[arc], heads[arc]) > mostNodes)
                return false;
        }

        return true;
    }

    /// <summary>Gives each large component a part, and fills other parts with the small ones in turn.</summary>
    private static (int[] PartOfLeader, int PartCount) Batch(int[] arcCounts, int[] leaders, int fewestArcsInAPart)
    {
        var partOfLeader = new int[leaders.Length];
        int partCount = 0, batch = 0, room = 0;
        for (int node = 0; node < leaders.Length; node++)
        {
            if (leaders[node] != node)
                continue;
            if (arcCounts[node] >= fewestArcsInAPart)
            {
                partOfLeader[node] = partCount++;
                continue;
            }

            // A node without arcs needs no room, so it opens no batch.
            if (room <= 0 && arcCounts[node] > 0)
                (batch, room) = (partCount++, fewestArcsInAPart);
            partOfLeader[node] = batch;
            room -= arcCounts[node];
        }

        return (partOfLeader, partCount);
    }

    private static void Scatter(IntegerVector values, ReadOnlySpan<int> places, IntegerVector whole)
    {
        for (int index = values.NextNonZero(0); index < values.Count; index = values.NextNonZero(index + 1))
            whole[places[index]] = values[index];
    }

    private NormalForm ProblemOf(int part, SolveMonitor own)
    {
        var network = new FlowNetwork();
        network.AddEmptyNodes(nodesOf[part].Length);
        foreach (int node in nodesOf[part])
            network.SetExactSupply(placeInPart[node], problem.Supplies[node]);

        ReadOnlySpan<int> tails = problem.Tails, heads = problem.Heads;
        ReadOnlySpan<long> costs = problem.NarrowCosts, capacities = problem.Network.Capacities;
        bool isPlain = problem.Network.Wide is null && problem.Network.Lowers.IsEmpty;
        network.ReserveArcs(arcsOf[part].Length);
        foreach (int arc in arcsOf[part])
        {
            int copy = network.Append(placeInPart[tails[arc]], placeInPart[heads[arc]], costs[arc], capacities[arc], 0);
            if (!isPlain)
                network.SetExact(copy, problem.Cost(arc), problem.IsUnlimited(arc) ? null : problem.Capacity(arc), 0);
            own.PollSeldom(copy);
        }

        return new NormalForm(network);
    }
}
