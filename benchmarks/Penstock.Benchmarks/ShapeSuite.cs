using Penstock.Formats.Generators;
using static Penstock.Benchmarks.Figures;

namespace Penstock.Benchmarks;

/// <summary>The shapes of applications, plain and shuffled, on one thread beside the peers.</summary>
internal sealed class ShapeSuite(Workbench bench, IReadOnlyList<Shape> shapes)
{
    // A solver is cut off when it has taken this much longer than the best of its side.
    private const double Margin = 1.2;

    private readonly Solver auto = bench.Penstock("auto");
    private readonly Solver[] peers = bench.MinCostPeers;
    private readonly Solver[] engines =
        [bench.Penstock("simplex"), bench.Penstock("cost-scaling"), bench.Penstock("primal-dual")];

    /// <summary>For the chart: each shape's time over the best peer's, unshuffled.</summary>
    public List<(string Name, double Ratio)> Ratios { get; } = [];

    public void Run()
    {
        Solver[] ours = [auto, .. engines], columns = [.. ours, .. peers];
        Heading(
            "The shapes of applications, on one thread, in ms",
            ["shape", "auto ran", .. columns.Select(each => each.Name), "auto ÷ best peer", "auto ÷ our best"]);

        List<(bool IsShuffled, double OverPeer, double OverOwn)> ratios = [];
        foreach (var shape in shapes)
        {
            var favourite = LikelyBestPeer(shape);
            foreach (bool isShuffled in (bool[])[false, true])
            {
                using var runs = new ShapeRuns(bench, shape, shape.UsualSize, isShuffled);
                runs.Run(auto, 10 * bench.Cap);
                var answer = runs[auto]?.Answer
                    ?? throw new InvalidOperationException($"Penstock took ten times the cap on {shape.Name}.");
                Race(runs, ours, engines);
                Race(runs, peers, peers.OrderBy(peer => peer != favourite));
                runs.Repeat(new[] { auto, runs.BestOf(ours), runs.BestOf(peers) }.OfType<Solver>().Distinct());

                favourite = runs.BestOf(peers);
                double seconds = runs[auto]!.Seconds;
                double peerSeconds = favourite is null ? bench.Cap : runs[favourite]!.Seconds;
                ratios.Add((isShuffled, seconds / peerSeconds, seconds / runs[runs.BestOf(ours)!]!.Seconds));
                if (!isShuffled)
                    Ratios.Add((shape.Name, seconds / peerSeconds));
                Row(
                [
                    isShuffled ? $"{shape.Name}, shuffled" : shape.Name,
                    $"{answer.GetProperty("engine")}",
                    .. columns.Select(runs.Cell),
                    $"{(favourite is null ? "< " : "")}{ratios[^1].OverPeer:0.000}",
                    $"{ratios[^1].OverOwn:0.00}",
                ]);
            }
        }

        Console.WriteLine();
        Columns("ratio", "geometric mean", "least", "greatest");
        foreach (var group in ratios.GroupBy(ratio => ratio.IsShuffled ? ", shuffled" : ""))
        {
            Summarise($"auto ÷ best peer{group.Key}", [.. group.Select(ratio => ratio.OverPeer)]);
            Summarise($"auto ÷ our best{group.Key}", [.. group.Select(ratio => ratio.OverOwn)]);
        }
    }

    private static void Summarise(string name, double[] values) =>
        Row(name, $"{GeometricMean(values):0.000}", $"{values.Min():0.000}", $"{values.Max():0.000}");

    /// <summary>The best on a tenth of the nodes. If it runs first, the others are cut off early.</summary>
    private Solver? LikelyBestPeer(Shape shape)
    {
        int size = shape.SizeWithin((int)shape.Nodes(shape.UsualSize) / 10);
        using var runs = new ShapeRuns(bench, shape, size, isShuffled: false);
        Race(runs, peers, peers);
        return runs.BestOf(peers);
    }

    private void Race(ShapeRuns runs, Solver[] side, IEnumerable<Solver> entrants)
    {
        foreach (var solver in entrants)
            runs.Run(solver, runs.BestOf(side) is { } best ? Margin * runs[best]!.Seconds : bench.Cap);
    }
}
