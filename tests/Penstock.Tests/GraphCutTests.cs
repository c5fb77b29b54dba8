using Penstock.Collections;

namespace Penstock.Tests;

public sealed class GraphCutTests
{
    [Fact]
    public void EveryCutAfterChangesIsTheReferenceOne()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new SeededRandom(seed);
            var twin = new Twin(1 + random.Below(seed % 7 == 0 ? 30 : 8));
            int nodes = twin.Graph.NodeCount;
            for (int round = 0; round < 12; round++)
            {
                // The first capacities are small, so that later ones outgrow the width that was chosen.
                long Capacity() => CutProblem.Capacity(random, round == 0 && seed % 2 == 0 ? 0 : seed);
                for (int edges = round == 0 ? random.Below(3 * nodes) : random.Below(12) / 11; edges > 0; edges--)
                    twin.AddEdge(random.Below(nodes), random.Below(nodes), Capacity(), Capacity());
                for (int changes = round == 0 ? nodes : random.Below(5); changes > 0; changes--)
                    twin.SetTerminals(random.Below(nodes), Capacity(), Capacity());
                for (int changes = twin.Graph.EdgeCount == 0 ? 0 : random.Below(4); changes > 0; changes--)
                    twin.SetEdge(random.Below(twin.Graph.EdgeCount), Capacity(), Capacity());

                if (random.Below(10) == 0)
                    Assert.IsType<Stopped>(twin.Graph.Solve(null, new CancellationToken(canceled: true)));
                Engine[] engines = [Engine.Ibfs, Engine.Pseudoflow, Engine.PushRelabel];
                twin.AssertAgreesWithReference(new SolveOptions
                {
                    Engine = random.Below(4) == 0 ? engines[random.Below(3)] : Engine.Auto,
                    SourceSide = (SourceSide)random.Below(2),
                });
            }
        }
    }

    [Fact]
    public void APictureWithStrokesKeepsTheCutOfAFreshSolve()
    {
        // Trees are deep here, so whole subtrees are set free.
        const int Side = 60;
        var random = new SeededRandom(1);
        var twin = new Twin(Side * Side);
        for (int pixel = 0; pixel < Side * (Side - 1); pixel++)
        {
            twin.AddEdge(pixel, pixel + 1, 1 + random.Below(30), 1 + random.Below(30));
            twin.AddEdge(pixel, pixel + Side, 1 + random.Below(30), 1 + random.Below(30));
        }

        for (int round = 0; round < 30; round++)
        {
            int start = random.Below(Side * (Side - 1));
            for (int pixel = start; pixel < start + 20; pixel++)
                twin.SetTerminals(pixel, round % 3 == 0 ? 500 : 0, round % 3 == 1 ? FlowNetwork.Unlimited : 0);
            for (int changes = 0; changes < 20; changes++)
                twin.SetEdge(random.Below(twin.Graph.EdgeCount), random.Below(60), random.Below(60));
            twin.AssertAgreesWithPushRelabel(new() { Engine = Engine.Ibfs, SourceSide = (SourceSide)(round % 2) });
        }
    }

    [Fact]
    public void APictureInNoOrderKeepsItsOwnNumbers()
    {
        // Large enough to be renumbered. Ties are weak, so each pixel takes the side of its own terminal.
        const int Side = 182, Pixels = Side * Side;
        int[] nodeOf = new SeededRandom(1).Permutation(Pixels);
        var graph = new GraphCut(Pixels);
        for (int pixel = 0; pixel < Pixels - Side; pixel++)
        {
            graph.AddEdge(nodeOf[pixel], nodeOf[pixel + 1], 1, 1);
            graph.AddEdge(nodeOf[pixel], nodeOf[pixel + Side], 1, 1);
        }

        foreach (int rows in (int[])[50, 60])
        {
            for (int pixel = 0; pixel < Pixels; pixel++)
                graph.SetTerminals(nodeOf[pixel], pixel < rows * Side ? 9 : 0, pixel < rows * Side ? 0 : 9);
            var cut = Assert.IsType<MinimumCut>(graph.Solve(null, Solving.Token));
            Assert.Equal(Side + 1, cut.Value);
            Assert.True(nodeOf[..(rows * Side)].Order().SequenceEqual(cut.Cut));
        }
    }

    [Fact]
    public void ALaterSolveLeavesForestsWhicheverEngineSuitedTheFirst()
    {
        const int Nodes = 1000;
        var graph = new GraphCut(Nodes);
        for (int node = 1; node < Nodes; node++)
            graph.AddEdge(node - 1, node, capacity: 5, capacityBack: 0);
        graph.SetTerminals(0, fromSource: 9, toSink: 0);
        graph.SetTerminals(Nodes - 1, fromSource: 0, toSink: 9);
        Assert.Equal(Engine.Pseudoflow, graph.Solve(null, Solving.Token).Statistics.Engine);

        graph.SetTerminals(0, fromSource: 3, toSink: 0);
        var again = Assert.IsType<MinimumCut>(graph.Solve(null, Solving.Token));
        Assert.Equal((Engine.Ibfs, 3), (again.Statistics.Engine, (int)again.Value));
    }

    [Fact]
    public void ALongRunOfChangesTakesNoMoreMemory()
    {
        // The deficits' forest is untouched, so no solve needs to scan the changed nodes.
        var graph = new GraphCut(200);
        long mostAllocated = 0;
        for (int round = 0; round < 2000; round++)
        {
            for (int node = 0; node < 40; node++)
                graph.SetTerminals(node, fromSource: 1 + round, toSink: 0);
            long before = GC.GetAllocatedBytesForCurrentThread();
            graph.Solve(null, Solving.Token);
            if (round > 1)
                mostAllocated = Math.Max(mostAllocated, GC.GetAllocatedBytesForCurrentThread() - before);
        }

        Assert.InRange(mostAllocated, 0, 50_000);
    }

    [Fact]
    public void SpansLoadAllOrNothing()
    {
        var graph = new GraphCut(3);
        graph.SetTerminals([9, 0, 0], [0, 0, 9]);
        Assert.Equal(0, graph.AddEdges([0, 1], [1, 2], [5, 2], [0, 7]));
        Assert.Throws<ArgumentOutOfRangeException>(() => graph.AddEdges([0, 1], [2, 3], [1, 1], [1, 1]));
        Assert.Throws<ArgumentOutOfRangeException>(() => graph.AddEdges([0, 1], [2, 2], [1, 1], [1, -1]));
        Assert.Throws<ArgumentException>(() => graph.AddEdges([0], [2, 2], [1], [1]));
        Assert.Throws<ArgumentOutOfRangeException>(() => graph.SetTerminals([0, 0, -1], [0, 0, 0]));
        Assert.Throws<ArgumentException>(() => graph.SetTerminals([0], [0]));
        Assert.Throws<ArgumentOutOfRangeException>(() => graph.SetTerminals(3, 0, 0));
        Assert.Throws<ArgumentOutOfRangeException>(() => graph.SetEdge(2, 0, 0));
        Assert.Throws<ArgumentException>(() => graph.Solve(new() { Engine = Engine.Simplex }, Solving.Token));
        Assert.Equal("Minimum cut: 2, with nodes [0, 1] on the source's side", $"{graph.Solve(null, Solving.Token)}");
    }

    [Fact]
    public void AnUnlimitedPathNamesItsEdges()
    {
        var graph = new GraphCut(3);
        graph.SetTerminals([FlowNetwork.Unlimited, 0, 0], [0, 0, FlowNetwork.Unlimited]);
        graph.AddEdges([2, 0], [1, 1], [0, FlowNetwork.Unlimited], [FlowNetwork.Unlimited, 0]);
        Assert.Equal([1, 0], Assert.IsType<UnlimitedPath>(graph.Solve(null, Solving.Token)).Path);
    }

    [Fact]
    public void ManyUnlimitedPathsDoNotOverflowTheValue()
    {
        for (int nodes = 2; nodes < 20; nodes++)
        {
            // The edge calls for 128 bits.
            var graph = new GraphCut(nodes);
            graph.AddEdge(0, 1, long.MaxValue, 0);
            for (int node = 0; node < nodes; node++)
                graph.SetTerminals(node, FlowNetwork.Unlimited, FlowNetwork.Unlimited);
            Assert.IsType<UnlimitedPath>(graph.Solve(null, Solving.Token));
        }
    }

    /// <summary>A graph, and the same as plain arcs whose source and sink come after the nodes.</summary>
    private sealed class Twin(int nodes)
    {
        private readonly (long FromSource, long ToSink)[] terminals = new (long, long)[nodes];
        private readonly List<(int From, int To, long There, long Back)> edges = [];

        public GraphCut Graph { get; } = new(nodes);

        private IEnumerable<(int Tail, int Head, long Capacity)> Arcs =>
        [
            .. terminals.Select((pair, node) => (nodes, node, pair.FromSource)),
            .. terminals.Select((pair, node) => (node, nodes + 1, pair.ToSink)),
            .. edges.Select(edge => (edge.From, edge.To, edge.There)),
            .. edges.Select(edge => (edge.To, edge.From, edge.Back)),
        ];

        public void AddEdge(int from, int to, long there, long back)
        {
            Assert.Equal(edges.Count, Graph.AddEdge(from, to, there, back));
            edges.Add((from, to, there, back));
        }

        public void SetEdge(int edge, long there, long back)
        {
            Graph.SetEdge(edge, there, back);
            edges[edge] = edges[edge] with { There = there, Back = back };
        }

        public void SetTerminals(int node, long fromSource, long toSink)
        {
            Graph.SetTerminals(node, fromSource, toSink);
            terminals[node] = (fromSource, toSink);
        }

        public void AssertAgreesWithReference(SolveOptions options)
        {
            if (CutProblem.Solve(nodes + 2, nodes, nodes + 1, Arcs) is var (value, smallest, largest))
                AssertCut(options, value, options.SourceSide == SourceSide.Smallest ? smallest : largest);
            else
                Assert.IsType<UnlimitedPath>(Graph.Solve(options, Solving.Token));
        }

        public void AssertAgreesWithPushRelabel(SolveOptions options)
        {
            var network = new FlowNetwork();
            network.AddEmptyNodes(nodes + 2);
            foreach (var (tail, head, capacity) in Arcs)
                network.AddArc(tail, head, capacity: capacity);
            var fresh = (MaximumFlow)MaxFlow.Solve(
                network, nodes, nodes + 1, options with { Engine = Engine.PushRelabel }, Solving.Token);
            AssertCut(options, fresh.Value, fresh.Cut);
        }

        private void AssertCut(SolveOptions options, System.Numerics.BigInteger value, IEnumerable<int> side)
        {
            var cut = Assert.IsType<MinimumCut>(Graph.Solve(options, Solving.Token));
            Assert.Equal(value, cut.Value);
            Assert.True(side.Where(node => node < nodes).SequenceEqual(cut.Cut));
            Assert.True(Enumerable.Range(0, nodes).Where(cut.IsOnSourceSide).SequenceEqual(cut.Cut));
        }
    }
}
