using System.Numerics;
using Penstock;
using Penstock.Certificates;
using Penstock.Formats;
using Penstock.Model;
using static Callers.Program;
using Google = Penstock.OrTools;

namespace Callers;

/// <summary>
/// A program for 0.1.0 (51c715b), which must never be edited to make it compile. Each optimum in it is unique. Bare
/// <c>default</c>, <c>null</c>, <c>new()</c> and collections are there because a new overload can make them ambiguous.
/// </summary>
internal static class Release1
{
    public static void Run(string[] args)
    {
        Networks();
        Optima();
        OtherAnswers();
        MaxFlowsAndAssignments();
        Decimals();
        Live();
        ThePaper();
        OrTools();
        Files(args[0], args[1]);
    }

    /// <summary>Its optimum costs 70.</summary>
    public static FlowNetwork Deliveries()
    {
        var network = new FlowNetwork();
        network.AddNodes([10, 0, 0, -10]);
        network.AddArcs([0, 0, 1, 2, 1], [1, 2, 3, 3, 2], [1, 7, 4, 2, 5], [8, 9, 4, 9, 9], [0, 0, 0, 0, 0]);
        return network;
    }

    /// <summary>Its maximum flow from 0 to 3 is 5.</summary>
    public static FlowNetwork Pipes(long cost = 0)
    {
        var pipes = new FlowNetwork();
        pipes.AddNodes(new long[4]);
        pipes.AddArcs([0, 0, 1, 2], [1, 2, 3, 3], [cost, cost, cost, 2 * cost], capacities: [7, 1, 4, 6]);
        return pipes;
    }

    private static void Networks()
    {
        FlowNetwork network = new() { Balance = default };
        Show((network.AddNode(), network.AddNode(default), network.AddNode(supply: 3), network.AddNode(new())));
        Show((network.AddNodes([]), network.AddNodes(default), network.AddNodes(null), network.AddNodes([1, -4])));
        Show(network.AddNodes(stackalloc long[] { 0 }));
        Show((network.AddArc(0, 1), network.AddArc(0, 1, default, default, default), network.AddArc(1, 2, 'a')));
        Show(network.AddArc(tail: 2, head: 5, cost: -2, capacity: FlowNetwork.Unlimited, lower: 1));
        Show((network.AddArcs([], [], []), network.AddArcs(default, default, default, default, default)));
        Show((network.AddArcs([0], [1], [2], null, null), network.AddArcs([0], [1], [2], [], new())));
        Show(network.AddArcs(tails: new[] { 4 }, heads: new[] { 5 }, costs: new[] { 6L }.AsSpan(), lowers: [1]));
        Show((network.NodeCount, network.ArcCount, network.Supply(2), network.Tail(3), network.Head(3)));
        Show((network.Cost(3), network.Capacity(3), network.Lower(3), network.Capacity(1)));
        Throws<ArgumentException>(() => network.AddArc(0, 99));
        Throws<ArgumentException>(() => network.AddArc(0, 1, capacity: 1, lower: 2));
    }

