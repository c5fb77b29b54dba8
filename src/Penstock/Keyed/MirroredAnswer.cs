using System.Numerics;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Pipeline;

namespace Penstock.Keyed;

/// <summary>
/// The way back from the numbered live network's certificate to one about the caller's nodes and arcs. Nothing is
/// solved again, so it is the live network's own flow that the checker judges.
/// </summary>
internal sealed class MirroredAnswer<TNode>(
    Mirror<TNode> mirror, LiveNetwork live, MirroredNode<TNode>[] nodes, MirroredArc<TNode>[] arcs)
    where TNode : notnull
{
    private readonly ScaledNetwork numbered = live.ToScaled();
    private readonly Dictionary<int, int> nodeAtEntry =
        Enumerable.Range(0, nodes.Length).ToDictionary(node => nodes[node].Entry);

    private int Sense => mirror.Maximize ? -1 : 1;

    public NetworkAnswer<TNode> Make(IEqualityComparer<TNode> comparer)
    {
        var snapshot = new Snapshot<TNode>(
            Array.ConvertAll(nodes, node => node.Handle.Key),
            Array.ConvertAll(arcs, arc => arc.Handle),
            comparer,
            new ScaledNetwork(CallersNetwork(), numbered.Notation));
        var found = live.GetAnswer(numbered, threshold: null);
        var answer = found switch
        {
            OptimalFlow best => new OptimalFlow(Sense * best.Cost, NetFlows(best.Flows), AtEntries(best.Potentials)),
            Infeasible { Imbalance.IsZero: true } none => new Infeasible(Entries(none.Cut), Shortfall(none)),
            Unbounded { FeasibleFlows: { } flows } endless => new Unbounded(
                [.. endless.Cycle.Select(mirror.OwnerOf).OfType<MirroredArc<TNode>>()
                    .Select(arc => snapshot.NumberOf(arc.Handle))],
                NetFlows(flows)),
            _ => found,
        };
        if (found.Throughput is { } sent)
            answer.Throughput = new Throughput(sent.Amount, Entries(sent.Cut), Sense * sent.Price, witness: []);
        return new NetworkAnswer<TNode>(snapshot, FlowProblem.Answering(snapshot.Question, answer, live.Statistics));
    }

    /// <summary>With the numbers as they were solved, which may be rounded.</summary>
    private FlowNetwork CallersNetwork()
    {
        var from = numbered.Network;
        var network = new FlowNetwork { Balance = from.Balance, Maximizes = mirror.Maximize };
        foreach (var node in nodes)
        {
            int number = network.AddNode();
            network.SetExactSupply(number, from.ExactSupply(node.Entry));
            if (node.Passage != Numbering.None)
                network.SetNodeLimits(number, from.ExactCapacity(node.Passage), Sense * from.ExactCost(node.Passage));
        }

        foreach (var arc in arcs)
        {
            int number = network.AddExact(
                nodeAtEntry[arc.Tail.Entry],
                nodeAtEntry[arc.Head.Entry],
                Sense * from.ExactCost(arc.Forward),
                from.ExactCapacity(arc.Forward),
                from.ExactLower(arc.Forward));
            if (arc.Back != Numbering.None)
                network.SetWayBack(number, Sense * from.ExactCost(arc.Back), from.ExactCapacity(arc.Back));
        }

        return network;
    }

    private int[] Entries(IEnumerable<int> cut) =>
        [.. cut.Where(nodeAtEntry.ContainsKey).Select(entry => nodeAtEntry[entry]).Order()];

    private IntegerVector NetFlows(IReadOnlyList<Int128> flows) => IntegerVector.From(
        Array.ConvertAll(arcs, arc => flows[arc.Forward] - (arc.Back == Numbering.None ? 0 : flows[arc.Back])),
        arcs.Length);

    private IntegerVector AtEntries(IReadOnlyList<Int128> potentials) =>
        IntegerVector.From(Array.ConvertAll(nodes, node => Sense * potentials[node.Entry]), nodes.Length);

    /// <summary>
    /// A cut of the caller's nodes counts each exit on the side where it lets the least out. A cut that has outlived
    /// some changes may have it on the other.
    /// </summary>
    private BigInteger Shortfall(Infeasible none)
    {
        var (network, inside, shortfall) = (numbered.Network, none.Cut.ToHashSet(), none.Shortfall);
        foreach (var node in nodes.Where(node => node.Passage != Numbering.None))
        {
            Int128? ifInside = 0, ifOutside = inside.Contains(node.Entry) ? network.ExactCapacity(node.Passage) : 0;
            foreach (int arc in node.Arcs.SelectMany(arc => (int[])[arc.Forward, arc.Back]))
            {
                if (arc == Numbering.None || network.Tail(arc) != node.Exit)
                    continue;
                if (inside.Contains(network.Head(arc)))
                    ifOutside -= network.ExactLower(arc);
                else
                    ifInside += network.ExactCapacity(arc);
            }

            var present = inside.Contains(node.Exit) ? ifInside : ifOutside;
            shortfall += present.GetValueOrDefault() - new[] { ifInside, ifOutside }.Min().GetValueOrDefault();
        }

        return shortfall;
    }
}
