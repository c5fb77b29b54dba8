using Penstock.Collections;
using Penstock.Formats.Generators;
using Penstock.Paper.MinRatio;
using Barrier = Penstock.Paper.InteriorPoint.Barrier;

namespace Penstock.Tests.Paper.MinRatio;

public sealed class LongCycleTests
{
    private const double Accuracy = 0.05;

    private static readonly FixedPoint<Int128> Grid = new(40);

    /// <summary>A twin walks every cycle. Both make the same exchanges, which turn long paths round.</summary>
    [Fact]
    public void StepsOverSegmentsMoveTheSameFlowAsWalksForLessWork()
    {
        const int Vertices = 2000;
        long hops = 0, work = 0;
        for (int seed = 0; seed < 4; seed++)
        {
            var random = new SeededRandom(seed);
            var edges = ThinTreeWithChords(Vertices, chords: 300, random);
            var (ledger, forest) = Start(Vertices, edges, new FixedStep(amount: 0.25));
            var (twin, twinForest) = Start(Vertices, edges, new FixedStep(amount: 0.25));
            var cycles = new LongCycles<Int128>(ledger, forest, Accuracy);
            for (int chord = Vertices - 1; chord < edges.Length; chord++)
            {
                twinForest.TryTrace(chord, edges[chord].Tail, edges[chord].Head);
                Assert.Equal(twin.TryStep(twinForest.Cycle), cycles.TryStep(chord));
                hops += twinForest.Cycle.Length;
                work += cycles.TakeWork();
                AssertNoDriftIsHidden(edges, ledger, twin);
                ledger.TakeDrifted();

                // Only a walked edge can leave the forest, and a tight one is never contracted.
                if (twinForest.Cycle is [_, var first, ..] && IsTight(edges[first.Edge]))
                {
                    cycles.NoteLength(first.Edge, double.PositiveInfinity);
                    twinForest.Exchange(first.Edge);
                }

                if (chord % 50 == 0)
                {
                    int edge = twinForest.Cycle[twinForest.Cycle.Length / 2].Edge;
                    cycles.Settle(edge);
                    Assert.Equal(twin.FlowOf(edge), ledger.FlowOf(edge));
                }
            }

            cycles.Finish();
            Assert.Equal(twin.Cost, ledger.Cost, 1e-9);
            Assert.All(Enumerable.Range(0, edges.Length), edge => Assert.Equal(twin.FlowOf(edge), ledger.FlowOf(edge)));
            for (int vertex = 0; vertex < Vertices; vertex++)
            {
                Assert.Equal(twinForest.LinkOf(vertex), forest.LinkOf(vertex));
                Assert.Equal(twinForest.SizeOf(vertex), forest.SizeOf(vertex));
            }
        }

        Assert.InRange(work, 1, hops * 3 / 4);
    }

    /// <summary>Parallel chords pull one segment both ways, and it is all that stops them.</summary>
    [Fact]
    public void AStepOverASegmentNeverPassesTheMinimumOfThePotential()
    {
        const int PathEdges = 60, Chords = 40;
        int steps = 0;
        for (int seed = 0; seed < 50; seed++)
        {
            var random = new SeededRandom(seed);
            var path = Enumerable.Range(0, PathEdges)
                .Select(tail => EdgeWith(tail, tail + 1, random.Between(90, 110), random.Between(90, 110), cost: 0));
            var chords = Enumerable.Range(0, Chords)
                .Select(_ => EdgeWith(PathEdges, 0, 10_000, 10_000, cost: random.Between(-50, 50) / 1000.0));
            CycleEdge<Int128>[] edges = [.. path, .. chords];
            var (ledger, _) = Start(PathEdges + 1, edges, new Barrier(price: 1, height: 1e9, 1e-9, _ => false));
            var segments = new Segments<Int128>(ledger, accuracy: 0.25);
            segments.Contract([.. Enumerable.Range(0, PathEdges).Select(Dart.Forward)], 0, PathEdges);

            Dart[] crossed = [Dart.Forward(0)];
            double moved = 0;
            for (int chord = PathEdges; chord < edges.Length; chord++)
            {
                if (!ledger.TryPlan([Dart.Forward(chord)], segments.Sum(crossed), out var plan))
                    continue;
                if (segments.TryOpenFull(crossed, plan.Amount))
                    break;
                segments.Move(crossed, plan.Grains, plan.Amount);
                moved += plan.Amount;
                double slope = SlopeOf(edges[chord], plan.Amount) + edges.Take(PathEdges).Sum(on => SlopeOf(on, moved));
                Assert.InRange(slope * Math.Sign(plan.Amount), -1, 0);
                steps++;
            }
        }

        Assert.InRange(steps, 200, int.MaxValue);
    }

