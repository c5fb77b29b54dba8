using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Formats.Problems;

/// <summary>What the flow on an arc means that no row or cell of the file states.</summary>
internal enum AddedArc
{
    /// <summary>It only joins a node to one that was added.</summary>
    Link,

    /// <summary>Demand that is not met.</summary>
    Unmet,

    /// <summary>Supply that is not sent.</summary>
    Spare,
}

/// <summary>Leave for a node to fall short of an amount, at a price for each unit.</summary>
/// <param name="Node">The node.</param>
/// <param name="Kind">Unmet or Spare.</param>
/// <param name="Amount">Its demand or its supply.</param>
/// <param name="Cost">The price.</param>
internal readonly record struct Price(int Node, AddedArc Kind, ExactNumber Amount, ExactNumber Cost);

/// <summary>
/// The nodes and arcs that follow a file's own, to state its prices or its several terminals. They are an ordinary part
/// of the network, so every engine, proof and writer takes them as they are.
/// </summary>
internal sealed class Additions
{
    private const string Outside = "(unmet or spare)";

    private readonly Problem plain;
    private readonly ScaledNetwork scaled;
    private readonly List<string> names = [];
    private readonly List<(AddedArc Kind, int Node)> arcs = [];

    private Additions(Problem plain, ScaledNetwork scaled)
    {
        this.plain = plain;
        this.scaled = scaled;
        (FirstNode, FirstArc) = (Network.NodeCount, Network.ArcCount);
        Network.ReserveArcs(FirstArc + 1);
    }

    public int FirstNode { get; }

    public int FirstArc { get; }

    /// <summary>For each added arc, its meaning and the file's node that it is about.</summary>
    public IReadOnlyList<(AddedArc Kind, int Node)> Arcs => arcs;

    private FlowNetwork Network => scaled.Network;

    /// <summary>A problem with whatever its terminals, its prices and the options add to it.</summary>
    public static Problem Complete(Problem problem, Reading reading)
    {
        if (reading.Options.UnmatchedCost is { } cost)
            return WithUnmatchedRows(problem, cost, reading);
        if (problem.NamedTerminals is var (sources, sinks) && sources.Length + sinks.Length > 2)
            return new Additions(problem, problem.Scaled).WithTerminals(sources, sinks, reading);
        if (problem.Prices.Count == 0)
            return problem;
        reading.Recognised.Add($"{reading.File}: unmet demand comes from '{Outside}', and spare supply goes there");
        return WithPrices(problem, reading.BalanceOnCommandLine ?? problem.Network.Balance, reading.File.Name);
    }

    private static Problem WithUnmatchedRows(Problem problem, ExactNumber cost, Reading reading)
    {
        if (!problem.IsAssignment || problem.Terminals is not null)
        {
            throw new InputException($"{reading.File}: --unmatched-cost applies only to an assignment, and this is "
                + "none; give a table of nodes a column 'surplus cost' or 'shortage cost'");
        }

        if (reading.ChosenBalance is not (null or Balance.Shortage))
            throw new InputException($"{reading.File}: --unmatched-cost settles the balance, so leave out --balance");
        var rows = Enumerable.Range(0, problem.Network.NodeCount).Where(node => problem.Network.Supply(node) > 0);
        problem = problem with { Prices = [.. rows.Select(row => new Price(row, AddedArc.Spare, 1, cost))] };
        reading.Recognised.Add($"{reading.File}: each row may stay unmatched for {cost}, and each column for nothing");
        return WithPrices(problem, Balance.Shortage, reading.File.Name);
    }

    /// <summary>The balance decides what is added, so the network is copied, and can be stated under another.</summary>
    private static Problem WithPrices(Problem problem, Balance balance, string file)
    {
        if (balance == Balance.MaxFlow)
        {
            throw new InputException($"{file}: the balance max-flow sends all it can at any cost, so it takes no "
                + "price for unmet demand or spare supply");
        }

        var scaled = problem.WithAllDigits().Scaled.Copy();
        scaled.ChangeBalance(balance);
        var prices = problem.Prices;
        int costPlaces = Math.Max(scaled.Notation.CostPlaces, prices.Max(price => price.Cost.Trimmed().Places));
        int amountPlaces = Math.Max(scaled.Notation.AmountPlaces, prices.Max(price => price.Amount.Trimmed().Places));
        int nodes = (2 * scaled.Network.NodeCount * (scaled.Network.HasNodeLimits ? 2 : 1)) + 1;
        if (!prices.All(price => DecimalScaling.HoldsCost(price.Cost.Floor(costPlaces), nodes))
            || !DecimalScaling.TryRefine(scaled, costPlaces, amountPlaces))
        {
            throw new InputException($"{file}: 128 bits cannot hold the digits of both the costs and the prices of "
                + "unmet demand or spare supply; round them");
        }

        var additions = new Additions(problem, scaled);
        var priced = additions.AddPrices(balance);
        return additions.Finish() with { Priced = priced, Restate = other => WithPrices(problem, other, file) };
    }

