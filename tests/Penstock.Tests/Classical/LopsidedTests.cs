using Penstock.Classical.MinCost.Lopsided;
using Penstock.Classical.MinCost.Simplex;
using Penstock.Formats.Generators;
using Penstock.Reductions;

namespace Penstock.Tests.Classical;

public sealed class LopsidedTests
{
    [Fact]
    public void AnyCoverOfTheArcsWillDoAsHubs()
    {
        const int Seeds = 2500;
        int solved = 0, handedOver = 0;
        for (int seed = 0; seed < Seeds; seed++)
        {
            bool isSmall = seed % 20 != 0;
            var network = new RandomNetworks(seed).Network(isSmall ? 8 : 120, isSmall ? 20 : 500);
            if (!LopsidedEngine.Fits(new NormalForm(network)))
                continue;
            var answer = Solving.ByEngine(network, Solve, $"seed {seed}");
            if (answer is not null && isSmall)
                Assert.Equal(ReferenceSolver.Solve(network), Solving.Claim(answer));
        }

        Assert.InRange(solved, Seeds / 5, Seeds);
        Assert.InRange(handedOver, 1, Seeds);

        Outcome? Solve(NormalForm problem, SolveMonitor monitor)
        {
            var isHub = new bool[problem.NodeCount];
            for (int arc = 0; arc < problem.ArcCount; arc++)
                isHub[problem.Tails[arc]] |= !isHub[problem.Heads[arc]];
            var engine = new LopsidedEngine(problem, new Sides(problem, isHub, monitor), monitor);
            var outcome = engine.Solve();
            solved += outcome is null ? 0 : 1;
            handedOver += outcome is null && engine.Progress is not null ? 1 : 0;
            return outcome ?? new SimplexEngine(problem, monitor, engine.Progress).Solve();
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void LeavesThatSendReceiveAndPassOnAreSolvedOverTheHubs(int seed)
    {
        const int Hubs = 12;
        var random = new Random(seed);
        var network = new FlowNetwork();
        network.AddEmptyNodes(Hubs);
        for (int hub = 0; hub < Hubs; hub++)
            network.AddArc(hub, (hub + 1) % Hubs, cost: 40);
        for (int leaf = 0; leaf < 2500; leaf++)
        {
            int supply = random.Next(-3, 4), node = network.AddNode(supply), hub = random.Next(Hubs);
            network.SetSupply(hub, network.Supply(hub) - supply);
            for (int spoke = 0; spoke < 3; spoke++)
            {
                network.AddArc(node, random.Next(Hubs), random.Next(-5, 30), capacity: random.Next(1, 4));
                network.AddArc(random.Next(Hubs), node, random.Next(-5, 30), capacity: random.Next(1, 4));
            }
        }

        var answer = Solving.Certified(network);
        Assert.Equal(Solving.Claim(Solving.Certified(network, Solving.Options("simplex"))), Solving.Claim(answer));
        Assert.Equal(Engine.PrimalDual, answer.Statistics.Engine);
    }

    [Fact]
    public void PricesFromASampleLeaveFewSearches()
    {
        var answer = Solving.Certified(Shape.Named("clustering")!.Generate(8000, 1));
        Assert.Equal(Engine.PrimalDual, answer.Statistics.Engine);
        Assert.InRange(answer.Statistics.Phases, 1, 8000 / 6);
    }

    [Theory]
    [InlineData("sparse")]
    [InlineData("assignment")]
    [InlineData("tracking")]
    public void OtherNetworksAreNotTakenForLopsided(string family)
    {
        var problem = new NormalForm(Family.Named(family).Generate(4000, seed: 1));
        Assert.Null(Sides.Of(problem, Solving.Monitor()));
    }
}
