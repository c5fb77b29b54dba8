using Penstock.Model;

namespace Penstock.Certificates;

/// <summary>A list of arcs that should have no limit, each crossed in the direction that continues the walk.</summary>
/// <param name="Ways">The steps, as far as they could be followed.</param>
/// <param name="Fault">Why the arcs are no such walk, or null.</param>
internal sealed record UnlimitedWalk(List<Way> Ways, string? Fault)
{
    /// <summary>What a unit pays on it once every arc is past its last step, in the user's units.</summary>
    public ExactNumber CostIn(Question question) => Ways.Aggregate(
        default(ExactNumber),
        (sum, way) => sum + (question.Network.CostOf(way.Arc).Curve is { Tiers: [.., var last] }
            ? last.Cost + question.Notation.Cost(way.NodeCost)
            : question.Notation.Cost(way.Cost)));

    /// <summary>Two edges between the same nodes make a cycle in both directions. The better one counts.</summary>
    public static UnlimitedWalk Cycle(Question question, IReadOnlyList<int> arcs) => EitherWay(question, arcs)
        .Select(walk => walk.Fault is null && walk.Ways[^1].To != walk.Ways[0].From
            ? walk with { Fault = "the cycle does not end where it starts" }
            : walk)
        .OrderBy(walk => walk.Fault is null
            ? (0, question.Network.Sense * walk.CostIn(question))
            : (1, (ExactNumber)(-walk.Ways.Count)))
        .First();

    public static UnlimitedWalk Path(Question question, IReadOnlyList<int> arcs, int source, int sink) =>
        EitherWay(question, arcs)
            .Select(walk => walk.Fault is null && (walk.Ways[0].From != source || walk.Ways[^1].To != sink)
                ? walk with { Fault = "the path does not lead from the source to the sink" }
                : walk)
            .OrderBy(walk => (walk.Fault is not null, -walk.Ways.Count))
            .First();

    private static UnlimitedWalk[] EitherWay(Question question, IReadOnlyList<int> arcs)
    {
        var network = question.Network;
        ArgumentNullException.ThrowIfNull(arcs);
        if (arcs.Count == 0)
            return [new([], "no arcs are listed")];
        foreach (int arc in arcs)
        {
            if ((uint)arc >= (uint)network.ArcCount)
                return [new([], $"arc {question.Notation.Number(arc)} does not exist")];
        }

        var forwards = Follow(question, arcs, network.Tail(arcs[0]));
        return network.IsTwoWay(arcs[0]) ? [forwards, Follow(question, arcs, network.Head(arcs[0]))] : [forwards];
    }

    private static UnlimitedWalk Follow(Question question, IReadOnlyList<int> arcs, int node)
    {
        var (network, notation) = (question.Network, question.Notation);
        List<Way> ways = [];
        foreach (int arc in arcs)
        {
            List<Way> onward = [.. network.CostOf(arc)];
            onward.RemoveAll(way => way.From != node);
            if (onward.Count == 0)
            {
                return new(
                    ways, $"arc {notation.Number(arc)} does not start where arc {notation.Number(ways[^1].Arc)} ends");
            }

            // Only a loop can offer two ways.
            var step = onward.MinBy(way => (way.Capacity is not null, network.Sense * way.Cost));
            if (step.Capacity is not null)
                return new(ways, $"arc {notation.Number(arc)} is not unlimited");
            if (network.ExactNodeCapacity(node) is not null)
                return new(ways, $"node {notation.Label(node)} is not unlimited");
            ways.Add(step);
            node = step.To;
        }

        return new(ways, null);
    }
}
