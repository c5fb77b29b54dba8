using Penstock.Classical.MaxFlow;
using Penstock.Classical.MaxFlow.Folded;
using Penstock.Classical.MaxFlow.Ibfs;
using Penstock.Classical.MaxFlow.Pseudoflow;
using Penstock.Classical.MaxFlow.PushRelabel;
using Penstock.Classical.Turns;
using Penstock.Collections;
using Penstock.Formats.Generators;

namespace Penstock.Tests.Classical;

public sealed class CutPortfolioTests
{
    private static readonly Engine[] Engines = [Engine.Ibfs, Engine.Pseudoflow, Engine.PushRelabel];

    [Theory]
    [InlineData("ak", 3002)]
    [InlineData("levels", 6000)]
    [InlineData("rmf", 4000)]
    [InlineData("segmentation", 6000)]
    public void EveryGuessEndsWithinTenfoldWithTheFlowOfOneEngineAloneOnAnyNumberOfThreads(string family, int nodes)
    {
        var task = TaskOf(Family.Named(family).Generate(nodes, seed: 1));
        var alone = Engines.ToDictionary(engine => engine, engine => Alone(task, engine));
        double best = alone.Values.Min(run => run.Work), arcs = task.Network.ArcCount;
        double headStart = 10 * ((12.0 * nodes) + (2 * arcs)), turn = 20_000 + (8 * (nodes + arcs));
        foreach (var guess in Engines)
        {
            var (one, two) = (Led(task, guess, threads: 1), Led(task, guess, threads: 2));
            Assert.InRange(one.Work, best / 2, (10 * (best + headStart)) + (3 * turn));
            Assert.Equal((one.Winner, one.Work), (two.Winner, two.Work));
            Assert.Equal(alone[one.Winner].Flows, one.Flows);
            Assert.Equal(one.Flows, two.Flows);
        }
    }

    [Fact]
    public void TheSharesAloneBoundTheWorkWhenTheForecastsMislead()
    {
        // IBFS needs quadratic work here, and is trusted whatever it forecasts. Without its sweeps, pseudoflow would
        // need ten times as much as it does.
        const double Best = 32e6, HeadStart = 10 * ((12 * 16_006) + (2 * 24_000)), Turn = 350_000;
        const double Bound = (10 * (Best + HeadStart)) + Turn;
        var task = TaskOf(Family.Named("ak").Generate(16_006, seed: 1));
        Assert.InRange(Alone(task, Engine.Pseudoflow).Work, 16_006, Best);
        Assert.InRange(Alone(task, Engine.Ibfs).Work, 1.2 * Bound, double.MaxValue);
        var led = Led(task, Engine.Ibfs, threads: 1, trust: 1e9);
        Assert.Equal(Engine.Pseudoflow, led.Winner);
        Assert.InRange(led.Work, Bound / 2, Bound);
    }

    [Fact]
    public void AnEasyCutRunsOnlyTheGuess()
    {
        var task = TaskOf(Family.Named("segmentation").Generate(6000, seed: 1));
        var run = new CutRun<int>(Engine.Ibfs, task, Solving.Monitor()) { Given = task.Fold(Solving.Monitor()) };
        run.Solve();
        Assert.Equal(run.Work.Total, Led(task, Engine.Ibfs, threads: 1).Work);
    }

    [Fact]
    public void PausesChangeNothing()
    {
        Func<CutGraph<int>, ICutEngine>[] makers =
        [
            graph => new ExcessesIbfs<int>(graph, Solving.Monitor()),
            graph => new HighestLabelPseudoflow<int>(graph, Solving.Monitor()),
            graph => new Preflow<int>(graph, Solving.Monitor()),
        ];
        foreach (var task in Family.ForMaxFlow.Select(family => TaskOf(family.Generate(1500, seed: 2))))
        {
            foreach (var make in makers)
            {
                var (whole, inSteps) = (Run(make, int.MaxValue), Run(make, 1));
                Assert.InRange(inSteps.Pauses, 20, int.MaxValue);
                Assert.Equal(whole.Work, inSteps.Work);
                Assert.Equal(whole.Rooms, inSteps.Rooms);
            }

            (int Pauses, long Work, int[] Rooms) Run(Func<CutGraph<int>, ICutEngine> make, int step)
            {
                var graph = task.Fold(Solving.Monitor()).Graph;
                var engine = make(graph);
                int pauses = 0;
                for (engine.Start(); !engine.Run(engine.Work + step);)
                    pauses++;
                return (pauses, engine.Work, Array.ConvertAll(graph.Slots, slot => slot.Room));
            }
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void ChangesGoOnFromTheGraphOfTheEngineThatFinished(int threads)
    {
        // Every unit must cross half of a wide grid, which is slow for the first guess.
        const int Side = 70, Pixels = Side * Side;
        var random = new SeededRandom(1);
        GraphCut live = new(Pixels), twin = new(Pixels);
        for (int pixel = 0; pixel < Pixels; pixel++)
        {
            int across = 1 + random.Below(150), down = 1 + random.Below(150);
            foreach (var graph in (GraphCut[])[live, twin])
            {
                graph.AddEdge(pixel, Math.Min(pixel + 1, Pixels - 1), across, across);
                graph.AddEdge(pixel, Math.Min(pixel + Side, Pixels - 1), down, down);
                graph.SetTerminals(pixel, pixel < Pixels / 2 ? 2 : 0, pixel < Pixels / 2 ? 0 : 2);
            }
        }

        for (int round = 0; round < 4; round++)
        {
            var cut = Assert.IsType<MinimumCut>(live.Solve(new() { Threads = threads }, Solving.Token));
            var expected = Assert.IsType<MinimumCut>(twin.Solve(new() { Engine = Engine.PushRelabel }, Solving.Token));
            Assert.True(round > 0 || cut.Statistics.Engine == Engine.Pseudoflow);
            Assert.Equal(expected.Value, cut.Value);
            Assert.Equal(expected.Cut, cut.Cut);
            for (int change = 0; change < 200; change++)
            {
                int edge = random.Below(live.EdgeCount), capacity = random.Below(20);
                live.SetEdge(edge, capacity, capacity);
                twin.SetEdge(edge, capacity, capacity);
            }
        }
    }

    private static CutTask<int> TaskOf(FlowNetwork network) =>
        new(network, 0, network.NodeCount - 1, new(32, 1 << 28), SourceSide.Largest)
        {
            NeedsFlow = true,
            ReturnsByPseudoflow = true,
        };

    private static (double Work, Int128[] Flows) Alone(CutTask<int> task, Engine engine)
    {
        var run = new CutRun<int>(engine, task, Solving.Monitor());
        var flows = FlowsOf(run.Solve());
        return (run.Work.Total, flows);
    }

    private static (Engine Winner, double Work, Int128[] Flows) Led(
        CutTask<int> task, Engine guess, int threads, double trust = 1)
    {
        var monitor = Solving.Monitor(new SolveOptions { Threads = threads });
        Portfolio portfolio = new CutSolver<int>(task, task.Fold(monitor), monitor).Led(guess, trust);
        var flows = FlowsOf(portfolio.Run());
        return (monitor.Statistics.Engine, portfolio.Work, flows);
    }

    private static Int128[] FlowsOf(object outcome) =>
        [.. Assert.IsType<CutRun<int>.Found>(outcome).Folded.TakeFlows(Solving.Monitor())];
}
