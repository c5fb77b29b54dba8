using Google.OrTools.Graph;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Benchmarks;

/// <summary>
/// Solves one file with OR-Tools, and prints a line in Penstock's JSON shape. Adding the arcs is not timed.
/// </summary>
internal static class OrToolsPeer
{
    public const string Command = "or-tools";

    /// <param name="path">The file.</param>
    /// <param name="limit">Seconds after which a min-cost solve is cut off, with the exit code of `timeout`.</param>
    public static int Run(string path, double? limit)
    {
        var problem = Workbench.Load(path);
        var (isOptimal, objective, seconds) = problem.Terminals is var (source, sink)
            ? SolveMaxFlow(problem.Network, source, sink)
            : SolveMinCost(problem.Network, limit);
        string status = isOptimal ? "optimal" : "failed";
        string stats = $$"""{"readSeconds":0,"solveSeconds":{{seconds:0.000000000}}}""";
        Console.WriteLine($$"""{"status":"{{status}}","objective":{{objective}},"stats":{{stats}}}""");
        return 0;
    }

    // OR-Tools has no lower bounds and no unlimited arcs, so it is given the normal form, with a sufficient limit.
    private static (bool, Int128, double) SolveMinCost(FlowNetwork network, double? limit)
    {
        var problem = new NormalForm(network);
        using var solver = new Google.OrTools.Graph.MinCostFlow(network.NodeCount, network.ArcCount);
        for (int arc = 0; arc < network.ArcCount; arc++)
        {
            long capacity =
                long.CreateSaturating(problem.IsUnlimited(arc) ? problem.BasicFlowBound : problem.Capacity(arc));
            solver.AddArcWithCapacityAndUnitCost(network.Tail(arc), network.Head(arc), capacity, network.Cost(arc));
        }

        for (int node = 0; node < network.NodeCount; node++)
            solver.SetNodeSupply(node, (long)problem.Supplies[node]);

        var status = MinCostFlowBase.Status.NOT_SOLVED;
        var due = limit is { } most ? TimeSpan.FromSeconds(most) : Timeout.InfiniteTimeSpan;
        using var cutOff = new Timer(_ => Environment.Exit(124), null, due, Timeout.InfiniteTimeSpan);
        double seconds = Figures.Seconds(() => status = solver.Solve());
        return (status == MinCostFlowBase.Status.OPTIMAL, solver.OptimalCost() + (Int128)problem.FixedCost, seconds);
    }

    private static (bool, Int128, double) SolveMaxFlow(FlowNetwork network, int source, int sink)
    {
        using var solver = new Google.OrTools.Graph.MaxFlow();
        for (int arc = 0; arc < network.ArcCount; arc++)
            solver.AddArcWithCapacity(network.Tail(arc), network.Head(arc), network.Capacity(arc));

        var status = Google.OrTools.Graph.MaxFlow.Status.BAD_INPUT;
        double seconds = Figures.Seconds(() => status = solver.Solve(source, sink));
        return (status == Google.OrTools.Graph.MaxFlow.Status.OPTIMAL, solver.OptimalFlow(), seconds);
    }
}
