using Penstock.Formats.Generators;
using static Penstock.Benchmarks.Figures;

namespace Penstock.Benchmarks;

/// <summary>The shapes of applications, plain and shuffled, on one thread beside the peers.</summary>
internal sealed class ShapeSuite(Workbench bench, IReadOnlyList<Shape> shapes)
{
    // A solver is cut off when it has taken this much longer than the best of its side.
    private const double Margin = 1.2;

    // The engines were tuned on these for longest, so their mean is kept apart.
    private const int OlderShapes = 9;

    private readonly Solver auto = bench.Penstock("auto");
    private readonly Solver[] peers = bench.MinCostPeers;
    private readonly Solver[] engines =
        [bench.Penstock("simplex"), bench.Penstock("cost-scaling"), bench.Penstock("primal-dual")];

    /// <summary>For the chart: each shape's time over the best peer's, unshuffled.</summary>
    public List<(string Name, double Ratio)> Ratios { get; } = [];

    private Solver[] Ours => [auto, .. engines];

    public void Run()
    {
        Head("The shapes of applications");
        List<(string Group, Standing Standing)> standings = [];
        foreach (var shape in shapes)
        {
            var favourite = LikelyBestPeer(shape);
            string age = Shape.All.Take(OlderShapes).Contains(shape) ? "first nine" : "newer five";
            foreach (string order in (string[])["", ", shuffled"])
            {
                using var runs = new ShapeRuns(bench, shape, shape.UsualSize, isShuffled: order.Length > 0);
                var standing = Measure(shape.Name + order, runs, favourite);
                favourite = runs.BestOf(peers);
                standings.Add((age + order, standing));
                if (order.Length == 0)
                    Ratios.Add((shape.Name, standing.OverPeer));
            }
        }

        Summarise(standings);
    }

    /// <summary>Half of the blind shapes at both sizes, and also with two threads.</summary>
    public void RunBlind(string half, BlindShape[] blindShapes)
    {
        var paired = bench.Penstock("auto", threads: 2);
        Head($"The {half} shapes", $"{paired.Name} ÷ our best");
        List<(string Group, Standing Standing)> standings = [];
        foreach (var shape in blindShapes)
        {
            Solver? favourite = null;
            foreach (var (name, size) in shape.Instances)
            {
                using var runs = new ShapeRuns(bench, name, shape.Generate(size));
                standings.Add((half, Measure(name, runs, favourite, paired)));
                favourite = runs.BestOf(peers);
            }
        }

        Summarise(standings);
    }

    private void Head(string title, params string[] more) => Heading(
        $"{title}, on one thread, in ms",
        [
            "shape", "auto ran", .. Ours.Concat(peers).Select(each => each.Name),
            "auto ÷ best peer", "auto ÷ our best", .. more,
        ]);

    /// <summary>Prints one instance's row. Our best is the fastest on one thread, which may be auto itself.</summary>
    private Standing Measure(string name, ShapeRuns runs, Solver? favourite, Solver? paired = null)
    {
        Solver[] automatic = paired is null ? [auto] : [auto, paired];
        Array.ForEach(automatic, solver => runs.Run(solver, 10 * bench.Cap));
        if (automatic.Any(solver => runs[solver] is null))
            throw new InvalidOperationException($"Penstock took ten times the cap on {name}.");
        Race(runs, Ours, engines);
        Race(runs, peers, peers.OrderBy(peer => peer != favourite));
        runs.Repeat(automatic.Union(new[] { runs.BestOf(Ours), runs.BestOf(peers) }.OfType<Solver>()));

        var bestPeer = runs.BestOf(peers);
        double seconds = runs[auto]!.Seconds, ourBest = runs[runs.BestOf(Ours)!]!.Seconds;
        var standing = new Standing(
            seconds / (bestPeer is null ? bench.Cap : runs[bestPeer]!.Seconds),
            seconds / ourBest,
            paired is null ? null : runs[paired]!.Seconds / ourBest);
        Row(
        [
            name,
            $"{runs[auto]!.Answer.GetProperty("engine")}",
            .. Ours.Concat(peers).Select(runs.Cell),
            $"{(bestPeer is null ? "< " : "")}{standing.OverPeer:0.000}",
            $"{standing.OverOwn:0.00}",
            .. paired is null ? (string[])[] : [$"{standing.PairedOverOwn:0.00}"],
        ]);
        return standing;
    }

    private static void Summarise(List<(string Group, Standing Standing)> standings)
    {
        Console.WriteLine();
        Columns("ratio", "geometric mean", "least", "greatest");
        foreach (var group in standings.GroupBy(each => each.Group, each => each.Standing))
        {
            Summarise($"auto ÷ best peer, {group.Key}", [.. group.Select(each => each.OverPeer)]);
            Summarise($"auto ÷ our best, {group.Key}", [.. group.Select(each => each.OverOwn)]);
            if (group.Select(each => each.PairedOverOwn).OfType<double>().ToArray() is { Length: > 0 } paired)
                Summarise($"auto ×2 ÷ our best, {group.Key}", paired);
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

    private sealed record Standing(double OverPeer, double OverOwn, double? PairedOverOwn);
}