    /// <summary>
    /// One node stands for the world outside: it makes up unmet demand, and takes spare supply. Where prices are all on
    /// the side that the balance does not free, it is one more limit of the other side. Otherwise it has whatever makes
    /// the totals equal, and the freed side reaches it for nothing.
    /// </summary>
    private PricedAmounts AddPrices(Balance balance)
    {
        var notation = scaled.Notation;
        var open = plain.Prices.Select(price => (
            price.Node,
            price.Kind,
            Amount: (Int128)price.Amount.Floor(notation.AmountPlaces),
            Cost: Network.Sense * (Int128)price.Cost.Floor(notation.CostPlaces))).ToList();
        AddedArc? freed = balance switch
        {
            Balance.Surplus => AddedArc.Spare,
            Balance.Shortage => AddedArc.Unmet,
            _ => null,
        };
        int sign = freed == AddedArc.Spare ? 1 : -1;
        var priced = open.Where(price => price.Kind == freed).Select(price => price.Node).ToHashSet();
        bool isOneMoreLimit = freed is not null && priced.Count == 0
            && !open.Exists(price => price.Kind == AddedArc.Spare && HasLimits(price.Node));

        Int128 supply = isOneMoreLimit ? sign * open.Aggregate(Int128.Zero, (sum, price) => sum + price.Amount) : 0;
        for (int node = 0; node < FirstNode && !isOneMoreLimit; node++)
        {
            supply -= Network.ExactSupply(node);
            if (freed is { } kind && sign * Network.ExactSupply(node) > 0 && !priced.Contains(node))
                open.Add((node, kind, Int128.Abs(Network.ExactSupply(node)), 0));
        }

        int outside = AddNode(plain.IsAssignment ? "(unmatched)" : Outside, supply);
        foreach (var (node, kind, amount, cost) in open)
        {
            if (kind == AddedArc.Unmet)
                AddArc(kind, node, (outside, node), cost, amount);
            else
                AddArc(kind, node, (StoreOf(node, amount), outside), cost, amount);
        }

        Dictionary<int, int> ArcsOf(AddedArc kind) => arcs.Index().Where(arc => arc.Item.Kind == kind)
            .ToDictionary(arc => arc.Item.Node, arc => FirstArc + arc.Index);
        return new PricedAmounts(outside, !isOneMoreLimit, ArcsOf(AddedArc.Unmet), ArcsOf(AddedArc.Spare));
    }

    /// <summary>Spare supply does not leave its node, so where leaving is limited or paid it is held apart.</summary>
    private int StoreOf(int node, Int128 supply)
    {
        if (!HasLimits(node))
            return node;
        Network.SetExactSupply(node, Network.ExactSupply(node) - supply);
        int store = AddNode($"{scaled.Notation.Name(node)} (supply)", supply);
        AddArc(AddedArc.Link, node, (store, node));
        return store;
    }

    private Problem WithTerminals(int[] sources, int[] sinks, Reading reading)
    {
        int source = sources.Length == 1 ? sources[0] : AddNode("(sources)", 0);
        int sink = sinks.Length == 1 ? sinks[0] : AddNode("(sinks)", 0);
        foreach (int node in sources.Where(node => node != source))
            AddArc(AddedArc.Link, node, (source, node));
        foreach (int node in sinks.Where(node => node != sink))
        {
            DropLimits(node, reading);
            AddArc(AddedArc.Link, node, (node, sink));
        }

        return Finish() with { Terminals = (source, sink) };
    }

    /// <summary>Flow that ends at a sink does not leave it, so its link must not meet the sink's limits.</summary>
    private void DropLimits(int sink, Reading reading)
    {
        if (!HasLimits(sink))
            return;
        string subject = $"{reading.File}: the capacity and the cost of the sink '{scaled.Notation.Label(sink)}'";
        if (Network.Ways().Any(way => way.From == sink) && HasReasonToPassOn())
            throw new InputException($"{subject} cannot be kept, since flow may both end there and pass through it");
        reading.Warn($"{subject} are not used, since they apply only to flow that leaves it");
        Network.SetNodeLimits(sink, null, 0);
    }

    /// <summary>Whether a best flow might go on from one sink to another: for a gain, or for a lower bound.</summary>
    private bool HasReasonToPassOn() => Network.Lowers.ContainsAnyExcept(0)
        || Network.Ways().Any(way => Network.Sense * way.OwnCost < 0)
        || Enumerable.Range(0, FirstNode).Any(node => Network.Sense * Network.ExactNodeCost(node) < 0);

    private bool HasLimits(int node) => Network.ExactNodeCapacity(node) is not null || Network.ExactNodeCost(node) != 0;

    private int AddNode(string name, Int128 supply)
    {
        int node = Network.AddEmptyNodes(1);
        Network.SetExactSupply(node, supply);
        names.Add(name);
        return node;
    }

    private void AddArc(
        AddedArc kind, int node, (int Tail, int Head) ends, Int128 cost = default, Int128? capacity = null)
    {
        Network.AddExact(ends.Tail, ends.Head, cost, capacity, 0);
        arcs.Add((kind, node));
    }

    private Problem Finish() => plain.Grown(scaled, names) with { Added = this };
}
