using Penstock.Model;

namespace Penstock.Formats.Generators;

/// <summary>A generated network in the shape that an application gives. Each is feasible and bounded.</summary>
/// <param name="Name">What the command line calls it.</param>
/// <param name="Unit">What its size counts.</param>
/// <param name="UsualSize">The size unless another is asked for.</param>
/// <param name="Nodes">The node count for a size.</param>
/// <param name="MostArcs">An upper limit on the arcs for a size.</param>
/// <param name="Generate">Makes the network of a size and a seed.</param>
internal sealed record Shape(
    string Name,
    string Unit,
    int UsualSize,
    Func<long, long> Nodes,
    Func<long, long> MostArcs,
    Func<int, long, FlowNetwork> Generate)
{
    public const int LeastSize = 4;

    /// <summary>A capacity that never binds. It is finite, since many other solvers take no unlimited arcs.</summary>
    public const long Ample = 1_000_000_000;

    public static IReadOnlyList<Shape> All { get; } =
    [
        new("lot-sizing", "periods", 50_000, n => n + 1, n => 3 * n, LongNetworks.LotSizing),
        new("reservoirs", "hours", 8760, n => (8 * n) + 1, n => 24 * n, LongNetworks.Reservoirs),
        new("ring", "bins", 100_000, n => n, n => 2 * n, LongNetworks.Ring),
        new("shifts", "hours", 35_000, n => n + 1, n => 5 * n, LongNetworks.Shifts),
        new("intervals", "jobs", 100_000, n => n + 1, n => 2 * n, LongNetworks.Intervals),
        new("supply-chain", "weeks", 104, n => (450 * n) + 1, n => 2450 * n, SupplyChain.Generate),
        new("image-distance", "pixels a side", 256, n => n * n, n => 4 * n * n, GeometricNetworks.ImageDistance),
        new("clustering", "points", 30_000, n => n + 20, n => 20 * n, GeometricNetworks.Clustering),
        new("cloud", "points a side", 3000, n => 2 * n, n => n * n, GeometricNetworks.Cloud),
        new("tiers", "junctions a side", 100, n => n * n,
            n => 4 * TieredNetworks.PiecesARoad * n * n, TieredNetworks.Roads),
        new("channels", "nodes", 30_000, n => n,
            n => 2 * TieredNetworks.PiecesAChannel * TieredNetworks.MostChannelsOpened * n, TieredNetworks.Channels),
        new("evacuation", "junctions a side", 24, n => Evacuation.Places(n) + 1, n => 6 * Evacuation.Places(n),
            Evacuation.Generate),
        new("fine-balance", "patients", 20_000, n => (4 * n) + MatchingNetworks.Hospitals + 1,
            n => ((MatchingNetworks.ControlsInReach + 4) * n) + (2 * MatchingNetworks.Hospitals),
            MatchingNetworks.FineBalance),
        new("reviewers", "papers", 12_000, n => n + (3 * n / 4) + 1, n => (MatchingNetworks.Candidates + 3) * n,
            MatchingNetworks.Reviewers),
    ];

    public static Shape? Named(string name) => All.FirstOrDefault(shape => shape.Name == name);

    /// <summary>The greatest size with at most so many nodes.</summary>
    public int SizeWithin(int nodes)
    {
        int size = 0;
        for (int step = 1 << 30; step > 0; step /= 2)
        {
            if (Nodes(size + step) <= nodes)
                size += step;
        }

        return size;
    }
}
