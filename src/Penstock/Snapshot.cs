using System.Globalization;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock;

/// <summary>A keyed network as it stood at one solve: numbered, and scaled to integers.</summary>
internal sealed class Snapshot<TNode>
    where TNode : notnull
{
    private readonly Dictionary<TNode, int> nodeNumbers;
    private readonly Dictionary<NetworkArc<TNode>, int> arcNumbers;

    public Snapshot(Network<TNode> network, (TNode Source, TNode Sink)? terminals = null, bool hasCosts = false)
        : this([.. network.Nodes.Select(node => node.Key)], [.. network.Arcs], network.Comparer)
    {
        Terminals = terminals;
        (int, int)? ends = terminals is var (source, sink) ? (NumberOf(source), NumberOf(sink)) : null;
        Question = new Question(Scale(network), ends) { HasCosts = hasCosts };
    }

    /// <summary>For a network that is already in integers.</summary>
    public Snapshot(TNode[] keys, NetworkArc<TNode>[] arcs, IEqualityComparer<TNode> comparer, ScaledNetwork scaled)
        : this(keys, arcs, comparer)
    {
        scaled.Notation = Named(scaled.Notation);
        Question = new Question(scaled);
    }

    private Snapshot(TNode[] keys, NetworkArc<TNode>[] arcs, IEqualityComparer<TNode> comparer)
    {
        (Keys, Arcs) = (keys, arcs);
        nodeNumbers = Enumerable.Range(0, keys.Length).ToDictionary(node => keys[node], comparer);
        arcNumbers = Enumerable.Range(0, arcs.Length).ToDictionary(arc => arcs[arc]);
    }

    public TNode[] Keys { get; }

    public NetworkArc<TNode>[] Arcs { get; }

    public (TNode Source, TNode Sink)? Terminals { get; }

    /// <summary>After the solve, in the units of its answer.</summary>
    public Question Question { get; set; } = null!;

    public int NumberOf(TNode key) =>
        nodeNumbers.TryGetValue(key, out int node) ? node : throw Network<TNode>.NoSuchNode(key);

    public int NumberOf(NetworkArc<TNode> arc) => arcNumbers.TryGetValue(arc, out int number)
        ? number
        : throw new ArgumentException($"The arc {arc} was not in the network when it was solved.", nameof(arc));

    /// <summary>An earlier optimum in this numbering and at this scale. What is new starts at 0.</summary>
    public WarmStart StartFrom(Snapshot<TNode> earlier, OptimalFlow best)
    {
        Notation then = earlier.Question.Notation, now = Question.Notation;
        Int128 FlowOn(NetworkArc<TNode> arc) => earlier.arcNumbers.TryGetValue(arc, out int number)
            ? Int128.CreateSaturating(then.Amount(best.Flows[number]).Nearest(now.AmountPlaces))
            : 0;
        Int128 PotentialOf(TNode key) => earlier.nodeNumbers.TryGetValue(key, out int number)
            ? Int128.CreateSaturating(then.Cost(best.Potentials[number]).Nearest(now.CostPlaces))
            : 0;
        return new WarmStart(Array.ConvertAll(Arcs, FlowOn), Array.ConvertAll(Keys, PotentialOf));
    }

    private Notation Named(Notation notation) =>
        notation with { Names = Array.ConvertAll(Keys, key => string.Create(CultureInfo.InvariantCulture, $"{key}")) };

    private ScaledNetwork Scale(Network<TNode> given)
    {
        var network = new FlowNetwork { Balance = given.Balance, Maximizes = given.Maximize };
        var notation = Named(Notation.ForCallers);
        var scaling = new DecimalScaling(new ScaledNetwork(network, notation) { Tolerance = given.Tolerance });
        foreach (var node in given.Nodes)
        {
            int number = network.AddNode();
            scaling.SetSupply(number, node.Supply.Trimmed());
            scaling.SetNode(number, node.Capacity?.Trimmed(), node.Cost.Trimmed());
        }

        foreach (var arc in Arcs)
        {
            int number = network.AddArc(nodeNumbers[arc.From], nodeNumbers[arc.To]);
            scaling.SetArc(number, arc.Cost.Trimmed(), arc.Capacity?.Trimmed(), arc.Lower.Trimmed());
            network.SetCurve(number, arc.Curve);
            if (arc.WayBack is var (cost, capacity))
                scaling.SetWayBack(number, cost.Trimmed(), capacity?.Trimmed());
        }

        return scaling.Finish();
    }
}
