using Penstock.Formats.Problems;

namespace Penstock.Formats.Writing;

/// <summary>
/// Writes a drawing for Graphviz. Nodes go by number, and their names are only labels, in which nothing is left for
/// Graphviz to interpret.
/// </summary>
internal static class DotWriter
{
    public static void Write(Stream output, Problem problem)
    {
        var network = problem.Network;
        using var text = new StreamWriter(output, leaveOpen: true) { NewLine = "\n" };
        text.WriteLine("digraph network {\n  rankdir=LR;");
        for (int node = 0; node < network.NodeCount; node++)
            text.WriteLine($"  n{node + 1} [label=\"{NodeLabel(problem, node)}\"];");
        for (int arc = 0; arc < network.ArcCount; arc++)
        {
            text.WriteLine(
                $"  n{network.Tail(arc) + 1} -> n{network.Head(arc) + 1} "
                + $"[label=\"{ArcLabel(problem, arc)}\"{(network.IsTwoWay(arc) ? ", dir=both" : "")}];");
        }

        text.WriteLine("}");
    }

    private static string NodeLabel(Problem problem, int node)
    {
        var (network, notation) = (problem.Network, problem.Notation);
        var supply = network.ExactSupply(node);
        return Lines(
            string.Concat(notation.Name(node).Select(Escape)),
            node == problem.Terminals?.Source ? "source" : null,
            node == problem.Terminals?.Sink ? "sink" : null,
            supply == 0 ? null : $"{(supply > 0 ? "supply" : "demand")} {notation.Amount(Int128.Abs(supply))}",
            network.ExactNodeCost(node) == 0 ? null : Cost(problem, network.ExactNodeCost(node)),
            Limit(problem, network.ExactNodeCapacity(node)));
    }

    private static string ArcLabel(Problem problem, int arc)
    {
        var cost = problem.Network.CostOf(arc);
        var there = cost.Forward;
        return Lines(
            Cost(problem, there.OwnCost),
            problem.HasCurves && cost.Curve is { } curve ? $"{(curve.Tiers.Length > 0 ? "" : "+ ")}{curve}" : null,
            there.Lower != 0 ? $"at least {problem.Notation.Amount(there.Lower)}" : null,
            Limit(problem, there.Capacity),
            cost is { Back: { } back, IsUndirected: false }
                ? Lines("back:", Cost(problem, back.OwnCost), Limit(problem, back.Capacity) ?? "no limit")
                : null);
    }

    private static string? Cost(Problem problem, Int128 cost) =>
        problem.IsPlainMaxFlow ? null : $"{AnswerRows.CostWord(problem)} {problem.Notation.Cost(cost)}";

    private static string? Limit(Problem problem, Int128? capacity) =>
        capacity is { } most ? $"at most {problem.Notation.Amount(most)}" : null;

    private static string Lines(params string?[] lines) => string.Join("\\n", lines.OfType<string>());

    private static string Escape(char letter) => letter switch
    {
        '"' or '\\' => $"\\{letter}",
        '&' => "&amp;",
        _ => char.IsControl(letter) ? " " : $"{letter}",
    };
}