    private static void Optima()
    {
        var network = Deliveries();
        Func<FlowNetwork, SolveOptions?, CancellationToken, FlowAnswer> solve = MinCostFlow.Solve;
        FlowAnswer[] answers =
        [
            MinCostFlow.Solve(network), MinCostFlow.Solve(network, null), MinCostFlow.Solve(network, default),
            MinCostFlow.Solve(network, new()), MinCostFlow.Solve(network, default, default),
            MinCostFlow.Solve(network: network, options: new() { Threads = 2 }, cancellationToken: new()),
            solve(network, new() { Progress = new Progress<SolveProgress>(), TimeLimit = null }, new()),
        ];
        Show(answers.Select(answer => ((OptimalFlow)answer).Cost));
        Show(MinCostFlow.Solve(new()) is OptimalFlow { Cost.IsZero: true });
        foreach (var engine in new[] { Engine.Simplex, Engine.CostScaling, Engine.PrimalDual, Engine.InteriorPoint })
        {
            var options = new SolveOptions { Oracle = CycleOracle.Auto, Hierarchy = new() } with { Engine = engine };
            var found = (OptimalFlow)MinCostFlow.Solve(network, options);
            Show((found.Statistics.Engine, found.Cost, Checker.Check(network, found).IsAccepted));
        }

        var best = (OptimalFlow)answers[0];
        (BigInteger cost, long flow, Int128 potential) = (best.Cost, best.Flow(0), best.Potentials[3]);
        Show((cost, flow, best.Flow(default), potential - best.Potentials[0], best.Throughput is null));
        Show(best.Flows);
        Show(Checker.CheckOptimal(network, 70, [8, 2, 4, 6, 4], best.Potentials).IsAccepted);
        Show(Checker.CheckOptimal(network, default, best.Flows, [0, 0, 0, 0]) is { IsAccepted: false, Reason: not "" });
        var paths = FlowPaths.Split(network, best);
        Show(paths.Select(path => (path.Amount, path.IsCycle, path.Arcs[0], path.Nodes[1])).Order());
        WarmStart[] starts = [new(best), new(best.Flows, best.Potentials), new([0, 0, 0, 0, 0], [0, 0, 0, 0])];
        Show(starts.Select(start => ((OptimalFlow)MinCostFlow.Solve(network, new() { Start = start })).Cost));
        Show(new SolveOptions { Threshold = 1 } == new SolveOptions { Threshold = 1, Start = null });
        Throws<ArgumentNullException>(() => MinCostFlow.Solve(null!));
        Throws<ArgumentException>(() => MinCostFlow.Solve(network, new() { Engine = Engine.PushRelabel }));
    }

    private static void OtherAnswers()
    {
        var network = Deliveries();
        var within = (WithinThreshold)MinCostFlow.Solve(network, new() { Threshold = 70 });
        var above = (AboveThreshold)MinCostFlow.Solve(network, new() { Threshold = 69 });
        Show((within.Cost, within.Threshold, Checker.CheckWithin(network, 70, within.Flows).IsAccepted));
        Show((above.Threshold, Checker.CheckAbove(network, 69, above.Potentials).IsAccepted));
        Show(((Stopped)MinCostFlow.Solve(network, null, new(canceled: true))).Reason);
        Show(((Stopped)MinCostFlow.Solve(network, new() { TimeLimit = TimeSpan.Zero })).Reason);

        int[] cycle = [network.AddArc(1, 2, cost: -9), network.AddArc(2, 1)];
        var unbounded = (Unbounded)MinCostFlow.Solve(network);
        Show(unbounded.Cycle.Order());
        Show(Checker.CheckUnbounded(network, [cycle[0], cycle[1]], [4, 6, 4, 6, 0, 0, 0]).IsAccepted);

        network = Deliveries();
        network.AddNode(supply: 5);
        Show((((Infeasible)MinCostFlow.Solve(network)).Imbalance, Checker.CheckImbalance(network, 5).IsAccepted));
        network.AddArc(4, network.AddNode(supply: -5), capacity: 3);
        var infeasible = (Infeasible)MinCostFlow.Solve(network);
        Show((infeasible.Shortfall, Checker.CheckCut(network, infeasible.Cut, 2).IsAccepted));
        Show(Checker.CheckCut(network, [4], 2).IsAccepted);
        foreach (var balance in new[] { Balance.Surplus, Balance.Shortage, Balance.MaxFlow })
        {
            network.Balance = balance;
            var answer = MinCostFlow.Solve(network);
            Show((balance, answer is Infeasible, (answer as OptimalFlow)?.Cost, answer.Throughput?.Amount));
        }
    }

