using Penstock.Formats.Problems;
using Penstock.Model;
using static Penstock.Formats.Writing.TableRows;

namespace Penstock.Formats.Writing;

/// <summary>
/// The columns for whoever carries out an answer: what it costs, what is left over, its sensitivity, and the user's own
/// columns. They come last, since scripts count on the places of the others.
/// </summary>
internal static class PlanColumns
{
    public static IEnumerable<Column> OfArcs(AnswerFacts facts)
    {
        var problem = facts.Problem;
        string cost = AnswerRows.CostWord(problem);
        if (!problem.IsPlainMaxFlow)
            yield return new($"total_{cost}", arc => facts.TotalCostOf(arc));
        yield return new(
            "spare_capacity",
            arc => Amount(problem, facts.HasFlow ? facts.WayOf(arc).Capacity - facts.FlowAlong(arc) : null));

        // CSV has no table of nodes, so each row tells of its ends.
        var network = problem.Network;
        if (facts.Leftovers is { } left)
        {
            yield return new("from_spare", arc => Amount(problem, left.SpareAt(network.Tail(arc))));
            yield return new("to_unmet", arc => Amount(problem, left.UnmetAt(network.Head(arc))));
        }

        if (problem.Sensitivity is not { } found)
            yield break;
        yield return new($"lowest_{cost}", arc => found.OfArc(arc).LowestCost);
        yield return new($"highest_{cost}", arc => found.OfArc(arc).HighestCost);
        yield return new("capacity_shadow_price", arc => found.OfArc(arc).CapacityShadowPrice);
        yield return new("from_shadow_price", arc => found.OfNode(network.Tail(arc)).ShadowPrice);
        yield return new("to_shadow_price", arc => found.OfNode(network.Head(arc)).ShadowPrice);
        NodeSensitivity OfStart(int arc) => found.OfNode(facts.WayOf(arc).From);
        if (network.HasNodeLimits)
            yield return new("node_capacity_shadow_price", arc => OfStart(arc).CapacityShadowPrice);
        yield return new("exact", arc => YesOrNo(found.OfArc(arc).IsExact && OfStart(arc).IsExact));
    }

    public static IEnumerable<Column> OfNodes(AnswerFacts facts)
    {
        var problem = facts.Problem;
        if (facts.Leftovers is { } left)
        {
            yield return new("unmet", node => Amount(problem, left.UnmetAt(node)));
            yield return new("spare", node => Amount(problem, left.SpareAt(node)));
        }

        if (problem.Sensitivity is not { } found)
            yield break;
        yield return new("shadow_price", node => found.OfNode(node).ShadowPrice);
        if (!problem.Network.HasNodeLimits)
            yield break;
        yield return new("capacity_shadow_price", node => found.OfNode(node).CapacityShadowPrice);
        yield return new("exact", node => YesOrNo(found.OfNode(node).IsExact));
    }

    /// <summary>A heading that is taken, as that of an earlier flow is, gets "input_" in front.</summary>
    public static IEnumerable<Column> WithOthers(List<Column> own, OtherColumns? others)
    {
        var taken = own.Select(column => column.Heading).ToHashSet(StringComparer.OrdinalIgnoreCase);
        List<Column> all = [.. own];
        foreach (var (given, cells) in others?.All ?? [])
        {
            string heading = given;
            while (!taken.Add(heading))
                heading = $"input_{heading}";
            all.Add(new(heading, item => CellOf(cells.ElementAtOrDefault(item))));
        }

        return all;
    }

    private static string YesOrNo(bool value) => value ? "yes" : "no";

    private static Cell CellOf(OtherCell cell) =>
        cell.IsNumber && ExactNumber.TryParse(cell.Text, out var number) ? new Cell(cell.Text, number) : cell.Text;
}
