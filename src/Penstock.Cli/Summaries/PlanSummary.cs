using Penstock.Formats.Problems;
using Penstock.Formats.Writing;
using Penstock.Model;
using Penstock.Ranging;

namespace Penstock.Cli.Summaries;

/// <summary>The end of a summary: what is unmet or spare, and the shadow prices and cost ranges.</summary>
internal static class PlanSummary
{
    private const int MostNamed = 5;
    private const int MostListed = 20;

    public static void Write(TextWriter text, Problem problem, FlowAnswer answer)
    {
        // The matrix of an assignment names who has no partner.
        if (problem is not { IsAssignment: true, Matrix: not null } && Leftovers.Of(problem, answer) is { } left)
        {
            WriteLeft(text, problem.Notation, "Unmet demand", [.. left.Unmet]);
            WriteLeft(text, problem.Notation, "Spare supply", [.. left.Spare]);
        }

        if (problem.Sensitivity is not { } found)
            return;
        WriteNodes(text, problem, found);
        WriteArcs(text, new AnswerFacts(problem, answer), found);
    }

    private static void WriteLeft(TextWriter text, Notation notation, string what, (int Node, Int128 Amount)[] amounts)
    {
        if (amounts.Length == 0)
            return;
        string prefix = notation.Names is null ? "node " : "";
        var largest = amounts.OrderByDescending(each => each.Amount).Take(MostNamed)
            .Select(each => $"{notation.Amount(each.Amount)} at {prefix}{notation.Label(each.Node)}");
        string total = amounts.Length > 1 ? $", {notation.Amount(Leftovers.Total(amounts))} in all" : "";
        string rest = amounts.Length > MostNamed ? $", and the rest at {amounts.Length - MostNamed:N0} more" : "";
        text.WriteLine($"\n{what}{total}: {string.Join(", ", largest)}{rest}.");
    }

    /// <summary>The supplies and capacities that are worth something, and then the largest prices.</summary>
    private static void WriteNodes(TextWriter text, Problem problem, Sensitivity found)
    {
        var notation = problem.Notation;
        List<(int Node, string Of, Int128 Size, ExactNumber? Price)> prices = [];
        for (int node = 0; node < problem.OwnNodeCount; node++)
        {
            var (supply, own) = (problem.SupplyOf(node), found.OfNode(node));
            if (supply != 0)
                prices.Add((node, supply > 0 ? "supply" : "demand", Int128.Abs(supply), own.ShadowPrice));
            if (problem.Network.ExactNodeCapacity(node) is { } capacity)
                prices.Add((node, own.IsExact ? "capacity" : "capacity, inexact", capacity, own.CapacityShadowPrice));
        }

        if (prices.Count == 0)
            return;
        text.WriteLine(
            $"\nShadow prices: what each further unit adds to the {AnswerRows.CostWord(problem)}, at first.");
        var shown = prices.OrderByDescending(each => (each.Of != "demand" && each.Price != 0, Size(each.Price ?? 0)))
            .Take(MostListed)
            .OrderBy(each => each.Node);
        TextTable.Write(
            text,
            ["node", "of its", "amount", "shadow price"],
            shown.Select(each => (string[])
                [notation.Label(each.Node), each.Of, $"{notation.Amount(each.Size)}", Shown(each.Price, "no more")]),
            isText: column => column < 2);
        WriteRest(text, prices.Count);
    }

    /// <summary>The arcs whose capacities are worth most, and then the busiest.</summary>
    private static void WriteArcs(TextWriter text, AnswerFacts facts, Sensitivity found)
    {
        var (notation, count) = (facts.Problem.Notation, facts.Problem.OwnArcCount);
        string cost = AnswerRows.CostWord(facts.Problem);
        ExactNumber Worth(int arc) => facts.IsArcFull(arc) ? Size(found.OfArc(arc).CapacityShadowPrice) : 0;
        var shown = Enumerable.Range(0, count).Where(arc => facts.FlowOf(arc) != 0)
            .OrderByDescending(arc => (Worth(arc), facts.FlowAlong(arc)))
            .Concat(Enumerable.Range(0, count).Where(arc => facts.FlowOf(arc) == 0))
            .Take(MostListed);
        text.WriteLine($"\nCost ranges: this flow stays best while one arc's {cost} moves within its range.");
        TextTable.Write(
            text,
            ["arc", "from", "to", "flow", cost, "lowest", "highest", "capacity's shadow price", ""],
            from arc in shown.Order()
            let way = facts.WayOf(arc)
            let own = found.OfArc(arc)
            select (string[])
            [
                $"{arc + 1}", notation.Label(way.From), notation.Label(way.To),
                $"{notation.Amount(facts.FlowAlong(arc))}", $"{notation.Cost(way.OwnCost)}",
                Shown(own.LowestCost, "-inf"), Shown(own.HighestCost, "inf"),
                way.Capacity is null ? "" : $"{own.CapacityShadowPrice}", own.IsExact ? "" : "inexact",
            ],
            isText: column => column is 1 or 2 && notation.Names is not null);
        WriteRest(text, count);
    }

    private static void WriteRest(TextWriter text, int count)
    {
        if (count > MostListed)
            text.WriteLine($"  and {count - MostListed:N0} more; -o FILE.xlsx lists them all.");
    }

    private static string Shown(ExactNumber? number, string otherwise) => number?.ToString() ?? otherwise;

    private static ExactNumber Size(ExactNumber number) => number < 0 ? -number : number;
}