    private static void MaxFlowsAndAssignments()
    {
        var pipes = Pipes();
        var most = (MaximumFlow)MaxFlow.Solve(pipes, source: 0, sink: 3);
        Show((most.Value, most.Flow(2), Checker.CheckMaxFlow(pipes, 0, 3, most).IsAccepted));
        Show(most.Cut.Order());
        Show(MaxFlow.Solve(pipes, default, 3, null, default) is MaximumFlow);
        Show(MaxFlow.Solve(pipes, 0, 3, new() { Engine = Engine.PushRelabel }).Statistics.Engine);
        pipes.AddArc(0, 3);
        Show(((UnlimitedPath)MaxFlow.Solve(pipes, 0, 3, default)).Path);
        Throws<ArgumentException>(() => MaxFlow.Solve(pipes, 0, 0));

        long[,] costs = { { 4, 1, 7 }, { 2, 0, 5 } };
        var pairs = (OptimalAssignment)Assignment.Solve(costs);
        Show((pairs.Cost, pairs.Flow.Cost, Checker.Check(pairs.Network, pairs.Flow).IsAccepted));
        Show(pairs.Columns);
        Show(Assignment.Solve(costs, null) is OptimalAssignment && Assignment.Solve(costs, new(), default) is not null);
        Show(((OptimalAssignment)Assignment.SolveSparse(2, 2, [0, 0, 1], [0, 1, 0], [1, 5, 2])).Columns);
        Show(Assignment.SolveSparse(2, 2, rows: [0, 1], columns: [0, 0], costs: [1, 2], default) is Infeasible);
        Show(Assignment.SolveSparse(0, 0, [], default, null, new(), default) is OptimalAssignment);
        Throws<ArgumentNullException>(() => Assignment.Solve(null!));
    }

    private static void Decimals()
    {
        DecimalNetwork network = new() { Balance = Balance.Surplus };
        int well = network.AddNode(supply: 0.5), field = network.AddNode(-0.3m), pond = network.AddNode(default);
        network.AddArc(well, field, cost: 0.7, capacity: null);
        network.AddArc(well, pond, 0.1f * 0, 0.25, default);
        network.AddArc(pond, field, 1 / 8m, default, new());
        network.AddArc(network.AddNode(), network.AddNode(new()), default, 3, lower: 0L);
        var best = (DecimalOptimum)network.Solve();
        Show((best.Cost, best.ErrorBound, best.Flow(1)));
        Show(best.Potential(field).ToDecimal() - best.Potential(well).ToDecimal());
        Show((best.Check().IsAccepted, best.Notes.Count, best.ToAmount(((OptimalFlow)best.Scaled).Flows[0])));
        Show((best.Cost.ToDecimal(), best.Cost.ToDouble(), best.Cost == 0.06625, best.Cost != 1, best.Cost.Equals(1)));
        Show(new[] { network.Solve(null), network.Solve(default), network.Solve(new(), default) }.All(answer =>
            answer is DecimalOptimum));
        Throws<ArgumentException>(() => network.AddArc(well, field, cost: double.NaN));
    }

    private static void Live()
    {
        var live = new LiveNetwork(Deliveries(), null, default);
        Show((live.Status, live.Cost, live.Flow(0), live.NodeCount, live.NextArc, live.HasArc(4)));
        Show((live.GetCostRange(1), live.GetCapacityValue(2)));
        Show((live.Apply(Change.SetCost(4, 9)), live.Cost));
        Show(live.GetChangedArcs().Order());
        Show((live.Apply(Change.SetBounds(0, 5), Change.SetBounds(1, capacity: 9, lower: 6)), live.Cost));
        Show(live.Apply([Change.AddNode(), Change.AddArc(0, 4), Change.AddArc(4, 3, 1, 2, 0), Change.RemoveArc(2)]));
        Show(live.Apply(new[] { Change.SetSupply(0, 11) }));
        Show(live.Apply(new List<Change> { Change.AddNode(supply: -1) }.ToArray().AsSpan(), default));
        Show(live.Apply([Change.AddArc(0, 5, default, default, default), Change.SetCost(7, default)], new()));
        Show(live.Apply(changes: [Change.SetBounds(7, FlowNetwork.Unlimited)], cancellationToken: new(true)));
        Show(new[] { live.Apply(), live.Apply([]), live.Apply(default), live.Apply(null), live.Apply(new()) });
        Show((live.Cost, Checker.Check(live.ToNetwork(), live.GetAnswer()).IsAccepted, live.Statistics.Engine));
        Show(live.Apply(Change.AddArc(5, 5, cost: -1)));
        Throws<InvalidOperationException>(() => live.Flow(0));
        Throws<ArgumentException>(() => live.Apply(Change.RemoveArc(2)));
        Show((new LiveNetwork(new()).Status, new LiveNetwork(new(), new()).Cost, default(LiveStatus)));
    }

