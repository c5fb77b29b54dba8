using Penstock.Certificates;
using Penstock.Formats;
using Penstock.Model;

namespace Penstock.Examples;

/// <summary>
/// The code in the README and the library guide. Tests run it, and check that the documents quote it exactly.
/// </summary>
internal static class Samples
{
    public static void FirstNetwork()
    {
        var network = new FlowNetwork();
        var plant = network.AddNode(supply: 10);
        var store = network.AddNode(supply: -10);
        var truck = network.AddArc(plant, store, cost: 3, capacity: 8);
        var plane = network.AddArc(plant, store, cost: 20);

        if (MinCostFlow.Solve(network) is OptimalFlow best)
            Console.WriteLine($"{best.Cost}: {best.Flow(truck)} by truck, {best.Flow(plane)} by plane");
        // 64: 8 by truck, 2 by plane

        var answer = MinCostFlow.Solve(network, new SolveOptions { TimeLimit = TimeSpan.FromMinutes(1) });
        Console.WriteLine(Checker.Check(network, answer));
        // Accepted: the flow is feasible and costs 64, and the potentials show that none costs less.

        var live = new LiveNetwork(network);
        Console.WriteLine($"{live.GetCostRange(truck).Most} {live.GetCapacityValue(truck)}");
        // 20 17
        live.Apply(Change.SetBounds(truck, capacity: 9));
        Console.WriteLine($"{live.Cost}, with {live.GetChangedArcs().Count} arcs changed");
        // 47, with 2 arcs changed
    }

    public static void TasksThatComeAndGo()
    {
        var cluster = new FlowNetwork { Balance = Balance.Shortage };
        int machine = cluster.AddNode(supply: -4);
        var live = new LiveNetwork(cluster);

        int task = live.NodeCount;
        live.Apply(Change.AddNode(supply: 1), Change.AddArc(task, machine, cost: 7));
        Console.WriteLine(live);
        // Optimal: cost 7
        live.Apply(Change.RemoveNode(task));
    }

    public static void Decimals()
    {
        var network = new DecimalNetwork();
        var well = network.AddNode(supply: 0.3);
        var field = network.AddNode(supply: -0.3m);
        network.AddArc(well, field, cost: 0.1, capacity: 2);

        if (network.Solve() is DecimalOptimum best)
            Console.WriteLine(best.Cost);
        // 0.03
    }

    public static void MaxFlowAndAssignment()
    {
        var pipes = new FlowNetwork();
        int source = pipes.AddNode(), valve = pipes.AddNode(), sink = pipes.AddNode();
        pipes.AddArc(source, valve, capacity: 7);
        pipes.AddArc(valve, sink, capacity: 4);
        if (MaxFlow.Solve(pipes, source, sink) is MaximumFlow most)
            Console.WriteLine($"{most.Value}, cut after {most.Cut.Count} nodes");
        // 4, cut after 2 nodes

        if (Assignment.Solve(new long[,] { { 4, 1, 7 }, { 2, 0, 5 } }) is OptimalAssignment pairs)
            Console.WriteLine($"{pairs.Cost}: columns {string.Join(", ", pairs.Columns)}");
        // 3: columns 1, 0
    }

    public static void Matrices()
    {
        var solver = new AssignmentSolver<double>();
        double[,] costs = { { 4, 1.5, double.PositiveInfinity }, { 2, 0, 5 } };
        if (solver.Solve(costs) == AssignmentStatus.Optimal)
            Console.WriteLine($"{solver.Cost}: row 0 takes column {solver.Columns[0]}");
        // 3.5: row 0 takes column 1

        var tracker = new AssignmentSolver<float> { UnmatchedCost = 3 };
        float[] distances = [0.5f, 9, 8, 7, 6, 1];
        tracker.Solve(distances, rowCount: 3, columnCount: 2, stride: 2);
        Console.WriteLine(string.Join(", ", tracker.Columns.ToArray()));
        // 0, -1, 1

        var shifts = new AssignmentSolver<int> { Forbidden = -1 };
        if (shifts.Solve(new[,] { { 3, -1, -1 }, { 1, 2, 4 }, { 5, -1, -1 } }) == AssignmentStatus.Infeasible)
            Console.WriteLine($"rows {string.Join(" and ", shifts.CompetingRows.ToArray())} need one column");
        // rows 0 and 2 need one column
    }

    public static void GraphCuts()
    {
        var graph = new GraphCut(nodeCount: 3);
        graph.SetTerminals(fromSource: [9, 2, 0], toSink: [0, 1, 9]);
        graph.AddEdge(0, 1, capacity: 3, capacityBack: 3);
        graph.AddEdge(1, 2, capacity: 3, capacityBack: 3);
        if (graph.Solve() is MinimumCut first)
            Console.WriteLine($"{first.Value}: {first.IsOnSourceSide(1)}");
        // 4: True

        graph.SetTerminals(1, fromSource: 0, toSink: FlowNetwork.Unlimited);
        if (graph.Solve() is MinimumCut second)
            Console.WriteLine($"{second.Value}: {second.IsOnSourceSide(1)}");
        // 3: False
    }

    public static void Transports()
    {
        var before = Distribution.Grid(new[,] { { 2, 1 }, { 0, 0 } });
        var after = Distribution.Grid(new[,] { { 0, 0 }, { 1, 2 } });
        Console.WriteLine(Transport.Solve(before, after));
        // Optimal: the cheapest transport costs 4.

        var mines = Distribution.Cloud(new[,] { { 0.0, 0.0 }, { 3.0, 1.0 } }, masses: [2.0, 0.5]);
        var mills = Distribution.Cloud(new[,] { { 0.0, 1.0 }, { 2.0, 1.0 } }, masses: [1.0, 1.5]);
        var answer = Transport.Solve(mines, mills, Metric.Manhattan);
        foreach (var (from, to, amount) in answer.Plan)
            Console.WriteLine($"{amount} from mine {from} to mill {to}");
        // 1 from mine 0 to mill 0
        // 1 from mine 0 to mill 1
        // 0.5 from mine 1 to mill 1

        Console.WriteLine(answer.Check());
        // Accepted: the plan costs 4.5, and none over all pairs costs less.
    }

    public static void Cycles()
    {
        var graph = new RatioGraph(vertexCount: 3);
        graph.InsertEdge(0, 1, length: 1, gradient: -2);
        graph.InsertEdge(1, 2, length: 1, gradient: -1);
        graph.InsertEdge(0, 2, length: 2, gradient: 3);
        Console.WriteLine($"{graph.FindCycle().Ratio} {graph.FindPath(0, 2)?.Length}");
        // -1.5 2
    }

    public static void Files(params string[] args)
    {
        var file = NetworkFile.Read(args[0], args[1]);
        Console.WriteLine(file.Explain(file.Solve()));
        // Optimal: the cheapest flow costs 487.75.
    }
}