    [Fact]
    public void LongNetworksAreSolved() => Assert.All(
        [LongNetworks.LotSizing(4000, seed: 2), LongNetworks.Ring(2000, seed: 2)],
        network => Assert.IsType<OptimalFlow>(Solving.Certified(network, Solving.Options("ipm hierarchy"))));

    private static bool IsTight(CycleEdge<Int128> edge) => edge.Values.Length > 0.1;

    /// <summary>The tree's edges come first. It seldom branches, and few of its edges are tight.</summary>
    private static CycleEdge<Int128>[] ThinTreeWithChords(int vertices, int chords, SeededRandom random)
    {
        List<CycleEdge<Int128>> edges = [];
        List<int> tightPlaces = [];
        for (int vertex = 1; vertex < vertices; vertex++)
        {
            int parent = random.Below(500) == 0 ? random.Below(vertex) : vertex - 1;
            int slack = random.Below(60) == 0 ? 10 : random.Between(50, 500);
            var (tail, head) = random.Below(2) == 0 ? (vertex, parent) : (parent, vertex);
            edges.Add(EdgeWith(tail, head, slack, slack, cost: random.Between(-9, 9)));
            if (IsTight(edges[^1]))
                tightPlaces.Add(vertex);
        }

        for (int chord = 0; chord < chords; chord++)
        {
            int head = chord % 2 == 0 ? tightPlaces[random.Below(tightPlaces.Count)] : random.Below(vertices);
            int tail = random.Below(vertices);

            // A short chord from the end of the last: it may start at the end of a segment, and end inside it.
            if (chord % 3 == 2)
            {
                tail = edges[^1].Tail;
                head = Math.Clamp(tail + random.Between(-5, 5), 0, vertices - 1);
            }

            edges.Add(EdgeWith(tail, head, 5, 5, cost: random.Between(-999, 999) + 0.5));
        }

        return [.. edges];
    }

    private static CycleEdge<Int128> EdgeWith(int tail, int head, int down, int up, double cost)
    {
        var (length, gradient) = Barrier.At(down, up, cost);
        return new(tail, head, new EdgeValues(length, gradient, cost), Grid.FromWhole(down), Grid.FromWhole(down + up));
    }

    private static double SlopeOf(CycleEdge<Int128> edge, double moved) => Barrier.At(
        Grid.ToDouble(edge.Flow) + moved, Grid.ToDouble(edge.Capacity - edge.Flow) - moved, edge.Values.Cost).Gradient;

    private static void AssertNoDriftIsHidden(
        CycleEdge<Int128>[] edges, FlowLedger<Int128> ledger, FlowLedger<Int128> twin)
    {
        double most = 0;
        for (int edge = 0; edge < edges.Length; edge++)
        {
            double hidden = Grid.ToDouble(Int128.Abs(ledger.FlowOf(edge) - twin.FlowOf(edge)));
            most = Math.Max(most, hidden * edges[edge].Values.Length);
        }

        Assert.InRange(most, 0, Accuracy * RandomGraphs.Slack);
    }

    private static (FlowLedger<Int128>, ExchangeForest) Start(int vertices, CycleEdge<Int128>[] edges, IStepRule rule)
    {
        var trees = new RootedForest();
        trees.Reset(vertices);
        for (int edge = 0; edge < vertices - 1; edge++)
            trees.Add(edge, edges[edge].Tail, edges[edge].Head);
        trees.Orient();
        var forest = new ExchangeForest();
        forest.Adopt(trees);
        var start = new SolverStart<Int128>
        {
            VertexCount = vertices,
            Edges = edges,
            Grid = Grid,
            Cost = rule is Barrier ? 1e9 : 0,
            Quality = 1e-9,
            Accuracy = Accuracy,
            StepRule = rule,
            Statistics = () => new SolveStatistics(),
        };
        return (new FlowLedger<Int128>(start, Accuracy), forest);
    }
}