    private static void ThePaper()
    {
        var network = new FlowNetwork();
        network.AddNodes([5, -5]);
        var follower = new IncrementalThreshold(network, threshold: 20, new() { Oracle = CycleOracle.Tree });
        network.AddArc(0, 1, cost: 9);
        Show(follower.Update());
        network.AddArc(0, 1, cost: 3);
        Show((follower.Update(default), follower.GetAnswer() is WithinThreshold, follower.Statistics.Engine));
        Show(new IncrementalThreshold(network, default, null).Update(new()) == ThresholdStatus.Above);

        var graph = new RatioGraph(2, new() { BallSize = 4, Depth = 2, Forests = 2, SpannerStretch = null });
        graph.AddVertex();
        graph.InsertEdge(0, 1, length: 1, gradient: -2);
        graph.InsertEdge(1, 2, 1, -1);
        graph.UpdateEdge(graph.InsertEdge(0, 2, 1, 1), length: 2, gradient: 3);
        Show((graph.FindCycle().Ratio, graph.FindExactCycle(default).Factor, graph.FindPath(0, 1)?.Length >= 1));
        Show(graph.FindExactCycle().Edges.Select(crossing => (crossing.Edge, crossing.IsBackward)).Order());
        graph.DeleteEdge(0);
        Show((graph.SplitVertex(2, [1]), graph.VertexCount, graph.FindPath(0, 1), graph.GetLevels().Count > 0));
        Show((new RatioGraph().EdgeCount, new RatioGraph(default, null).VertexCount));
    }

    private static void OrTools()
    {
        using var flow = new Google.MinCostFlow(reserve_num_arcs: 1);
        int arc = flow.AddArcWithCapacityAndUnitCost(0, 1, capacity: 12, unit_cost: 3);
        flow.SetNodeSupply(0, 10);
        flow.SetNodeSupply(1, -10);
        Show((flow.Solve(), flow.OptimalCost(), flow.Flow(arc), flow.NumNodes(), flow.NumArcs(), flow.Supply(1)));
        flow.SetArcCapacity(arc, 4);
        Show((flow.Solve(), flow.SolveMaxFlowWithMinCost(), flow.MaximumFlow(), flow.UnitCost(arc), flow.Head(arc)));

        using Google.MaxFlow most = new();
        most.SetArcCapacity(most.AddArcWithCapacity(0, 1, capacity: 7), 6);
        Show((most.Solve(source: 0, sink: 1), most.OptimalFlow(), most.Flow(0), most.Capacity(0), most.Tail(0)));

        using var pairs = new Google.LinearSumAssignment();
        pairs.AddArcWithCost(left_node: 0, right_node: 1, cost: 4);
        pairs.AddArcWithCost(1, 0, 2);
        Show((pairs.Solve(), pairs.OptimalCost(), pairs.RightMate(0), pairs.AssignmentCost(1), pairs.NumNodes()));
    }

    private static void Files(string routes, string places)
    {
        var file = NetworkFile.Read(path: routes, nodesPath: places);
        var best = (DecimalOptimum)file.Solve();
        Show((best.Cost, file.Network.ArcCount, file.NameOf(0), file.Warnings.Count, file.Explain(best)));
        Show(new[] { file.Solve(null), file.Solve(default), file.Solve(new(), default) }.All(answer =>
            answer.Check().IsAccepted));
        using var json = new MemoryStream();
        file.WriteAnswer(json, best);
        Show(System.Text.Json.JsonDocument.Parse(json.ToArray()).RootElement.GetProperty("objective"));

        string copy = Path.Join(Directory.CreateTempSubdirectory().FullName, "copy.json");
        file.Save(copy);
        Show(((DecimalOptimum)NetworkFile.Read(copy).Solve()).Cost);
        File.WriteAllText(copy, "p min 1 1\na 1 2 0 1 1\n");
        Throws<InputException>(() => NetworkFile.Read(copy, nodesPath: null));
        Directory.Delete(Path.GetDirectoryName(copy)!, recursive: true);
    }
}
