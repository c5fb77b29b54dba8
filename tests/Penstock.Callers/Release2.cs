using System.Globalization;
using System.Text.Json;
using Penstock;
using Penstock.Certificates;
using Penstock.Formats;
using Penstock.Model;
using static Callers.Program;

namespace Callers;

/// <summary>A program for what 0.2.0 (ac96488) added, under the same rules as <see cref="Release1"/>.</summary>
internal static class Release2
{
    public static void Run(string[] args)
    {
        Numbers();
        Keys();
        Cuts();
        Matrices();
        Transports();
        Live();
        Files(args[0], args[1]);
    }

    private static void Numbers()
    {
        ExactNumber price = 0.1, none = default;
        Show((price * 3 == 0.3m, price + 1, -price - 2L, price < 1, price >= none, price.CompareTo(default)));
        Show((ExactNumber.Parse("1e-3"), ExactNumber.TryParse("2.50", out var read)));
        Show((read, $"{price * 12345:N2}", price.ToString("F3", CultureInfo.InvariantCulture), price.ToString(null)));
        Show((JsonSerializer.Serialize(price), JsonSerializer.Deserialize<ExactNumber>("2.5")));
        Throws<ArgumentException>(() => _ = (ExactNumber)double.NaN);

        var thirds = new DecimalNetwork { Tolerance = 1e-6 };
        thirds.AddArc(thirds.AddNode(0.9999999), thirds.AddNode(-1), cost: 2);
        Show(thirds.Solve() is DecimalOptimum { Notes.Count: 1 } mended && mended.ErrorBound > 0 ? mended.Cost : null);
    }

    private static void Keys()
    {
        var network = new Network<string>(StringComparer.OrdinalIgnoreCase) { Balance = Balance.Exact, Tolerance = 0 };
        network.SetNode("Mill", supply: 10);
        network.SetNode("Shop", -10, null, default);
        network.SetNode(key: "Hub", default, capacity: 6.5, cost: 0.25m);
        network.SetNode("Yard", new(), default);
        var truck = network.AddArc("mill", "hub", 1, null, default);
        var road = network.AddEdge("Shop", "Hub", cost: 2, capacity: default);
        var plane = network.AddArc(from: "Mill", to: "Shop", cost: 9.5, capacity: 5, lower: 1);
        network.AddEdge("Yard", "Mill", default, null).WayBack = (1, null);
        network.AddArc("Yard", "Hub", new(), new()).Capacity = 0;
        var plan = network.Solve();
        Show((plan.Status, plan.Cost, plan.Sent, plan.ErrorBound, plan.Check().IsAccepted, plan.Notes.Count, plan));
        Show((plan.Flow(truck), plan.Flow(road), plan.Flow("Hub", "Shop")));
        Show(plan.Potential("Shop") - plan.Potential("Mill"));
        Show(plan.Flows.Select(flow => (flow.From, flow.To, flow.Amount, flow.Arc.IsUndirected)));
        Show(plan.Routes().Select(route => (route.Amount, route.UnitCost, route.Nodes.Count)).Order());
        Show((network.Nodes.Count, network.Arcs[1].WayBack, network["hub"].Capacity, network.Contains("Farm")));
        Show(new[] { network.Solve(null), network.Solve(default), network.Solve(new(), default) }.Select(a => a.Cost));
        Show((network.Solve(new() { Threshold = 55 }).Status, network.Solve(new() { Threshold = 54 }).Status));
        Show(network.Solve(cancellationToken: new(true)).Status);

        (plane.Cost, plane.Lower, network["Hub"].Cost) = (3, 0, 1);
        Show((network.SolveFrom(plan).Cost, network.SolveFrom(plan, null, default).Cost));
        plane.Capacity = 2;
        var none = network.Solve();
        Show((none.Status, none.Check().IsAccepted, none.CriticalArcs.Single().To, none.CriticalNodes.Single()));
        Throws<InvalidOperationException>(() => _ = none.Cost);
        Throws<KeyNotFoundException>(() => plan.Flow("Mill", "Farm"));

        network["Mill"].Supply = network["Shop"].Supply = 0;
        Show((network.SolveMaxFlow("Mill", "Shop").Sent, network.SolveMaxFlow("Mill", "Shop", null, default).Status));
        Show(network.SolveCheapestMaxFlow(source: "Mill", sink: "Shop", new()).Cost);
        Show((network.RemoveArc(plane), network.RemoveArc(plane), network.RemoveNode("Hub"), network.Arcs.Count));

        Network<(int, char)> profits = new(null) { Maximize = true };
        profits.AddArc(default, default, 1.5, 2);
        Show((profits.Solve().Cost, new Network<int>().Solve().Status, new Network<int>(default).Nodes.Count));
        profits.AddArc((1, 'a'), (1, 'a'), 1);
        Show((profits.Solve().Status, default(AnswerStatus)));
    }

