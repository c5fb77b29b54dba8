using Penstock.Classical.MinCost;
using Penstock.Classical.MinCost.CostScaling;
using Penstock.Classical.MinCost.Pieces;
using Penstock.Classical.MinCost.PrimalDual;
using Penstock.Classical.MinCost.Simplex;
using Penstock.Formats.Generators;
using Penstock.Reductions;

namespace Penstock.Tests.Classical;

public sealed class BundleTests
{
    [Theory]
    [InlineData("simplex")]
    [InlineData("dynamic simplex")]
    [InlineData("warm simplex")]
    [InlineData("cost scaling")]
    [InlineData("primal-dual")]
    [InlineData("portfolio")]
    public void EveryEngineGivesTheSameAnswerOnBundles(string engine)
    {
        HashSet<string> statuses = [];
        for (int seed = 0; seed < 700; seed++)
        {
            var random = new RandomNetworks(seed);
            var network = seed % 10 == 0 ? random.Network(12, 300) : random.Network(4, 30);
            var answer = Solving.ByEngine(
                network,
                (problem, monitor) => Run(engine, problem, monitor, random.HintFor(problem)),
                $"seed {seed}");
            if (answer is null)
                continue;
            Assert.Equal(Solving.Claim(Solving.Certified(network)), Solving.Claim(answer));
            statuses.Add(Solving.Claim(answer).Status);
        }

        Assert.Equal(["infeasible", "optimal", "unbounded"], statuses.Order());
    }

    [Fact]
    public void PiecesLieInOrderOfSlopeUnlessOppositeArcsMakeANegativeCycle()
    {
        var network = new FlowNetwork();
        network.AddEmptyNodes(3);
        foreach (var (tail, head, cost, capacity) in new[]
            { (0, 1, 7, 1), (1, 0, 2, 1), (0, 1, 3, 1), (1, 0, 5, 1), (0, 1, 1, 0), (1, 2, -4, 1), (2, 1, 3, 1) })
        {
            network.AddArc(tail, head, cost, capacity);
        }

        const int End = Bundles.End;
        Assert.Equal(
            [End, ~3, ~1, 2, 0, End, 5, End, 6, End],
            new Bundles(new NormalForm(network), Solving.Monitor()).Pieces.ToArray());
    }

    [Theory]
    [InlineData("tiers", 20, true)]
    [InlineData("channels", 400, true)]
    [InlineData("image-distance", 30, false)]
    [InlineData("cloud", 100, false)]
    public void OnlyParallelArcsAreBundledInWhateverOrderTheyCome(string shape, int size, bool hasParallelArcs)
    {
        var network = Shape.Named(shape)!.Generate(size, 1);
        foreach (var ordered in new[] { network, Shuffling.Shuffled(new(network), seed: 1).Network })
        {
            var bundles = ParallelArcs.BundlesIfTheyPay(new NormalForm(ordered), Solving.Monitor());
            Assert.Equal(hasParallelArcs, bundles is not null);
        }
    }

    private static Outcome Run(string engine, NormalForm problem, SolveMonitor monitor, Hint hint)
    {
        var bundles = new Bundles(problem, monitor);
        return engine switch
        {
            "simplex" => new SimplexEngine(problem, monitor, null, bundles).Solve(),
            "dynamic simplex" => new SimplexEngine(problem, monitor, null, bundles) { Allowance = 0 }.Solve(),
            "warm simplex" => new SimplexEngine(problem, monitor, hint, bundles).Solve(),
            "cost scaling" => new CostScalingEngine(problem, monitor, bundles).Solve(),
            "primal-dual" => new PrimalDualEngine(problem, monitor, bundles).Solve(),
            _ => new Lineup(problem, bundles).Led(Engine.PrimalDual, null, monitor).Run(),
        };
    }
}
