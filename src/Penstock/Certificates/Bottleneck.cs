using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Certificates;

/// <summary>
/// The reason for infeasibility at its smallest: a connected set of nodes that must send out, or take in, more than the
/// arcs and nodes on its edge allow. It is a part of one side of the answer's cut.
/// </summary>
/// <param name="Nodes">The set. It is empty if lower bounds alone exceed the capacity of a node.</param>
/// <param name="IsShort">True if it must take in, and false if it must send out.</param>
/// <param name="Amount">What its own nodes must move, net.</param>
/// <param name="Ways">The arcs across its edge in that direction.</param>
/// <param name="FullNodes">The nodes whose own capacity is part of the limit.</param>
/// <param name="Capacity">What those arcs and nodes can carry together.</param>
/// <param name="Forced">What lower bounds push across its edge the other way.</param>
internal sealed record Bottleneck(
    List<int> Nodes, bool IsShort, Int128 Amount, List<Way> Ways, List<int> FullNodes, Int128 Capacity, Int128 Forced)
{
    public static Bottleneck Of(FlowNetwork network, Infeasible answer, (int Source, int Sink)? terminals = null)
    {
        // A full node has a second end, outside the cut, from which its arcs leave. It is numbered after the nodes.
        var cut = new CutBoundary(network, answer.Cut);
        int count = network.NodeCount, ends = cut.FullNodes.Length > 0 ? 2 * count : count;
        int ExitOf(int node) => cut.IsFull(node) ? count + node : node;
        bool IsInside(int end) => end < count && cut.Contains(end);

        var parts = new DisjointSets(ends);
        void JoinOnOneSide(int first, int second)
        {
            if (IsInside(first) == IsInside(second))
                parts.Join(first, second);
        }

        foreach (var way in network.Ways())
            JoinOnOneSide(ExitOf(way.From), way.To);
        if (terminals is var (source, sink))
            JoinOnOneSide(source, sink);

        // The shortfalls of a side's parts add up to the side's, so some part has one.
        var sizes = new int[ends];
        var shortfalls = new Int128[ends];
        for (int node = 0; node < count; node++)
        {
            sizes[parts.LeaderOf(node)]++;
            shortfalls[parts.LeaderOf(node)] += MustMove(network, node, isShort: !IsInside(node));
        }

        var crossings = cut.Leaving().Select(way => (way.From, way.To, Change: -way.Capacity))
            .Concat(cut.Entering().Select(way => (ExitOf(way.From), way.To, (Int128?)way.Lower)))
            .Concat(cut.FullNodes.Select(node => (node, ExitOf(node), -network.ExactNodeCapacity(node))));
        foreach (var (from, to, change) in crossings)
        {
            shortfalls[parts.LeaderOf(from)] += change.GetValueOrDefault();
            shortfalls[parts.LeaderOf(to)] += change.GetValueOrDefault();
        }

        int chosen = Enumerable.Range(0, ends)
            .Where(leader => shortfalls[leader] > 0)
            .MinBy(leader => (sizes[leader], IsInside(leader)));
        bool Touches(int from, int to) => parts.LeaderOf(ExitOf(from)) == chosen || parts.LeaderOf(to) == chosen;
        List<int> nodes = [.. Enumerable.Range(0, count).Where(node => parts.LeaderOf(node) == chosen)];
        List<Way> ways = [.. cut.Leaving().Where(way => Touches(way.From, way.To))];
        List<int> full = [.. cut.FullNodes.Where(node => Touches(node, node))];
        return new Bottleneck(
            nodes,
            !IsInside(chosen),
            Sum(nodes.Select(node => (Int128?)MustMove(network, node, !IsInside(chosen)))),
            ways,
            full,
            Sum(ways.Select(way => way.Capacity).Concat(full.Select(network.ExactNodeCapacity))),
            Sum(cut.Entering().Where(way => Touches(way.From, way.To)).Select(way => (Int128?)way.Lower)));
    }

    /// <summary>
    /// The arcs that an answer's proof rests on, in the direction in which it crosses them: those across its cut, or
    /// those with no limit.
    /// </summary>
    public static IEnumerable<Way> WaysOfProof(Question question, FlowAnswer answer) => answer switch
    {
        Infeasible { Imbalance.IsZero: true } none => Of(question.Network, none, question.Terminals).Ways,
        Unbounded endless => UnlimitedWalk.Cycle(question, endless.Cycle).Ways,
        UnlimitedPath open when question.Terminals is var (source, sink) =>
            UnlimitedWalk.Path(question, open.Path, source, sink).Ways,
        _ => MinimumCut(question, answer)?.Leaving() ?? [],
    };

    /// <summary>The nodes whose own capacity an answer's proof rests on.</summary>
    public static IReadOnlyList<int> NodesOfProof(Question question, FlowAnswer answer) =>
        answer is Infeasible { Imbalance.IsZero: true } none
            ? Of(question.Network, none, question.Terminals).FullNodes
            : MinimumCut(question, answer)?.FullNodes ?? [];

    private static CutBoundary? MinimumCut(Question question, FlowAnswer answer) =>
        question.Terminals is not null && (answer.ValueAndCut?.Cut ?? answer.Throughput?.Cut) is { } cut
            ? new CutBoundary(question.Network, cut)
            : null;

    private static Int128 MustMove(FlowNetwork network, int node, bool isShort) =>
        isShort ? -Evidence.NetOutflowRange(network, node).Most : Evidence.NetOutflowRange(network, node).Least;

    private static Int128 Sum(IEnumerable<Int128?> values) =>
        values.Aggregate(Int128.Zero, (sum, value) => sum + value.GetValueOrDefault());
}
