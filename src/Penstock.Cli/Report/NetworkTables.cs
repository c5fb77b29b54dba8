using Penstock.Formats.Problems;
using Penstock.Formats.Writing;
using Penstock.Model;

namespace Penstock.Cli.Report;

/// <summary>A report's tables of arcs and of nodes.</summary>
internal static class NetworkTables
{
    // With names of the greatest length shown, and each letter encoded, Penstock's own columns stay under 5 MB.
    private const int MostRows = 1500;
    private const int MostOtherColumns = 12;
    private const string NoLimit = "∞";

    /// <summary>An edge that is used backwards is turned round, with the numbers of that way.</summary>
    public static void WriteArcs(TextWriter page, Problem problem, Highlights highlights)
    {
        var (network, notation, facts) = (problem.Network, problem.Notation, highlights.Facts);
        string cost = AnswerRows.CostWord(problem);
        Func<int, object?> OfWay(Func<Way, object?> cell) => arc => cell(facts.WayOf(arc));
        List<(string Heading, Func<int, object?> CellOf)> columns =
        [
            ("#Arc", arc => arc + 1),
            ("From", OfWay(way => notation.Label(way.From))),
            ("To", OfWay(way => notation.Label(way.To))),
            ("#Flow", arc => facts.HasFlow ? notation.Amount(facts.FlowAlong(arc)) : null),
            ("#Lower", OfWay(way => way.Lower == 0 ? null : notation.Amount(way.Lower))),
            ("#Capacity", OfWay(way => way.Capacity is { } capacity ? notation.Amount(capacity) : NoLimit)),
            (ReportPage.CostHeading(problem), OfWay(way => problem.IsPlainMaxFlow ? null : notation.Cost(way.OwnCost))),
            ("Curve", arc => problem.HasCurves ? network.CostOf(arc).Curve : null),
            ($"#Marginal {cost}", arc => CurveRows.MarginalCost(problem, facts.Answer, arc)),
            ($"#Total {cost}", arc => facts.TotalCostOf(arc)),
            ($"#Reduced {cost}", arc => problem.ReducedCost(facts.Answer, arc)),
            ("Direction",
                OfWay(way => way.IsBack ? "two-way, reversed" : network.IsTwoWay(way.Arc) ? "two-way" : null)),
            ("State", highlights.StateOf),
        ];
        if (problem.Sensitivity is { } found)
        {
            columns.Add(($"#Lowest {cost}", arc => (object?)found.OfArc(arc).LowestCost ?? $"-{NoLimit}"));
            columns.Add(($"#Highest {cost}", arc => (object?)found.OfArc(arc).HighestCost ?? NoLimit));
            columns.Add(("#Capacity's shadow price",
                OfWay(way => way.Capacity is null ? null : found.OfArc(way.Arc).CapacityShadowPrice)));
            columns.Add(("Range", arc => found.OfArc(arc).IsExact ? null : "inexact"));
        }

        Write(
            page, "Arcs", problem.OwnArcCount, columns, problem.OtherOfArcs,
            highlights.LeadingArcs(MostRows));
    }

    public static void WriteNodes(TextWriter page, Problem problem, Highlights highlights)
    {
        var (network, notation, facts) = (problem.Network, problem.Notation, highlights.Facts);
        object? IfAny(Int128? amount) => amount > 0 ? notation.Amount(amount.Value) : null;
        List<(string Heading, Func<int, object?> CellOf)> columns =
        [
            ("Node", notation.Label),
            ("#Supply", node => IfAny(problem.SupplyOf(node))),
            ("#Demand", node => IfAny(-problem.SupplyOf(node))),
            ("#Unmet", node => IfAny(facts.Leftovers?.UnmetAt(node))),
            ("#Spare", node => IfAny(facts.Leftovers?.SpareAt(node))),
            ("#Outflow", node => network.HasNodeLimits && facts.HasFlow ? notation.Amount(facts.Outflow(node)) : null),
            ("#Capacity", node => network.ExactNodeCapacity(node) is { } capacity ? notation.Amount(capacity) : null),
            (ReportPage.CostHeading(problem), node => network.ExactNodeCost(node) == 0 || problem.IsPlainMaxFlow
                ? null
                : notation.Cost(network.ExactNodeCost(node))),
            ("#Potential", node => facts.PotentialOf(node)),
            ("State", facts.StateOfNode),
        ];
        if (problem.Sensitivity is { } found)
        {
            columns.Add(("#Shadow price", node => found.OfNode(node).ShadowPrice));
            columns.Add(("#Capacity's shadow price", node => found.OfNode(node).CapacityShadowPrice));
            columns.Add(("Price", node => found.OfNode(node).IsExact ? null : "inexact"));
        }

        Write(
            page, "Nodes", problem.OwnNodeCount, columns, problem.OtherOfNodes,
            highlights.LeadingNodes().Take(MostRows));
    }

    private static void Write(
        TextWriter page, string title, int total,
        List<(string Heading, Func<int, object?> CellOf)> columns, OtherColumns? others, IEnumerable<int> shown)
    {
        foreach (var (heading, cells) in (others?.All ?? []).Take(MostOtherColumns))
        {
            // The blank keeps a # of the user's from being taken for the mark of a column of numbers.
            bool hasNumbers = cells.TrueForAll(cell => cell.IsNumber || cell.Text is null);
            columns.Add((
                $"{(hasNumbers ? "#" : "")} {Notation.Printable(heading)}",
                item => cells.ElementAtOrDefault(item).Text is { } text ? Notation.Printable(text) : null));
        }

        int[] items = [.. shown.Order()];
        HtmlTable.WriteList(
            page, title, total, "the bottlenecks and the busiest", [.. columns.Select(column => column.Heading)],
            items.Select(item => columns.Select(column => column.CellOf(item)).ToArray()), items);
    }
}