    private static void Cuts()
    {
        var pipes = Release1.Pipes();
        foreach (var engine in new[] { Engine.Ibfs, Engine.Pseudoflow })
            Show(((MaximumFlow)MaxFlow.Solve(pipes, 0, 3, new() { Engine = engine })).IsOnSourceSide(1));
        var least = (MinimumCut)MaxFlow.Solve(pipes, 0, 3, new() { CutOnly = true, SourceSide = SourceSide.Smallest });
        Show((least.Value, least.Cut.Count, least.IsOnSourceSide(default)));
        pipes = Release1.Pipes(cost: 3);
        var cheapest = (OptimalFlow)MaxFlow.SolveCheapest(pipes, 0, 3, null, default);
        Show((cheapest.Cost, cheapest.Throughput?.Amount));
        Show(Checker.CheckCheapestMaxFlow(pipes, 0, 3, cheapest).IsAccepted);

        var graph = new GraphCut(nodeCount: 3);
        graph.SetTerminals(fromSource: [9, 2, 0], toSink: [0, 1, 9]);
        graph.SetTerminals(default, 9, default);
        Show((graph.AddEdge(0, 1, capacity: 3, capacityBack: default), graph.AddEdges([1], [2], [3], [3])));
        Show((graph.AddEdges([], [], [], []), graph.AddEdges(default, null, default, null), graph.EdgeCount));
        Show(new[] { graph.Solve(), graph.Solve(null), graph.Solve(default), graph.Solve(new(), default) }
            .Select(answer => ((MinimumCut)answer).Value));
        graph.SetEdge(edge: 1, capacity: 1, capacityBack: 1);
        graph.SetTerminals(new long[] { 9, 0, 0 }, new long[] { 0, FlowNetwork.Unlimited, 9 });
        Show(((MinimumCut)graph.Solve()).Cut);
        new GraphCut(default).SetTerminals(default, default);
    }

    private static void Matrices()
    {
        var solver = new AssignmentSolver<double>();
        double[,] costs = { { 4, 1.5, double.PositiveInfinity }, { 2, 0, 5 } };
        AssignmentStatus status = solver.Solve(costs);
        Show((status, solver.Cost, solver.ErrorBound < 1e-9, solver.Columns[0], solver.Rows[2]));
        Show((solver.Solve(costs, default), solver.Solve(costs, new()), solver.Solve(costs, new(canceled: true))));
        Show((solver.Solve([1, 2, 4, 9], 2, 2, 2), solver.Solve([1, 2, 4, 9], 2, 2, 2, default), solver.Cost));
        Show((solver.Solve(default, 0, 0, 0, new()), solver.Solve([], rowCount: 0, columnCount: 0, stride: 0)));
        Throws<ArgumentException>(() => solver.Solve(new[,] { { double.NaN } }));
        Throws<ArgumentNullException>(() => solver.Solve(null!));

        AssignmentSolver<float> tracker = new() { UnmatchedCost = 3, Forbidden = null };
        tracker.Solve(new[] { 0.5f, 9, 8, 7, 6, 1 }, 3, 2, 2);
        Show(tracker.Columns.ToArray());
        var shifts = new AssignmentSolver<int> { Forbidden = -1, UnmatchedCost = default };
        Show(shifts.Solve(new[,] { { 3, -1, -1 }, { 1, 2, 4 }, { 5, -1, -1 } }));
        Show(new[] { shifts.CompetingRows.ToArray(), shifts.CompetingColumns.ToArray() });
        var profits = new AssignmentSolver<long> { Maximize = true };
        Show((profits.Solve(new long[,] { { 1, 7 }, { 5, 2 } }), profits.ExactCost));
        Show(profits.RowPotential(0) + profits.ColumnPotential(1));

        Show(((OptimalAssignment)Assignment.MatchSmallerSide(new long[,] { { 4 }, { 2 } }, null, default)).Columns);
        Show(((OptimalAssignment)Assignment.MatchSmallerSideSparse(2, 1, [0, 1], [0, 0], [4, 2], new())).Cost);
    }

    private static void Transports()
    {
        var before = Distribution.Grid(new[,] { { 2, 1 }, { 0, 0 } });
        var after = Distribution.Grid(new[] { 0, 0, 1, 2 }, 2, 2);
        Show((before.Count, before.Dimensions, before.Total, Distribution.Grid([1.5, 2], shape: [2]).Total));
        Show((Distribution.Grid<long>([1, 2], 1, 2).Count, Distribution.Grid(masses: new float[3], 3).Count));
        Show((Transport.Solve(before, after).Cost, Transport.Solve(before, after, default).Cost));
        Show(Transport.Solve(before, after, default, default, default, default).Status);
        Show(Transport.Solve(from: before, to: after, options: null, cancellation: new(true)).StopReason);

        var mines = Distribution.Cloud(new[,] { { 0.0, 0.0 }, { 3.0, 1.0 } }, masses: [2.0, 0.5]);
        var mills = Distribution.Cloud(points: new[,] { { 0, 1 }, { 2, 1 } }, new[] { 1f, 1.5f });
        var answer = Transport.Solve(mines, mills, Metric.Manhattan, false, new());
        Show((answer.Status, answer.Cost, answer.ErrorBound < 1e-9, answer.Check().IsAccepted));
        Show(answer.Potentials.Count);
        Show(answer.Plan.OrderBy(shipment => (shipment.From, shipment.To)));
        var (from, to, amount) = new Shipment(From: 1, To: 2, Amount: 3) with { Amount = 4 };
        Show((from, to, amount));

        var far = Transport.Solve(Distribution.Cloud(new[,] { { 3, 5 } }), mills, Metric.Euclidean, normalize: true);
        Show(Math.Round(far.Cost.ToDouble(), 9));
        Throws<ArgumentException>(() => Transport.Solve(before, Distribution.Grid([1, 2], 2)));
    }

