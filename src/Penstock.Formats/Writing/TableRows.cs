using Penstock.Formats.Problems;
using Penstock.Model;

namespace Penstock.Formats.Writing;

/// <summary>
/// A network as a table of arcs and one of nodes, for every format that holds tables. The first row is the header. A
/// feature that the network lacks gets no column.
/// </summary>
internal static class TableRows
{
    /// <summary>What the problem asks beyond its two tables, for the formats that have a place for it.</summary>
    public static IEnumerable<(string Name, string Value)> Settings(Problem problem)
    {
        if (problem.Network.Balance != Balance.Exact)
            yield return ("balance", Vocabulary.NameOf(problem.Network.Balance));
        if (problem.Terminals is var (source, sink))
        {
            yield return ("source", problem.Notation.Name(source));
            yield return ("sink", problem.Notation.Name(sink));
        }
    }

    /// <summary>Beside a source and a sink, a column of costs would ask for the cheapest max flow.</summary>
    public static IEnumerable<Cell[]> Arcs(Problem problem) => Arcs(problem, hasCosts: !problem.IsPlainMaxFlow);

    public static IEnumerable<Cell[]> Arcs(Problem problem, bool hasCosts) => Column.Rows(
        ArcColumns(problem, "cost").Where(column => hasCosts || column.Heading != "cost"),
        Enumerable.Range(0, problem.Network.ArcCount));

    public static IEnumerable<Cell[]> Nodes(Problem problem) =>
        Column.Rows(NodeColumns(problem, "cost"), Enumerable.Range(0, problem.Network.NodeCount));

    /// <summary>The costs are headed <paramref name="cost"/>. In plain max flow they play no part, and are 0.</summary>
    public static IEnumerable<Column> ArcColumns(Problem problem, string cost)
    {
        var (network, notation) = (problem.Network, problem.Notation);
        Cell Cost(Int128? scaled) =>
            scaled is { } value ? notation.Cost(problem.IsPlainMaxFlow ? 0 : value) : default(Cell);
        yield return new("from", arc => NameOf(problem, network.Tail(arc)));
        yield return new("to", arc => NameOf(problem, network.Head(arc)));
        yield return new(cost, arc => Cost(network.CostOf(arc).Forward.OwnCost));
        yield return new("capacity", arc => Amount(problem, network.ExactCapacity(arc)));
        yield return new("lower", arc => notation.Amount(network.ExactLower(arc)));
        foreach (var column in CurveRows.Columns(problem))
            yield return column;
        if (!network.HasWaysBack)
            yield break;
        yield return new($"reverse_{cost}", arc => Cost(network.CostOf(arc).Back?.OwnCost));
        yield return new("reverse_capacity", arc => Amount(problem, network.CostOf(arc).Back?.Capacity));
    }

    public static IEnumerable<Column> NodeColumns(Problem problem, string cost)
    {
        var (network, notation) = (problem.Network, problem.Notation);
        yield return new("node", node => NameOf(problem, node));
        yield return new("supply", node => notation.Amount(network.ExactSupply(node)));
        if (network.HasNodeLimits)
            yield return new("capacity", node => Amount(problem, network.ExactNodeCapacity(node)));
        if (network.HasNodeLimits && !problem.IsPlainMaxFlow)
            yield return new(cost, node => notation.Cost(network.ExactNodeCost(node)));
        if (problem.Positions is not { } positions)
            yield break;
        yield return new(problem.IsOnGlobe ? "longitude" : "x", node => Real(positions.ElementAtOrDefault(node)?.X));
        yield return new(problem.IsOnGlobe ? "latitude" : "y", node => Real(positions.ElementAtOrDefault(node)?.Y));
    }

    public static Cell NameOf(Problem problem, int node) =>
        problem.Notation.Names is { } names ? names[node] : (Cell)(ExactNumber)(node + 1);

    public static Cell Amount(Problem problem, Int128? scaled) =>
        scaled is { } amount ? problem.Notation.Amount(amount) : default(Cell);

    private static Cell Real(double? value) =>
        value is { } real && double.IsFinite(real) ? (ExactNumber)real : default(Cell);
}
