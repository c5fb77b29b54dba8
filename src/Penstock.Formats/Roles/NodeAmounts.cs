using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Formats.Roles;

/// <summary>
/// The supplies and demands from all of a network's tables. A node's supply is the one less the other.
/// </summary>
internal sealed class NodeAmounts
{
    private readonly List<(int Node, ExactNumber Amount)> supplies = [];
    private readonly List<(int Node, ExactNumber Amount)> demands = [];
    private readonly Dictionary<(int Node, ColumnRole Side), ExactNumber> prices = [];

    public bool IsEmpty => supplies.Count + demands.Count == 0;

    /// <summary>Whether the demands are all negative, which with no negative supply can only mean their size.</summary>
    public bool HasOnlyNegativeDemands => demands.Count > 0 && demands.TrueForAll(demand => demand.Amount < 0);

    public IReadOnlyList<(int Node, ExactNumber Amount)> Of(ColumnRole side) => ListOf(side);

    /// <summary>A negative supply is a demand, and a negative demand a supply.</summary>
    public IEnumerable<(int Node, ExactNumber Amount)> Positive(ColumnRole side)
    {
        var negative = (side == ColumnRole.Supply ? demands : supplies).Where(entry => entry.Amount < 0);
        var positive = ListOf(side).Where(entry => entry.Amount > 0);
        return positive.Concat(negative.Select(entry => (entry.Node, -entry.Amount)));
    }

    /// <summary>Lets a node fall short of one side at a price. False if it already has another.</summary>
    public bool TrySetPrice(int node, ColumnRole side, ExactNumber price) =>
        prices.TryAdd((node, side), price) || prices[(node, side)] == price;

    public ExactNumber? PriceOf(int node, ColumnRole side) =>
        prices.TryGetValue((node, side), out var price) ? price : null;

    /// <summary>The prices of the nodes that have an amount to fall short of.</summary>
    public List<Price> Prices() =>
    [
        .. from side in prices.Count > 0 ? Synonyms.Sides : []
           from entry in Positive(side)
           where prices.ContainsKey((entry.Node, side))
           let kind = side == ColumnRole.Supply ? AddedArc.Spare : AddedArc.Unmet
           select new Price(entry.Node, kind, entry.Amount, prices[(entry.Node, side)]),
    ];

    public void Add(int node, ColumnRole side, ExactNumber amount)
    {
        if (!amount.Digits.IsZero)
            ListOf(side).Add((node, amount));
    }

    /// <summary>Turns demands that were written as negative numbers into their sizes.</summary>
    public void TakeDemandsBySize()
    {
        for (int at = 0; at < demands.Count; at++)
            demands[at] = (demands[at].Node, -demands[at].Amount);
    }

    /// <exception cref="InputException">
    /// Two tables give a node the same kind of amount, or a sum is too large.
    /// </exception>
    public void MoveTo(DecimalScaling scaling, NodeNames names, string file)
    {
        var sides = new byte[names.Count];
        foreach (var (side, list) in new[] { supplies, demands }.Index())
        {
            foreach (var (node, _) in list)
            {
                if ((sides[node] & (1 << side)) != 0)
                {
                    throw new InputException($"{file}: two tables give {CellText.Quote(names[node])} a "
                        + $"{(side == 0 ? "supply" : "demand")}; keep it in one of them");
                }

                sides[node] |= (byte)(1 << side);
            }
        }

        const int Both = 3;
        var sent = supplies.Where(supply => sides[supply.Node] == Both).ToDictionary();
        foreach (var (node, supply) in supplies.Where(supply => sides[supply.Node] != Both))
            scaling.SetSupply(node, supply);
        foreach (var (node, demand) in demands)
        {
            var net = sides[node] == Both ? sent[node] - demand : -demand;
            if (!net.IsInRange)
            {
                throw new InputException(
                    $"{file}: the supply less the demand of {CellText.Quote(names[node])} does not fit in 64 bits");
            }

            scaling.SetSupply(node, net);
        }
    }

    private List<(int Node, ExactNumber Amount)> ListOf(ColumnRole side) =>
        side == ColumnRole.Supply ? supplies : demands;
}
