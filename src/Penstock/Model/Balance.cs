using System.Text.Json.Serialization;
using Penstock.Collections;

namespace Penstock.Model;

/// <summary>Which of a network's supplies and demands must be met in full.</summary>
public enum Balance
{
    /// <summary>All of them.</summary>
    Exact,

    /// <summary>Every demand is met, and a supply is an upper limit.</summary>
    Surplus,

    /// <summary>Every supply is shipped, and a demand is an upper limit.</summary>
    Shortage,

    /// <summary>Both are limits. As much as possible is sent, at the least cost for that amount.</summary>
    MaxFlow,
}

/// <summary>The proof that an answer for <see cref="Balance.MaxFlow"/> is about the greatest amount.</summary>
[JsonConverter(typeof(AnswerJsonConverter))]
public sealed class Throughput : IJsonFields
{
    internal Throughput(Int128 amount, IReadOnlyList<int> cut, Int128 price, IReadOnlyList<Int128> witness) =>
        (Amount, Cut, Price, Witness) = (amount, cut, price, witness);

    /// <summary>The total that goes from supplies to demands.</summary>
    public Int128 Amount { get; }

    /// <summary>
    /// Nodes whose demands, with the supplies outside them and the most that can leave them, add up to the amount.
    /// </summary>
    public IReadOnlyList<int> Cut { get; }

    /// <summary>The dual price of the amount. A demand is met in full where its potential is below this.</summary>
    public Int128 Price { get; }

    /// <summary>A flow that sends the amount, for an answer that has none of its own.</summary>
    internal IReadOnlyList<Int128> Witness { get; }

    internal NodeSet Side => field ??= new NodeSet(Cut.ToArray());

    /// <summary>The amount in a line, with the first nodes of the cut.</summary>
    public override string ToString() => $"Sends {Amount}, limited by the cut {Listing.Of(Cut)}";

    IEnumerable<(string Name, object? Value)> IJsonFields.JsonFields() =>
        [(nameof(Amount), Amount), (nameof(Cut), Cut), (nameof(Price), Price)];
}
