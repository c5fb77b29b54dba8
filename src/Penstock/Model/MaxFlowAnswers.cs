using System.ComponentModel;
using System.Numerics;
using System.Text.Json.Serialization;
using Penstock.Collections;

namespace Penstock.Model;

/// <summary>A greatest flow from a source to a sink, proven by a cut of the same capacity.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[JsonConverter(typeof(AnswerJsonConverter))]
public sealed class MaximumFlow : FeasibleFlow
{
    private readonly NodeSet side;

    internal MaximumFlow(BigInteger value, IntegerVector flows, int[] cut)
        : this(value, flows, new NodeSet(cut))
    {
    }

    internal MaximumFlow(BigInteger value, IReadOnlyList<Int128> flows, NodeSet side)
        : base(flows)
    {
        Value = value;
        this.side = side;
    }

    /// <summary>The net flow out of the source, exactly.</summary>
    public new BigInteger Value { get; }

    /// <summary>The nodes on the source's side of a minimum cut.</summary>
    public new IReadOnlyList<int> Cut => side.Members;

    internal NodeSet Side => side;

    /// <summary>Whether a node is in <see cref="Cut"/>, in constant time.</summary>
    public new bool IsOnSourceSide(int node) => side.Contains(node);

    /// <summary>The value in a line, with the first nodes of the minimum cut.</summary>
    public override string ToString() => $"Maximum flow: {Value}, with nodes {Listing.Of(Cut)} on the source's side";
}

/// <summary>A cut of least capacity between a source and a sink, without the flow that would prove it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[JsonConverter(typeof(AnswerJsonConverter))]
public sealed class MinimumCut : FlowAnswer
{
    private readonly NodeSet side;

    internal MinimumCut(BigInteger value, NodeSet side)
    {
        Value = value;
        this.side = side;
    }

    /// <summary>The cut's capacity, which is also the value of a maximum flow.</summary>
    public new BigInteger Value { get; }

    /// <summary>The nodes on the source's side.</summary>
    public new IReadOnlyList<int> Cut => side.Members;

    internal NodeSet Side => side;

    /// <summary>Whether a node is in <see cref="Cut"/>, in constant time.</summary>
    public new bool IsOnSourceSide(int node) => side.Contains(node);

    /// <summary>The value in a line, with the first nodes of the cut.</summary>
    public override string ToString() => $"Minimum cut: {Value}, with nodes {Listing.Of(Cut)} on the source's side";
}

/// <summary>Which minimum cut to give, where there are several.</summary>
public enum SourceSide
{
    /// <summary>Every node that is on the source's side of some minimum cut.</summary>
    Largest,

    /// <summary>Only the nodes that are on the source's side of every minimum cut.</summary>
    Smallest,
}

/// <summary>There is no greatest flow, because unlimited arcs lead from the source to the sink.</summary>
[JsonConverter(typeof(AnswerJsonConverter))]
public sealed class UnlimitedPath : FlowAnswer
{
    internal UnlimitedPath(int[] path, IntegerVector? feasibleFlows = null) =>
        (Path, FeasibleFlows) = (path.AsReadOnly(), feasibleFlows);

    /// <summary>The arcs, in path order.</summary>
    public IReadOnlyList<int> Path { get; }

    /// <summary>A flow within all bounds, where lower bounds may rule out the empty one.</summary>
    internal IntegerVector? FeasibleFlows { get; }

    /// <summary>The cause in a line, with the first arcs of the path.</summary>
    public override string ToString() => $"Unbounded: arcs {Listing.Of(Path)} form an unlimited path to the sink";
}
