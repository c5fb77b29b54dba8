using Penstock.Collections;
using Penstock.Formats.Generators;
using Penstock.Model;

namespace Penstock.Benchmarks;

/// <summary>
/// Draws one network of a <see cref="BlindShape"/>. Each is feasible, has finite capacities, and has arcs in proportion
/// to its size. This part has what the models share.
/// </summary>
internal sealed partial class ShapeModels(long seed)
{
    private readonly SeededRandom random = new(seed);

    public FlowNetwork Network { get; } = new();

    /// <summary>Adds nodes, and returns the first.</summary>
    private int Nodes(int count)
    {
        Network.AddEmptyNodes(count);
        return Network.NodeCount - count;
    }

    private void Arc(int tail, int head, double cost, long capacity = Shape.Ample, long lower = 0) =>
        Network.AddArc(tail, head, (long)Math.Round(cost), capacity, lower);

    /// <summary>Adds to the supply of one node and the demand of another, so that the network stays balanced.</summary>
    private void Send(int from, int to, long amount)
    {
        Network.SetSupply(from, Network.Supply(from) + amount);
        Network.SetSupply(to, Network.Supply(to) - amount);
    }

    private bool Chance(double probability) => random.Fraction() < probability;

    private long LogNormal(double median, double spread) => 1 + (long)(median * Math.Exp(random.Normal(0, spread)));

    /// <summary>One of so many. A greater power favours the first ones more.</summary>
    private int Popular(int count, double power) => (int)(count * Math.Pow(random.Fraction(), power));

    private Point Spot() => new(random.Fraction(), random.Fraction());

    private Point Near(Point centre, double spread) =>
        new(random.Normal(centre.X, spread), random.Normal(centre.Y, spread));

    private static double Distance(Point from, Point to) => Math.Sqrt(from.SquaredDistanceTo(to));

    private static T[] Many<T>(int count, Func<int, T> make) => [.. Enumerable.Range(0, count).Select(make)];

    /// <summary>The cells of a square grid within so many rows and columns of one, which is among them.</summary>
    private static IEnumerable<int> Around(int cell, int side, int reach) =>
        from row in Enumerable.Range((cell / side) - reach, (2 * reach) + 1)
        from column in Enumerable.Range((cell % side) - reach, (2 * reach) + 1)
        where row >= 0 && row < side && column >= 0 && column < side
        select (row * side) + column;
}
