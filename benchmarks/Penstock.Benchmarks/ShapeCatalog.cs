using Penstock.Collections;
using Penstock.Formats.Dimacs;
using Penstock.Formats.Problems;
using Penstock.Model;

namespace Penstock.Benchmarks;

/// <summary>A shape that was written without a look at how the engines work or how fast they are on it.</summary>
/// <param name="Name">What the tables call it.</param>
/// <param name="LargeSize">A size that takes LEMON's better solver 0.5 to 3 s. The small size is a quarter.</param>
/// <param name="Model">Picks the method that draws it.</param>
internal sealed record BlindShape(string Name, int LargeSize, Func<ShapeModels, Action<int>> Model)
{
    public (string Name, int Size)[] Instances => [($"{Name}-small", LargeSize / 4), ($"{Name}-large", LargeSize)];

    public FlowNetwork Generate(int size)
    {
        var models = new ShapeModels(seed: 1);
        Model(models)(size);
        return models.Network;
    }
}

/// <summary>The blind shapes, split at random into a half to tune on and a half that is only ever measured.</summary>
internal static class ShapeCatalog
{
    public const string Command = "write-shapes";

    // The split depends on this list's order and length, so a change to either spoils the untuned half.
    private static readonly BlindShape[] All =
    [
        new("tracking", 1600, models => models.Tracking),
        new("containers", 24, models => models.Containers),
        new("bus-fleet", 12_000, models => models.BusFleet),
        new("power-market", 1000, models => models.PowerMarket),
        new("crashing", 16_000, models => models.Crashing),
        new("escape-routing", 40_000, models => models.EscapeRouting),
        new("open-pit", 80_000, models => models.OpenPit),
        new("sensor-mesh", 32_000, models => models.SensorMesh),
        new("school-choice", 60_000, models => models.SchoolChoice),
        new("retiming", 40_000, models => models.Retiming),
        new("debt-clearing", 24_000, models => models.DebtClearing),
        new("genome", 60_000, models => models.Genome),
        new("datacenter", 60_000, models => models.Datacenter),
        new("table-rounding", 600_000, models => models.TableRounding),
    ];

    private static readonly int[] Draw = new SeededRandom(1).Permutation(All.Length);

    public static BlindShape[] Tuned => [.. All.Where((_, index) => Draw[index] < All.Length / 2)];

    public static BlindShape[] Untuned => [.. All.Except(Tuned)];

    /// <summary>Writes both sizes of each shape as DIMACS files, for profiling or for other solvers.</summary>
    public static int Write(BlindShape[] shapes, string folder)
    {
        Directory.CreateDirectory(folder);
        foreach (var shape in shapes)
        {
            foreach (var (name, size) in shape.Instances)
            {
                using var output = File.Create(Path.Join(folder, $"{name}.min"));
                DimacsWriter.WriteProblem(output, new Problem(shape.Generate(size)), name);
            }
        }

        return 0;
    }
}
