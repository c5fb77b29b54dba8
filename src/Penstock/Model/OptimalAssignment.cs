using System.Numerics;
using System.Text.Json.Serialization;
using Penstock.Collections;

namespace Penstock.Model;

/// <summary>A cheapest assignment. Its proof is that of the flow behind it.</summary>
[JsonConverter(typeof(AnswerJsonConverter))]
public sealed class OptimalAssignment : FlowAnswer
{
    private readonly Lazy<FlowNetwork> network;

    internal OptimalAssignment(FlowNetwork network, OptimalFlow flow, int rowCount)
        : this(new Lazy<FlowNetwork>(network), flow, ColumnsOf(network, flow, rowCount))
    {
    }

    internal OptimalAssignment(Lazy<FlowNetwork> network, OptimalFlow flow, int[] columns)
    {
        this.network = network;
        (Flow, Statistics, Checker) = (flow, flow.Statistics, flow.Checker);
        Columns = columns.AsReadOnly();
    }

    /// <summary>The total cost, exactly.</summary>
    public new BigInteger Cost => Flow.Cost;

    /// <summary>For each row, its column, or −1 if the row was left out.</summary>
    public IReadOnlyList<int> Columns { get; }

    /// <summary>
    /// The problem as a network: the rows, then the columns, with an arc for each pair in the order given.
    /// </summary>
    public FlowNetwork Network => network.Value;

    /// <summary>The optimum of <see cref="Network"/>, for the checker.</summary>
    public new OptimalFlow Flow { get; }

    /// <summary>The cost in a line, with the columns of the first rows.</summary>
    public override string ToString() => $"Optimal assignment: cost {Cost}, columns {Listing.Of(Columns)}";

    private static int[] ColumnsOf(FlowNetwork network, OptimalFlow flow, int rowCount)
    {
        var columns = Arrays.Filled(rowCount, -1);
        var flows = flow.Flows as IntegerVector ?? IntegerVector.From(flow.Flows, network.ArcCount);
        for (int arc = flows.NextNonZero(0); arc < network.ArcCount; arc = flows.NextNonZero(arc + 1))
            columns[network.Tail(arc)] = network.Head(arc) - rowCount;
        return columns;
    }
}
