using Penstock.Collections;
using Penstock.Formats.Problems;
using Penstock.Model;

namespace Penstock.Formats.Generators;

/// <summary>A kind of generated network. Each is feasible and bounded, and has exactly the nodes asked for.</summary>
/// <param name="Name">What the command line calls it.</param>
/// <param name="MostArcs">An upper limit on the arcs for a node count.</param>
/// <param name="AddArcs">Sets the supplies and adds the arcs.</param>
internal sealed record Family(string Name, Func<long, long> MostArcs, Action<FlowNetwork, SeededRandom> AddArcs)
{
    public const int FewestNodes = 4;

    public static IReadOnlyList<Family> All { get; } =
    [
        new("sparse", n => 8 * n, (network, random) => RandomFamilies.Transshipment(network, random, degree: 8)),
        new("dense", n => n * SquareRoot(n), (network, random) =>
            RandomFamilies.Transshipment(network, random, degree: SquareRoot(network.NodeCount))),
        new("torus", n => 9 * n, LatticeFamilies.Torus),
        new("grid", n => 4 * n, LatticeFamilies.Grid),
        new("transport", n => n / 2 * (n - (n / 2)), BipartiteFamilies.Transport),
        new("assignment", n => 8 * n, BipartiteFamilies.Assignment),
        new("tracking", n => 5 * n, RandomFamilies.Tracking),
    ];

    public static IReadOnlyList<Family> ForMaxFlow { get; } =
    [
        new("rmf", n => 5 * n, MaxFlowFamilies.Frames),
        new("levels", n => 4 * n, MaxFlowFamilies.Levels),
        new("segmentation", n => 5 * n, MaxFlowFamilies.Segmentation),
        new("ak", n => 2 * n, (network, _) => MaxFlowFamilies.Ak(network)),
    ];

    public static Family Named(string name) => All.Concat(ForMaxFlow).Single(family => family.Name == name);

    public static int SquareRoot(long value) => (int)Math.Sqrt(value);

    public Problem Pose(int nodes, long seed) =>
        new(Generate(nodes, seed), ForMaxFlow.Contains(this) ? (0, nodes - 1) : null);

    public FlowNetwork Generate(int nodes, long seed)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(nodes, FewestNodes);
        var network = new FlowNetwork();
        network.AddEmptyNodes(nodes);
        network.ReserveArcs(checked((int)MostArcs(nodes)));
        AddArcs(network, new SeededRandom(seed));
        return network;
    }
}