    private static void Live()
    {
        var whole = new LiveNetwork(new() { Balance = Balance.Shortage });
        whole.Apply(Change.AddNode(-4), Change.AddNode(1), Change.AddArc(1, 0, 7, null), Change.AddNode(default));
        Show((whole.Balance, whole.Supply(0), whole.Tail(0), whole.Head(0), whole.UnitCost(0), whole.Capacity(0)));
        Show((whole.Lower(0), whole.Cost, whole.Apply(Change.RemoveNode(1)), whole.HasNode(1), whole.Cost));
        Show(new[] { whole.GetNodes(), whole.GetArcs() });
        Throws<ArgumentException>(() => whole.Apply(Change.SetSupply(0, -0.5)));

        var network = new DecimalNetwork();
        int pipe = network.AddArc(network.AddNode(2.5), network.AddNode(-2.5), cost: 1.2);
        var live = new LiveDecimalNetwork(network);
        Show((live.Apply(Change.SetCost(pipe, 1.15)), live.Cost, live.Flow(pipe), live.UnitCost(pipe)));
        Show((live.Apply(Change.AddArc(0, 1, 0.125m, 0.75), Change.SetBounds(pipe, null, 0.5)), live.Cost));
        Show((live.GetCostRange(1), live.GetCapacityValue(1), live.Capacity(pipe), live.Lower(pipe), live.Supply(1)));
        Show(new[] { live.GetChangedArcs().Order(), live.GetArcs().Order(), live.GetNodes().Order() });
        Show((live.Apply([Change.AddNode(0.1)], default), live.NodeCount, live.NextArc, live.HasNode(2), live));
        Show((live.Apply([Change.SetSupply(2, default), Change.SetBounds(1, default)]), live.Cost, live.Head(1)));
        Show(new[] { live.Apply(), live.Apply([]), live.Apply(default), live.Apply(null), live.Apply(new()) });
        Show(live.GetAnswer() is DecimalOptimum best ? (best.Cost, best.ErrorBound, best.Check().IsAccepted) : null);
        Show((live.Apply(Change.SetCost(pipe, Math.Sqrt(2))), live.Cost));
        LiveDecimalNetwork[] others =
            [new(new()), new(network, null), new(network, new()), new(network, default, default)];
        Show(others.Select(other => other.Cost));
    }

    private static void Files(string routes, string places)
    {
        var file = NetworkFile.Read(routes, new ReadOptions { Nodes = [places], Sheet = null, DecimalMark = '.' });
        Show((file.CostPlaces, file.AmountPlaces, file.Terminals, file.ToNetwork().Solve().Cost));
        NetworkFormat[] formats = [NetworkFormat.Dimacs, NetworkFormat.Json, NetworkFormat.GraphML, NetworkFormat.Xlsx];
        foreach (var format in formats)
        {
            using var saved = new MemoryStream();
            file.Save(saved, format, null);
            Show((format, ((DecimalOptimum)NetworkFile.Read(new MemoryStream(saved.ToArray())).Solve()).Cost));
        }

        using MemoryStream arcs = new(), nodes = new();
        file.Save(output: arcs, NetworkFormat.Csv, nodesOutput: nodes);
        var options = new ReadOptions { Nodes = [new(new MemoryStream(nodes.ToArray()), "nodes")], Balance = default };
        Show(NetworkFile.Read(new MemoryStream(arcs.ToArray()), options).ToNetwork().Solve().Cost);

        var most = NetworkFile.Read(input: Text("a,b,width\ns,m,4\nt,m,3\n"), options: new()
        {
            Source = "s",
            Sink = "t",
            Undirected = true,
            Layout = TableLayout.List,
            Columns = new Dictionary<ColumnRole, string>
            {
                [ColumnRole.From] = "a",
                [ColumnRole.To] = "b",
                [ColumnRole.Capacity] = "width",
            },
        });
        Show((most.Terminals, most.Explain(most.Solve()), most.Solve().Check().IsAccepted));
        options = new() { Supply = Text("3\n4\n"), Demand = Text("5\n2\n"), Maximize = true };
        var profits = NetworkFile.Read(new InputFile(Text(",x,y\np,1,2\nq,4,3\n"), "profits"), options);
        Show((profits.ToNetwork().Solve().Cost, profits.Description != ""));
        Show(new InputFile(path: routes).Name);
        Throws<InputException>(() => NetworkFile.Read(Text("from,to,cost\na,b,dear\n")));

        static MemoryStream Text(string text) => new(System.Text.Encoding.UTF8.GetBytes(text));
    }
}
